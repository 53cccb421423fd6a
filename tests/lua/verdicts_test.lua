-- The statistics "ratio" and "likelihood", through results, limits, fits, plots and exports.
local t = require("harness")
local tables = require("alpaca.support.tables")
local statistics = alpaca.statistics
local get_chi2, explain = statistics.get_chi2, statistics.explain

local c = t.top_philic()
local ma, fa = alpaca.geomspace(0.02, 4, 9), alpaca.geomspace(1e3, 1e9, 25)
local scan = alpaca.Scan { model = c, x = { "ma", ma }, y = { "fa", fa } }
local SECTORS = { "BKinv", "Kpiinv", "B+ -> K+ mu mu" }
local by_ratio = scan:get_chi2(SECTORS, { statistic = "ratio" })
local by_likelihood = scan:get_chi2(SECTORS, { statistic = "likelihood" })

local log_uniform = t.log_uniform

local function random_couplings()
  return alpaca.ALPcouplings(t.random_values("derivative_above"), 1e4, "derivative_above")
end

local names = t.names

t.test("zero couplings give r = q = 0 and no strongest entry, at every mass", function()
  local masses = {}
  for i = 1, 60 do
    masses[i] = log_uniform(1e-9, 10)
  end
  for _, br_dark in ipairs({ 0, math.random(), 1 }) do
    local options = { statistic = "ratio", exclude_projections = false, br_dark = br_dark }
    local result = get_chi2("all", masses, 0 * c, log_uniform(1e3, 1e12), options)
    local q = result:likelihood_ratio()
    t.equal({ result:ratio():max(), q:min(), q:max() }, { 0, 0, 0 })
    t.equal(tables.set(result:strongest()), { [false] = true })
  end
end)

t.test("r and q are what the rows of explain make, though the maps skip entries", function()
  for _ = 1, 12 do
    local point = { "all", log_uniform(0.01, 5), random_couplings(), log_uniform(1e3, 1e10) }
    point.cl, point.br_dark = ({ 0.9, 0.95, "published" })[math.random(3)], math.random(0, 1) / 3
    local rows, result, q = explain(point), get_chi2(point), 0
    for i, row in ipairs(rows) do
      assert(i == 1 or rows[i - 1].ratio >= row.ratio)
      q = q + row.likelihood_ratio
    end
    t.equal(result:ratio(), rows[1].ratio)
    t.equal(result:strongest(), { rows[1].observable, rows[1].experiment })
    t.near(result:likelihood_ratio(), q, 1e-12, 1e-12)
  end
end)

t.test("the maps do not depend on the statistic, nor on what else is evaluated", function()
  local function maps(result)
    return { result:ratio(), result:strongest(), result:likelihood_ratio(), result:chi2_tot() }
  end
  t.equal(maps(by_likelihood), maps(by_ratio))
  t.equal(maps(scan:get_chi2(SECTORS)), maps(by_ratio))
  t.equal(maps(by_ratio[2]), maps(scan:get_chi2("Kpiinv")))
  t.equal(by_ratio:ratio(0.9), scan:get_chi2(SECTORS, { cl = 0.9 }):ratio())
  assert((by_ratio:ratio(0.9) - by_ratio:ratio()):max() > 0)
end)

t.test("r crosses 1 at every edge from limit, where the entry that is named has it", function()
  local edges = 0
  for _, cl in ipairs({ 0.95, 0.9 }) do
    local couplings, masses = random_couplings(), {}
    for i = 1, 6 do
      masses[i] = log_uniform(0.01, 5)
    end
    local random = alpaca.Scan {
      model = couplings,
      x = { "ma", masses },
      y = { "fa", alpaca.geomspace(1e2, 1e14, 40) },
    }
    for i, intervals in ipairs(random:limit("flavour", { cl = cl })) do
      for _, interval in ipairs(intervals) do
        for side, inward in pairs({ low = 1.0001, high = 0.9999 }) do
          if not interval[side .. "_open"] then
            local ys = { interval[side] * inward, interval[side] / inward }
            local beside = get_chi2("flavour", masses[i], couplings, ys, { cl = cl })
            assert(beside:ratio()[1] >= 1 and beside:ratio()[2] < 1)
            t.equal(beside:strongest()[1], interval[side .. "_by"])
            edges = edges + 1
          end
        end
      end
    end
  end
  assert(edges >= 12)
end)

