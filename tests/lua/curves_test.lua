--- Limits as experiments publish them. All figures are made up.
local native = require("alpaca.native")
local t = require("harness")
local tables = require("alpaca.support.tables")

local data = alpaca.experimental_data
local NAN <const> = 0 / 0
local MASSES <const>, CURVE <const> = { 0.5, 0.75, 1, 2 }, { 2e-9, 2.5e-9, 3e-9, 4e-9 }

local trials = 0

-- Gives the measurement and the warnings, as one text.
local function add(text, keywords)
  trials = trials + 1
  local entry = tables.merged({
    observable = "B+ -> K+ mu mu",
    experiment = "Trial " .. trials,
    signature = "prompt",
    kind = "limit",
    cl = 0.9,
    curve = type(text) == "string" and t.write("curve.txt", text) or text,
    detector = { r_min = 0.1 },
  }, keywords or {})
  entry.detector = entry.detector or nil
  data.add(entry)
  local name = entry.s and { entry.observable, entry.s } or entry.observable
  local warnings = native.measurement_warnings(native.measurement_count())
  return data.get_measurements(name)[entry.experiment], table.concat(warnings, "\n")
end

-- Without pieces of a warning, there must be none.
local function reads(text, keywords, expected, ...)
  local measurement, warnings = add(text, keywords)
  t.near(measurement:get_central(MASSES), expected, 1e-12, 0, text)
  if ... then
    t.contains(warnings, ...)
  else
    t.equal(warnings, "", text)
  end
end

local function refuses(text, keywords, ...)
  t.raises(function()
    add(text, keywords)
  end, ...)
end

local function rows(separator, per_GeV, per_limit)
  return table.concat(tables.map({ { 0.5, 2e-9 }, { 1, 3e-9 }, { 2, 4e-9 } }, function(row)
    return ("%.14e%s%.14e\n"):format(row[1] * per_GeV, separator, row[2] * (per_limit or 1))
  end))
end

-- Above commas and tabs, and in a comment above blanks.
local function in_each_form(mass, limit, per_GeV, per_limit)
  reads(('"%s","%s"\n'):format(mass, limit) .. rows(",", per_GeV, per_limit), {}, CURVE)
  reads(("%s\t%s\n"):format(mass, limit) .. rows("\t", per_GeV, per_limit), {}, CURVE)
  reads(("# %s %s\n"):format(mass, limit) .. rows(" ", per_GeV, per_limit), {}, CURVE)
end

t.test("a unit of mass, however it is written", function()
  -- stylua: ignore
  for per_GeV, headings in pairs({
    [1e3] = { "M [MEV]", "mass_MeV", "massMeV", "m/MeV", "m / MeV", "mass in MeV", "m(MeV)", "mass MeV",
      "m (MeV/c^2)", "m [MeV/c²]", "M [MEV/C**2]", "m [ Mev ]", "ALP mass [MeV]", "M(MU+MU-) [MeV]",
      [==[$m_{a}$ [$\mathrm{MeV}/c^{2}$]]==], [==[$m(\chi)$ [$\mathrm{Me\kern -0.1em V}$]]==],
      "m [10^-3 GeV]", "m_a [1e6 eV]", "m [MeV c^-2]", "mass_MeVc2", "mass of ALP [MeV]" },
    [1e-3] = { "m [TeV]", "mass_TEV", "m [10³ GeV]" },
    [10] = { "m [100 MeV]" },
    [1e6] = { "m [KEV]", "mass_kev" },
    [1e9] = { "axion mass [eV]", "m_eV" },
    [1e12] = { "m [meV]" },
    [1e15] = { "m [µeV]", [==[m [$\mu$eV]]==], "m (ueV)" },
    [1] = { "m(a)", "mass", "x", "m [GeV/c2]" },
  }) do
    for _, heading in ipairs(headings) do
      in_each_form(heading, "limit", per_GeV)
    end
  end
end)

