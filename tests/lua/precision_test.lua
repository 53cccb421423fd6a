-- The checks of doc/physics/precision.md; tests/c has those of the loop functions.
local physics = require("physics")
local t = require("harness")

local FIXED, digits, mass = physics.FIXED, physics.digits, physics.mass
local hermitian, low, uv = physics.entry, physics.low, physics.uv
local ALPHA = 1 / 137.036

local MOMENTS = { "delta_a_e", "delta_a_mu", "delta_a_tau", "d_e", "d_mu", "d_tau", "P_muonium" }
local RADIATIVE = { "mu -> e gamma", "tau -> e gamma", "tau -> mu gamma" }
local THREE_LEPTONS =
  { "mu -> e e e", "tau -> e e e", "tau -> mu mu mu", "tau -> e mu mu", "tau -> mu e e" }
local LEPTONIC = { "pi+ -> e nu a", "pi+ -> mu nu a", "K+ -> e nu a", "K+ -> mu nu a" }
-- stylua: ignore
local HADRONIC = {
  "Lambda -> n a", "Sigma+ -> p a", "Xi0 -> Lambda a", "Xi0 -> Sigma0 a", "Xi- -> Sigma- a",
  "Lambda_c -> p a", "Lambda_b -> Lambda a",
  "K+ -> pi+ pi0 a", "KL -> pi0 pi0 a", "KL -> pi+ pi- a", "KS -> pi0 pi0 a", "KS -> pi+ pi- a",
}
local joined = require("alpaca.support.tables").joined
local ALL = joined(MOMENTS, RADIATIVE, THREE_LEPTONS, LEPTONIC, HADRONIC)

local function predict(name, ...)
  return (name:find(" ") and alpaca.branching_ratio or alpaca.lepton_observable)(name, ...)
end

local function kappa(quark)
  return 1 / mass[quark] / (1 / mass.u + 1 / mass.d + 1 / mass.s)
end

-- Right-handed, so that the weak vertex conserves the charges.
local function quarks_like_gluons(values)
  values.cuR = 2 * alpaca.diag({ kappa("u"), 0 })
  values.cdR = 2 * alpaca.diag({ kappa("d"), kappa("s"), 0 })
  return low(values)
end

local function only(observable, experiment)
  return alpaca.sectors.Sector({
    name = "one",
    tex = "one",
    obs_measurements = { [observable] = { experiment } },
  })
end

t.test("zero couplings, and couplings equal to the electric charges, give 0", function()
  local charges = low({ cuL = 2 / 3, cuR = 2 / 3, cdL = -1 / 3, cdR = -1 / 3, ceL = -1, ceR = -1 })
  for _, name in ipairs(ALL) do
    for _, ma in ipairs({ 1e-6, 0.02, 3 }) do
      t.equal(tostring(predict(name, ma, uv({}), 1e3)), "0.0", name)
      t.near(predict(name, ma, charges, 1e3), 0, 0, 1e-35, name)
    end
  end
end)

t.test("a light ALP's gluon coupling is a coupling to the light quarks", function()
  for _, name in ipairs(LEPTONIC) do
    local gluons = predict(name, 1e-8, low({ cG = 1 }), 1e3, FIXED)
    assert(gluons > 0, name)
    t.near(predict(name, 1e-8, quarks_like_gluons({}), 1e3, FIXED), gluons, 1e-9, 0, name)
  end
end)

t.test("in the photon loop too, less the quarks' anomaly", function()
  local leptons = alpaca.eye(3) + hermitian(1, 2, 1e-3) + hermitian(2, 3, 1e-2)
  local anomaly = -2 * (4 * kappa("u") + kappa("d") + kappa("s")) / 3
  for _, name in ipairs({ "delta_a_e", "delta_a_mu", "mu -> e gamma", "tau -> mu gamma" }) do
    for _, ma in ipairs({ 1e-3, 0.3, 20 }) do
      local gluons = predict(name, ma, low({ ceR = leptons, cG = 1 }), 1e3, FIXED)
      local quarks = quarks_like_gluons({ ceR = leptons, cgamma = anomaly })
      t.near(predict(name, ma, quarks, 1e3, FIXED), gluons, 1e-11, 0, name)
      assert(math.abs(predict(name, ma, low({ ceR = leptons }), 1e3, FIXED) / gluons - 1) > 1e-4)
    end
  end
end)

