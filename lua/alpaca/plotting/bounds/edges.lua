--- The outlines of bounds, as fractional indices of a plane's nodes. They are interpolated in the
--- logarithm of the strength, and bisected where that has a kink or a jump. Every new mass and every
--- new scale is costly, so all bisections advance together, and through the same points.
local Plane = require("alpaca.plotting.bounds.plane")
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")

local edges = {}

local TOLERANCE <const> = 0.0175 -- on the place of an edge, relative to the variable
local END_TOLERANCE <const> = 0.002 -- the same where a bound ends in mass
local BESIDE <const> = 1e-9 -- how near to the end of a search's range it is tried
local CAUTION <const> = 1.3 -- by which a point may be further off than its doubt says
local LEAST_DOUBT <const> = 0.02 -- cells
local SHORTEST_WALL <const>, SHORTEST_CLIFF <const> = 3, 12 -- rows

-- The width of a cell, relative to the variable.
local function cell_width(axis, first)
  local a, b = axis.nodes[first], axis.nodes[first + 1]
  return axis.logarithmic and math.log(b / a) or (b - a) / math.max(math.abs(a), math.abs(b))
end

-- The indices on both sides of each mass at which one of the bound's searches begins or ends.
local function marks_of(axis, bound)
  local marks = {}
  for _, window in ipairs(axis.name == "ma" and Plane.mass_windows(bound.group.entries) or {}) do
    for _, mass in ipairs({ window.from, window.to }) do
      for _, beside in ipairs({ mass * (1 - BESIDE), mass * (1 + BESIDE) }) do
        if beside > axis.nodes[1] and beside < axis.nodes[#axis.nodes] then
          marks[Plane.index(axis, beside)] = true
        end
      end
    end
  end
  return tables.keys(marks)
end

-- A point of an outline between a node inside and one outside, as indices along `axis`.
local Crossing = {}
Crossing.__index = Crossing

function Crossing.new(plane, bound, doubt, marks)
  local across = doubt.column_step ~= 0
  local inside = across and doubt.column or doubt.row
  local self = setmetatable({
    bound = bound,
    place = doubt.place,
    doubt = doubt.doubt,
    across = across,
    axis = across and plane.x or plane.y,
    line = across and doubt.row or doubt.column,
    marks = across and marks.x or marks.y,
    inside = inside,
    outside = inside + doubt.row_step + doubt.column_step,
    strength_inside = doubt.inside,
    strength_outside = doubt.outside,
  }, Crossing)
  self.cell = cell_width(self.axis, math.min(self.inside, self.outside))
  return self
end

-- The middle one of those within the bracket.
function Crossing:mark()
  local low, high = math.min(self.inside, self.outside), math.max(self.inside, self.outside)
  local first, last = Plane.node_before(self.marks, low) + 1, Plane.node_before(self.marks, high)
  last = self.marks[last] == high and last - 1 or last
  return first <= last and self.marks[(first + last) // 2] or nil
end

-- The index to try next; nil when it is known well enough. A jump is put in the middle.
function Crossing:trial()
  local ends = self.axis.name == "ma" and self.strength_outside == 0
  local width = math.abs(self.inside - self.outside)
  local off = (width < 1 and 0.5 or math.min(CAUTION * self.doubt, 0.5)) * width * self.cell
  local is_rough = off > (ends and END_TOLERANCE or TOLERANCE)
  return self:mark() or (is_rough and (self.inside + self.outside) / 2 or nil)
end

function Crossing:narrow(index, strength, level)
  if strength >= level then
    self.inside, self.strength_inside = index, strength
  else
    self.outside, self.strength_outside = index, strength
  end
end

function Crossing:estimate(level)
  local high, low = math.log(self.strength_inside / level), math.log(self.strength_outside / level)
  local fraction = self.doubt < 0.5 and high - low < math.huge and high / (high - low) or 0.5
  return self.inside + fraction * (self.outside - self.inside)
end

local function continues(a, b)
  return b
    and b.across
    and b.place == a.place + 1
    and b.inside == a.inside
    and b.outside == a.outside
end

-- Whether the outline goes on in the same direction along x, on both sides of these points.
local function passes(columns, first, last)
  local before, at, after = columns[first - 1], columns[first], columns[last + 1]
  return before and after and (at - before) * (after - at) > 0
end

-- Neighbouring rows that cross between the same two columns. A wall is straight, so its two ends
-- will do. A few rows on a slope are left out, since the columns on both sides place it better.
local function treat_rows(run, columns, work, skipped)
  local first, last = run[1], run[#run]
  local jumps = first.doubt >= 1 and last.doubt >= 1
  local ends = first.strength_outside == 0 and last.strength_outside == 0
  if #run < SHORTEST_WALL and not first:mark() and passes(columns, first.place, last.place) then
    for _, crossing in ipairs(run) do
      skipped[crossing.place] = true
    end
  elseif first:mark() or ends or (jumps and #run >= SHORTEST_CLIFF) then
    for n = 2, #run - 1 do
      skipped[run[n].place] = true
    end
    tables.extend(work.open, tables.distinct({ first, last }))
    table.insert(work.walls, run)
  end
end

-- Adds the crossings that need bisecting to `work.open`, and the runs of rows to `work.walls`.
local function trace(plane, bound, work)
  local rows, columns, doubts = native.outline(bound.strength, plane.level, LEAST_DOUBT)
  local marks = { x = marks_of(plane.x, bound), y = marks_of(plane.y, bound) }
  local crossings = tables.map(doubts, function(doubt)
    local crossing = Crossing.new(plane, bound, doubt, marks)
    return crossing:trial() and crossing
  end)
  local skipped, run = {}, {}
  for n, crossing in ipairs(crossings) do
    table.insert(crossing.across and run or work.open, crossing)
    if crossing.across and not continues(crossing, crossings[n + 1]) then
      treat_rows(run, columns, work, skipped)
      run = {}
    end
  end
  return { rows = rows, columns = columns, skipped = skipped }
end

local function bisect(plane, crossings)
  while true do
    local samples = tables.map(crossings, function(crossing)
      local index = crossing:trial()
      return index
        and {
          crossing = crossing,
          index = index,
          group = crossing.bound.group,
          x = Plane.value(plane.x, crossing.across and index or crossing.line),
          y = Plane.value(plane.y, crossing.across and crossing.line or index),
        }
    end)
    if #samples == 0 then
      return
    end
    plane:sample(samples)
    crossings = tables.map(samples, function(sample)
      sample.crossing:narrow(sample.index, sample.strength, plane.level)
      return sample.crossing
    end)
  end
end

-- Where a wall's ends disagree, one is already round a corner, which the rows 1, 2, 4, ... from
-- each end then find.
local function rows_of_bent(walls, level)
  local rows = {}
  for _, wall in ipairs(walls) do
    local first, last = wall[1], wall[#wall]
    if math.abs(first:estimate(level) - last:estimate(level)) * first.cell > TOLERANCE then
      for n = 2, #wall - 1 do
        local inward = math.min(n - 1, #wall - n)
        rows[#rows + 1] = inward & (inward - 1) == 0 and wall[n] or nil
      end
    end
  end
  return rows
end

--- A closed line that ends with its first point. Holes run clockwise.
---@alias alpaca.Ring { rows: number[], columns: number[] }

--- Cuts the lines of native.outline apart.
---@param rows number[]
---@param columns number[]
---@param skipped? table<integer, true>
---@return alpaca.Ring[]
function edges.rings(rows, columns, skipped)
  local rings, ring = {}, nil
  for n, row in ipairs(rows) do
    local after = rows[n + 1]
    if row ~= row or not after or after ~= after then
      ring = nil
    elseif not (skipped and skipped[n]) then
      if not ring then
        ring = { rows = {}, columns = {} }
        rings[#rings + 1] = ring
      end
      ring.rows[#ring.rows + 1], ring.columns[#ring.columns + 1] = row, columns[n]
    end
  end
  for _, each in ipairs(rings) do
    table.insert(each.rows, each.rows[1])
    table.insert(each.columns, each.columns[1])
  end
  return rings
end

--- Gives each bound its `rings`.
---@param plane alpaca.Plane
---@param bounds alpaca.Found[]
function edges.find(plane, bounds)
  local outlines, by_family = {}, {}
  for _, bound in ipairs(bounds) do
    by_family[bound.family] = by_family[bound.family] or { open = {}, walls = {} }
    outlines[bound] = trace(plane, bound, by_family[bound.family])
  end
  for _, family in ipairs(tables.keys(by_family)) do
    local work = by_family[family]
    bisect(plane, work.open)
    local between = rows_of_bent(work.walls, plane.level)
    bisect(plane, between)
    for _, crossing in ipairs(tables.joined(work.open, between)) do
      local outline = outlines[crossing.bound]
      outline.skipped[crossing.place] = nil
      outline[crossing.across and "columns" or "rows"][crossing.place] =
        crossing:estimate(plane.level)
    end
  end
  for bound, outline in pairs(outlines) do
    bound.rings = edges.rings(outline.rows, outline.columns, outline.skipped)
  end
end

return edges
