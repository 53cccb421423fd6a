-- The calling convention, process names, and the errors for arguments that make no sense.
local t = require("harness")

local c = alpaca.ALPcouplings({ cqL = 1, ceR = 0.5 }, 1e4, "derivative_above")
local BR = alpaca.branching_ratio

t.test("positions, keywords and one table give the same result", function()
  local expected = BR("a -> mu mu", 1.2, c, 1e4, 0.25)
  t.near(expected, 0.75 * BR("a -> mu mu", 1.2, c, 1e4), 1e-14)
  t.equal(BR("a -> mu mu", 1.2, c, 1e4, { br_dark = 0.25 }), expected)
  t.equal(BR("a -> mu mu", 1.2, { couplings = c, fa = 1e4, br_dark = 0.25 }), expected)
  t.equal(BR { "a -> mu mu", 1.2, couplings = c, fa = 1e4, br_dark = 0.25 }, expected)
  t.equal(
    BR { transition = "a -> mu mu", ma = 1.2, couplings = c, fa = 1e4, br_dark = 0.25 },
    expected
  )
end)

t.test("the last keyword of 1.0.0 keeps its position", function()
  for f, position in pairs({ [BR] = 13, [alpaca.statistics.get_chi2] = 16 }) do
    local arguments, called = { "K+ -> pi+ a", 0.1, c, 1e6 }, false
    arguments[position] = function()
      called = true
    end
    f(table.unpack(arguments, 1, position))
    assert(called)
  end
end)

t.test("ALPaca's keywords for vegas and scipy are accepted", function()
  local plain = BR("a -> eta pi+ pi-", 1.2, c, 1e4)
  t.equal(
    BR("a -> eta pi+ pi-", 1.2, c, 1e4, { nitn = 1, neval = 2, nitn_adapt = 3, neval_adapt = 4 }),
    plain
  )
  local scipy =
    { integrator = "scipy", scipy_method = "DOP853", scipy_rtol = 1e-8, scipy_atol = 1e-6 }
  t.equal(BR("a -> eta pi+ pi-", 1.2, c, 1e4, scipy), plain)
end)

t.test("scalars give a number, and arrays or lists broadcast", function()
  t.equal(math.type(BR("B+ -> K+ a", 1, c, 1e6)), "float")
  local map = BR("B+ -> K+ mu mu", { 0.5, 1, 2 }, { { c }, { 2 * c } }, 1e6, { 0, 0.1, 0.2 })
  t.equal(map.shape, { 2, 3 })
  t.equal(map[2][3], BR("B+ -> K+ mu mu", 2, 2 * c, 1e6, 0.2))
  t.equal(BR("B+ -> K+ a", alpaca.array {}, c, 1e6).shape, { 0 })
end)

