--- The normal form of expressions: a sum of terms, each a coefficient times whole powers of atoms.
---
--- An atom is a symbol, the imaginary unit, a sine, cosine or root of a polynomial, or a sum that
--- stands in a denominator. Like terms are collected, and cos² becomes 1 − sin², (√x)² becomes x and
--- i² becomes −1. Nothing is changed once it is made.
local check = require("alpaca.support.check")
local coefficient = require("alpaca.symbolic.coefficient")
local tables = require("alpaca.support.tables")

---@class alpaca.Atom
---@field kind "symbol"|"i"|"sin"|"cos"|"sqrt"|"sum"
---@field key string the same for equal atoms; their order in a term
---@field name? string
---@field tex? string
---@field argument? alpaca.Polynomial

---@class alpaca.Term
---@field coefficient alpaca.Coefficient
---@field factors { atom: alpaca.Atom, power: integer }[]
---@field key string of the factors

---@alias alpaca.Polynomial alpaca.Term[] sorted by key

local polynomial = {}

local MAX_TERMS <const>, MAX_POWER <const>, MAX_DEPTH <const> = 2000, 1000, 50
local MAX_PRODUCTS <const> = 100000 -- of two terms, in one multiplication
local MAX_ATOM_KEY <const> = 100000

local function too_large(what, limit)
  check.fail("the expression is too large: the limit is %d %s", limit, what)
end

local function new_term(c, factors)
  local keys = {}
  for i, factor in ipairs(factors) do
    if math.abs(factor.power) > MAX_POWER then
      too_large("for a power", MAX_POWER)
    end
    keys[i] = factor.atom.key .. "^" .. factor.power
  end
  if not check.is_finite(coefficient.value(c)) then
    check.fail("a coefficient of the expression is not finite")
  end
  return { coefficient = c, factors = factors, key = table.concat(keys, "*") }
end

local function collected(terms)
  local by_key = {}
  for _, term in ipairs(terms) do
    local known = by_key[term.key]
    by_key[term.key] = known
        and new_term(coefficient.add(known.coefficient, term.coefficient), term.factors)
      or term
  end
  local sum = tables.map(tables.keys(by_key), function(key)
    return coefficient.value(by_key[key].coefficient) ~= 0 and by_key[key]
  end)
  if #sum > MAX_TERMS then
    too_large("terms", MAX_TERMS)
  end
  return sum
end

---@param c alpaca.Coefficient
---@return alpaca.Polynomial
function polynomial.constant(c)
  return collected({ new_term(c, {}) })
end

local ONE <const>, MINUS_ONE <const> = polynomial.constant({ 1, 1 }), polynomial.constant({ -1, 1 })

--- Its coefficient, if the polynomial has no atoms.
---@param p alpaca.Polynomial
---@return alpaca.Coefficient?
function polynomial.as_constant(p)
  return #p == 0 and coefficient.ZERO or (#p == 1 and p[1].key == "" and p[1].coefficient) or nil
end

--- A text that only equal polynomials share.
---@param p alpaca.Polynomial
---@return string
function polynomial.key(p)
  return table.concat(
    tables.map(p, function(term)
      return coefficient.key(term.coefficient) .. " " .. term.key
    end),
    "+"
  )
end

local function of_atom(atom, power)
  return { new_term(coefficient.ONE, { { atom = atom, power = power or 1 } }) }
end

local function function_atom(kind, argument)
  local depth, key = 1, polynomial.key(argument)
  for _, term in ipairs(argument) do
    for _, factor in ipairs(term.factors) do
      depth = math.max(depth, (factor.atom.depth or 0) + 1)
    end
  end
  if depth > MAX_DEPTH then
    too_large("levels of nesting", MAX_DEPTH)
  elseif #key > MAX_ATOM_KEY then
    too_large("characters inside a function", MAX_ATOM_KEY)
  end
  local order = kind == "sin" and "~a" or "~" -- after the symbols, and the sine first
  return {
    kind = kind,
    argument = argument,
    depth = depth,
    key = ("%s%s(%s)"):format(order, kind, key),
  }
end

---@param name string
---@param tex string
---@return alpaca.Polynomial
function polynomial.symbol(name, tex)
  return of_atom({ kind = "symbol", name = name, tex = tex, key = ("%q"):format(name) })
end

polynomial.I = of_atom({ kind = "i", key = "!i" })

---@param a alpaca.Polynomial
---@param b alpaca.Polynomial
---@return alpaca.Polynomial
function polynomial.add(a, b)
  return collected(tables.joined(a, b))
end

-- What the square of an atom is replaced by.
local function square_of(atom)
  if atom.kind == "cos" then
    return polynomial.add(ONE, polynomial.negate(of_atom(function_atom("sin", atom.argument), 2)))
  end
  return atom.kind == "i" and MINUS_ONE or (atom.kind == "sqrt" and atom.argument) or nil
end

