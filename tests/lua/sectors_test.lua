-- Sectors: the default ones, users' own, and their files.
local t = require("harness")
local tables = require("alpaca.support.tables")
local sectors = alpaca.sectors
local Sector, defaults = sectors.Sector, sectors.default_sectors

local function texts(measurements)
  local set = {}
  for _, pair in ipairs(measurements) do
    set[("%s (%s)"):format(pair[1][1] or pair[1], pair[2])] = true
  end
  return set
end

local function fields(sector)
  local s = sector
  return { s.name, s.tex, s.description, s.observables, s.obs_measurements, s.color, s.lw, s.ls }
end

local function mine()
  return Sector {
    name = "mine",
    tex = [[$B \to K$ "µ"]],
    observables = { "B+ -> K+ e e", { "e e -> gamma gamma gamma", 10.58 ^ 2 } },
    obs_measurements = { ["B+ -> K+ mu mu"] = { "LHCb" } },
    description = "Two lines\nof text",
    color = "#ff0000",
    lw = 2.5,
    ls = "--",
  }
end

local MINE = {
  ["B+ -> K+ e e (Belle II)"] = true,
  ["B+ -> K+ e e (LHCb)"] = true,
  ["B+ -> K+ e e (Belle)"] = true,
  ["B+ -> K+ mu mu (LHCb)"] = true,
  ["e e -> gamma gamma gamma (Belle II)"] = true,
}

