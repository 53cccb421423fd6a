-- Every script under examples/ runs in an empty folder, and gives what it is there to show.
local t = require("harness")

-- For some, pieces of their output and the files that they write.
local EXPECTED = {
  belle2_excess = { says = { "degrees of freedom" }, writes = { "belle2-excess.pdf" } },
  branching_ratios = { says = { "BR(B0 -> K*0 a) = 1.1370" } },
  contours_and_slices = { writes = { "BKnunu_1sigma.csv", "BKnunu_3sigma.csv" } },
  couplings = { says = { "c_qL^33 = 1, c_W = 0.5" } },
  couplings_in_json = { says = { "exactly:\ttrue" }, writes = { "ALP_grid.json" } },
  dfsz_model = { says = { [[\frac{524 \mathcal{X}_\Phi}{3}]], "E/N = 524/3" } },
  exclusion = { writes = { "exclusion.pdf", "exclusion.png" } },
  ksvz_model = { says = { "-X Y^2" } },
  leptophilic = { writes = { "leptophilic.pdf" } },
  limits = { says = { "SN_deposition (Low-energy supernovae)", "CHARM" } },
  one_measurement = {
    says = { "displaced decay with probability 0.35422929", "probability 0.47188142" },
  },
  own_experiment = { says = { "My dump at 20 m" }, writes = { "own_experiment.pdf" } },
  qcd_axion = { says = { "ma < 13.3 meV, by SN1987A_cooling", "ma <  8.3 meV, by RGB_cooling" } },
  scan_flaxion = { writes = { "flaxion.pdf" }, lines = 24 },
  scan_tan_beta = { writes = { "tan-beta.pdf" }, lines = 24 },
  scan_two_couplings = { writes = { "two-couplings.pdf" }, lines = 24 },
  sectors = { says = { "Sector Belle II", "no measurement of 'tau -> e e e e'" } },
  symbolic_running = { says = { "c_ee = 1.00 X_e + 0.10" } },
}

local outputs = {}

for name in t.succeeds("ls " .. t.quote(t.root .. "/examples")):gmatch("([^\n]*)%.lua\n") do
  t.test(name, function()
    local path, expected = ("%s/examples/%s.lua"):format(t.root, name), EXPECTED[name] or {}
    local output, errors =
      t.succeeds(('mkdir %s && cd %s && "$alpaca" %s'):format(name, name, t.quote(path)))
    outputs[name] = output .. errors
    for _, piece in ipairs(expected.says or {}) do
      t.contains(outputs[name], piece)
    end
    for _, file in ipairs(expected.writes or {}) do
      assert(#t.read(name .. "/" .. file) > 100, file)
    end
    assert(output ~= "" or expected.writes, "it shows nothing")
    assert(
      select(2, t.read(path):gsub("\n", "")) <= (expected.lines or math.huge),
      "it is too long"
    )
  end)
end

t.test("every example with expectations was run", function()
  for name in pairs(EXPECTED) do
    assert(outputs[name], name)
  end
end)

t.test("the fit finds the Belle II excess near 2 GeV", function()
  t.near(tonumber(outputs.belle2_excess:match("ma = (%S+)")), 2.1, 0, 0.21)
end)

t.done()