t.test("an electric dipole moment needs a complex coupling", function()
  local function set(phase)
    local function mixing(value)
      return hermitian(1, 2, value) + hermitian(1, 3, value) + hermitian(2, 3, value)
    end
    return low({ ceL = mixing(0.3), ceR = alpaca.eye(3) + mixing(phase), cgamma = 2 })
  end
  for _, name in ipairs({ "d_e", "d_mu", "d_tau" }) do
    t.equal(predict(name, { 0.01, 1, 30 }, set(1), 1e3), { 0, 0, 0 }, name)
    assert(predict(name, { 0.01, 1, 30 }, set(alpaca.I), 1e3):min() > 0, name)
  end
end)

t.test("a massless ALP lowers g − 2 by (m c/4πf)² at one loop", function()
  for index, lepton in ipairs({ "e", "mu", "tau" }) do
    -- c_γ = −c cancels the photon loop but for the lepton's Barr-Zee term.
    local function anomaly(cgamma)
      local c = low({ ceR = hermitian(index, index, 1), cgamma = cgamma })
      return predict("delta_a_" .. lepton, 1e-12, c, 1e3, FIXED)
    end
    local one_loop = -(mass[lepton] / (4e3 * math.pi)) ^ 2
    local G = 2 * math.log(100 / mass[lepton]) - 1
    t.near(anomaly(1) - anomaly(0), one_loop * 2 * ALPHA / math.pi * G, 1e-6, 0, lepton)
    local B = 0 -- ∫ du [h(y) − 1]/cosh² u, at y = 4 cosh² u
    for n = 0.5, 400 do
      local cosh = (math.exp(n / 100) + math.exp(-n / 100)) / 2
      local y = 4 * cosh ^ 2
      local phi = -math.sqrt(y - 4) * n / 100
      B = B + (-y / 3 + y * y * math.log(y) / 6 + (2 + y) * 2 * cosh * phi / 3) / cosh ^ 2 / 100
    end
    t.near(anomaly(-1) / (1 - 2 * ALPHA / math.pi * B), one_loop, 5e-5, 0, lepton)
  end
end)

t.test("the dipoles depend on the scale of the couplings, as documented", function()
  local set = uv({ ceR = 1 })
  local anomaly = predict("delta_a_mu", 3, set, 1e3)
  digits(anomaly, "-1.506e-11")
  digits(anomaly / predict("delta_a_mu", 3, set:match_run(100, "RL_below"), 1e3), "2.6")

  local model = alpaca.uvmodels.ModelBase("leptophilic", { ceR = 1 })
  local function scan(scale)
    return alpaca.Scan({
      model = model,
      x = { "ma", { 3, 4 } },
      y = { "fa", { 50, 200, 1000 } },
      scale = scale,
    })
  end
  t.equal(scan():lepton_observable("delta_a_mu")[3][1], anomaly)
  digits(scan(physics.LAMBDA):limit("delta_a_mu", { cl = 0.95 })[1][1].high, "122")
  digits(scan():limit("delta_a_mu", { cl = 0.95 })[1][1].high, "103")
end)

t.test("g − 2 hardly moves with the electroweak scale", function()
  local function anomaly(ew_scale)
    return predict("delta_a_mu", 3, uv({ ceR = 1 }, { ew_scale = ew_scale }), 1e3)
  end
  t.near(anomaly(160), anomaly(80), 2e-4)
end)

