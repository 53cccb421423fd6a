--- Functions of all the items of an array, or of each line of them along an axis.
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local items = require("alpaca.arrays.items")
local native = require("alpaca.native")
local shapes = require("alpaca.arrays.shapes")
local tables = require("alpaca.support.tables")

---@class alpaca.Arrays
local reductions = {}

local LEAST <const>, GREATEST <const> = native.array_min, native.array_max

local function reduce(array, axis, kind, f)
  local values, shape = items.read(array, "the array", kind)
  if axis == nil then
    return f(items.of(values, shape))
  end
  return items.along(values, shape, items.axis(axis, #shape), nil, f)
end

-- Along the last axis by default; the lines become shorter by `loss`.
local function transform(array, axis, kind, loss, f)
  local values, shape = items.read(array, "the array", kind)
  axis = items.axis(axis == nil and -1 or axis, #shape)
  return items.along(values, shape, axis, math.max(shape[axis] - loss, 0), f)
end

local function sum_of(line)
  local sum = line[1] or 0.0
  for i = 2, #line do
    sum = sum + line[i]
  end
  return sum
end

local function not_empty(line)
  return line[1] and line or check.fail("an empty array has no mean, and no least or greatest item")
end

-- Of the first greatest item, or with the sign −1 the least. As in NumPy, a NaN wins.
local function place_of_extreme(line, sign)
  local best = 1
  for i, item in ipairs(not_empty(line)) do
    if item ~= item then
      return i
    end
    best = sign * item > sign * line[best] and i or best
  end
  return best
end

local function extreme(array, axis, sign)
  if axis == nil and type(array) == "userdata" and check.is_array(array) then
    return (sign > 0 and GREATEST or LEAST)(array)
  end
  return reduce(array, axis, "real", function(line)
    return line[place_of_extreme(line, sign)]
  end)
end

local function truth(array, axis, wanted)
  local found = reduce(array, axis, "numbers", function(line)
    for _, item in ipairs(line) do
      if (item ~= 0) == wanted then
        return wanted and 1 or 0
      end
    end
    return wanted and 0 or 1
  end)
  if type(found) == "number" then
    return found == 1
  end
  return found
end

-- NaN goes last, and equal items keep their order.
local function order_of(line)
  local numbers, missing = {}, {}
  for i, item in ipairs(line) do
    numbers[i], missing[#missing + 1] = item == item and item or nil, item ~= item and i or nil
  end
  return tables.joined(tables.order(numbers), missing)
end

--- The sum. Axes count from 1: of a map with shape (#y, #x), axis 1 sums over y and leaves one
--- number for each x. The last axis is also -1.
---@param array alpaca.Numbers
---@param axis? integer of all items by default
---@return number|alpaca.Array
---@usage alpaca.eye(3):sum { axis = 1 }
function reductions.sum(array, axis)
  return reduce(array, axis, "anything", sum_of)
end

--- The mean.
---@param array alpaca.Numbers
---@param axis? integer of all items by default
---@return number|alpaca.Array
---@usage alpaca.mean { 1, 2, 6 }
function reductions.mean(array, axis)
  return reduce(array, axis, "anything", function(line)
    return sum_of(not_empty(line)) / #line
  end)
end

--- The product.
---@param array alpaca.Numbers
---@param axis? integer of all items by default
---@return number|alpaca.Array
---@usage alpaca.prod { 1, 2, 6 }
function reductions.prod(array, axis)
  return reduce(array, axis, "numbers", function(line)
    local product = 1.0
    for _, item in ipairs(line) do
      product = product * item
    end
    return product
  end)
end

--- The least item; NaN if any item is.
---@param array alpaca.Numbers
---@param axis? integer of all items by default
---@return number|alpaca.Array
---@usage alpaca.array({ 3, 1, 2 }):min()
function reductions.min(array, axis)
  return extreme(array, axis, -1)
end

--- The greatest item; NaN if any item is.
---@param array alpaca.Numbers
---@param axis? integer of all items by default
---@return number|alpaca.Array
---@usage chi2:significance():max { axis = 1 }
function reductions.max(array, axis)
  return extreme(array, axis, 1)
end

--- The index of the first least item, from 1; without an axis, in the flattened array.
---@param array alpaca.Numbers
---@param axis? integer of all items by default
---@return integer|alpaca.Array
---@usage alpaca.argmin { 3, 1, 2 }
function reductions.argmin(array, axis)
  return reduce(array, axis, "real", function(line)
    return place_of_extreme(line, -1)
  end)
end

--- The same for the greatest.
---@param array alpaca.Numbers
---@param axis? integer of all items by default
---@return integer|alpaca.Array
---@usage chi2:significance():argmax(1)
function reductions.argmax(array, axis)
  return reduce(array, axis, "real", function(line)
    return place_of_extreme(line, 1)
  end)
end

--- Whether any item is not 0.
---@param array alpaca.Numbers
---@param axis? integer of all items by default
---@return boolean|alpaca.Array
---@usage chi2:significance():greater(2):any()
function reductions.any(array, axis)
  return truth(array, axis, true)
end

--- Whether no item is 0.
---@param array alpaca.Numbers
---@param axis? integer of all items by default
---@return boolean|alpaca.Array
---@usage chi2:significance():greater(2):all(1)
function reductions.all(array, axis)
  return truth(array, axis, false)
end

--- The running sums.
---@param array alpaca.Numbers
---@param axis? integer by default the array is flattened
---@return alpaca.Array
---@usage alpaca.cumsum { 1, 2, 3 }
function reductions.cumsum(array, axis)
  array = axis == nil and shapes.flatten(array) or array
  return transform(array, axis, "anything", 0, function(line)
    for i = 2, #line do
      line[i] = line[i - 1] + line[i]
    end
    return line
  end)
end

--- The difference of each item from the one before.
---@param array alpaca.Numbers
---@param axis? integer the last by default
---@return alpaca.Array
---@usage alpaca.diff { 1, 4, 9 }
function reductions.diff(array, axis)
  return transform(array, axis, "anything", 1, function(line)
    for i = 2, #line do
      line[i - 1] = line[i] - line[i - 1]
    end
    return line
  end)
end

--- A copy with the items in rising order, NaN last.
---@param array alpaca.Numbers
---@param axis? integer the last by default
---@return alpaca.Array
---@usage alpaca.sort { 3, 1, 2 }
function reductions.sort(array, axis)
  return transform(array, axis, "real", 0, function(line)
    return tables.map(order_of(line), function(index)
      return line[index]
    end)
  end)
end

--- The indices that `take` needs to sort the items.
---@param array alpaca.Numbers
---@param axis? integer the last by default
---@return alpaca.Array
---@usage alpaca.argsort { 3, 1, 2 }
function reductions.argsort(array, axis)
  return transform(array, axis, "real", 0, order_of)
end

for name in pairs(reductions) do
  call.publish(reductions, name, { required = 1 })
end

--- The product of two matrices or vectors: NumPy's a @ b. Nothing is conjugated.
---@param a alpaca.Numbers
---@param b alpaca.Numbers
---@return alpaca.Numbers
---@usage alpaca.dot(alpaca.diag { 1, 2 }, { 3, 4 })
function reductions.dot(a, b)
  local left, left_shape = items.read(a, "a", "numbers")
  local right, right_shape = items.read(b, "b", "numbers")
  if
    #left_shape > 2
    or #right_shape > 2
    or not left_shape[1]
    or left_shape[#left_shape] ~= right_shape[1]
  then
    check.fail(
      "dot needs matrices or vectors that fit, not the shapes (%s) and (%s)",
      table.concat(left_shape, ", "),
      table.concat(right_shape, ", ")
    )
  end
  local padded = tables.joined(left_shape, { right_shape[2] and 1 })
  return reductions.sum(native.reshape(left, padded) * right, #left_shape)
end
call.publish_plain(reductions, "dot")

return reductions
