--- Files as people, spreadsheets and ALPaca save them.
local native = require("alpaca.native")
local t = require("harness")
local tables = require("alpaca.support.tables")

local function utf16(order, mark)
  return function(text)
    return (
      (mark .. text):gsub(utf8.charpattern, function(character)
        return string.pack(order .. "I2", utf8.codepoint(character))
      end)
    )
  end
end

local function replacing(pattern, replacement)
  return function(text)
    return (text:gsub(pattern, replacement))
  end
end

local FORMS <const> = {
  ["a byte-order mark"] = replacing("^", "\u{FEFF}"),
  ["UTF-16LE"] = utf16("<", "\u{FEFF}"),
  ["UTF-16BE"] = utf16(">", "\u{FEFF}"),
  ["UTF-16LE without a mark"] = utf16("<", ""),
  ["UTF-16BE without a mark"] = utf16(">", ""),
  ["Windows-1252"] = replacing("[\xC3\xE2][\x80-\xBF]+", { ["é"] = "\xE9", ["–"] = "\x96" }),
  ["CRLF"] = replacing("\n", "\r\n"),
  ["CR"] = replacing("\n", "\r"),
  ["blank lines"] = replacing("\n", "\n\n  \n"),
  ["no last newline"] = replacing("\n$", ""),
}

local FOLDER <const> = "mes données; 100% (l'été)?"
native.make_folder(FOLDER)

local experiments = 0
local function next_experiment()
  experiments = experiments + 1
  return "Trial " .. experiments
end

local function added(experiment)
  return alpaca.experimental_data.get_measurements("B+ -> K+ a")[experiment]
end

local function entry_with(changes)
  return t.entry(next_experiment(), tables.merged({ value = false }, changes))
end

local function read_curve(path)
  local entry = entry_with({ curve = path })
  alpaca.experimental_data.add(entry)
  return added(entry.experiment):get_central({ 0.4, 0.5, 1.5, 2.5, 2.6 })
end

local CURVE <const> = { 0 / 0, 1e-6, 2.5e-6, 4e-6, 0 / 0 }

-- Each kind of file: its text, how it is read, and what must come out.
local KINDS <const> = {
  ["script.lua"] = {
    "#!/usr/bin/env alpaca\n-- a comment\nprint('é–', 1.5)\n",
    function(path)
      return (t.succeeds('"$alpaca" ' .. t.quote(path)))
    end,
    "é–\t1.5\n",
  },
  ["model.lua"] = {
    '-- a comment\nreturn alpaca.uvmodels.ModelBase("é–",\n{ cG = 1.5 })\n',
    function(path)
      local model = alpaca.uvmodels.load(path)
      return { model.name, model:get_couplings({}, 1e3).cG }
    end,
    { "é–", 1.5 },
  },
  ["couplings.json"] = {
    '{\n"values": {"cG_Re": -1.5e-3},\n"scale": 2,\n"basis": "RL_below"}\n',
    function(path)
      local file <close> = io.open(path, "rb")
      return { alpaca.ALPcouplings.load(path).cG, alpaca.json.load(file).values.cG_Re }
    end,
    { -1.5e-3, -1.5e-3 },
  },
  ["sector.json"] = {
    '{"name": "é–",\n"tex": "x", "lw": 1.5,\n"observables": ["epsK"]}\n',
    function(path)
      local sector = alpaca.sectors.Sector.load(path)
      return { sector.name, sector.lw, sector.observables }
    end,
    { "é–", 1.5, { "epsK" } },
  },
  ["measurement.json"] = {
    '{"observable": "B+ -> K+ a", "experiment": "EXPERIMENT", "note": "é–",\n"kind": "limit", "cl": 0.9,\n'
      .. '"signature": "invisible", "detector": {"r_max": 100}, "curve": "beside.txt"}\n',
    function(path)
      t.write(FOLDER .. "/beside.txt", "1 1.5e-6\n2 1e-5\n")
      alpaca.experimental_data.add(path)
      local measurement = added("Trial " .. experiments)
      return { measurement.note, measurement:get_central(1) }
    end,
    { "é–", 1.5e-6 },
  },
  ["curve.txt"] = { "m é–\n0.5 1e-6\n1.5 2.5e-6\n2.5 4e-6\n", read_curve, CURVE },
}
KINDS["sector.yaml"] = tables.merged(
  KINDS["sector.json"],
  { "# a comment\nname: é–\ntex: x\nlw: 1.5\nobservables:\n- epsK\n" }
)

