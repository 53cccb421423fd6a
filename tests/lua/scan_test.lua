-- Scan: its variables, its methods and its limits.
local t = require("harness")
local tables = require("alpaca.support.tables")
local Scan, uvmodels, statistics = alpaca.Scan, alpaca.uvmodels, alpaca.statistics
local QED_DFSZ = uvmodels.QED_DFSZ

local MA, FA = { "ma", { 0.1, 0.5, 2 } }, { "fa", { 1e4, 1e6 } }

local function dfsz(beta, scale)
  return QED_DFSZ:get_couplings({ beta = beta }, scale)
end

t.test("every method agrees with its function at a point", function()
  local scan = Scan { model = QED_DFSZ, x = MA, y = FA, beta = 0.4, br_dark = 0.1 }
  local c, options = dfsz(0.4, 4e6 * math.pi), { beta = "ytop" }
  t.equal({ scan.x, scan.y }, { alpaca.meshgrid(MA[2], FA[2]) })
  t.equal({
    scan:decay_width("a", options)[2][3],
    scan:branching_ratio("B+ -> K+ mu mu", options)[2][3],
    scan:cross_section("e e -> gamma a", 100, options)[2][3],
    scan:meson_mixing("epsK", options)[2][3],
    scan:decay_length(options)[2][3],
    scan:alp_channels_decay_widths(options)["a -> hadrons"][2][3],
    scan:alp_channels_branching_ratios(options)["a -> muon muon"][2][3],
    scan:get_chi2("all", options):chi2_tot()[2][3],
  }, {
    alpaca.decay_width("a", 2, c, 1e6, 0.1, options),
    alpaca.branching_ratio("B+ -> K+ mu mu", 2, c, 1e6, 0.1, options),
    alpaca.cross_section("e e -> gamma a", 2, c, 100, 1e6, 0.1, options),
    alpaca.meson_mixing("epsK", 2, c, 1e6, options),
    alpaca.decay_length(2, c, 1e6, 0.1, options),
    alpaca.decay_width("a -> hadrons", 2, c, 1e6, 0.1, options),
    alpaca.branching_ratio("a -> mu mu", 2, c, 1e6, 0.1, options),
    statistics.get_chi2("all", 2, c, 1e6, 0, 0.1, options):chi2_tot(),
  })
  t.contains(tostring(scan), "QED-DFSZ", "ma from 0.1 to 2")
end)

local POINT = { ma = 0.5, fa = 1e5, scale = 2e3, br_dark = 0.2, beta = 0.4 }

for name, value in pairs(POINT) do
  t.test(name .. " as an axis and as a function of the point", function()
    local expected = alpaca.branching_ratio("B+ -> K+ mu mu", 0.5, dfsz(0.4, 2e3), 1e5, 0.2)
    local definition = { model = QED_DFSZ, x = { name, { 2 * value, value } } }
    for other, constant in pairs(POINT) do
      definition[other] = other ~= name and constant or nil
    end
    local values = Scan(definition):branching_ratio("B+ -> K+ mu mu")
    t.equal({ values.shape, values[2] }, { { 2 }, expected })
    assert(math.abs(values[1] - expected) > 0)

    definition.x = { "factor", { 2, 1 } }
    definition[name] = function(point)
      return point.factor * value
    end
    t.equal(Scan(definition):branching_ratio("B+ -> K+ mu mu"), values)
  end)
end

t.test(
  "the scale is 4π fa and at least the electroweak scale; couplings keep their own",
  function()
    local widths =
      Scan { model = QED_DFSZ, x = { "fa", { 1, 1e3 } }, ma = 1, beta = 0.4 }:decay_width("a")
    t.equal(
      widths,
      alpaca.decay_width("a", 1, { dfsz(0.4, 100), dfsz(0.4, 4e3 * math.pi) }, { 1, 1e3 })
    )
    t.equal(
      Scan { model = dfsz(0.4, 500), x = FA, ma = 1 }:decay_width("a"),
      alpaca.decay_width("a", 1, dfsz(0.4, 500), FA[2])
    )
  end
)