t.test("the bounds on F = 2 f_a/c are those of the table", function()
  for _, row in ipairs({
    { "K+ -> pi+ pi0 a", 2.5e-6, 1, 2, nil, "6.35e7" },
    { "Sigma+ -> p a", 3.2e-5, 1, 2, "8.3e7", "2.82e7" },
    { "Sigma+ -> p a", 4.9e-3, 1, 2, "6.70e6", "2.28e6" },
    { "Lambda -> n a", 8.5e-3, 1, 2, "6.90e6", "4.96e6" },
    { "Xi0 -> Lambda a", 2.3e-4, 1, 2, "5.34e7", "1.33e7" },
    { "Xi- -> Sigma- a", 6.4e-4, 1, 2, "1.01e7", "1.24e7" },
    { "Lambda_b -> Lambda a", 4.1e-2, 2, 3, "2.04e6", "2.17e6" },
  }) do
    local name, limit, i, j = table.unpack(row)
    for n, coupling in ipairs({ "cdV", "cdA" }) do
      local c = low({ [coupling] = hermitian(i, j, 1) }, "VA_below")
      local F = 2e9 * math.sqrt(predict(name, 1e-9, c, 1e9, FIXED) / limit)
      digits(F, row[4 + n] or "0e-9", name)
    end
  end
end)