for _, name in ipairs(tables.keys(KINDS)) do
  local text, read, expected = table.unpack(KINDS[name])
  t.test(name .. " reads alike in any encoding and with any line ends", function()
    for form, convert in pairs(FORMS) do
      local path =
        t.write(FOLDER .. "/" .. name, convert((text:gsub("EXPERIMENT", next_experiment()))))
      t.equal(read(path), expected, "the result with " .. form)
    end
  end)
end

t.test("a stray byte of Windows-1252 leaves the UTF-8 around it alone", function()
  local sector = "name: a\ntex: b\ndescription: Données ⁻, caf\xE9\nobservables: [epsK]\n"
  t.equal(
    alpaca.sectors.Sector.load(t.write("mixed.yaml", sector)).description,
    "Données ⁻, café"
  )
  t.equal(native.decode_text("Fu\xDF\x94 \xE9"), "Fuß” é")
end)

t.test(
  "JSON may have comments, Fortran's exponents and a Unicode minus, outside its strings",
  function()
    local text =
      '# a "title\n{"a": [1.5D-3, −2d+1, 3e−1, 4], // [[\n/* 5,\n6 */ "# 1D0 −": "// /*"}'
    t.equal(alpaca.json.decode(text), { a = { 1.5e-3, -20, 0.3, 4 }, ["# 1D0 −"] = "// /*" })
    for bad, line in pairs({
      ["/* a\nb */\n[1 2]"] = "line 3",
      ["[1,\n2 /* 3]"] = "line 2",
      ["[1/**/2]"] = "line 1",
    }) do
      t.raises(function()
        alpaca.json.decode(bad)
      end, line)
    end
  end
)

for form, text in pairs({
  tabs = "0.5\t1e-6\n1.5\t\t2.5e-6\n  2.5 \t 4e-6\t\n",
  commas = "m a,limit\n0.5,1e-6\n1.5, 2.5e-6\n2.5 ,4e-6,,\n",
  ["semicolons and decimal commas"] = "sep=;\nm;limit\n0,5;1e-6\n1,500;2,5E-06\n;\n2,5;0,000004\n",
  ["blanks and decimal commas"] = "0,5 1e-6\n1,5\t2,5e-6\n2,5 4e-6\n",
  quotes = '"m","limit"\n"0,5","1e-6"\n"1,5","2,5e-6"\n"2,5","4e-6"\n',
  ["a title"] = "2024 search, 90% CL\n\nm [GeV]  limit\n---  ---\n0.5 1e-6\n1.5 2.5e-6\n2.5 4e-6\n",
  comments = "# 1 2\n0.5 1e-6 # a\n% 3 4\n1.5 2.5e-6 % b\n! 5 6\n2.5 4e-6!c\n",
  ["Fortran's exponents"] = "5.0D-1 1.0D-6\n+1.500d0 .25D-05\n2.5 4.D-6\n",
  ["Unicode minus signs and spaces"] = "0.5\u{A0}1e−6\n1.5 2.5e–6\n2.5\u{2009}4e−6\n",
  ["unsorted rows"] = "2.5 4e-6\n0.5 1e-6\n1.5 2.5e-6\n",
  ["a column of errors"] = "0.5 1e-6 1e-7\n1.5 2.5e-6 1e-7\n2.5 4e-6 1e-7\n",
  ["masses in MeV"] = "# mass (MeV)  limit\n500 1e-6\n1500 2.5e-6\n2500 4e-6\n",
}) do
  t.test("a curve with " .. form, function()
    t.equal(read_curve(t.write("curve.txt", text)), CURVE)
  end)
end

