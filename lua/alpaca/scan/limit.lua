--- The excluded intervals of a scan's y axis.
local Bracket = require("alpaca.scan.roots")
local catalogue = require("alpaca.experimental_data.catalogue")
local check = require("alpaca.support.check")
local entries = require("alpaca.statistics.entries")
local groups = require("alpaca.statistics.groups")
local maps = require("alpaca.statistics.maps")
local native = require("alpaca.native")
local numbers = require("alpaca.support.numbers")
local parts = require("alpaca.statistics.parts")
local printing = require("alpaca.support.printing")
local progress = require("alpaca.support.progress")
local provenance = require("alpaca.support.provenance")
local results = require("alpaca.statistics.results")
local tables = require("alpaca.support.tables")

local limit = {}

--- An open end is the end of the axis; its measurement is the strongest there.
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

-- Positive where excluded. In the logarithm, a strength is nearly linear near an edge.
function Finder:excess(strength)
  if self.criterion.statistic == "ratio" then
    return strength == 1 and TINY or self.criterion:height(strength)
  end
  return math.log((strength + 1) / (self.threshold + 1))
end

function Finder:evaluation_at(edges, ys)
  local xs = tables.map(edges, function(edge)
    return edge.x
  end)
  local axes = self.state.axes
  return self.grid:at_points(self.state.definition, { [axes[1].name] = xs, [axes[2].name] = ys })
end

function Finder:evaluation_beside(edges, side)
  return self:evaluation_at(
    edges,
    tables.map(edges, function(edge)
      return edge.y or edge.to_y(edge.bracket[side])
    end)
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
    return numbers.within(y, inside, outside)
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
  local bar <close>, total = progress.bar("edges"), #edges
  while true do
    edges = tables.map(edges, function(edge)
      return not edge.bracket:is_done() and edge
    end)
    if #edges == 0 then
      return
    elseif bar.update then
      bar.update(total - #edges, total)
    end
    local trials = {}
    local ys = tables.map(edges, function(edge, i)
      trials[i] = edge.bracket:next_point()
      return edge.to_y(trials[i])
    end)
    local part = { evaluation = self:evaluation_at(edges, ys), group = self.group }
    for i, z in ipairs(maps.strength({ part }, self.criterion):totable()) do
      edges[i].bracket:narrow(trials[i], self:excess(z))
    end
  end
end

-- The χ² and dof of each entry, and then of all, just inside or outside each edge.
function Finder:terms(edges, side)
  local all = tables.joined(groups.singles(self.group.entries), { self.group })
  local found = self
    :evaluation_beside(edges, side)
    :run(native.reduce, all, self.criterion.quantities, self.criterion.cl)
  return tables.map(all, function(_, n)
    return { chi2 = found[n], dof = found[#all + n] }
  end)
end

-- In χ², an edge is set by the measurement whose change across it moves the significance most. That
-- also finds the one that makes it jump, and passes over one that pulls equally on both sides.
function Finder:attribute_by_change(edges)
  local inside, outside = self:terms(edges, "inside"), self:terms(edges, "outside")
  local total, best = inside[#inside], {}
  for n, entry in ipairs(self.group.entries) do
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

-- Otherwise it is set by the measurement with the largest r or q just inside.
function Finder:attribute(edges)
  local criterion, members = self.criterion, self.group.entries
  if criterion.statistic == "chi2" then
    return self:attribute_by_change(edges)
  end
  local leaders = self
    :evaluation_beside(edges, "inside")
    :run(native.leaders, groups.singles(members), criterion.statistic, criterion.cl)
  for i, leader in ipairs(leaders:totable()) do
    edges[i].by = members[math.max(leader, 1)]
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
  local function is_excluded(k)
    return order[k] and self.criterion:excludes(zs[order[k]], self.threshold)
  end
  for k in ipairs(order) do
    if is_excluded(k) then
      low = low or edge_at(k, k - 1)
      if not is_excluded(k + 1) then
        found[#found + 1], low = { low = low, high = edge_at(k, k + 1) }, nil
      end
    end
  end
  return found
end

local entry_of = tables.weak() -- by the `low_by` or `high_by` that names it

local function report(limits)
  local facts = provenance.of(limits)
  local axes = facts.axes
  local rows =
    { { axes[1].name, axes[2].name .. " from", "to", "lower edge set by", "upper edge set by" } }
  local function cause(pair, open)
    local unchecked = not open and entry_of[pair] and entry_of[pair].validation == "unchecked"
    return open and "(end of the axis)"
      or ("%s (%s)%s"):format(
        catalogue.text_of(catalogue.parse(pair[1])),
        pair[2],
        unchecked and " †" or ""
      )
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
  local nothing = facts.projections and "nothing is within reach" or "nothing is excluded"
  return {
    title = #rows == 1 and nothing or nil,
    rows = #rows > 1 and rows or {},
    notes = tables.joined(
      { facts.projections and entries.PROJECTIONS_NOTE or nil },
      { facts.unchecked and entries.UNCHECKED_NOTE or nil }
    ),
  }
end

--- The metatable of what `find` returns.
limit.metatable = { __report = report, __tostring = printing.report }

local function published(interval)
  local out = {}
  for side, edge in pairs(interval) do
    out[side] = edge.y or edge.to_y(edge.bracket:middle())
    out[side .. "_open"], out[side .. "_by"] = edge.y ~= nil, catalogue.pairs_of({ edge.by })[1]
    entry_of[out[side .. "_by"]] = edge.by
  end
  return out
end

local function unchecked_among(edges)
  local names = tables.map(edges, function(edge)
    return edge.bracket and edge.by.validation == "unchecked" and entries.text(edge.by)
  end)
  return #names > 0 and tables.distinct(names) or nil
end

---@param state table of the scan
---@param chi2 alpaca.ChiSquaredList on its grid
---@param threshold number of the strength
---@return alpaca.Interval[][]
function limit.find(state, chi2, threshold)
  local own, criterion = results.parts(chi2), results.criterion(chi2)
  local finder = setmetatable({
    state = state,
    criterion = criterion,
    threshold = threshold,
    grid = own[1].evaluation,
    group = own[1].group,
  }, Finder)

  local ys, strength = state.axes[2].values:totable(), maps.strength(own, criterion)
  local order = tables.order(ys)
  for k = 2, #order do
    if ys[order[k]] == ys[order[k - 1]] then
      check.fail("limit needs distinct values of y, but %g is there twice", ys[order[k]])
    end
  end
  local edges = {}
  local columns = tables.map(state.axes[1].values:totable(), function(x, column)
    return finder:intervals(x, ys, native.slice(strength, 2, column):totable(), order, edges)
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
  local quantity = ("intervals %s at %s"):format(
    parts.projections(own) > 0 and "within reach" or "excluded",
    (criterion:level(threshold):gsub("σ", " sigma"))
  )
  local facts = tables.merged(parts.facts(own, quantity), { statistic = criterion:text(threshold) })
  facts.unchecked, facts.definition = unchecked_among(edges), state.definition
  return provenance.note(setmetatable(limits, limit.metatable), facts)
end

return limit
