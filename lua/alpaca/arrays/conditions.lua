--- Comparisons, and other functions that go item by item. Their arguments broadcast.
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local items = require("alpaca.arrays.items")
local native = require("alpaca.native")

---@class alpaca.Arrays
local conditions = {}

local function real(value)
  return (items.read(value, "an argument", "real"))
end

local function number(value)
  return (items.read(value, "an argument", "numbers"))
end

-- In Lua 0 is true, so a single result is a boolean.
local function test(holds, ...)
  local result = items.combine(function(a, b)
    return holds(a, b) and 1 or 0
  end, ...)
  if type(result) == "number" then
    return result == 1
  end
  return result
end

--- a < b, as an array of 1 and 0; for two single numbers, true or false. Such conditions are
--- combined with & (and), | (or) and ~ (not).
---@param a alpaca.Numbers
---@param b alpaca.Numbers
---@return alpaca.Array|boolean
---@usage alpaca.less(scan.x, 1) & ~alpaca.less(scan.y, 1e6)
function conditions.less(a, b)
  return test(function(x, y)
    return x < y
  end, real(a), real(b))
end

--- a ≤ b.
---@param a alpaca.Numbers
---@param b alpaca.Numbers
---@return alpaca.Array|boolean
---@usage alpaca.less_equal({ 1, 2, 3 }, 2)
function conditions.less_equal(a, b)
  return test(function(x, y)
    return x <= y
  end, real(a), real(b))
end

--- a > b.
---@param a alpaca.Numbers
---@param b alpaca.Numbers
---@return alpaca.Array|boolean
---@usage chi2:significance():greater(2)
function conditions.greater(a, b)
  return test(function(x, y)
    return x > y
  end, real(a), real(b))
end

--- a ≥ b.
---@param a alpaca.Numbers
---@param b alpaca.Numbers
---@return alpaca.Array|boolean
---@usage alpaca.greater_equal({ 1, 2, 3 }, 2)
function conditions.greater_equal(a, b)
  return test(function(x, y)
    return x >= y
  end, real(a), real(b))
end

--- Where the items are equal. `a == b` is one boolean for two whole arrays, and false for a number.
---@param a alpaca.Numbers
---@param b alpaca.Numbers
---@return alpaca.Array|boolean
---@usage alpaca.equal({ 1, 2, 3 }, 2)
function conditions.equal(a, b)
  return test(function(x, y)
    return x == y
  end, number(a), number(b))
end

--- Where the items differ.
---@param a alpaca.Numbers
---@param b alpaca.Numbers
---@return alpaca.Array|boolean
---@usage alpaca.not_equal({ 1, 2, 3 }, 2)
function conditions.not_equal(a, b)
  return test(function(x, y)
    return x ~= y
  end, number(a), number(b))
end

--- Where an item is NaN.
---@param x alpaca.Numbers
---@return alpaca.Array|boolean
---@usage alpaca.isnan { 1, 0 / 0 }
function conditions.isnan(x)
  return test(function(item)
    return item ~= item
  end, number(x))
end

--- Where an item is neither infinite nor NaN.
---@param x alpaca.Numbers
---@return alpaca.Array|boolean
---@usage alpaca.isfinite { 1, math.huge }
function conditions.isfinite(x)
  return test(function(item)
    return item - item == 0
  end, number(x))
end

--- a where the condition is not 0, and b elsewhere.
---@param condition alpaca.Numbers
---@param a alpaca.Numbers
---@param b alpaca.Numbers
---@return alpaca.Numbers
---@usage alpaca.where(alpaca.greater(scan.x, 1), scan.y, 0 / 0)
function conditions.where(condition, a, b)
  if a == nil and b == nil then
    check.fail(
      "where needs a condition and two choices; to pick items, use array:select(condition)"
    )
  end
  return items.combine(
    function(holds, yes, no)
      return holds ~= 0 and yes or no
    end,
    (items.read(condition, "the condition", "real")),
    (items.read(a, "a", "anything")),
    (items.read(b, "b", "anything"))
  )
end

--- The lesser of two at each point; NaN if either is.
---@param a alpaca.Numbers
---@param b alpaca.Numbers
---@return alpaca.Numbers
---@usage alpaca.minimum({ 1, 5 }, 3)
function conditions.minimum(a, b)
  return items.combine(function(x, y)
    return (x < y or x ~= x) and x or y
  end, real(a), real(b))
end

--- The greater of two at each point; NaN if either is.
---@param a alpaca.Numbers
---@param b alpaca.Numbers
---@return alpaca.Numbers
---@usage alpaca.maximum({ 1, 5 }, 3)
function conditions.maximum(a, b)
  return -conditions.minimum(-real(a), -real(b))
end

--- x, kept between two bounds.
---@param x alpaca.Numbers
---@param low? alpaca.Numbers
---@param high? alpaca.Numbers
---@return alpaca.Numbers
---@usage alpaca.clip(chi2:significance(), 0, 5)
function conditions.clip(x, low, high)
  return conditions.minimum(conditions.maximum(x, low or -math.huge), high or math.huge)
end

--- The nearest whole number; halves go to the even one.
---@param x alpaca.Numbers
---@return alpaca.Numbers
---@usage alpaca.round { 0.4, 1.5, 2.5 }
function conditions.round(x)
  return items.combine(function(item)
    local below = item // 1
    local up = item - below > 0.5 or (item - below == 0.5 and below % 2 == 1)
    return up and below + 1 or below
  end, real(x))
end

for name in pairs(conditions) do
  call.publish_plain(conditions, name)
end

local operators = native.array_metatable

operators.__band = native.pin(function(a, b)
  return test(function(x, y)
    return x ~= 0 and y ~= 0
  end, real(a), real(b))
end)

operators.__bor = native.pin(function(a, b)
  return test(function(x, y)
    return x ~= 0 or y ~= 0
  end, real(a), real(b))
end)

operators.__bnot = native.pin(function(a)
  return conditions.equal(a, 0)
end)

-- Lua makes one boolean of whatever these return.
operators.__lt = native.pin(function()
  check.fail(
    "< and > cannot compare arrays: use a:less(b), a:greater(b), a:less_equal(b) or a:greater_equal(b)"
  )
end)
operators.__le = operators.__lt

return conditions
