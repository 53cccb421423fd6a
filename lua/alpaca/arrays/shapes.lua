--- Making, cutting and joining arrays. Their items may be couplings too.
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local items = require("alpaca.arrays.items")
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")

---@class alpaca.Arrays
local shapes = {}

local MOST_ITEMS <const> = 100000000

local function read_shape(shape)
  return type(shape) == "number" and { shape } or check.list(shape, "the shape")
end

--- An array with one value everywhere.
---@param shape integer|integer[]
---@param value alpaca.Numbers
---@return alpaca.Array
---@usage alpaca.full({ 2, 3 }, 0.5)
function shapes.full(shape, value)
  return native.broadcast(value, read_shape(shape))
end

--- An array of zeros.
---@param shape integer|integer[]
---@return alpaca.Array
---@usage alpaca.zeros { 3, 3 }
function shapes.zeros(shape)
  return native.broadcast(0, read_shape(shape))
end

--- An array of ones.
---@param shape integer|integer[]
---@return alpaca.Array
---@usage alpaca.ones(4)
function shapes.ones(shape)
  return native.broadcast(1, read_shape(shape))
end

--- As in NumPy, from start up to stop, which is left out; with one argument, from 0 up to it.
---@param start number
---@param stop? number
---@param step? number 1 by default
---@return alpaca.Array
---@usage alpaca.arange(0, 1, 0.25)
function shapes.arange(start, stop, step)
  if stop == nil then
    start, stop = 0, start
  end
  start, stop = check.number(start, "start"), check.number(stop, "stop")
  step = check.number(step == nil and 1 or step, "step")
  local count = (stop - start) / step
  check.that(step ~= 0 and count <= MOST_ITEMS, step, "step", "large enough to reach the end")
  if count <= 0 then
    return (native.values({}, "the range"))
  end
  return start + step * native.linspace(0, math.ceil(count) - 1, math.ceil(count))
end

--- The same items, row by row, in another shape. One extent may be -1, for whatever is left.
---@param array alpaca.Numbers
---@param ... integer|integer[] the extents, or a list of them
---@return alpaca.Array
---@usage alpaca.arange(6):reshape(2, -1)
function shapes.reshape(array, ...)
  local count = tables.product(select(2, items.read(array, "the array", "anything")))
  local shape = tables.joined(read_shape(select("#", ...) > 1 and { ... } or (...)))
  for _, extent in ipairs(shape) do
    check.integer(extent, "an extent", -1, MOST_ITEMS)
  end
  local rest = -tables.product(shape)
  for axis, extent in ipairs(shape) do
    shape[axis] = extent == -1 and rest > 0 and count // rest or extent
  end
  return native.reshape(array, shape)
end

--- All items along one axis, row by row.
---@param array alpaca.Numbers
---@return alpaca.Array
---@usage alpaca.eye(2):flatten()
function shapes.flatten(array)
  return shapes.reshape(array, -1)
end

