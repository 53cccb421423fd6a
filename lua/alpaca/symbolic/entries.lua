--- Couplings whose values are expressions, as a list of their entries.
local check = require("alpaca.support.check")
local expression = require("alpaca.symbolic.expression")
local native = require("alpaca.native")
local polynomial = require("alpaca.symbolic.polynomial")
local tables = require("alpaca.support.tables")

local entries = {}

---@class alpaca.SymbolicEntry
---@field name string of the coupling
---@field row integer
---@field column integer
---@field terms alpaca.Polynomial not zero

--- Whether a value has items, as a matrix or one of its rows does.
---@param value any
---@return boolean
function entries.is_sequence(value)
  return check.is_plain(value) or check.is_array(value)
end

--- Refuses the keys beside a sequence's items. Unlike `check.list`, it lets arrays and views pass.
---@param sequence table|alpaca.Array
---@param name string
function entries.check_only_items(sequence, name)
  for key in pairs(check.is_plain(sequence) and sequence or {}) do
    if math.type(key) ~= "integer" or key < 1 or key > #sequence then
      check.fail("%s is a list, so its key '%s' would have no effect", name, key)
    end
  end
end

local function check_square(value, slot)
  local square = slot.size > 1 and #value == slot.size
  for i = 1, square and slot.size or 0 do
    square = square and entries.is_sequence(value[i]) and #value[i] == slot.size
  end
  if not square then
    check.fail(
      "coupling '%s' must be a number or an expression%s",
      slot.name,
      slot.size > 1 and (", or a %d×%d matrix of them"):format(slot.size, slot.size) or ""
    )
  end
end

--- Visits every entry that the basis has, in its order.
---@param basis string
---@param visit fun(name: string, row: integer, column: integer)
function entries.each_place(basis, visit)
  for _, slot in ipairs(native.coupling_slots(basis)) do
    for n = 0, slot.size * slot.size - 1 do
      visit(slot.name, n // slot.size + 1, n % slot.size + 1)
    end
  end
end

--- Those that are not zero, in the order of the basis.
---@param basis string
---@param terms_at fun(name: string, row: integer, column: integer): alpaca.Polynomial
---@return alpaca.SymbolicEntry[]
function entries.collect(basis, terms_at)
  local list = {}
  entries.each_place(basis, function(name, i, j)
    local terms = terms_at(name, i, j)
    list[#list + 1] = #terms > 0 and { name = name, row = i, column = j, terms = terms } or nil
  end)
  return list
end

--- In the order of the basis. A single value given for a matrix multiplies the identity.
---@param values table<string, any>
---@param basis string
---@return alpaca.SymbolicEntry[]
function entries.of(values, basis)
  local slots, list = native.coupling_slots(basis), {}
  local names = tables.map(slots, function(slot)
    return slot.name
  end)
  for name in pairs(check.table(values, "the couplings")) do
    check.choice(name, "coupling", names)
  end
  for _, slot in ipairs(slots) do
    local value = values[slot.name]
    local matrix = entries.is_sequence(value)
    if matrix then
      check_square(value, slot)
    end
    for n = 0, value ~= nil and slot.size * slot.size - 1 or -1 do
      local i, j = n // slot.size + 1, n % slot.size + 1
      local item = value
      if matrix then
        item = value[i][j]
      end
      local terms = (matrix or i == j) and expression.terms(item) or {}
      list[#list + 1] = #terms > 0 and { name = slot.name, row = i, column = j, terms = terms }
        or nil
    end
  end
  return list
end

--- The same for values as the user gave them. `of` runs in every get_couplings, and checks less.
---@param values table<string, any>
---@param basis string
---@return alpaca.SymbolicEntry[]
function entries.read(values, basis)
  local list = entries.of(values, basis)
  for name, value in pairs(values) do
    local what = ("coupling '%s'"):format(name)
    for _, sequence in ipairs(check.is_plain(value) and { value, table.unpack(value) } or {}) do
      entries.check_only_items(sequence, what)
    end
  end
  return list
end

---@param list alpaca.SymbolicEntry[]
---@param found? table<string, true> further names
---@return string[] sorted
function entries.parameters(list, found)
  found = found or {}
  for _, entry in ipairs(list) do
    polynomial.find_symbols(entry.terms, found)
  end
  return tables.keys(found)
end

--- Checks that exactly the parameters have values, all real.
---@param values table by symbol or by name
---@param parameters string[]
---@param owner string what to call the parameters' owner in an error
---@return table<string, number|alpaca.Array>
function entries.check_values(values, parameters, owner)
  local named, known = expression.by_name(values), tables.set(parameters)
  local listed = #parameters > 0 and "its parameters are " .. table.concat(parameters, ", ")
    or "it has no parameters"
  for name, value in pairs(named) do
    if not known[name] then
      check.fail("%s has no parameter '%s'; %s", owner, name, listed)
    end
    value = expression.is(value) and value:subs() or value
    if type(value) == "number" then
      named[name] = check.number(value, ("the parameter '%s'"):format(name))
    else
      local array, _, element = native.values(value, ("the parameter '%s'"):format(name))
      named[name] =
        check.that(element == "real", array, ("the parameter '%s'"):format(name), "real")
    end
  end
  for _, name in ipairs(parameters) do
    if named[name] == nil then
      check.fail("%s needs a value for '%s'; %s", owner, name, listed)
    end
  end
  return named
end

--- The couplings for these values, which may be arrays.
---@param list alpaca.SymbolicEntry[]
---@param values table<string, number|alpaca.Array>
---@param frames alpaca.Couplings|alpaca.Array zero couplings that give the scale and the Yukawas
---@param basis string
---@return alpaca.Couplings|alpaca.Array
function entries.evaluate(list, values, frames, basis)
  local known = {} -- a universal coupling has the same terms three times
  return native.fill_couplings(
    frames,
    basis,
    tables.map(list, function(entry)
      known[entry.terms] = known[entry.terms] or expression.evaluate(entry.terms, values)
      return { entry.name, entry.row, entry.column, known[entry.terms] }
    end)
  )
end

return entries
