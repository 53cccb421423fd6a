--- help() at the prompt, and the reference in doc/.
local call = require("alpaca.support.call")
local manual = require("alpaca.help.manual")
local native = require("alpaca.native")
local printing = require("alpaca.support.printing")
local tables = require("alpaca.support.tables")

local help = {}

local OVERVIEW <const> = [[
Which axion-like particles have experiments ruled out? Masses and scales are in GeV, lengths in cm.

  c = alpaca.uvmodels.QED_DFSZ:get_couplings({ beta = math.pi / 4 }, 4 * math.pi * 1e6)
  alpaca.branching_ratio("B+ -> K+ mu mu", 0.5, c, 1e6)
  alpaca.statistics.get_chi2("all", 0.5, c, 1e6)

help(alpaca.branching_ratio) explains a function, and help(c) an object. Tab completes names.
help("scans") lists a subject: %s.]]

-- The subject that an object belongs to, by the name of its type.
local SUBJECTS <const> = {
  array = "Arrays and numbers",
  ["complex number"] = "Arrays and numbers",
  ["read-only table"] = "Constants and particles",
  ALPcouplings = "Couplings",
  Measurement = "Measurements",
  Sector = "Sectors",
  ChiSquared = "Statistics",
  ChiSquaredList = "Statistics",
  Fit = "Statistics",
  expression = "Expressions",
  ["symbolic ALPcouplings"] = "Expressions",
  model = "Models",
  HeavyFermion = "Models",
  Scan = "Scans",
  Axes = "Plots",
  Figure = "Plots",
  Legend = "Plots",
  Colorbar = "Plots",
}

local function indented(text)
  return "  " .. text:gsub("\n", "\n  ")
end

local function article_text(article)
  local rows = tables.map(manual.rows(article), function(row)
    return { row[1], row[2] .. (row[3] ~= "" and ": " .. row[3] or "") }
  end)
  return ("%s\n\n%s\n%s\nExample:\n%s"):format(
    manual.signature(article),
    article.text,
    #rows > 0 and "\n" .. indented(printing.table(rows)) .. "\n" or "",
    indented(article.usage)
  )
end

local function chapter_text(chapter)
  local fields = chapter.about
      and tables.map(chapter.about.parameters, function(field)
        return field.name
      end)
    or {}
  return ("%s\n\n%s%s%s"):format(
    chapter.title,
    chapter.about and chapter.about.text .. "\n\n" or "",
    #fields > 0 and "Fields: " .. table.concat(fields, ", ") .. "\n\n" or "",
    indented(table.concat(tables.map(chapter.articles, manual.signature), "\n"))
  )
end

