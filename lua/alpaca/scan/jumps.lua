--- Where a significance jumps between two rows of a scan, as it does when a lifetime leaves a search's
--- table, no interpolation finds the edge. These points of a contour are bisected.
local Mesh = require("alpaca.support.mesh")
local maps = require("alpaca.statistics.maps")
local numbers = require("alpaca.support.numbers")
local tables = require("alpaca.support.tables")

---@class alpaca.Jumps
local Jumps = {}
Jumps.__index = Jumps

local WIDEST <const> = 0.05 -- of a last bracket, relative to y

---@param part alpaca.Part whose evaluation is a scan's
---@param criterion alpaca.Criterion
---@param strength alpaca.Array at its nodes
---@return alpaca.Jumps
function Jumps.new(part, criterion, strength)
  local axes = part.evaluation.provenance.axes
  local ys = axes[2].values:totable()
  return setmetatable({
    part = part,
    criterion = criterion,
    strength = strength,
    axes = axes,
    ys = ys,
    logarithmic = Mesh.is_logarithmic(ys),
    known = {}, -- the strengths found so far, which the levels of a shading share
  }, Jumps)
end

---@private
function Jumps:y_at(row)
  local a, b, fraction = self.ys[math.floor(row)], self.ys[math.ceil(row)], row % 1
  return numbers.interpolate(a, b, fraction, self.logarithmic)
end

local function key_of(bracket)
  return ("%d %a"):format(bracket.column, bracket.middle)
end

---@private
function Jumps:evaluate(brackets)
  local missing = tables.map(brackets, function(bracket)
    return not self.known[key_of(bracket)] and bracket
  end)
  if #missing == 0 then
    return
  end
  local xs, ys, grid = {}, {}, self.part.evaluation
  for n, bracket in ipairs(missing) do
    xs[n], ys[n] = self.axes[1].values[bracket.column], self:y_at(bracket.middle)
  end
  local lists = { [self.axes[1].name] = xs, [self.axes[2].name] = ys }
  local part = { evaluation = grid:at_points(grid.definition, lists), group = self.part.group }
  for n, strength in ipairs(maps.strength({ part }, self.criterion):totable()) do
    self.known[key_of(missing[n])] = strength
  end
end

---@private
function Jumps:is_wide(bracket)
  local a, b = self:y_at(bracket.inside), self:y_at(bracket.outside)
  return math.abs(a - b) > WIDEST * math.max(math.abs(a), math.abs(b))
    and math.abs(bracket.inside - bracket.outside) > WIDEST / 10 -- a cell may hold y = 0
end

--- Corrects `rows` at the places that are in doubt.
---@param rows number[]
---@param columns number[]
---@param doubtful integer[]
---@param threshold number
function Jumps:bisect(rows, columns, doubtful, threshold)
  local open = tables.map(doubtful, function(place)
    local row, column = math.floor(rows[place]), math.tointeger(columns[place])
    if column and row ~= rows[place] then
      local shift = self.strength[row][column] >= threshold and 0 or 1
      return { place = place, column = column, inside = row + shift, outside = row + 1 - shift }
    end
  end)
  while #open > 0 do
    open = tables.map(open, function(bracket)
      bracket.middle = (bracket.inside + bracket.outside) / 2
      return self:is_wide(bracket) and bracket
    end)
    self:evaluate(open)
    for _, bracket in ipairs(open) do
      bracket[self.known[key_of(bracket)] >= threshold and "inside" or "outside"] = bracket.middle
      rows[bracket.place] = (bracket.inside + bracket.outside) / 2
    end
  end
end

return Jumps
