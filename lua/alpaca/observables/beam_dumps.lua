--- Event counts of beam dumps and forward detectors.
local call = require("alpaca.support.call")
local catalogue = require("alpaca.experimental_data.catalogue")
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local prediction = require("alpaca.observables.prediction")
local tables = require("alpaca.support.tables")
local usage = require("alpaca.biblio.usage")

--- The model, and the keys that describe an experiment, are in doc/physics/beam-dumps.md.
---@class alpaca.BeamDumps
local beam_dumps = {}

---@class alpaca.CountOptions: alpaca.EvaluationOptions
---@field sources? string[] the only ones that count, such as "primakoff", "eta" or "B"

-- A present name prevails over a former one.
local function entry_named(name)
  local known, renamed = {}, nil
  for _, entry in ipairs(catalogue.entries()) do
    if entry.extras and entry.extras.dump and not entry.shadowed then
      if entry.experiment == name then
        return entry
      end
      renamed = renamed or entry.aliases and tables.set(entry.aliases)[name] and entry
      known[#known + 1] = entry.experiment
    end
  end
  return renamed or check.unknown("experiment", name, known, true)
end

local function entry_of(experiment)
  if type(experiment) == "string" then
    return entry_named(experiment)
  end
  local is_entry = check.is_plain(experiment) and experiment.dump ~= nil
  check.that(is_entry, experiment, "experiment", "a name, or an entry with the key 'dump'")
  return native.checked_measurement(experiment)
end

local plain_subjects, papers = tables.weak(), {}

local function subject_of(entry, sources)
  if sources == nil and plain_subjects[entry] then
    return plain_subjects[entry]
  end
  for _, source in ipairs(sources == nil and {} or check.list(sources, "sources")) do
    check.string(source, "each of the sources")
  end
  local subject = prediction.subject(entry.observable, "event_count", nil, {
    experiment = entry.experiment,
    dump = entry.extras.dump,
    mass = { entry.lightest, entry.heaviest },
    sources = sources,
  })
  subject.name = entry.experiment
  if sources == nil then
    plain_subjects[entry] = subject
  end
  return subject
end

--- The number of ALPs that an experiment would see; 0 outside its range of masses.
---@param experiment string|table a name, or a whole entry, which is checked but not added
---@param ma alpaca.Numbers GeV
---@param couplings alpaca.Couplings|alpaca.Array|table
---@param fa alpaca.Numbers GeV
---@param br_dark? alpaca.Numbers
---@param options? alpaca.CountOptions
---@return number|alpaca.Array
---@usage alpaca.event_count("SHiP", 0.5, couplings, 1e7, { sources = { "B", "D" } })
function beam_dumps.event_count(experiment, ma, couplings, fa, br_dark, options)
  local entry = entry_of(experiment)
  local subject = subject_of(entry, options.sources)
  local count = prediction.of({ subject }, ma, couplings, fa, br_dark, options)[1]
  papers[entry.sources] = papers[entry.sources] or usage.fixed(catalogue.keys_of(entry))
  usage.record(papers[entry.sources])
  return count
end
call.publish(beam_dumps, "event_count", { required = 4, keywords = call.EVENT_COUNT })

return beam_dumps
