-- The checks of doc/physics/models.md.
local physics = require("physics")
local t = require("harness")

local uvmodels, digits = alpaca.uvmodels, physics.digits

local function couplings_of(model, beta, charge)
  local known, parameters = { beta = beta, KSVZ_charge = charge, eps = 0.2 }, {}
  for _, name in ipairs(model:model_parameters()) do
    parameters[name] = known[name]
  end
  return model:get_couplings(parameters, 1e4), parameters
end

-- cG, cW, cB per unit charge, and E/N.
for _, row in ipairs({
  { "QED_DFSZ", { 0, 0, -6 } },
  { "u_DFSZ", { -3, 0, 1 }, -1 / 3 },
  { "e_DFSZ", { 3, 0, 5 }, 5 / 3 },
  { "nonuniversal_DFSZ", { -1 / 2, 2, -10 / 3 }, 8 / 3 },
  { "Q_KSVZ", { -1 / 2, 0, 0 }, 0 },
  { "L_KSVZ", { 0, -1 / 2, 0 } },
  { "Y_KSVZ", { 0, 0, -1 / 4 } },
  { "flaxion_benchmark", { -13, -8, -86 / 3 }, 110 / 39 },
}) do
  local name, anomalies, E_over_N = table.unpack(row)
  t.test("the anomalies of " .. name, function()
    local model = uvmodels[name]
    for _, beta in ipairs({ 0, 0.3, math.pi / 4, math.pi / 2, 2.5 }) do
      local charge = name:find("KSVZ") and 1 + beta or 1
      local c, parameters = couplings_of(model, beta, charge)
      t.near({ c.cG, c.cW, c.cB }, charge * alpaca.array(anomalies), 1e-14, 1e-14)
      if E_over_N then
        t.near(model:E_over_N():subs(parameters), E_over_N, 1e-14)
      end
    end
    if not E_over_N then
      t.raises(function()
        model:E_over_N()
      end, "cG")
    end
  end)
end

t.test("the manual's DFSZ-IV", function()
  local X = alpaca.symbol("X")
  local c = uvmodels
    .PQChargedModel("DFSZ-IV", {
      uR = { 2 * X, 6 * X, 12 * X },
      dR = { 0, -4 * X, -14 * X },
      eR = { 14 * X, 42 * X, 98 * X },
    })
    :get_couplings({ X = 1 }, 1000)
  t.near({ c.cG, c.cW, c.cB, c.cdR }, { 1, 0, 524 / 3, alpaca.diag({ 0, 4, 14 }) }, 1e-15)
end)

local function trace(c)
  return c[1][1] + c[2][2] + c[3][3]
end

t.test("Peccei-Quinn charges leave no tilde coupling at their own scale", function()
  for _ = 1, 10 do
    local charges = {}
    for _, multiplet in ipairs({ "qL", "uR", "dR", "lL", "eR" }) do
      charges[multiplet] = { math.random(-9, 9), math.random(), math.random(-9, 9) / 3 }
    end
    local c = uvmodels.PQChargedModel("random", charges):get_couplings({}, 1000)
    t.equal(c.cuR, -1 * alpaca.diag(charges.uR))
    t.near({
      c.cG + trace(c.cuR + c.cdR - 2 * c.cqL) / 2,
      c.cW - trace(3 * c.cqL + c.clL) / 2,
      c.cB + trace(4 / 3 * c.cuR + c.cdR / 3 - c.cqL / 6 + c.ceR - c.clL / 2),
    }, { 0, 0, 0 }, 0, 1e-13)
  end
end)

t.test("SU(3) representations by name", function()
  for name, row in pairs({
    ["3"] = { 1, 0, 1 / 2 },
    ["3_bar"] = { 0, 1, 1 / 2 },
    [-3] = { 0, 1, 1 / 2 },
    ["6"] = { 2, 0, 5 / 2 },
    ["8"] = { 1, 1, 3 },
    ["10"] = { 3, 0, 15 / 2 },
    ["15"] = { 2, 1, 10 },
    ["15'"] = { 4, 0, 35 / 2 },
    ["27"] = { 2, 2, 27 },
  }) do
    local fermion = uvmodels.HeavyFermion(name, 1, 0, 1)
    local c = uvmodels.KSVZ_model("one", { fermion }):get_couplings({}, 1000)
    t.equal({ fermion.dynkin_labels[1], fermion.dynkin_labels[2], -c.cG }, row, name)
  end
  for _, name in ipairs({ "4", "8'" }) do
    t.raises(function()
      uvmodels.HeavyFermion(name, 1, 0, 1)
    end, "no representation", name)
  end
end)

-- A coupling cqL = Y Y† is diagonal in the mass basis of that Y, with the squared eigenvalues;
-- in that of the other quarks its eigenvectors are the rows of the CKM matrix.
t.test("the flaxion's masses and mixing", function()
  local c = couplings_of(uvmodels.flaxion_benchmark)
  local yukawas = c:to_dict().yukawas
  local Y = alpaca.complex(yukawas.yu_Re, yukawas.yu_Im)
  c.cqL = physics.product(Y, physics.adjoint(Y))
  local masses = c:translate("massbasis_ew")
  local squares = { masses.cuL[1][1], masses.cuL[2][2], masses.cuL[3][3] }
  digits(math.sqrt(squares[2]), "0.01589759")
  digits(math.sqrt(squares[3]), "2.737738")

  -- Rounding hides the smallest square, but not the determinant.
  local determinant = 0
  for j = 1, 3 do
    local k, l = j % 3 + 1, (j + 1) % 3 + 1
    determinant = determinant + Y[1][j] * (Y[2][k] * Y[3][l] - Y[2][l] * Y[3][k])
  end
  digits(alpaca.abs(determinant) / math.sqrt(squares[2] * squares[3]), "4.539112e-5")

  local function modulus(i, j)
    local projector = alpaca.eye(3)
    for k = 1, 3 do
      local factor = (masses.cdL - squares[k] * alpaca.eye(3)) / (squares[i] - squares[k])
      projector = k == i and projector or physics.product(projector, factor)
    end
    return math.sqrt(alpaca.real(projector[j][j]))
  end
  digits(modulus(1, 2), "0.149698")
  digits(modulus(2, 3), "0.017324")
  digits(modulus(1, 3), "0.015735")
end)

t.test("no observable of a benchmark depends on fa", function()
  for name, parameter in pairs({ BC9 = 1e-4, BC10 = 1e-4, BC11 = 1e5 }) do
    local fa = alpaca.array({ 1e2, 1e3, 1e9 })
    for _, observable in ipairs({ "a", "B+" }) do
      local widths = alpaca.decay_width(observable, 1.2, alpaca.benchmarks[name](parameter, fa), fa)
      assert(widths:min() > 0, name)
      t.near(widths:max(), widths:min(), 1e-10, 0, name)
    end
  end
end)

t.done()
