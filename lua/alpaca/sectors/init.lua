--- Sectors: named choices of measurements.
local call = require("alpaca.support.call")
local catalogue = require("alpaca.experimental_data.catalogue")
local check = require("alpaca.support.check")
local files = require("alpaca.support.files")
local names = require("alpaca.observables.names")
local native = require("alpaca.native")
local registry = require("alpaca.sectors.registry")
local selection = require("alpaca.sectors.selection")
local tables = require("alpaca.support.tables")
local typesetting = require("alpaca.support.tex")

---@class alpaca.Sectors
---@field default_sectors table<string, alpaca.Sector> the predefined ones, by name
---@field Sector alpaca.SectorClass
local sectors = { default_sectors = registry.defaults }

--- A named choice of measurements, with the style of its line in a plot. Its lists read as copies:
--- to change one, assign the whole field.
---@class alpaca.Sector
---@field name string
---@field tex string
---@field description? string
---@field observables alpaca.ObservableName[] with all their experiments
---@field obs_measurements table<string, string[]> with only these experiments
---@field color? string
---@field lw? number
---@field ls? string
local Sector = {}

---@class alpaca.SectorClass
---@overload fun(definition: table): alpaca.Sector
local SectorClass = {}

local FIELDS <const> =
  { "name", "tex", "observables", "obs_measurements", "description", "color", "lw", "ls" }
local IS_FIELD <const> = tables.set(FIELDS)

local function checked(sector)
  registry.warn_of_gaps(sector)
  return sector
end

-- An Observable or a cross section may be a key as it is, so several keys can have one text.
local function by_text(obs_measurements)
  local found = {}
  for name, experiments in pairs(obs_measurements) do
    local key = selection.key_in_file(catalogue.parse(name))
    if found[key] ~= nil then
      local what = ("the experiments of '%s'"):format(key)
      experiments =
        tables.distinct(tables.joined(check.list(found[key], what), check.list(experiments, what)))
    end
    found[key] = experiments
  end
  return found
end

local function with_plain_names(file)
  if check.is_plain(file.observables) then
    file.observables = tables.merged(file.observables)
    for key, name in pairs(file.observables) do
      file.observables[key] = names.plain(name)
    end
  end
  if check.is_plain(file.obs_measurements) then
    file.obs_measurements = by_text(file.obs_measurements)
  end
  return file
end

--- A sector of whole observables, of single experiments' measurements, or of both. A name that the
--- catalogue lacks gives a warning.
---@param name string
---@param tex string its label in plots, with TeX between dollar signs
---@param observables? alpaca.ObservableName[]
---@param obs_measurements? table<string, string[]> experiments by observable
---@param description? string
---@param color? string such as "#0072b2"
---@param lw? number the line's width in points
---@param ls? string "-", "--", "-." or ":"
---@return alpaca.Sector
---@usage alpaca.sectors.Sector { name = "LHCb", tex = "LHCb",
---  obs_measurements = { ["B+ -> K+ mu mu"] = { "LHCb" } } }
local function new(name, tex, observables, obs_measurements, description, color, lw, ls)
  return checked(native.new_sector(with_plain_names({
    name = name,
    tex = typesetting.warn_if_eaten(tex),
    observables = observables,
    obs_measurements = obs_measurements,
    description = description,
    color = color,
    lw = lw,
    ls = ls,
  })))
end
sectors.Sector =
  call.constructor(SectorClass, "Sector", new, { required = 2, maps = { "obs_measurements" } })

--- A sector from a JSON file, or from a YAML file of ALPaca.
---@param filename string
---@return alpaca.Sector
---@usage sector:save("sector.json"); print(alpaca.sectors.Sector.load("sector.json"))
function SectorClass.load(filename)
  return checked(native.load_sector(filename))
end
call.publish(SectorClass, "load", { required = 1 })

local function with_selections(description, selections)
  return native.new_sector(tables.merged(description, selection.to_plain_file(selections)))
end

--- Writes the sector as a JSON file.
---@param filename string|file*
---@usage sector:save("sector.json")
function Sector:save(filename)
  local plain = registry.is_default(self)
      and with_selections(registry.description(self), registry.selections(self))
    or self
  files.write(filename, native.sector_to_text(plain) .. "\n")
end

--- Whether the sector has any measurement of the observable, under any of its spellings.
---@param observable alpaca.ObservableName
---@return boolean
---@usage sector:contains_observable("B+ -> a K+")
function Sector:contains_observable(observable)
  local wanted = catalogue.parse(observable)
  for _, selected in ipairs(registry.selections(self)) do
    if catalogue.same_observable(selected, wanted) then
      return true
    end
  end
  return false
end

--- Its measurements as `{ observable, experiment }`, in the order of the catalogue.
---@param exclude_projections? boolean true by default
---@param include_superseded? boolean false by default
---@param unchecked? boolean false leaves out the entries whose `validation` is "unchecked"
---@return table[]
---@usage sector:get_measurements()
function Sector:get_measurements(exclude_projections, include_superseded, unchecked)
  local filter = {
    exclude_projections = exclude_projections,
    include_superseded = include_superseded,
    unchecked = unchecked,
  }
  return catalogue.pairs_of(catalogue.members(registry.group(self, filter)))
