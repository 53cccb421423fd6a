-- The bounds plot, as `ax:regions()` tells of it.
local picture = require("picture")
local t = require("harness")
local tables = require("alpaca.support.tables")

local boundsplot, geomspace, RATIO =
  alpaca.plotting.boundsplot, alpaca.geomspace, { statistic = "ratio" }
alpaca.experimental_data.tables("summary")

local function scan_of(model, x, y, constants)
  return alpaca.Scan(tables.merged({ model = model, x = x, y = y }, constants))
end

local function photons(columns, rows)
  local masses, couplings = geomspace(1e-6, 50, columns), geomspace(1e-12, 1e-1, rows)
  return scan_of(alpaca.benchmarks.BC9, { "ma", masses }, { "g_agg", couplings })
end

local function by_name(ax)
  local named = {}
  for _, region in ipairs(ax:regions()) do
    named[region.name] = region
  end
  return named
end

-- The y of each edge of a region at this x, on logarithmic axes.
local function edges_at(region, x)
  local edges = {}
  for _, polygon in ipairs(region.polygons) do
    local xs, ys = polygon.x, polygon.y
    for n = 2, #xs do
      if (xs[n - 1] > x) ~= (xs[n] > x) then
        edges[#edges + 1] = ys[n] * (ys[n - 1] / ys[n]) ^ math.log(x / xs[n], xs[n - 1] / xs[n])
      end
    end
  end
  return edges
end

local function holds(region, x, y)
  local inside = false
  for _, edge in ipairs(edges_at(region, x)) do
    inside = inside ~= (edge > y)
  end
  return inside
end

local function extent(region, key)
  local low, high = math.huge, -math.huge
  for _, polygon in ipairs(region.polygons) do
    low = math.min(low, table.unpack(polygon[key]))
    high = math.max(high, table.unpack(polygon[key]))
  end
  return low, high
end

local whole = boundsplot(photons(120, 120), "all", { projections = true })

t.test("at random points the polygons give the verdict of the ratio", function()
  math.randomseed(19)
  local masses, couplings, regions = {}, {}, whole:regions()
  for n = 1, 400 do
    masses[n], couplings[n] = 1e-6 * 5e7 ^ math.random(), 1e-12 * 1e11 ^ math.random()
  end
  local sets = alpaca.benchmarks.BC9(alpaca.array(couplings), 1e3)
  local ratios, excluded = alpaca.statistics.get_chi2("all", masses, sets, 1e3, RATIO):ratio(), 0
  for n, mass in ipairs(masses) do
    local drawn = false
    for _, region in ipairs(regions) do
      drawn = drawn or (not region.projection and holds(region, mass, couplings[n]))
    end
    excluded = excluded + (drawn and 1 or 0)
    if math.abs(math.log(ratios[n])) > 0.05 then
      t.equal(drawn, ratios[n] >= 1, ("ma = %g, g_agg = %g"):format(mass, couplings[n]))
    end
  end
  assert(excluded > 100 and excluded < 300, excluded)
end)

t.test("on 200 rows the edges lie within 2% of the limits, a star's ceiling too", function()
  local masses = geomspace(2e-5, 1.2, 9)
  local scan = scan_of(alpaca.benchmarks.BC11, { "ma", masses }, { "fG", geomspace(10, 1e13, 200) })
  for _, sector in ipairs({ "sn1987a_nu", "proton_dumps", "Kpiinv" }) do
    local region, count = by_name(boundsplot(scan, sector, { y = "fG" }))[sector], 0
    for column, intervals in ipairs(scan:limit(sector, RATIO)) do
      local edges = edges_at(region, masses[column] * (column == #masses and 1 - 1e-9 or 1 + 1e-9))
      table.sort(edges)
      for n, interval in ipairs(intervals) do
        t.near({ edges[2 * n - 1], edges[2 * n] }, { interval.low, interval.high }, 0.02, 0, sector)
        count = count + 1
      end
    end
    assert(count >= 5, sector)
  end
end)

t.test("names lie in their own regions, in front, in type of 7 to 11 pt", function()
  local regions, named = whole:regions(), 0
  for n, region in ipairs(regions) do
    local label = region.label
    if label and not region.projection then
      named = named + 1
      assert(label.fontsize >= 7 and label.fontsize <= 11)
      for later = n, #regions do
        t.equal(holds(regions[later], label.x, label.y), later == n, region.name)
      end
    end
  end
  assert(named >= 6, named)
  t.equal(whole:regions(), regions)
end)

t.test("a covered region is left out unless it is asked for, and keeps its colour", function()
  local drawn = by_name(whole)
  t.equal(
    { drawn.sn1987a_nu, drawn.SHiP.projection, drawn.SHiP.family },
    { nil, true, "beam_dumps" }
  )
  local asked = by_name(boundsplot(photons(30, 30), { "all", "sn1987a_nu" }))
  t.equal({ asked.sn1987a_nu.family, asked.SHiP }, { "astrophysics" })
  t.equal(asked.proton_dumps.color, drawn.proton_dumps.color)
end)

t.test("group and labels choose the regions and where their names go", function()
  local scan = photons(20, 20)
  local families = by_name(boundsplot(scan, "all", { group = "family", labels = "legend" }))
  t.equal({ families.colliders.tex, families.colliders.label }, { "Colliders" })
  assert(by_name(boundsplot(scan, "electron_dumps", { group = "experiment" })).E137)
  assert(
    by_name(boundsplot(scan, "electron_dumps", { group = "measurement" }))["electron_dump (E137)"]
  )
  t.equal(alpaca.plotting.figure():gca():regions(), {})
end)

local DFSZ = scan_of(
  alpaca.uvmodels.u_DFSZ,
  { "ma", geomspace(1e-9, 1e-6, 4) },
  { "fa", geomspace(1e6, 1e12, 25) }
)

t.test("an effective coupling as the axis maps the polygons, in any unit of mass", function()
  local giants =
    by_name(boundsplot(DFSZ, "red_giants", { y = "g_ae", mass_unit = "eV" })).red_giants
  local fa = DFSZ:limit("red_giants", RATIO)[1][1].high
  local couplings = alpaca.uvmodels.u_DFSZ:get_couplings({}, 4 * math.pi * fa)
  local g_ae = math.abs(alpaca.effective_couplings(1e-9, couplings, fa).g_ae)
  t.near(math.min(table.unpack(edges_at(giants, 1.001))), g_ae, 0.01)
  t.near({ extent(giants, "x") }, { 1, 1e3 }, 1e-12)
end)

t.test("an axis that cannot work is refused, and one that does is named", function()
  local masses = { "ma", geomspace(1e-6, 1e-5, 3) }
  local electrons =
    scan_of(alpaca.benchmarks.single("g_ae"), masses, { "g_ae", geomspace(1e-14, 1e-9, 6) })
  t.raises(function()
    boundsplot(electrons, "red_giants", { y = "g_ap" })
  end, "g_ap vanishes", "use 'g_ae'")
  local folded = scan_of(function(point)
    return alpaca.benchmarks.single("g_ae", 1e-12 * point.X, 1e3)
  end, masses, { "X", alpaca.linspace(-1, 1, 6) }, { fa = 1e3 })
  t.raises(function()
    boundsplot(folded, "red_giants", { y = "g_ae" })
  end, "g_ae is not monotonic in X", "use 'X'")
  for keywords, message in pairs({
    [{ y = "g_age" }] = "'g_age'",
    [{ group = "sectors" }] = "'sectors'",
    [{ labels = true }] = "labels",
    [{ qcd_band = true }] = "no band in ma and 1/fa",
    [{ options = { fa = 1 } }] = "'fa'",
    [{ projections = true, options = { exclude_projections = true } }] = "contradict",
  }) do
    t.raises(function()
      boundsplot(DFSZ, "red_giants", keywords)
    end, message)
  end
end)

t.test("the small print, the band and the end of the effective theory are marked", function()
  t.needs("pdftotext")
  local function text_of(ax)
    ax:save("bounds.pdf")
    assert(#t.read("bounds.pdf") < 300e3)
    return (t.succeeds("pdftotext bounds.pdf -"):gsub("%s", ""))
  end
  local text = text_of(whole)
  t.contains(text, "95%CL", "Summarytables", "chiral", alpaca.version, "Cosmologyisnotincluded")
  t.contains(text, "†Restsonunchecked", "QCDaxion", "withinreach")
  t.lacks(text, "EFT")
  local heavy = scan_of(
    t.top_philic(),
    { "ma", geomspace(1, 90, 9) },
    { "fa", geomspace(0.1, 99, 9) }
  )
  t.equal(
    picture.warnings(function()
      t.contains(text_of(boundsplot(heavy, "meson_mixing")), "EFTinvalid")
    end),
    {}
  )
end)

t.test("the lines of a coarse map of χ² lie where the limits are", function()
  local masses, constants = { "ma", { 1.5, 1.501 } }, { "fa", geomspace(1, 1e9, 44) }
  local scan = scan_of(alpaca.uvmodels.QED_DFSZ, masses, constants, { beta = math.pi / 4 })
  for sector, tolerance in pairs({ all = 0.03, quarkonia_lfu = 0.01 }) do
    local intervals = scan:limit(sector)[1]
    t.near(
      select(2, scan:get_chi2(sector):contour(scan.x, scan.y)):max(),
      intervals[#intervals].high,
      tolerance
    )
  end
end)

local MINE = [[{ "observable": "B+ -> K+ a", "experiment": "Mine", "signature": "invisible",
  "kind": "limit", "cl": 0.9, "value": 1e-9, "mass": [%g, %g], "detector": { "r_max": 1e-3 } }]]

t.test("the commands take one's own measurements, and exclude the options of the plot", function()
  t.write("mine.json", MINE:format(0.5, 2))
  t.write("theirs.txt", "# mass [GeV]\n0.1 1e-9\n1 1e-8\n")
  local function output(words)
    return t.succeeds('"$alpaca" ' .. words .. " --measurements mine.json")
  end
  t.contains(output("list measurements"), "Mine")
  t.contains(output("point BC10 gY=1e-5 --ma 1 --sectors 'B+ -> K+ a'"), "B+ -> K+ a (Mine)")
  output(
    "exclude e_DFSZ --ma 0.1:3:9 --fa 1e4:1e9:9 --sectors 'B+ -> K+ a' --y g_ae --mass-unit MeV "
      .. "--group measurement --overlay theirs.txt -o mine.html"
  )
  t.contains(t.read("mine.html"), "(Mine)", "MeV", "theirs", '"ae"')
end)

t.test(
  "the default ranges end at the electroweak scale, and leave white below the bounds",
  function()
    local text = t.succeeds('"$alpaca" exclude e_DFSZ ew_scale=80 --sectors bsa_lfu -o a.svg')
    t.contains(text, "ma from 0.001 to 80,")
    local weakest, excluded = text:match("fa from %S+ to (%S+)\n.*fa from %S+ to (%S+)")
    assert(tonumber(weakest) > 3 * tonumber(excluded), text)
  end
)

t.test("a user's search is a region of its own, which ends at its true masses", function()
  for n, range in ipairs({ { 0.37, 1.9 }, { 0.41, 0.42 } }) do -- the second is between two nodes
    t.write("mine.json", (MINE:format(table.unpack(range)):gsub("Mine", "Mine " .. n)))
    alpaca.experimental_data.add("mine.json")
    local mine = by_name(boundsplot(picture.scan(12), "flavour"))["Mine " .. n]
    t.near({ extent(mine, "x") }, range, 1e-6)
  end
end)

t.test("the end of a search stays upright where the region's far edge slopes beside it", function()
  alpaca.experimental_data.add({
    observable = "B+ -> K+ a",
    experiment = "Upright",
    signature = "invisible",
    kind = "limit",
    cl = 0.9,
    curve = { { 0.31, 1e-9 }, { 0.6, 3e-10 }, { 4, 3e-10 } },
    detector = { r_max = 1e-3 },
  })
  local masses, constants = geomspace(0.3, 1.2, 3), geomspace(1e5, 1e11, 100)
  local scan = scan_of(
    alpaca.uvmodels.QED_DFSZ,
    { "ma", masses },
    { "fa", constants },
    { beta = 1 }
  )
  local mine = by_name(boundsplot(scan, "B+ -> K+ a", { y = "fa" })).Upright
  for _, fa in ipairs({ 2e5, 1e6, 1e7 }) do
    t.equal({ holds(mine, 0.309, fa), holds(mine, 0.311, fa) }, { false, true })
  end
end)

t.test("a second plot on the same axes must have their variables and unit", function()
  local scan = picture.scan(5)
  local ax = boundsplot(scan, "BKinv", { mass_unit = "MeV" })
  t.raises(function()
    boundsplot(scan, "Kpiinv", { ax = ax })
  end, "mass_unit")
  t.raises(function()
    boundsplot(scan, "Kpiinv", { ax = ax, mass_unit = "MeV", y = "fa" })
  end, "show 1/fa against ma", "'ax'")
  local both = by_name(boundsplot(scan, "Kpiinv", { ax = ax, mass_unit = "MeV" }))
  assert(both.BKinv and both.Kpiinv)
end)

t.test("the small print of each kind of plot names ALPaca's conventions", function()
  local scan, old, masses = picture.scan(5), { conventions = "alpaca-1.1" }, { 0.1, 0.2 }
  local ratios = alpaca.alp_channels_branching_ratios(masses, t.top_philic(), 1e6, old)
  for _, ax in ipairs({
    boundsplot(scan, "BKinv", { options = old }),
    alpaca.plotting.exclusionplot(scan.x, scan.y, scan:get_chi2("BKinv", old)),
    alpaca.plotting.alp_channels_plot(masses, ratios),
  }) do
    ax:save("old.html")
    t.contains(t.read("old.html"), "alpaca with conventions alpaca-1.1")
  end
end)

t.test("a chart of many maps holds the memory of those alone that exclude something", function()
  local scan, chart_of = photons(400, 400), require("alpaca.plotting.bounds").chart
  collectgarbage()
  local before = collectgarbage("count")
  local chart = chart_of(scan, "all", { group = "measurement" })
  collectgarbage()
  local map_kilobytes = #chart.plane.x.nodes * #chart.plane.y.nodes * 8 / 1024
  local maps_held = (collectgarbage("count") - before) / map_kilobytes
  assert(maps_held < 1.5 * #chart.found, ("%g maps for %d"):format(maps_held, #chart.found))
end)

t.done()