t.test("a factor of the limit, however it is written", function()
  -- stylua: ignore
  for per_limit, headings in pairs({
    [1e9] = { "limit [$10^{-9}$]", "limit [1e-9]", "limit (1E-09)", "BR (x10^-9)", "BR [×10⁻⁹]",
      "BR x 10^9", "BRx1e9", "BR*10**9", "BR / 10^(-9)", "BR [10**-9]", "BR [E-9]", "BR (10-9)", "BR_1e-9",
      [[$\mathcal{B}(B \to K a) \times 10^{-9}$]], "limit in units of 1e-9", "BR [ppb]",
      "90% CL limit [10^{-9}]", "BR (#times 10^{-9})", "BR [10<sup>-9</sup>]", "br_1em9" },
    [100] = { "limit [%]", "BR (%)", [==[BR [\%]]==], "BR in percent" },
    [1e3] = { "BR x 1000", "BR [0.001]", "BR [.001]" },
    [1] = { "95% CL upper limit", "limit (90% CL)", "limit [95% C.L.]", "limit at 13 TeV",
      "limit (ctau = 1e-2 cm)", "BR(B+ --> K+ X)", "limit (139 fb^-1)", "limit (observed)" },
  }) do
    for _, heading in ipairs(headings) do
      in_each_form("m [GeV]", heading, 1, per_limit)
    end
  end
  reads("m,10^9 x BR\n" .. rows(",", 1, 1e9), {}, CURVE)
  local logarithms = rows(" ", 1):gsub("%S+", function(number)
    return ("%.17g"):format(math.log(tonumber(number), 10))
  end)
  local measurement = add("# log10(m/GeV) log_{10}(BR)\n" .. logarithms)
  t.near(measurement:get_central({ 0.75, 1 }), { 2.5e-9, 3e-9 }, 1e-12)
end)

t.test("a limit comes into the unit of its observable", function()
  local annihilation = { observable = "e e -> gamma mu mu", s = 100 }
  reads("m [GeV],limit [FB]\n" .. rows(",", 1, 1e3), annihilation, CURVE)
  reads("m [GeV],sigma_95_nb\n" .. rows(",", 1, 1e-3), annihilation, CURVE)
  reads(rows(",", 1, 1e3), tables.merged(annihilation, { limit_unit = "fb" }), CURVE)
  reads("m,limit [fb]\n" .. rows(",", 1), {}, CURVE, "line 1", "pure number", "limit_unit")
  refuses(rows(",", 1), { limit_unit = "fb" }, "limit_unit", "pure number")
end)

t.test("units in a line of their own, or in a remark", function()
  for _, header in ipairs({
    "m limit\n[MeV] [1e-9]\n",
    "m limit\nMeV 1e-9\n",
    "# masses in MeV, limits in units of 1e-9\n",
    "# Column 1: mass [MeV]\n# Column 2: BR x 10^9\n",
    "# BR [1e-9] vs mass (MeV)\n",
    "# x: mass (MeV)\n# y: BR (1e-9)\n",
    "# units: MeV\n# mass BR/1e-9\n",
    "# sqrt(s) [GeV]\n# 9 fb^-1 at 13 TeV\n# Columns: m [MeV]  BR [1e-9]\n# Belle II\n",
  }) do
    reads(header .. rows(" ", 1e3, 1e9), {}, CURVE)
  end
  reads("# mass range [MeV]\n" .. rows(" ", 1e3), {}, CURVE, "line 1", "pure number")
  reads("# m [MeV] BR [1e-9]\n500 2 0\n1e3 3 0\n2e3 4 0\n", { column = 2 }, CURVE)
  reads("# Dimuon search (MeV)\n" .. rows(" ", 1e3), {}, CURVE, "line 1", "mass_unit")
  reads("# digitised from a plot in MeV\n" .. rows(" ", 1), {}, CURVE, "not applied", "mass_unit")
  reads("# all values multiplied by 1e3\n" .. rows(" ", 1), {}, CURVE, "not applied", "y_factor")
  reads("# mass in keV\nm [MeV],BR\n" .. rows(",", 1e3), {}, CURVE, "contradicts", "mass_unit")
  local description = "#: description: Limits on the process, in units of $10^{-9}$\nm,BR\n"
  reads(description .. rows(",", 1), {}, CURVE, "line 1", "y_factor")
end)

