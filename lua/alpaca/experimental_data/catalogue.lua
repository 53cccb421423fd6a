--- The catalogue of measurements as the other modules see it: entries, groups of them, the tier.
local check = require("alpaca.support.check")
local names = require("alpaca.observables.names")
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")

local catalogue = {}

---@class alpaca.Entry
---@field index integer
---@field id string permanent: a renamed entry keeps it
---@field observable string as the catalogue spells it
---@field key string as all its spellings share it
---@field s? number
---@field experiment string
---@field aliases? string[] its former names
---@field family string
---@field signature string
---@field kind string
---@field is_map boolean whether its limit depends on the lifetime
---@field sources string INSPIRE keys, separated by blanks
---@field note? string
---@field table? string the path of its full table
---@field projection boolean
---@field superseded boolean
---@field retired boolean withdrawn, and in no sector
---@field once_listed boolean hidden now, but not in an earlier release
---@field validation? "checked"|"calibrated"|"unchecked"
---@field overlap? string shared by entries that rest on the same data
---@field eldest? alpaca.Entry the first entry of its observable, if that is another
---@field is_count? boolean whether its limit follows from a number of `observed` events
---@field shadowed? boolean replaced by a user's entry of the same name
---@field lightest number
---@field heaviest number
---@field vetoes { from: number, to: number }[] masses at which it does not apply
---@field extras? table the keys that only its family reads
---@field definition? table of a user's entry

--- The indices of some entries, ascending. Equal groups are the same table.
---@alias alpaca.Group integer[]

local entries, by_key, by_id, tier = {}, {}, {}, nil

