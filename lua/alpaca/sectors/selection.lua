--- Which measurements a sector, or a user's list of names, stands for.
local catalogue = require("alpaca.experimental_data.catalogue")
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")

local selection = {}

--- All experiments of an observable, or one.
---@class alpaca.Selection
---@field observable string
---@field key string
---@field s? number
---@field experiment? string
---@field family? string the only one whose built-in entries count

--- What a table in the format of a sector file selects.
---@param file { observables: table, obs_measurements: table }
---@return alpaca.Selection[]
function selection.from_file(file)
  local selections = tables.map(file.observables, catalogue.parse)
  for _, key in ipairs(tables.keys(file.obs_measurements)) do
    local name, s = key:match("^(.-) @ (.*)$")
    for _, experiment in ipairs(file.obs_measurements[key]) do
      local selected = catalogue.parse(name and { name, tonumber(s) } or key)
      selected.experiment = catalogue.current_name(selected, experiment)
      selections[#selections + 1] = selected
    end
  end
  return selections
end

--- The key of `obs_measurements` for an observable.
---@param observable { observable: string, s: number? }
---@return string
function selection.key_in_file(observable)
  return observable.s and ("%s @ %.17g"):format(observable.observable, observable.s)
    or observable.observable
end

--- The inverse of `from_file`.
---@param selections alpaca.Selection[]
---@return { observables: table, obs_measurements: table }
function selection.to_file(selections)
  local observables, measurements = {}, {}
  for _, selected in ipairs(selections) do
    if selected.experiment then
      local key = selection.key_in_file(selected)
      measurements[key] = measurements[key] or {}
      table.insert(measurements[key], selected.experiment)
    else
      observables[#observables + 1] = catalogue.name_of(selected)
    end
  end
  return { observables = observables, obs_measurements = measurements }
end

--- Whether any of the selections covers an entry, or another selection.
---@param selections alpaca.Selection[]
---@param entry alpaca.Entry|alpaca.Selection
---@return boolean
function selection.covers(selections, entry)
  for _, selected in ipairs(selections) do
    if
      catalogue.same_observable(selected, entry)
      and (not selected.experiment or selected.experiment == entry.experiment)
      and (not selected.family or entry.definition or selected.family == entry.family)
    then
      return true
    end
  end
  return false
end

--- For a message, such as "'K+ -> pi+ a' by 'NA62'".
---@param selected alpaca.Selection
---@return string
function selection.text(selected)
  local by = selected.experiment and (" by '%s'"):format(selected.experiment) or ""
  return ("'%s'%s"):format(catalogue.text_of(selected), by)
end

--- The selection of one entry alone.
---@param entry alpaca.Entry
---@return alpaca.Selection
function selection.of_entry(entry)
  return tables.picked(entry, { "observable", "key", "s", "experiment" })
end

--- The entries of one selection, hidden ones too.
---@param selected alpaca.Selection
---@return alpaca.Entry[]
function selection.entries(selected)
  return tables.map(catalogue.entries_of(selected), function(entry)
    return selection.covers({ selected }, entry) and entry
  end)
end

--- Keeps the built-in entries of other families out of each observable that this one has measured.
---@param selections alpaca.Selection[] changed in place
---@param family string
---@return alpaca.Selection[]
function selection.within_family(selections, family)
  for _, selected in ipairs(selections) do
    for _, entry in ipairs(selected.experiment and {} or catalogue.entries_of(selected)) do
      selected.family = entry.family == family and family or selected.family
    end
  end
  return selections
end

--- The entries of a selection that are used if they are named: a superseded one would be gained.
---@param selected alpaca.Selection
---@return alpaca.Entry[]
function selection.nameable(selected)
  return tables.map(selection.entries(selected), function(entry)
    return not (entry.superseded or entry.retired) and entry
  end)
end

local function has_every_entry(selections, observable)
  for _, entry in ipairs(catalogue.entries_of(observable)) do
    if not (entry.retired or selection.covers(selections, entry)) then
      return false
    end
  end
  return true
end

--- The same as `to_file` for a sector that knows no family. Where a whole observable would bring in
--- the entries of another, it names the experiments.
---@param selections alpaca.Selection[]
---@return { observables: table, obs_measurements: table }
function selection.to_plain_file(selections)
  local plain = {}
  for _, selected in ipairs(selections) do
    local whole = not selected.family or has_every_entry(selections, selected)
    tables.extend(plain, whole and { selected } or selection.nameable(selected))
  end
  return selection.to_file(plain)
end

--- A superseded entry counts if it is named; the rest of the filter holds even then.
---@param selections alpaca.Selection[]
---@param filter alpaca.Filter
---@return alpaca.Group
function selection.group(selections, filter)
  filter = catalogue.filter(filter)
  local members, named = {}, tables.merged(filter, { include_superseded = true })
  for _, selected in ipairs(selections) do
    for _, entry in ipairs(selection.entries(selected)) do
      if catalogue.is_shown(entry, selected.experiment and named or filter) then
        members[#members + 1] = entry
      end
    end
  end
  return catalogue.group(members)
end

--- One observable or a list of them. A name that is neither predictable nor among `known` is an
--- error, since a slip would otherwise select nothing without a word.
---@param names alpaca.ObservableName|alpaca.ObservableName[]
---@param known alpaca.Selection[]|alpaca.Entry[]
---@return alpaca.Selection[]
function selection.of_observables(names, known)
  return tables.map(
    catalogue.is_name(names) and { names } or check.list(names, "the observables"),
    function(name)
      local selected = catalogue.parse(name)
      for _, other in ipairs(known) do
        if catalogue.same_observable(selected, other) then
          return selected
        end
      end
      native.observable(selected.observable, "any", selected.s)
      return selected
    end
  )
end

local function is_pair(value)
  return check.is_plain(value)
    and #value == 2
    and catalogue.is_name(value[1])
    and type(value[2]) == "string"
end

--- The same for one pair `{ observable, experiment }` or a list of them.
---@param measurements table
---@param known alpaca.Selection[]|alpaca.Entry[]
---@return alpaca.Selection[]
function selection.of_measurements(measurements, known)
  return tables.map(
    is_pair(measurements) and { measurements } or check.list(measurements, "the measurements"),
    function(pair)
      check.that(is_pair(pair), pair, "a measurement", "a pair { observable, experiment }")
      local selected = catalogue.parse(pair[1])
      for _, name in ipairs({ pair[2], catalogue.current_name(selected, pair[2]) }) do
        selected.experiment = name
        for _, other in ipairs(known) do
          if selection.covers({ selected }, other) then
            return selected
          end
        end
      end
      local experiments = tables.map(catalogue.require_entries(selected), function(entry)
        return entry.experiment
      end)
      check.within(
        selected.observable,
        check.choice,
        selected.experiment,
        "experiment",
        experiments
      )
      return selected
    end
  )
end

return selection
