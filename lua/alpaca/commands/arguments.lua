--- The words of a command: options, assignments, and values such as pi/4 and A:B:N.
local arrays = require("alpaca.arrays")
local check = require("alpaca.support.check")
local files = require("alpaca.support.files")
local tables = require("alpaca.support.tables")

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
  if not done then
    arguments.fail("%s", check.cause(result))
  end
  return result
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
  if kind == "list" then
    read.options[name] = tables.joined(read.options[name] or {}, values)
  else
    read.options[name] = values[1] or true
  end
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
    elseif read.assigned[name] then
      arguments.fail("%s is given twice", name)
    elseif name then
      read.assigned[name] = value
    else
      table.insert(read.plain, words[place])
    end
    place = place + 1
  end
  return read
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
