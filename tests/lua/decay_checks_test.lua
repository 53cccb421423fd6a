-- The checks of doc/physics/alpaca-model.md; tests/c has those that need the inner steps.
local physics = require("physics")
local t = require("harness")

local FIXED = { integrator = "no_rge", hadronic_model = "alpaca" }
local digits, mass = physics.digits, physics.mass

local GLUON, FERMION = physics.GLUON, physics.FERMION
local PURE_GLUON, UNIVERSAL = physics.low({ cG = 1 }), physics.low({ cuR = 1, cdR = 1, ceR = 1 })
local SETS = { GLUON, FERMION, PURE_GLUON, physics.low(t.random_values("RL_below")) }

local function total(ma, c)
  return alpaca.decay_width("a", ma, c, 1e3, FIXED)
end

-- The two neighbouring masses between which the quarks take over.
local function switch(c)
  local low, high = 1.4, 3
  while high > physics.beside(low, 1) do
    local middle = (low + high) / 2
    if alpaca.decay_width("a -> gluon gluon", middle, c, 1e3, FIXED) > 0 then
      high = middle
    else
      low = middle
    end
  end
  return low, high
end

t.test("only the ratio of the couplings to fa matters", function()
  local c, masses = physics.uv(t.random_values("derivative_above")), alpaca.geomspace(1e-3, 20, 25)
  t.near(
    alpaca.alp_channels_decay_widths(masses, 37 * c, 37e3),
    alpaca.alp_channels_decay_widths(masses, c, 1e3),
    1e-11
  )
end)

t.test("the total width is continuous where the description changes", function()
  for _, c in ipairs(SETS) do
    for _, ma in ipairs({ 1.4, 1.45, 1.5, 1.8, 2, 2.5 }) do
      local widths = total({ physics.beside(ma, -1), ma, physics.beside(ma, 1) }, c)
      t.near(widths:max(), widths:min(), 1e-12, 0, "the width at " .. ma)
    end
  end
end)

t.test("the total width is continuous at the switch, where single channels jump", function()
  for c, printed in pairs({ [PURE_GLUON] = "1.53", [UNIVERSAL] = "1.9" }) do
    local below, above = switch(c)
    digits(below, printed)
    t.near(total(above, c), total(below, c), 1e-12)
    local mesons = alpaca.decay_width("a -> eta pi pi", { below, above }, c, 1e3, FIXED)
    assert(mesons[1] > 0 and mesons[2] == 0, "the mesons do not end at the switch")
  end
end)

t.test("on a pole the total width has the height of the peak", function()
  for _, meson in ipairs({ "pi0", "eta", "etap" }) do
    local M, width = mass[meson], physics.width[meson]
    local edge = math.sqrt(M * M + 1.001 * M * width)
    t.near(total(M, GLUON), total(edge, GLUON), 0.01, 0, meson)
    physics.between(total(M, GLUON) / total(M + 5 * width, GLUON), 80, 120, meson)
  end
end)

-- A channel that opens as a square root grows by 1e-6 of its size 0.1 % further on within one ulp.
t.test("the total width has no step where a formula changes, away from the poles", function()
  local edges = alpaca.array(physics.decay_edges())
  local function beside(steps)
    return edges:map(function(ma)
      return physics.beside(ma, steps)
    end)
  end
  local masses = alpaca.array({ beside(-1), beside(1), 1.001 * edges })
  local widths = total(masses, { { { GLUON } }, { { FERMION } } })
  for set = 1, 2 do
    local below, above, beyond = widths[set][1], widths[set][2], widths[set][3]
    for i = 1, #edges do
      t.near(above[i], below[i], 0, 1e-6 * beyond[i], "the width at " .. edges[i])
    end
  end
end)

