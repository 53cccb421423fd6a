--- Between arrays and flat lists of their items, in row-major order.
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")

local items = {}

local ALLOWED <const> = {
  real = { real = true },
  numbers = { real = true, complex = true },
  anything = { real = true, complex = true, couplings = true },
}

--- An argument as an array or a single value. True and false count as 1 and 0.
---@param value any
---@param name string
---@param kind "real"|"numbers"|"anything"
---@return any array
---@return integer[] shape
function items.read(value, name, kind)
  if type(value) == "boolean" then
    return value and 1.0 or 0.0, {}
  end
  local array, shape, element = native.values(value, name)
  if not ALLOWED[kind][element] then
    check.fail(
      "%s must have %s, not %s",
      name,
      kind == "real" and "real numbers" or kind,
      element == "complex" and "complex ones" or element
    )
  end
  return array, shape
end

---@param array any
---@param shape integer[]
---@return any[]
function items.of(array, shape)
  return native.reshape(array, { tables.product(shape) }):totable()
end

--- An axis counts from 1, or from the last one as −1.
---@param axis any
---@param rank integer
---@return integer
function items.axis(axis, rank)
  local whole = type(axis) == "number" and math.tointeger(axis)
  if not whole or whole == 0 or whole > rank or whole < -rank then
    check.fail(
      "axis %s is none of these %d: axes count from 1 (NumPy's axis 0 is axis 1), and -1 is the last",
      native.describe(axis),
      rank
    )
  end
  return whole > 0 and whole or rank + 1 + whole
end

--- Part of an array along one axis, without copying.
---@param array alpaca.Array
---@param axis integer
---@param slice? integer|integer[]|":"
---@return any
function items.cut(array, axis, slice)
  if slice == nil or slice == ":" then
    return array
  elseif type(slice) == "number" then
    return native.slice(array, axis, slice)
  end
  check.that(check.is_plain(slice), slice, "a slice", 'an index, { first, last, step } or ":"')
  for key in pairs(slice) do
    check.that(key == 1 or key == 2 or key == 3, key, "a key of a slice", "1, 2 or 3")
  end
  local extent = array.shape[axis]
  local step =
    check.integer(slice[3] or 1, "the step of a slice", math.mininteger + 1, math.maxinteger)
  check.that(step ~= 0, step, "the step of a slice", "another number than 0")
  local first =
    check.integer(slice[1] or (step > 0 and 1 or extent), "the start of a slice", 1, extent)
  local last =
    check.integer(slice[2] or (step > 0 and extent or 1), "the end of a slice", 1, extent)
  if (last - first) // step < 0 then
    check.fail("the slice from %d to %d in steps of %d is empty", first, last, step)
  end
  return native.slice(
    array,
    axis,
    first,
    (last - first) // step + 1,
    math.max(math.min(step, extent), -extent)
  )
end

--- How many items one step along an axis passes, and how many times the axis is run through.
---@param shape integer[]
---@param axis integer
---@return integer stride
---@return integer blocks
function items.layout(shape, axis)
  return tables.product(table.move(shape, axis + 1, #shape, 1, {})),
    tables.product(table.move(shape, 1, axis - 1, 1, {}))
end

--- Replaces each line of items along an axis by the list that `f` gives, of this length. Without a
--- length, `f` gives one item and the axis goes.
---@param array any
---@param shape integer[]
---@param axis integer
---@param length? integer
---@param f fun(line: any[]): any
---@return any
function items.along(array, shape, axis, length, f)
  local all, results, extent = items.of(array, shape), {}, shape[axis]
  local stride, blocks = items.layout(shape, axis)
  for block = 0, blocks - 1 do
    for offset = 1, stride do
      local line = {}
      for i = 1, extent do
        line[i] = all[(block * extent + i - 1) * stride + offset]
      end
      local result = length and f(line) or { f(line) }
      for i = 1, length or 1 do
        results[(block * (length or 1) + i - 1) * stride + offset] = result[i]
      end
    end
  end
  local changed = tables.joined(shape)
  changed[axis] = length or changed[axis]
  if not length then
    table.remove(changed, axis)
  end
  return native.reshape(results, changed)
end

--- f(a, b, c) at each point of up to three arrays, which broadcast. Along an axis where all of them
--- only repeat themselves, so does the result.
---@param f function
---@param ... any as `read` gives them
---@return any
function items.combine(f, ...)
  local arrays, shapes, distinct, lists = { ... }, {}, {}, { {}, {}, {} }
  for n, array in ipairs(arrays) do
    shapes[n], arrays[n] = select(2, native.values(array, "an argument")), native.compact(array)
    distinct[n] = select(2, native.values(arrays[n], "an argument"))
  end
  local shape, narrow = native.broadcast_shape(shapes), native.broadcast_shape(distinct)
  for n, array in ipairs(arrays) do
    lists[n] = items.of(native.broadcast(array, narrow), narrow)
  end
  local a, b, c = table.unpack(lists)
  for i = 1, #a do
    a[i] = f(a[i], b[i], c[i])
  end
  return native.broadcast(native.reshape(a, narrow), shape)
end

return items
