--- help() at the prompt and in a notebook.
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

--- The text of doc/reference.md.
---@return string
function help.reference()
  return require("alpaca.help.reference").text()
end

return help
