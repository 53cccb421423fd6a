--- Expressions as the user sees them: operators, substitution and printing.
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local coefficient = require("alpaca.symbolic.coefficient")
local native = require("alpaca.native")
local polynomial = require("alpaca.symbolic.polynomial")
local tables = require("alpaca.support.tables")

--- Symbols and exact fractions under + - * /, whole powers, alpaca.sin, cos, tan and sqrt.
---@class alpaca.Expression
---@operator add: alpaca.Expression
---@operator sub: alpaca.Expression
---@operator mul: alpaca.Expression
---@operator div: alpaca.Expression
---@operator pow: alpaca.Expression
---@operator unm: alpaca.Expression
local Expression = {}
local metatable = { __name = "expression", __index = Expression }

local expression = {}

local terms_of = tables.weak()

---@param terms alpaca.Polynomial
---@return alpaca.Expression
function expression.new(terms)
  local object = setmetatable({}, metatable)
  terms_of[object] = terms
  return object
end

---@param value any
---@return boolean
function expression.is(value)
  return terms_of[value] ~= nil
end

local function constant(x, convert)
  return polynomial.constant(convert(check.number(x, "a number in an expression")))
end

local function as_it_is(x)
  return x
end

--- The normal form of an expression or a number.
---@param value any
---@param inexact? boolean whether a float stays one even if it looks like a fraction
---@return alpaca.Polynomial
function expression.terms(value, inexact)
  local convert = inexact and as_it_is or coefficient.from_number
  if getmetatable(value) == native.complex_metatable then
    local re, im = native.elementary.real(value), native.elementary.imag(value)
    return polynomial.add(
      constant(re, convert),
      polynomial.multiply(polynomial.I, constant(im, convert))
    )
  end
  check.that(
    terms_of[value] or type(value) == "number",
    value,
    "a value here",
    "a number or an expression"
  )
  return terms_of[value] or constant(value, convert)
end

---@param value number|alpaca.Complex|alpaca.Expression
---@return alpaca.Expression
function expression.from(value)
  return terms_of[value] and value or expression.new(expression.terms(value))
end

local new, terms = expression.new, expression.terms

local function is_couplings(value)
  local kind = getmetatable(value)
  return kind == native.couplings_metatable
    or (type(kind) == "table" and kind.__name == "symbolic ALPcouplings")
end

function metatable.__add(a, b)
  return new(polynomial.add(terms(a), terms(b)))
end

function metatable.__sub(a, b)
  return new(polynomial.add(terms(a), polynomial.negate(terms(b))))
end

function metatable.__unm(a)
  return new(polynomial.negate(terms(a)))
end

-- A matrix times an expression is nested lists of expressions.
local function scaled(items, factor)
  if not check.is_plain(items) then
    return items * factor
  end
  return tables.map(items, function(item)
    return scaled(item, factor)
  end)
end

function metatable.__mul(a, b)
  local factor, other = terms_of[a] and a or b, terms_of[a] and b or a
  if is_couplings(other) then
    return require("alpaca.symbolic.couplings").scaled(other, factor)
  elseif check.is_array(other) then
    return scaled(other:totable(), factor)
  end
  return new(polynomial.multiply(terms(a), terms(b)))
end

function metatable.__div(a, b)
  if is_couplings(a) or check.is_array(a) then
    return a * (1 / b)
  end
  return new(polynomial.divide(terms(a), terms(b)))
end

