--- What every function that predicts has in common: resolving names, citing, and noting the origin.
local names = require("alpaca.observables.names")
local native = require("alpaca.native")
local progress = require("alpaca.support.progress")
local provenance = require("alpaca.support.provenance")
local tables = require("alpaca.support.tables")
local usage = require("alpaca.biblio.usage")

local prediction = {}

---@class alpaca.Subject
---@field name string
---@field measure string the function that gives it
---@field unit string
---@field observable userdata

local function sources(subject, lightest, heaviest, hadronic_model)
  return native.observable_sources(subject.observable, nil, nil, lightest, heaviest, hadronic_model)
end

local subjects = {}

--- The observable of a name. Equal arguments give the same table.
---@param name alpaca.ObservableName
---@param measure string
---@param s? number GeV²
---@param entry? table keys of a measurement that its family reads
---@return alpaca.Subject
function prediction.subject(name, measure, s, entry)
  name, s = names.split(name, s)
  local key = type(name) == "string"
    and (s == nil or type(s) == "number")
    and ("%s %a %s %s"):format(measure, s or -1, entry and native.json_encode(entry), name)
  if not subjects[key] then
    local observable = native.new_observable(name, measure, s, entry)
    subjects[key] = {
      name = name,
      measure = measure,
      unit = select(3, native.observable(observable)),
      observable = observable,
      sources = sources,
    }
  end
  return subjects[key]
end

local function predict(ma, couplings, fa, br_dark, options, observables)
  local _ <close> = progress.follow(options)
  return native.predict(ma, couplings, fa, br_dark, options, observables)
end

--- A number or an array for each subject.
---@param list alpaca.Subject[]
---@param ma alpaca.Numbers
---@param couplings any
---@param fa alpaca.Numbers
---@param br_dark? alpaca.Numbers
---@param options alpaca.EvaluationOptions
---@return (number|alpaca.Array)[]
function prediction.of(list, ma, couplings, fa, br_dark, options)
  local observables = {}
  for i, subject in ipairs(list) do
    observables[i] = subject.observable
  end
  local lightest, heaviest, from_above, results =
    predict(ma, couplings, fa, br_dark == nil and 0 or br_dark, options, observables)
  for i, subject in ipairs(list) do
    usage.evaluation(usage.in_hadronic_model(subject, options), lightest, heaviest, from_above)
    if type(results[i]) ~= "number" then
      provenance.note(results[i], {
        quantity = ("%s of %s"):format(subject.measure, subject.name),
        unit = subject.unit,
        options = options,
      })
    end
  end
  return results
end

--- Several observables of one measure, by name. The last arguments are those of `prediction.of`.
---@param measure string
---@param list string[]
---@param ... any
---@return table<string, number|alpaca.Array>
function prediction.by_name(measure, list, ...)
  local wanted = tables.map(list, function(name)
    return prediction.subject(name, measure)
  end)
  local values = {}
  for i, value in ipairs(prediction.of(wanted, ...)) do
    values[list[i]] = value
  end
  return values
end

--- One observable by its name. The last arguments are those of `prediction.of`.
---@param measure string
---@param name alpaca.ObservableName
---@param s? number
---@param ... any
---@return number|alpaca.Array
function prediction.named(measure, name, s, ...)
  return prediction.of({ prediction.subject(name, measure, s) }, ...)[1]
end

return prediction
