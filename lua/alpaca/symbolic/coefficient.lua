--- The coefficients of expressions: exact fractions where possible, floats otherwise.
--- A fraction is `{ numerator, denominator }` in lowest terms, with a positive denominator.
local coefficient = {}

---@alias alpaca.Coefficient number|{ [1]: integer, [2]: integer }

local LARGEST_EXACT <const> = 2.0 ^ 53 -- beyond it a fraction becomes a float, and never wraps around
local LARGEST_DENOMINATOR <const> = 1000 -- of a float that is taken for a fraction

local function gcd(a, b)
  while b ~= 0 do
    a, b = b, a % b
  end
  return math.abs(a)
end

---@param numerator integer
---@param denominator integer not zero
---@return alpaca.Coefficient
function coefficient.fraction(numerator, denominator)
  local divisor = gcd(numerator, denominator) * (denominator < 0 and -1 or 1)
  return { numerator // divisor, denominator // divisor }
end

coefficient.ZERO, coefficient.ONE = { 0, 1 }, { 1, 1 }

--- Lua has no literal for a fraction, so 2/3 is recognised as the float that it gives.
---@param x number
---@return alpaca.Coefficient
function coefficient.from_number(x)
  if math.abs(x + 0.0) >= LARGEST_EXACT / LARGEST_DENOMINATOR then
    return x + 0.0
  end
  for denominator = 1, LARGEST_DENOMINATOR do
    local numerator = math.floor(x * denominator + 0.5)
    if numerator / denominator == x then
      return { numerator, denominator }
    end
  end
  return x + 0.0
end

---@param c alpaca.Coefficient
---@return number
function coefficient.value(c)
  return type(c) == "table" and c[1] / c[2] or c
end

local function fits(a, b)
  return math.abs((a + 0.0) * b) < LARGEST_EXACT / 2
end

---@param a alpaca.Coefficient
---@param b alpaca.Coefficient
---@return alpaca.Coefficient
function coefficient.add(a, b)
  if
    type(a) == "table"
    and type(b) == "table"
    and fits(a[1], b[2])
    and fits(b[1], a[2])
    and fits(a[2], b[2])
  then
    return coefficient.fraction(a[1] * b[2] + b[1] * a[2], a[2] * b[2])
  end
  return coefficient.value(a) + coefficient.value(b)
end

---@param a alpaca.Coefficient
---@param b alpaca.Coefficient
---@return alpaca.Coefficient
function coefficient.multiply(a, b)
  if type(a) == "table" and type(b) == "table" and fits(a[1], b[1]) and fits(a[2], b[2]) then
    return coefficient.fraction(a[1] * b[1], a[2] * b[2])
  end
  return coefficient.value(a) * coefficient.value(b)
end

---@param c alpaca.Coefficient not zero
---@return alpaca.Coefficient
function coefficient.inverse(c)
  return type(c) == "table" and coefficient.fraction(c[2], c[1]) or 1 / c
end

--- The root, if it is a fraction or the coefficient is inexact anyway.
---@param c alpaca.Coefficient not negative
---@return alpaca.Coefficient?
function coefficient.root(c)
  if type(c) == "number" then
    return math.sqrt(c)
  end
  local numerator, denominator = math.floor(math.sqrt(c[1])), math.floor(math.sqrt(c[2]))
  if numerator * numerator == c[1] and denominator * denominator == c[2] then
    return { numerator, denominator }
  end
end

--- A text that only equal coefficients share.
---@param c alpaca.Coefficient
---@return string
function coefficient.key(c)
  return type(c) == "table" and c[1] .. "/" .. c[2] or ("%a"):format(c)
end

return coefficient
