-- What users stored must outlast changes of the catalogue. Most tests run a changed copy of data/.
local catalogue = require("alpaca.experimental_data.catalogue")
local processes = require("processes")
local t = require("harness")
local data = alpaca.experimental_data

local function own(observable, experiment)
  return ([[{ observable = %q, experiment = %q, signature = "invisible", kind = "limit", cl = 0.9,
    value = 7e-7, detector = { r_max = 100 } }]]):format(observable, experiment)
end

local program = processes.copy_of_program("changed")
local file = alpaca.json.load("changed/data/measurements.json")
for _, entry in ipairs(file.measurements) do
  local name = entry.observable .. " by " .. entry.experiment
  if name == "K+ -> pi+ a by E949" then
    entry.experiment, entry.aliases = "E787 and E949", { "E949", "BNL" }
  elseif name == "B+ -> K+ a by BaBar" then
    entry.retired, entry.note = true, "Retracted."
  elseif name == "B+ -> K*+ a by BaBar" then
    entry.superseded, entry.once_listed = true, true
  end
end
local newer = load("return " .. own("B+ -> K+ a", "Newer"))()
newer.value, newer.validation = 3e-6, "unchecked"
table.insert(file.measurements, newer)
alpaca.json.dump(file, "changed/data/measurements.json")

