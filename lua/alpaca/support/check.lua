--- Checks of arguments. Errors name the value, the cause and the user's line.
local native = require("alpaca.native")

local check = {}

--- Raises an error at the user's line.
---@param format string
---@param ... any
function check.fail(format, ...)
  native.fail(format:format(...))
end

--- Warns on standard error, once for each message.
---@param format string
---@param ... any
function check.warn(format, ...)
  native.warn(format:format(...))
end

--- Says on standard error what is no fault, but must not go unseen.
---@param format string
---@param ... any
function check.note(format, ...)
  io.stdout:flush()
  io.stderr:write("alpaca: note: ", format:format(...), "\n")
end

--- Raises the error for a name that is none of the known ones.
---@param what string
---@param name any
---@param known string[]
---@param listed? boolean whether to list them all
function check.unknown(what, name, known, listed)
  if type(name) ~= "string" then
    check.fail("a %s must be a string, not %s", what, native.describe(name))
  end
  local nearest = native.nearest(name, known)
  check.fail(
    "unknown %s '%s'%s%s",
    what,
    name,
    nearest and ("; did you mean '%s'?"):format(nearest) or "",
    listed and (" (known: %s)"):format(#known > 0 and table.concat(known, ", ") or "none") or ""
  )
end

--- Raises an error that says what to use, if this is a well-known name from Python.
---@param kind "numpy"|"axes"|"figure"|"pyplot"|"keywords"
---@param name any
function check.not_here(kind, name)
  local advice = require("alpaca.support.instead")[kind][name]
  if advice then
    check.fail(
      "there is no %s'%s' here; use %s",
      kind == "keywords" and "keyword " or "",
      name,
      advice
    )
  end
end

---@generic T
---@param holds any
---@param value T
---@param name string
---@param expected string
---@return T
function check.that(holds, value, name, expected)
  if not holds then
    check.fail("%s must be %s, not %s", name, expected, native.describe(value))
  end
  return value
end

---@param value any
---@return boolean
function check.is_finite(value)
  return type(value) == "number" and value - value == 0
end

---@param value any
---@return boolean
function check.is_array(value)
  return getmetatable(value) == native.array_metatable
end

--- A table that is no object.
---@param value any
---@return boolean
function check.is_plain(value)
  if type(value) ~= "table" then
    return false
  end
  local metatable = getmetatable(value)
  return type(metatable) ~= "table" or not metatable.__name
end

---@param value any
---@param name string
---@return number
function check.number(value, name)
  return check.that(check.is_finite(value), value, name, "a finite number") + 0.0
end

---@param value any
---@param name string
---@return number
function check.positive(value, name)
  return check.that(check.is_finite(value) and value > 0, value, name, "a positive number") + 0.0
end

--- Both ends are allowed.
---@param value any
---@param name string
---@param low number
---@param high number
---@return number
function check.between(value, name, low, high)
  if not (check.is_finite(value) and value >= low and value <= high) then
    check.that(false, value, name, ("between %g and %g"):format(low, high))
  end
  return value
end

--- A real number or an array of them.
---@param value any
---@param name string
---@param positive? boolean
---@return number|alpaca.Array
function check.reals(value, name, positive)
  local array, _, element = native.values(value, name)
  local lowest = element == "real" and (type(array) == "number" and array or array:min())
  check.that(
    lowest and lowest == lowest and (lowest > 0 or not positive),
    lowest or value,
    name,
    positive and "positive" or "real"
  )
  return array
end

---@param value any
---@param name string
---@param low integer
---@param high integer
---@return integer
function check.integer(value, name, low, high)
  local whole = type(value) == "number" and math.tointeger(value)
  if not (whole and whole >= low and whole <= high) then
    check.that(false, value, name, ("a whole number from %d to %d"):format(low, high))
  end
  return whole
end

---@param value any
---@param name string
---@return string
function check.string(value, name)
  return check.that(type(value) == "string", value, name, "a string")
end

---@param value any
---@param name string
---@return string?
function check.optional_string(value, name)
  return value ~= nil and check.string(value, name) or nil
end

---@param value any
---@param name string
---@param default boolean
---@return boolean
function check.flag(value, name, default)
  if value == nil then
    return default
  end
  return check.that(type(value) == "boolean", value, name, "true or false")
end

---@param value any
---@param name string
---@return table
function check.table(value, name)
  return check.that(check.is_plain(value), value, name, "a table")
end

--- A list without gaps or named keys, from which `ipairs` would silently drop items.
---@param value any
---@param name string
---@return any[]
function check.list(value, name)
  check.that(check.is_plain(value), value, name, "a list")
  local count, whole = 0, true
  for _ in pairs(value) do
    count = count + 1
    whole = whole and value[count] ~= nil
  end
  if not whole or value[count + 1] ~= nil then -- with a default value, `ipairs` would never end
    check.fail("%s must be a list without gaps or named keys", name)
  end
  return value
end

--- The items of a table that has nothing beyond its first two.
---@param value table
---@param name string
---@return any first
---@return any second
function check.pair(value, name)
  for key in pairs(value) do
    if key ~= 1 and key ~= 2 then
      check.fail("%s has two items, so its key '%s' would have no effect", name, key)
    end
  end
  return value[1], value[2]
end

---@param value any
---@param name string
---@param choices string[]
---@return string
function check.choice(value, name, choices)
  for _, choice in ipairs(choices) do
    if value == choice then
      return value
    end
  end
  return check.unknown(name, value, choices, true)
end

--- A table whose keys are all among the known ones.
---@param value any
---@param name string
---@param known string[]
---@return table
function check.keys(value, name, known)
  for key in pairs(check.table(value, name)) do
    check.choice(key, "key of " .. name, known)
  end
  return value
end

--- Calls `f`, and puts `context` before the cause of an error.
---@param context string
---@param f function
---@param ... any
---@return any
function check.within(context, f, ...)
  local done, result = pcall(f, ...)
  if not done then
    check.fail("%s: %s", context, check.cause(result))
  end
  return result
end

--- An error's message without its place.
---@param message any
---@return string
function check.cause(message)
  return (tostring(message):gsub("^[^\n]-:%d+: ", "", 1))
end

return check