-- With the shadowed ones.
local function entries_ever(observable)
  local found = {}
  for _, entry in ipairs(by_key[observable.key] or found) do
    found[#found + 1] = catalogue.same_observable(entry, observable) and entry or nil
  end
  return found
end

local function enlist(entry)
  for _, other in ipairs(entries_ever(entry)) do
    entry.eldest = entry.eldest or other
    if other.experiment == entry.experiment then
      other.shadowed = true
      check.warn("your measurement takes the place of the built-in %s", other.id)
    end
  end
  by_key[entry.key] = by_key[entry.key] or {}
  table.insert(by_key[entry.key], entry)
end

local function take_new_entry()
  local entry = native.measurement(#entries + 1)
  entry.index = #entries + 1
  entries[entry.index], by_id[entry.id] = entry, entry
  enlist(entry)
end

---@return alpaca.Entry[]
function catalogue.entries()
  while #entries < native.measurement_count() do
    take_new_entry()
  end
  return entries
end

--- The entry with this `id`, even if it is retired or shadowed.
---@param id string
---@return alpaca.Entry?
function catalogue.by_id(id)
  catalogue.entries()
  return by_id[id]
end

catalogue.is_name = names.is_name

---@param name alpaca.ObservableName
---@return { observable: string, key: string, s: number? }
function catalogue.parse(name)
  check.that(
    catalogue.is_name(name),
    name,
    "an observable",
    "a name, or { name, s } for a cross section"
  )
  local text, s = names.split(name)
  return { observable = text, key = native.observable_key(text), s = s }
end

--- Whether two entries, or results of `parse`, are of the same observable.
---@param a { key: string, s: number? }
---@param b { key: string, s: number? }
---@return boolean
function catalogue.same_observable(a, b)
  return a.key == b.key and (a.s == b.s or native.same_energy(a.s, b.s))
end

---@param entry { observable: string, s: number? }
---@return alpaca.ObservableName
function catalogue.name_of(entry)
  return entry.s and { entry.observable, entry.s } or entry.observable
end

---@param entry { observable: string, s: number? }
---@return string
function catalogue.text_of(entry)
  return entry.s and ("%s @ %.10g"):format(entry.observable, entry.s) or entry.observable
end

--- All entries of an observable, hidden ones too.
---@param observable { key: string, s: number? }
---@return alpaca.Entry[]
function catalogue.entries_of(observable)
  catalogue.entries()
  return tables.map(entries_ever(observable), function(entry)
    return not entry.shadowed and entry
  end)
end

-- A present name prevails over a former one.
local function named(list, experiment)
  local name, renamed = native.experiment_name(experiment), nil
  for _, entry in ipairs(list) do
    if entry.experiment == name then
      return entry
    end
    renamed = renamed or tables.set(entry.aliases or {})[name] and entry
  end
  return renamed
end

--- The built-in entry that has or had this name, even if it is retired or shadowed.
---@param observable { key: string, s: number? }
---@param experiment string
---@return alpaca.Entry?
function catalogue.built_in(observable, experiment)
  catalogue.entries()
  return named(
    tables.map(entries_ever(observable), function(entry)
      return not entry.definition and entry
    end),
    experiment
  )
end

--- What an experiment is called today, given any spelling or former name.
---@param observable { key: string, s: number? }
---@param experiment string
---@return string
function catalogue.current_name(observable, experiment)
  local entry = named(catalogue.entries_of(observable), experiment)
  return entry and entry.experiment or native.experiment_name(experiment)
end

--- As `entries_of`, with an error if there are none.
---@param observable { observable: string, key: string, s: number? }
---@return alpaca.Entry[]
function catalogue.require_entries(observable)
  local found = catalogue.entries_of(observable)
  if #found == 0 then
    native.observable(observable.observable, "any", observable.s)
    local wanted = catalogue.text_of(observable)
    check.fail(
      "there is no measurement of '%s'; the nearest that has one is '%s'",
      wanted,
      native.nearest(wanted, tables.map(entries, catalogue.text_of))
    )
  end
  return found
end

--- Which of the entries are used.
---@class alpaca.Filter
---@field exclude_projections? boolean true by default
---@field include_superseded? boolean false by default
---@field unchecked? boolean false leaves out the entries whose `validation` is "unchecked"

--- The keywords of a filter.
catalogue.FILTER = { "exclude_projections", "include_superseded", "unchecked" }

local filters = {}

--- Checks the filter's keywords and fills in their defaults. Equal filters are the same table.
---@param options alpaca.Filter
---@return alpaca.Filter
function catalogue.filter(options)
  local filter = {
    exclude_projections = check.flag(options.exclude_projections, "exclude_projections", true),
    include_superseded = check.flag(options.include_superseded, "include_superseded", false),
    unchecked = check.flag(options.unchecked, "unchecked", true),
  }
  local key = (filter.exclude_projections and 4 or 0)
    + (filter.include_superseded and 2 or 0)
    + (filter.unchecked and 1 or 0)
  filters[key] = filters[key] or filter
  return filters[key]
end

---@param entry alpaca.Entry
---@param filter alpaca.Filter as `catalogue.filter` gives it
---@return boolean
function catalogue.is_shown(entry, filter)
  return not (
    entry.retired
    or (entry.projection and filter.exclude_projections)
    or (entry.superseded and not filter.include_superseded)
    or (entry.validation == "unchecked" and not filter.unchecked)
  )
end

local Group = {}
Group.__index = Group

--- The INSPIRE keys that it rests on. A measurement is used if it covers any of the masses.
---@param lightest number
---@param heaviest number
---@param hadronic_model? alpaca.HadronicModel
---@return string[]
function Group:sources(lightest, heaviest, hadronic_model)
  local keys = {}
  for _, index in ipairs(self) do
    local entry = entries[index]
    local low, high = math.max(lightest, entry.lightest), math.min(heaviest, entry.heaviest)
    if low <= high then
      keys = tables.joined(
        keys,
        catalogue.keys_of_limit(entry),
        native.observable_sources(entry.observable, "any", entry.s, low, high, hadronic_model),
        entry.signature ~= "flat"
            and native.observable_sources("a", "decay_width", nil, low, high, hadronic_model)
          or {}
      )
    end
  end
  return keys
end

---@param entry alpaca.Entry
---@return string[]
function catalogue.keys_of(entry)
  local keys = {}
  for key in entry.sources:gmatch("%S+") do
    keys[#keys + 1] = key
  end
  return keys
end

--- The same with the CLs method, if that makes its limit out of a count of events.
---@param entry alpaca.Entry
---@return string[]
function catalogue.keys_of_limit(entry)
  local is_count = entry.is_count or entry.definition and entry.definition.observed
  return tables.joined(catalogue.keys_of(entry), is_count and { "Read:2002hq" } or {})
end

local groups = setmetatable({}, { __mode = "v" })

---@param members alpaca.Entry[] in any order, perhaps repeated
---@return alpaca.Group
function catalogue.group(members)
  local seen, group = {}, { unions = tables.weak(), has_tables = false, projections = 0 }
  for _, entry in ipairs(members) do
    if not seen[entry.index] then
      seen[entry.index], group[#group + 1] = true, entry.index
      group.has_tables = group.has_tables or entry.table ~= nil
      group.projections = group.projections + (entry.projection and 1 or 0)
    end
  end
  table.sort(group)
  local key = table.concat(group, " ")
  local known = groups[key] or setmetatable(group, Group)
  groups[key] = known
  return known
end

---@param group alpaca.Group
---@return alpaca.Entry[]
function catalogue.members(group)
  return tables.map(group, function(index)
    return entries[index]
  end)
end

---@param a alpaca.Group
---@param b alpaca.Group
---@return alpaca.Group
function catalogue.union(a, b)
  a.unions[b] = a.unions[b]
    or catalogue.group(tables.joined(catalogue.members(a), catalogue.members(b)))
  return a.unions[b]
end

--- Each as `{ observable, experiment }`.
---@param members alpaca.Entry[]
---@return table[]
function catalogue.pairs_of(members)
  return tables.map(members, function(entry)
    return { catalogue.name_of(entry), entry.experiment }
  end)
end

--- The tier in use: the full one wherever its tables are installed, unless another was selected.
---@param selected? "full"|"summary"
---@return "full"|"summary"
function catalogue.tier(selected)
  if selected == "full" and not native.has_tables() then
    check.fail("the full tables are not in '%s'; run `alpaca data install`", native.tables_folder)
  end
  tier = selected or tier or (native.has_tables() and "full" or "summary")
  return tier
end

local announced = false

--- Says, once, that summaries stand in for full tables.
function catalogue.announce_summaries()
  if not announced then
    announced = true
    check.note(
      "summary tables stand in for the full experimental tables; "
        .. "for results to publish, run `alpaca data install`"
    )
  end
end

local SHOWN_FAULTS <const> = 3
local reported, tier_of_group = {}, tables.weak()

local function warn_of_tables(faults)
  local more = #faults - SHOWN_FAULTS
  check.warn(
    "summaries stand in for tables in '%s': %s%s. Run `alpaca data install` to mend this",
    native.tables_folder,
    table.concat(faults, "; ", 1, math.min(#faults, SHOWN_FAULTS)),
    more > 0 and ("; and %d more"):format(more) or ""
  )
end

--- The tier that a group really has when `selected` is asked for: "mixed" if the summary stands in
--- for a table that is missing or changed. Loads the tables, and warns once of each such entry.
---@param group alpaca.Group
---@param selected "full"|"summary"
---@return "full"|"summary"|"mixed"
function catalogue.tier_used(group, selected)
  if selected == "summary" then
    return selected
  elseif not tier_of_group[group] then
    local used, faults = "full", {}
    for _, entry in ipairs(catalogue.members(group)) do
      local fault = entry.table and native.load_table(entry.index)
      used = fault and "mixed" or used
      if fault and not reported[entry] then
        reported[entry] = true
        faults[#faults + 1] = ("'%s' of %s, as %s"):format(entry.table, entry.id, fault)
      end
    end
    tier_of_group[group] = used
    if #faults > 0 then
      warn_of_tables(faults)
    end
  end
  return tier_of_group[group]
end

return catalogue