for _, case in ipairs({
  { "0,5,1e-6\n1,5,2e-6\n", "line 1", "semicolons" },
  { "0,5 1e-6\n1,5\n2,5 4e-6\n", "line 2", "commas separate the columns, unlike in line 1" },
  { "500;1e-6\n1,500;2e-6\n", "line 2", "'1,500'", "thousands" },
  { "500;1,5e-6\n1.500;2e-6\n", "line 2", "'1.500'", "thousands" },
  { "500\t1.5e-6\n1,500\t2e-6\n", "line 2", "'1,500'", "thousands" },
  { "0.5 5%\n1.5 4%\n", "line 1", "'5%' is not a number" },
  { "0.5;0.1\n1.5;4 %\n", "line 2", "'4 %' is not a number" },
  { "0.5 1e-6x\n1 1e-6x\n1.5 2e-6\n2 3e-6\n", "line 1", "'1e-6x'" },
  { "0.5 1e-6 first\n1.5 2e-6\n2 3e-6\n", "line 1", "'first'" },
  { "about 0.5,0.000001\n1.5,2e-6\n2,3e-6\n", "line 1", "'about 0.5'" },
  { "about 0.5\t1e-6\n1.5\t2e-6\n2\t3e-6\n", "line 1", "'about'" },
  { "#DIV/0!;1e-6\n1.5;2e-6\n2;3e-6\n", "line 1", "'#DIV/0!'" },
  { "0.5 1e-6\n#N/A 2e-6\n2 3e-6\n", "line 2", "'#N/A'" },
  { "0.5 n/a\n1.5 2e-6\n2 3e-6\n", "line 1", "'n/a'" },
  { "\tm\tlimit\n0\t0.5\t1e-6\n1\t1.5\t2e-6\n", "line 2", "number the rows" },
  { "0.5 1.0 1e-6\n1.0 1.5 2e-6\n", "line 1", "bins" },
  { "0.5 1e-6\n1.5 2e-6 3\n", "line 2", "3 columns, but line 1 has 2" },
  { "0.5;1e-6\n;2e-6\n", "line 2", "a value is missing" },
  { "0.5 1e-6\n1.5 0x1p-20\n", "line 2", "not a number" },
  { "0.5 1e-6\n1.5 -2e-6\n", "line 2", "positive" },
  { "0.5 1e-6\nnan 2e-6\n", "line 2", "not a finite number" },
  { "0.5 1e-6\n1.5 2e-6\nTotal 3e-6\n", "line 3", "'Total'" },
  { "0.5 1e-6\n", "two rows" },
  { "# nothing\n", "no numbers" },
  { "0.5 1e-6\n1.5 2e-6\n\0\0", "line 3", "zero byte" },
  { "0.5 1e-6\n# \x81\n", "line 2", "not text" },
  { "\u{FEFF}0.5 1e-6\n# \xE9\n", "line 2", "byte-order mark" },
}) do
  local shown = case[1]:gsub("[^ -~]", "|")
  t.test("a doubtful curve is refused: " .. shown, function()
    t.raises(function()
      read_curve(t.write("curve.txt", case[1]))
    end, "curve.txt", table.unpack(case, 2))
  end)
end

t.test("what Lua or JSON forbids is refused with the file, the line and the text", function()
  for _, case in ipairs({
    { alpaca.uvmodels.load, "\n\nreturn −1", "bad:3:", "'−' (U+2212)" },
    { alpaca.uvmodels.load, "\nreturn 1.0D-3", "bad:2:", "1.0D" },
    { alpaca.json.load, '{"a": 1,}\n', "bad: line 1", "1,}" },
    { alpaca.json.load, '{"a": [1,\n2', "bad: line 2", "ends too early" },
    { alpaca.json.load, '{"a": 1, "a": 2}', "bad", "'a' is given twice" },
    { alpaca.json.load, '{\n"a\\u0000b": 1}', "bad: line 2", "\\u0000" },
    { alpaca.sectors.Sector.load, "name: a\ntex: b\nlw: 1,5\n", "bad: line 3", "'lw'" },
    { alpaca.sectors.Sector.load, "name: &n a\ntex: *n\n", "bad: line 2", "aliases" },
    { alpaca.sectors.Sector.load, "name: a\nname: b\n", "bad: line 2", "twice" },
    {
      alpaca.sectors.Sector.load,
      "name: a\ntex: b\n---\nname: c\n",
      "bad: line 3",
      "second document",
    },
  }) do
    t.raises(function()
      case[1](t.write("bad", case[2]))
    end, table.unpack(case, 3))
  end
end)

