--- Couplings with symbols. Running is linear, so they are kept as a sum of monomials, each times
--- numeric couplings, and every such direction is run like any other set.
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local coefficient = require("alpaca.symbolic.coefficient")
local entries = require("alpaca.symbolic.entries")
local expression = require("alpaca.symbolic.expression")
local native = require("alpaca.native")
local numeric = require("alpaca.couplings")
local polynomial = require("alpaca.symbolic.polynomial")
local tables = require("alpaca.support.tables")

--- Couplings whose entries are expressions. They index, add and scale as numeric ones do.
---@class alpaca.SymbolicCouplings
---@field scale number
---@field ew_scale number
---@field basis alpaca.Basis
---@field [string] any
---@operator add: alpaca.SymbolicCouplings
---@operator sub: alpaca.SymbolicCouplings
---@operator mul: alpaca.SymbolicCouplings
---@operator div: alpaca.SymbolicCouplings
---@operator unm: alpaca.SymbolicCouplings
local Symbolic = {}
local metatable = { __name = "symbolic ALPcouplings" }

local symbolic_couplings = { methods = Symbolic }

local ROUNDING <const> = 1e-14 -- of a direction's largest entry: what is left of a cancellation

-- For each object: `frame`, zero couplings with its scale and Yukawas; `entries`; `parameters`.
local state_of = tables.weak()

local function create(frame, list, parameters)
  local object = setmetatable({}, metatable)
  state_of[object] = {
    frame = frame,
    entries = list,
    parameters = entries.parameters(list, tables.set(parameters or {})),
  }
  return object
end

---@param value any
---@return boolean
function symbolic_couplings.is(value)
  return state_of[value] ~= nil
end

---@param values table<string, any>
---@param frame alpaca.Couplings zero couplings that give the scale, the basis and the Yukawas
---@return alpaca.SymbolicCouplings
function symbolic_couplings.new(values, frame)
  return create(frame, entries.read(values, frame.basis))
end

-- The entries of the sum of monomial × numeric couplings, without those that are only `rounding`.
local function entries_of_directions(directions, basis, rounding)
  local largest = {}
  entries.each_place(basis, function(name, i, j)
    for _, direction in ipairs(directions) do
      local size = native.elementary.abs(numeric.entry(direction.couplings, name, i, j))
      largest[direction] = math.max(largest[direction] or 0, size)
    end
  end)
  return entries.collect(basis, function(name, i, j)
    local terms = {}
    for _, direction in ipairs(directions) do
      local z = numeric.entry(direction.couplings, name, i, j)
      local function significant(x)
        return math.abs(x) > rounding * largest[direction] and x or 0
      end
      z = native.complex(
        significant(native.elementary.real(z)),
        significant(native.elementary.imag(z))
      )
      terms =
        polynomial.add(terms, polynomial.multiply(expression.terms(z, true), direction.monomial))
    end
    return terms
  end)
end

-- The imaginary unit stays with the numbers, so that a Hermitian set has Hermitian directions.
local function directions_of(state)
  local by_key = {}
  for _, entry in ipairs(state.entries) do
    for _, term in ipairs(entry.terms) do
      local value, monomial = coefficient.value(term.coefficient), polynomial.monomial(term)
      if term.factors[1] and term.factors[1].atom.kind == "i" then
        value, monomial = native.complex(0, value), polynomial.divide(monomial, polynomial.I)
      end
      local direction = by_key[monomial[1].key] or { monomial = monomial, couplings = state.frame }
      local sum = numeric.entry(direction.couplings, entry.name, entry.row, entry.column) + value
      direction.couplings = native.fill_couplings(
        direction.couplings,
        state.frame.basis,
        { { entry.name, entry.row, entry.column, sum } }
      )
      by_key[monomial[1].key] = direction
    end
  end
  return tables.map(tables.keys(by_key), function(key)
    return by_key[key]
  end)
end

local function state_from(c)
  if numeric.is(c) then
    local one = polynomial.constant(coefficient.ONE)
    return {
      frame = 0 * c,
      entries = entries_of_directions({ { monomial = one, couplings = c } }, c.basis, 0),
      parameters = {},
    }
  end
  return state_of[c] or check.that(false, c, "the other operand", "couplings")
end

local function mapped(state, change)
  return tables.map(state.entries, function(entry)
    local terms = change(entry.terms)
    return #terms > 0 and tables.merged(entry, { terms = terms })
  end)
end

---@param c alpaca.Couplings|alpaca.SymbolicCouplings
---@param factor number|alpaca.Complex|alpaca.Expression
---@return alpaca.SymbolicCouplings
function symbolic_couplings.scaled(c, factor)
  local state, terms = state_from(c), expression.terms(factor)
  return create(
    state.frame,
    mapped(state, function(own)
      return polynomial.multiply(own, terms)
    end),
    state.parameters
  )
end

--- The couplings at a lower scale, under any integrator.
---@param scale_out number GeV
---@param basis alpaca.Basis
---@param options? alpaca.RunOptions
---@return alpaca.SymbolicCouplings
---@usage model:symbolic_couplings(1000):match_run(2, "VA_below").ceA[1][1]
function Symbolic:match_run(scale_out, basis, options)
  local state = state_of[self]
  local frame, directions = state.frame:match_run(scale_out, basis, options), directions_of(state)
  for _, direction in ipairs(directions) do
    direction.couplings = direction.couplings:match_run(scale_out, basis, options)
  end
  return create(frame, entries_of_directions(directions, basis, ROUNDING), state.parameters)
