--- Which measurements make up each region of a bounds plot.
local catalogue = require("alpaca.experimental_data.catalogue")
local defaults = require("alpaca.sectors.defaults")
local groups = require("alpaca.statistics.groups")
local registry = require("alpaca.sectors.registry")
local results = require("alpaca.statistics.results")
local tables = require("alpaca.support.tables")
local tex = require("alpaca.support.tex")

local grouping = {}

grouping.KINDS = { "sector", "experiment", "measurement", "family" }

---@class alpaca.Bound
---@field name string
---@field tex string
---@field color? string that a user gave its sector
---@field family string
---@field projection boolean
---@field asked_for boolean whether it is drawn even if others cover it
---@field group alpaca.Members

local MOST_SECTORS <const> = 3 -- a user's sector that takes from more is drawn as its parts
local EVERY_ENTRY <const> = { exclude_projections = false, include_superseded = true }

-- For each entry, the description of the smallest default sector that holds it.
local function finest_sectors()
  local finest, sizes = {}, {}
  for _, name in ipairs(registry.default_names()) do
    local sector = registry.default(name)
    local members = name ~= "all" and catalogue.members(registry.group(sector, EVERY_ENTRY)) or {}
    for _, entry in ipairs(members) do
      if #members < (sizes[entry] or math.huge) then
        finest[entry], sizes[entry] = registry.description(sector), #members
      end
    end
  end
  return finest
end

local function of_family(entry)
  return registry.description(registry.default(entry.family))
end

local function of_experiment(entry)
  local label = tex.escape(entry.experiment):gsub(" ?([af]b)%-1", " %1$^{-1}$")
  return { name = entry.experiment, tex = label }
end

local function of_measurement(entry)
  return results.description_of(entry, true)
end

local function is_collection(item, finest)
  local default = defaults.find(item.description.name)
  if default then
    return default.rule ~= nil
  end
  local sectors = tables.set(tables.map(item.group.entries, function(entry)
    return finest[entry]
  end))
  return #tables.keys(sectors) > MOST_SECTORS
end

-- The descriptions of the regions that an entry of an item belongs to, and whether by name.
local function describer(kind, item, finest)
  local is_named = not is_collection(item, finest)
  local is_observable = #results.by_observable(item.group.entries) == 1
  return function(entry)
    if kind == "measurement" then
      return of_measurement(entry), is_observable or entry.definition ~= nil
    elseif entry.definition or entry.projection or kind == "experiment" then
      return of_experiment(entry), is_observable or entry.definition ~= nil
    elseif kind == "family" then
      return of_family(entry), true
    end
    return is_named and item.description or finest[entry] or of_family(entry), is_named
  end
end

-- An experiment that is a beam dump stays one, though the flavour catalogue has recasts of it too.
local function main_family(entries)
  local counts, most = {}, entries[1].family
  for _, entry in ipairs(entries) do
    counts[entry.family] = (counts[entry.family] or 0) + 1
    most = counts[entry.family] > counts[most] and entry.family or most
  end
  return counts.beam_dumps and "beam_dumps" or most
end

---@param items { description: table, group: alpaca.Members }[] the transitions
---@param kind "sector"|"experiment"|"measurement"|"family"
---@return alpaca.Bound[]
function grouping.bounds(items, kind)
  local finest, bounds, by_key, members = finest_sectors(), {}, {}, {}
  for _, item in ipairs(items) do
    local describe = describer(kind, item, finest)
    for _, entry in ipairs(item.group.entries) do
      local description, asked_for = describe(entry)
      local key = ("%s %s %s"):format(entry.projection, entry.definition ~= nil, description.name)
      if not by_key[key] then
        by_key[key] = tables.picked(description, { "name", "tex", "color" })
        bounds[#bounds + 1], members[by_key[key]] = by_key[key], {}
      end
      local bound = by_key[key]
      bound.tex = bound.tex or tex.escape(bound.name)
      bound.projection, bound.asked_for = entry.projection, bound.asked_for or asked_for
      table.insert(members[bound], entry)
    end
  end
  for _, bound in ipairs(bounds) do
    bound.group, bound.family = groups.of(members[bound]), main_family(members[bound])
  end
  return bounds
end

return grouping
