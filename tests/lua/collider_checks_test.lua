-- The checks of doc/physics/colliders.md.
local physics = require("physics")
local t = require("harness")

local digits, mass, uv = physics.digits, physics.mass, physics.uv
local TOP = { cuR = alpaca.diag({ 0, 0, 1 }) }
local LEP2 = 196 ^ 2
local GENERIC = uv(t.random_values("derivative_above"))
local DECAYS = { "Z -> gamma a", "h -> Z a", "h -> a a", "t -> u a", "t -> c a" }

local function ratio(transition, c, ma, fa)
  return alpaca.branching_ratio(transition, ma or 30, c, fa or 1000)
end

local function sigma(transition, c, s, ma)
  return alpaca.cross_section(transition, ma or 30, c, s, 1000)
end

local function at_threshold(values)
  return alpaca.ALPcouplings(values, 100, "massbasis_ew")
end

-- Everything that reads the electroweak set.
local function rates(c)
  local found = {
    annihilation = sigma("e e -> gamma a", c, LEP2),
    tops = alpaca.production_strength("t t -> a", 30, c, 1000),
    photon_Z = alpaca.decay_width("a -> gamma Z", 95, c, 1000),
    photons = alpaca.decay_width("a -> gamma gamma", 95, c, 1000),
  }
  for _, transition in ipairs(DECAYS) do
    found[transition] = ratio(transition, c)
  end
  return found
end

t.test("the table of rates for one coupling", function()
  for _, row in ipairs({
    { { cB = 1 }, "1.2495e-9", "7.7175e-7" },
    { { cW = 1 }, "1.3660e-8", "2.1594e-6" },
    { TOP, "5.4214e-9", "5.6425e-7" },
  }) do
    digits(ratio("Z -> gamma a", uv(row[1])), row[2])
    digits(sigma("e e -> gamma a", uv(row[1]), LEP2), row[3])
  end
  digits(ratio("h -> Z a", uv(TOP)), "1.5275e-5")
  digits(ratio("h -> a a", uv(TOP)), "1.3808e-3")
end)

t.test("baryon and lepton number give nothing", function()
  local muon, generic = alpaca.diag({ 0, 1, 0 }), rates(GENERIC)
  for symmetry, values in pairs({
    baryon = { cqL = 1 / 3, cuR = 1 / 3, cdR = 1 / 3, cW = 1.5, cB = -1.5 },
    lepton = { clL = 1, ceR = 1, cW = 1.5, cB = -1.5 },
    muon = { clL = muon, ceR = muon, cW = 0.5, cB = -0.5 },
  }) do
    for name, rate in pairs(rates(uv(values))) do
      physics.between(rate / generic[name], 0, 1e-22, ("%s for %s number"):format(name, symmetry))
    end
  end
end)

t.test("the anomalies count whatever match_tildecouplings says", function()
  local untilded = { match_tildecouplings = false }
  t.equal(
    alpaca.branching_ratio("Z -> gamma a", 30, GENERIC, 1000, untilded),
    ratio(DECAYS[1], GENERIC)
  )
end)

t.test("hypercharge trades for the Higgs current", function()
  t.near(
    rates(uv({ cqL = 1 / 6, cuR = 2 / 3, cdR = -1 / 3, clL = -1 / 2, ceR = -1 })),
    rates(uv({ cuR = 1 / 2, cdR = -1 / 2, ceR = -1 / 2 })),
    1e-9,
    1e-30
  )
end)

t.test("no rate depends on the flavour basis", function()
  local values = t.random_values("derivative_above")
  t.near(rates(physics.in_random_basis(values)), rates(uv(values)), 1e-8)
end)

t.test("on the Z pole the cross section is the peak's times the branching ratio", function()
  local c = at_threshold({ cgammaZ = 16 * math.pi ^ 2 })
  digits(ratio("Z -> gamma a", c, 1e-3), "8.17e-4")
  digits(sigma("e e -> gamma a", c, mass.Z ^ 2) / ratio("Z -> gamma a", c) / 1000, "59.4")
end)

t.test("the cross section steps down by 5% where the real photon gets α(0)", function()
  local c = physics.low({ cgamma = 1 })
  local below, above = sigma("e e -> gamma a", c, 400, 1), sigma("e e -> gamma a", c, 400.001, 1)
  digits(above / below, "0.95")
end)

t.test("the integral of e e -> mu mu a", function()
  local s, c = 111.9364, physics.low({ ceR = physics.entry(2, 2, 1) })
  local alpha = require("alpaca.native").standard_model(math.sqrt(s)).alpha_em
  local unit = physics.sm.couplings.values.GeV2_to_pb
    * (alpha * mass.mu) ^ 2
    / (6 * math.pi * s ^ 3)
  t.near(alpaca.cross_section("e e -> mu mu a", 1, c, s, 1, physics.FIXED) / unit, 16807.28, 3e-6)
end)

t.test("the matching scale matters by a few per cent", function()
  local function at(ew_scale)
    return ratio("Z -> gamma a", uv({ cB = 1 }, { ew_scale = ew_scale }))
  end
  physics.between(math.abs(at(160) / at(80) - 1), 0.01, 0.04)
end)

