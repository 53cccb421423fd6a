--- The axes of a bounds plot, and where a plane's points lie on them.
local Plane = require("alpaca.plotting.bounds.plane")
local check = require("alpaca.support.check")
local effective = require("alpaca.observables.effective")
local native = require("alpaca.native")
local prediction = require("alpaca.observables.prediction")
local tables = require("alpaca.support.tables")
local variables = require("alpaca.scan.variables")

---@class alpaca.View
---@field x alpaca.ViewAxis
---@field y alpaca.ViewAxis
---@field per_GeV number the units of mass on the axis
---@field plane alpaca.Plane
local View = {}
View.__index = View

---@class alpaca.ViewAxis
---@field name string of what it shows
---@field label string
---@field logarithmic boolean
---@field is_bent? boolean whether it depends on both indices
---@field has_gaps? boolean whether the frame shows much that was not scanned
---@field range number[]
---@field at fun(row: number, column: number): number

local PER_GEV <const> = { eV = 1e9, keV = 1e6, MeV = 1e3, GeV = 1 }
local ANGLES <const> = tables.set({ "beta" }) -- on a linear axis, however they were sampled
local SMALLEST <const> = 1e-100 -- stands for a coupling of zero
local MOST_FOLDED <const> = 0.1 -- of the columns: a coupling may change sign near a zero in m_a
local STEADY <const> = 3 -- the factor by which the frame yields to spare the hatching

local function plain_axis(axis, is_x, inverse, unit)
  local factor = axis.name == "ma" and PER_GEV[unit] or 1
  local function shown(value)
    return inverse and 1 / value or value * factor
  end
  local first, last = shown(axis.nodes[1]), shown(axis.nodes[#axis.nodes])
  local label = variables.label(axis.name, inverse)
  return {
    name = (inverse and "1/" or "") .. axis.name,
    label = axis.name == "ma" and label:gsub("GeV", unit) or label,
    logarithmic = axis.logarithmic and not ANGLES[axis.name],
    range = { math.min(first, last), math.max(first, last) },
    at = function(row, column)
      return shown(Plane.value(axis, is_x and column or row))
    end,
  }
end

-- What is wrong with a mesh as an axis, if anything.
local function flaw_of(mesh, variable)
  local zero, folded, columns = 0, 0, #mesh[1]
  for column = 1, columns do
    local rises, falls, largest = 0, 0, mesh[1][column]
    for row = 2, #mesh do
      local value, before = mesh[row][column], mesh[row - 1][column]
      rises, falls = rises + (value > before and 1 or 0), falls + (value < before and 1 or 0)
      largest = value > largest and value or largest
    end
    zero = zero + (largest <= SMALLEST and 1 or 0)
    folded = folded + (math.max(rises, falls) < #mesh - 1 and 1 or 0)
  end
  if zero > columns / 2 then
    return "vanishes in this model"
  end
  return folded - zero > MOST_FOLDED * columns and ("is not monotonic in %s"):format(variable)
    or nil
end

-- Of one end of the y axis: near its median, whatever a pole or a zero does. `side` is 1 for the lower.
local function steady_end(values, side)
  table.sort(values)
  local median = values[(#values + 1) // 2]
  local inner = values[math.ceil(#values * (0.5 + side * 0.35))]
  return math.max(inner / median, median / inner) <= STEADY and inner or median
end

local function coupling_axis(name, mesh)
  local lows, highs = {}, {}
  for column, first in ipairs(mesh[1]) do
    local last = mesh[#mesh][column]
    if math.max(first, last) > SMALLEST then
      lows[#lows + 1], highs[#highs + 1] = math.min(first, last), math.max(first, last)
    end
  end
  local low, high = steady_end(lows, 1), steady_end(highs, -1)
  return {
    name = name,
    label = variables.label(name):gsub("^%$(.-)%$", "$|%1|$"),
    logarithmic = true,
    is_bent = true,
    has_gaps = highs[1] < high / STEADY or lows[#lows] > low * STEADY,
    range = low < high and { low, high } or { lows[1], highs[#highs] },
    at = function(row, column)
      local i, j = math.floor(row), math.floor(column)
      local a, b = mesh[i][j], mesh[math.ceil(row)][math.ceil(column)]
      return a * (b / a) ^ (row - i + column - j) -- one of the indices is whole
    end,
  }
end

local function mesh_of(plane, coupling)
  local inputs, options = plane.evaluation.inputs, plane.evaluation.options
  local subject = prediction.subject(coupling, "effective_couplings")
  local g = prediction.of({ subject }, inputs.ma, inputs.couplings, inputs.fa, 0, options)[1]
  return native.clamp(native.elementary.abs(g), SMALLEST, math.huge):totable()
end

--- Whether this is an effective coupling that cannot be the y axis of the plane.
---@param plane alpaca.Plane
---@param name? string
---@return boolean
function View.is_unfit(plane, name)
  return tables.set(effective.NAMES)[name] ~= nil
    and flaw_of(mesh_of(plane, name), plane.y.name) ~= nil
end

local function effective_axis(plane, name, default)
  local mesh = mesh_of(plane, name)
  local flaw = flaw_of(mesh, plane.y.name)
  if flaw then
    local others = tables.map(effective.NAMES, function(other)
      return other ~= default and not View.is_unfit(plane, other) and other
    end)
    check.fail(
      "%s %s, so it cannot be the y axis; use '%s'",
      name,
      flaw,
      table.concat(tables.joined({ default }, others), "' or '")
    )
  end
  return coupling_axis(name, mesh)
end

--- Checks the keywords, and fills in their defaults.
---@param names string[] of the scan's two axes
---@param y? string
---@param mass_unit? string
---@return string y
---@return string mass_unit
---@return string default what the y axis would show
function View.read(names, y, mass_unit)
  local default = variables.is_decay_constant(names[2]) and "1/" .. names[2] or names[2]
  local choices = tables.distinct(tables.joined({ names[2], default }, effective.NAMES))
  y = check.choice(y == nil and default or y, "y", choices)
  mass_unit =
    check.choice(mass_unit == nil and "GeV" or mass_unit, "mass_unit", tables.keys(PER_GEV))
  if mass_unit ~= "GeV" and names[1] ~= "ma" and y ~= "ma" then
    check.fail("mass_unit has no effect: neither axis is the mass")
  end
  return y, mass_unit, default
end

---@param plane alpaca.Plane
---@param y? string
---@param mass_unit? string
---@return alpaca.View
function View.new(plane, y, mass_unit)
  local unit, default
  y, unit, default = View.read({ plane.x.name, plane.y.name }, y, mass_unit)
  local is_plain = y == plane.y.name or y == default
  return setmetatable({
    plane = plane,
    per_GeV = PER_GEV[unit],
    x = plain_axis(plane.x, true, false, unit),
    y = is_plain and plain_axis(plane.y, false, y ~= plane.y.name, unit)
      or effective_axis(plane, y, default),
  }, View)
end

--- A line in the units of the axes.
---@param ring alpaca.Ring
---@return { x: number[], y: number[] }
function View:place(ring)
  local xs, ys, x_at, y_at = {}, {}, self.x.at, self.y.at
  for n, row in ipairs(ring.rows) do
    xs[n], ys[n] = x_at(row, ring.columns[n]), y_at(row, ring.columns[n])
  end
  return { x = xs, y = ys }
end

return View