-- A power of an atom in another form, if it is not normal as it stands.
local function rewritten(atom, power)
  if atom.kind == "sum" and power > 0 then
    return polynomial.power(atom.argument, power)
  end
  local reducible = power >= 2
    or (atom.kind == "i" and power < 0)
    or (atom.kind == "sqrt" and power <= -2)
  local square = reducible and square_of(atom)
  return square
    and polynomial.multiply(
      polynomial.power(square, power // 2),
      power % 2 == 1 and of_atom(atom) or ONE
    )
end

local function normalised(c, factors)
  local kept, rest = {}, nil
  for _, factor in ipairs(factors) do
    local other_form = rewritten(factor.atom, factor.power)
    if other_form then
      rest = polynomial.multiply(rest or ONE, other_form)
    elseif factor.power ~= 0 then
      kept[#kept + 1] = factor
    end
  end
  return rest and polynomial.multiply({ new_term(c, kept) }, rest) or { new_term(c, kept) }
end

local function multiply_terms(a, b)
  local by_key = {}
  for _, factor in ipairs(tables.joined(a.factors, b.factors)) do
    local known = by_key[factor.atom.key]
    by_key[factor.atom.key] = known and { atom = known.atom, power = known.power + factor.power }
      or factor
  end
  return normalised(
    coefficient.multiply(a.coefficient, b.coefficient),
    tables.map(tables.keys(by_key), function(key)
      return by_key[key]
    end)
  )
end

---@param a alpaca.Polynomial
---@param b alpaca.Polynomial
---@return alpaca.Polynomial
function polynomial.multiply(a, b)
  local terms = {}
  if #a * #b > MAX_PRODUCTS then
    too_large("products of terms in one step", MAX_PRODUCTS)
  end
  for _, x in ipairs(a) do
    for _, y in ipairs(b) do
      tables.extend(terms, multiply_terms(x, y))
    end
    if #terms > MAX_PRODUCTS then
      too_large("products of terms in one step", MAX_PRODUCTS)
    end
  end
  return collected(terms)
end

---@param p alpaca.Polynomial
---@return alpaca.Polynomial
function polynomial.negate(p)
  return polynomial.multiply(MINUS_ONE, p)
end

local function invert_term(term)
  return normalised(
    coefficient.inverse(term.coefficient),
    tables.map(term.factors, function(factor)
      return { atom = factor.atom, power = -factor.power }
    end)
  )
end

local function inverse(p)
  if #p == 0 then
    check.fail("division by zero in an expression")
  elseif #p == 1 then
    return invert_term(p[1])
  end
  local scale = polynomial.constant(coefficient.inverse(p[1].coefficient))
  return polynomial.multiply(
    scale,
    of_atom(function_atom("sum", polynomial.multiply(scale, p)), -1)
  )
end

-- Orders terms by their powers, atom by atom, which multiplication preserves.
local function precedes(a, b)
  local difference = {}
  for sign, term in pairs({ [1] = a, [-1] = b }) do
    for _, factor in ipairs(term.factors) do
      difference[factor.atom.key] = (difference[factor.atom.key] or 0) + sign * factor.power
    end
  end
  for _, key in ipairs(tables.keys(difference)) do
    if difference[key] ~= 0 then
      return difference[key] > 0
    end
  end
  return false
end

local function leading_term(p)
  local leading = p[1]
  for _, term in ipairs(p) do
    leading = precedes(term, leading) and term or leading
  end
  return leading
end

--- Long division is tried first, so that a common factor cancels.
---@param a alpaca.Polynomial
---@param b alpaca.Polynomial
---@return alpaca.Polynomial
function polynomial.divide(a, b)
  local quotient, rest = {}, a
  for _ = 1, #b > 1 and math.min(#a + 8, 64) or 0 do
    if #rest == 0 then
      break
    end
    local step = polynomial.multiply({ leading_term(rest) }, invert_term(leading_term(b)))
    quotient = polynomial.add(quotient, step)
    rest = polynomial.add(rest, polynomial.negate(polynomial.multiply(step, b)))
  end
  return #b > 1 and #rest == 0 and quotient or polynomial.multiply(a, inverse(b))
end

---@param p alpaca.Polynomial
---@param n integer
---@return alpaca.Polynomial
function polynomial.power(p, n)
  if math.abs(n + 0.0) > MAX_POWER then
    too_large("for a power", MAX_POWER)
  elseif n < 0 then
    return polynomial.power(inverse(p), -n)
  elseif n <= 1 then
    return n == 1 and p or ONE
  end
  local half = polynomial.power(p, n // 2)
  return polynomial.multiply(polynomial.multiply(half, half), n % 2 == 1 and p or ONE)
end

---@param kind "sin"|"cos"|"sqrt"
---@param p alpaca.Polynomial
---@return alpaca.Polynomial
function polynomial.apply(kind, p)
  local c = polynomial.as_constant(p)
  if kind == "sqrt" then
    if c and coefficient.value(c) < 0 then
      return polynomial.multiply(polynomial.I, polynomial.apply(kind, polynomial.negate(p)))
    end
    local root = c and coefficient.root(c)
    return root and polynomial.constant(root) or of_atom(function_atom(kind, p))
  elseif #p == 0 then
    return kind == "cos" and ONE or p
  elseif coefficient.value(p[1].coefficient) < 0 then
    local mirrored = polynomial.apply(kind, polynomial.negate(p))
    return kind == "cos" and mirrored or polynomial.negate(mirrored)
  end
  return of_atom(function_atom(kind, p))
end

--- The polynomial without its coefficient, for one term.
---@param term alpaca.Term
---@return alpaca.Polynomial
function polynomial.monomial(term)
  return { new_term(coefficient.ONE, term.factors) }
end

---@param p alpaca.Polynomial
---@param found table<string, true> receives the names
---@return table<string, true> found
function polynomial.find_symbols(p, found)
  for _, term in ipairs(p) do
    for _, factor in ipairs(term.factors) do
      if factor.atom.name then
        found[factor.atom.name] = true
      end
      polynomial.find_symbols(factor.atom.argument or {}, found)
    end
  end
  return found
end

return polynomial