t.test("a doubtful unit is reported, and keywords override the header", function()
  for _, heading in ipairs({
    "m [furlong]",
    "m (amu)",
    "m/stone",
    "mass_kg",
    "MASSMEV",
    "m (МэВ)",
    "m^2 [GeV^2]",
  }) do
    reads(heading .. ",limit\n" .. rows(",", 1), {}, CURVE, "line 1", heading, "mass_unit")
    reads(heading .. ",limit\n" .. rows(",", 1e3), { mass_unit = "MeV" }, CURVE)
    refuses(heading .. ",limit\n0.4,-\n" .. rows(",", 1), {}, "line 1", "mass_unit")
  end
  reads("mass_mev,limit\n" .. rows(",", 1e3), {}, CURVE, "MeV or meV")
  reads("m,limit [widgets]\n" .. rows(",", 1), {}, CURVE, "'widgets'", "limit_unit")
  reads("m [eV],limit [%]\n" .. rows(",", 1), { mass_unit = "GeV", limit_unit = "1" }, CURVE)
  reads("m,limit [1e-9]\n" .. rows(",", 1, 1e9), { y_factor = 1e-9 }, CURVE)
  reads({ { 500, 2 }, { 1e3, 3 }, { 2e3, 4 } }, { mass_unit = "MeV", limit_unit = "1e-9" }, CURVE)
  refuses(rows(",", 1), { mass_unit = "Mev" }, "did you mean 'MeV'")
  refuses(rows(",", 1), { limit_unit = "widgets" }, "unknown limit_unit")
  refuses(rows(",", 1), { ctau_unit = "mm" }, "ctau_unit")
end)

t.test("squares of masses, and factors that are half understood, are reported", function()
  for _, heading in ipairs({ "m^2", "q2", "$m_a^2$", "mass squared" }) do
    reads(heading .. ",limit\n" .. rows(",", 1), {}, CURVE, "line 1", "squares", "mass_unit")
  end
  reads("# frequency [GHz] g\n" .. rows(" ", 1), {}, CURVE, "'GHz'", "mass_unit")
  for _, header in ipairs({ "# logMass logLimit\n", "logm logBR\n" }) do
    local measurement, warnings = add(header .. "-0.5 -9\n0.5 -9\n")
    t.near(measurement:get_central(1), 1e-9, 1e-12)
    t.contains(warnings, "log10 or ln")
  end
  reads("m2 [GeV],E949\n" .. rows(",", 1), {}, CURVE)
  for _, header in ipairs({
    "m,BR_e9",
    "m,BR [10^-8.5]",
    "# units: GeV, 1e-3\nm,BR",
    "#: Scale factor,1e-3\nm,BR",
  }) do
    reads(header .. "\n" .. rows(",", 1), {}, CURVE, "line 1", "y_factor")
  end
  t.near(add("m,-log10(BR)\n0.5,9\n2,8\n"):get_central({ 0.5, 2 }), { 1e-9, 1e-8 }, 1e-12)
  local yaml = [[
independent_variables: [{header: {name: M, unit: MeV}, values: [{value: 500}, {value: 1000}, {value: 2000}]}]
dependent_variables:
- header: {name: BR}
  qualifiers: [{name: Scale factor, value: 1e-6}]
  values: [{value: 0.002}, {value: 0.003}, {value: 0.004}]
]]
  refuses(yaml, {}, "line 3", "Scale factor", "y_factor")
  reads(yaml, { y_factor = 1e-6 }, CURVE)
end)

t.test("a search that can never apply, and a branching ratio above 1", function()
  local nowhere = { NAN, NAN, NAN, NAN }
  reads(rows(",", 1e3), {}, nowhere, "line 1", "never apply", "4.78", "mass_unit")
  reads(rows(",", 1e-3), {}, nowhere, "never apply", "0.21")
  reads("0.5 nan\n2 nan\n", {}, nowhere, "never apply")
  reads(rows(",", 1), { veto = { { 0, 1 }, { 0.9, 3 } } }, nowhere, "never apply", "veto")
  t.contains(select(2, add("1 1e-9\n2000 1e-9\n")), "line 2", "mass_unit")
  t.contains(select(2, add(nil, { value = 1e-9, mass = { 500, 2000 } })), "never apply")
  reads(rows(",", 1, 1e9), {}, { 2, 2.5, 3, 4 }, "line 1", "branching ratio", "y_factor")
end)

