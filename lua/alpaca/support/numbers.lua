--- Small functions of single numbers.
local numbers = {}

---@param x number
---@param low number
---@param high number
---@return number
function numbers.clamp(x, low, high)
  return math.min(math.max(x, low), high)
end

--- The same between two ends in either order.
---@param x number
---@param a number
---@param b number
---@return number
function numbers.within(x, a, b)
  return numbers.clamp(x, math.min(a, b), math.max(a, b))
end

--- The point at a fraction of the way from a to b.
---@param a number
---@param b number
---@param fraction number
---@param logarithmic? boolean whether the way is even in the logarithm
---@return number
function numbers.interpolate(a, b, fraction, logarithmic)
  return logarithmic and a * (b / a) ^ fraction or a + (b - a) * fraction
end

return numbers
