-- The checks of doc/physics/production.md; tests/c has those that need the inner steps.
local native = require("alpaca.native")
local physics = require("physics")
local t = require("harness")

local FIXED, digits, mass = physics.FIXED, physics.digits, physics.mass
local FA = 1e12 -- keeps every branching ratio below 1
local GENERIC = physics.low(t.random_values("RL_below"))

local function ratio(transition, ma, c)
  return alpaca.branching_ratio(transition, ma, c or GENERIC, FA, FIXED)
end

local function width(transition, ma, c)
  return ratio(transition, ma, c) * physics.width[transition:match("%S+")]
end

local productions = physics.productions()

t.test("isospin relates neutral and charged mesons", function()
  digits(width("B0 -> K0 a", 1) / width("B+ -> K+ a", 1), "0.9997")
  for neutral, charged in pairs({
    ["B0 -> pi0 a"] = "B+ -> pi+ a",
    ["B0 -> rho0 a"] = "B+ -> rho+ a",
    ["D0 -> pi0 a"] = "D+ -> pi+ a",
    ["D0 -> rho0 a"] = "D+ -> rho+ a",
  }) do
    t.near(width(neutral, 0.01), width(charged, 0.01) / 2, 0.03, 0, neutral)
  end
end)

t.test("with real couplings the K_L decays through ε alone", function()
  local real = physics.low({ cG = 0.7, cuR = 0.2, cdL = alpaca.real(t.random_hermitian()) })
  for _, ma in ipairs({ 0.01, 0.2, 0.35 }) do
    digits(width("KL -> pi0 a", ma, real) / width("KS -> pi0 a", ma, real), "4.964e-6")
  end
end)

t.test("an imaginary coupling saturates the Grossman-Nir bound", function()
  local c = physics.low({ cdL = physics.entry(1, 2, alpaca.I) })
  digits(ratio("KL -> pi0 a", 0.01, c) / ratio("K+ -> pi+ a", 0.01, c), "4.32")
end)

t.test("Wilczek's formula for the Υ(1S)", function()
  local c, M = physics.low({ cdR = physics.entry(3, 3, 1) }), mass["Upsilon(1S)"]
  local B_ee = physics.data("production").quarkonia.values["Upsilon(1S)"].Bee
  local got = alpaca.branching_ratio("Upsilon(1S) -> gamma a", 1e-9, c, 1000, FIXED)
  t.near(got, B_ee * M ^ 2 / (8 * math.pi * native.standard_model(M).alpha_em * 1000 ^ 2), 1e-13)
  digits(got, "1.1163e-5")
end)

t.test("μ → e a for a massless ALP", function()
  local got = width("mu -> e a", 1e-9, physics.low({ ceL = physics.entry(1, 2, 1) }))
  t.near(got, mass.mu ^ 3 / (32 * math.pi * FA ^ 2), 1e-4)
end)

t.test("every rate falls as 1/fa², and vanishes without couplings", function()
  t.equal(#productions, 28)
  for _, production in ipairs(productions) do
    local name = production.name
    local ratios = alpaca.branching_ratio(name, 0.05, GENERIC, { FA, 3 * FA })
    assert(ratios[1] > 0, name)
    t.near(9 * ratios[2], ratios[1], 1e-15, 0, name)
    t.equal(ratio(name, 0.05, physics.low({})), 0, name)
  end
  local sigma = alpaca.cross_section("e e -> gamma a", 1, GENERIC, physics.S, { 1e3, 3e3 })
  t.near(9 * sigma[2], sigma[1], 1e-15)
  t.equal(alpaca.cross_section("e e -> gamma a", 1, physics.low({}), physics.S, 1e3), 0)
end)

t.test("a channel is open up to its threshold, and exactly closed from there", function()
  for _, production in ipairs(productions) do
    local name, edge = production.name, production.threshold
    assert(ratio(name, physics.beside(edge, -1)) > 0, name)
    t.equal(ratio(name, { edge, 2 * mass[production.parent], 99 }), { 0, 0, 0 }, name)
  end
  local sigma = alpaca.cross_section("e e -> gamma a", { 9.999, 10, 11 }, GENERIC, 100, 1e3)
  assert(sigma[1] > 0 and sigma[2] == 0 and sigma[3] == 0)
end)

t.test("a meson's width is the sum of its channels, but for the continuum", function()
  local sums = {}
  for _, production in ipairs(productions) do
    sums[production.parent] = (sums[production.parent] or 0) + width(production.name, 0.2)
  end
  sums.mu, sums.tau, sums["Upsilon(3S)"] = nil, nil, nil
  for meson, sum in pairs(sums) do
    t.near(alpaca.decay_width(meson, 0.2, GENERIC, FA, FIXED), sum, 1e-14, 0, meson)
  end
  local photons = physics.low({ cgamma = 1 })
  local decay_alone = alpaca.decay_width("Upsilon(3S)", 0.2, photons, FA, FIXED)
  digits(width("Upsilon(3S) -> gamma a", 0.2, photons) / decay_alone, "6.9")
end)

t.test("a negative parent has the rates of the positive one", function()
  for negative, positive in pairs({
    ["B- -> K- a"] = "B+ -> K+ a",
    ["D- -> rho- a"] = "D+ -> rho+ a",
    ["Ds- -> K*- a"] = "Ds+ -> K*+ a",
    ["K- -> pi- e e"] = "K+ -> pi+ e e",
  }) do
    t.equal(ratio(negative, 0.2), ratio(positive, 0.2), negative)
  end
end)

t.test("a final state sums over the ways to reach it", function()
  for transition, terms in pairs({
    ["B+ -> K+ mu mu"] = { ["B+ -> K+ a"] = "mu mu" },
    ["tau -> e mu mu"] = { ["tau -> e a"] = "mu mu", ["tau -> mu a"] = "e mu" },
    ["tau -> mu e e"] = { ["tau -> mu a"] = "e e", ["tau -> e a"] = "e mu" },
    ["D0 -> eta pi+ pi- pi0"] = { ["D0 -> eta a"] = "pi+ pi- pi0", ["D0 -> pi0 a"] = "eta pi+ pi-" },
  }) do
    local sum = 0
    for production, decay in pairs(terms) do
      sum = sum + ratio(production, 1.1) * ratio("a -> " .. decay, 1.1)
    end
    t.near(ratio(transition, 1.1), sum, 1e-15, 0, transition)
    local dimmed = alpaca.branching_ratio(transition, 1.1, GENERIC, FA, 0.75, FIXED)
    t.near(dimmed, sum / 4, 1e-15, 0, transition)
  end
end)

t.done()
