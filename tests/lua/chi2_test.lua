-- ChiSquared, ChiSquaredList and explain.
local t = require("harness")
local statistics = alpaca.statistics
local get_chi2 = statistics.get_chi2

local ma, fa = alpaca.geomspace(0.02, 4, 14), alpaca.geomspace(1e3, 1e9, 25)
local x, y = alpaca.meshgrid(ma, fa)
local c = t.top_philic()
local chi2 = get_chi2({ "BKinv", "Kpiinv", "B+ -> K+ mu mu" }, x, c, y)

local names = t.names

local function sum(list, method)
  local total = 0
  for _, item in ipairs(list) do
    total = total + item[method](item)
  end
  return total
end

t.test("items follow the transitions, and add up", function()
  t.equal({ names(chi2), chi2.shape }, { { "BKinv", "Kpiinv", "B+ -> K+ mu mu" }, { 25, 14 } })
  t.near(sum(chi2, "chi2_tot"), chi2:chi2_tot(), 1e-14)
  t.equal(sum(chi2, "dof"), chi2:dof())
  t.equal(chi2:significance(), statistics.significance(chi2:chi2_tot(), chi2:dof()))
  t.equal(chi2[2]:chi2_tot(), get_chi2("Kpiinv", x, c, y):chi2_tot())
end)

t.test("a measurement shared by two sectors counts once", function()
  local alone = get_chi2("sda_lfu", x, c, y)
  for _, shared in ipairs({
    get_chi2({ "sda_lfu", "Kpiinv", "K+ -> pi+ a" }, x, c, y),
    statistics.ChiSquaredList { alone[1], chi2[2] },
    statistics.ChiSquaredList { alone[1], chi2[2] }:combine("both", "both"),
  }) do
    t.equal({ shared:chi2_tot(), shared:dof() }, { alone:chi2_tot(), alone:dof() })
    t.equal(shared:get_measurements(), alone:get_measurements())
  end
end)

