--- Making arrays and complex numbers, and the elementary functions.
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local native = require("alpaca.native")

--- A number, an array, or nested lists of numbers.
---@alias alpaca.Numbers number|alpaca.Complex|alpaca.Array|table

---@class alpaca.Arrays
---@field I alpaca.Complex the imaginary unit
local arrays = { I = native.complex(0, 1) }

local MAX_MATRIX <const> = 1000

for _, metatable in ipairs({ native.array_metatable, native.complex_metatable }) do
  metatable.__tostring = function(value)
    return require("alpaca.support.printing").value(value)
  end
end

--- An array with the items of nested lists, or a copy of an array.
---@param nested alpaca.Numbers
---@return alpaca.Array
---@usage alpaca.array { { 1, 2 }, { 3, 4 } }
function arrays.array(nested)
  return (native.values(nested, "the array"))
end
call.publish_plain(arrays, "array")

--- Evenly spaced numbers, both ends included.
---@param start number
---@param stop number
---@param num? integer 50 by default
---@return alpaca.Array
---@usage alpaca.linspace(0, 1, 5)
function arrays.linspace(start, stop, num)
  return native.linspace(start, stop, num or 50)
end

--- Numbers evenly spaced in the logarithm, from 10^start to 10^stop.
---@param start number
---@param stop number
---@param num? integer 50 by default
---@return alpaca.Array
---@usage alpaca.logspace(3, 8, 6)
function arrays.logspace(start, stop, num)
  return 10 ^ native.linspace(start, stop, num or 50)
end

