-- The checks of doc/physics/offshell.md; tests/c has the one on the two forms of mixing.
local native = require("alpaca.native")
local physics = require("physics")
local t = require("harness")

local FIXED, digits, mass = physics.FIXED, physics.digits, physics.mass
local NONE = physics.low({})

-- The Standard Model's value, its uncertainty, and the pull of each experiment's measurement.
local STANDARD = {
  { "Bs -> e e", "8.603e-14" },
  { "Bs -> mu mu", "3.675e-9", "1.2e-10", { LHCb = "1.2", CMS = "-0.4" } },
  { "Bs -> tau tau", "7.795e-7" },
  { "Bs -> gamma gamma", "1.234e-6" },
  { "B0 -> e e", "2.404e-15" },
  { "B0 -> mu mu", "1.027e-10" },
  { "B0 -> tau tau", "2.150e-8" },
  { "B0 -> gamma gamma", "3.230e-8" },
  { "D0 -> e e", "3.194e-16" },
  { "D0 -> mu mu", "1.651e-12" },
  { "D0 -> gamma gamma", "3.516e-8" },
  { "KL -> e e", "8.499e-12", "3.65e-13", { E871 = "0.0" } },
  { "KL -> mu mu", "7.394e-9", "3.6e-10", { PDG = "1.5" } },
  { "KS -> e e", "2.217e-14" },
  { "KS -> mu mu", "5.552e-12" },
  { "KS -> gamma gamma", "2.170e-6", "3.2e-7", { NA48 = "-1.7", KLOE = "-0.3" } },
  { "delta_mK0", "4.394e-3", "1.8e-3", { PDG = "-0.5" } },
  { "epsK", "1.953e-3", "1.5e-4", { PDG = "-1.8" } },
  { "x_D0", "3.931e-3", "3.9e-3", { HFLAV = "0.0" } },
  { "phi12_D0", "0e-9", "0", { HFLAV = "-0.7" } },
  { "delta_mB0", "0.5249", "0.033", { ["Belle II"] = "0.3" } },
  { "delta_mBs", "17.34", "0.75", { LHCb = "-0.5" } },
  { "ASL_B0", "-4.816e-4", "6.1e-5", { HFLAV = "1.0" } },
  { "ASL_Bs", "2.212e-5", "2.6e-6", { HFLAV = "0.2" } },
}

local DECAYS, MIXING = {}, {}
for _, row in ipairs(STANDARD) do
  table.insert(row[1]:find("->", 1, true) and DECAYS or MIXING, row[1])
end

local function predict(name, ma, c, fa)
  local observable = name:find("->", 1, true) and alpaca.branching_ratio or alpaca.meson_mixing
  return observable(name, ma, c, fa or 1e5, FIXED)
end

