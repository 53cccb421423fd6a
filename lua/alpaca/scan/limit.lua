--- The excluded intervals of a scan's y axis.
local Bracket = require("alpaca.scan.roots")
local Evaluation = require("alpaca.statistics.evaluation")
local catalogue = require("alpaca.experimental_data.catalogue")
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local points = require("alpaca.scan.points")
local provenance = require("alpaca.support.provenance")
local results = require("alpaca.statistics.results")
local tables = require("alpaca.support.tables")

local limit = {}

--- An open end is the end of the axis; its measurement is the one with the largest χ² there.
---@class alpaca.Interval
---@field low number
---@field high number
---@field low_open boolean
---@field high_open boolean
---@field low_by table `{ observable, experiment }`
---@field high_by table

local TOLERANCE <const> = 5e-5 -- on the width of the last bracket, relative to y

local TINY <const> = 1e-30 -- of a cell

local Finder = {}
Finder.__index = Finder

-- Positive where excluded. In the logarithm, the significance is nearly linear near an edge.
function Finder:excess(significance)
  return math.log((significance + 1) / (self.sigma + 1))
end

function Finder:evaluation_at(edges, ys)
  local xs = tables.map(edges, function(edge)
    return edge.x
  end)
  local axes = self.state.axes
  local inputs =
    points.of_lists(self.state.definition, { [axes[1].name] = xs, [axes[2].name] = ys })
  return Evaluation.new(
    inputs.ma,
    inputs.couplings,
    inputs.fa,
    inputs.br_dark,
    self.grid.options,
    self.grid.tier
  )
end

-- The search is in asinh(y/tiny). Even in a cell that holds zero, its tolerance is then a relative one.
function Finder:new_edge(x, inside, z_inside, outside, z_outside)
  local tiny = TINY * math.max(math.abs(inside), math.abs(outside))
  local function to_search(y)
    return (y < 0 and -1 or 1) * math.log(math.abs(y / tiny) + math.sqrt((y / tiny) ^ 2 + 1))
  end
  local edge = { x = x }
  function edge.to_y(t)
    local y = tiny * (math.exp(t) - math.exp(-t)) / 2
    return math.min(math.max(y, math.min(inside, outside)), math.max(inside, outside))
  end
  local tolerance = TOLERANCE * math.min(1, 10 * math.abs(to_search(inside) - to_search(outside)))
  edge.bracket = Bracket.new(
    to_search(inside),
    self:excess(z_inside),
    to_search(outside),
    self:excess(z_outside),
    tolerance
  )
  return edge
end

function Finder:refine(edges)
  while true do
    edges = tables.map(edges, function(edge)
      return not edge.bracket:is_done() and edge
    end)
    if #edges == 0 then
      return
    end
    local trials = {}
    local ys = tables.map(edges, function(edge, i)
      trials[i] = edge.bracket:next_point()
      return edge.to_y(trials[i])
    end)
    local sums = self:evaluation_at(edges, ys):sum(self.group)
    for i, z in ipairs(native.significance(sums.chi2, sums.dof):totable()) do
      edges[i].bracket:narrow(trials[i], self:excess(z))
    end
  end
end