--- Numbers evenly spaced in the logarithm, from start to stop, which have the same sign.
---@param start number
---@param stop number
---@param num? integer 50 by default
---@return alpaca.Array
---@usage alpaca.geomspace(0.01, 10, 4)
function arrays.geomspace(start, stop, num)
  start, stop = check.number(start, "the first value"), check.number(stop, "the last value")
  local sign = start < 0 and -1 or 1
  if sign * start <= 0 or sign * stop <= 0 then
    check.fail("the ends of a geometric range must have one sign, not be %g and %g", start, stop)
  end
  local values = sign * arrays.logspace(math.log(sign * start, 10), math.log(sign * stop, 10), num)
  values[#values] = stop
  values[1] = start
  return values
end

for _, name in ipairs({ "linspace", "logspace", "geomspace" }) do
  call.publish(arrays, name, { required = 2 })
end

local function vector(values, name)
  local array, shape = native.values(values, name)
  if #shape > 1 then
    check.fail("%s must have one axis, not shape (%s)", name, table.concat(shape, ", "))
  end
  return array, shape[1] or 1
end

--- Two arrays of shape (#y, #x) that repeat x along the rows and y along the columns, at no cost
--- in memory. Either may hold couplings.
---@param x alpaca.Array|table
---@param y alpaca.Array|table
---@return alpaca.Array x
---@return alpaca.Array y
---@usage alpaca.meshgrid({ 1, 2, 3 }, { 10, 20 })
function arrays.meshgrid(x, y)
  local row, columns = vector(x, "x")
  local column, rows = vector(y, "y")
  local shape = { rows, columns }
  return native.broadcast(row, shape), native.broadcast(native.reshape(column, { rows, 1 }), shape)
end
call.publish(arrays, "meshgrid", { required = 2 })

--- The square matrix with this diagonal.
---@param diagonal alpaca.Array|table numbers or expressions
---@return alpaca.Array|table matrix nested lists if it holds expressions
---@usage alpaca.diag { 0, 0, 1 }
function arrays.diag(diagonal)
  local symbolic = false
  for _, item in ipairs(check.is_plain(diagonal) and check.list(diagonal, "the diagonal") or {}) do
    symbolic = symbolic or (type(item) == "table" and not check.is_plain(item))
  end
  local size = symbolic and #diagonal or select(2, vector(diagonal, "the diagonal"))
  check.that(
    (type(diagonal) == "table" or check.is_array(diagonal)) and size <= MAX_MATRIX,
    diagonal,
    "the diagonal",
    "a list of at most 1000 numbers"
  )
  local rows = {}
  for i = 1, size do
    rows[i] = {}
    for j = 1, size do
      rows[i][j] = i == j and diagonal[i] or 0
    end
  end
  return symbolic and rows or (native.values(rows, "the diagonal"))
end
call.publish_plain(arrays, "diag")

--- The n × n identity matrix.
---@param n integer
---@return alpaca.Array
---@usage alpaca.eye(3)
function arrays.eye(n)
  return arrays.diag(native.linspace(1, 1, check.integer(n, "n", 1, MAX_MATRIX)))
end
call.publish(arrays, "eye", { required = 1 })

--- re + i im. A number whose imaginary part is zero is always a plain Lua number.
---@param re alpaca.Numbers
---@param im? alpaca.Numbers
---@return alpaca.Numbers
---@usage alpaca.complex(1, 2) * alpaca.I
function arrays.complex(re, im)
  return native.complex(re, im or 0)
end
call.publish(arrays, "complex", { required = 1 })

local function elementary(name, x)
  if type(x) == "table" and not check.is_plain(x) then
    return require("alpaca.symbolic.expression").apply(name, x)
  end
  return native.elementary[name](x)
end

--- The real part.
---@param x alpaca.Numbers
---@return alpaca.Numbers
---@usage alpaca.real(alpaca.complex(1, 2))
function arrays.real(x)
  return elementary("real", x)
end

--- The imaginary part.
---@param x alpaca.Numbers
---@return alpaca.Numbers
---@usage alpaca.imag(alpaca.complex(1, 2))
function arrays.imag(x)
  return elementary("imag", x)
end

--- The complex conjugate.
---@param x alpaca.Numbers
---@return alpaca.Numbers
---@usage alpaca.conj(alpaca.I)
function arrays.conj(x)
  return elementary("conj", x)
end

--- The modulus.
---@param x alpaca.Numbers
---@return alpaca.Numbers
---@usage alpaca.abs(alpaca.complex(3, 4))
function arrays.abs(x)
  return elementary("abs", x)
end

--- The phase, in radians.
---@param x alpaca.Numbers
---@return alpaca.Numbers
---@usage alpaca.angle(alpaca.I)
function arrays.angle(x)
  return elementary("angle", x)
end

--- The square root, also of an expression. That of a negative real number is NaN.
---@param x alpaca.Numbers|alpaca.Expression
---@return alpaca.Numbers|alpaca.Expression
---@usage alpaca.sqrt { 4, 9 }
function arrays.sqrt(x)
  return elementary("sqrt", x)
end

--- The exponential.
---@param x alpaca.Numbers
---@return alpaca.Numbers
---@usage alpaca.exp { 0, 1 }
function arrays.exp(x)
  return elementary("exp", x)
end

--- The natural logarithm.
---@param x alpaca.Numbers
---@return alpaca.Numbers
---@usage alpaca.log { 1, 10 }
function arrays.log(x)
  return elementary("log", x)
end

--- The logarithm to base 10.
---@param x alpaca.Numbers
---@return alpaca.Numbers
---@usage alpaca.log10 { 1, 1000 }
function arrays.log10(x)
  return elementary("log10", x)
end

--- The sine, also of an expression.
---@param x alpaca.Numbers|alpaca.Expression
---@return alpaca.Numbers|alpaca.Expression
---@usage alpaca.sin(alpaca.symbol("beta"))
function arrays.sin(x)
  return elementary("sin", x)
end

--- The cosine, also of an expression.
---@param x alpaca.Numbers|alpaca.Expression
---@return alpaca.Numbers|alpaca.Expression
---@usage alpaca.cos { 0, math.pi }
function arrays.cos(x)
  return elementary("cos", x)
end

--- The tangent, also of an expression.
---@param x alpaca.Numbers|alpaca.Expression
---@return alpaca.Numbers|alpaca.Expression
---@usage alpaca.tan(math.pi / 4)
function arrays.tan(x)
  return elementary("tan", x)
end

--- The arcsine, in radians.
---@param x alpaca.Numbers
---@return alpaca.Numbers
---@usage alpaca.asin(0.5)
function arrays.asin(x)
  return elementary("asin", x)
end

--- The arccosine, in radians.
---@param x alpaca.Numbers
---@return alpaca.Numbers
---@usage alpaca.acos(0.5)
function arrays.acos(x)
  return elementary("acos", x)
end

--- The arctangent, in radians.
---@param x alpaca.Numbers
---@return alpaca.Numbers
---@usage alpaca.atan { 1, 10 }
function arrays.atan(x)
  return elementary("atan", x)
end

for name in pairs(native.elementary) do
  call.publish_plain(arrays, name)
end

-- The other methods and operators are loaded on first use, and then replace these.
setmetatable(native.array_methods, {
  __index = function(methods, name)
    require("alpaca.arrays")
    return methods[name]
  end,
})
for _, operator in ipairs({ "__band", "__bor", "__bnot", "__lt", "__le" }) do
  native.array_metatable[operator] = native.pin(function(a, b)
    require("alpaca.arrays")
    return native.array_metatable[operator](a, b)
  end)
end

return arrays
