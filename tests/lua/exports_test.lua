-- Exported files, read back here and by NumPy and Python's csv module.
local native = require("alpaca.native")
local processes = require("processes")
local t = require("harness")
local tables = require("alpaca.support.tables")

local export = alpaca.export
alpaca.experimental_data.tables("summary")

local HBAR_C <const> = 1.973269804e-16 -- GeV m
local MODEL <const> = "QED-DFSZ (beta = 0.5"
local AWKWARD <const> = { 0.1 + 0.2, -1 / 3, 5e-324, 1.7976931348623157e308, 0 / 0, -math.huge }

local function scan_of(keywords)
  return alpaca.Scan(tables.merged({ model = alpaca.uvmodels.QED_DFSZ, beta = 0.5 }, keywords))
end
local plane = scan_of({
  x = { "ma", alpaca.geomspace(0.02, 4, 25) },
  y = { "fa", alpaca.geomspace(1e2, 1e9, 40) },
})
local line = scan_of({ x = { "ma", { 3, 0.1, 1.3, 12 } }, fa = 1e5, br_dark = 0.25 })
local chi2, limits = plane:get_chi2("all"), plane:limit("all")

local NOT_FINITE <const> = { nan = 0 / 0, inf = math.huge, ["-inf"] = -math.huge }