for _, row in ipairs(STANDARD) do
  local name, value, uncertainty, pulls = table.unpack(row)
  t.test(name .. " in the Standard Model", function()
    digits(predict(name, 12, NONE), value)
    local results = alpaca.statistics.explain(name, 12, NONE, 1e5)
    assert(#results > 0)
    for _, result in ipairs(results) do
      t.equal(result.dof, pulls and 1 or 0, result.experiment)
      if pulls then
        local excess = result.prediction - result.value
        digits(excess / math.abs(excess) * math.sqrt(result.chi2), pulls[result.experiment])
        local theory = math.sqrt(math.abs(excess ^ 2 / result.chi2 - result.sigma ^ 2))
        digits(theory, uncertainty, "the theory's uncertainty")
      end
    end
  end)
end

local function muonic(row, coupling)
  return physics.low({ ceR = physics.entry(2, 2, 1), cdL = physics.entry(row, 3, coupling) })
end

t.test("sign and phase of the interference", function()
  for _, case in ipairs({
    { "Bs -> mu mu", muonic(2, 0.3), "2.063" },
    { "B0 -> mu mu", muonic(1, 0.06), "0.417" },
    { "B0 -> mu mu", muonic(1, 0.06 * alpaca.I), "0.860" },
  }) do
    digits(predict(case[1], 12, case[2], 5000) / predict(case[1], 12, NONE), case[3])
  end
end)

-- V_tb V_ti*
local function lambda_t(i)
  local ckm = physics.sm.ckm.values
  local c13 = math.sqrt(1 - ckm.Vub ^ 2)
  local s12, s23, z = ckm.Vus / c13, ckm.Vcb / c13, ckm.Vub * alpaca.exp(alpaca.I * ckm.gamma)
  local c12, c23 = math.sqrt(1 - s12 ^ 2), math.sqrt(1 - s23 ^ 2)
  return c23 * c13 * alpaca.conj(({ s12 * s23 - c12 * c23 * z, -c12 * s23 - s12 * c23 * z })[i])
end

t.test("a narrow ALP rescales B → ℓℓ", function()
  local C10, fa = physics.data("flavour").short_distance.values.C10, 3e4
  for i, meson in ipairs({ "B0", "Bs" }) do
    local M, sm = mass[meson], native.standard_model(mass[meson])
    for l, lepton in ipairs({ "e", "mu", "tau" }) do
      local name = ("%s -> %s %s"):format(meson, lepton, lepton)
      local c = physics.low(t.random_values("VA_below"), "VA_below")
      for _, ma in ipairs({ 0.01, 2, 8 }) do
        local exchange = math.pi * c.cdA[i][3] * c.ceA[l][l] * M ^ 2 / (M ^ 2 - ma ^ 2)
        local standard = math.sqrt(2) * sm.GF * sm.alpha_em * lambda_t(i) * C10 * fa ^ 2
        local expected = predict(name, ma, NONE) * alpaca.abs(1 + exchange / standard) ^ 2
        t.near(predict(name, ma, c, fa), expected, 1e-11, 0, name)
      end
    end
  end
end)

t.test("vector couplings to quarks, or a wholly dark ALP, leave the decays alone", function()
  local values = t.random_values("RL_below")
  local generic = physics.low(values)
  values.cuL, values.cdL = values.cuR, values.cdR
  for _, name in ipairs(DECAYS) do
    local standard = predict(name, 1.1, NONE)
    t.equal(predict(name, 1.1, physics.low(values)), standard, name)
    t.equal(alpaca.branching_ratio(name, 1.1, generic, 1e5, 1), standard, name)
    assert(math.abs(predict(name, 1.1, generic) - standard) > 0, name)
  end
end)

t.test("mixing knows neither the chirality nor the sign of the couplings", function()
  local v, masses = t.random_values("RL_below"), { 0.1, 2.3, 7, 80 }
  local mirrored = physics.low({ cuL = v.cuR, cuR = v.cuL, cdL = v.cdR, cdR = v.cdL })
  for _, name in ipairs(MIXING) do
    local expected = predict(name, masses, physics.low(v))
    t.near(predict(name, masses, mirrored), expected, 1e-13, 0, name)
    t.equal(predict(name, masses, -1 * physics.low(v)), expected, name)
    assert(math.abs(expected[3] - predict(name, 7, NONE)) > 0, name)
  end
end)

t.test("real couplings leave epsK alone", function()
  local real = alpaca.real
  local c = physics.low({ cdL = real(t.random_hermitian()), cdR = real(t.random_hermitian()) })
  t.equal(predict("epsK", 3, c), predict("epsK", 3, NONE))
end)

t.test("a mass without a prediction adds nothing to a fit", function()
  local chi2 = alpaca.statistics.get_chi2("delta_mBs", { 2.39, 2.41, 6.44, 6.45 }, NONE, 1e5)
  t.equal(chi2:dof(), { 1, 0, 0, 1 })
  t.equal({ chi2:chi2_tot()[2], chi2:significance()[3] }, { 0, 0 })
end)

t.done()
