--- The words of a command: options, values such as pi/4 and A:B:N, and the model.
local arrays = require("alpaca.arrays")
local check = require("alpaca.check")
local files = require("alpaca.files")
local native = require("alpaca.native")
local tables = require("alpaca.tables")

local arguments = {}

--- The metatable of errors that mean wrong usage.
arguments.USAGE = {}

---@param format string
---@param ... any
function arguments.fail(format, ...)
  error(setmetatable({ message = format:format(...) }, arguments.USAGE))
end

--- Calls `f`, and takes its error for wrong usage.
---@param f function
---@param ... any
---@return any
function arguments.checked(f, ...)
  local done, result = pcall(f, ...)
  return done and result or (not done and arguments.fail("%s", check.cause(result)))
end

local ARITHMETIC <const> = {
  pi = math.pi,
  sqrt = math.sqrt,
  exp = math.exp,
  log = math.log,
  sin = math.sin,
  cos = math.cos,
  tan = math.tan,
  asin = math.asin,
  acos = math.acos,
  atan = math.atan,
}

--- A number, which may be written as arithmetic.
---@param text string
---@param name string
---@return number
function arguments.number(text, name)
  local plain = text:gsub("π", "pi"):gsub("−", "-")
  local safe = not plain:find("[^%w.+*/^() -]")
    and not plain:find("function")
    and not plain:find("--", 1, true)
  local formula = safe and load("return 1.0 * " .. plain, "=value", "t", tables.merged(ARITHMETIC))
  local done, value = pcall(formula)
  if not (done and check.is_finite(value)) then
    arguments.fail("%s must be a number such as 1e6 or pi/4, not '%s'", name, text)
  end
  return value
end

--- A number, or A:B:N for N geometric steps.
---@param text string
---@param name string
---@return number|alpaca.Array
function arguments.value(text, name)
  if not text:find(":") then
    return arguments.number(text, name)
  end
  local first, last, count = text:match("^([^:]*):([^:]*):([^:]*)$")
  if not first then
    arguments.fail("a range for %s must be A:B:N, not '%s'", name, text)
  end
  first, last = arguments.number(first, name), arguments.number(last, name)
  count = arguments.checked(
    check.integer,
    arguments.number(count, name),
    "the number of steps of " .. name,
    2,
    100000
  )
  if first == last then
    arguments.fail("the range '%s' of %s is empty", text, name)
  end
  return arguments.checked(check.within, name, arrays.geomspace, first, last, count)
end

---@class alpaca.Words
---@field plain string[] the words that are neither options nor assignments
---@field options table<string, string|string[]|true>
---@field assigned table<string, string> from NAME=VALUE

local function is_value(word)
  return word and not word:find("^%-%-?%a") and not word:find("^[%a_][%w_]*=")
end