t.test("several columns", function()
  local numbers = "0.5,5e-9,2e-9\n1,6e-9,3e-9\n2,7e-9,4e-9\n"
  local text = "m [GeV],Expected,Observed\n" .. numbers
  refuses(text, {}, "line 1", "'column'", "2 'Expected', 3 'Observed'")
  reads(text, { column = "observed" }, CURVE)
  reads(text, { column = 3 }, CURVE)
  reads(numbers, { columns = { "mass", "-", "limit" } }, CURVE)
  reads((text:gsub(",", " ")), {}, { 5e-9, 5.5e-9, 6e-9, 7e-9 }, "only the first", "'column'")
  reads("0.5 2e-9 1\n1 3e-9 1\n2 4e-9 1\n", {}, CURVE, "line 1", "third", "'column'")
  reads(",m,limit\n0,0.5,2e-9\n1,1,3e-9\n2,2,4e-9\n", { column = "limit" }, CURVE)
  reads("limit,mass [MeV]\n2e-9,500\n3e-9,1000\n4e-9,2000\n", {}, CURVE)
  reads("ctau [mm],limit\n" .. rows(",", 1), {}, CURVE, "mass is expected", "'columns'")
  reads("m\tExpected\tObserved\n" .. rows("\t", 1), {}, CURVE, "3 headings for 2", "'columns'")
  reads("m_low,m_high\n" .. rows(",", 1), {}, CURVE, "limit is expected", "column = 2")
  refuses(text, { column = "seen" }, "no column is called 'seen'", "Observed")
  refuses(text, { column = "ed" }, "more than one")
  refuses(text, { column = 1 }, "holds the mass")
  refuses(text, { column = 4 }, "beyond the last")
  refuses(text, { columns = { "mass", "limit" } }, "3 columns")
  refuses(text, { columns = { "mass", "limt", "-" } }, "did you mean 'limit'")
  refuses(text .. "3,8e-9\n", { column = 2 }, "line 5")
  refuses(nil, { value = 1e-9, column = 2 }, "'column' goes with 'curve'")
end)

t.test("blocks and repeated masses", function()
  local expected = "0.5 5e-9\n1 6e-9\n2 7e-9\n"
  local text = "# observed\n" .. rows(" ", 1) .. "\n# expected\n" .. expected
  reads(text, {}, CURVE, "line 7", "repeated masses", "'block'")
  reads(text, { column = "observed" }, CURVE)
  reads("# m [MeV] BR\n500 1\n2000 1\n\n" .. rows(" ", 1e3), { block = 2 }, CURVE)
  reads("0.5 2e-9\n\n# heavy\n1 3e-9\n2 4e-9\n", {}, CURVE)
  refuses(text, { block = 3 }, "only 2")
  t.contains(select(2, add(rows(" ", 1) .. expected)), "line 4", "repeated", "repeats")
  t.contains(select(2, add(rows(" ", 1) .. "0.6 5e-9\n1.1 6e-9\n2.1 7e-9\n")), "line 4", "turn")
  reads(rows(" ", 1) .. expected, { repeats = "lowest" }, CURVE)
  reads("0.5 1\n" .. rows(" ", 1) .. "2 1\n", { repeats = "lowest" }, CURVE)
  local step = "0.5 2e-9\n1 2e-9\n1 4e-9\n2 4e-9\n"
  reads(step, { repeats = "keep" }, { 2e-9, 2e-9, 4e-9, 4e-9 })
end)