local function edges()
  local list = { 1e-50, 1e-15, 1e-12, 100, mass.pi0, 2 * mass.pi0, 2 * mass["K+"] }
  for _, a in ipairs({ mass.e, mass.mu, mass.tau }) do
    for _, b in ipairs({ 0, mass.e, mass.mu, mass.tau }) do
      list[#list + 1] = a + b
      list[#list + 1] = a > b and a - b or nil
    end
  end
  return list
end

t.test("random complex couplings give finite results at any mass", function()
  local masses = {}
  for _, edge in ipairs(edges()) do
    for steps = edge == 1e-50 and 0 or -1, edge == 100 and 0 or 1 do
      masses[#masses + 1] = physics.beside(edge, steps)
    end
  end
  for _ = 1, 40 do
    masses[#masses + 1] = 10 ^ (2 - 14 * math.random())
  end
  local sets = {}
  for n = 1, 6 do
    sets[n] =
      { n % 2 == 0 and uv(t.random_values("derivative_above")) or low(t.random_values("RL_below")) }
  end
  for _, name in ipairs(ALL) do
    for _, row in ipairs(predict(name, masses, sets, 1e9):totable()) do
      for n, value in ipairs(row) do
        local least = name:find("^delta_a") and -1 or 0
        physics.between(value, least, 1, ("%s at %.17g GeV"):format(name, masses[n]))
      end
    end
  end
end)

t.test("a virtual ALP's rates fall as fa⁴", function()
  local c = uv(t.random_values("derivative_above"))
  for _, name in ipairs(joined(RADIATIVE, THREE_LEPTONS, { "P_muonium" })) do
    local values = predict(name, 2, c, { 1e4, 3e4 })
    assert(values[1] > 0, name)
    t.near(81 * values[2], values[1], 1e-14, 0, name)
  end
end)

t.test("a decay closes at its threshold", function()
  local c = low(t.random_values("RL_below"))
  for _, name in ipairs(joined(LEPTONIC, HADRONIC)) do
    local parent, siblings = name:match("^(%S+) %-> (.*) a$")
    local sum = 0
    for sibling in siblings:gmatch("%S+") do
      sum = sum + mass[sibling == "pi-" and "pi+" or sibling]
    end
    local threshold = mass[parent] - sum
    t.equal(predict(name, threshold, c, 1e9), 0, name)
    local last = predict(name, physics.beside(threshold, -1), c, 1e9)
    physics.between(last, 0, 1e-3 * predict(name, threshold / 2, c, 1e9), name)
  end
end)

t.test("a point does not depend on the flavour violation of its neighbours", function()
  local diagonal = uv({ ceR = alpaca.diag({ 1, 2, 3 }), cB = 1 })
  local one_pair = uv({ ceR = alpaca.eye(3) + hermitian(1, 2, 1e-3) })
  local sets = { diagonal, one_pair, uv(t.random_values("derivative_above")) }
  for _, name in ipairs(joined(MOMENTS, RADIATIVE, THREE_LEPTONS)) do
    local together = predict(name, 2, sets, 1e7)
    for n, set in ipairs(sets) do
      t.equal(("%a"):format(together[n]), ("%a"):format(predict(name, 2, set, 1e7)), name)
    end
    t.equal(together[1] ~= 0, name:find("^delta_a") ~= nil, name)
  end
end)

t.test("ℓ → 3ℓ′ is real for the flavour sector, and virtual for this one", function()
  local c = low({ ceR = alpaca.eye(3) + hermitian(1, 2, 1e-3) })
  local threshold = mass.mu - mass.e
  local real = predict("mu -> e a", 0.05, c, 1e6) * predict("a -> e e", 0.05, c, 1e6)
  t.near(predict("mu -> e e e", 0.05, c, 1e6), real, 1e-14)
  assert(predict("mu -> e e e", threshold, c, 1e3) > 0)
  t.equal(predict("mu -> e e e", 1, c, 1e3, 1), predict("mu -> e e e", 1, c, 1e3))

  local function ratio(what, ma, fa)
    return alpaca.statistics.get_chi2(what, ma, c, fa):ratio()
  end
  t.equal(ratio("lepton_lfv", 1, 1), 0)
  assert(ratio(only("mu -> e e e", "SINDRUM (off shell)"), 1, 1) > 1)
  t.equal(ratio(only("mu -> e e e", "SINDRUM (off shell)"), 0.05, 1e4), 0)
  assert(ratio("mu -> e e e", 1, 1) > 1 and ratio("mu -> e e e", 0.05, 1e3) > 1)
  local entries = alpaca.experimental_data.get_measurements("μ → e e e")
  assert(entries.SINDRUM and entries["SINDRUM (off shell)"])
end)

t.test("the names have aliases, and antiparticles the same rates", function()
  local c = low(t.random_values("RL_below"))
  for alias, name in pairs({
    ["Λ → n a"] = "Lambda -> n a",
    ["Σ⁺ → proton a"] = "Sigma+ -> p a",
    ["Ξ⁰ → Σ⁰ a"] = "Xi0 -> Sigma0 a",
    ["cascade- -> Σ- a"] = "Xi- -> Sigma- a",
    ["Lambda_c+ -> a p"] = "Lambda_c -> p a",
    ["Λ_b → Λ a"] = "Lambda_b -> Lambda a",
    ["π⁻ → e ν a"] = "pi+ -> e nu a",
    ["K- -> mu nubar a"] = "K+ -> mu nu a",
    ["K- -> pi0 pi- a"] = "K+ -> pi+ pi0 a",
    ["τ → γ μ"] = "tau -> mu gamma",
  }) do
    assert(predict(name, 0.02, c, 1e9) > 0, name)
    t.equal(predict(alias, 0.02, c, 1e9), predict(name, 0.02, c, 1e9), alias)
  end
end)

t.test("K+ -> mu nu e e has two terms", function()
  local c = low(t.random_values("RL_below"))
  local function ratio(name)
    return predict(name, 0.2, c, 1e6)
  end
  t.near(
    ratio("K+ -> mu nu e e"),
    ratio("K+ -> mu nu a") * ratio("a -> e e") + ratio("K+ -> e nu a") * ratio("a -> e mu"),
    1e-14
  )
end)

t.test("a wrong name or function is an error that names the right one", function()
  local c = uv({ ceR = 1 })
  t.raises(function()
    alpaca.lepton_observable("delta_amu", 1, c, 1e3)
  end, "delta_amu", "delta_a_mu")
  t.raises(function()
    alpaca.lepton_observable("mu -> e gamma", 1, c, 1e3)
  end, "branching_ratio")
  t.raises(function()
    alpaca.meson_mixing("d_e", 1, c, 1e3)
  end, "lepton_observable")
  t.equal(alpaca.observable("d_e").unit, "e cm")
  t.equal(
    alpaca.lepton_observable({ obs = "delta_a_e", ma = 1, couplings = c, fa = 1e3 }),
    alpaca.lepton_observable({ transition = "delta_a_e", ma = 1, couplings = c, fa = 1e3 })
  )
end)

t.test("each prediction cites what it uses", function()
  local c = low(t.random_values("RL_below"))
  local function keys(name, ma)
    return t.cited(predict, name, ma, c, 1e9)
  end
  t.contains(keys("Lambda_b -> Lambda a", 1), "MartinCamalich:2020dfe", "Detmold:2016pkz")
  t.lacks(keys("Sigma+ -> p a", 0.1), "Detmold:2016pkz")
  t.contains(keys("KL -> pi0 pi0 a", 0.1), "MartinCamalich:2020dfe", "NA482:2012cho")
  t.contains(keys("pi+ -> e nu a", 0.1), "Altmannshofer:2022ckw", "Bauer:2021wjo")
  t.contains(keys("delta_a_mu", 1), "Buen-Abad:2021fwq", "Neubert:2024jal")
  t.contains(keys("P_muonium", 1), "Hou:1995np")
  t.contains(keys("mu -> e e e", 1), "Kuno:1999jp", "Neubert:2024jal")
  t.lacks(keys("mu -> e e e", 0.05), "Kuno:1999jp")
end)

t.test("the limits on g − 2 are those that the page gives", function()
  for _, row in ipairs({
    { "delta_a_e", "Northwestern", "1.1e-12", "1.6e-12" },
    { "delta_a_mu", "Muon g-2", "1.5e-9", "1.0e-9" },
  }) do
    local above, below = alpaca.experimental_data.get_measurements(row[1])[row[2]]:get_limit(1)
    digits(above, row[3])
    digits(below, row[4])
  end
end)

-- These add to the catalogue, so they come last.
local function add(observable, experiment, keys)
  local entry = { observable = observable, experiment = experiment, kind = "limit", cl = 0.9 }
  alpaca.experimental_data.add(require("alpaca.support.tables").merged(entry, keys))
end

t.test("a user's search for μ → e a may be blind to a left-handed coupling", function()
  local search = { signature = "invisible", value = 1e-6, detector = { r_max = 100, boost = 0 } }
  add("mu -> e a", "both", search)
  search.chirality = "right"
  add("mu -> e a", "right", search)
  for _, row in ipairs({ { 1, 0, 0 }, { 2, 1, 0.4 }, { 1, 1, 1 }, { 0, 1, 1 } }) do
    local c = low({ ceL = hermitian(1, 2, row[1]), ceR = hermitian(1, 2, row[2]) })
    local function ratio(experiment)
      return alpaca.statistics.get_chi2(only("mu -> e a", experiment), 1e-4, c, 1e9):ratio()
    end
    t.near(ratio("right") / ratio("both"), row[3], 1e-14)
  end

  t.raises(function()
    add("tau -> e a", "other", search)
  end, "chirality", "tau -> e a")
  for _, wrong in ipairs({ "left", true, 1 }) do
    search.chirality = wrong
    t.raises(function()
      add("mu -> e a", "other", search)
    end, "chirality", "right")
  end
end)

t.test("a user's flat limit on ℓ → 3ℓ′ sees the real and the virtual ALP", function()
  add("mu -> e e e", "mine", { signature = "flat", value = 1e-12 })
  local c, masses = low({ ceR = alpaca.eye(3) + hermitian(1, 2, 1e-3) }), { 0.05, 1 }
  t.near(
    alpaca.statistics.get_chi2(only("mu -> e e e", "mine"), masses, c, 1e3):ratio("published"),
    predict("mu -> e e e", masses, c, 1e3) / 1e-12,
    1e-12
  )
end)

t.test("a user's map of lifetimes sees no virtual ALP, however far its masses reach", function()
  local c, masses = low({ ceR = alpaca.eye(3) + hermitian(1, 2, 1e-3) }), { 0.05, 0.11, 1 }
  local map = { signature = "displaced", value = 1e-12, mass = { 0, 2 }, ctau = { 1e-20, 1e20 } }
  add("mu -> e e e", "map", map)
  t.near(
    alpaca.statistics.get_chi2(only("mu -> e e e", "map"), masses, c, 1e3):ratio("published"),
    { predict("mu -> e e e", masses[1], c, 1e3) / 1e-12, 0, 0 },
    1e-12
  )
end)

t.done()
