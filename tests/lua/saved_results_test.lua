-- Saved χ² results: a stored number is returned as stored, and a recomputed one never passes for it.
local processes = require("processes")
local t = require("harness")
local tables = require("alpaca.support.tables")
local statistics = alpaca.statistics
local get_chi2, load = statistics.get_chi2, statistics.load

local SAMPLES = t.root .. "/tests/samples/"
local x, y = alpaca.meshgrid(alpaca.geomspace(0.02, 4, 7), alpaca.geomspace(1e4, 1e9, 11))
local c = t.top_philic()

local names = t.names

local function totals(result)
  return {
    result.tier,
    result.statistic,
    result.cl,
    result:get_measurements(),
    result:chi2_tot(),
    result:dof(),
    result:significance(),
    result:ratio(),
    result:strongest(),
    result:likelihood_ratio(),
  }
end

local function everything(result)
  local first = result:get_measurements()[1]
  return {
    totals(result),
    tables.map(result:split_observables(), totals),
    totals(result:exclude_measurements(first)),
    totals(result:slicing({ 9, 2, -3 }, 2):split_measurements()[2]),
    names(result:constraining_observables()),
    names(result:constraining_measurements("grid")),
  }
end

local function reloaded(result, ...)
  result:save("again.json", ...)
  return load("again.json")
end

-- A program with another lifetime of the K⁺, and one with no data at all.
local changed, bare = processes.copy_of_program("changed"), processes.copy_of_program("bare")
do
  local path = "changed/data/standard-model.json"
  local text, count = t.read(path):gsub('("K%+": *{[^}]-"width": *)%d', "%19")
  assert(count == 1)
  t.write(path, text)
  t.succeeds("rm bare/data/*")
end

-- What the code returns in that program, where `r` is the file's result; and its warnings.
local function in_program(program, path, code)
  local script =
    "local r = alpaca.statistics.load(%q); print(alpaca.json.encode((function() %s end)()))"
  local output, errors =
    t.succeeds(program .. " " .. t.write("script.lua", script:format(path, code)))
  return alpaca.json.decode(output), select(2, errors:gsub("is recomputed", "")), errors
end

local fresh = get_chi2({ "BKinv", "Kpiinv" }, x, c, y, 0.01, 0.3, { integrator = "leadinglog" })
fresh[2]:set_plot_style { color = "#123456" }
fresh:save("fresh.json")
fresh:save("totals.json", { parts = false })