function metatable.__pow(base, exponent)
  local c = polynomial.as_constant(terms(exponent))
  local halves = c and math.tointeger(2 * coefficient.value(c))
  if not halves then
    check.fail(
      "an expression can be raised only to a whole or half-whole power, not to %s",
      tostring(exponent)
    )
  elseif halves % 2 == 1 then
    return new(polynomial.power(polynomial.apply("sqrt", terms(base)), halves))
  end
  return new(polynomial.power(terms(base), halves // 2))
end

function metatable.__eq(a, b)
  return terms_of[a] ~= nil and terms_of[b] ~= nil and #terms_of[a - b] == 0
end

function metatable.__value(x)
  local value = x:subs({})
  if expression.is(value) then
    check.fail("a number is needed here, not the expression %s", x)
  end
  return value
end

function metatable.__tostring(x)
  return require("alpaca.symbolic.notation").text(terms(x))
end

for _, event in ipairs({ "__add", "__sub", "__mul", "__div", "__pow" }) do
  metatable[event] = native.pin(metatable[event])
end

--- One of the elementary functions.
---@param name string
---@param x any
---@return alpaca.Expression
function expression.apply(name, x)
  if name == "tan" then
    return expression.apply("sin", x) / expression.apply("cos", x)
  elseif name ~= "sin" and name ~= "cos" and name ~= "sqrt" then
    check.fail(
      "%s cannot be applied to %s; expressions know sin, cos, tan and sqrt",
      name,
      native.describe(x)
    )
  end
  return new(polynomial.apply(name, terms(x)))
end

--- The name of a symbol, or nil for any other value.
---@param x any
---@return string?
function expression.name_of(x)
  local term = terms_of[x] and #terms_of[x] == 1 and terms_of[x][1]
  local factor = term
    and #term.factors == 1
    and coefficient.value(term.coefficient) == 1
    and term.factors[1]
  return factor and factor.power == 1 and factor.atom.name or nil
end

--- Values by name, from a table whose keys are symbols or their names.
---@param values table
---@return table<string, any>
function expression.by_name(values)
  local named = {}
  for key, value in pairs(check.table(values, "the values")) do
    local name = type(key) == "string" and key or expression.name_of(key)
    check.that(name, key, "a parameter", "a symbol or its name")
    if named[name] ~= nil then
      check.fail("the parameter '%s' is given twice", name)
    end
    named[name] = value
  end
  return named
end

local I <const> = native.complex(0, 1)

--- The value for numbers or arrays. Both take the same steps, and so give the same bits.
---@param p alpaca.Polynomial
---@param values table<string, any> of all its symbols
---@return number|alpaca.Complex|alpaca.Array
function expression.evaluate(p, values)
  local sum
  for _, term in ipairs(p) do
    local product = coefficient.value(term.coefficient)
    for _, factor in ipairs(term.factors) do
      local atom = factor.atom
      local value = atom.argument and expression.evaluate(atom.argument, values)
        or values[atom.name]
        or I
      if native.elementary[atom.kind] then
        value = type(value) == "number" and math[atom.kind](value)
          or native.elementary[atom.kind](value)
      end
      local power = math.abs(factor.power)
      value = power == 1 and value or (power == 2 and value * value or value ^ power)
      product = factor.power > 0 and product * value or product / value
    end
    sum = sum and sum + product or product
  end
  return sum or 0.0
end

local function substituted(p, values)
  local sum = {}
  for _, term in ipairs(p) do
    local product = polynomial.constant(term.coefficient)
    for _, factor in ipairs(term.factors) do
      local atom = factor.atom
      local base = atom.argument and substituted(atom.argument, values)
      if atom.name then
        base = values[atom.name] and terms(values[atom.name])
          or polynomial.symbol(atom.name, atom.tex)
      elseif atom.kind ~= "sum" then
        base = base and polynomial.apply(atom.kind, base) or polynomial.I
      end
      product = polynomial.multiply(product, polynomial.power(base, factor.power))
    end
    sum = polynomial.add(sum, product)
  end
  return sum
end

--- The expression with values for its symbols: a number (or an array) if all have one, else an
--- expression. Symbols that it does not have are passed over.
---@param values? table by symbol or by name
---@return number|alpaca.Complex|alpaca.Array|alpaca.Expression
---@usage (alpaca.symbol("x") ^ 2 + 1):subs { x = 3 }
function Expression:subs(values)
  local named = expression.by_name(values == nil and {} or values)
  local complete = true
  for name in pairs(polynomial.find_symbols(terms(self), {})) do
    if named[name] == nil or terms_of[named[name]] then
      complete = false
    else
      named[name] = native.values(named[name], name)
    end
  end
  return complete and expression.evaluate(terms(self), named)
    or new(substituted(terms(self), named))
end

--- The expression in LaTeX, without dollar signs.
---@return string
---@usage (alpaca.symbol("beta") / 3):latex()
function Expression:latex()
  return require("alpaca.symbolic.notation").latex(terms(self))
end

call.publish_methods(Expression, expression.is, { subs = { plain = true }, latex = {} })

return expression
