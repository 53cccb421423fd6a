--- The measurements, one by one.
local call = require("alpaca.support.call")
local catalogue = require("alpaca.experimental_data.catalogue")
local check = require("alpaca.support.check")
local names = require("alpaca.observables.names")
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")
local usage = require("alpaca.biblio.usage")

---@class alpaca.ExperimentalData
local experimental_data = {}

--- One experiment's result for one observable. Its methods take numbers or arrays, and give NaN
--- where the search does not apply.
---@class alpaca.Measurement
---@field observable alpaca.ObservableName
---@field experiment string
---@field decay_type "prompt"|"displaced"|"invisible"|"flat"
---@field cite string[] INSPIRE keys
---@field note? string
---@field validation? "checked"|"calibrated"|"unchecked" how far the entry can be trusted
local Measurement = native.measurement_methods

local metatable = native.measurement_metatable

local function entry_of(measurement)
  return catalogue.entries()[native.measurement_index(measurement)]
end

local subjects = {}

local function used(measurement)
  local entry = entry_of(measurement)
  subjects[entry] = subjects[entry] or usage.fixed(catalogue.keys_of_limit(entry))
  usage.record(subjects[entry])
  return entry
end

local alone = {} -- each entry's own group, kept so that its tier is looked up once

local function tier_for(entry)
  local tier = catalogue.tier()
  alone[entry] = alone[entry] or catalogue.group({ entry })
  if entry.table and catalogue.tier_used(alone[entry], tier) == "summary" then
    catalogue.announce_summaries()
  end
  return tier
end

-- A result that is the same at every mass needs none.
local function mass_for(entry, ma)
  local any = entry.signature == "flat" and entry.lightest == 0 and entry.heaviest == math.huge
  return ma == nil and any and 1 or ma
end

function metatable.__tostring(measurement)
  local entry = entry_of(measurement)
  return ("%s (%s): %s %s%s [%s]%s"):format(
    catalogue.text_of(entry),
    entry.experiment,
    entry.signature,
    entry.kind,
    (entry.projection and ", projected" or "")
      .. (entry.validation and ", " .. entry.validation or ""),
    entry.sources,
    entry.note and "\n" .. entry.note or ""
  )
end

--- The central value with its errors. An upper limit u is (u, 0, σ).
---@param ma alpaca.Numbers GeV
---@param ctau? alpaca.Numbers cm; needed only where the limit depends on the lifetime
---@return number|alpaca.Array central
---@return number|alpaca.Array sigma_left
---@return number|alpaca.Array sigma_right
---@usage measurement:get_values(1.2, 100)
function Measurement:get_values(ma, ctau)
  local entry = used(self)
  return native.measured_values(self, tier_for(entry), mass_for(entry, ma), ctau)
end

--- The measured value, or the upper limit.
---@param ma alpaca.Numbers GeV
---@param ctau? alpaca.Numbers cm
---@return number|alpaca.Array
---@usage measurement:get_central(1.2, 100)
function Measurement:get_central(ma, ctau)
  return (self:get_values(ma, ctau))
end

--- The error below the central value; 0 for a limit.
---@param ma alpaca.Numbers GeV
---@param ctau? alpaca.Numbers cm
---@return number|alpaca.Array
---@usage measurement:get_sigma_left(1.2, 100)
function Measurement:get_sigma_left(ma, ctau)
  return (select(2, self:get_values(ma, ctau)))
end

--- The error above the central value.
---@param ma alpaca.Numbers GeV
---@param ctau? alpaca.Numbers cm
---@return number|alpaca.Array
---@usage measurement:get_sigma_right(1.2, 100)
function Measurement:get_sigma_right(ma, ctau)
  return (select(3, self:get_values(ma, ctau)))
end

--- The probability that the ALP leaves the signature that was searched for.
---@param ctau alpaca.Numbers cm, dark sector included
---@param ma alpaca.Numbers GeV
---@param br_dark? alpaca.Numbers
---@param options? { conventions: "default"|"alpaca-1.1"? }
---@return number|alpaca.Array
---@usage measurement:decay_probability(100, 1.2)
function Measurement:decay_probability(ctau, ma, br_dark, options)
  local entry = used(self)
  local tier = entry.is_map and tier_for(entry) or "summary"
  return native.decay_probability(self, tier, ma, ctau, br_dark, options)
end

