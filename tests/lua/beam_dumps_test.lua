-- What doc/physics/beam-dumps.md says of the count, beyond the reference cases.
local t = require("harness")
local physics = require("physics")
local picture = require("picture")
local tables = require("alpaca.support.tables")

local data = physics.data("beam-dumps")
local count, mass, FIXED = alpaca.event_count, physics.mass, physics.FIXED

local function fixed(options)
  return tables.merged(FIXED, options)
end

local function entry_like(name, changes)
  for _, entry in ipairs(data.measurements) do
    if entry.experiment == name then
      return {
        experiment = "Changed",
        observed = 0,
        dump = tables.merged(entry.dump, changes or {}),
      }
    end
  end
end

local function assert_counts(N, label)
  local sum = N + N -- a NaN survives
  assert(N:min() >= 0 and N:max() <= 1e300, label)
  t.equal(sum - N, N, label)
end

local function edge_masses()
  local me, masses = mass.e, { 1e-9, 1e-4, 9.99, 10 }
  local edges = tables.joined(physics.decay_edges(), { mass.pi0, mass.eta, mass.etap, 4 })
  for _, production in ipairs(physics.productions()) do
    edges[#edges + 1] = production.threshold
  end
  for _, entry in ipairs(data.measurements) do
    local dump = entry.dump
    edges[#edges + 1] = dump.energy_min < 10 and dump.energy_min or nil
    edges[#edges + 1] = dump.beam == "electron" and math.sqrt(2 * me * dump.energy) or nil
  end
  for _, edge in ipairs(tables.keys(tables.set(edges))) do
    for steps = -1, edge <= 10 and 1 or -2 do
      masses[#masses + 1] = physics.beside(edge, steps)
    end
  end
  return masses
end

t.test("counts are finite and not negative, at every threshold and for every lifetime", function()
  math.randomseed(15)
  local ma, fa = alpaca.meshgrid(edge_masses(), alpaca.geomspace(1e-6, 1e18, 16))
  for _, entry in ipairs(data.measurements) do
    local couplings = physics.low(t.random_values("RL_below"), "RL_below")
    local br_dark = math.random(0, 1) * math.random()
    local N = count(entry.experiment, ma, couplings, fa, fixed { br_dark = br_dark })
    assert_counts(N, entry.experiment)
    assert(N:max() > 0, entry.experiment)
  end
end)

t.test("so are those of random experiments, however absurd", function()
  math.randomseed(16)
  local function size()
    return 10 ^ (math.random() < 0.3 and math.random(-29, 29) or 4 * math.random() - 2)
  end
  local ma, fa = alpaca.meshgrid({ 1e-9, 0.01, 0.3, 3 }, alpaca.geomspace(1e-6, 1e18, 16))
  for n = 1, 60 do
    local energy, products = 20 + 980 * math.random(), ({ "both", "one" })[n % 2 + 1]
    local item =
      { final = { "gamma gamma", "mu mu" }, products = products, product_energy = size() }
    if products == "both" then
      item.separation_m, item.bend = size(), size()
    end
    local entry = entry_like(n % 3 == 0 and "E137" or "SHiP", {
      energy = energy,
      energy_min = energy * (n % 5 == 0 and 0.9 or 1e-3),
      particles = 10 ^ math.random(0, 308),
      target = { Z = size(), A = size(), X0 = size(), interaction_length_m = size() },
      distance_m = size(),
      length_m = size(),
      size_m = { size(), size() },
      gap_m = size(),
      offset_m = size(),
      visible = { item },
    })
    local couplings = physics.low(t.random_values("RL_below"), "RL_below")
    assert_counts(count(entry, ma, couplings, fa, FIXED), n)
  end
end)

local photon = physics.low({ cgamma = 1 }, "RL_below")
local gluon = physics.low({ cG = 1 }, "RL_below")
local electron = physics.low({ ceR = alpaca.diag { 1, 0, 0 } }, "RL_below")

t.test("an ALP that decays at once or never is seen only as missing energy", function()
  t.equal(count("E137", 0.02, photon, 100, fixed { br_dark = 1 }), 0)
  local stable = physics.low({ cdL = physics.entry(2, 3, 1) }, "RL_below")
  t.equal(alpaca.decay_length(1, stable, 1e6, FIXED), math.huge)
  t.equal(count("SHiP", 1, stable, 1e6, FIXED), 0)
  local dark = count("NA64", 1e-4, electron, 1e3, fixed { br_dark = 1 })
  assert(dark > 0)
  t.near(count("NA64", 1e-4, electron, 1e3, FIXED), dark, 1e-3)
end)

t.test("a long-lived ALP gives N ∝ 1/fa⁴", function()
  local N = count("SHiP", 0.3, gluon, { 1e9, 1e10 }, FIXED)
  t.near(N[1] / N[2], 1e4, 1e-9)
end)

t.test("dark decays shorten the lifetime alike, with the floor on the width or without", function()
  local masses, visible = { 0.3, 0.66, 0.69, 0.72 }, 0.25
  for _, model in ipairs({ "chiral", "resonant", "alpaca" }) do
    local options = fixed { hadronic_model = model }
    local N = count("SHiP", masses, gluon, 2e6, 1 - visible, options)
    local same_lifetime = count("SHiP", masses, gluon, 2e6 * math.sqrt(visible), 0, options)
    for n = 1, #masses do
      assert(N[n] > 0)
      t.near(N[n], visible ^ 2 * same_lifetime[n], 1e-6)
    end
  end
end)

t.test("the sources add up, and one that the beam lacks adds nothing", function()
  math.randomseed(17)
  local couplings, sum = physics.low(t.random_values("RL_below"), "RL_below"), 0
  local function from(...)
    return count("SHiP", 0.2, couplings, 1e8, fixed { sources = { ... } })
  end
  for _, source in ipairs({ "primakoff", "pi0", "eta", "eta_prime", "B", "D", "K" }) do
    assert(from(source) > 0, source)
    sum = sum + from(source)
  end
  t.near(sum, count("SHiP", 0.2, couplings, 1e8, FIXED), 1e-12)
  t.equal({ from("annihilation"), from(), from("B", "B") }, { 0, 0, from("B") })
  t.raises(function()
    from("Primakof")
  end, "sources", "'Primakof'", "did you mean 'primakoff'")
  t.raises(function()
    count("SHiP", 0.2, couplings, 1e8, { sources = "B" })
  end, "sources", "a list")
end)

t.test("a count is 0 outside the entry's masses", function()
  local couplings = alpaca.benchmarks.BC10(1e-6, 1000)
  local N = count("BEBC", { 1.4, physics.beside(1.4, 1) }, couplings, 1000)
  assert(N[1] > 0 and N[2] == 0)
  local narrow = tables.merged(entry_like("BEBC"), { mass = { 1, 2 } })
  t.equal(count(narrow, { 0.9, 1.4 }, couplings, 1000):totable(), { 0, N[1] })
end)

t.test("a point has the same bits alone and in a scan", function()
  local scan = alpaca.Scan {
    model = alpaca.uvmodels.QED_DFSZ,
    beta = 1,
    x = { "ma", { 0.01, 0.7 } },
    y = { "fa", alpaca.geomspace(1, 1e9, 70) },
  }
  for _, experiment in ipairs({ "FASER", "NA64", entry_like("SHiP") }) do
    local N = scan:event_count(experiment)
    for row = 1, 70, 3 do
      local fa = scan.y[row][1]
      local scale = math.max(4 * math.pi * fa, 100)
      local couplings = alpaca.uvmodels.QED_DFSZ:get_couplings({ beta = 1 }, scale)
      t.equal(count(experiment, { 0.01, 0.7 }, couplings, fa):totable(), N[row]:totable())
    end
  end
end)

t.test("an export names the experiment and the sources", function()
  local scan = alpaca.Scan { model = photon, fa = 1e3, x = { "ma", { 0.01, 0.1 } } }
  alpaca.export.csv(scan:event_count("SHiP", { sources = { "primakoff", "B" } }), "count.csv")
  t.contains(t.read("count.csv"), "event_count of SHiP", "sources = primakoff + B")
end)

t.test("the measurement's prediction is the count", function()
  local rows = alpaca.statistics.explain("electron_dump", 0.02, photon, 1e3, FIXED)
  assert(#rows >= 2)
  for _, row in ipairs(rows) do
    t.equal(row.prediction, count(row.experiment, 0.02, photon, 1e3, FIXED))
    t.equal(row.probability, 1)
  end
end)

t.test("the sectors", function()
  local function size(name, options)
    local chi2 = alpaca.statistics.get_chi2(name, 0.02, photon, 1e3, fixed(options or {}))
    return #chi2:get_measurements()
  end
  t.equal(
    tables.map({ "proton_dumps", "electron_dumps", "forward", "beam_dumps" }, function(name)
      return size(name)
    end),
    { 4, 4, 2, 10 }
  )
  t.equal(size("beam_dumps", { exclude_projections = false }), 14)
  t.equal(size("beam_dumps", { unchecked = false }), 5)
end)

t.test("other functions send a dump to event_count, which wants an experiment", function()
  for _, f in ipairs({ alpaca.branching_ratio, alpaca.decay_width, alpaca.meson_mixing }) do
    t.raises(function()
      f("proton_dump", 0.1, photon, 1e3)
    end, "event_count")
  end
  t.raises(function()
    alpaca.observable("proton_dump")(0.1, photon, 1e3)
  end, "event_count", "experiment")
  for experiment, hint in pairs({
    SHIP = "did you mean 'SHiP'",
    proton_dump = "CHARM",
    [1] = "a name",
  }) do
    t.raises(function()
      count(experiment, 0.1, photon, 1e3)
    end, "experiment", hint)
  end
end)

t.test("a count cites its entry, its beam and the ALP's width", function()
  local function cited(experiment)
    return t.cited(count, experiment, 0.02, photon, 1e3, FIXED)
  end
  t.contains(cited("E137"), "Bjorken:1988as", "Liu:2017htz", "Nardi:2018cxi", "Bauer:2017ris")
  t.contains(cited("CHARM"), "CHARM:1985anb", "Dobrich:2019dxc", "Schubert:2024hpm")
  t.contains(cited(tables.merged(entry_like("FASER"), { cite = { "Me:2030abc" } })), "Me:2030abc")
  t.lacks(cited("E137"), "Ovchynnikov:2023cry")
  t.lacks(cited("CHARM"), "Kling:2021fwx")
end)

t.test("a limit from observed events cites the CLs method", function()
  local function cited(use)
    return t.cited(use):find("Read:2002hq", 1, true) ~= nil
  end
  for name, is_count in pairs({ E137 = true, E141 = false }) do
    local sector = alpaca.sectors.Sector("s", "s", nil, { electron_dump = { name } })
    t.equal(
      cited(function()
        alpaca.statistics.get_chi2(sector, 0.02, photon, 1e3, FIXED):ratio()
      end),
      is_count,
      name
    )
    t.equal(
      cited(function()
        alpaca.experimental_data.get_measurements("electron_dump")[name]:get_central(0.02)
      end),
      is_count,
      name
    )
    assert(not cited(function()
      count(name, 0.02, photon, 1e3, FIXED)
    end))
  end
end)

local NONE = {}

local function without_none(values)
  for key, value in pairs(values) do
    values[key] = value ~= NONE and value or nil
  end
  return values
end

local function assert_refused(entry, ...)
  without_none(without_none(entry).dump or {})
  t.raises(function()
    alpaca.experimental_data.add(entry)
  end, ...)
  t.raises(function()
    count(entry, 0.1, photon, 1e3)
  end, ...)
end

t.test("a faulty key of a dump is named", function()
  for _, case in ipairs({
    { "SHiP", beam = NONE },
    { "SHiP", beam = 3 },
    { "SHiP", energy = 19 },
    { "E137", energy = 1001 },
    { "SHiP", particles = 0 },
    { "SHiP", particles = math.huge },
    { "SHiP", luminosity_fb = 1 },
    { "SHiP", target = 26 },
    { "SHiP", target = { Z = 26, A = 56, X0 = 14 } },
    { "SHiP", distance_m = "far" },
    { "SHiP", length_m = NONE },
    { "SHiP", size_m = { 1, 0 } },
    { "SHiP", size_m = 1 },
    { "SHiP", size_m = NONE },
    { "SHiP", gap_m = -1 },
    { "SHiP", offset_m = 0 / 0 },
    { "SHiP", energy_min = 0.39 },
    { "SHiP", visible = {} },
    { "SHiP", visible = NONE },
    { "SHiP", visible = { final = { "e e" } } },
    { "FASER", energy = 6800 },
    { "FASER", target = "Fe" },
    { "FASER", luminosity_fb = NONE },
    { "FASER", distance_m = 140 },
    { "E137", missing_energy = 0.5 },
    { "NA64", missing_energy = true },
    { "NA64", missing_energy = 1.5 },
    { "NA64", length_m = 1 },
    { "NA64", offset_m = 1 },
  }) do
    local name = table.remove(case)
    assert_refused(entry_like(name, case), (next(case)))
  end
  assert_refused(entry_like("SHiP", { radius_m = 1 }), "radius_m", "size_m")
end)

t.test("a faulty key of an item is named, with its place", function()
  for _, case in ipairs({
    { "final", final = NONE },
    { "final", final = "e e" },
    { "final", final = {} },
    { "final", final = { "dark" } },
    { "final", final = { "e e e" } },
    { "efficiency", efficiency = 0 },
    { "efficiency", efficency = 1 },
    { "products", products = "two" },
    { "product_energy", product_energy = -1 },
    { "product_energy", product_energy = { 2, 2 } },
    { "product_energy", product_energy = 1, products = "none" },
    { "separation_m", separation_m = 1, products = "one" },
    { "bend", bend = 1, products = "none" },
  }) do
    local key, good = table.remove(case), { final = { "e e" } }
    local visible = { good, without_none(tables.merged(good, case)) }
    assert_refused(entry_like("SHiP", { visible = visible }), "item 2 of 'visible'", key)
  end
end)

t.test("an entry must suit its dump", function()
  for key, value in pairs({
    observable = "electron_dump",
    signature = "prompt",
    kind = "measurement",
  }) do
    assert_refused(tables.merged(entry_like("SHiP"), { [key] = value }), key, value)
  end
  t.raises(function()
    alpaca.experimental_data.add { experiment = "Misspelt", observed = 0, dumps = {} }
  end, "did you mean 'dump'")
  assert_refused(tables.merged(entry_like("SHiP"), { chirality = "L" }), "'dump'", "'chirality'")
  local bare = { observable = "proton_dump", signature = "flat", kind = "limit", dump = NONE }
  assert_refused(tables.merged(entry_like("SHiP"), bare), "'dump'")
end)

t.test("an experiment from a file, or from a measurement's copy, is one like any other", function()
  local data_of = alpaca.experimental_data
  local dump = data_of.get_measurements("proton_dump").NuCal.dump
  dump.particles = 2 * dump.particles
  t.equal(data_of.get_measurements("proton_dump").NuCal.dump.particles, 1.7e18)
  alpaca.json.dump({ experiment = "Twice", observed = 0, dump = dump }, "twice.json")
  data_of.add("twice.json")
  t.equal(count("Twice", 0.05, photon, 1e3, FIXED), 2 * count("NuCal", 0.05, photon, 1e3, FIXED))

  local chi2 = alpaca.statistics.get_chi2("beam_dumps", 0.05, photon, 1e3, FIXED)
  t.equal(chi2:get_measurements()[11], { "proton_dump", "Twice" })
  for _, taken in ipairs({ "Twice", "CHARM" }) do
    t.raises(function()
      data_of.add(tables.merged(entry_like("E137"), { experiment = taken }))
    end, taken, "another name")
  end
end)

local function own(name, changes)
  return tables.merged(entry_like("E137", { particles = 3.74e20 }), { experiment = name }, changes)
end

local function rows_of(name, ma)
  return tables.map(alpaca.statistics.explain("all", ma, photon, 1e3, FIXED), function(row)
    return row.experiment == name and row.ratio > 0 and row
  end)
end

t.test("a curve of limits holds over its own span", function()
  local entry = own("Curved", { cl = 0.9, curve = { { 0.01, 3 }, { 0.02, 5 } } })
  entry.observed = nil
  alpaca.experimental_data.add(entry)
  t.equal({ #rows_of("Curved", 0.015), #rows_of("Curved", 0.03) }, { 1, 0 })
  t.equal(count("Curved", 0.03, photon, 1e3, FIXED), 0)
end)

t.test("a present name prevails over a former one", function()
  local renamed = own("Renamed", { aliases = { "First", "Second" }, mass = { 1, 2 } })
  alpaca.experimental_data.add { renamed, own("Second") }
  t.equal(count("First", 0.05, photon, 1e3, FIXED), 0)
  assert(count("Second", 0.05, photon, 1e3, FIXED) > 0)
end)

t.test("a user's dump takes the place of the built-in one of its name and beam", function()
  local function ratio()
    return alpaca.statistics.get_chi2("electron_dumps", 0.05, photon, 1e3, FIXED):ratio()
  end
  local built_in = count("E137", 0.05, photon, 1e3, FIXED)
  local before = ratio()
  local warnings = picture.warnings(function()
    alpaca.experimental_data.add(
      own("E137", { dump = entry_like("E137", { particles = 7.48e20 }).dump })
    )
  end)
  t.contains(table.concat(warnings), "takes the place of the built-in electron_dump (E137)")
  t.equal(count("E137", 0.05, photon, 1e3, FIXED), 4 * built_in)
  t.equal(#rows_of("E137", 0.05), 1)
  t.near(ratio(), 2 * before, 1e-12)
  t.raises(function()
    alpaca.experimental_data.add(own("E137"))
  end, "another name")
end)

t.done()
