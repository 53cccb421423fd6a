-- The checks of doc/physics/running.md; tests/c has those of the Standard Model's trajectory.
local physics = require("physics")
local t = require("harness")

local LAMBDA, digits, uv = physics.LAMBDA, physics.digits, physics.uv

local function values(c)
  return c:to_dict().values
end

local function largest(c)
  local size = 0
  for _, value in pairs(values(c)) do
    size = math.max(size, type(value) == "number" and math.abs(value) or alpaca.abs(value):max())
  end
  return size
end

local function at_2_GeV(c, options)
  return c:match_run(2, "VA_below", options)
end

-- c_uu, c_dd, c_ee, cdL[2,3] and cdL[1,2]
local function key_couplings(low)
  local cdL = low:translate("RL_below").cdL
  return { low.cuA[1][1], low.cdA[1][1], low.ceA[1][1], cdL[2][3], cdL[1][2] }
end

local function each_method(check)
  for _, integrator in ipairs({ "ode", "leadinglog", "no_rge" }) do
    for _, beta in ipairs({ "full", "ytop" }) do
      check({ integrator = integrator, beta = beta }, integrator .. ", " .. beta .. ": ")
    end
  end
end

-- V(scale), from the default Y_d = V diag(y_d).
local function running_ckm(scale)
  local yukawas = alpaca.ALPcouplings({}, scale, "derivative_above"):to_dict().yukawas
  local Y = alpaca.complex(yukawas.yd_Re, yukawas.yd_Im)
  local squares = alpaca.abs(Y) ^ 2
  return Y / alpaca.sqrt(squares[1] + squares[2] + squares[3])
end

t.test("one coupling at 4π TeV, seen at 2 GeV", function()
  for name, row in pairs({
    cG = { "-3.35846e-2", "-3.42552e-2", "-3.31380e-4", "2.27208e-6", "1.92792e-8" },
    cW = { "-1.91695e-4", "-2.03766e-4", "-2.61829e-4", "1.13288e-6", "9.50004e-9" },
    cB = { "-3.21680e-5", "-8.48201e-6", "-8.51325e-5", "6.78596e-9", "5.75240e-11" },
    cqL = { "-0.807378", "-1.02260", "-0.106476", "7.35420e-4", "6.22384e-6" },
    cuR = { "0.853423", "0.0698544", "0.107887", "-7.43896e-4", "-6.29520e-6" },
  }) do
    for i, got in ipairs(key_couplings(at_2_GeV(uv({ [name] = 1 })))) do
      digits(alpaca.real(got), row[i], name)
    end
  end
end)

t.test("the flavour basis changes no quark coupling and no lepton modulus", function()
  local function observable_part(low)
    local abs = alpaca.abs
    return { low.cuV, low.cuA, low.cdV, low.cdA, abs(low.ceV), abs(low.ceA), abs(low.cnu) }
  end
  each_method(function(options, label)
    local given, V = t.random_values("derivative_above"), running_ckm(LAMBDA)
    local expected = observable_part(at_2_GeV(uv(given), options))
    local rotated = physics.in_random_basis(given)
    t.near(observable_part(at_2_GeV(rotated, options)), expected, 0, 1e-10, label)
    given.cqL = physics.product(physics.adjoint(V), given.cqL, V)
    local down_aligned = uv(given, { VdL = alpaca.eye(3) })
    t.near(observable_part(at_2_GeV(down_aligned, options)), expected, 0, 1e-10, label)
  end)
end)

-- All that a redefinition of the fields leaves alone.
local function physical_part(low)
  local off_diagonal = 1 - alpaca.eye(3)
  return {
    low.cgamma,
    low.cuA,
    low.cdA,
    low.ceA,
    low.cuV[1][2],
    low.cdV * off_diagonal,
    low.ceV * off_diagonal,
    low.cnu * off_diagonal,
  }
end

local BARYON_NUMBER = { cqL = 1 / 3, cuR = 1 / 3, cdR = 1 / 3, cW = 3 / 2, cB = -3 / 2 }