--- How far the plain prediction may rise above and fall below the Standard Model's before this
--- search excludes it. Either is infinite where the search sets no such limit.
---@param ma alpaca.Numbers GeV
---@param ctau? alpaca.Numbers cm; 0 by default for a prompt search, infinite for an invisible one
---@param br_dark? alpaca.Numbers 0 by default
---@param cl? number|"published" the confidence level, 0.95 by default
---@param options? { conventions: "default"|"alpaca-1.1"? }
---@return number|alpaca.Array above
---@return number|alpaca.Array below
---@usage measurement:get_limit(1.2, 100, { cl = 0.9 })
function Measurement:get_limit(ma, ctau, br_dark, cl, options)
  local entry = used(self)
  return native.measured_limits(
    self,
    tier_for(entry),
    mass_for(entry, ma),
    ctau,
    br_dark,
    options,
    cl
  )
end

call.publish_methods(Measurement, function(value)
  return getmetatable(value) == metatable
end, {
  get_values = {},
  get_central = {},
  get_sigma_left = {},
  get_sigma_right = {},
  decay_probability = { required = 2, keywords = { "conventions" } },
  get_limit = { keywords = { "conventions" } },
})

metatable.__members = tables.joined(
  { "observable", "experiment", "decay_type", "cite", "note", "validation" },
  tables.keys(Measurement)
)

-- Scripts must still find an entry that has since been renamed, superseded or withdrawn.
local function finder(observable, filter)
  local formerly = tables.merged(filter, { include_superseded = true })
  return function(measurements, experiment)
    if type(experiment) ~= "string" then
      return nil
    end
    local name = catalogue.current_name(observable, experiment)
    for _, entry in ipairs(catalogue.entries_of(observable)) do
      if
        entry.experiment == name
        and not catalogue.is_shown(entry, filter)
        and catalogue.is_shown(
          tables.merged(entry, { retired = false }),
          entry.once_listed and formerly or filter
        )
      then
        check.warn(
          "%s is %s, and no longer counts in any default sector%s",
          entry.id,
          entry.retired and "withdrawn" or "superseded",
          entry.note and ": " .. entry.note or ""
        )
        return native.new_measurement(entry.index)
      end
    end
    return rawget(measurements, name)
  end
end

--- The measurements of an observable, by experiment.
---@param transition alpaca.ObservableName
---@param exclude_projections? boolean true by default
---@param include_superseded? boolean false by default
---@param unchecked? boolean false leaves out the entries whose `validation` is "unchecked"
---@return table<string, alpaca.Measurement>
---@usage alpaca.experimental_data.get_measurements("B+ -> K+ mu mu").LHCb
function experimental_data.get_measurements(
  transition,
  exclude_projections,
  include_superseded,
  unchecked
)
  local filter = catalogue.filter({
    exclude_projections = exclude_projections,
    include_superseded = include_superseded,
    unchecked = unchecked,
  })
  local observable, measurements = catalogue.parse(transition), {}
  for _, entry in ipairs(catalogue.require_entries(observable)) do
    if catalogue.is_shown(entry, filter) then
      measurements[entry.experiment] = native.new_measurement(entry.index)
    end
  end
  return setmetatable(measurements, { __index = finder(observable, filter) })
end
call.publish(experimental_data, "get_measurements", { required = 1 })

-- `depth` levels down, past `measurements` and a list, an entry may have an Observable.
local function with_plain_names(value, depth)
  if not check.is_plain(value) then
    return value
  end
  local copy = tables.merged(value)
  if names.is_observable(copy.observable) then
    copy.observable, copy.s = names.split(copy.observable, copy.s)
  end
  for key, item in pairs(depth > 0 and copy or {}) do
    copy[key] = with_plain_names(item, depth - 1)
  end
  return copy
end

--- Adds your own measurements: an entry in the catalogue's schema (doc/measurements.md), a list of
--- entries, or a JSON file of either. They then count like any other, in the sector "all" too.
---@param entry table|string
---@usage alpaca.experimental_data.add { observable = "B+ -> K+ a", experiment = "Mine",
---  signature = "invisible", kind = "limit", cl = 0.9, value = 1e-6, detector = { r_max = 100 } }
function experimental_data.add(entry)
  local before = #catalogue.entries()
  native.add_measurements(with_plain_names(entry, 2))
  for index = before + 1, #catalogue.entries() do
    local added = catalogue.entries()[index]
    for _, warning in ipairs(native.measurement_warnings(index)) do
      check.warn("%s (%s): %s", catalogue.text_of(added), added.experiment, warning)
    end
  end
end
call.publish_plain(experimental_data, "add")

--- Which data are in use: the "full" tables, or the "summary" that comes with the program.
--- An argument selects one.
---@param tier? "full"|"summary"
---@return "full"|"summary"
---@usage alpaca.experimental_data.tables()
function experimental_data.tables(tier)
  return catalogue.tier(tier ~= nil and check.choice(tier, "tier", { "full", "summary" }) or nil)
end
call.publish(experimental_data, "tables")

return experimental_data