--- The array with its axes in reverse order.
---@param array alpaca.Numbers
---@return alpaca.Array
---@usage alpaca.transpose { { 1, 2, 3 }, { 4, 5, 6 } }
function shapes.transpose(array)
  local values, shape = items.read(array, "the array", "anything")
  local all, places, reversed = items.of(values, shape), { 1 }, {}
  for axis = #shape, 1, -1 do
    local longer, stride = {}, items.layout(shape, axis)
    for _, place in ipairs(places) do
      for i = 0, shape[axis] - 1 do
        longer[#longer + 1] = place + i * stride
      end
    end
    places, reversed[#reversed + 1] = longer, shape[axis]
  end
  for n, place in ipairs(places) do
    places[n] = all[place]
  end
  return native.reshape(places, reversed)
end

--- Part of an array, as a copy that costs no memory. a[1:4, 0] in NumPy is a:slice({ 2, 4 }, 1).
---@param array alpaca.Numbers
---@param ... integer|integer[]|":" for each axis an index, or { first, last, step } with the last
---  included, or ":" for all
---@return alpaca.Array|number
---@usage alpaca.eye(3):slice(":", { 2, 3 })
function shapes.slice(array, ...)
  local values, shape = items.read(array, "the array", "anything")
  local slices = table.pack(...)
  if slices.n > #shape then
    check.fail("%d slices are too many for an array with %d axes", slices.n, #shape)
  end
  for axis = slices.n, 1, -1 do
    values = items.cut(values, axis, slices[axis])
  end
  return values
end

local function picked(values, shape, axis, indices)
  return items.along(values, shape, axis, #indices, function(line)
    local chosen = {}
    for n, index in ipairs(indices) do
      chosen[n] = line[index]
    end
    return chosen
  end)
end

-- Without an axis, NumPy takes all items as one row.
local function along_or_flat(array, axis)
  local values, shape =
    items.read(axis == nil and shapes.flatten(array) or array, "the array", "anything")
  return values, shape, items.axis(axis == nil and 1 or axis, #shape)
end

--- The items at these indices, or along an axis the rows or columns.
---@param array alpaca.Numbers
---@param indices alpaca.Numbers from 1
---@param axis? integer by default the array is flattened
---@return alpaca.Array
---@usage alpaca.take({ 10, 20, 30 }, { 3, 1 })
function shapes.take(array, indices, axis)
  local values, shape, along = along_or_flat(array, axis)
  local given, given_shape = items.read(indices, "the indices", "real")
  check.that(#given_shape <= 1, indices, "the indices", "a flat list")
  local whole = tables.map(items.of(given, given_shape), function(index)
    return check.integer(index, "an index", 1, shape[along])
  end)
  return #given_shape == 0 and native.slice(values, along, whole[1])
    or picked(values, shape, along, whole)
end

--- The items at which a condition holds, or along an axis the rows or columns: NumPy's a[condition].
---@param array alpaca.Numbers
---@param condition alpaca.Numbers of the array's shape, or as long as the axis
---@param axis? integer
---@return alpaca.Array
---@usage scan.x:select(chi2:significance():greater(2))
function shapes.select(array, condition, axis)
  local values, shape, along = along_or_flat(array, axis)
  local wanted = axis and { shape[along] } or select(2, items.read(array, "the array", "anything"))
  local mask, mask_shape = items.read(condition, "the condition", "real")
  if not tables.equal(mask_shape, wanted) then
    check.fail(
      "the condition has shape (%s), not (%s)",
      table.concat(mask_shape, ", "),
      table.concat(wanted, ", ")
    )
  end
  local indices = tables.map(items.of(mask, mask_shape), function(holds, index)
    return holds ~= 0 and index
  end)
  return picked(values, shape, along, indices)
end

local function read_all(arrays)
  local list = check.is_array(arrays) and arrays:totable() or arrays
  check.that(#check.list(list, "the arrays") > 0, arrays, "the arrays", "a list of one or more")
  return tables.map(list, function(array)
    return { items.read(array, "an array to join", "anything") }
  end)
end

local function join(parts, axis)
  local shape, all = tables.joined(parts[1][2]), {}
  local stride, blocks = items.layout(shape, axis)
  shape[axis] = 0
  for _, part in ipairs(parts) do
    local own = part[2]
    if not tables.equal(tables.merged(own, { [axis] = shape[axis] }), shape) then
      check.fail(
        "cannot join the shapes (%s) and (%s) along axis %d",
        table.concat(parts[1][2], ", "),
        table.concat(own, ", "),
        axis
      )
    end
    shape[axis], part.items, part.block =
      shape[axis] + own[axis], items.of(part[1], own), own[axis] * stride
  end
  for block = 0, blocks - 1 do
    for _, part in ipairs(parts) do
      table.move(part.items, block * part.block + 1, (block + 1) * part.block, #all + 1, all)
    end
  end
  return native.reshape(all, shape)
end

--- Arrays one after the other along an axis that they have. A single number counts as a list of one.
---@param arrays alpaca.Numbers[]
---@param axis? integer 1 by default
---@return alpaca.Array
---@usage alpaca.concatenate { alpaca.geomspace(0.01, 0.1, 5), alpaca.linspace(0.2, 1, 5) }
function shapes.concatenate(arrays, axis)
  local parts = read_all(arrays)
  for _, part in ipairs(parts) do
    part[2][1] = part[2][1] or 1
  end
  axis = items.axis(axis == nil and 1 or axis, #parts[1][2])
  for _, part in ipairs(parts) do
    check.that(#part[2] == #parts[1][2], #part[2], "the number of axes", "the same in all arrays")
  end
  return join(parts, axis)
end

--- Arrays of one shape along a new axis: as rows, or with axis = 2 as columns.
---@param arrays alpaca.Numbers[]
---@param axis? integer 1 by default
---@return alpaca.Array
---@usage alpaca.stack({ { 1, 2, 3 }, { 4, 5, 6 } }, { axis = 2 })
function shapes.stack(arrays, axis)
  local parts = read_all(arrays)
  local rank = #parts[1][2]
  axis = items.axis(axis == nil and 1 or axis, rank + 1)
  for _, part in ipairs(parts) do
    check.that(#part[2] == rank, #part[2], "the number of axes", "the same in all arrays")
    table.insert(part[2], axis, 1)
  end
  return join(parts, axis)
end

for _, name in ipairs({ "zeros", "ones", "reshape", "flatten", "transpose", "slice" }) do
  call.publish_plain(shapes, name)
end
for name, required in pairs({
  full = 2,
  arange = 1,
  take = 2,
  select = 2,
  concatenate = 1,
  stack = 1,
}) do
  call.publish(shapes, name, { required = required })
end

return shapes