-- The χ² and dof of each entry, and then of all, just inside or outside each edge.
function Finder:terms(edges, side)
  local ys = tables.map(edges, function(edge)
    return edge.y or edge.to_y(edge.bracket[side])
  end)
  local maps = self:evaluation_at(edges, ys):run(native.chi2_totals, self.groups)
  return tables.map(self.groups, function(_, n)
    return { chi2 = maps[n], dof = maps[#self.groups + n] }
  end)
end

-- An edge is set by the measurement whose change across it moves the significance most. That also
-- finds the one that makes it jump, and passes over one that pulls equally on both sides.
function Finder:attribute(edges)
  local inside, outside = self:terms(edges, "inside"), self:terms(edges, "outside")
  local total, best = inside[#inside], {}
  for n, entry in ipairs(self.entries) do
    local own = inside[n].chi2:totable()
    if inside[n].dof:max() + outside[n].dof:max() > 0 then
      local chi2 = native.elementary.abs(total.chi2 - inside[n].chi2 + outside[n].chi2)
      local undone = native.significance(chi2, total.dof - inside[n].dof + outside[n].dof):totable()
      for i, edge in ipairs(edges) do
        local score = edge.bracket and -undone[i] or own[i]
        if score > (best[i] or -math.huge) then
          best[i], edge.by = score, entry
        end
      end
    end
  end
end

-- The intervals of one column, with the rows in the order of rising y.
function Finder:intervals(x, ys, zs, order, edges)
  local found, low = {}, nil
  local function edge_at(k, beyond)
    local row, other = order[k], order[beyond]
    edges[#edges + 1] = other and self:new_edge(x, ys[row], zs[row], ys[other], zs[other])
      or { x = x, y = ys[row] }
    return edges[#edges]
  end
  for k, row in ipairs(order) do
    if zs[row] > self.sigma then
      low = low or edge_at(k, k - 1)
      if not (order[k + 1] and zs[order[k + 1]] > self.sigma) then
        found[#found + 1], low = { low = low, high = edge_at(k, k + 1) }, nil
      end
    end
  end
  return found
end

local function as_table(limits)
  local printing, axes = require("alpaca.support.printing"), provenance.of(limits).axes
  local rows =
    { { axes[1].name, axes[2].name .. " from", "to", "lower edge set by", "upper edge set by" } }
  local function cause(pair, open)
    return open and "(end of the axis)"
      or ("%s (%s)"):format(catalogue.text_of(catalogue.parse(pair[1])), pair[2])
  end
  for i, intervals in ipairs(limits) do
    for _, interval in ipairs(intervals) do
      rows[#rows + 1] = {
        printing.number(axes[1].values[i], 5),
        printing.number(interval.low, 5),
        printing.number(interval.high, 5),
        cause(interval.low_by, interval.low_open),
        cause(interval.high_by, interval.high_open),
      }
    end
  end
  return #rows > 1 and printing.table(rows) or "nothing is excluded"
end

--- The metatable of what `find` returns.
limit.metatable = { __tostring = as_table }

local function published(interval)
  local out = {}
  for side, edge in pairs(interval) do
    out[side] = edge.y or edge.to_y(edge.bracket:middle())
    out[side .. "_open"], out[side .. "_by"] = edge.y ~= nil, catalogue.pairs_of({ edge.by })[1]
  end
  return out
end

---@param state table of the scan
---@param chi2 alpaca.ChiSquaredList on its grid
---@param sigma number
---@return alpaca.Interval[][]
function limit.find(state, chi2, sigma)
  local part = results.parts(chi2)[1]
  local finder = setmetatable(
    { state = state, sigma = sigma, grid = part.evaluation, group = part.group },
    Finder
  )
  finder.entries = catalogue.members(part.group)
  finder.groups = tables.joined(
    tables.map(finder.entries, function(entry)
      return catalogue.group({ entry })
    end),
    { part.group }
  )

  local ys, significance = state.axes[2].values:totable(), chi2:significance()
  local order = tables.order(ys)
  for k = 2, #order do
    if ys[order[k]] == ys[order[k - 1]] then
      check.fail("limit needs distinct values of y, but %g is there twice", ys[order[k]])
    end
  end
  local edges = {}
  local columns = tables.map(state.axes[1].values:totable(), function(x, column)
    return finder:intervals(x, ys, native.slice(significance, 2, column):totable(), order, edges)
  end)
  finder:refine(tables.map(edges, function(edge)
    return edge.bracket and edge
  end))
  if #edges > 0 then
    finder:attribute(edges)
  end

  local limits = tables.map(columns, function(intervals)
    return tables.map(intervals, published)
  end)
  local facts = tables.merged(
    provenance.of(significance),
    { quantity = ("intervals excluded at %g sigma"):format(sigma) }
  )
  return provenance.note(setmetatable(limits, limit.metatable), facts)
end

return limit
