--- Making expressions.
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local coefficient = require("alpaca.symbolic.coefficient")
local expression = require("alpaca.symbolic.expression")
local polynomial = require("alpaca.symbolic.polynomial")
local typesetting = require("alpaca.support.tex")

---@class alpaca.Symbols
local symbolic = {}

local LARGEST <const> = 1 << 52

--- A real parameter. Symbols of the same name are the same symbol.
---@param name string
---@param tex? string how it is typeset, without dollar signs
---@return alpaca.Expression
---@usage alpaca.symbol("X", [[\mathcal{X}]]) / 3
function symbolic.symbol(name, tex)
  check.that(
    type(name) == "string" and #name > 0 and #name <= 200,
    name,
    "a symbol's name",
    "a short string"
  )
  return expression.new(
    polynomial.symbol(
      name,
      tex == nil and typesetting.of_name(name)
        or typesetting.warn_if_eaten(check.string(tex, "tex"))
    )
  )
end
call.publish(symbolic, "symbol", { required = 1 })

--- The exact fraction p/q.
---@param p integer
---@param q? integer 1 by default
---@return alpaca.Expression
---@usage alpaca.rational(8, 3) + 1
function symbolic.rational(p, q)
  p, q =
    check.integer(p, "the numerator", -LARGEST, LARGEST),
    check.integer(q or 1, "the denominator", -LARGEST, LARGEST)
  check.that(q ~= 0, q, "the denominator", "another number than zero")
  return expression.new(polynomial.constant(coefficient.fraction(p, q)))
end
call.publish(symbolic, "rational", { required = 1 })

return symbolic