t.test("the same inputs count as the same, however they are spelt or stored", function()
  chi2:save("same.json")
  for _, same in ipairs({
    statistics.load("same.json"),
    get_chi2("BKinv", ma, { c }, y:totable(), 0, 0, { integrator = "scipy", beta = "full" }),
  }) do
    t.equal(statistics.ChiSquaredList({ chi2[1], same[1] }):chi2_tot(), chi2[1]:chi2_tot())
  end
  local defaults = alpaca.sectors.default_sectors
  t.equal(#get_chi2(defaults, 1, c, 1e6), #require("alpaca.support.tables").keys(defaults))
end)

t.test("results with other inputs combine only where they share no measurement", function()
  local other = get_chi2({ "epsK", "Kpiinv" }, x, 2 * c, y)
  t.equal(
    statistics.ChiSquaredList { chi2[1], other[1] }:chi2_tot(),
    chi2[1]:chi2_tot() + other[1]:chi2_tot()
  )
  t.raises(function()
    statistics.ChiSquaredList { chi2[2], other[2] }:chi2_tot()
  end, "different inputs")
  t.raises(function()
    statistics.ChiSquaredList { chi2[1], get_chi2("epsK", 1, c, 1e3)[1] }:dof()
  end, "shapes")
end)

t.test("get_ and split_ follow the catalogue", function()
  t.equal(chi2[2]:get_observables(), { "K+ -> pi+ a", "KL -> pi0 a" })
  t.equal(chi2[2]:get_measurements(), {
    { "K+ -> pi+ a", "E949" },
    { "K+ -> pi+ a", "NA62" },
    { "K+ -> pi+ a", "NA62 (pi0)" },
    { "KL -> pi0 a", "KOTO" },
    { "KL -> pi0 a", "KOTO (2021 data)" },
  })
  t.equal(names(chi2:split_observables()), chi2:get_observables())
  t.equal(names(chi2[2]:split_measurements())[2], "K+ -> pi+ a (NA62)")
  t.near(sum(chi2:split_observables(), "chi2_tot"), chi2:chi2_tot(), 1e-14)
  t.near(sum(chi2:split_measurements(), "chi2_tot"), chi2:chi2_tot(), 1e-14)
end)

t.test("extracting what a result does not have gives a warning", function()
  local _, errors = t.run([[local c = alpaca.ALPcouplings({ cG = 1 }, 1e4, "derivative_above")
    local chi2 = alpaca.statistics.get_chi2("flavour", 0.3, c, 1e6)
    chi2:extract_measurements { { "Ds+ -> K*+ mu e", "E653" }, { "K+ -> pi+ a", "NA62" } }
    chi2:exclude_observables("epsK"):exclude_observables("epsK"):extract_observables("epsK")]])
  t.contains(errors, "no measurement of 'Ds+ -> K*+ mu e' by 'E653'", "of 'epsK' to extract")
  t.equal(select(2, errors:gsub("to extract", "")), 2)
end)

t.test("exclude_ and extract_ are complements", function()
  for kind, chosen in pairs({
    observables = { "K0L -> pi0 a", "B+ -> K+ mu mu" },
    measurements = { { "K+ -> pi+ a", "NA62" }, { "B+ -> K+ a", "BaBar" } },
  }) do
    local kept, rest =
      chi2["extract_" .. kind](chi2, chosen), chi2["exclude_" .. kind](chi2, chosen)
    t.equal(#kept["get_" .. kind](kept), 2)
    t.near(kept:chi2_tot() + rest:chi2_tot(), chi2:chi2_tot(), 1e-14)
    t.equal(kept:dof() + rest:dof(), chi2:dof())
  end
  t.equal(names(chi2:exclude_observables("B+ -> K+ mu mu")), { "BKinv", "Kpiinv" })
  t.equal(chi2[3]:exclude_observables("B+ -> K+ mu mu"), nil)
  t.raises(function()
    chi2:extract_measurements({ { "K+ -> pi+ a", "NA26" } })
  end, "'NA26'", "'NA62'")
end)

-- The definition in doc/physics/statistics.md, point by point.
local function winners(items, mode)
  local Z, won = {}, {}
  for n, item in ipairs(items) do
    Z[n] = item:significance():totable()
  end
  for column = 1, #ma do
    for step = 1, #fa do
      local row, best, any = mode == "y-inverted" and #fa + 1 - step or step, 2, false
      for n in ipairs(items) do
        best = math.max(best, Z[n][row][column])
      end
      for n in ipairs(items) do
        if Z[n][row][column] == best then
          won[n], any = true, true
        end
      end
      if any and mode ~= "grid" then
        break
      end
    end
  end
  local found = {}
  for n, item in ipairs(items) do
    found[#found + 1] = won[n] and item.name or nil
  end
  return found
end

t.test("constraining_ in all three modes", function()
  local all, seen = get_chi2("all", x, c, y), {}
  for _, mode in ipairs({ "y-inverted", "y", "grid" }) do
    local expected = winners(all:split_observables(), mode)
    t.equal(names(all:constraining_observables(mode)), expected, mode)
    t.equal(
      names(all:constraining_measurements(mode)),
      winners(all:split_measurements(), mode),
      mode
    )
    seen[mode] = #expected
  end
  assert(seen["y-inverted"] > 1 and seen.y ~= seen["y-inverted"])
  t.equal(names(all:constraining_observables()), names(all:constraining_observables("y-inverted")))
  t.equal(#get_chi2("all", x, 0 * c, y):constraining_observables(), 0)
  t.raises(function()
    get_chi2("all", ma, c, 1e6):constraining_observables()
  end, "two-dimensional")
end)

t.test("min_probability drops the searches whose signature is unlikely", function()
  local dropped, kept = 0, 0
  for _, row in ipairs(statistics.explain("bsa_lfu", 0.5, c, 1e5)) do
    dropped = dropped + (row.probability < 0.5 and row.dof or 0)
    kept = kept + (row.probability >= 0.5 and row.chi2 or 0)
  end
  local cut = get_chi2("bsa_lfu", 0.5, c, 1e5, 0.5)
  assert(dropped > 0)
  t.equal(cut:dof(), get_chi2("bsa_lfu", 0.5, c, 1e5):dof() - dropped)
  t.near(cut:chi2_tot(), kept, 1e-14)
  t.raises(function()
    get_chi2("all", 1, c, 1e5, 2)
  end, "min_probability", "2")
end)

t.test("projections count when asked for", function()
  local future = get_chi2("B+ -> K+ mu mu", x, c, y, { exclude_projections = false })
  t.equal({ #future:get_measurements(), #chi2[3]:get_measurements() }, { 7, 3 })
  assert((future:chi2_tot() - chi2[3]:chi2_tot()):max() > 0)
end)

t.test("slices and rows", function()
  local whole = chi2[1]:chi2_tot()
  t.equal(chi2[1][3]:chi2_tot(), whole[3])
  t.equal(chi2[1][3][5]:chi2_tot(), whole[3][5])
  t.equal(chi2:slicing(3, { 2, 8, 3 })[1]:chi2_tot(), { whole[3][2], whole[3][5], whole[3][8] })
  t.equal(chi2[1]:slicing({ 2, 1, -1 }, 4):chi2_tot(), { whole[2][4], whole[1][4] })
  t.equal(
    chi2:slicing(":", 4):split_measurements()[2]:chi2_tot()[7],
    chi2:split_measurements()[2]:chi2_tot()[7][4]
  )
  t.raises(function()
    chi2:slicing(26)
  end, "26")
  t.raises(function()
    chi2:slicing(1, 1, 1)
  end, "3 slices")
end)

t.test("a contour is whole lines with NaN between them, where the significance crosses", function()
  local masses, constants = alpaca.linspace(0.02, 0.24, 45), alpaca.geomspace(1e6, 1e10, 400)
  local mesh_x, mesh_y = alpaca.meshgrid(masses, constants)
  local search =
    get_chi2("Kpiinv", mesh_x, c, mesh_y):extract_measurements({ "K+ -> pi+ a", "NA62" })
  local xs, ys = search:contour(masses, constants, 3)
  t.equal({ search:contour(mesh_x, mesh_y, 3) }, { xs, ys })
  local gaps, checked = 0, 0
  for i, mass in ipairs(xs) do
    gaps = gaps + (mass ~= mass and 1 or 0)
    if mass < 0.09 then
      local there =
        get_chi2("Kpiinv", mass, c, ys[i]):extract_measurements({ "K+ -> pi+ a", "NA62" })
      if math.abs(mass / 0.005 % 1 - 0.5) > 0.499 then -- on a column of the grid
        t.near(there:significance(), 3, 0.01)
        checked = checked + 1
      end
    end
  end
  t.equal(gaps, 1) -- the search leaves out the pion's mass
  assert(checked >= 14)
end)

t.test("contours are interpolated in the logarithm on a logarithmic axis", function()
  local _, rows = chi2[1]:contour(ma, alpaca.linspace(3, 9, #fa))
  t.near(select(2, chi2[1]:contour(ma, fa)), 10 ^ rows, 1e-12)
  assert(#rows > #ma)
end)

t.test("contour_to_csv writes the contour under its labels", function()
  chi2[1]:contour_to_csv(ma, fa, "contour.csv", 3, "ma, GeV", "fa")
  local lines, xs, ys = io.lines("contour.csv"), chi2[1]:contour(ma, fa, 3)
  t.equal(lines(), '"ma, GeV",fa')
  for i = 1, #xs do
    local a, b = lines():match("^(.*),(.*)$")
    t.equal({ tonumber(a) or 0 / 0, tonumber(b) or 0 / 0 }, { xs[i], ys[i] })
  end
  t.equal(lines(), nil)
end)

t.test("styles come from the sector and from set_plot_style", function()
  local sector = alpaca.sectors.Sector {
    name = "s",
    tex = "s",
    observables = { "epsK" },
    color = "#112233",
    lw = 3,
  }
  local item = get_chi2(sector, 1, c, 1e3)[1]:set_plot_style { ls = ":", lw = 1 }
  t.equal({ item.color, item.lw, item.ls, sector.lw }, { "#112233", 1, ":", 3 })
  t.raises(function()
    item:set_plot_style { ls = "wavy" }
  end, "wavy")
end)

t.test("lists print as tables", function()
  assert(tostring(chi2):find("\n *2 +Kpiinv +5\n"), tostring(chi2))
  t.contains(tostring(get_chi2("flavour", 1, c, 1e6)), "flavour", "151", "sigma")
end)

t.test("a misspelt sector and an observable without data are errors", function()
  t.raises(function()
    get_chi2("BKinvis", 1, c, 1e6)
  end, "'BKinvis'", "'BKinv'")
  t.raises(function()
    get_chi2("a -> mu mu", 1, c, 1e6)
  end, "no measurement")
  t.raises(function()
    get_chi2({}, 1, c, 1e6)
  end, "empty")
end)

t.test("an observable with nothing but projections gives a warning", function()
  local _, errors = t.run(
    [[alpaca.statistics.get_chi2("KS -> pi0 e e", 0.1, alpaca.ALPcouplings({}, 1, "RL_below"), 1e3)]]
  )
  t.contains(errors, "'KS -> pi0 e e' has only projected")
end)

t.test("a branching ratio above 1 inside a χ² gives a warning", function()
  local code =
    [[alpaca.statistics.get_chi2("BKinv", 1, alpaca.ALPcouplings({ cuR = 1 }, 1e4, "derivative_above"), %g)]]
  t.contains(
    select(2, t.run(code:format(10))),
    "snippet.lua:1: warning: a branching ratio exceeds 1"
  )
  t.lacks(select(2, t.run(code:format(1e4))), "warning")
end)

t.test("explain ranks the measurements, and its rows add up to get_chi2", function()
  for _, point in ipairs({ { 0.1, 1e6 }, { 0.5, 1e5 }, { 2, 1e4 }, { 8, 1e3 } }) do
    local rows, total, dof =
      statistics.explain("all", point[1], c, point[2], { br_dark = 0.2 }), 0, 0
    for i, row in ipairs(rows) do
      total, dof = total + row.chi2, dof + row.dof
      assert(i == 1 or rows[i - 1].chi2 >= row.chi2)
    end
    local expected = get_chi2("all", point[1], c, point[2], { br_dark = 0.2 })
    t.near(
      { total, dof, #rows },
      { expected:chi2_tot(), expected:dof(), #expected:get_measurements() },
      1e-13
    )
  end
end)

t.test("a row of explain holds what the other functions give", function()
  local rows = statistics.explain("Kpiinv", 0.05, c, 1e6)
  local row, ctau = rows[1], alpaca.decay_length(0.05, c, 1e6)
  local search = alpaca.experimental_data.get_measurements(row.observable)[row.experiment]
  t.near({ row.prediction, row.probability, row.value, row.sigma, row.cite }, {
    alpaca.branching_ratio(row.observable, 0.05, c, 1e6),
    search:decay_probability(ctau, 0.05),
    search:get_central(0.05, ctau),
    search:get_sigma_right(0.05, ctau),
    search.cite,
  }, 1e-13)
  t.contains(tostring(rows), "prediction", row.experiment, row.cite[1])
  t.raises(function()
    statistics.explain("all", ma, c, 1e6)
  end, "single point")
end)

t.test("a map that is kept does not hold the memory of the other sectors", function()
  local masses, constants =
    alpaca.meshgrid(alpaca.geomspace(0.01, 5, 100), alpaca.geomspace(1e4, 1e8, 100))
  local function one_map()
    local sectors = alpaca.sectors.default_sectors
    return alpaca.statistics.get_chi2(sectors, masses, t.top_philic(), constants)[1]:chi2_tot()
  end
  local function kilobytes()
    collectgarbage()
    collectgarbage()
    return collectgarbage("count")
  end
  local first = one_map()
  local before = kilobytes()
  local second = one_map()
  assert(kilobytes() - before < 3 * 100 * 100 * 8 / 1024)
  t.equal(second, first)
end)

t.done()