t.test("anomalous field redefinitions have no effect", function()
  local muon = alpaca.diag({ 0, 1, 0 })
  each_method(function(options, label)
    for name, redefinition in pairs({
      baryon = BARYON_NUMBER,
      lepton = { clL = 1, ceR = 1, cW = 3 / 2, cB = -3 / 2 },
      muon = { clL = muon, ceR = muon, cW = 1 / 2, cB = -1 / 2 },
    }) do
      local got = physical_part(at_2_GeV(uv(redefinition), options))
      t.near(got, physical_part(at_2_GeV(uv({}))), 0, 1e-12, label .. name)
    end
  end)
end)

t.test("without the tilde couplings, baryon number leaves a trace", function()
  local low = at_2_GeV(uv(BARYON_NUMBER), { match_tildecouplings = false })
  digits(alpaca.abs(low.cdV[2][3]), "1.556e-6")
end)

t.test("hypercharge trades for the Higgs current", function()
  local hypercharge = uv({ cqL = 1 / 6, cuR = 2 / 3, cdR = -1 / 3, clL = -1 / 2, ceR = -1 })
  local higgs = uv({ cuR = 1 / 2, cdR = -1 / 2, ceR = -1 / 2 })
  t.near(physical_part(at_2_GeV(hypercharge)), physical_part(at_2_GeV(higgs)), 0, 1e-12)
end)

t.test("running is linear and keeps couplings Hermitian", function()
  each_method(function(options, label)
    local a, b = uv(t.random_values("derivative_above")), uv(t.random_values("derivative_above"))
    local low = at_2_GeV(0.3 * a - 1.7 * b, options)
    local expected = 0.3 * at_2_GeV(a, options) - 1.7 * at_2_GeV(b, options)
    t.near(values(low), values(expected), 0, 1e-12, label)
    for _, name in ipairs({ "cdV", "cdA", "ceV", "ceA", "cnu" }) do
      t.near(low[name], physics.adjoint(low[name]), 0, 1e-12, label .. name)
    end
    t.near(low.cuA[1][2], alpaca.conj(low.cuA[2][1]), 0, 1e-12, label .. "cuA")
  end)
end)

t.test("runs compose, through every basis", function()
  local c = uv(t.random_values("derivative_above"))
  local direct = values(c:match_run(1e-4, "VA_below"))
  for _, stop in ipairs({
    { 1000, "derivative_above" },
    { 100, "derivative_above" },
    { 100, "massbasis_ew" },
    { 100, "RL_below" },
    { 4.18, "VA_below" },
    { 2, "RL_below" },
    { physics.mass.mu, "RL_below" },
  }) do
    local halfway = c:match_run(table.unpack(stop))
    t.near(values(halfway:match_run(1e-4, "VA_below")), direct, 0, 1e-8, table.concat(stop, " "))
  end
end)

t.test("an observable runs upward as if the couplings had never come down", function()
  local c, masses = physics.low(t.random_values("RL_below")), { 0.01, 0.3, 1.2, 3, 10, 100 }
  t.near(
    alpaca.alp_channels_decay_widths(masses, c:match_run(1e-3, "RL_below"), 1e3),
    alpaca.alp_channels_decay_widths(masses, c, 1e3),
    1e-8
  )
end)

t.test("the leading logarithm is right to first order", function()
  for basis, scale in pairs({ derivative_above = LAMBDA, RL_below = 50 }) do
    local c = alpaca.ALPcouplings(t.random_values(basis), scale, basis)
    local function shortfall(dt)
      local to = scale * math.exp(-dt)
      local euler = c:match_run(to, basis, { integrator = "leadinglog" })
      local size = 0
      for name, value in pairs(values(c:match_run(to, basis))) do
        local difference = alpaca.abs(alpaca.array({ value }) - { values(euler)[name] })
        size = math.max(size, difference:max())
      end
      return size -- not by subtracting the sets, whose Yukawa matrices differ too
    end
    t.near(shortfall(0.1) / shortfall(0.01), 100, 0.02, 0, basis)
  end
end)