-- A list runs up to the next option or assignment, once the model has been named.
local function take_option(read, words, place, kinds)
  local name, attached = words[place]:match("^([^=]*)=?(.*)$")
  name = name == "--output" and "-o" or name
  local kind = kinds[name] or arguments.checked(check.unknown, "option", name, tables.keys(kinds))
  local values = { attached ~= "" and attached or nil }
  while
    kind ~= "flag"
    and is_value(words[place + 1])
    and (#values == 0 or (kind == "list" and #read.plain > 0))
  do
    place, values[#values + 1] = place + 1, words[place + 1]
  end
  if (kind == "flag") ~= (#values == 0) then
    arguments.fail(kind == "flag" and "%s takes no value" or "%s needs a value", name)
  elseif kind == "value" and read.options[name] then
    arguments.fail("%s is given twice", name)
  end
  read.options[name] = kind == "list" and tables.joined(read.options[name] or {}, values)
    or values[1]
    or true
  return place
end

---@param words string[]
---@param kinds table<string, "flag"|"value"|"list"> the command's options
---@return alpaca.Words
function arguments.parse(words, kinds)
  local read, place = { plain = {}, options = {}, assigned = {} }, 1
  while words[place] do
    local name, value = words[place]:match("^([%a_][%w_]*)=(.*)$")
    if words[place]:find("^%-.") then
      place = take_option(read, words, place, kinds)
    elseif name then
      read.assigned[name] = not read.assigned[name] and value
        or arguments.fail("%s is given twice", name)
    else
      table.insert(read.plain, words[place])
    end
    place = place + 1
  end
  return read
end

--- The predefined models and the benchmarks, by name, and their names in order.
---@return table<string, any>
---@return string[]
function arguments.named_models()
  local models, names = {}, {}
  for n, row in ipairs(require("alpaca.uvmodels.predefined").models) do
    names[n], models[row[1]] = row[1], require("alpaca.uvmodels")[row[1]]
  end
  for _, name in ipairs({ "BC9", "BC10", "BC11" }) do
    names[#names + 1], models[name] = name, require("alpaca.benchmarks")[name]
  end
  return models, names
end

local function find_model(word)
  local ending = files.ending(word)
  local models, names = arguments.named_models()
  if models[word] then
    return models[word], type(models[word]) == "table" and models[word].name or word
  elseif ending == "json" then
    return require("alpaca.couplings").ALPcouplings.load(word), word:match("[^/]*$")
  elseif ending == "lua" or native.file_kind(word) then
    local model = require("alpaca.uvmodels").load(word)
    return model, model.name
  end
  return arguments.checked(check.unknown, "model", word, names, true)
end

--- The model and the variables of a command.
---@param read alpaca.Words
---@return any model
---@return string name
---@return table<string, number|alpaca.Array> variables
function arguments.subject(read)
  if #read.plain ~= 1 then
    arguments.fail(
      #read.plain == 0 and "a MODEL is missing" or "unexpected argument '%s'",
      read.plain[2]
    )
  end
  local variables = {}
  for _, name in ipairs(tables.keys(read.assigned)) do
    variables[name] = arguments.value(read.assigned[name], name)
  end
  for _, name in ipairs({ "ma", "fa" }) do
    local text = read.options["--" .. name]
    if text and variables[name] then
      arguments.fail("%s is given twice", name)
    end
    variables[name] = text and arguments.value(text, "--" .. name) or variables[name]
    local lowest = type(variables[name]) == "userdata" and variables[name]:min() or variables[name]
    arguments.checked(check.positive, lowest or 1, name)
  end
  local model, name = find_model(read.plain[1])
  return model, name, variables
end

-- A variable with one of these names goes to a Scan as a symbol.
local SCAN_KEYWORDS <const> = tables.set({ "x", "y", "model" })

--- A Scan whose axes are the variables with a range: ma first, fa last.
---@param model any
---@param variables table<string, number|alpaca.Array>
---@param count integer how many axes the command needs
---@return alpaca.Scan
---@return string[] names of the axes
function arguments.scan(model, variables, count)
  local definition, names = { model = model }, {}
  for _, name in ipairs(tables.keys(variables)) do
    if type(variables[name]) == "number" then
      definition[SCAN_KEYWORDS[name] and require("alpaca.symbolic").symbol(name) or name] =
        variables[name]
    else
      table.insert(names, name == "ma" and 1 or #names + 1, name)
    end
  end
  if names[1] == "fa" and names[2] then
    names = { names[2], "fa", table.unpack(names, 3) }
  end
  if #names ~= count then
    arguments.fail(
      "this command needs %s, but %s",
      count == 1 and "one range A:B:N" or "two ranges A:B:N",
      #names == 0 and "none is given" or "has them for " .. table.concat(names, ", ")
    )
  end
  definition.x, definition.y =
    { names[1], variables[names[1]] }, names[2] and { names[2], variables[names[2]] }
  return arguments.checked(require("alpaca.scan").Scan, definition), names
end

--- The sectors of --sectors: default names, sector files or observables, perhaps with commas between.
---@param read alpaca.Words
---@return table
function arguments.sectors(read)
  local sectors = {}
  for word in table.concat(read.options["--sectors"] or { "all" }, ","):gmatch("[^,]+") do
    local is_file = tables.set({ "json", "yaml", "yml" })[files.ending(word)]
    sectors[#sectors + 1] = is_file and require("alpaca.sectors").Sector.load(word) or word
  end
  arguments.checked(require("alpaca.statistics.request").resolve, sectors, {})
  return sectors
end

--- The files of -o, checked before any work is done.
---@param read alpaca.Words
---@param endings string[]
---@return string[]
function arguments.outputs(read, endings)
  for _, path in ipairs(read.options["-o"] or {}) do
    if not tables.set(endings)[files.ending(path)] then
      arguments.fail(
        "cannot write '%s': the name must end in .%s",
        path,
        table.concat(endings, ", .")
      )
    end
  end
  return read.options["-o"] or {}
end

return arguments