t.test(
  "under likelihood, q crosses sigma² at an edge, where the entry with the largest is named",
  function()
    local intervals = scan:limit(SECTORS, { statistic = "likelihood", sigma = 3 })[2]
    local edge = intervals[#intervals]
    t.near(get_chi2(SECTORS, ma[2], c, edge.high):likelihood_ratio(), 9, 1e-3)
    local first = explain(SECTORS, ma[2], c, edge.high, { statistic = "likelihood" })[1]
    t.equal(edge.high_by, { first.observable, first.experiment })
  end
)

t.test("items, slices and splits take over the statistic and its level", function()
  local result = scan:get_chi2(SECTORS, { cl = "published" })
  for _, derived in ipairs({
    result,
    result[1],
    result[1][2],
    result:split_measurements()[1],
    result:combine("all"),
    result:exclude_observables("K+ -> pi+ a"),
    result:extract_observables("epsK"),
    result:constraining_observables(),
  }) do
    t.equal({ derived.statistic, derived.cl }, { "ratio", "published" })
  end
  t.equal({ scan:get_chi2("BKinv").statistic, by_likelihood.cl }, { "chi2", 0.95 })

  local mixed = statistics.ChiSquaredList { result[1], by_likelihood[2] }
  t.equal({ mixed.statistic, mixed.cl }, {})
  t.equal(mixed:ratio(0.9), scan:get_chi2({ "BKinv", "Kpiinv" }):ratio(0.9))
  t.raises(function()
    mixed:ratio()
  end, "differ in their cl")
  t.raises(function()
    mixed:contour(ma, fa)
  end, "differ in their statistic")
end)

t.test("a wrong value or pair is an error that names the keyword", function()
  for _, case in ipairs({
    { { statistic = "ration" }, "statistic", "'ratio'" },
    { { statistic = "chi2", cl = 0.9 }, "cl belongs" },
    { { statistic = "likelihood", cl = 0.95 }, "cl belongs" },
    { { cl = 95 }, "cl must be", "95" },
    { { cl = 0 / 0 }, "cl must be" },
    { { cl = "Published" }, "cl must be" },
    { { statistic = "ratio", sigma = 2 }, "sigma has no meaning" },
    { { cl = 0.9, sigma = 2 }, "sigma has no meaning" },
  }) do
    t.raises(function()
      scan:limit("BKinv", case[1])
    end, table.unpack(case, 2))
  end
  t.raises(function()
    by_ratio:contour(ma, fa, 2)
  end, "sigma has no meaning")
end)

t.test("the contour of the ratio is where r = 1, interpolated in ln r", function()
  local search = by_ratio:extract_measurements({ "B+ -> K+ a", "Belle II" })
  local xs, ys = search:contour(ma, fa)
  local checked = 0
  for i, mass in ipairs(xs) do
    if math.abs(mass / ma[1] - 1) < 1e-12 then -- r is a pure power of fa there
      local there =
        get_chi2("BKinv", mass, c, ys[i]):extract_measurements({ "B+ -> K+ a", "Belle II" })
      checked = checked + (math.abs(there:ratio() - 1) < 1e-3 and 1 or 0)
    end
  end
  assert(checked > 0)
end)

t.test("an item constrains where its r or q is the largest, and large enough", function()
  for result, case in pairs({
    [by_ratio] = { "ratio", 1 },
    [by_likelihood] = { "likelihood_ratio", 4 },
  }) do
    local items, won = result:split_measurements(), {}
    local maps = tables.map(items, function(item)
      return item[case[1]](item):totable()
    end)
    for column = 1, #ma do
      for row = #fa, 1, -1 do
        local best, largest = nil, case[2]
        for n, map in ipairs(maps) do
          if map[row][column] > largest then
            best, largest = n, map[row][column]
          end
        end
        if best then
          won[best] = true
          break
        end
      end
    end
    local expected = tables.map(items, function(item, n)
      return won[n] and item.name
    end)
    assert(#expected > 2)
    t.equal(names(result:constraining_measurements()), expected)
  end
end)

t.test("a fit minimises q under likelihood, and refuses the ratio", function()
  local function fit(keywords)
    local definition = { model = c, ma = 2, br_dark = 1, free = { fa = { 1e5, 1e8 } }, starts = 2 }
    return statistics.fit("B+ -> K+ a", tables.merged(definition, keywords))
  end
  local best = fit({ statistic = "likelihood" })
  local function q(value)
    return get_chi2("B+ -> K+ a", 2, c, value, { br_dark = 1 }):likelihood_ratio()
  end
  t.near(
    { best.chi2, best.chi2_sm, best.delta_chi2 },
    { q(best.best.fa), 0, -q(best.best.fa) },
    1e-12
  )
  assert(best.chi2 <= q(alpaca.geomspace(1e5, 1e8, 200)):min() + 1e-6)
  t.near(q((best:interval("fa"))), best.chi2 + 1, 0, 0.01)
  t.equal(fit({ options = { statistic = "likelihood" } }).best, best.best)
  t.contains(best, "likelihood ratio")
  for _, keywords in ipairs({ { statistic = "ratio" }, { options = { cl = 0.9 } } }) do
    t.raises(function()
      fit(keywords)
    end, "'ratio'", "'likelihood'")
  end
end)

t.test("explain prints the columns of its statistic", function()
  local function heading(statistic)
    local text = tostring(explain("Kpiinv", 0.05, c, 1e6, { statistic = statistic }))
    return (text:match("prediction.-reference"):gsub(" +", " "))
  end
  t.equal(heading("ratio"), "prediction probability limit ratio reference")
  t.equal(heading("likelihood"), "prediction probability value sigma q reference")
  t.equal(heading(nil), "prediction probability value sigma chi2 dof reference")
end)

local function page_of(result)
  alpaca.plotting.exclusionplot(ma, fa, result):save("plot.html")
  return t.read("plot.html")
end

local function csv_of(value)
  alpaca.export.csv(value, "export.csv")
  return t.read("export.csv")
end

t.test("plots and exports state their statistic and level", function()
  for words, options in pairs({
    ["90% CL, each search on its own"] = { cl = 0.9 },
    ["likelihood ratio to the SM, 2σ"] = { statistic = "likelihood" },
    ["goodness of fit, 2σ"] = {},
  }) do
    local result = scan:get_chi2("Kpiinv", options)
    for _, text in ipairs({ page_of(result), csv_of(result), csv_of(scan:limit("Kpiinv", options)) }) do
      t.contains(text, words)
    end
  end
  t.contains(page_of(by_likelihood), "Significance against the SM")
  t.lacks(page_of(by_ratio), '"shading":')
  t.equal(csv_of(by_ratio), csv_of(by_ratio:ratio()))
  by_ratio:contour_to_csv(ma, fa, "contour.csv")
  t.contains(t.read("contour.csv"), "# statistic: 95% CL, each search on its own\n", "\nx,y\n")
end)

t.test("whatever counts projections says so", function()
  for _, counted in ipairs({ true, false }) do
    local options = { exclude_projections = not counted }
    local result, limits =
      scan:get_chi2("B+ -> K+ mu mu", options), scan:limit("B+ -> K+ mu mu", options)
    result:contour_to_csv(ma, fa, "contour.csv")
    for _, text in ipairs({
      tostring(result),
      tostring(limits),
      csv_of(result),
      csv_of(limits),
      t.read("contour.csv"),
      page_of(result),
    }) do
      t.equal(text:find("within reach") ~= nil, counted, text)
    end
    local rows = explain("B+ -> K+ mu mu", 1, c, 1e6, options)
    t.equal(tostring(rows):find("[projection]", 1, true) ~= nil, counted)
  end
end)

-- From here on the catalogue has entries of these tests.
local function add(experiment, keys)
  local entry = {
    observable = "B+ -> K+ a",
    experiment = experiment,
    signature = "flat",
    kind = "limit",
    cl = 0.95,
  }
  alpaca.experimental_data.add(tables.merged(entry, keys))
  return { "B+ -> K+ a", experiment }
end

local function only(pairs, ...)
  return get_chi2("B+ -> K+ a", ...):extract_measurements(pairs)
end

t.test("a new search never lowers r", function()
  local before = scan:get_chi2("all"):ratio()
  for n = 1, 4 do
    local low = log_uniform(0.01, 2)
    add("Random " .. n, { value = log_uniform(1e-12, 1e-7), mass = { low, 2.5 * low } })
    local after = scan:get_chi2("all"):ratio()
    assert((after - before):min() >= 0 and (n > 1 or (after - before):max() > 0))
    before = after
  end
end)

t.test("the first of two equal searches is the strongest, and q counts both", function()
  local twins = { add("Twin 1", { value = 1e-6 }), add("Twin 2", { value = 1e-6 }) }
  local both, r = only(twins, 1, c, 1e6), alpaca.branching_ratio("B+ -> K+ a", 1, c, 1e6) / 1e-6
  t.near({ both:ratio(), both:likelihood_ratio() }, { r, 2 * 3.841459 * r ^ 2 }, 1e-6)
  t.equal(both:strongest(), twins[1])
end)

t.test("of the entries of an overlap that apply, only the largest q counts", function()
  local signal = alpaca.branching_ratio("B+ -> K+ a", 1, c, 1e6)
  alpaca.experimental_data.add {
    observable = "B+ -> K+ a",
    experiment = "Excess",
    signature = "flat",
    kind = "measurement",
    value = signal,
    errors = { signal / 2, signal / 2 },
    overlap = "one run",
  }
  local excess = { "B+ -> K+ a", "Excess" }
  local weak = add("Weak", { value = 10 * signal, overlap = "one run", mass = { 0.5, 1.1 } })
  local strong = add("Strong", { value = 2 * signal, overlap = "one run", mass = { 0.5, 0.9 } })
  local masses = { 0.8, 1, 1.2 }
  local function q(pairs)
    return only(pairs, masses, c, 1e6):likelihood_ratio()
  end
  local expected = { q(strong)[1], q(weak)[2], q(excess)[3] }
  assert(expected[3] < -3)
  t.equal(q({ excess, weak, strong }), expected)

  local all = only({ excess, weak, strong }, masses, c, 1e6)
  all:save("overlap.json")
  local apart = statistics.ChiSquaredList {
    only(excess, masses, c, 1e6, 1e-9),
    only({ weak, strong }, masses, c, 1e6),
  }
  t.equal(apart:likelihood_ratio(), expected)
  t.equal({ apart:ratio(), apart:strongest() }, { all:ratio(), all:strongest() })
  t.equal(
    statistics.load("overlap.json"):exclude_measurements(strong):likelihood_ratio(),
    q({ excess, weak })
  )
  local shares = {}
  for _, row in ipairs(explain("B+ -> K+ a", 0.8, c, 1e6)) do
    shares[row.experiment] = row.likelihood_ratio
  end
  t.equal({ shares.Excess, shares.Weak, shares.Strong }, { 0, 0, expected[1] })
end)

t.test("an unchecked entry has a † wherever it decides, and can be left out", function()
  local unchecked = add("Hearsay", { value = 1e-16, validation = "unchecked" })
  local wide =
    alpaca.Scan { model = c, x = { "ma", ma }, y = { "fa", alpaca.geomspace(1e6, 1e13, #fa) } }
  for _, counted in ipairs({ true, false }) do
    local options = { statistic = "ratio", unchecked = counted }
    local point, limits =
      get_chi2("B+ -> K+ a", 1, c, 1e6, options), wide:limit("B+ -> K+ a", options)
    t.equal(point:strongest()[2] == unchecked[2], counted)
    for _, text in ipairs({
      tostring(point),
      tostring(explain("B+ -> K+ a", 1, c, 1e6, options)),
      tostring(limits),
      csv_of(limits),
      page_of(wide:get_chi2("B+ -> K+ a", options)),
    }) do
      t.equal(text:find("† unchecked", 1, true) ~= nil, counted, text)
    end
  end
end)

t.done()