t.test("the top's Yukawa coupling alone gives b → s", function()
  local top, full = at_2_GeV(uv({ cuR = 1 }), { beta = "ytop" }), at_2_GeV(uv({ cuR = 1 }))
  t.near(key_couplings(top)[4], key_couplings(full)[4], 1e-4)
  assert(key_couplings(top)[4] ~= key_couplings(full)[4], "beta has no effect")
end)

t.test("the matching scale hardly matters", function()
  local function percent(name, key)
    local function matched_at(ew_scale)
      return key_couplings(at_2_GeV(uv({ [name] = 1 }, { ew_scale = ew_scale })))[key]
    end
    return 100 * alpaca.abs(matched_at(160) / matched_at(80) - 1)
  end
  physics.between(percent("cB", 3), 0, 0.1)
  physics.between(percent("cW", 3), 0, 1.1)
  physics.between(percent("cuR", 3), 0, 0.5)
  physics.between(percent("cuR", 4), 0, 1.1)
  digits(percent("cW", 4), "7")
  digits(percent("cG", 4), "12")
end)

t.test("the coefficients of Bauer et al. at the top's mass", function()
  local mt = physics.mass.t
  local V = running_ckm(mt)
  for _, column in ipairs({
    {
      { cuR = alpaca.diag({ 0, 0, 1 }), cG = -1 / 2, cB = -4 / 3 },
      { "-0.1088", "0.1091", "0.1089", "0.01811" },
    },
    { { cG = 1 }, { "-6.399e-3", "-7.100e-3", "-3.490e-4", "-5.769e-5" } },
    { { cW = 1 }, { "-1.884e-4", "-2.146e-4", "-2.236e-4", "-2.582e-5" } },
    { { cB = 1 }, { "-1.542e-5", "-5.112e-6", "-4.514e-5", "-1.682e-7" } },
  }) do
    local got = key_couplings(uv(column[1], { ew_scale = mt }):match_run(mt, "VA_below"))
    got[4] = alpaca.real(got[4] / (alpaca.conj(V[3][2]) * V[3][3]))
    for i, printed in ipairs(column[2]) do
      digits(got[i], printed)
    end
  end
end)

t.test("the manual's example", function()
  local c = uv({ cqL = 1 })
  local cdL = c:match_run(1.2, "RL_below").cdL
  digits(alpaca.real(cdL[2][3]), "7.354205e-4")
  digits(alpaca.imag(cdL[2][3]), "-1.377516e-5")
  local ratio = alpaca.branching_ratio("B0 -> K*0 a", 1.2, c, 1000)
  digits(ratio, "0.11370")
  local bare = alpaca.branching_ratio("B0 -> K*0 a", 1.2, c, 1000, { match_tildecouplings = false })
  digits(100 * (bare / ratio - 1), "1.25")
end)

t.test("other names of an integrator, methods and loose tolerances change nothing", function()
  local c = uv(t.random_values("derivative_above"))
  local default = values(at_2_GeV(c))
  for _, options in ipairs({
    { integrator = "ode", beta = "full", match_tildecouplings = true, conventions = "default" },
    { integrator = "scipy", scipy_method = "RK23", scipy_rtol = 1e-3, scipy_atol = 1e-6 },
    { method = "RK45" },
    { method = "DOP853", rtol = 1e-8 },
    { method = "BDF", atol = 1 },
  }) do
    t.equal(values(at_2_GeV(c, options)), default)
  end
  t.equal(
    values(at_2_GeV(c, { integrator = "symbolic" })),
    values(at_2_GeV(c, { integrator = "leadinglog" }))
  )
end)

t.test("Yukawa matrices near the Standard Model's do not take its evolution", function()
  local standard = alpaca.ALPcouplings({ cuR = alpaca.diag { 0, 0, 1 } }, 1e9, "derivative_above")
  local dict = standard:to_dict()
  dict.yukawas.yu_Re[3][3] = dict.yukawas.yu_Re[3][3] * (1 + 1e-5)
  local own = alpaca.ALPcouplings.from_dict(dict)
  physics.between(largest(at_2_GeV(own) - at_2_GeV(standard)), 1e-7, 1e-5)
  physics.between(largest(at_2_GeV(own) - at_2_GeV(own, { rtol = 0 })), 0, 1e-9)
end)

