--- The documentation of the interface, read from the annotations in the source. help() and
--- doc/reference.md are both made from it.
local call = require("alpaca.support.call")
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")

local manual = {}

---@class alpaca.Comment
---@field text string
---@field parameters { name: string, optional: boolean, type: string, text: string }[] or fields
---@field returns { type: string, text: string }[]
---@field usage? string

---@class alpaca.Article: alpaca.Comment
---@field name string as it is called
---@field value any
---@field keywords string[] that its `options` takes

local function source_lines(path)
  local lines = {}
  for line in native.read_text(path):gmatch("([^\n]*)\n") do
    lines[#lines + 1] = line
  end
  return lines
end

-- A type ends at the first blank outside brackets, unless a function's result follows.
local function split_type(text)
  local depth = 0
  for place, character in text:gmatch("()(.)") do
    depth = depth + (character:find("[({<]") and 1 or (character:find("[)}>]") and -1 or 0))
    if character == " " and depth == 0 and text:sub(place - 1, place - 1) ~= ":" then
      return text:sub(1, place - 1):gsub("alpaca%.", ""), (text:sub(place + 1):gsub("^# ", ""))
    end
  end
  return text:gsub("alpaca%.", ""), ""
end

-- The comment that ends just above a line.
local function comment_above(lines, last)
  local first = last
  while first > 1 and lines[first - 1]:find("^%-%-%-") do
    first = first - 1
  end
  local comment, text, open = { parameters = {}, returns = {} }, {}, nil
  for n = first, last - 1 do
    local tag, rest = lines[n]:match("^%-%-%-@(%a+) ?(.*)$")
    if tag == "param" or tag == "field" then
      local name, optional, described = rest:match("^(%S-)(%??) (.*)$")
      open = { name = name, optional = optional == "?" }
      open.type, open.text = split_type(described)
      comment.parameters[#comment.parameters + 1] = not name:find("^%[") and open or nil
    elseif tag == "return" then
      open = {}
      open.type, open.text = split_type(rest)
      table.insert(comment.returns, open)
    elseif tag == "usage" then
      comment.usage = rest
    elseif not tag and comment.usage then
      comment.usage = comment.usage .. "\n" .. lines[n]:sub(6)
    elseif not tag and open then
      open.text = open.text .. " " .. lines[n]:sub(6)
    elseif not tag then
      text[#text + 1] = lines[n]:sub(5)
    end
  end
  comment.text = table.concat(text, "\n")
  return comment
end

local function own_lines(file)
  return source_lines(("%s/alpaca/%s.lua"):format(native.lua_folder, file))
end

local function line_beginning(lines, start)
  for n, line in ipairs(lines) do
    if (line .. " "):sub(1, #start + 1):match("^(.*)[ :(]$") == start then
      return n
    end
  end
end

--- The comment of a class.
---@param file string under lua/alpaca, without the ending
---@param name string
---@return alpaca.Comment
function manual.class(file, name)
  local lines = own_lines(file)
  local last = line_beginning(lines, "---@class alpaca." .. name)
  while lines[last]:find("^%-%-%-") do
    last = last + 1
  end
  return comment_above(lines, last)
end

local function article_of(name, value)
  local published = call.published[value]
    or (type(value) == "table" and call.published[rawget(value, "init")])
  if not published then
    return nil
  end
  local place = debug.getinfo(published.source, "S")
  local article = comment_above(source_lines(place.source:sub(2)), place.linedefined)
  article.name, article.value, article.line =
    name, value, place.source .. ("%5d"):format(place.linedefined)
  article.keywords = table.move(
    published.signature.names,
    published.signature.own + 1,
    #published.signature.names,
    1,
    {}
  )
  return article
end

local function array_articles()
  local lines, sample = own_lines("meta/array"), native.values({ 0 }, "a sample")
  return tables.map({ "map", "totable" }, function(name)
    local article = comment_above(lines, line_beginning(lines, "function Array:" .. name))
    article.name, article.value, article.keywords = "array:" .. name, sample[name], {}
    return article
  end)
end

-- Each chapter: its title, and pairs of what a function is called on and where it is found.
local function outline()
  local alpaca = require("alpaca")
  local function methods(object)
    return getmetatable(object).__index
  end
  local function pick(...)
    return tables.picked(alpaca, { ... })
  end
  local sector, figure = alpaca.sectors.default_sectors.BKinv, alpaca.plotting.subplots()
  local sector_methods = tables.picked(sector, getmetatable(sector).__members)
  -- stylua: ignore
  return {
    { "Arrays and numbers", { "meta/array", "Array" }, "alpaca.", require("alpaca.arrays") },
    { "Constants and particles", { "constants", "Constants" } },
    { "Couplings", { "couplings", "Couplings" }, "alpaca.", pick("ALPcouplings"),
      "alpaca.ALPcouplings.", alpaca.ALPcouplings,
      "couplings:", native.couplings_methods, "alpaca.json.", alpaca.json },
    { "Observables", { "observables/init", "Observables" }, "alpaca.", require("alpaca.observables") },
    { "Hadronic models", { "observables/hadrons", "Hadrons" }, "alpaca.", require("alpaca.observables.hadrons") },
    { "Beam dumps", { "observables/beam_dumps", "BeamDumps" }, "alpaca.", require("alpaca.observables.beam_dumps") },
    { "Stars and effective couplings", { "observables/astrophysics", "Astrophysics" },
      "alpaca.", require("alpaca.observables.astrophysics") },
    { "Colliders", { "observables/colliders", "Colliders" }, "alpaca.", require("alpaca.observables.colliders") },
    { "Lepton moments", { "observables/precision", "Precision" }, "alpaca.", require("alpaca.observables.precision") },
    { "Measurements", { "experimental_data/init", "Measurement" },
      "alpaca.experimental_data.", alpaca.experimental_data,
      "measurement:", native.measurement_methods },
    { "Sectors", { "sectors/init", "Sector" }, "alpaca.sectors.", alpaca.sectors,
      "alpaca.sectors.Sector.", alpaca.sectors.Sector, "sector:", sector_methods },
    { "Statistics", { "statistics/methods", "ChiSquared" }, "alpaca.statistics.", alpaca.statistics,
      "chi2:", require("alpaca.statistics.methods"), "fit:", require("alpaca.statistics.fit").methods },
    { "Expressions", { "symbolic/expression", "Expression" }, "alpaca.", pick("symbol", "rational"),
      "expression:", methods(alpaca.rational(1)), "symbolic:", require("alpaca.symbolic.couplings").methods },
    { "Models", { "uvmodels/init", "Models" }, "alpaca.uvmodels.", alpaca.uvmodels, "model:", alpaca.uvmodels.ModelBase,
      "alpaca.benchmarks.", alpaca.benchmarks },
    { "Scans", { "scan/init", "Scan" }, "alpaca.", pick("Scan"), "scan:", require("alpaca.scan").methods },
    { "Plots", { "plotting/axes", "Axes" }, "alpaca.plotting.", alpaca.plotting, "ax:", methods(figure.axes[1]),
      "figure:", methods(figure), "legend:", methods(figure.axes[1]:legend()),
      "colorbar:", require("alpaca.plotting.colour_bar").methods },
    { "Exports", { "export/init", "Export" }, "alpaca.export.", alpaca.export },
    { "Citations", { "biblio/init", "Biblio" }, "alpaca.biblio.", alpaca.biblio,
      "alpaca.biblio.citations.", alpaca.biblio.citations },
    { "Clusters", { "cluster/init", "Cluster" }, "alpaca.cluster.", alpaca.cluster },
    { "Help and display", nil, "alpaca.", pick("help", "display") },
  }
end

local function read_chapter(row)
  local chapter = {
    title = row[1],
    about = row[2] and manual.class(table.unpack(row[2])),
    articles = {},
    owners = {},
  }
  for n = 3, #row, 2 do
    local articles = {}
    for name, value in pairs(row[n + 1]) do
      if type(name) == "string" and not name:find("^__") then
        articles[#articles + 1] = article_of(row[n] .. name, value)
      end
    end
    table.sort(articles, function(a, b)
      return a.line < b.line
    end)
    chapter.articles, chapter.owners[row[n + 1]] = tables.joined(chapter.articles, articles), true
  end
  chapter.articles =
    tables.joined(chapter.articles, row[2] and row[2][2] == "Array" and array_articles() or {})
  return chapter
end

local chapters

--- Every public function, by subject.
---@return { title: string, about: alpaca.Comment?, articles: alpaca.Article[], owners: table }[]
function manual.chapters()
  chapters = chapters or tables.map(outline(), read_chapter)
  return chapters
end

--- How the function is called, with the optional parameters in brackets.
---@param article alpaca.Article
---@return string
function manual.signature(article)
  return ("%s(%s)"):format(
    article.name,
    table.concat(
      tables.map(article.parameters, function(parameter)
        return (parameter.optional and "[%s]" or "%s"):format(parameter.name)
      end),
      ", "
    )
  )
end

--- A row of name, type and meaning for each parameter and result.
---@param article alpaca.Article|alpaca.Comment
---@return string[][]
function manual.rows(article)
  return tables.joined(
    tables.map(article.parameters, function(parameter)
      local keywords = parameter.name == "options" and article.keywords and #article.keywords > 0
      local text = keywords
        and ("%s%skeywords: %s"):format(
          parameter.text,
          parameter.text ~= "" and "; " or "",
          table.concat(article.keywords, ", ")
        )
      return { parameter.name, parameter.type, text or parameter.text }
    end),
    tables.map(article.returns, function(result)
      return { "→", result.type, result.text }
    end)
  )
end

return manual
