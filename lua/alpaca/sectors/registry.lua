--- The default sectors, and what each sector selects from the catalogue as it now stands.
local catalogue = require("alpaca.experimental_data.catalogue")
local check = require("alpaca.support.check")
local files = require("alpaca.support.files")
local native = require("alpaca.native")
local selection = require("alpaca.sectors.selection")
local tables = require("alpaca.support.tables")

local registry = {}

local facts = tables.weak()

local function facts_of(sector)
  if not facts[sector] then
    local file = native.sector_to_table(sector)
    facts[sector] = { file = file, selections = selection.from_file(file), groups = {} }
  end
  return facts[sector]
end

---@param value any
---@return boolean
function registry.is_sector(value)
  return getmetatable(value) == native.sector_metatable
end

--- To be called when a sector has changed.
---@param sector alpaca.Sector
function registry.forget(sector)
  facts[sector] = nil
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

---@param sector alpaca.Sector
function registry.warn_of_gaps(sector)
  for _, selected in ipairs(registry.selections(sector)) do
    if #selection.entries(selected) == 0 then
      check.warn(
        "sector '%s': there is no measurement of '%s'%s",
        registry.description(sector).name,
        catalogue.text_of(selected),
        selected.experiment and (" by '%s'"):format(selected.experiment) or ""
      )
    end
  end
end

---@param sector alpaca.Sector
---@param filter { exclude_projections: boolean?, include_superseded: boolean? }
---@return alpaca.Group
function registry.group(sector, filter)
  local known = facts_of(sector)
  local state = 4 * #catalogue.entries()
    + (check.flag(filter.exclude_projections, "exclude_projections", true) and 2 or 0)
    + (check.flag(filter.include_superseded, "include_superseded", false) and 1 or 0)
  known.groups[state] = known.groups[state] or selection.group(known.selections, filter)
  return known.groups[state]
end

local definitions, names, built = {}, {}, {}

local function load_definitions()
  if #names == 0 then
    for i, definition in ipairs(files.data("sectors.json").sectors) do
      definitions[definition.name], names[i] = definition, definition.name
    end
  end
end

---@return string[] # in the manual's order
function registry.default_names()
  load_definitions()
  return names
end

local entries_in_all = 0

local function extend_all()
  local entries = catalogue.entries()
  if #entries > entries_in_all then
    local file = built.all and native.sector_to_table(built.all) or definitions.all
    for i = entries_in_all + 1, #entries do
      if entries[i].definition and not entries[i].adopted then
        table.insert(file.observables, catalogue.name_of(entries[i]))
      end
    end
    entries_in_all = #entries
    local extended = native.new_sector(file)
    built.all = built.all or extended
    native.swap_sectors(built.all, extended)
    registry.forget(built.all)
  end
end

--- To be called when the user has added measurements: the sector "all" follows them.
function registry.follow_additions()
  if built.all then
    extend_all()
  end
end

---@param name any
---@return alpaca.Sector?
function registry.default(name)
  load_definitions()
  if name == "all" then
    extend_all()
  elseif not built[name] and definitions[name] then
    built[name] = native.new_sector(definitions[name])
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