t.test("a damaged row is never dropped in silence", function()
  for _, row in ipairs({ "about 0.5,2e-9", "0.5 GeV; n/a; ?", "o.4,oops" }) do
    reads(
      "mass,limit\n" .. row .. "\n1,3e-9\n2,4e-9\n",
      {},
      { NAN, NAN, 3e-9, 4e-9 },
      "line 2",
      row
    )
  end
  refuses("m,limit\n0.5,2e-9\nabout 1,3e-9\n2,4e-9\n", {}, "line 3")
  refuses("m,limit\n0.5,2e-9\n\nsee text\n2,4e-9\n", {}, "line 4")
  refuses("m,limit\n0.5,2e-9\n1,\n2,4e-9\n", {}, "line 3")
end)

local BINS <const> = { 2e-9, 3e-9, NAN, 4e-9 }

t.test("bins hold from edge to edge, and not between them", function()
  local numbers = "300 500 2e-9\n600 900 3e-9\n1100 2000 4e-9\n"
  reads("# m_low m_high [MeV] limit\n" .. numbers, {}, BINS)
  reads("mass_min_MeV,mass_max_MeV,UL\n" .. numbers:gsub(" ", ","), {}, BINS)
  reads(numbers, { columns = { "mass_low", "mass_high", "limit" }, mass_unit = "MeV" }, BINS)
  t.contains(select(2, add("# low high BR\n0.3 0.8 2e-9\n0.6 2 3e-9\n")), "line 3", "overlaps")
end)

local HEPDATA <const> = {
  csv = [[
#: table_doi: 10.0000/made.up
#: name: Table 1
#: description: Limits at 90% CL, for masses of 0.3 to 2 GeV and 189 fb$^{-1}$
#: keyword cmenergies: 10.58
#: SQRT(S) [GEV],,,10.58
#: Kind,,,Expected
M [MEV],M [MEV] LOW,M [MEV] HIGH,BR [10**-9],stat +,stat -
400,300,500,5,10%,-10%
750,600,900,6,,
1000,950,1050,6,1,-1
1550,1100,2000,7,1,-1

#: SQRT(S) [GEV],,,10.58
#: Kind,,,Observed
M [MEV],M [MEV] LOW,M [MEV] HIGH,BR [10**-9]
400,300,500,2
750,600,900,3
1000,950,1050,-
1550,1100,2000,4
]],
  yaml = [[
dependent_variables:
- header: {name: BR, units: '$10^{-9}$'}
  qualifiers: [{name: SQRT(S), units: GeV, value: 10.58}, {name: Kind, value: Expected}]
  values: [{value: 5, errors: [{symerror: 10%}]}, {value: 6}, {value: 6}, {value: 7}]
- header: {name: BR, units: '$10^{-9}$'}
  qualifiers: [{name: Kind, value: Observed}]
  values:
  - value: 2
  - value: 3.0
  - value: '-'
  - value: <4
independent_variables:
- header: {name: $m_a$, units: MeV}
  values: [{low: 300, high: 500}, {low: 600, high: 900}, {low: 950, high: 1050},
    {low: 1100, high: 2000, value: 1400}]
]],
  json = [[
{"name": "Table 1", "description": "Limits", "x_count": 1,
 "headers": [{"name": "M [MEV]", "colspan": 1}, {"name": "BR [10^-9]", "colspan": 2}],
 "qualifiers": {"SQRT(S)": [{"value": "10.58 GeV", "colspan": 2, "group": 0}], "Kind": [
   {"value": "Expected", "colspan": 1, "group": 0}, {"value": "Observed", "colspan": 1, "group": 1}]},
 "values": [
  {"x": [{"low": "300", "high": "500"}], "y": [{"value": "5", "group": 0}, {"value": "2", "group": 1}]},
  {"x": [{"low": 600, "high": 900}], "y": [{"value": 6, "errors": []}, {"value": 3}]},
  {"x": [{"low": 950, "high": 1050}], "y": [{"value": 6}, {"value": "-"}]},
  {"x": [{"low": 1100, "high": 2000}], "y": [{"value": 7}, {"value": 4}]}]}
]],
}
-- An escaped pair of surrogates is JSON, but not YAML.
HEPDATA["escaped json"] = HEPDATA.json:gsub("Limits", "\\ud835\\udc4e")