-- Runs the code in the changed program. Gives what it returns, and the warnings.
local function changed(code)
  t.write(
    "changed.lua",
    ([[local data, sectors = alpaca.experimental_data, alpaca.sectors
      local function experiments(sector, observable, ...)
        local found = {}
        for _, pair in ipairs(sectors.combine_sectors({ sector }, "", ""):get_measurements(...)) do
          found[#found + 1] = pair[1] == observable and pair[2] or nil
        end
        return table.concat(found, ", ")
      end
      data.tables("summary")
      print(alpaca.json.encode({ (function() %s end)() }))]]):format(code)
  )
  local output, errors = t.succeeds(program .. " changed.lua")
  return alpaca.json.decode(output), errors
end

t.test("the 178 names of version 1.0.0 resolve, and keep their places and ids", function()
  local index = 0
  for line in io.lines(t.root .. "/tests/samples/measurements-1.0.0.txt") do
    local name, s, experiment, shown = line:match("^(.-)\t(.-)\t(.-)\t(.*)$")
    if name then
      index = index + 1
      local observable = tonumber(s) and { name, tonumber(s) } or name
      local id = ("%s%s (%s)"):format(name, tonumber(s) and " @ " .. s or "", experiment)
      t.equal(catalogue.by_id(id).index, index, id)
      t.equal(catalogue.built_in(catalogue.parse(observable), experiment).id, id)
      assert(data.get_measurements(observable, false, true)[experiment], id)
      t.equal(data.get_measurements(observable)[experiment] ~= nil, shown == "listed", id)
    end
  end
  t.equal(index, 178)
end)

t.test("a Measurement is a userdata", function()
  t.equal(type(data.get_measurements("epsK").PDG), "userdata")
end)

t.test("a renamed entry keeps its id, and answers to its former names", function()
  local got, warnings = changed([[
    local stored = sectors.Sector("s", "s", nil, { ["K+ -> pi+ a"] = { "E949" } })
    local c = alpaca.ALPcouplings({ cqL = 1 }, 1e4, "derivative_above")
    local chi2 = alpaca.statistics.get_chi2("Kpiinv", 0.05, c, 1e6)
    return data.get_measurements("K+ -> pi+ a").BNL.experiment,
      require("alpaca.experimental_data.catalogue").by_id("K+ -> pi+ a (E949)").experiment,
      experiments(stored, "K+ -> pi+ a"),
      chi2:extract_measurements({ "K+ -> pi+ a", "E949" }):get_measurements()[1][2],
      #stored:exclude_measurements({ "K+ -> pi+ a", "BNL" }):get_measurements()]])
  local name = "E787 and E949"
  t.equal(got, { name, name, name, name, 0 })
  t.lacks(warnings, "warning")
end)

t.test("a retired entry is in no sector, and is found by name with a warning", function()
  local got, warnings = changed([[
    local stored = sectors.Sector("s", "s", nil, { ["B+ -> K+ a"] = { "BaBar" } })
    local found = data.get_measurements("B+ -> K+ a", false, true)
    return experiments("all", "B+ -> K+ a", false, true), #stored:get_measurements(),
      rawget(found, "BaBar") == nil, found.BaBar.experiment]])
  t.lacks(got[1], "BaBar")
  t.equal({ table.unpack(got, 2) }, { 0, true, "BaBar" })
  t.contains(warnings, "no measurement of 'B+ -> K+ a' by 'BaBar'", "withdrawn", "Retracted.")
end)

t.test("an entry that has become superseded is found by name with a warning", function()
  local got, warnings = changed([[
    local found = data.get_measurements("B+ -> K*+ a")
    return rawget(found, "BaBar") == nil, found.BaBar.decay_type]])
  t.equal(got, { true, "invisible" })
  t.contains(warnings, "changed.lua:", "B+ -> K*+ a (BaBar) is superseded")
end)

t.test("a user's entry shadows a built-in one that is newer than 1.0.0", function()
  local got, warnings = changed(
    ([[
    local before = data.get_measurements("B+ -> K+ a").Newer
    local listed = experiments("flavour", "B+ -> K+ a")
    data.add(%s)
    return before:get_central(1), data.get_measurements("B+ -> K+ a").Newer:get_central(1),
      experiments("flavour", "B+ -> K+ a") == listed, experiments("all", "B+ -> K+ a") == listed,
      select(2, pcall(data.add, %s))]]):format(
      own("B+ -> K+ a", "Newer"),
      own("B+ -> a K+", "Newer")
    )
  )
  t.contains(table.remove(got), "Newer", "another name")
  t.equal(got, { 3e-6, 7e-7, true, true })
  t.contains(warnings, "takes the place of the built-in B+ -> K+ a (Newer)")
end)

t.test("only a name that 1.0.0 had is refused", function()
  local got = changed(
    ("return select(2, pcall(data.add, %s)), (pcall(data.add, %s))"):format(
      own("K+ -> pi+ a", "E949"),
      own("K+ -> pi+ a", "E787 and E949")
    )
  )
  t.contains(got[1], "E949", "another name")
  t.equal(got[2], true)
end)

t.test("unchecked = false leaves out what nobody has checked, even if it is named", function()
  t.equal(
    changed([[
      local c = alpaca.ALPcouplings({ cqL = 1 }, 1e4, "derivative_above")
      local named = sectors.Sector("s", "s", nil, { ["B+ -> K+ a"] = { "Newer", "Belle II" } })
      local function count(options)
        return #alpaca.statistics.get_chi2(named, 1, c, 1e6, options):get_measurements()
      end
      local found = data.get_measurements("B+ -> K+ a")
      return count({}), count({ unchecked = false }), found.Newer.validation,
        found["Belle II"].validation == nil,
        data.get_measurements("B+ -> K+ a", { unchecked = false }).Newer == nil]]),
    { 2, 1, "unchecked", true, true }
  )
end)

t.test("the observables of all can be read and assigned, and additions still join it", function()
  local got = changed(([[
    local all = sectors.default_sectors.all
    local whole, copy = #all:get_measurements(), sectors.Sector("c", "c", all.observables)
    all.color = "red"
    local coloured = #all:get_measurements()
    all.observables = { "epsK" }
    local assigned = all.observables
    data.add(%s)
    return whole == coloured, whole == #copy:get_measurements(), assigned, all.observables,
      experiments("flavour", "B0 -> K*0 a")]]):format(own("B0 -> K*0 a", "Mine")))
  t.equal(got, { true, true, { "epsK" }, { "epsK", "B0 -> K*0 a" }, "Mine" })
end)

t.test("a damaged catalogue gives the same error if a second thread has read it ahead", function()
  local damaged = processes.copy_of_program("damaged")
  t.write("damaged/data/colliders.json", '{ "measurements": [')
  local function errors(threads)
    local code = "local _ = alpaca.Scan; alpaca.experimental_data.get_measurements('K+ -> pi+ a')"
    local _, text, status =
      t.shell(("%s --threads %d -e %s"):format(damaged, threads, t.quote(code)))
    t.equal(status, 1)
    return text
  end
  t.contains(errors(2), "colliders.json: line 1: the JSON ends too early")
  t.equal(errors(2), errors(1))
end)

t.done()
