--- The default sectors, and what each sector selects from the catalogue as it now stands.
local catalogue = require("alpaca.experimental_data.catalogue")
local check = require("alpaca.support.check")
local defaults = require("alpaca.sectors.defaults")
local native = require("alpaca.native")
local selection = require("alpaca.sectors.selection")
local tables = require("alpaca.support.tables")

local registry = {}

local facts = tables.weak()

-- Of a default sector: its `family` and `rule`, and the `first` entry that the rule looks at.
local origins = tables.weak()

local function selections_of(file, origin)
  local selections = selection.from_file(file)
  if origin.rule then
    selections =
      tables.joined(selections, defaults.additions(origin.rule, origin.first, selections))
  end
  return origin.family and selection.within_family(selections, origin.family) or selections
end

local function facts_of(sector)
  local count = #catalogue.entries()
  if not facts[sector] or facts[sector].count ~= count then
    local file = native.sector_to_table(sector)
    local selections = selections_of(file, origins[sector] or {})
    facts[sector] = { count = count, file = file, selections = selections, groups = {} }
  end
  return facts[sector]
end

---@param value any
---@return boolean
function registry.is_sector(value)
  return getmetatable(value) == native.sector_metatable
end

---@param sector alpaca.Sector
---@return alpaca.Selection[]
function registry.selections(sector)
  return facts_of(sector).selections
end

--- Its name, label and style, in a table that must not be changed.
---@param sector alpaca.Sector
---@return table
function registry.description(sector)
  return facts_of(sector).file
end

--- A new table in the format of a sector file, with whatever its rule now selects.
---@param sector alpaca.Sector
---@return table
function registry.fields(sector)
  local file = native.sector_to_table(sector)
  if origins[sector] and origins[sector].rule then
    return tables.merged(file, selection.to_file(registry.selections(sector)))
  end
  return file
end

--- Gives the sector new fields. Its rule, if any, applies only to the entries that are yet to come.
---@param sector alpaca.Sector
---@param file table in the format of a sector file
function registry.assign(sector, file)
  native.assign_sector(sector, file)
  facts[sector] = nil
  if origins[sector] then
    origins[sector].first = #catalogue.entries() + 1
  end
end

--- Whether it is a default sector, whose fields alone may select more than it does.
---@param sector alpaca.Sector
---@return boolean
function registry.is_default(sector)
  return origins[sector] ~= nil
end

---@param sector alpaca.Sector
function registry.warn_of_gaps(sector)
  for _, selected in ipairs(registry.selections(sector)) do
    local live = tables.map(selection.entries(selected), function(entry)
      return not entry.retired
    end)
    if #live == 0 then
      check.warn(
        "sector '%s': there is no measurement of %s",
        registry.description(sector).name,
        selection.text(selected)
      )
    end
  end
end

---@param sector alpaca.Sector
---@param filter alpaca.Filter
---@return alpaca.Group
function registry.group(sector, filter)
  local known = facts_of(sector)
  filter = catalogue.filter(filter)
  known.groups[filter] = known.groups[filter] or selection.group(known.selections, filter)
  return known.groups[filter]
end

--- The names of the default sectors.
registry.default_names = defaults.names

local built = {}

---@param name any
---@return alpaca.Sector?
function registry.default(name)
  local definition = defaults.find(name)
  if definition and not built[name] then
    built[name] = native.new_sector(definition.file)
    origins[built[name]] = { family = definition.family, rule = definition.rule, first = 1 }
  end
  return built[name]
end

--- A sector, or the default one of that name.
---@param value any
---@return alpaca.Sector
function registry.check_sector(value)
  if registry.is_sector(value) then
    return value
  end
  check.that(type(value) == "string", value, "a sector", "a Sector or the name of a default one")
  return registry.default(value) or check.unknown("sector", value, registry.default_names(), true)
end

--- A misspelt name is an error: as nil it would silently drop out of a list.
registry.defaults = setmetatable({}, {
  __index = function(_, name)
    return math.type(name) ~= "integer" and registry.check_sector(name) or nil
  end,
  __newindex = function(_, name)
    check.fail(
      "default_sectors takes no new '%s'; give your Sector itself wherever one is needed",
      name
    )
  end,
  __pairs = function()
    local i = 0
    return function()
      i = i + 1
      local name = registry.default_names()[i]
      return name, name and registry.default(name)
    end
  end,
})

return registry