t.test("a benchmark, symbolic couplings and a flaxion as the model", function()
  t.equal(
    Scan { model = alpaca.benchmarks.BC9, x = MA, y = { "g_agg", { 1e-5, 1e-4 } } }:decay_length()[2][1],
    alpaca.decay_length(0.1, alpaca.benchmarks.BC9(1e-4, 1000), 1000)
  )
  t.equal(
    Scan {
      model = QED_DFSZ:symbolic_couplings(500),
      x = { uvmodels.beta, { 0.4 } },
      ma = 1,
      fa = 1e3,
    }:decay_length()[1],
    alpaca.decay_length(1, dfsz(0.4, 500), 1e3)
  )
  t.equal(
    Scan { model = uvmodels.flaxion_benchmark, x = { "eps", { 0.1, 0.2 } }, y = FA, ma = 1 }:decay_length()[1][2],
    alpaca.decay_length(
      1,
      uvmodels.flaxion_benchmark:get_couplings({ eps = 0.2 }, 4e4 * math.pi),
      1e4
    )
  )
end)

t.test("each distinct set of couplings is built once", function()
  local built = 0
  local scan = Scan {
    model = function(point)
      built = built + 1
      return t.top_philic(point.scale)
    end,
    x = MA,
    y = FA,
  }
  t.equal(scan:decay_length()[2][3], alpaca.decay_length(2, t.top_philic(4e6 * math.pi), 1e6))
  scan:get_chi2("all")
  t.equal(built, 2)
end)

t.test("a function that reads a second axis only at some points is still right", function()
  local scan = Scan {
    model = function(point)
      return t.top_philic() * (point.fa > 1e5 and point.ma or 1)
    end,
    x = MA,
    y = FA,
  }
  t.equal(
    scan:decay_length(),
    alpaca.decay_length(scan.x, alpaca.array { { 1, 1, 1 }, MA[2] } * t.top_philic(), scan.y)
  )
end)

t.test("a function can walk the point with pairs", function()
  local seen = {}
  local function fa(point)
    for name, value in pairs(point) do
      seen[name] = value
    end
    return 1e6
  end
  Scan({ model = QED_DFSZ, x = MA, beta = 0.4, fa = fa })
  t.equal(seen, { ma = 2, beta = 0.4 })
end)

t.test("the callback reaches the number of points", function()
  local last
  Scan { model = t.top_philic(), x = MA, y = FA }:get_chi2("all", {
    callback = function(done, total)
      last = { done, total }
    end,
  })
  t.equal(last, { 6, 6 })
end)