end

--- A new sector without these observables.
---@param observables alpaca.ObservableName|alpaca.ObservableName[]
---@return alpaca.Sector
---@usage sector:exclude_observables { "B0 -> K0 a" }
function Sector:exclude_observables(observables)
  local own = registry.selections(self)
  local unwanted = selection.of_observables(observables, own)
  return with_selections(
    native.sector_to_table(self),
    tables.map(own, function(selected)
      return not selection.covers(unwanted, selected) and selected
    end)
  )
end

-- An observable that loses one experiment lists the others instead.
local function without(selected, unwanted)
  if selected.experiment then
    return selection.covers(unwanted, selected) and {} or { selected }
  end
  local kept, touched = {}, false
  for _, entry in ipairs(selection.nameable(selected)) do
    local excluded = selection.covers(unwanted, entry)
    kept[#kept + 1], touched =
      not excluded and selection.of_entry(entry) or nil, touched or excluded
  end
  return touched and kept or { selected }
end

--- A new sector without these measurements.
---@param measurements table a pair `{ observable, experiment }`, or a list of them
---@return alpaca.Sector
---@usage sector:exclude_measurements { { "B+ -> K+ a", "Belle II" } }
function Sector:exclude_measurements(measurements)
  local own, kept = registry.selections(self), {}
  local unwanted = selection.of_measurements(measurements, own)
  for _, selected in ipairs(own) do
    kept = tables.joined(kept, without(selected, unwanted))
  end
  return with_selections(native.sector_to_table(self), kept)
end

call.publish_methods(Sector, registry.is_sector, {
  save = { required = 1 },
  contains_observable = { required = 1 },
  get_measurements = {},
  exclude_observables = { required = 1 },
  exclude_measurements = { required = 1 },
})

local function combine(list, description)
  local selections = {}
  for _, sector in ipairs(check.list(list, "the sectors")) do
    selections = tables.joined(selections, registry.selections(registry.check_sector(sector)))
  end
  return with_selections(description, selections)
end

--- The union of several sectors.
---@param sectors (alpaca.Sector|string)[] sectors, or names of default ones
---@param name string
---@param tex string
---@param description? string
---@param color? string
---@param lw? number
---@param ls? string
---@return alpaca.Sector
---@usage alpaca.sectors.combine_sectors({ "BKinv", "Kpiinv" }, "invisible", "Missing energy")
function sectors.combine_sectors(sectors, name, tex, description, color, lw, ls) -- luacheck: ignore 431
  typesetting.warn_if_eaten(tex)
  return combine(
    sectors,
    { name = name, tex = tex, description = description, color = color, lw = lw, ls = ls }
  )
end
call.publish(sectors, "combine_sectors", { required = 3 })

--- The sectors in a folder's .json and .yaml files, by name.
---@param sector_dir string
---@return table<string, alpaca.Sector>
---@usage os.execute("mkdir -p mine"); sector:save("mine/sector.json")
---  print(alpaca.sectors.initialize_sectors("mine").BKinv)
function sectors.initialize_sectors(sector_dir)
  local found, origins, endings = {}, {}, tables.set({ "json", "yaml", "yml" })
  for _, name in ipairs(tables.distinct(native.list_folder(sector_dir))) do
    local path = sector_dir .. "/" .. name
    if
      endings[files.ending(name)]
      and name:sub(1, 1) ~= "."
      and native.file_kind(path) == "file"
    then
      local sector = SectorClass.load(path)
      if found[sector.name] then
        check.fail(
          "'%s' and '%s' both define the sector '%s'",
          origins[sector.name],
          path,
          sector.name
        )
      end
      found[sector.name], origins[sector.name] = sector, path
    end
  end
  return found
end
call.publish(sectors, "initialize_sectors", { required = 1 })

local metatable = native.sector_metatable
metatable.__members = tables.joined(FIELDS, tables.keys(Sector))

function metatable.__index(sector, key)
  if IS_FIELD[key] then
    return registry.fields(sector)[key]
  end
  return Sector[key] or check.unknown("member of a Sector", key, metatable.__members)
end

function metatable.__newindex(sector, key, value)
  local file = registry.fields(sector)
  file[check.choice(key, "field of a Sector", FIELDS)] = value
  registry.assign(sector, with_plain_names(file))
end

function metatable.__tostring(sector)
  local rows, description = {}, sector.description
  for i, selected in ipairs(registry.selections(sector)) do
    local experiments = tables.map(
      catalogue.members(selection.group({ selected }, {})),
      function(entry)
        return entry.experiment
      end
    )
    rows[i] = {
      "  " .. catalogue.text_of(selected),
      #experiments > 0 and table.concat(experiments, ", ") or "(none by default)",
    }
  end
  local title = ("Sector %s%s"):format(sector.name, description and ": " .. description or "")
  return table.concat(
    tables.joined({ title }, require("alpaca.support.printing").columns(rows)),
    "\n"
  )
end

return sectors