t.test("flavour is the union of the manual's sectors, and a part of all", function()
  for name, sector in pairs(defaults) do
    t.equal({ type(sector), sector.name }, { "userdata", name })
  end
  local manual = {}
  for i, definition in ipairs(alpaca.json.load(t.root .. "/data/sectors.json").sectors) do
    manual[i] = definition.observables and definition.name
  end
  local flavour, all = defaults.flavour, texts(defaults.all:get_measurements(false))
  t.equal(
    sectors.combine_sectors(manual, "", ""):get_measurements(false),
    flavour:get_measurements(false)
  )
  for measurement in pairs(texts(flavour:get_measurements(false))) do
    assert(all[measurement], measurement)
  end
  t.equal(
    { #manual, #flavour:get_measurements(), #flavour:get_measurements(false) },
    { 15, 151, 190 }
  )
  t.raises(function()
    return defaults.BKinvisible
  end, "'BKinv'")
end)

local FAMILIES <const> = { "flavour", "beam_dumps", "astrophysics", "colliders", "precision" }

t.test("all is the five families, one after the other", function()
  local joined = {}
  for _, family in ipairs(FAMILIES) do
    joined = tables.joined(joined, defaults[family]:get_measurements(false, true))
  end
  local all = defaults.all
  t.equal(all:get_measurements(false, true), joined)
  t.equal({
    #all:get_measurements(),
    #all:get_measurements(false),
    #all:get_measurements { unchecked = false },
    #tables.keys(defaults),
  }, { 234, 281, 188, 47 })
  t.equal(all:contains_observable("SN1987A_cooling_pions"), false)
end)

t.test("a default sector keeps to its family, and a user's does not", function()
  local function has_jodidio(sector)
    return texts(sector:get_measurements())["mu -> e a (Jodidio)"] == true
  end
  t.equal(
    tables.map({ "lepton_lfv", "flavour", "precision", "all" }, function(name)
      return tostring(has_jodidio(defaults[name]))
    end),
    { "false", "false", "true", "true" }
  )
  assert(has_jodidio(Sector("mine", "mine", defaults.lepton_lfv.observables)))
  assert(not texts(defaults.precision:get_measurements())["mu -> e a (TWIST)"])
end)

t.test("no sector gains an entry by being combined, cut or saved", function()
  for name, sector in pairs(defaults) do
    local expected = sector:get_measurements(false)
    sector:save("default.json")
    for _, derived in ipairs({
      Sector.load("default.json"),
      sectors.combine_sectors({ sector }, "x", "x"),
      sector:exclude_observables("B0 -> K*0 a"),
    }) do
      t.equal(derived:get_measurements(false), expected, name)
    end
  end
  local expected = texts(defaults.lepton_lfv:get_measurements())
  expected["mu -> e a (TWIST)"] = nil
  local cut = defaults.lepton_lfv:exclude_measurements({ "mu -> e a", "TWIST" })
  t.equal(texts(cut:get_measurements()), expected)
  t.equal(cut.obs_measurements["mu -> e a"], { "TWIST (endpoint)" })
  t.equal(sectors.combine_sectors(FAMILIES, "x", "x").obs_measurements, {})
end)

t.test("a sector selects whole observables and single experiments", function()
  t.equal(texts(mine():get_measurements()), MINE)
  t.equal({ mine().color, mine().lw, mine().ls }, { "#ff0000", 2.5, "--" })
  t.contains(tostring(mine()), "mine", "B+ -> K+ mu mu", "LHCb")
end)

t.test("contains_observable knows every spelling", function()
  local sector = mine()
  assert(
    sector:contains_observable("B+ → μ⁺ μ⁻ K+")
      and sector:contains_observable("B+ -> K+ electron positron")
  )
  assert(sector:contains_observable({ "e+ e- -> gamma gamma gamma", 111.9364 }))
  assert(not sector:contains_observable({ "e e -> gamma gamma gamma", 100 }))
  assert(not sector:contains_observable("B+ -> K+ a"))
end)

t.test("a named entry counts if superseded, but not if projected", function()
  local sector = Sector("named", "named", nil, {
    ["B+ -> K+ a"] = { "Belle II (2023 recast)" },
    ["B+ -> K+ mu mu"] = { "SHiP" },
  })
  t.equal(sector:get_measurements(), { { "B+ -> K+ a", "Belle II (2023 recast)" } })
  t.equal(#sector:get_measurements { exclude_projections = false }, 2)
end)

t.test("combine_sectors takes the union", function()
  local both =
    sectors.combine_sectors({ "BKinv", defaults.Kpiinv, "BKinv" }, "inv", "$x$", "Missing energy")
  t.equal(
    #both:get_measurements(),
    #defaults.BKinv:get_measurements() + #defaults.Kpiinv:get_measurements()
  )
  t.equal({ both.name, both.tex, both.description }, { "inv", "$x$", "Missing energy" })
  t.equal(
    #sectors.combine_sectors({ mine(), "bsa_lfu" }, "x", "x"):get_measurements(),
    #defaults.bsa_lfu:get_measurements() + 1
  )
end)

t.test("exclusions give new sectors", function()
  local sector = mine()
  local fewer =
    sector:exclude_observables({ "B+ -> K+ muon muon", { "e e -> gamma gamma gamma", 10.58 ^ 2 } })
  t.equal(
    fewer:get_measurements(),
    { { "B+ -> K+ e e", "Belle II" }, { "B+ -> K+ e e", "LHCb" }, { "B+ -> K+ e e", "Belle" } }
  )
  t.equal({ fewer.color, texts(sector:get_measurements()) }, { "#ff0000", MINE })

  local expected = texts(defaults.Kpiinv:get_measurements())
  expected["K+ -> pi+ a (E949)"] = nil
  t.equal(
    texts(defaults.Kpiinv:exclude_measurements({ { "K+ -> pi+ a", "E949" } }):get_measurements()),
    expected
  )
  t.raises(function()
    sector:exclude_measurements({ "B+ -> K+ mu mu", "LHCB" })
  end, "'LHCB'", "'LHCb'")
  t.raises(function()
    sector:exclude_observables("B+ -> K+ muu mu")
  end, "'muu'")
end)

t.test("fields can be assigned, and are checked", function()
  local sector = mine()
  sector.color, sector.observables = "#00ff00", { "epsK" }
  t.equal({ sector.color, #sector:get_measurements() }, { "#00ff00", 2 })
  t.raises(function()
    sector.colour = "red"
  end, "'colour'", "'color'")
  t.raises(function()
    sector.lw = "thick"
  end, "lw")
  t.raises(function()
    Sector { name = "x" }
  end, "'tex'")
end)

t.test("names without a measurement give a warning each", function()
  local _, errors, status = t.run([[alpaca.sectors.Sector { name = "Belle II", tex = "",
    observables = { "tau -> e e e e" }, obs_measurements = { ["epsK"] = { "Belle II" } } }]])
  t.equal(status, 0)
  t.contains(errors, "snippet.lua:1: warning", "'tau -> e e e e'", "'epsK' by 'Belle II'")
end)

t.test("save and load keep every field", function()
  local sector = mine()
  sector.obs_measurements = { [{ "e e -> gamma tau tau", 10.58 ^ 2 }] = { "Belle II" } }
  sector:save("mine.json")
  t.equal(fields(Sector.load("mine.json")), fields(sector))
  t.equal(Sector.load("mine.json"):get_measurements(false), sector:get_measurements(false))
end)

t.test("the stored sample still opens", function()
  t.equal(fields(Sector.load(t.root .. "/tests/samples/sector-1.json")), fields(mine()))
end)

local YAML = [[
color: '#ff0000'
description: "Two lines\nof\
  \ text"
ls: --
lw: 2.5
name: mine
obs_measurements:
  B+ -> K+ mu mu: !!set
    LHCb: null
observables:
- B+ -> K+ e e
- - e e -> gamma gamma gamma
  - 111.9364
tex: $B \to K$
  "µ"
]]

t.test("the YAML that ALPaca writes", function()
  t.near(fields(Sector.load(t.write("mine.yaml", YAML))), fields(mine()), 1e-15)
  t.raises(function()
    Sector.load(t.write("bad.yaml", "name: x\ntex: y\nobservables: [a\n"))
  end, "bad.yaml:")
end)

t.test("initialize_sectors reads a folder", function()
  t.succeeds("mkdir folder && touch folder/notes.txt")
  t.write("folder/a.yaml", YAML)
  defaults.BKinv:save("folder/b.json")
  local found = sectors.initialize_sectors("folder")
  t.equal(
    { texts(found.mine:get_measurements()), fields(found.BKinv) },
    { MINE, fields(defaults.BKinv) }
  )
  mine():save("folder/c.json")
  t.raises(function()
    sectors.initialize_sectors("folder")
  end, "a.yaml", "c.json", "'mine'")
  t.raises(function()
    sectors.initialize_sectors("absent")
  end, "absent")
end)

t.test("a default sector cannot be replaced, since its name would not follow", function()
  t.raises(function()
    defaults.BKinv = mine()
  end, "default_sectors", "'BKinv'")
end)

t.test("the sector 'all' has an addition even if it was taken before", function()
  local all, observable = defaults.all, "Upsilon(2S) -> gamma a"
  local count = #all:get_measurements()
  t.equal(all:contains_observable(observable), false)
  alpaca.experimental_data.add(t.entry("Mine", { observable = observable }))
  t.equal(#all:get_measurements(), count + 1)
  t.equal(all:exclude_observables("epsK"):contains_observable(observable), true)
end)

t.test("an addition joins its observable's family, and brings no built-in entry along", function()
  local function sizes()
    return tables.map(tables.joined({ "all" }, FAMILIES), function(name)
      return #defaults[name]:get_measurements()
    end)
  end
  for observable, family in pairs({ ["mu -> e e e"] = 2, SN_deposition_pions = 4, d_mu = 6 }) do
    local expected = sizes()
    expected[1], expected[family] = expected[1] + 1, expected[family] + 1
    alpaca.experimental_data.add {
      observable = observable,
      experiment = "Mine",
      signature = "flat",
      kind = "limit",
      value = 1,
    }
    t.equal(sizes(), expected, observable)
  end
end)

t.test("two keys of obs_measurements for one observable lose no experiment", function()
  local name, energy = "B+ -> K+ a", { "e e -> gamma gamma gamma", 10.58 ^ 2 }
  local sector = Sector {
    name = "both",
    tex = "both",
    obs_measurements = { [name] = { "Belle II" }, [alpaca.observable(name)] = { "BaBar" } },
  }
  t.equal(sector.obs_measurements, { [name] = { "BaBar", "Belle II" } })
  t.raises(function()
    sector.obs_measurements = { [energy] = { "Belle II" }, [tables.joined(energy)] = "BaBar" }
  end, "the experiments of 'e e -> gamma gamma gamma", "a list", "'BaBar'")
end)

t.test("a label whose backslashes Lua has eaten gives a warning in combine_sectors too", function()
  local _, errors = t.run([[alpaca.sectors.combine_sectors({ "BKinv" }, "x", "$\tau$")]])
  t.contains(errors, "control character at '\\tau'")
end)

t.done()