t.test("a missing file or a folder is named", function()
  for _, read in ipairs({
    alpaca.ALPcouplings.load,
    alpaca.experimental_data.add,
    alpaca.json.load,
    alpaca.sectors.Sector.load,
    alpaca.statistics.load,
    alpaca.uvmodels.load,
    read_curve,
  }) do
    for _, path in ipairs({ "absent.json", FOLDER }) do
      t.raises(function()
        read(path)
      end, ("cannot read '%s'"):format(path))
    end
  end
end)

t.test("a locale with decimal commas changes no number and no file", function()
  t.needs("the source of the locale de_DE", "localedef -i de_DE -f ISO-8859-1 ./de_DE")
  t.write("curve.txt", "0.5 1.5e-6\n1.5 2.5e-6\n")
  local script = [[
    assert(os.setlocale("") == os.getenv("LC_ALL"))
    local c = alpaca.ALPcouplings.from_dict(alpaca.json.decode(
      '{"values": {"cG_Re": 1.5}, "scale": 2.5, "basis": "RL_below"}'))
    local scan = alpaca.Scan { model = c, x = { "ma", { 0.05, 0.15 } }, y = { "fa", { 1.5e4, 1.5e8 } } }
    local ax = alpaca.plotting.exclusionplot(scan.x, scan.y, scan:get_chi2("Kpiinv"))
    ax:overlay("curve.txt"):save("plot.html")
    ax:save("plot.svg")
    alpaca.export.csv(scan:decay_length(), "/dev/stdout")
    print(c, alpaca.json.encode(c), alpaca.symbol("a") + alpaca.symbol("B"), 0.5)]]
  local function results(locale)
    local output, errors, status = t.run(script, ('LOCPATH="$PWD" LC_ALL=%s'):format(locale))
    assert(status == 0, errors)
    -- Text is left out of the picture, since ligatures do depend on the language.
    return { output, t.read("plot.html"), (t.succeeds("grep stroke-width plot.svg")) }
  end
  t.equal(results("de_DE"), results("C"))
end)

local function sample(name)
  local path = ("%s/samples/%s"):format(os.getenv("ALPACA_TABLES") or "", name)
  return t.exists(path) and path
    or t.skip("ALPaca's sample files are not in $ALPACA_TABLES/samples")
end

t.test("ALPaca's couplings are read and written back exactly", function()
  local path = sample("ALP_coupling.json")
  local plain = alpaca.json.decode((t.read(path):gsub('"__class__": "ALPcouplings",', "")))
  plain.ew_scale = plain.scale -- a set in massbasis_ew is matched at its own scale
  t.equal(alpaca.ALPcouplings.load(path):to_dict(), plain)
  assert(alpaca.json.load(path) == alpaca.ALPcouplings.load(path))
  assert(alpaca.decay_width("a -> gamma gamma", 1, alpaca.json.load(path), 1e3) > 0)
end)

t.test("ALPaca's sectors are read whole, and the catalogue knows all they name", function()
  for _, name in ipairs({ "sda_lfu", "quarkonia_lfu" }) do
    local path = sample(name .. ".yaml")
    local code = "local s = alpaca.sectors.Sector.load(%q); print(s.name, #s.observables)"
    local output, errors = t.run(code:format(path))
    t.equal(
      { output, errors },
      { ("%s\t%d\n"):format(name, select(2, t.read(path):gsub("\n%- ", ""))), "" }
    )
  end
end)

