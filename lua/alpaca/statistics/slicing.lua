--- A result on part of its grid.
local check = require("alpaca.support.check")
local items = require("alpaca.arrays.items")
local results = require("alpaca.statistics.results")
local tables = require("alpaca.support.tables")

local slicing = {}

---@param result alpaca.ChiSquared|alpaca.ChiSquaredList
---@param ... integer|integer[]|string one for each axis
---@return alpaca.ChiSquared|alpaca.ChiSquaredList
function slicing.of(result, ...)
  local slices, sliced = table.pack(...), {}
  local function cut_all(array)
    for axis = slices.n, 1, -1 do
      array = items.cut(array, axis, slices[axis])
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
