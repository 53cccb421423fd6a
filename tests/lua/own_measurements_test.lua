-- experimental_data: looking measurements up, and adding one's own.
local t = require("harness")
local tables = require("alpaca.support.tables")
local data, get_chi2 = alpaca.experimental_data, alpaca.statistics.get_chi2

local c = t.top_philic()

local function entry(experiment, changes)
  return t.entry(experiment, tables.merged({ value = 1e-9 }, changes))
end

t.test("get_measurements maps experiments to measurements", function()
  local now, all =
    data.get_measurements("B+ -> K+ mu mu"), data.get_measurements("B+ -> K+ mu mu", false)
  assert(now.LHCb and not now.SHiP and all.SHiP)
  t.equal({ now.LHCb.decay_type, now.LHCb:get_sigma_left(1.2, 100) }, { "displaced", 0 })
  t.equal(
    now.LHCb:get_central({ 1.2, 6 }, 100),
    { now.LHCb:get_central { ma = 1.2, ctau = 100 }, 0 / 0 }
  )
  t.contains(tostring(now.LHCb), "LHCb", "displaced")
  assert(data.get_measurements({ "e e -> gamma gamma gamma", 10.58 ^ 2 })["Belle II"])
  t.raises(function()
    now.LHCb:get_central(1.2)
  end, "ctau")
end)

t.test("an added limit counts in sectors, in χ² and in the citations", function()
  local before = get_chi2("all", 1, c, 1e6, { br_dark = 1 })
  data.add(entry("Next week", { cite = { "Someone:2027abc" }, mass = { 0.5, 2 } }))
  local _ <close> = alpaca.biblio.citations_context()
  local after = get_chi2({ "all", "BKinv" }, 1, c, 1e6, { br_dark = 1 })
  t.equal(#after:get_measurements(), #before:get_measurements() + 1)
  t.contains(table.concat(alpaca.biblio.citations.keys(), " "), "Someone:2027abc")

  local sigma = math.sqrt(2 / math.pi) * 1e-9 * 0.1 / 0.9
  local own = after[2]:extract_measurements({ "B+ -> K+ a", "Next week" })
  t.near(
    { data.get_measurements("B+ -> K+ a")["Next week"]:get_values(1) },
    { 1e-9, 0, sigma },
    1e-14
  )
  t.near(
    own:chi2_tot(),
    ((alpaca.branching_ratio("B+ -> K+ a", 1, c, 1e6) - 1e-9) / sigma) ^ 2,
    1e-12
  )
  t.near(after:chi2_tot(), before:chi2_tot() + own:chi2_tot(), 1e-14)
end)

t.test("an observable new to the catalogue joins the sector all", function()
  data.add(entry("New", { observable = "B0 -> K*0 a" }))
  assert(alpaca.sectors.default_sectors.all:contains_observable("B0 -> K*0 a"))
  assert(get_chi2("all", 1, c, 1e6):extract_measurements({ "B0 -> K*0 a", "New" }))
end)

t.test("the stored sample still opens, with its curve beside it", function()
  data.add(t.root .. "/tests/samples/measurements-1.json")
  local curve = data.get_measurements("B+ -> K+ e e")["Made-up curve"]
  t.equal(curve:get_central({ 0.05, 0.1, 1, 3, 4 }), { 0 / 0, 4e-9, 1e-9, 2e-9, 0 / 0 })
  t.equal(
    { data.get_measurements("Bs -> mu mu")["Made-up number"]:get_values() },
    { 3.5e-9, 1e-10, 2e-10 }
  )
end)

t.test("an added limit is drawn and named in a plot", function()
  t.needs("pdftotext")
  t.write("curve.txt", "0.1 1e-12\n4 1e-12\n")
  data.add(entry("Sharpest", { value = false, curve = "curve.txt" }))
  local x, y = alpaca.meshgrid(alpaca.geomspace(0.2, 3, 10), alpaca.geomspace(1e6, 1e12, 20))
  local chi2 = get_chi2("BKinv", x, c, y, { br_dark = 1 })
  alpaca.plotting.exclusionplot(x, y, chi2:constraining_measurements()):save("own.pdf")
  t.contains(t.succeeds("pdftotext own.pdf -"), "Sharpest")
end)

t.test("a saved result carries the user's measurement with it", function()
  local chi2 = get_chi2("BKinv", 1, c, 1e6, { br_dark = 1 })
  chi2:save("own.json")
  os.remove("curve.txt")
  local output = t.run(
    [[
    local chi2 = alpaca.statistics.load("own.json"):extract_measurements({ "B+ -> K+ a", "Sharpest" })
    io.write(("%a %s"):format(chi2:chi2_tot(), alpaca.experimental_data.get_measurements("B+ -> K+ a").Sharpest))]]
  )
  t.equal(
    output,
    ("%a nil"):format(chi2:extract_measurements({ "B+ -> K+ a", "Sharpest" }):chi2_tot())
  )
end)

for _, row in ipairs({
  { "an experiment that is there already", entry("BaBar"), "BaBar" },
  { "a misspelt key", entry("x", { detecter = {} }), "'detecter'", "'detector'" },
  { "an unknown particle", entry("x", { observable = "B+ -> K+ axion" }), "axion" },
  { "a confidence level in percent", entry("x", { cl = 90 }), "90" },
  { "a negative limit", entry("x", { value = -1 }), "-1" },
  { "no detector", entry("x", { detector = false }), "detector" },
  { "masses in the wrong order", entry("x", { mass = { 2, 1 } }), "mass" },
  { "a measurement without errors", entry("x", { kind = "measurement", cl = false }), "errors" },
  { "a curve that is missing", entry("x", { value = false, curve = "absent.csv" }), "absent.csv" },
}) do
  t.test("refused: " .. row[1], function()
    t.raises(function()
      data.add(row[2])
    end, table.unpack(row, 3))
  end)
end

t.test("a list with one bad entry adds nothing", function()
  t.raises(function()
    data.add({ entry("Good"), entry("Bad", { cl = 2 }) })
  end, "Bad")
  t.equal(data.get_measurements("B+ -> K+ a").Good, nil)
end)

t.test("a saved result keeps the masses of the user's curve to the last digit", function()
  local points = { { 0.5, 1e-9 }, { 1.5, 1e-12 }, { 3.7, 1e-9 } }
  data.add(entry("Dip", { value = false, curve = points }))
  local chi2 = get_chi2("BKinv", { 1.2, 1.5, 3.5 }, c, 1e6, { br_dark = 1 })
  chi2:save("dip.json")
  local output = t.run([[
    local chi2 = alpaca.statistics.load("dip.json"):extract_measurements({ "B+ -> K+ a", "Dip" })
    io.write(alpaca.json.encode(chi2:chi2_tot()))]])
  local expected = chi2:extract_measurements({ "B+ -> K+ a", "Dip" }):chi2_tot()
  assert(expected:min() > 0)
  t.equal(output, alpaca.json.encode(expected))
end)

t.done()