t.test("h -> a a is quartic, and needs a top coupling at the cut-off", function()
  local plain = ratio("h -> a a", uv(TOP))
  t.near(ratio("h -> a a", -0.5 * uv(TOP)), plain / 16, 1e-12)
  t.near(ratio("h -> a a", uv(TOP), 30, 2000), plain / 16, 1e-12)
  t.equal(ratio("h -> a a", uv({ cG = 1 })), 0)
  assert(ratio("h -> Z a", uv({ cG = 1 })) > 0)
  t.equal(ratio("h -> a a", at_threshold(TOP)), 0)
end)

t.test("two ALPs decay in every ordered pair of channels", function()
  local function of(channel)
    return ratio("a -> " .. channel, GENERIC)
  end
  for list, expected in pairs({
    ["mu mu mu mu"] = of("mu mu") ^ 2,
    ["mu mu b b"] = 2 * of("mu mu") * of("b b"),
    ["e e mu mu"] = 2 * of("e e") * of("mu mu") + of("e mu") ^ 2,
  }) do
    t.near(ratio("h -> " .. list, GENERIC), ratio("h -> a a", GENERIC) * expected, 1e-13, 0, list)
  end
end)

t.test("the width of Z, h and t is the sum of their decays", function()
  local sums = { Z = 0, h = 0, t = 0 }
  for _, transition in ipairs(DECAYS) do
    local parent = transition:sub(1, 1)
    sums[parent] = sums[parent] + ratio(transition, GENERIC) * physics.width[parent]
  end
  for parent, sum in pairs(sums) do
    t.near(alpaca.decay_width(parent, 30, GENERIC, 1000), sum, 1e-13, 0, parent)
  end
end)

t.test("each rate falls to exactly zero at its threshold", function()
  local c = uv(t.random_values("derivative_above"), { ew_scale = 200 })
  local function check(rate, threshold, name)
    local middle = rate(threshold / 2)
    assert(middle > 0, name)
    for steps = 1, 3 do
      physics.between(rate(physics.beside(threshold, -steps)), 0, 1e-6 * middle, name)
    end
    t.equal(rate(threshold), 0, name)
  end
  local thresholds = { mass.Z, mass.h - mass.Z, mass.h / 2, mass.t - mass.u, mass.t - mass.c }
  for n, transition in ipairs(DECAYS) do
    check(function(ma)
      return ratio(transition, c, ma, 1e4)
    end, thresholds[n], transition)
  end
  for transition, threshold in pairs({ ["gamma a"] = 50, ["mu mu a"] = 50 - 2 * mass.mu }) do
    check(function(ma)
      return sigma("e e -> " .. transition, c, 2500, ma)
    end, threshold, transition)
  end
end)

t.test("the line shape of a -> gamma Z", function()
  local values = physics.sm.couplings.values
  local unit = values.alpha_em_mZ
    / values.inverse_alpha_0
    / (32 * math.pi ^ 3 * values.s2w * (1 - values.s2w))
  for ma, J in pairs({ [60] = "1.1436e-4", [100] = "7.4307e-3" }) do
    local width = alpaca.decay_width("a -> gamma Z", ma, at_threshold({ cgammaZ = 1 }), 1000)
    digits(width * 1000 ^ 2 / (unit * ma ^ 3), J)
  end
end)

t.test("a photophobic ALP decays to a photon and a Z", function()
  local c = uv({ cW = 1, cB = -1 })
  digits(ratio("a -> gamma Z", c, 100), "0.99")
  local widths = alpaca.alp_channels_decay_widths(100, c, 1000)
  t.equal(widths["a -> photon Z"], alpaca.decay_width("a -> Z γ", 100, c, 1000))
  assert(widths["a -> hadrons"] < 0.02 * widths["a -> photon Z"])
end)

t.test("the top, the W and the Z fade in from 10 GeV, in every model", function()
  local lowered = GENERIC:match_run(100, "RL_below")
  for _, options in ipairs({
    { hadronic_model = "chiral" },
    { hadronic_model = "resonant" },
    { hadronic_model = "alpaca" },
    { conventions = "alpaca-1.1" },
  }) do
    for _, channel in ipairs({ "a -> gamma gamma", "a -> gluon gluon", "a -> gamma Z" }) do
      local with = alpaca.decay_width(channel, { 9, 10, 10 + 1e-6, 15 }, GENERIC, 1000, options)
      local without = alpaca.decay_width(channel, { 9, 10, 10 + 1e-6, 15 }, lowered, 1000, options)
      t.equal({ with[1], with[2] }, { without[1], without[2] }, channel)
      t.near(with[3], without[3], 1e-8, 1e-6 * with[4], channel)
      assert(math.abs(with[4] - without[4]) > 1e-6 * with[4], channel)
    end
  end
end)

t.test("a strength is the square of the usual coupling, whatever br_dark", function()
  local c = physics.low({ cgamma = 2, cG = 3 })
  local function strength(transition, br_dark)
    return alpaca.production_strength(transition, 20, c, 1000, br_dark, physics.FIXED)
  end
  t.near(strength("gluon gluon -> a", 0.7), (3 / 1000) ^ 2, 1e-14)
  t.near(strength("gluon gluon -> dark", 0.7), 0.7 * (3 / 1000) ^ 2, 1e-14)
  c.cG = 0
  local g = 2 / (physics.sm.couplings.values.inverse_alpha_0 * math.pi * 1000)
  t.near(strength("gamma gamma -> a", 1), g ^ 2, 1e-14)
end)

t.done()
