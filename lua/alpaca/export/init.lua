--- Results in forms that other programs read as they are (doc/exports.md).
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local maps = require("alpaca.statistics.maps")
local native = require("alpaca.native")
local parts = require("alpaca.statistics.parts")
local provenance = require("alpaca.support.provenance")
local results = require("alpaca.statistics.results")
local tables = require("alpaca.support.tables")

--- Text files begin with comments that give the units, the version, the model and the data tier.
--- The result of a Scan knows its model; for anything else, `model` names it.
---@class alpaca.Export
local export = {}

local NPY_ALIGNMENT <const> = 64

local function facts_of(value, model)
  return tables.merged(provenance.of(value), { model = check.optional_string(model, "model") })
end

local function is_limit(value)
  return type(value) == "table"
    and getmetatable(value) == require("alpaca.scan.limit").metatable
    and provenance.of(value).axes ~= nil
end

local STRENGTHS <const> = {
  chi2 = { "significance", "sigma" },
  ratio = { "ratio", "1" },
  likelihood = { "significance against the SM", "sigma" },
}

-- A single number cannot carry its provenance, so that is taken from the result itself.
local function strength_of(result)
  local own, criterion = results.parts(result), results.criterion(result)
  local strength = maps.strength(own, criterion)
  local facts = parts.facts(own, table.unpack(STRENGTHS[criterion.statistic]))
  return strength, tables.merged(facts, { statistic = criterion:text() })
end

-- The numbers, their shape and their kind. A χ² result stands for what its statistic goes by.
local function numbers_of(value, name)
  local facts = provenance.of(value)
  if results.is(value) then
    value, facts = strength_of(value)
  end
  local array, shape, element = native.values(value, name)
  if element == "couplings" then
    check.fail("couplings are saved as JSON, with alpaca.json.dump")
  end
  return provenance.note(array, facts), shape, element, facts
end

local function with_unit(facts, unit)
  if unit ~= nil and check.string(unit, "unit") ~= (facts.unit or unit) then
    check.fail("the values are in '%s', and unit = '%s' would not convert them", facts.unit, unit)
  end
  return tables.merged(facts, { unit = unit })
end

local function csv_text(value, model, unit)
  local csv, facts = require("alpaca.export.csv"), facts_of(value, model)
  if is_limit(value) then
    check.that(unit == nil, unit, "unit", "left out for limits, which know theirs")
    return require("alpaca.export.limits").csv(value, facts)
  elseif
    check.is_plain(value)
    and check.is_plain(value[1])
    and type(next(value[1])) == "string"
  then
    check.fail("a list of records, such as that of explain, is saved with alpaca.json.dump")
  elseif check.is_plain(value) and next(value) ~= nil and value[1] == nil then
    local named = {}
    for name, column in pairs(value) do
      named[check.string(name, "a column's name")] =
        numbers_of(column, ("column '%s'"):format(name))
    end
    return csv.columns(named, with_unit(facts, unit))
  end
  local array, shape, _, own = numbers_of(value, "the value")
  return csv.matrix(array, shape, with_unit(tables.merged(own, facts), unit))
end

--- Writes CSV: an array as bare numbers, a χ² result as its map of significance (of r under the
--- statistic "ratio"), a table of named columns (such as the channels) under a header line, or the
--- result of `scan:limit`.
---@param value any
---@param path string
---@param model? string
---@param unit? string of an array that does not know its own
---@usage alpaca.export.csv(scan:decay_length(), "ctau.csv")
function export.csv(value, path, model, unit)
  native.write_file(path, csv_text(value, model, unit))
end

--- Writes an array, or the same map of a χ² result, in NumPy's format.
---@param value any
---@param path string
---@usage alpaca.export.npy(chi2, "significance.npy")
function export.npy(value, path)
  local array, shape, element = numbers_of(value, "the value")
  local header = ("{'descr': '%s', 'fortran_order': False, 'shape': (%s%s), }"):format(
    element == "real" and "<f8" or "<c16",
    table.concat(shape, ", "),
    #shape == 1 and "," or ""
  )
  local magic = "\x93NUMPY\1\0"
  header = header .. (" "):rep(-(#magic + 2 + #header + 1) % NPY_ALIGNMENT) .. "\n"
  native.write_file(path, magic .. string.pack("<s2", header) .. native.pack(array))
end

--- Writes the result of `scan:limit` as AxionLimits has it: the mass in eV and the coupling, around
--- closed polygons. Without `coupling`, that is the y axis, and an axis in fa becomes 1/fa. A curve
--- `{ ma = ..., g = ... }` is written as it is, and `coupling` only names its column.
---@param value table
---@param path string
---@param model? string
---@param coupling? "qcd"|alpaca.EffectiveName "qcd" is that collection's 1/f_a, which is 2|cG|/fa
---@usage alpaca.export.axionlimits(scan:limit("Kpiinv"), "limit.txt")
function export.axionlimits(value, path, model, coupling)
  local axionlimits = require("alpaca.export.axionlimits")
  check.that(
    is_limit(value) or (check.is_plain(value) and value.ma and value.g),
    value,
    "the value",
    "the result of scan:limit, or { ma = ..., g = ... }"
  )
  native.write_file(
    path,
    (is_limit(value) and axionlimits.regions or axionlimits.curve)(
      value,
      facts_of(value, model),
      coupling
    )
  )
end

--- Writes ctau.txt (in m) and br/MODE.txt against the mass, as FORESEE reads them.
---@param value table a Scan over ma, a table of channels, or the keywords `{ ma, couplings, fa, ... }`
---@param path string a folder, which is made if need be
---@param model? string
---@usage alpaca.export.foresee({ ma = alpaca.geomspace(0.01, 3, 50), couplings = couplings, fa = 1e6 }, "model")
function export.foresee(value, path, model)
  require("alpaca.export.foresee").write(
    value,
    check.that(type(path) == "string" and path ~= "", path, "the path", "the name of a folder"),
    check.optional_string(model, "model")
  )
end

--- Writes the mass and an SLHA DECAY block for one point.
---@param value table a table of channels, or the keywords `{ ma, couplings, fa, ... }`
---@param path string
---@param model? string
---@param pdg? integer the ALP's code; 9000005 by default
---@usage alpaca.export.slha({ ma = 1.2, couplings = couplings, fa = 1e4 }, "alp.slha")
function export.slha(value, path, model, pdg)
  pdg = check.integer(pdg or 9000005, "pdg", 1, 999999999)
  native.write_file(
    path,
    require("alpaca.export.slha").text(value, pdg, check.optional_string(model, "model"))
  )
end

for _, name in ipairs({ "csv", "npy", "axionlimits", "foresee", "slha" }) do
  call.publish(export, name, { required = 2, maps = { "value" } })
end

return export