local function rows_of(path, separator)
  local rows = {}
  for text in t.read(path):gmatch("[^\n]+") do
    if text:sub(1, 1) ~= "#" then
      rows[#rows + 1] = {}
      for cell in text:gmatch(("[^%s]+"):format(separator or ",")) do
        table.insert(rows[#rows], tonumber(cell) or NOT_FINITE[cell] or cell)
      end
    end
  end
  return rows
end

local function has_header(path, model, ...)
  t.contains(
    t.read(path),
    "# written by alpaca " .. alpaca.version,
    "\n# model: " .. model,
    "\n# data tier: summary",
    ...
  )
end

local python = processes.python("numpy")

local function with_numpy(code)
  if not python then
    t.skip("NumPy is not installed")
  end
  return (t.succeeds(python .. " " .. t.write("check.py", "import csv, numpy as np\n" .. code)))
end

t.test("a map as CSV reads back exactly, and its header has the units and the axes", function()
  export.csv(chi2, "map.csv")
  t.equal(rows_of("map.csv"), chi2:significance())
  has_header(
    "map.csv",
    MODEL,
    "summary\n",
    "significance [sigma]",
    "shape: (40, 25)",
    "# columns: ma [GeV] = 0.02,",
    "# rows: fa [GeV] = 100,"
  )
  export.csv(line:decay_length(), "ctau.csv")
  has_header("ctau.csv", MODEL, "[cm]", "# rows: ma [GeV] = 3,0.1,1.3,12\n")
  export.csv(chi2:slicing({ 1, 2 }, { 1, 3 }), "slice.csv")
  t.contains(t.read("slice.csv"), "shape: (2, 3)")
  t.lacks(t.read("slice.csv"), ",4\n# rows")
end)

t.test("any array goes into CSV", function()
  for _, row in ipairs({
    { 2.5, { { 2.5 } } },
    { { 1, 2 }, { { 1 }, { 2 } } },
    { {}, {} },
    { { AWKWARD }, { AWKWARD } },
    {
      { { { 1, 2 }, { 3, 4 } }, { { 5, 6 }, { 7, 8 } } },
      { { 1, 2 }, { 3, 4 }, { 5, 6 }, { 7, 8 } },
    },
    { alpaca.meshgrid({ 1, 2 }, { 0, 0 }), { { 1, 2 }, { 1, 2 } } },
    { { { alpaca.complex(1, -2), 3 } }, { { "1-2j", 3 } } },
  }) do
    export.csv(row[1], "any.csv", { model = "two\nlines", unit = "pb" })
    t.equal(rows_of("any.csv"), row[2])
    has_header("any.csv", "two lines\n", "values [pb]")
  end
end)

t.test("a result keeps its own tier in the header, for one point and as a column too", function()
  t.full_tables()
  local point, map =
    alpaca.statistics.get_chi2("BKinv", 1, t.top_philic(), 1e6), line:get_chi2("BKinv")
  alpaca.experimental_data.tables("summary")
  for _, value in ipairs({ point, map, map:chi2_tot(), { z = map } }) do
    export.csv(value, "tier.csv")
    t.contains(t.read("tier.csv"), "# data tier: full\n")
  end
end)

t.test("named columns get a line of names, and their own units and model", function()
  local ctau, z = line:decay_length(), line:get_chi2("BKinv")
  export.csv({ value = { ma = line.x, ctau = ctau, z = z, n = 7 }, path = "named.csv" })
  t.equal(rows_of("named.csv")[1], { "ctau", "ma", "n", "z" })
  t.equal(rows_of("named.csv")[3], { ctau[2], 0.1, 7, z:significance()[2] })
  has_header("named.csv", MODEL, "ctau [cm], ma [as given], n [as given], z [sigma]")
end)

t.test("a table of channels begins with what varies", function()
  local ratios = plane:alp_channels_branching_ratios()
  export.csv(ratios, "channels.csv")
  local rows = rows_of("channels.csv")
  t.equal({ #rows, #rows[1], rows[1][1], rows[1][2] }, { 1 + 25 * 40, 2 + 42, "ma", "fa" })
  -- The columns of version 1.0 stay where they were.
  t.equal(
    { rows[1][3], rows[1][26], rows[1][27] },
    { "a -> bottom bottom", "a -> tau tau", "a -> kaon kaon pion" }
  )
  local row = rows[1 + 25 * 2 + 20]
  t.equal({ row[1], row[2] }, { plane.x[3][20], plane.y[3][20] })
  for n = 3, #row do
    t.equal(row[n], ratios[rows[1][n]][3][20])
  end
  export.csv(alpaca.alp_channels_decay_widths(1, t.top_philic(), { 1e3, 1e4 }), "widths.csv")
  t.equal({ table.unpack(rows_of("widths.csv")[3], 1, 2) }, { 1, 1e4 })
  has_header("widths.csv", "not named", "ma [GeV], fa [GeV], a -> bottom bottom [GeV]")
end)

t.test("NumPy reads the .npy files and the CSV of the same arrays", function()
  local x, y = alpaca.meshgrid({ 1, 2, 3 }, { 4, 5 })
  for name, value in pairs({
    scalar = 2.5,
    empty = {},
    awkward = AWKWARD,
    x = x,
    y = y,
    cube = { { { 1, 2, 3 }, { 4, 5, 6 } } },
    complex = alpaca.complex(x, -y),
    map = chi2,
  }) do
    export.npy(value, name .. ".npy")
    export.csv(value, name .. ".csv")
  end
  with_numpy([=[
x, y = np.meshgrid([1., 2, 3], [4., 5])
expected = dict(scalar=np.array(2.5), empty=np.zeros(0), x=x, y=y, complex=x - 1j * y,
    awkward=np.array([0.1 + 0.2, -1 / 3, 5e-324, np.finfo(float).max, np.nan, -np.inf]),
    cube=np.arange(1., 7).reshape(1, 2, 3), map=np.loadtxt("map.csv", delimiter=","))
assert expected["map"].shape == (40, 25) and expected["map"].max() > 5
for name, want in expected.items():
    got = np.load(name + ".npy", allow_pickle=False)
    assert (got.shape, got.dtype) == (want.shape, want.dtype), name
    np.testing.assert_array_equal(got, want)
    if want.size:
        assert np.load(name + ".npy", mmap_mode="r").offset % 64 == 0
        text = np.loadtxt(name + ".csv", delimiter=",", dtype=want.dtype)
        np.testing.assert_array_equal(text.reshape(want.shape), want)
]=])
end)

t.test("users' text stays one cell, and never a formula", function()
  export.csv({ ['a,"b"\nc'] = { 1 }, ["=1+1"] = { -2 }, ["#x"] = { 3 } }, "text.csv")
  with_numpy([=[
rows = list(csv.reader(line for line in open("text.csv", newline="") if line[0] != "#"))
assert rows == [["#x", "'=1+1", 'a,"b"\nc'], ["3", "-2", "1"]], rows
]=])
end)

t.test("limits as CSV have a row for each interval", function()
  export.csv(limits, "limits.csv")
  has_header("limits.csv", MODEL, "2 sigma", "ma [GeV], low and high [GeV]")
  local expected = {
    {
      "ma",
      "low",
      "high",
      "low_open",
      "high_open",
      "low_observable",
      "low_experiment",
      "high_observable",
      "high_experiment",
    },
  }
  local function name(by)
    return type(by[1]) == "string" and by[1] or ("%s @ %.10g"):format(table.unpack(by[1]))
  end
  for n, intervals in ipairs(limits) do
    for _, i in ipairs(intervals) do
      expected[#expected + 1] = {
        plane.x[1][n],
        i.low,
        i.high,
        tostring(i.low_open),
        tostring(i.high_open),
        name(i.low_by),
        i.low_by[2],
        name(i.high_by),
        i.high_by[2],
      }
    end
  end
  assert(#expected > 20)
  t.equal(rows_of("limits.csv"), expected)
end)

-- How many of the file's polygons hold the point. Each must be closed.
local function polygons_around(rows, mass, g)
  local count, inside, first = 0, false, 1
  for n, a in ipairs(rows) do
    local b = rows[n + 1]
    if a[1] == a[1] and (not b or b[1] ~= b[1]) then
      t.equal(a, rows[first], "the last corner")
      count, inside, first = count + (inside and 1 or 0), false, n + 2
    elseif a[1] == a[1] and (a[1] > mass) ~= (b[1] > mass) then
      inside = inside ~= (a[2] + (b[2] - a[2]) * (mass - a[1]) / (b[1] - a[1]) > g)
    end
  end
  return count
end

t.test(
  "the AxionLimits polygons, in eV and 1/fa, hold the excluded points and no others",
  function()
    export.axionlimits(limits, "limit.txt")
    has_header("limit.txt", MODEL, "# mass [eV]  1/fa [GeV^-1]\n")
    local rows, z, seen = rows_of("limit.txt", " "), chi2:significance(), {}
    for i = 2, #z - 1 do
      for j = 1, #z[i] do
        local mass, g = plane.x[i][j] * 1e9, 1 / plane.y[i][j]
        local count = polygons_around(rows, mass * (1 + 1e-8), g)
          + polygons_around(rows, mass * (1 - 1e-8), g)
        if limits[j - 1] and limits[j + 1] then
          t.equal(count > 0, z[i][j] > 2, ("inside at [%d][%d]"):format(i, j))
          seen[count > 0] = true
        end
      end
    end
    assert(seen[true] and seen[false])
    t.equal(#native.read_curve("limit.txt").mass, #rows)
    t.equal(with_numpy('print(np.loadtxt("limit.txt").shape)'), ("(%d, 2)\n"):format(#rows))
  end
)

t.test("polygons leave no gap where regions fork, merge or do both, and keep holes", function()
  local shape = { { 1, 9 }, { 1, 3, 5, 9 }, { 1, 6, 8, 9 }, { 1, 9 }, {}, { 4, 5 } }
  local found = tables.map(shape, function(ends)
    return {
      ends[1] and { low = ends[1], high = ends[2] },
      ends[3] and { low = ends[3], high = ends[4] },
    }
  end)
  t.write(
    "shape.txt",
    require("alpaca.export.axionlimits").regions(found, {
      quantity = "made up",
      axes = { { name = "ma", values = alpaca.linspace(1e-9, 6e-9, 6) }, { name = "g_agg" } },
    })
  )
  t.contains(t.read("shape.txt"), "g_agg [GeV^-1]")
  local rows = rows_of("shape.txt", " ")
  for mass, counts in pairs({
    [1.99] = { [2] = 1, [4] = 0, [7] = 1 },
    [2.5] = { [2] = 1, [4.7] = 0, [5.5] = 1, [7.7] = 0, [8.5] = 1 },
    [3.01] = { [2] = 1, [7] = 0, [8.5] = 1 },
    [4.5] = { [4.5] = 0 },
  }) do
    for g, count in pairs(counts) do
      t.equal(polygons_around(rows, mass, g), count, ("polygons at %g, %g"):format(mass, g))
    end
  end
end)

t.test("a curve of the user's is written as it is, and no limit gives no rows", function()
  export.axionlimits({ ma = { 0.1, 0 / 0, 0.1 }, g = alpaca.array({ 1e-3, 1, 2e-5 }) }, "curve.txt")
  t.equal(rows_of("curve.txt", " "), { { 1e8, 1e-3 }, { 0 / 0, 0 / 0 }, { 1e8, 2e-5 } })
  export.axionlimits(
    scan_of({ x = { "ma", { 1 } }, y = { "fa", { 1e14, 1e15 } } }):limit("BKinv"),
    "none.txt"
  )
  t.equal(rows_of("none.txt"), {})
end)

t.test("FORESEE gets cτ in m and every exclusive mode, against rising masses", function()
  export.foresee(line, "new/model")
  local ctau, ratios = rows_of("new/model/ctau.txt", " "), line:alp_channels_branching_ratios()
  has_header("new/model/ctau.txt", MODEL, "mass [GeV]  ctau [m]", "fa = 100000 GeV, br_dark = 0.25")
  local modes = {}
  for _, name in ipairs(native.list_folder("new/model/br")) do
    modes[name:match("(.*)%.txt$") or "."] = name:find("txt")
      and rows_of("new/model/br/" .. name, " ")
  end
  t.equal(
    table.concat(tables.keys(modes), " "),
    "K+_K-_pi0 K+_K0_pi- K-_K0_pi+ K0_K0_pi0 Kstar+_Kstar- Kstar0_Kstar0 b_b c_c d_d dark e_e e_mu "
      .. "e_tau eta_pi+_pi- eta_pi0_pi0 etap_pi+_pi- etap_pi0_pi0 g_g gamma_Z gamma_gamma gamma_omega "
      .. "gamma_phi gamma_pi+_pi- mu_mu mu_tau omega_omega omega_pi+_pi- phi_phi pi+_pi-_pi+_pi- "
      .. "pi+_pi-_pi0 pi+_pi-_pi0_pi0 pi0_pi0_pi0 s_s tau_tau u_u"
  )
  for row, n in ipairs({ 2, 3, 1, 4 }) do
    t.near(ctau[row], { line.x[n], HBAR_C / line:decay_width("a")[n] }, 1e-9)
    t.equal(modes.mu_mu[row], { line.x[n], ratios["a -> muon muon"][n] })
    t.equal(modes["pi+_pi-_pi0"][row][2], ratios["a -> pion+ pion- pion0"][n])
    local sum = 0
    for _, rows in pairs(modes) do
      sum = sum + rows[row][2]
    end
    t.near(sum, 1, 1e-12)
  end
  has_header("new/model/br/e_mu.txt", MODEL, "PDG codes 11 -13 and -11 13")
  for mode, codes in pairs({
    K0_K0_pi0 = "311 -311 111",
    ["K+_K0_pi-"] = "321 -311 -211",
    ["K-_K0_pi+"] = "-321 311 211",
    Kstar0_Kstar0 = "313 -313",
    ["Kstar+_Kstar-"] = "323 -323",
    ["pi+_pi-_pi+_pi-"] = "211 -211 211 -211",
    gamma_phi = "22 333",
    s_s = "3 -3",
  }) do
    has_header(
      ("new/model/br/%s.txt"):format(mode),
      MODEL,
      "PDG codes " .. codes .. "\n",
      "hadronic model: chiral"
    )
  end
end)

t.test("FORESEE's tables follow the running keywords, however they are given", function()
  local point = { ma = { 0.5, 1 }, couplings = t.top_philic(), fa = 1e3, integrator = "leadinglog" }
  export.foresee(point, "keywords")
  export.foresee(alpaca.alp_channels_decay_widths(point), "channels")
  t.equal(t.read("channels/ctau.txt"), t.read("keywords/ctau.txt"))
  t.equal(rows_of("keywords/ctau.txt", " ")[2][2], alpaca.decay_length(point)[2] / 100)
  export.foresee(
    alpaca.Scan({ model = alpaca.benchmarks.BC9, g_agg = 1e-5, x = { "ma", { 0.1, 0.2 } } }),
    "bc9"
  )
  has_header("bc9/ctau.txt", "BC9", "g_agg = 1e-05")
end)

-- The mass, the width and the branching ratios by their PDG codes.
local function read_slha(path, code)
  local text, ratios = t.read(path):gsub("#[^\n]*", ""), {}
  local mass, width, rest =
    text:match(("^%%s*\nBLOCK MASS\n +%d +(%%S+)%%s*\nDECAY +%d +(%%S+)(.*)"):format(code, code))
  for ratio, count, codes in rest:gmatch("\n +(%S+) +(%d) +([^\n]*%d)") do
    t.equal(select(2, codes:gsub("%S+", "")), tonumber(count), "NDA")
    ratios[codes:gsub(" +", " ")] = tonumber(ratio)
  end
  return tonumber(mass), tonumber(width), ratios
end

t.test("SLHA has the mass, the width and each final state by its PDG codes", function()
  local all = { { 1, 1, 1 }, { 1, 1, 1 }, { 1, 1, 1 } }
  local couplings = alpaca.ALPcouplings({ cG = 1, ceR = all, cuR = 1 }, 1e4, "derivative_above")
  -- stylua: ignore
  for ma, states in pairs({
    [1.3] = { ["13 -13"] = "mu mu", ["22 22"] = "gamma gamma", ["211 -211 111"] = "pi+ pi- pi0",
      ["221 111 111"] = "eta pi0 pi0", ["331 211 -211"] = "eta_prime pi+ pi-", ["52 -52"] = "dark" },
    [12] = { ["11 -11"] = "e e", ["15 -15"] = "tau tau", ["4 -4"] = "c c", ["5 -5"] = "b b",
      ["21 21"] = "gluon gluon" },
  }) do
    export.slha({ ma = ma, couplings = couplings, fa = 1e4, br_dark = 0.1 }, "a.slha", "mine")
    has_header("a.slha", "mine", "mass and width [GeV]")
    local mass, width, ratios = read_slha("a.slha", 9000005)
    local function ratio(name)
      return alpaca.branching_ratio("a -> " .. name, ma, couplings, 1e4, 0.1)
    end
    t.near({ mass, width }, { ma, alpaca.decay_width("a", ma, couplings, 1e4, 0.1) }, 1e-8)
    for codes, name in pairs(states) do
      t.near(ratios[codes], ratio(name), 1e-8, 0, name)
    end
    t.near({ ratios["11 -13"], ratios["-11 13"] }, { ratio("e mu") / 2, ratio("e mu") / 2 }, 1e-8)
    local sum = 0
    for _, value in pairs(ratios) do
      sum = sum + value
    end
    t.near(sum, 1, 1e-8)
  end
end)

t.test("a stable ALP has no decays, and its code can be chosen", function()
  local zero = alpaca.ALPcouplings({}, 1e4, "derivative_above")
  export.slha(alpaca.alp_channels_branching_ratios(1, zero, 1e4), "stable.slha", { pdg = 36 })
  t.equal({ read_slha("stable.slha", 36) }, { 1, 0, {} })
end)

t.test("a value that does not fit is an error, and the old file stays", function()
  local point = { ma = 1, couplings = t.top_philic(), fa = 1e3 }
  local across = scan_of({ x = { "fa", { 1e3, 1e4 } }, y = { "ma", { 1, 2 } } })
  for _, row in ipairs({
    { "csv", "text", "the value" },
    { "csv", { { 1, 2 }, { 3 } }, "the value" },
    { "csv", { a = { 1, 2 }, b = { 1, 2, 3 } }, "column 'b'" },
    { "csv", { a = "text" }, "column 'a'" },
    { "csv", { 1, 2, a = 3 }, "the value" },
    { "csv", t.top_philic(), "alpaca.json.dump" },
    { "csv", line:decay_length(), "are in 'cm'", { unit = "m" } },
    { "csv", limits, "unit must be left out", { unit = "m" } },
    { "csv", 1, "did you mean 'model'", { modle = "x" } },
    { "npy", limits, "the value" },
    { "npy", plane, "Scan" },
    { "axionlimits", chi2, "the result of scan:limit" },
    { "axionlimits", across:limit("BKinv"), "the mass on the x axis" },
    { "axionlimits", { ma = { 1, 2 }, g = { 1 } }, "as many couplings" },
    { "foresee", plane, "one axis of masses" },
    { "foresee", scan_of({ x = { "fa", { 1e3, 1e4 } }, ma = 1 }), "a different mass" },
    { "foresee", tables.merged(point, { ma = {} }), "at least one mass" },
    { "foresee", point, "cannot create the folder" },
    { "slha", line, "one point, not 4" },
    { "slha", { ma = 1 }, "a Scan, a table of channels" },
    { "slha", tables.merged(point, { br_drak = 0 }), "did you mean 'br_dark'" },
    { "slha", point, "pdg must be", { pdg = 0 } },
  }) do
    t.write("old", "old")
    t.raises(function()
      export[row[1]](row[2], "old", row[4])
    end, row[3])
    t.equal(t.read("old"), "old")
  end
  t.raises(function()
    export.npy(1, "absent/a.npy")
  end, "cannot write 'absent/a.npy'")
  t.raises(function()
    export.foresee(point, "")
  end, "the name of a folder")
end)

t.test("headers record the options and the projections", function()
  local scan = alpaca.Scan({
    model = alpaca.uvmodels.u_DFSZ,
    x = { "ma", { 0.5 } },
    y = { "fa", { 1e3, 1e9 } },
    ew_scale = 91,
  })
  alpaca.export.csv(
    scan:limit("B+ -> K+ mu mu", { integrator = "leadinglog", exclude_projections = false }),
    "set.csv"
  )
  t.contains(
    t.read("set.csv"),
    "ew_scale = 91",
    "# options: integrator = leadinglog",
    "7, of which 4 are projections"
  )
  alpaca.export.slha({ ma = 1, couplings = t.top_philic(), fa = 1e4, beta = "ytop" }, "set.slha")
  t.contains(t.read("set.slha"), "# options: beta = ytop")
end)

t.test("an edited table of channels is refused, not exported as it was", function()
  local ratios = alpaca.alp_channels_branching_ratios(1.2, t.top_philic(), 1e6)
  ratios["a -> muon muon"] = 0.5
  t.raises(function()
    alpaca.export.slha(ratios, "edited.slha")
  end, "'a -> muon muon'", "changed")
end)

t.done()
