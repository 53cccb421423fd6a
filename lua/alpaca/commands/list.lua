--- alpaca list: what the program knows, from the tables that it computes with.
local arguments = require("alpaca.commands.arguments")
local catalogue = require("alpaca.experimental_data.catalogue")
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local printing = require("alpaca.support.printing")
local subject = require("alpaca.commands.subject")
local tables = require("alpaca.support.tables")

local list = { options = { ["--measurements"] = "list" } }

list.help = [[
usage: alpaca list models|processes|measurements|sectors [--measurements FILE...]

  models        the predefined models and benchmarks, with their parameters
  processes     everything that can be predicted, with the function that does it
  measurements  the catalogue, with mass ranges and references
  sectors       the default groups of measurements

  --measurements FILE...  JSON files of your own searches or experiments, to be listed too

The validation of a measurement says how far it can be trusted:
  checked       the figure was seen in a source, and the prediction compared with an independent one
  calibrated    the model was tuned to the published bound for one coupling
  unchecked     the figure or its recast was never compared with a source; its note says which
  -             taken over from ALPaca's catalogue, or a published figure as it stands
]]

local rows_of = {}

function rows_of.models()
  local models, names = subject.named_models()
  return { "name", "parameters", "E/N" },
    tables.map(names, function(name)
      local model = models[name]
      if type(model) == "function" then
        return { name, require("alpaca.uvmodels.benchmark").of(model).parameter, "-" }
      end
      local defined, ratio = pcall(model.E_over_N, model)
      return {
        name,
        table.concat(model:model_parameters(), ", "),
        defined and tostring(ratio) or "-",
      }
    end)
end

function rows_of.processes()
  local seen = {}
  return { "process", "function" },
    tables.map(native.processes(), function(process)
      local key = native.observable_key(process.name)
      local fresh = not seen[key]
      seen[key] = true
      return fresh
        and {
          process.name,
          process.measure .. (process.name:find("^a %->") and ", decay_width" or ""),
        }
    end)
end

local function masses_of(entry)
  if entry.heaviest == math.huge then
    return entry.lightest == 0 and "any" or ("from %.3g"):format(entry.lightest)
  end
  return ("%.3g to %.3g"):format(entry.lightest, entry.heaviest)
end

function rows_of.measurements()
  return { "observable", "experiment", "signature", "kind", "ma [GeV]", "validation", "references" },
    tables.map(catalogue.entries(), function(entry)
      return {
        catalogue.text_of(entry),
        entry.experiment,
        entry.signature,
        entry.kind
          .. (entry.projection and ", projection" or "")
          .. (entry.superseded and ", superseded" or "")
          .. (entry.retired and ", retired" or ""),
        masses_of(entry),
        entry.validation or "-",
        entry.sources,
      }
    end)
end

function rows_of.sectors()
  local rows = {}
  for name, sector in pairs(require("alpaca.sectors").default_sectors) do
    rows[#rows + 1] = { name, tostring(#sector:get_measurements()), sector.description }
  end
  return { "name", "measurements", "description" }, rows
end

--- Runs the command.
---@param read alpaca.Words
function list.run(read)
  if #read.plain ~= 1 or next(read.assigned) then
    arguments.fail("say what to list: %s", table.concat(tables.keys(rows_of), ", "))
  end
  subject.add_measurements(read)
  local header, rows =
    rows_of[arguments.checked(check.choice, read.plain[1], "list", tables.keys(rows_of))]()
  print(printing.table(tables.joined({ header }, rows)))
end

return list
