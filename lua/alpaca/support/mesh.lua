--- The coordinates of a two-dimensional grid, given as axes or as meshes.
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local numbers = require("alpaca.support.numbers")
local provenance = require("alpaca.support.provenance")

---@class alpaca.Mesh
---@field rows integer
---@field columns integer
---@field x alpaca.Coordinate
---@field y alpaca.Coordinate
local Mesh = {}
Mesh.__index = Mesh

---@class alpaca.Coordinate
---@field values number[][] by row and column; an axis has only one of either
---@field logarithmic boolean
---@field low number
---@field high number

local function unevenness(values, transform)
  local mean = (transform(values[#values]) - transform(values[1])) / (#values - 1)
  local sum = 0
  for i = 2, #values do
    sum = sum + math.abs((transform(values[i]) - transform(values[i - 1])) / mean - 1)
  end
  return sum
end

local function log_of_modulus(x)
  return math.log(math.abs(x))
end

local function identity(x)
  return x
end

--- Whether numbers are spaced more evenly in the logarithm of their modulus, with one sign. Two are, if a decade apart.
---@param values number[]
---@return boolean
function Mesh.is_logarithmic(values)
  for _, value in ipairs(values) do
    if value == 0 or (value < 0) ~= (values[1] < 0) then
      return false
    end
  end
  if #values < 3 then
    return #values == 2 and math.abs(math.log(values[2] / values[1], 10)) >= 1
  end
  return unevenness(values, log_of_modulus) < unevenness(values, identity)
end

local function coordinate(given, name, rows, columns)
  local array, shape, element = native.values(given, name)
  local along_rows = name == "y"
  if #shape == 1 and along_rows then
    array, shape = native.reshape(array, { shape[1], 1 }), { shape[1], 1 }
  elseif #shape == 1 then
    array, shape = native.reshape(array, { 1, shape[1] }), { 1, shape[1] }
  end
  local own, other = along_rows and 1 or 2, along_rows and 2 or 1
  local grid = { rows, columns }
  if
    element ~= "real"
    or #shape ~= 2
    or shape[own] ~= grid[own]
    or (shape[other] ~= grid[other] and shape[other] ~= 1)
  then
    check.fail(
      "%s must be a real axis of %d values or a mesh of shape (%d, %d)",
      name,
      grid[own],
      rows,
      columns
    )
  end
  local low, high = array:min(), array:max()
  if not (check.is_finite(low) and check.is_finite(high)) then
    check.fail("%s must be finite", name)
  end
  array = native.compact(array)
  local line = native.slice(array, other, 1):totable()
  if #line < grid[own] then
    line = native.slice(array, own, 1):totable() -- x and y are exchanged
  end
  return {
    values = array:totable(),
    logarithmic = (low > 0 or high < 0) and Mesh.is_logarithmic(line),
    low = low,
    high = high,
  }
end

--- Whether these are the values of a Scan's axis, or their inverses.
---@param given alpaca.Numbers
---@param axis { name: string, values: alpaca.Array }
---@return boolean
function Mesh.is_axis(given, axis)
  local values = native.values(given, "an axis")
  return values == axis.values or values == 1 / axis.values
end

-- On a square grid, a Scan's axes in the wrong order would fit, and give a wrong picture.
local function check_not_exchanged(x, y, axes)
  for own, given in ipairs(axes[2] and { x, y } or {}) do
    if Mesh.is_axis(given, axes[3 - own]) and not Mesh.is_axis(given, axes[own]) then
      check.fail(
        "%s has the values of '%s', the scan's other axis; to exchange the axes, give the meshes scan.y and scan.x",
        own == 1 and "x" or "y",
        axes[3 - own].name
      )
    end
  end
end

---@param x alpaca.Numbers
---@param y alpaca.Numbers
---@param map number|alpaca.Array|{ shape: integer[] } whatever has the grid's shape
---@param origin? alpaca.Provenance by default that of the map
---@return alpaca.Mesh
function Mesh.new(x, y, map, origin)
  local shape = (type(map) == "table" or check.is_array(map)) and map.shape or {}
  if #shape ~= 2 or shape[1] < 2 or shape[2] < 2 then
    check.fail(
      "this needs a two-dimensional grid of at least 2 × 2 points, not one of shape (%s)",
      table.concat(shape, ", ")
    )
  end
  check_not_exchanged(x, y, (origin or provenance.of(map)).axes or {})
  local rows, columns = shape[1], shape[2]
  return setmetatable({
    rows = rows,
    columns = columns,
    x = coordinate(x, "x", rows, columns),
    y = coordinate(y, "y", rows, columns),
  }, Mesh)
end

---@param of alpaca.Coordinate
---@param row integer
---@param column integer
---@return number
function Mesh.node(of, row, column)
  local line = of.values[row] or of.values[1]
  return line[column] or line[1]
end

-- A point of a contour lies on an edge of the grid, so one of its indices is whole.
local function interpolate(of, row, column)
  local i, j = math.floor(row), math.floor(column)
  local fraction = row - i + (column - j)
  local a = Mesh.node(of, i, j)
  local b = Mesh.node(of, math.ceil(row), math.ceil(column))
  if a == b then
    return a
  end
  return numbers.interpolate(a, b, fraction, of.logarithmic)
end

--- From fractional indices to coordinates. Indices beyond the grid land on its border.
---@param rows number[] NaN between two lines
---@param columns number[]
---@return number[] x
---@return number[] y
function Mesh:place(rows, columns)
  local xs, ys = {}, {}
  for n, row in ipairs(rows) do
    if row ~= row then
      xs[n], ys[n] = row, row
    else
      row = numbers.clamp(row, 1, self.rows)
      local column = numbers.clamp(columns[n], 1, self.columns)
      xs[n], ys[n] = interpolate(self.x, row, column), interpolate(self.y, row, column)
    end
  end
  return xs, ys
end

return Mesh