t.test("the callback counts up to the number of points", function()
  local calls = {}
  BR("B+ -> K+ a", alpaca.linspace(0.1, 0.2, 600), c, 1e6, {
    callback = function(done, total)
      assert(total == 600 and done >= (calls[#calls] or 0))
      calls[#calls + 1] = done
    end,
  })
  assert(#calls > 1)
  t.equal(calls[#calls], 600)
end)

t.test("couplings below the electroweak scale are run upward too", function()
  local low = c:match_run(2, "VA_below")
  t.near(alpaca.decay_width("a", 8, low, 1e4), alpaca.decay_width("a", 8, c, 1e4), 1e-8)
end)

for _, row in ipairs({
  { "a NaN mass", { ma = 0 / 0 }, "ma", "NaN" },
  { "a zero mass", { ma = 0 }, "ma", "positive" },
  { "a negative mass in an array", { ma = { 1, -2 } }, "ma", "-2" },
  { "a mass above the electroweak scale", { ma = 150 }, "150", "electroweak" },
  { "a complex mass", { ma = alpaca.I }, "ma", "real" },
  { "a mass as text", { ma = "1" }, "ma", "'1'" },
  { "a negative fa", { fa = -1e3 }, "fa", "-1000" },
  { "a zero fa", { fa = 0 }, "fa", "positive" },
  { "br_dark above 1", { br_dark = 1.5 }, "br_dark", "1.5" },
  { "br_dark below 0", { br_dark = -0.1 }, "br_dark", "-0.1" },
  { "shapes that do not broadcast", { ma = { 1, 2 }, fa = { 1, 2, 3 } }, "(2)", "(3)" },
  { "numbers for couplings", { couplings = 1 }, "couplings" },
  { "an unknown particle", { transition = "B+ -> K+ muu mu" }, "'muu'", "'mu'" },
  { "an unknown process", { transition = "B+ -> K- a" }, "B+ -> K- a", "did you mean" },
  { "a misspelt keyword", { br_drak = 0.1 }, "'br_drak'", "'br_dark'" },
  { "an unknown integrator", { integrator = "leadinlog" }, "'leadinlog'", "'leadinglog'" },
  { "an unknown beta", { beta = "ytp" }, "'ytp'", "'ytop'" },
  { "unknown conventions", { conventions = "alpaca" }, "'alpaca'", "alpaca-1.1" },
  { "a callback that is no function", { callback = 1 }, "callback" },
}) do
  t.test("refused: " .. row[1], function()
    local arguments = { transition = "B+ -> K+ a", ma = 1, couplings = c, fa = 1e6 }
    for key, value in pairs(row[2]) do
      arguments[key] = value
    end
    t.raises(function()
      BR(arguments)
    end, table.unpack(row, 3))
  end)
end

t.test("missing, doubled and surplus arguments", function()
  t.raises(function()
    BR("B+ -> K+ a", 1, c)
  end, "'fa' is missing")
  t.raises(function()
    BR("B+ -> K+ a", 1, c, 1e6, { ma = 2 })
  end, "'ma' is given twice")
  t.raises(function()
    alpaca.eye(1, 2)
  end, "at most 1")
  t.raises(function()
    c.match_run(2, "VA_below")
  end, "':'")
end)

t.test("a process under the wrong function says which one has it", function()
  t.raises(function()
    BR("e e -> gamma a", 1, c, 1e6)
  end, "cross_section")
  t.raises(function()
    BR("epsK", 1, c, 1e6)
  end, "meson_mixing")
end)

t.test("process names as people type them", function()
  for plain, spellings in pairs({
    ["B+ -> K+ mu mu"] = {
      "B+→K+ μ⁺ μ⁻",
      "B⁺ → K⁺ µ+ µ-",
      "B+->K+ muon muon",
      "  B+  ->   mu-  K+\tmu+ ",
    },
    ["a -> gamma gamma"] = { "a → γ γ", "ALP->photon A", "alp -> γγ" },
    ["KL -> pi0 a"] = { "K0L → π⁰ a", "KL -> a pion0" },
    ["Upsilon(1S) -> gamma tau tau"] = {
      "Υ(1S) → γ τ⁺ τ⁻",
      "Y(1S)->gamma tau+ tau-",
      "ϒ(1S) -> γ ta+ ta-",
    },
    ["a -> eta' pi+ pi-"] = {
      "a → η′ π⁺ π⁻",
      "a -> etap pi+ pi−",
      "a -> eta_prime pion+ pion-",
    },
    ["J/psi -> gamma a"] = { "J/ψ → γ a" },
    ["Bs -> phi a"] = { "Bs0 → φ a", "Bs → ϕ a" },
    ["B+ -> rho+ a"] = { "B⁺ → ρ⁺ a" },
  }) do
    local masses = { 0.1, 1.5, 5 }
    local expected = BR(plain, masses, c, 1e6)
    assert(expected:max() > 0, plain)
    for _, spelling in ipairs(spellings) do
      t.equal(BR(spelling, masses, c, 1e6), expected, spelling)
    end
  end
end)

t.test("all 42 channels are listed, as the single functions give them", function()
  local widths, count = alpaca.alp_channels_decay_widths(1.7, c, 1e4, 0.2), 0
  for name, ratio in pairs(alpaca.alp_channels_branching_ratios(1.7, c, 1e4, 0.2)) do
    t.equal(
      { widths[name], ratio },
      { alpaca.decay_width(name, 1.7, c, 1e4, 0.2), BR(name, 1.7, c, 1e4, 0.2) },
      name
    )
    count = count + 1
  end
  t.equal(count, 42)
end)

t.done()
