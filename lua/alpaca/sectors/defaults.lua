--- The definitions of the default sectors. Those of the families, and their union "all", are rules
--- that follow the catalogue as it grows.
local catalogue = require("alpaca.experimental_data.catalogue")
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local selection = require("alpaca.sectors.selection")

local defaults = {}

---@class alpaca.DefaultSector
---@field file table in the format of a sector file
---@field family? string the only one whose built-in entries it takes
---@field rule? fun(entry: alpaca.Entry): boolean the entries that it has beyond those of `file`

-- A family's own sector has all its entries, unless the data list fewer. Users' entries always join.
local function family_rule(family, file)
  local listed = (file.observables or file.obs_measurements)
    and selection.from_file(native.sector_to_table(native.new_sector(file)))
  return function(entry)
    return entry.family == family
      and (not listed or entry.definition ~= nil or selection.covers(listed, entry))
  end
end

local function load()
  local definitions, names = {}, {}
  local function define(file, family)
    if definitions[file.name] then
      check.fail("the default sector '%s' is defined twice", file.name)
    end
    definitions[file.name], names[#names + 1] = { file = file, family = family }, file.name
  end

  for _, family in ipairs(native.catalogue_families()) do
    for _, file in ipairs(family.sectors) do
      define(file, family.name)
    end
    if not definitions[family.name] then
      define({ name = family.name, tex = family.name:gsub("^.", string.upper) }, family.name)
    end
    definitions[family.name].rule = family_rule(family.name, definitions[family.name].file)
  end
  definitions.all.family = nil
  definitions.all.rule = function(entry)
    return entry.definition ~= nil or definitions[entry.family].rule(entry)
  end
  return definitions, names
end

local definitions, names

--- Family by family, in the order of their files.
---@return string[]
function defaults.names()
  if not names then
    definitions, names = load()
  end
  return names
end

---@param name any
---@return alpaca.DefaultSector?
function defaults.find(name)
  return defaults.names() and definitions[name]
end

--- What a rule adds to some selections, from the catalogue's entry number `first` on. It takes a
--- whole observable if it has the first entry of it, and otherwise names the experiment.
---@param rule fun(entry: alpaca.Entry): boolean
---@param first integer
---@param selections alpaca.Selection[]
---@return alpaca.Selection[]
function defaults.additions(rule, first, selections)
  local entries, added, whole = catalogue.entries(), {}, {}
  for index = first, #entries do
    local entry = entries[index]
    local eldest = entry.eldest or entry
    if
      not (whole[eldest] or entry.retired)
      and rule(entry)
      and not selection.covers(selections, entry)
    then
      whole[eldest] = rule(eldest)
      local selected = selection.of_entry(entry)
      selected.experiment = not whole[eldest] and entry.experiment or nil
      added[#added + 1] = (whole[eldest] or not entry.superseded) and selected or nil
    end
  end
  return added
end

return defaults