--- The help on a function, an object or a subject.
---@param topic any
---@return string? text
---@return string[]? names of all functions, if there is no text
function help.text(topic)
  local kind = getmetatable(topic)
  local subject = type(kind) == "table" and SUBJECTS[kind.__name]
  local found, names = {}, {}
  for _, chapter in ipairs(manual.chapters()) do
    for _, article in ipairs(chapter.articles) do
      local short = article.name:match("[%w_]+$")
      if
        rawequal(call.published[article.value] or article.value, call.published[topic] or topic)
        or topic == article.name
        or topic == short
        or topic == article.name:match("^alpaca%.(.*)")
      then
        found[#found + 1] = article_text(article)
      end
      names[#names + 1] = short
    end
    local named = type(topic) == "string"
      and topic ~= ""
      and chapter.title:lower():find(topic:lower(), 1, true) == 1
    if #found == 0 and (chapter.title == subject or chapter.owners[topic] or named) then
      return chapter_text(chapter)
    end
  end
  if #found > 0 then
    return table.concat(found, "\n\n")
  end
  return nil, names
end

local function text_for(topic)
  local text, names = help.text(topic)
  if text then
    return text
  end
  return type(topic) == "string"
      and ("No help on '%s'; did you mean '%s'?"):format(topic, native.nearest(topic, names))
    or ("No help on %s."):format(native.describe(topic))
end

--- Explains a function, an object or a subject. At the prompt it is also the global `help`.
---@param topic? any the thing itself, or its name
---@usage alpaca.help(alpaca.decay_length)
function help.help(topic)
  if topic == nil or rawequal(topic, require("alpaca")) then
    return print(OVERVIEW:format(table.concat(
      tables.map(manual.chapters(), function(chapter)
        return chapter.title:match("%a+"):lower()
      end),
      ", "
    )))
  end
  print(text_for(topic))
end
call.publish_plain(help, "help")

local REFERENCE <const> = [[
# Lua reference

This page is made from the annotations in `lua/`, as `help()` is. To renew it:
`./run -e 'io.write(require("alpaca.help").reference())' > doc/reference.md`.

Only what is listed here is the interface; the modules under `alpaca.*` may change. Masses, scales and
widths are in GeV, lengths in cm, cross sections in pb, and indices start at 1. `Numbers` is a number,
an array or nested lists.

Arguments go by position, optional ones too. A last table with only string keys holds keywords, and a
lone table with a key that names a parameter holds all the arguments. The examples use these objects:

```lua
%s
```

## Running keywords

%s

`scipy_method`, `scipy_rtol` and `scipy_atol` are other names for `method`, `rtol` and `atol`. ALPaca's
`nitn`, `neval`, `nitn_adapt` and `neval_adapt` are accepted and ignored, since no integral here is random.
`callback(done, total)` is told of the progress; `total` is the number of points.
]]

--- What the examples take for granted.
help.PRELUDE = [[
couplings = alpaca.ALPcouplings({ cuR = alpaca.diag { 0, 0, 1 } }, 1e4, "derivative_above")
model = alpaca.uvmodels.QED_DFSZ
scan = alpaca.Scan {
  model = couplings,
  x = { "ma", alpaca.geomspace(0.01, 4, 20) },
  y = { "fa", alpaca.geomspace(1e4, 1e8, 20) },
}
chi2 = scan:get_chi2 { "BKinv", "Kpiinv" }
ax = alpaca.plotting.exclusionplot(scan.x, 1 / scan.y, chi2)
sector = alpaca.sectors.default_sectors.BKinv
measurement = alpaca.experimental_data.get_measurements("B+ -> K+ mu mu").LHCb
fit = alpaca.statistics.fit("BKinv", { model = couplings, ma = 2, br_dark = 1, free = { fa = { 1e4, 1e8 } } })]]

local function markdown_table(header, rows)
  local lines = { ("| %s | type | meaning |\n|---|---|---|"):format(header) }
  for n, row in ipairs(rows) do
    lines[n + 1] = ("| %s | `%s` | %s |"):format(row[1], row[2]:gsub("|", "\\|"), row[3])
  end
  return table.concat(lines, "\n")
end

--- The text of doc/reference.md.
---@return string
function help.reference()
  local parts = {
    REFERENCE:format(
      help.PRELUDE,
      markdown_table("keyword", manual.rows(manual.class("couplings", "RunOptions")))
    ),
  }
  local function add(text)
    parts[#parts + 1] = text ~= "" and text .. "\n" or nil
  end
  for _, chapter in ipairs(manual.chapters()) do
    add("## " .. chapter.title)
    add(chapter.about and chapter.about.text or "")
    if chapter.about and #chapter.about.parameters > 0 then
      add(markdown_table("field", manual.rows(chapter.about)))
    end
    for _, article in ipairs(chapter.articles) do
      local rows = manual.rows(article)
      add(("### `%s`\n\n%s"):format(manual.signature(article), article.text))
      add(#rows > 0 and markdown_table("", rows) or "")
      add(("```lua\n%s\n```"):format(article.usage))
    end
  end
  return table.concat(parts, "\n")
end

return help