t.test("a run does not depend on the runs before it", function()
  local run = [[io.write(alpaca.json.encode(
    alpaca.ALPcouplings({ cqL = alpaca.diag { 0, 1, 2 }, cG = 1 }, 1e12, "derivative_above")
      :match_run(0.3, "VA_below")))]]
  local others = [[for _, scale in ipairs { 1e19, 1e5, 3e11 } do
    alpaca.ALPcouplings({ cW = 1, ceR = 1 }, scale, "derivative_above")
      :match_run(scale > 1e6 and 0.01 or 3, "VA_below")
  end ]]
  local function output(code)
    return (t.succeeds(("%s -e %s"):format(t.quote(t.program), t.quote(code))))
  end
  t.contains(output(run), "cdV_Re")
  t.equal(output(others .. run), output(run))
end)

t.test("the default tolerance is good to 1e-8 from any scale", function()
  for _, scale in ipairs({ 101, 1e4, 1e10, 1e19 }) do
    local c = alpaca.ALPcouplings(t.random_values("derivative_above"), scale, "derivative_above")
    physics.between(largest(at_2_GeV(c) - at_2_GeV(c, { rtol = 0, atol = 0 })), 0, 1e-8)
  end
end)

t.test("no_rge keeps the couplings, runs the Yukawa matrices and still matches", function()
  local c = uv(t.random_values("derivative_above"))
  for _, beta in ipairs({ "full", "ytop" }) do
    local kept = c:match_run(100, "derivative_above", { integrator = "no_rge", beta = beta })
    t.equal(values(kept), values(c))
    t.near(kept:to_dict().yukawas, c:match_run(100, c.basis):to_dict().yukawas, 0, 1e-9)
    t.near(values(at_2_GeV(c, physics.FIXED)), values(kept:translate("VA_below")), 0, 1e-12)
  end
end)

t.test("quark couplings stop at 2 GeV, and lepton couplings run on", function()
  for _, integrator in ipairs({ "ode", "leadinglog" }) do
    local options = { integrator = integrator }
    local high = at_2_GeV(uv({ cG = 1, cB = 1 }), options)
    local low = uv({ cG = 1, cB = 1 }):match_run(0.01, "VA_below", options)
    t.near({ low.cuA, low.cdA, low.ceV }, { high.cuA, high.cdA, high.ceV }, 1e-12)
    assert(low.ceA[1][1] < high.ceA[1][1] - 1e-5, "the lepton coupling did not run")
  end
end)

t.test("the conventions of ALPaca 1.1 slow the low-energy running of `ode` alone", function()
  local c = physics.low({ cG = 1 })
  local function c_uu(integrator, conventions)
    local options = { integrator = integrator, conventions = conventions }
    return c:match_run(99.9, "VA_below", options).cuA[1][1]
  end
  t.near(c_uu("ode") / c_uu("ode", "alpaca-1.1"), 16 * math.pi ^ 2, 1e-4)
  t.equal(c_uu("leadinglog", "alpaca-1.1"), c_uu("leadinglog"))
end)

t.test("observables run the couplings as match_run does, under every option", function()
  local c = uv(t.random_values("derivative_above"))
  each_method(function(options, label)
    for _, tilde in ipairs({ true, false }) do
      options.match_tildecouplings = tilde
      for _, ma in ipairs({ 0.2, 4 }) do
        local low = c:match_run(ma, "RL_below", options)
        for _, name in ipairs({ "a", "a -> e e", "B+", "K+", "Upsilon(1S)" }) do
          local expected = alpaca.decay_width(name, ma, low, 1e3)
          t.near(alpaca.decay_width(name, ma, c, 1e3, options), expected, 1e-12, 0, label .. name)
        end
      end
    end
  end)
end)

t.done()