t.test("a list, an item, a slice and a point come back with all that they gave", function()
  local loaded = load("fresh.json")
  t.equal({ everything(loaded), names(loaded) }, { everything(fresh), names(fresh) })
  t.equal({ loaded[2].color, loaded.recomputed }, { "#123456" })
  t.equal(everything(reloaded(fresh[1])), everything(fresh[1]))
  t.equal(
    everything(reloaded(loaded:slicing({ 11, 1, -1 }))),
    everything(fresh:slicing({ 11, 1, -1 }))
  )
  local point = get_chi2("all", 1, c, 1e6)
  t.equal(totals(reloaded(point)), totals(point))
  t.equal(#reloaded(statistics.ChiSquaredList()), 0)
end)

t.test("the statistic and its level are kept", function()
  for _, options in ipairs({ { cl = 0.9 }, { cl = "published" }, { statistic = "likelihood" } }) do
    local result = get_chi2({ "BKinv", "Kpiinv" }, x, c, y, options)
    local loaded = reloaded(result)
    t.equal({ everything(loaded), loaded.recomputed }, { everything(result) })
    t.equal({ loaded:ratio(0.99), loaded.recomputed }, { result:ratio(0.99), true })
  end
end)

t.test("the file has every default written out, and says what computed it", function()
  get_chi2("epsK", 1, c, 1e6):save("point.json")
  local saved, native = alpaca.json.load("point.json").evaluations[1], require("alpaca.native")
  for _, keyword in ipairs(require("alpaca.support.call").RUNNING) do
    assert(saved.options[keyword] ~= nil, keyword)
  end
  assert(native.same_theory(saved.options, {}))
  local checksum =
    t.succeeds(("cd %s/data; LC_ALL=C; sha256sum *.json | sha256sum"):format(t.quote(t.root)))
  t.equal(saved.origin, { program = alpaca.version, physics = 2, data = checksum:sub(1, 64) })
end)

t.test("a plane of couplings is stored by its columns", function()
  local a, b = alpaca.meshgrid(alpaca.geomspace(0.1, 10, 40), alpaca.geomspace(0.1, 10, 40))
  local lepton = alpaca.ALPcouplings({ clL = 1 }, c.scale, "derivative_above")
  local result = get_chi2("K+ -> pi+ a", 0.05, a * c + b * lepton, 1e7)
  local loaded = reloaded(result, { parts = false })
  assert(#t.read("again.json") < 100000)
  t.equal(loaded:recompute():chi2_tot(), result:chi2_tot())
end)

t.test(
  "stored numbers need no catalogue, tables or physics, and ignore a change of them",
  function()
    local code = [[return { r.tier, r:significance(), r:split_measurements()[4]:chi2_tot(),
    r:exclude_observables("K0L -> pi0 a"):slicing(3):ratio(), r:constraining_observables()[1].tex,
    tostring(r), r.recomputed or false }]]
    local expected = in_program('"$alpaca"', "fresh.json", code)
    for _, program in ipairs({ changed, "ALPACA_TABLES=none " .. bare }) do
      t.equal({ in_program(program, "fresh.json", code) }, {
        expected,
        0,
        expected[1] == "full" and "" or select(3, in_program('"$alpaca"', "fresh.json", code)),
      })
    end
    t.equal({ expected[2], expected[7] }, { fresh:significance(), false })
  end
)

local SPLIT = [[local sum = 0
  for _, item in ipairs(r:split_measurements()) do sum = sum + item:chi2_tot() end
  alpaca.export.csv(r:split_measurements()[4], "part.csv")
  return { total = r:chi2_tot(), sum = sum, marked = r.recomputed, new = r:recompute():chi2_tot() }]]

t.test("parts that were left out are recomputed, silently if the total is confirmed", function()
  local got, warnings = in_program('"$alpaca"', "totals.json", SPLIT)
  t.near(got.sum, fresh:chi2_tot(), 1e-14)
  t.equal({ got.marked, warnings }, { nil, 0 })
  t.lacks(t.read("part.csv"), "recomputed")
  assert(#t.read("totals.json") < #t.read("fresh.json"))
end)

t.test("if it is not, there is one warning, and the result and its exports are marked", function()
  local got, warnings, errors = in_program(changed, "totals.json", SPLIT)
  t.equal({ got.total, got.marked, warnings }, { fresh:chi2_tot(), true, 1 })
  t.near(got.sum, got.new, 1e-14)
  local largest = alpaca.abs(alpaca.array(got.new) - fresh:chi2_tot()):max()
  t.contains(errors, "totals.json", ("by up to %.3g in χ²"):format(largest))
  t.contains(t.read("part.csv"), "recomputed = true")
  t.equal(
    in_program(
      changed,
      "totals.json",
      "return { r.recomputed or false, r[1].recomputed or false, r:split_observables().recomputed }"
    ),
    { false, false, true }
  )
end)

t.test("slicing and saving again keep the origin, and store nothing that was recomputed", function()
  for _, path in ipairs({ "fresh.json", "totals.json" }) do
    in_program(
      changed,
      path,
      [[local parts = r:slicing({ 2, 6 }):split_observables()
      parts[1]:chi2_tot(); parts:save("sliced.json"); return 0]]
    )
    t.equal(
      alpaca.json.load("sliced.json").evaluations[1].origin,
      alpaca.json.load(path).evaluations[1].origin
    )
    local loaded, expected = load("sliced.json"), fresh:slicing({ 2, 6 }):split_observables()
    t.equal({ loaded[1]:chi2_tot(), loaded.recomputed }, { expected[1]:chi2_tot() })
  end
end)

t.test("results of different origins are never alike", function()
  in_program(changed, "fresh.json", 'r:recompute():save("other.json"); return 0')
  local other = load("other.json")
  for _, pair in ipairs({ { other, fresh }, { fresh, other }, { load("fresh.json"), other } }) do
    t.raises(function()
      statistics.ChiSquaredList(pair):chi2_tot()
    end, "different origins", "recompute")
  end
  local apart = statistics.ChiSquaredList { fresh[1], other[2] }
  t.equal(totals(reloaded(apart))[5], fresh[1]:chi2_tot() + other[2]:chi2_tot())
  t.equal(statistics.ChiSquaredList({ other:recompute(), fresh }):chi2_tot(), fresh:chi2_tot())
end)

t.test("results of one origin combine, whichever files they come from", function()
  local joined = statistics.ChiSquaredList { reloaded(fresh[2]), reloaded(fresh[1]), fresh[2] }
  t.near(totals(joined)[5], fresh:chi2_tot(), 1e-14)
  t.equal({
    joined:get_measurements(),
    joined:ratio(),
    joined:strongest(),
    names(joined:constraining_observables()),
  }, {
    fresh:get_measurements(),
    fresh:ratio(),
    fresh:strongest(),
    names(fresh:constraining_observables()),
  })
end)

t.test("bounds are compared across files by their stored terms", function()
  local by_ratio = get_chi2({ "BKinv", "Kpiinv" }, x, c, y, { cl = 0.9 })
  by_ratio[1]:save("first.json")
  by_ratio[2]:save("second.json")
  local found = in_program(
    changed,
    "second.json",
    [[local both = alpaca.statistics.ChiSquaredList { r, alpaca.statistics.load("first.json") }
      local bounds = both:constraining_measurements("grid")
      return { bounds:get_measurements(), bounds.recomputed or false }]]
  )
  t.equal(found, { by_ratio:constraining_measurements("grid"):get_measurements(), false })
end)

t.test("terms are saved if they fit, to the byte", function()
  local storage, bytes = require("alpaca.statistics.storage"), 0
  for _, term in ipairs(alpaca.json.load("fresh.json").evaluations[1].terms) do
    for _, quantity in ipairs(storage.TERMS) do
      bytes = bytes + #(term[quantity] or ""):gsub("=", "") * 3 // 4
    end
  end
  local usual = storage.MAX_BYTES
  storage.MAX_BYTES = bytes
  fresh:save("tight.json")
  storage.MAX_BYTES = bytes - 1
  fresh:save("too_tight.json")
  storage.MAX_BYTES = usual
  t.equal(t.read("tight.json"), t.read("fresh.json"))
  t.lacks(t.read("too_tight.json"), '"terms"')
end)

t.test("save says when it leaves the parts out", function()
  local code = [[require("alpaca.statistics.storage").MAX_BYTES = %d
    local fa = alpaca.geomspace(1e4, 1e6, 50)
    alpaca.statistics.get_chi2("Kpiinv", 0.05, alpaca.ALPcouplings({ cG = 1 }, 1e4, "derivative_above"), fa)
      :save("small.json", { parts = %s })]]
  for cause, case in pairs({
    ["more than"] = { 2500, true },
    ["parts is false"] = { 1 << 20, false },
  }) do
    t.contains(select(2, t.run(code:format(table.unpack(case)))), "left out of 'small.json'", cause)
    t.lacks(t.read("small.json"), '"terms"')
  end
  t.lacks(select(2, t.run(code:format(1 << 20, true))), "left out")
end)

t.test("a failure while saving leaves the old file, and nothing else", function()
  t.succeeds("mkdir kept; echo old >kept/chi2.json")
  local result = get_chi2("epsK", 1, c, 1e6)
  result[1].description = print
  t.raises(function()
    result:save("kept/chi2.json")
  end, "a function")
  t.equal({ t.read("kept/chi2.json"), (t.succeeds("ls -A kept")) }, { "old\n", "chi2.json\n" })
end)

t.test("damaged terms are refused", function()
  local encode = require("alpaca.native").to_base64
  for _, bytes in ipairs({
    string.pack("<I4I4d", 77, 1, 1), -- beyond the last point
    string.pack("<I4I4d", 0, 2, 1),
    string.pack("<I4I4d", 0, 1, -1),
    "odd",
  }) do
    local file = alpaca.json.load("fresh.json")
    file.evaluations[1].terms[1].chi2 = encode(bytes)
    alpaca.json.dump(file, "damaged.json")
    t.raises(function()
      load("damaged.json")
    end, "damaged.json", "'chi2' is damaged")
  end
end)

t.test("damaged totals are refused", function()
  get_chi2("Kpiinv", 0.05, c, 1e6):save("point.json")
  local impossible =
    { chi2 = -1, dof = 99, ratio = 0 / 0, strongest = 99, likelihood_ratio = 1 / 0 }
  for quantity, value in pairs(impossible) do
    local file = alpaca.json.load("point.json")
    file.evaluations[1].sums[1][quantity] = require("alpaca.native").to_base64(("<d"):pack(value))
    alpaca.json.dump(file, "damaged.json")
    t.raises(function()
      load("damaged.json")
    end, "damaged.json", ("'%s' is damaged"):format(quantity))
  end
  t.write("damaged.json", (t.read("point.json"):gsub('"chiral"', "[0]")))
  t.raises(function()
    load("damaged.json")
  end, "hadronic_model must be a string")
end)

t.test("a saved result keeps its own tier", function()
  t.full_tables()
  alpaca.experimental_data.tables("summary")
  local summary = get_chi2("Kpiinv", x, c, y)
  summary:save("summary.json", { parts = false })
  alpaca.experimental_data.tables("full")
  t.equal(everything(load("summary.json")), everything(summary))
  assert(summary.tier == "summary" and summary:chi2_tot() ~= get_chi2("Kpiinv", x, c, y):chi2_tot())
end)

t.test("a result for which some tables were missing stays mixed", function()
  t.full_tables()
  local entry = require("alpaca.experimental_data.catalogue").by_id("K+ -> pi+ a (NA62)")
  t.succeeds(
    ('mkdir -p "$(dirname some/%s)"; cp "$ALPACA_TABLES/%s" some/%s'):format(
      entry.table,
      entry.table,
      entry.table
    )
  )
  in_program(
    'ALPACA_TABLES=some "$alpaca"',
    "fresh.json",
    'r:recompute():save("mixed.json"); return 0'
  )
  local mixed = load("mixed.json")
  t.equal(
    { mixed.tier, mixed:extract_measurements({ "K+ -> pi+ a", "NA62" }).tier },
    { "mixed", "full" }
  )
  for _, pair in ipairs({ { mixed, fresh }, { fresh, mixed } }) do
    t.raises(function()
      statistics.ChiSquaredList(pair):chi2_tot()
    end, "one has its full table and one its summary")
  end
end)

t.test("version 1 gives its totals as 1.0.0 stored them", function()
  local sample = load(SAMPLES .. "chi2-1.json")
  t.equal(
    { names(sample), sample.shape, sample.tier, sample[2].color, sample.statistic, sample.cl },
    { { "Kpiinv", "B+ -> K+ a" }, { 2, 3 }, "summary", "#0072b2", "chi2", 0.95 }
  )
  t.equal({ sample:chi2_tot()[1][2], sample:dof()[1][2] }, { 0.99942819462587085, 2 })
  local code = [[local point = r:slicing(2, 2)
    r[2]:contour({ 0.05, 0.3, 1.5 }, { 1e4, 1e6, 1e8 })
    r:save("converted.json")
    return { r.tier, #r:get_measurements(), point:chi2_tot(), point:dof(), r.recomputed or false }]]
  for _, path in ipairs({ SAMPLES .. "chi2-1-all.json", "converted.json" }) do
    local got, warnings = in_program("ALPACA_TABLES=none " .. changed, path, code)
    t.equal({ got, warnings }, { { "full", 133, 222.59284457849859, 14, false }, 0 })
  end
  t.equal(
    alpaca.json.load("converted.json").evaluations[1].origin,
    { program = "1.0.0", physics = 1, data = "" }
  )
end)

t.test("the parts of version 1 are recomputed, and marked unless they agree", function()
  local code = [[local n = #r:constraining_measurements(); r:split_observables()[1]:dof()
    return { n > 0, r.recomputed, r:chi2_tot()[2][2] }]]
  local got, warnings =
    in_program("ALPACA_TABLES=none " .. changed, SAMPLES .. "chi2-1-all.json", code)
  t.equal({ got, warnings }, { { true, true, 222.59284457849859 }, 1 })

  local agreeing = load(SAMPLES .. "chi2-1-two-calls.json")
  local split = agreeing:split_measurements()
  t.near(
    split[1]:chi2_tot() + split[2]:chi2_tot() + split[3]:chi2_tot(),
    agreeing:chi2_tot(),
    1e-12
  )
  t.equal(agreeing.recomputed, nil)
  t.equal({ agreeing:ratio(), agreeing.recomputed }, { agreeing:recompute():ratio(), true })
  t.equal(agreeing:recompute().recomputed, nil)
end)

t.test("a user's entry in a file joins neither the catalogue nor a sector", function()
  local count = require("alpaca.native").measurement_count
  local before, sample = count(), load(SAMPLES .. "chi2-1.json")
  local own = sample:split_measurements()[7]
  t.equal(own:get_measurements(), { { "B+ -> K+ a", "Made up" } })
  assert(own:ratio():min() > 0)
  collectgarbage()
  local again = statistics.ChiSquaredList {
    reloaded(sample:recompute()),
    sample:recompute(),
    load(SAMPLES .. "chi2-1.json"):recompute(),
  }
  t.equal({ #again:get_measurements(), again:ratio() }, { 7, sample:ratio() })
  t.equal(count(), before)
end)

t.test("the sample of version 2 opens", function()
  local code =
    "return { r.statistic, r.cl, r:split_measurements()[4]:ratio()[1][2], r:strongest()[1][2] }"
  t.equal(
    in_program(bare, SAMPLES .. "chi2-2.json", code),
    { "ratio", 0.9, 5.070787055321393, { "B+ -> K+ a", "Made up" } }
  )
end)

t.test("a loaded result cites a user's entry that this catalogue lacks, and its theory", function()
  local _, errors, status = t.run([[
    alpaca.experimental_data.add { observable = "K+ -> pi+ a", experiment = "Stranger", cl = 0.9,
      signature = "invisible", kind = "limit", value = 1e-10, detector = { r_max = 100 }, cite = { "Own:2026abc" } }
    local c = alpaca.ALPcouplings({ cqL = 1 }, 1e4, "derivative_above")
    alpaca.statistics.get_chi2("K+ -> pi+ a", 0.05, c, 1e6):save("stranger.json")
    io.open("keys.txt", "w"):write(table.concat(alpaca.biblio.citations.keys(), " ")):close()]])
  assert(status == 0, errors)
  local keys = in_program(
    '"$alpaca"',
    "stranger.json",
    "r:significance(); return alpaca.biblio.citations.keys()"
  )
  t.contains(table.concat(keys, " "), "Own:2026abc")
  t.equal(table.concat(keys, " "), t.read("keys.txt"))
end)

t.done()
