--- What `alpaca exclude` prints: how much is excluded, and by what.
local catalogue = require("alpaca.experimental_data.catalogue")
local entries = require("alpaca.statistics.entries")
local maps = require("alpaca.statistics.maps")
local native = require("alpaca.native")
local parts = require("alpaca.statistics.parts")
local results = require("alpaca.statistics.results")
local tables = require("alpaca.support.tables")
local variables = require("alpaca.scan.variables")
local verdict = require("alpaca.commands.verdict")

local summary = {}

--- Of existing searches, or of the projections.
---@class alpaca.Finding
---@field count integer of the measurements
---@field strength? alpaca.Array nil if nothing is excluded
---@field unchecked? boolean whether unchecked entries decide about any point
---@field leaders { name: string, unchecked: boolean }[] the bounds at the edge towards weak couplings

---@class alpaca.Summary
---@field axes { name: string, nodes: number[] }[]
---@field criterion alpaca.Criterion
---@field tier string
---@field today alpaca.Finding
---@field future? alpaca.Finding

--- From a result on the whole grid.
---@param chi2 alpaca.ChiSquaredList
---@param leaders alpaca.ChiSquaredList
---@return alpaca.Finding
function summary.finding(chi2, leaders)
  local strength, criterion = #chi2 > 0 and verdict.strength(chi2) or nil, results.criterion(chi2)
  local lists, named = tables.map(leaders, results.parts), {}
  maps.each_strength(lists, criterion, function(n, own)
    named[n] =
      { name = leaders[n].name, unchecked = maps.rests_on_unchecked(lists[n], criterion, own) }
  end)
  return {
    count = #chi2:get_measurements(),
    strength = strength,
    unchecked = strength and maps.rests_on_unchecked(results.parts(chi2), criterion, strength),
    leaders = named,
  }
end

local function largest_strength(bounds)
  local largest
  for _, bound in ipairs(bounds) do
    largest = largest and native.clamp(bound.strength, largest, math.huge) or bound.strength
  end
  return largest
end

-- The strongest entries at the excluded node of each column that has the weakest coupling.
local function at_weak_edge(plane, own, strength)
  local xs, ys, rows = {}, {}, plane.y.nodes
  local first, last, step =
    table.unpack(variables.is_decay_constant(plane.y.name) and { #rows, 1, -1 } or { 1, #rows, 1 })
  for column, x in ipairs(plane.x.nodes) do
    local strengths = native.slice(strength, 2, column):totable()
    for row = first, last, step do
      if strengths[row] >= plane.level then
        xs[#xs + 1], ys[#ys + 1] = x, rows[row]
        break
      end
    end
  end
  local part = { evaluation = plane:evaluation_at(xs, ys), group = own[1].group }
  local leads = tables.set(maps.strongest({ part }, plane.criterion.cl))
  return tables.map(parts.entries(own), function(entry)
    return leads[entry] and entry
  end)
end

local function leaders_of(list, name_of)
  local leaders, by_name = {}, {}
  for _, entry in ipairs(list) do
    local name = name_of(entry)
    if name and not by_name[name] then
      by_name[name] = { name = name }
      leaders[#leaders + 1] = by_name[name]
    end
    if name and entry.validation == "unchecked" then
      by_name[name].unchecked = true
    end
  end
  return leaders
end

local function finding_of_chart(chart, is_future)
  local function is_own(item)
    return item.projection == is_future and item
  end
  local everything = { { evaluation = chart.plane.evaluation, group = chart.all } }
  local own = parts.filtered(everything, is_own)
  local finding = { count = #parts.entries(own), leaders = {} }
  finding.strength = largest_strength(is_future and tables.map(chart.found, is_own) or chart.today)
  for _, bound in ipairs(is_future and chart.future or chart.today) do
    finding.unchecked = finding.unchecked or bound.unchecked
  end
  if is_future and finding.strength then -- a projection must lead today's searches too
    local edge = at_weak_edge(chart.plane, everything, largest_strength(chart.found))
    finding.leaders = leaders_of(edge, function(entry)
      return entry.projection and entries.text(entry)
    end)
  elseif finding.strength then
    finding.leaders =
      leaders_of(at_weak_edge(chart.plane, own, finding.strength), catalogue.text_of)
  end
  return finding
end

--- From what a bounds plot has evaluated, with little further work.
---@param chart alpaca.Chart
---@param with_future boolean
---@return alpaca.Summary
function summary.of_chart(chart, with_future)
  local plane = chart.plane
  return {
    axes = { plane.x, plane.y },
    criterion = plane.criterion,
    tier = parts.tier({ { evaluation = plane.evaluation, group = chart.all } }),
    today = finding_of_chart(chart, false),
    future = with_future and finding_of_chart(chart, true) or nil,
  }
end

local WORDING <const> = {
  today = { "Nothing is excluded at %s.", "Excluded at %s", "Strongest bounds:" },
  future = {
    "Nothing is within reach of the projections at %s.",
    "Within reach of the projections at %s",
    "Beyond today:",
  },
}

-- Tells whether it has printed a †.
local function print_finding(facts, finding, wording)
  local criterion, x, y = facts.criterion, facts.axes[1], facts.axes[2]
  local count, low, high = 0, math.huge, -math.huge
  for row, values in ipairs(finding.strength or {}) do
    local found = native.count_from(values, criterion:threshold())
    if found > 0 then
      count, low, high = count + found, math.min(low, y.nodes[row]), math.max(high, y.nodes[row])
    end
  end
  if count == 0 then
    return print(wording[1]:format(criterion:level()))
  end
  local daggers = finding.unchecked
  print(
    ("%s: %.0f%% of the grid, with %s from %.3g to %.3g%s"):format(
      wording[2]:format(criterion:level()),
      100 * count / (#x.nodes * #y.nodes),
      y.name,
      low,
      high,
      daggers and " †" or ""
    )
  )
  for n, leader in ipairs(finding.leaders) do
    local mark = leader.unchecked and " †" or ""
    print(("%-18s%s%s"):format(n == 1 and wording[3] or "", leader.name, mark))
    daggers = daggers or leader.unchecked
  end
  return daggers
end

---@param facts alpaca.Summary
---@param title string
---@param hadronic_model string
function summary.print(facts, title, hadronic_model)
  local spans = tables.map(facts.axes, function(axis)
    local first, last = axis.nodes[1], axis.nodes[#axis.nodes]
    return ("%s from %g to %g"):format(axis.name, math.min(first, last), math.max(first, last))
  end)
  print(("%s: %s"):format(title, table.concat(spans, ", ")))
  print(
    ("%d measurements%s, %s tables, hadronic model %s"):format(
      facts.today.count,
      facts.future and (" and %d projections"):format(facts.future.count) or "",
      facts.tier,
      hadronic_model
    )
  )
  print("Statistic: " .. facts.criterion:text())
  local daggers = print_finding(facts, facts.today, WORDING.today)
  if facts.future then
    daggers = print_finding(facts, facts.future, WORDING.future) or daggers
  end
  if daggers then
    print(entries.UNCHECKED_NOTE)
  end
end

return summary