for _, format in ipairs(tables.keys(HEPDATA)) do
  t.test("HEPData's " .. format .. " with qualifiers, bins, a gap and two limits", function()
    local text = HEPDATA[format]
    refuses(text, {}, "line ", "'column'", "Expected", "Observed")
    reads(text, { column = "Observed" }, BINS)
    reads(text, { column = "Expected" }, { 5e-9, 6e-9, 6e-9, 7e-9 })
    refuses(text:sub(1, -12), { column = "Observed" }, "line ")
  end)
end

t.test("HEPData's simplest tables, and damaged ones", function()
  local gap = "#: SQRT(S) [GeV],,10.58\nm [MeV],limit\n500,2e-9\n750,-\n1000,3e-9\n2000,4e-9\n"
  reads(gap, {}, { 2e-9, NAN, 3e-9, 4e-9 })
  reads("#: SQRT(S) [TeV],13\nm,limit\n" .. rows(",", 1), {}, CURVE)
  local with_errors = "m,limit,error +,error -\n" .. rows(",", 1):gsub("\n", ",5%%,-5%%\n")
  reads(with_errors, {}, CURVE, "column 3", "not used")
  local json = [[{"independent_variables": [{"header": {"name": "m"},
    "values": [{"value": 0.5}, {"value": 1}, {"value": 2}]}],
    "dependent_variables": [{"header": {"name": "limit"}, "values": [{"value": 2e-9},
    {"value": 3e-9}, {"value": 4e-9}]}]}]]
  reads(json, {}, CURVE)
  refuses((json:gsub("3e%-9", '"three"')), {}, "line 4", "'three'")
  refuses((json:gsub(', {"value": 4e%-9}', "")), {}, "line 3", "2 values")
  refuses('{"mass": [1, 2]}', {}, "no table of HEPData")
  refuses("comment: a\n---\nname: T\ndata_file: t.yaml\n", {}, "line 4", "submission")
end)

local MAP <const> = { signature = "displaced", detector = false }

local function map_rows(per_cm)
  return ("0.5 %.14g 2e-9\n0.5 %.14g 8e-9\n\n2 %.14g 8e-9\n2 %.14g 32e-9\n"):format(
    0.1 * per_cm,
    10 * per_cm,
    0.1 * per_cm,
    10 * per_cm
  )
end

t.test("a map in three columns", function()
  local spanned = add("# m ctau BR\n" .. map_rows(1), tables.merged(MAP, { ctau = { 0.1, 10 } }))
  for _, case in ipairs({
    { "# mass ctau limit\n" .. map_rows(1) },
    { "m [GeV]\t$c\\tau$ [mm]\tBR\n" .. map_rows(10) },
    { "mass,ctau_m,BR\n" .. map_rows(0.01):gsub(" ", ",") },
    { "# m (GeV) lifetime (ps) limit\n" .. map_rows(1 / 0.0299792458) },
    { map_rows(1e4), { columns = { "mass", "ctau", "limit" }, ctau_unit = "um" } },
    { "ctau m BR\n0.1 0.5 2e-9\n0.1 2 8e-9\n\n10 0.5 8e-9\n10 2 32e-9\n1 2 16e-9\n" },
  }) do
    local map, warnings = add(case[1], tables.merged(MAP, case[2] or {}))
    local limits = map:get_central({ 0.5, 0.5, 1.25, 2, 3 }, { 0.1, 1, 1, 10, 1 })
    t.near(limits, { 2e-9, 4e-9, 8e-9, 32e-9, NAN }, 1e-12, 0, case[1])
    t.equal(warnings, "")
    local beyond = { 0.01, 20 }
    t.near(map:decay_probability(beyond, 1), spanned:decay_probability(beyond, 1), 1e-12)
  end
  local weakest = { 8e-9, 12e-9, 16e-9, 32e-9 }
  reads("# mass ctau limit\n" .. map_rows(1), {}, weakest, "is a map", "'detector'")
  t.contains(select(2, add("# m tau BR\n" .. map_rows(1), MAP)), "ctau_unit")
  refuses(map_rows(1), MAP, "'columns'")
  refuses("# m ctau BR\n1 1 1e-9\n2 2 1e-9\n", MAP, "two lifetimes")
end)