end

--- The couplings in another basis at the same scale.
---@param basis alpaca.Basis
---@param options? alpaca.RunOptions
---@return alpaca.SymbolicCouplings
---@usage model:symbolic_couplings(1000):translate("massbasis_ew").cgamma
function Symbolic:translate(basis, options)
  return self:match_run(self.scale, basis, options)
end

--- Numeric couplings, for a value of every symbol. Arrays of values give an array of couplings.
---@param values table by symbol or by name
---@return alpaca.Couplings|alpaca.Array
---@usage model:symbolic_couplings(1000):subs { beta = 0.5 }
function Symbolic:subs(values)
  local state = state_of[self]
  local named =
    entries.check_values(values == nil and {} or values, state.parameters, "this set of couplings")
  return entries.evaluate(state.entries, named, state.frame, state.frame.basis)
end

--- An independent copy.
---@return alpaca.SymbolicCouplings
---@usage model:symbolic_couplings(1000):copy().cB
function Symbolic:copy()
  local state = state_of[self]
  return create(state.frame, state.entries, state.parameters)
end

call.publish_methods(Symbolic, symbolic_couplings.is, {
  match_run = { required = 2, keywords = call.RUNNING },
  translate = { required = 1, keywords = call.RUNNING },
  subs = { plain = true },
  copy = {},
})

---@param c alpaca.SymbolicCouplings
---@return string[] sorted
function symbolic_couplings.parameters(c)
  return state_of[c].parameters
end

local function terms_at(state, name, i, j)
  for _, entry in ipairs(state.entries) do
    if entry.name == name and entry.row == i and entry.column == j then
      return entry.terms
    end
  end
  return {}
end

local function rebuilt(frame, parameters, terms_of)
  return create(frame, entries.collect(frame.basis, terms_of), parameters)
end

local function assign(c, name, terms_of)
  local state = state_of[c]
  state_of[c] = state_of[rebuilt(state.frame, {}, function(other, i, j)
    return other == name and terms_of(i, j) or terms_at(state, other, i, j)
  end)]
end

-- A list whose items are read and written through two functions.
local function view(size, read, write)
  return setmetatable({}, {
    __len = function()
      return size
    end,
    __index = function(_, i)
      return i ~= size + 1 and read(check.integer(i, "an index", 1, size)) or nil
    end,
    __newindex = function(_, i, value)
      write(check.integer(i, "an index", 1, size), value)
    end,
    __tostring = function(self)
      return "{ " .. table.concat(tables.map(self, tostring), ", ") .. " }"
    end,
  })
end

local function row_view(c, name, size, row)
  return view(size, function(column)
    return expression.new(terms_at(state_of[c], name, row, column))
  end, function(column, value)
    assign(c, name, function(i, j)
      return i == row and j == column and expression.terms(value)
    end)
  end)
end

function metatable.__index(c, key)
  local state = state_of[c] or check.fail("expected symbolic couplings")
  if Symbolic[key] then
    return Symbolic[key]
  elseif key == "scale" or key == "ew_scale" or key == "basis" then
    return state.frame[key]
  end
  local zero = state.frame[key]
  if type(zero) == "function" then
    check.fail("'%s' needs numbers: call subs first", key)
  elseif type(zero) == "number" then
    return expression.new(terms_at(state, key, 1, 1))
  end
  return view(#zero, function(row)
    return row_view(c, key, #zero, row)
  end, function()
    check.fail("assign the whole coupling '%s', or single entries", key)
  end)
end

function metatable.__newindex(c, name, value)
  local given = { entries = entries.read({ [name] = value }, c.basis) }
  assign(c, name, function(i, j)
    return terms_at(given, name, i, j)
  end)
end

function metatable.__add(a, b)
  local x, y = state_from(a), state_from(b)
  return rebuilt(x.frame + y.frame, tables.joined(x.parameters, y.parameters), function(name, i, j)
    return polynomial.add(terms_at(x, name, i, j), terms_at(y, name, i, j))
  end)
end

function metatable.__sub(a, b)
  state_from(b)
  return a + -1 * b
end

function metatable.__unm(c)
  return -1 * c
end

function metatable.__mul(a, b)
  return symbolic_couplings.scaled(state_of[a] and a or b, state_of[a] and b or a)
end

function metatable.__div(c, divisor)
  return symbolic_couplings.scaled(c, 1 / expression.from(divisor))
end

function metatable.__value(c)
  local parameters = state_from(c).parameters
  if #parameters > 0 then
    check.fail(
      "these couplings are symbolic: give numbers for %s with subs",
      table.concat(parameters, ", ")
    )
  end
  return c:subs({})
end

local function listed(c, form)
  local state = state_from(c)
  local title = require("alpaca.support.printing").couplings_title(state.frame)
  return require("alpaca.symbolic.listing")[form](title, state.entries, state.frame.basis)
end

function metatable.__tostring(c)
  return listed(c, "text")
end

function metatable.__report(c)
  return listed(c, "report")
end

metatable.__members = tables.joined(tables.keys(Symbolic), { "scale", "ew_scale", "basis" })

return symbolic_couplings
