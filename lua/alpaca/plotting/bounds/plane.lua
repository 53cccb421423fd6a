--- The plane of a scan as a bounds plot samples it: at its nodes, and at any points between them.
local Evaluation = require("alpaca.statistics.evaluation")
local Mesh = require("alpaca.support.mesh")
local catalogue = require("alpaca.experimental_data.catalogue")
local check = require("alpaca.support.check")
local maps = require("alpaca.statistics.maps")
local native = require("alpaca.native")
local numbers = require("alpaca.support.numbers")
local points = require("alpaca.scan.points")
local progress = require("alpaca.support.progress")
local tables = require("alpaca.support.tables")

---@class alpaca.Plane
---@field x alpaca.PlaneAxis
---@field y alpaca.PlaneAxis
---@field criterion alpaca.Criterion
---@field level number the strength from which a point is excluded
---@field evaluation alpaca.Evaluation at the nodes
---@field definition alpaca.Definition
local Plane = {}
Plane.__index = Plane

---@class alpaca.PlaneAxis
---@field name string
---@field nodes number[] ascending
---@field logarithmic boolean

local BATCH <const> = 2 -- times the maps that a result may keep: a usual figure then takes one pass

--- The ranges of mass in which entries apply, and those that they veto.
---@param entries alpaca.Entry[]
---@return { from: number, to: number }[]
function Plane.mass_windows(entries)
  local windows = {}
  for _, entry in ipairs(entries) do
    windows[#windows + 1] = { from = entry.lightest, to = entry.heaviest }
    tables.extend(windows, entry.vetoes)
  end
  return windows
end

--- The place of the last node that is not above the value; 0 if there is none.
---@param nodes number[] ascending
---@param value number
---@return integer
function Plane.node_before(nodes, value)
  local low, high = 0, #nodes
  while low < high do
    local middle = (low + high + 1) // 2
    if nodes[middle] <= value then
      low = middle
    else
      high = middle - 1
    end
  end
  return low
end

-- A search or a veto that falls between two nodes would go unseen, so it gets a node of its own.
local function add_windows(nodes, entries)
  for _, window in ipairs(Plane.mass_windows(entries)) do
    local before = Plane.node_before(nodes, window.from)
    if before > 0 and nodes[before + 1] and nodes[before + 1] >= window.to then
      local middle = (window.from + window.to) / 2
      if middle > nodes[before] and middle < nodes[before + 1] then
        table.insert(nodes, before + 1, middle)
      end
    end
  end
end

local function read_axis(axis, entries)
  local nodes = tables.distinct(axis.values:totable())
  if #nodes < 2 then
    check.fail("a bounds plot needs at least two different values of '%s'", axis.name)
  end
  local logarithmic = Mesh.is_logarithmic(nodes)
  if axis.name == "ma" then
    add_windows(nodes, entries)
  end
  local values = native.values(nodes, axis.name)
  return { name = axis.name, nodes = values:totable(), logarithmic = logarithmic },
    values == axis.values
end

---@param state table of a scan with two axes
---@param entries alpaca.Entry[]
---@param options table those that change a measurement's numbers
---@param criterion alpaca.Criterion
---@return alpaca.Plane
function Plane.new(state, entries, options, criterion)
  local x, same_x = read_axis(state.axes[1], entries)
  local y, same_y = read_axis(state.axes[2], entries)
  local inputs = same_x and same_y and state.inputs
    or points.resolve(state.definition, {
      [x.name] = { rows = 1, columns = #x.nodes, list = x.nodes },
      [y.name] = { rows = #y.nodes, columns = 1, list = y.nodes },
    }, { #y.nodes, #x.nodes })
  local own = tables.merged(options, { marks_cutoff = true })
  own.callback = nil
  local evaluation = Evaluation.new(inputs, own, catalogue.tier())
  evaluation.provenance, evaluation.cited = state.origin, state.cited
  return setmetatable({
    x = x,
    y = y,
    criterion = criterion,
    level = criterion:threshold(),
    evaluation = evaluation,
    definition = state.definition,
    callback = options.callback,
  }, Plane)
end

local function each_strength(evaluation, groups, criterion, visit)
  local lists = tables.map(groups, function(group)
    return { { evaluation = evaluation, group = group } }
  end)
  maps.each_strength(lists, criterion, visit)
end

--- Calls `visit` with each group's map of strengths.
---@param groups alpaca.Members[]
---@param visit fun(index: integer, strength: alpaca.Array)
function Plane:each_map(groups, visit)
  local bar <close> = progress.bar("bounds")
  local evaluation, quantities, cl = self.evaluation, self.criterion.quantities, self.criterion.cl
  local most = math.max(BATCH * evaluation:affordable(#quantities), 4)
  evaluation.options.callback = self.callback or bar.update
  for first = 1, #groups, most do
    local batch = table.move(groups, first, math.min(first + most - 1, #groups), 1, {})
    -- Joint buffers of several batches would all stay for the few maps that are kept.
    evaluation:prepare(batch, quantities, cl, #groups <= most)
    each_strength(evaluation, batch, self.criterion, function(n, strength)
      visit(first + n - 1, strength)
    end)
    for _, group in ipairs(batch) do
      evaluation:forget(group, quantities, cl)
    end
  end
  evaluation.options.callback = nil
end

---@param xs number[]
---@param ys number[]
---@return alpaca.Evaluation
function Plane:evaluation_at(xs, ys)
  return self.evaluation:at_points(self.definition, { [self.x.name] = xs, [self.y.name] = ys })
end

--- Sets the `strength` of each sample.
---@param samples { x: number, y: number, group: alpaca.Members, strength: number? }[]
function Plane:sample(samples)
  local xs, ys, groups, wanted = {}, {}, {}, {}
  for place, sample in ipairs(samples) do
    if not wanted[sample.group] then
      groups[#groups + 1], wanted[sample.group] = sample.group, {}
    end
    xs[place], ys[place], wanted[sample.group][place] = sample.x, sample.y, sample
  end
  each_strength(self:evaluation_at(xs, ys), groups, self.criterion, function(n, strength)
    for place, sample in pairs(wanted[groups[n]]) do
      sample.strength = strength[place]
    end
  end)
end

--- The value at a fractional index.
---@param axis alpaca.PlaneAxis
---@param index number
---@return number
function Plane.value(axis, index)
  local whole = math.floor(index)
  local a, b, fraction = axis.nodes[whole], axis.nodes[whole + 1], index - whole
  if fraction == 0 then
    return a
  end
  return numbers.interpolate(a, b, fraction, axis.logarithmic)
end

--- The fractional index of a value between the first node and the last.
---@param axis alpaca.PlaneAxis
---@param value number
---@return number
function Plane.index(axis, value)
  local whole = math.min(Plane.node_before(axis.nodes, value), #axis.nodes - 1)
  local a, b = axis.nodes[whole], axis.nodes[whole + 1]
  return whole + (axis.logarithmic and math.log(value / a, b / a) or (value - a) / (b - a))
end

return Plane