t.test("nested lists of couplings of tens of megabytes", function()
  local c = alpaca.ALPcouplings(t.random_values("derivative_above"), 1e3, "derivative_above")
  local item = alpaca.json.encode(c)
  local row = "[" .. item:rep(5000, ",") .. "]"
  t.write("large.json", "[" .. row:rep(2, ",") .. "]")
  assert(2 * #row > 20e6)
  local grid = alpaca.json.load("large.json")
  t.equal(alpaca.array(grid).shape, { 2, 5000 })
  assert(grid[1][1] == c and grid[2][5000] == c)
end)

t.test("Python's NaN and Infinity are numbers, but no coupling may be one", function()
  t.equal(
    alpaca.json.decode('[NaN, Infinity, -Infinity, "NaN", "\\"NaN", 1]'),
    { 0 / 0, math.huge, -math.huge, "NaN", '"NaN', 1 }
  )
  local form = '{"__class__": "ALPcouplings", "scale": 2, "basis": "RL_below", "values": {%s}}'
  for _, word in ipairs({ "NaN", "Infinity", "-Infinity", "1e999" }) do
    t.raises(function()
      alpaca.ALPcouplings.load(t.write("c.json", form:format('"cG_Im": ' .. word)))
    end, "c.json", "'cG'")
    local matrix = form:format(('"ceL_Re": [[0, 0, 0], [0, %s, 0], [0, 0, 0]]'):format(word))
    t.raises(function()
      alpaca.json.load(t.write("c.json", ('{"grid": [[], [1, 2, %s]]}'):format(matrix)))
    end, "c.json: grid: item 2: item 3", "'ceL'")
  end
end)

-- Every key in turn gets a letter too many.
local function each_key_is_checked(text, read, free_keys)
  local tried = {}
  for key, after in text:gmatch('"([%w_]+)()":') do
    if not (free_keys or {})[key] then
      tried[key] = true
      local done, message =
        pcall(read, t.write("misspelt.json", text:sub(1, after - 1) .. "x" .. text:sub(after)))
      assert(not done, ("'%sx' is ignored"):format(key))
      t.contains(message, "misspelt.json", key)
    end
  end
  assert(#tables.keys(tried) >= 7)
end

local function written(value)
  value:save("written.json")
  return t.read("written.json")
end

t.test("a misspelt key of couplings is reported", function()
  each_key_is_checked(written(t.top_philic()), alpaca.ALPcouplings.load)
  each_key_is_checked(
    alpaca.json.encode({ t.top_philic() }),
    alpaca.json.load,
    { __class__ = true }
  )
end)

t.test("a misspelt key of a sector is reported", function()
  local sector = alpaca.sectors.Sector("a", "b", { "epsK" }, {}, "c", "red", 1, "--")
  each_key_is_checked(written(sector), alpaca.sectors.Sector.load)
end)

t.test("a misspelt key of a measurement is reported", function()
  local file = require("alpaca.support.files").data("measurements.json")
  file.measurements = {
    tables.merged(file.measurements[1], { experiment = next_experiment() }),
    entry_with({ value = 1e-6, detector = { r_min = 1, r_max = 2, boost = 1 }, projection = true }),
  }
  each_key_is_checked(alpaca.json.encode(file), alpaca.experimental_data.add)
end)

t.test("a misspelt key of a saved result is reported", function()
  local c = alpaca.ALPcouplings({ cG = 1 }, 2, "RL_below")
  local scan = alpaca.Scan({ model = c, x = { "ma", { 0.1, 0.2 } }, y = { "fa", { 1e4, 1e5 } } })
  local text = written(scan:get_chi2({ "epsK" }, { integrator = "no_rge" }))
  each_key_is_checked(text, alpaca.statistics.load, { __class__ = true })
end)

t.test("a damaged saved result is refused, and cannot name a file to be read", function()
  local file =
    alpaca.json.decode(written(alpaca.statistics.get_chi2("epsK", 1, t.top_philic(), 1e6)))
  t.write("curve.txt", "0.5 1e-6\n1.5 2e-6\n")
  for problem, measurement in pairs({
    ["an observable must be"] = {},
    ["an experiment must be"] = { observable = "epsK" },
    ["a saved curve must be"] = tables.merged(
      file.measurements[1],
      { definition = entry_with({ curve = "curve.txt" }) }
    ),
  }) do
    alpaca.json.dump(tables.merged(file, { measurements = { measurement } }), "damaged.json")
    t.raises(function()
      alpaca.statistics.load("damaged.json")
    end, "damaged.json", problem)
  end
end)

t.test("a JSON number with nothing before its point keeps its fraction", function()
  t.equal(alpaca.json.decode("[-.5, 2, 2.5]"), { -0.5, 2, 2.5 })
end)

t.done()
