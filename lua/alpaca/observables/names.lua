--- The ways to name an observable.
local check = require("alpaca.support.check")
local native = require("alpaca.native")

local names = {}

--- A name; for a cross section the name and its s in GeV²; or an Observable.
---@alias alpaca.ObservableName string|{ [1]: string, [2]: number }|alpaca.Observable

---@param value any
---@return boolean
function names.is_observable(value)
  return getmetatable(value) == native.observable_metatable
end

--- Whether a value is one observable rather than a list of them.
---@param value any
---@return boolean
function names.is_name(value)
  return type(value) == "string"
    or names.is_observable(value)
    or (
      check.is_plain(value)
      and type(value[1]) == "string"
      and type(value[2]) == "number"
      and #value == 2
    )
end

--- The text and the s of a name. Any other value is passed on, for the caller to refuse.
---@param name any
---@param s? number given beside it, which must then agree
---@return any text
---@return number? s
function names.split(name, s)
  if type(name) == "string" or not names.is_name(name) then
    return name, s
  end
  local text, own
  if names.is_observable(name) then
    text, own = native.observable_name(name)
  else
    text, own = name[1], name[2]
  end
  if own and s ~= nil and not native.same_energy(own, check.number(s, "s")) then
    check.fail("'%s' has s = %.10g GeV² already, not %.10g", text, own, s)
  end
  return text, own or s
end

--- What a file would have in place of an Observable. Any other value is passed on.
---@param name any
---@return any
function names.plain(name)
  if not names.is_observable(name) then
    return name
  end
  local text, s = native.observable_name(name)
  return s and { text, s } or text
end

return names