t.test("a saved result holds bins and maps, and needs neither file nor keyword", function()
  local couplings = alpaca.uvmodels.e_DFSZ:get_couplings({}, 1e8)
  local compute = 'io.write(alpaca.json.encode(alpaca.statistics.load("own.json"):chi2_tot()))'
  for _, case in ipairs({
    { HEPDATA.yaml, { column = "Observed", observable = "B0 -> K0 mu mu" } },
    { "# m ctau [mm] BR\n" .. map_rows(10), tables.merged(MAP, { observable = "B0 -> K0 e e" }) },
  }) do
    local measurement = add(case[1], case[2])
    local definition = native.measurement(native.measurement_count()).definition
    t.equal({ definition.column, type(definition.curve) }, { nil, "table" })
    data.add(tables.merged(definition, { experiment = "Again" }))
    local again = data.get_measurements(case[2].observable).Again
    t.equal(again:get_central(MASSES, 0.7), measurement:get_central(MASSES, 0.7))

    local chi2 = alpaca.statistics.get_chi2({ case[2].observable }, MASSES, couplings, 1e4)
    chi2:save("own.json")
    os.remove("curve.txt")
    t.equal((t.run(compute)), alpaca.json.encode(chi2:chi2_tot()))
  end
end)

t.test("a warning names the script's line, the entry, the file and its line", function()
  t.write("far.csv", rows(",", 1e3))
  local _, errors, status = t.run([[
    alpaca.experimental_data.add { observable = "B+ -> K+ a", experiment = "Far", kind = "limit",
      signature = "invisible", curve = "far.csv", detector = { r_max = 1 } }]])
  t.equal(status, 0)
  t.contains(errors, ":1: warning: ", "B+ -> K+ a (Far)", "far.csv: line 1", "mass_unit")
end)

t.test("an overlay has its mass in GeV and its coupling in powers of GeV", function()
  local function read(header, keywords)
    local curve = native.read_curve(t.write("overlay.txt", header .. "\n5 2\n10 4\n"), keywords)
    return { curve.mass[1], curve.limit[1] }
  end
  for header, expected in pairs({
    ["# mass  fa [MeV]"] = { 5, 2e-3 },
    ["# mass fa (TeV)"] = { 5, 2e3 },
    ["# axion mass [eV] photon coupling [GeV^-1]"] = { 5e-9, 2 },
    ["# m [keV], g [10^-10 GeV-1]"] = { 5e-6, 2e-10 },
    ["# m/MeV g [1/TeV]"] = { 5e-3, 2e-3 },
    ["# m/MeV 1/fa/TeV⁻¹"] = { 5e-3, 2e-3 },
    ["#: SQRT(S) [GeV],,10.58\nm [MeV] g_ae [dimensionless]"] = { 5e-3, 2 },
    ["# m g [(TeV)^-1]"] = { 5, 2e-3 },
    ["# m g [1/(10^3 GeV)]"] = { 5, 2e-3 },
    ["# mass ctau [mm]"] = { 5, 2 },
  }) do
    t.near(read(header), expected, 1e-15, 0, header)
  end
  t.equal(read("# m [eV] g [TeV^-1]", { mass_unit = "GeV", y_factor = 3 }), { 5, 6 })
end)

t.test("a header that is only repeated continues its block", function()
  local first = "mass [GeV],limit\n0.5,2e-9\n0.75,2.5e-9\n"
  reads(first .. "mass [GeV],limit\n1,3e-9\n2,4e-9\n", nil, CURVE)
  refuses(first .. "mass [MeV],limit\n1000,3e-9\n2000,4e-9\n", nil, "a second block begins")
end)

t.test("an overlay refuses columns that make a map", function()
  t.raises(function()
    native.read_curve(
      t.write("map.txt", "1 1 5\n1 2 6\n2 1 7\n2 2 8\n"),
      { columns = { "mass", "ctau", "limit" } }
    )
  end, "a map in mass and ctau")
end)

t.done()
