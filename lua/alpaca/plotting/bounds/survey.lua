--- Evaluates the bounds at the nodes of a plane, and chooses those worth drawing.
local groups = require("alpaca.statistics.groups")
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")

local survey = {}

--- A bound that excludes something.
---@class alpaca.Found: alpaca.Bound
---@field strength alpaca.Array
---@field nodes integer[] those that it excludes, a bit each
---@field count integer of these
---@field checked? integer[] the nodes that it excludes without its unchecked entries, if it has any
---@field unchecked boolean whether these decide about a part of it that can be seen

local function union(a, b)
  local both = {}
  for n = 1, math.max(#a, #b) do
    both[n] = (a[n] or 0) | (b[n] or 0)
  end
  return both
end

local function reaches_beyond(nodes, a, b)
  for n, word in ipairs(nodes) do
    if word & ~((a[n] or 0) | (b[n] or 0)) ~= 0 then
      return true
    end
  end
  return false
end

--- Those of the bounds that exclude anything, the largest first.
---@param plane alpaca.Plane
---@param bounds alpaca.Bound[]
---@return alpaca.Found[]
function survey.evaluate(plane, bounds)
  local wanted, takers = {}, {}
  local function want(group, take)
    wanted[#wanted + 1], takers[#takers + 1] = group, take
  end
  for _, bound in ipairs(bounds) do
    want(bound.group, function(strength)
      bound.nodes, bound.count = native.nodes_from(strength, plane.level)
      bound.strength = bound.count > 0 and strength or nil
    end)
    local checked = tables.map(bound.group.entries, function(entry)
      return entry.validation ~= "unchecked" and entry
    end)
    if #checked == 0 then
      bound.checked = {}
    elseif #checked < #bound.group.entries then
      want(groups.of(checked), function(strength)
        bound.checked = native.nodes_from(strength, plane.level)
      end)
    end
  end
  plane:each_map(wanted, function(n, strength)
    takers[n](strength)
  end)
  local order = tables.order(tables.map(bounds, function(bound)
    return -bound.count
  end))
  return tables.map(order, function(n)
    return bounds[n].count > 0 and bounds[n]
  end)
end

-- From the smallest up, each is left out if the rest still cover it. Gives the nodes of all, too.
local function uncovered(found)
  local larger, kept, in_front = { {} }, {}, {}
  for n, bound in ipairs(found) do
    larger[n + 1] = union(larger[n], bound.nodes)
  end
  for n = #found, 1, -1 do
    local bound = found[n]
    if bound.asked_for or reaches_beyond(bound.nodes, larger[n], in_front) then
      bound.unchecked = bound.checked and reaches_beyond(bound.nodes, bound.checked, in_front)
      in_front = union(in_front, bound.nodes)
      table.insert(kept, 1, bound)
    else
      bound.unchecked = bound.checked and reaches_beyond(bound.nodes, bound.checked, {})
    end
  end
  return kept, in_front
end

--- Without those that add nothing. A projection must reach beyond what is excluded today.
---@param found alpaca.Found[]
---@return alpaca.Found[] today
---@return alpaca.Found[] future
function survey.choose(found)
  local today, excluded = uncovered(tables.map(found, function(bound)
    return not bound.projection and bound
  end))
  return today,
    tables.map(found, function(bound)
      if bound.projection and (bound.asked_for or reaches_beyond(bound.nodes, excluded, {})) then
        bound.unchecked = bound.checked and reaches_beyond(bound.nodes, bound.checked, excluded)
        return bound
      end
    end)
end

return survey
