--- Writes each target's first inputs to TARGET/corpus/, and the words in them to TARGET/words.
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")

local function seed(target, inputs, further_words)
  native.make_folder(target .. "/corpus")
  local words = tables.set(further_words or {})
  for n, input in ipairs(inputs) do
    native.write_file(("%s/corpus/seed-%d"):format(target, n), input)
    for word in input:gmatch("\\?[%a_]+") do
      words[word:sub(1, 30)] = true
    end
  end
  local lines = tables.map(tables.keys(words), function(word)
    return ('"%s"\n'):format(word:gsub("[^%w]", function(byte)
      return ("\\x%02X"):format(byte:byte())
    end))
  end)
  native.write_file(target .. "/words", table.concat(lines))
end

local function written(value)
  value:save("written.json")
  return native.read_bytes("written.json")
end

local JSON_WORDS <const> =
  { "null", "true", "false", "[]", "{}", '""', "NaN", "-Infinity", "1e308", "1e-320", "\\u0000" }

local names =
  { "K⁺→π⁺γγ", "Υ(3S) ⟶ γ μ⁺μ⁻", "B- -> K*- a", "a -> eta' pi pi", "epsK", "a" }
for n, process in ipairs(native.processes()) do
  names[#names + 1] = n % 20 == 1 and process.name or nil
end
seed("names", names)

alpaca.export.npy({ { -5, -6, 0 }, { -4, 0 / 0, 1 }, { 0.5, 1, 0 } }, "written.npy")
seed("npy", { native.read_bytes("written.npy") }, { "True" })

seed("table", {
  "# mass [MeV]  limit\n1 2e-6\n2 1.0D-7\n",
  "\xEF\xBB\xBFA title\r\nm;limit\r\n1,5;2,5e−6\r\n0,5;nan\r\n",
  '"m","central","low","high"\n"1","2",1.5,2.5\n2,3,2,4 % comment\n',
  "\xFF\xFE" .. ("1\t2\t3\n2\t3\t4\n"):gsub(".", "%0\0"),
})

local CURVES <const> = {
  "# observed\n# m_low m_high [MeV] BR x 10^9\n300 500 2\n600 900 3\n",
  "# masses in keV, limits in units of 1e-9\n1e6 2\n2e6 3\n\n# expected\n1e6 4\n2e6 5\n",
  "m;c\\tau;log10(BR)\nGeV;mm;-\n1;1;-9\n1;10;-8\n2;1;-7\n2;5;nan\n2;10;-6\n",
  "# mass (MeV/c²) lower [1/TeV] upper\n10 1e-7 1e-3\n100 1e-6 1e-6\n",
  '#: name: T\n#: Kind,,,Observed\n"$m$ [GEV]",M LOW,M HIGH,UL [$\\times 10^{-9}$],stat +\n'
    .. "1,0.5,1.5,2,5%\n2,1.5,2.5,-,\n\n#: Kind,Expected\nm,UL [%]\n1,<2\n2,3\n",
  "independent_variables:\n- header: {name: m, units: MeV}\n  values: [{low: 1, high: 2}, {value: 3}]\n"
    .. "dependent_variables:\n- header: {name: obs}\n  qualifiers: [{name: s, value: 1, units: TeV}]\n"
    .. "  values: [{value: 1.0e-9}, {value: '-'}]\n",
  '{"headers": [{"name": "m"}, {"name": "BR", "colspan": 1}], "description": "in fb", '
    .. '"qualifiers": {"K": [{"value": "obs", "group": 0}]}, "values": ['
    .. '{"x": [{"value": "1"}], "y": [{"value": 1e-9, "group": 0}]}, '
    .. '{"x": [{"low": 2, "high": 3}], "y": [{"value": 2e-9}]}]}',
}
for _, target in ipairs({ "curve", "overlay" }) do
  -- Blank lines at the end let each seed meet every set of keywords.
  local inputs = {}
  for n = 0, 4 * #CURVES - 1 do
    inputs[n + 1] = CURVES[n // 4 + 1] .. ("\n"):rep(n % 4)
  end
  seed(target, inputs, { "⁻", "\\kern", "µ", "**", "\xE9" })
end

local couplings = alpaca.ALPcouplings({ cG = 1, cqL = 0.5 }, 1000, "derivative_above")
seed("couplings", {
  written(couplings),
  written(couplings:translate("massbasis_ew")),
  written(couplings:match_run(2, "VA_below")),
  '{"values": {"cG_Re": 1, "ceL_Im": 2}, "scale": 2, "basis": "RL_below"}',
}, JSON_WORDS)

local mine = {
  observable = "B+ -> K+ a",
  experiment = "Mine",
  signature = "invisible",
  kind = "limit",
  cl = 0.9,
  curve = { { 0.1, 1e-6 }, { 2, 1e-5 } },
  detector = { r_max = 100, boost = 0.3 },
}
local entries =
  { alpaca.json.encode(mine), alpaca.json.encode({ version = 1, measurements = { mine } }) }
for _, entry in ipairs(require("alpaca.support.files").data("measurements.json").measurements) do
  entries[#entries + 1] = alpaca.json.encode(entry)
end
seed("measurements", entries, JSON_WORDS)

seed("sector", {
  written(alpaca.sectors.default_sectors.BKinv),
  "name: mine\ntex: '$B \\to K a$'\nlw: 1.5\nobservables:\n- B+ -> K+ a\n- - e e -> gamma a\n  - 100\n",
  "name: x\ntex: y\nobs_measurements:\n  e e -> gamma a @ 100: [Belle II]\n  epsK: !!set {PDG: null}\n",
}, { "&a ", "*a", "---", "? ", "|", "\\0" })

seed("label", {
  [[$m_a$ [GeV] $\frac{1}{f_a} \times 10^{-3}$]],
  [[$B^+ \to K^{*+} \mu^+\mu^-, \bar{c}\,\tilde\eta' \sqrt{s} \sin\beta$]],
  [[\textbf{bold} $\mathcal{X}_{\rm eff} \mathrm{Re}\left(x\right) \text{ if } \overline{K}$ é]],
})

alpaca.experimental_data.add(mine)
local low = alpaca.ALPcouplings({ cG = 1 }, 5, "RL_below")
local scan = alpaca.Scan({ model = low, x = { "ma", { 0.1, 1 } }, y = { "fa", { 1e3, 1e6 } } })
seed("saved", {
  written(alpaca.statistics.get_chi2({ "B+ -> K+ a" }, 0.1, low, 1e6)[1]),
  written(scan:get_chi2({ "K+ -> pi+ a", "epsK" }, { integrator = "no_rge" })),
  written(scan:get_chi2("K+ -> pi+ a", { cl = 0.9 }):slicing(1)),
}, JSON_WORDS)