t.test("total widths of the gluon and fermion benchmarks", function()
  for _, row in ipairs({
    { 0.3, "2.58e-9", "4.22e-4" },
    { 0.5, "2.28e-7", "8.98e-4" },
    { 0.9, "1.32e-5", "1.88e-3" },
    { 1.2, "6.91e-4", "2.47e-2" },
    { 1.4, "1.28e-3", "7.67e-2" },
    { 1.6, "2.78e-3", "0.118" },
    { 2.0, "8.07e-3", "6.40e-2" },
    { 2.5, "1.24e-2", "5.85e-2" },
    { 3.0, "1.77e-2", "1.08" },
  }) do
    digits(alpaca.decay_width("a", row[1], GLUON, 1, FIXED), row[2])
    digits(alpaca.decay_width("a", row[1], FERMION, 1, FIXED), row[3])
  end
end)

t.test("the manual's example, under both conventions", function()
  local c = physics.uv({ cqL = 1 })
  for conventions, printed in pairs({
    default = { "0.6414", "2.75e-9" },
    ["alpaca-1.1"] = { "0.2905", "7.33e-8" },
  }) do
    local options = { conventions = conventions, hadronic_model = "alpaca" }
    digits(alpaca.branching_ratio("a -> eta pi+ pi-", 1.2, c, 1000, options), printed[1])
    digits(alpaca.branching_ratio("B+ -> K+ e e", 1.2, c, 1000, options), printed[2])
  end
end)

t.test("the manual's example with the couplings of ALPaca 1.1", function()
  local low = physics.uv({ cqL = 1 }):match_run(1.2, "VA_below", { conventions = "alpaca-1.1" })
  t.near({ low.cuA[1][1], low.cdA[1][1], low.cdA[2][2] }, { -0.8665, -1.0817, -1.0817 }, 1e-3)
  low.cuA[1][1], low.cdA[1][1], low.cdA[2][2] = -0.8665, -1.0817, -1.0817
  for conventions, printed in pairs({ default = "0.643", ["alpaca-1.1"] = "0.290" }) do
    local options = { conventions = conventions, hadronic_model = "alpaca" }
    digits(alpaca.branching_ratio("a -> eta pi+ pi-", 1.2, low, 1000, options), printed)
  end
end)

t.test("a channel is exactly closed at its threshold, and open just above", function()
  local light = physics.low({ cuR = alpaca.diag({ 1, 0 }), ceR = t.random_hermitian() })
  local heavy = physics.low({ cuR = alpaca.diag({ 0, 1 }), cdR = alpaca.diag({ 0, 0, 1 }) })
  for name, threshold in pairs(physics.decay_thresholds()) do
    local couplings = (name == "charm charm" or name == "bottom bottom") and heavy or light
    local masses = { threshold, threshold * (1 + 1e-9) }
    local widths = alpaca.decay_width("a -> " .. name, masses, couplings, 1e3, FIXED)
    assert(widths[1] == 0 and widths[2] > 0, name)
  end
end)

t.test("a dark sector adds to the total and leaves the other widths alone", function()
  local hbar_c = physics.sm.couplings.values.hbar_c_GeV_cm
  local visible = alpaca.decay_width("a", 1.2, FERMION, 1e3)
  local muons = alpaca.decay_width("a -> mu mu", 1.2, FERMION, 1e3)
  local function at(name, br_dark)
    return alpaca.decay_width(name, 1.2, FERMION, 1e3, br_dark)
  end
  t.near({ at("a", 0.75), at("a -> dark", 0.75) }, { 4 * visible, 3 * visible }, 1e-15)
  t.equal(at("a -> mu mu", 0.75), muons)
  t.equal({ at("a", 1), at("a -> dark", 1), at("a -> mu mu", 1) }, { 1e30, 1e30, 0 })
  t.near(alpaca.decay_length(1.2, FERMION, 1e3, { 0.75, 1 }), { hbar_c / (4 * visible), 0 }, 1e-15)
end)

t.test("an ALP without couplings is stable", function()
  t.equal(alpaca.decay_length({ 1e-3, 1.2, 50 }, physics.uv({}), 1e3), { 1 / 0, 1 / 0, 1 / 0 })
  for name, ratio in pairs(alpaca.alp_channels_branching_ratios(1.7, physics.uv({}), 1e3, 0.2)) do
    t.equal(ratio, name == "a -> dark" and 0.2 or 0, name)
  end
end)

t.done()
