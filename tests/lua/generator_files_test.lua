-- What FORESEE and event generators need of our files, and the warnings where they would go wrong.
local t = require("harness")

-- Exports a point of leptonic and charm couplings, and gives the warnings.
local function export(format, path, keywords)
  local code = ([[
    local couplings = alpaca.ALPcouplings({ ceR = 1, cuR = 1 }, 1e4, "derivative_above")
    alpaca.export.%s({ couplings = couplings, fa = 1e5, %s }, %q)]]):format(
    format,
    keywords,
    path
  )
  local _, warnings, status = t.run(code)
  t.equal(status, 0, warnings)
  return warnings
end

t.test("FORESEE's header has the call with 1/fa, and a fine table gives no warning", function()
  t.equal(export("foresee", "fine", "ma = { 0.02, 0.021, 0.022 }"), "")
  t.equal(tonumber(t.read("fine/ctau.txt"):match("set_ctau_1d%(.-coupling_ref=(.-)%)")), 1e-5)
  t.contains(t.read("fine/br/dark.txt"), "None")
end)

for _, row in ipairs({
  { "one mass", "ma = 0.02", "one mass" },
  { "a threshold", "ma = { 0.22, 0.2, 0.201 }", "1 of the 2 steps", "ma = 0.201 and 0.22 GeV" },
  {
    "a stable ALP",
    "ma = { 1, 2 }, couplings = alpaca.ALPcouplings({}, 1e4, 'derivative_above')",
    "stable",
  },
  {
    "light charm quarks",
    "ma = { 2.8, 2.81 }, hadronic_model = 'alpaca'",
    "a -> charm charm",
    "below 3 GeV",
  },
}) do
  t.test("FORESEE's export warns of " .. row[1], function()
    t.contains(export("foresee", "coarse", row[2]), table.unpack(row, 3))
  end)
end

t.test("an fa that varies has no reference coupling", function()
  t.contains(export("foresee", "varying", "ma = { 0.02, 0.021 }, fa = { 1e5, 1.1e5 }"), "fa varies")
  t.lacks(t.read("varying/ctau.txt"), "coupling_ref")
end)

t.test("SLHA defines a neutral, colourless scalar that is its own antiparticle", function()
  t.equal(export("slha", "a.slha", "ma = 3.2"), "")
  local words = t.read("a.slha"):gsub("#[^\n]*", ""):gsub("%s+", " ")
  t.contains(words, "BLOCK QNUMBERS 9000005 1 0 2 1 3 1 4 0 ")
  t.contains(export("slha", "a.slha", "ma = 2.8, hadronic_model = 'alpaca'"), "a -> charm charm")
end)

t.test("SLHA gives an ALP that only decays invisibly a narrow width", function()
  t.contains(export("slha", "dark.slha", "ma = 2, br_dark = 1"), "fixes no width")
  t.equal(tonumber(t.read("dark.slha"):match("DECAY +9000005 +(%S+)")), 2e-6)
end)

t.done()
