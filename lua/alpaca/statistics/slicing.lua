--- A result on part of its grid.
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local results = require("alpaca.statistics.results")
local tables = require("alpaca.support.tables")

local slicing = {}

local function cut(array, axis, slice)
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

---@param result alpaca.ChiSquared|alpaca.ChiSquaredList
---@param ... integer|integer[]|string one for each axis
---@return alpaca.ChiSquared|alpaca.ChiSquaredList
function slicing.of(result, ...)
  local slices, sliced = table.pack(...), {}
  local function cut_all(array)
    for axis = slices.n, 1, -1 do
      array = cut(array, axis, slices[axis])
    end
    return array
  end
  return results.transformed(result, function(own)
    return tables.map(own, function(part)
      if slices.n > #part.evaluation.shape then
        check.fail(
          "%d slices are too many for a result with %d axes",
          slices.n,
          #part.evaluation.shape
        )
      end
      sliced[part.evaluation] = sliced[part.evaluation] or part.evaluation:sliced(cut_all)
      return { evaluation = sliced[part.evaluation], group = part.group }
    end)
  end)
end

return slicing