t.test("the callback is heard while many sets of couplings are run", function()
  local reports = {}
  Scan({ model = QED_DFSZ, x = { "fa", alpaca.geomspace(10, 11, 2500) }, ma = 0.1, beta = 1 }):decay_length({
    callback = function(done)
      reports[#reports + 1] = done
    end,
  })
  t.equal({ reports[1], reports[#reports] }, { 0, 2500 })
end)

t.test("definitions that make no sense are refused", function()
  t.raises(function()
    Scan { model = QED_DFSZ, x = MA, y = FA }
  end, "'beta' needs a value")
  t.raises(function()
    Scan { model = QED_DFSZ, x = MA, y = FA, beta = 1, br_drak = 1 }
  end, "'br_drak'", "'br_dark'")
  t.raises(function()
    Scan { model = QED_DFSZ, x = MA, y = FA, beta = 1, ma = 1 }
  end, "'ma' is given twice")
  t.raises(function()
    Scan { model = QED_DFSZ, x = MA, y = FA, beta = 1, integrator = "ode" }
  end, "integrator", "methods")
  t.raises(function()
    Scan { model = t.top_philic(), x = MA, y = FA, scale = 1e3 }
  end, "'scale' has no effect")
  t.raises(function()
    Scan { model = t.top_philic, x = { "ma", {} }, y = FA }
  end, "'ma'")
  t.raises(function()
    Scan { model = false, x = MA, y = FA }
  end, "model")
  t.raises(function()
    Scan {
      model = function()
        return 1
      end,
      x = MA,
      y = FA,
    }
  end, "couplings")
  t.raises(function()
    Scan {
      model = t.top_philic(),
      x = MA,
      fa = function(p)
        return p.fa
      end,
    }
  end, "depends on itself")
  t.raises(function()
    Scan {
      model = t.top_philic(),
      x = MA,
      fa = function(p)
        return p.mass
      end,
    }
  end, "'mass'")
  t.raises(function()
    Scan { model = t.top_philic(), x = MA, fa = 1 }:limit("all")
  end, "two axes")
end)

local MODELS = {
  { "QED-DFSZ", { model = QED_DFSZ, beta = math.pi / 4 } },
  { "Q-KSVZ", { model = uvmodels.Q_KSVZ, KSVZ_charge = 1 } },
  { "a flaxion", { model = uvmodels.flaxion_benchmark, eps = 0.2, scale = 1e6 } },
}
local MASSES = { 0.02, 0.12, 0.25, 0.6, 1.2, 3, 4.5, 7 }

local function scan_of(constants, count, low, high)
  local definition =
    { x = { "ma", MASSES }, y = { "fa", alpaca.geomspace(low or 10, high or 1e13, count) } }
  return Scan(tables.merged(definition, constants))
end

for _, row in ipairs(MODELS) do
  t.test(row[1] .. ": each edge lies in the right cell of a 4000-point scan", function()
    local fine = scan_of(row[2], 4000)
    local Z, limits, closed =
      fine:get_chi2("all"):significance():totable(), scan_of(row[2], 900):limit("all"), 0
    for column in ipairs(MASSES) do
      local edges = {}
      for _, interval in ipairs(limits[column]) do
        edges[#edges + 1] = not interval.low_open and interval.low or nil
        edges[#edges + 1] = not interval.high_open and interval.high or nil
      end
      for n = 2, #Z do
        if (Z[n - 1][column] > 2) ~= (Z[n][column] > 2) then
          local edge, low, high = table.remove(edges, 1), fine.y[n - 1][1], fine.y[n][1]
          assert(
            edge and edge > low * (1 - 1e-4) and edge < high * (1 + 1e-4),
            ("ma %g, fa %g"):format(MASSES[column], low)
          )
          closed = closed + 1
        end
      end
      t.equal(edges, {})
    end
    assert(closed >= #MASSES)
  end)
end

t.test("edges are good to 1e-4, jumps included, and do not depend on the grid", function()
  local limits = scan_of(MODELS[1][2], 150):limit("all", { sigma = 3 })
  local function Z(ma, fa)
    return statistics.get_chi2("all", ma, dfsz(math.pi / 4, 4 * math.pi * fa), fa):significance()
  end
  for column, intervals in ipairs(scan_of(MODELS[1][2], 333, 10, 1e12):limit("all", 3)) do
    local last = intervals[#intervals]
    t.near(limits[column][#limits[column]], last, 1e-4)
    assert(
      Z(MASSES[column], last.high * (1 - 1e-4)) > 3
        and Z(MASSES[column], last.high * (1 + 1e-4)) <= 3
    )
  end
end)

t.test("a window of long lifetimes, with the measurement that sets each edge", function()
  local sector = alpaca.sectors.Sector {
    name = "s",
    tex = "s",
    obs_measurements = { ["B+ -> K+ mu mu"] = { "CHARM" }, ["Bs -> mu mu"] = { "LHCb" } },
  }
  local limits = scan_of({ model = t.top_philic() }, 200, 1, 1e9):limit(sector)
  local strong, window = table.unpack(limits[4])
  t.equal({ #limits[4], strong.low, strong.low_open, strong.high_open }, { 2, 1, true, false })
  t.equal(
    { limits[5][1].high_by, window.low_by, window.high_by },
    { { "Bs -> mu mu", "LHCb" }, { "B+ -> K+ mu mu", "CHARM" }, { "B+ -> K+ mu mu", "CHARM" } }
  )
  assert(strong.high < window.low and not window.low_open and not window.high_open)
  t.contains(tostring(limits), "CHARM", "end of the axis")
end)

t.test("a falling or linear axis gives the same intervals", function()
  local function limit(values)
    return Scan { model = t.top_philic(), x = { "ma", { 0.05 } }, y = { "fa", values } }:limit(
      "Kpiinv"
    )[1]
  end
  local expected = limit(alpaca.geomspace(1e6, 1e9, 30))
  t.equal(#expected, 1)
  t.near(
    { limit(alpaca.geomspace(1e9, 1e6, 30)), limit(alpaca.linspace(1e6, 1e9, 7)) },
    { expected, expected },
    1e-4
  )
  t.equal(limit({ 1e12, 1e13 }), {})
end)

t.test("an edge in a cell that holds zero is good to 1e-4 too", function()
  local function intervals(values)
    local function model(point)
      return point.k * t.top_philic()
    end
    return Scan({
      model,
      x = { "ma", { 0.05 } },
      y = { "k", values },
      fa = alpaca.rational(1),
      br_dark = 1,
    }):limit("Kpiinv")[1]
  end
  local edge = intervals(alpaca.geomspace(1e-12, 1, 50))[1].low
  local both = intervals({ -1, 0, 100 })
  t.near(
    { -both[1].high, both[2].low, intervals({ 1e-12, -1 })[1].high },
    { edge, edge, -edge },
    1e-4
  )
end)

t.test("a scan cannot be changed, and its axes cannot be exchanged by mistake", function()
  local ma, fa = { 0.1, 1 }, { 1e4, 1e9 }
  local scan = Scan({ model = t.top_philic(), x = { "ma", ma }, y = { "fa", fa } })
  local chi2 = scan:get_chi2("all")
  t.raises(function()
    scan.fa = 1
  end, "cannot be changed", "'fa'")
  t.raises(function()
    chi2:contour(fa, ma)
  end, "'fa'", "meshes")
  t.raises(function()
    alpaca.plotting.exclusionplot(1 / alpaca.array(fa), ma, chi2)
  end, "'fa'", "meshes")
  local x, y = chi2:contour(ma, fa)
  t.equal({ chi2:contour(scan.y, scan.x) }, { y, x })
end)

t.test("a scan's limits do not follow later changes to its model or its rotations", function()
  local model = uvmodels.ModelBase("third family", { cqL = alpaca.diag { 0, 0, 1 } })
  local VuL = alpaca.eye(3)
  local y = { "fa", alpaca.geomspace(1e4, 1e9, 8) }
  local scan = Scan { model = model, x = { "ma", { 0.1 } }, y = y, VuL = VuL }
  local before = scan:limit("Kpiinv")
  t.equal(before[1][1].high_open, false)
  model.couplings.cqL[3][3] = 5
  VuL[2][2], VuL[2][3], VuL[3][2], VuL[3][3] = 0, 1, 1, 0
  t.equal(scan:limit("Kpiinv"), before)
end)

t.test("a variable given twice, or a keyword inside an axis, is refused", function()
  t.raises(function()
    Scan { model = QED_DFSZ, x = MA, y = FA, beta = 1, [uvmodels.beta] = 0.2 }
  end, "'beta' is given twice")
  t.raises(function()
    Scan { model = QED_DFSZ, x = { "ma", { 1, 2 }, log = true }, y = FA, beta = 1 }
  end, "the axis x", "'log'")
end)

t.done()
