--- Results in forms that other programs read as they are (doc/formats.md).
local call = require("alpaca.call")
local check = require("alpaca.check")
local native = require("alpaca.native")
local provenance = require("alpaca.provenance")
local results = require("alpaca.statistics.results")
local tables = require("alpaca.tables")
local text = require("alpaca.export.text")
local variables = require("alpaca.variables")

--- Text files begin with comments that give the units, the version, the model and the data tier.
--- The result of a Scan knows its model; for anything else, `model` names it.
---@class alpaca.Export
local export = {}

local NPY_ALIGNMENT <const> = 64

local function facts_of(value, model, unit)
  return tables.merged(provenance.of(value), {
    model = model ~= nil and check.string(model, "model") or nil,
    unit = unit ~= nil and check.string(unit, "unit") or nil,
  })
end

local function is_limit(value)
  return type(value) == "table"
    and getmetatable(value) == require("alpaca.scan.limit").metatable
    and provenance.of(value).axes ~= nil
end

local function numbers_of(value)
  local array, shape, element = native.values(value, "the value")
  if element == "couplings" then
    check.fail("couplings are saved as JSON, with alpaca.json.dump")
  end
  return array, shape, element
end

local function units_line(facts)
  return ("units: %s [%s]"):format(facts.quantity or "values", facts.unit or "as given")
end

local function matrix_csv(value, facts)
  local array, shape = numbers_of(value)
  if #shape > 2 then
    check.fail(
      "CSV holds two axes at most, not shape (%s); use export.npy",
      table.concat(shape, ", ")
    )
  end
  local notes, lines = { units_line(facts) }, {}
  for n, axis in ipairs(facts.axes or {}) do
    notes[n + 1] = ("%s: %s [%s] = %s"):format(
      n == #facts.axes and "rows" or "columns",
      axis.name,
      variables.unit(axis.name),
      text.row(axis.values:totable()):sub(1, -2)
    )
  end
  for n = 1, shape[1] or 1 do
    local row = #shape == 0 and array or array[n]
    lines[n] = text.row(#shape == 2 and row:totable() or { row })
  end
  return text.header(facts, notes) .. table.concat(lines)
end

local function columns_csv(columns, facts)
  local names, lists, units = tables.keys(columns), {}, {}
  local x = facts.axes and #facts.axes == 1 and facts.axes[1]
    or (facts.inputs and { name = "ma", values = facts.inputs.ma })
  for n, name in ipairs(names) do
    lists[n] = numbers_of(columns[check.string(name, "a column's name")])
    units[n] = ("%s [%s]"):format(
      name,
      provenance.of(columns[name]).unit or facts.unit or "as given"
    )
  end
  if x then
    table.insert(names, 1, x.name)
    table.insert(lists, 1, x.values)
    table.insert(units, 1, ("%s [%s]"):format(x.name, variables.unit(x.name)))
  end
  local shape = native.broadcast_shape(tables.joined(
    { { 1 } },
    tables.map(lists, function(list)
      return select(2, numbers_of(list))
    end)
  ))
  check.that(#shape == 1, columns, "each column", "a list of numbers")
  local lines = { text.header(facts, { "units: " .. table.concat(units, ", ") }), text.row(names) }
  lists = tables.map(lists, function(list)
    return native.broadcast(list, shape):totable()
  end)
  for row = 1, shape[1] do
    lines[row + 2] = text.row(tables.map(lists, function(list)
      return list[row]
    end))
  end
  return table.concat(lines)
end

--- Writes CSV: an array as bare numbers, a χ² result as its map of significance, a table of named
--- columns (such as the channels) under a header line, or the result of `scan:limit`.
---@param value any
---@param path string
---@param model? string
---@param unit? string of an array that does not know its own
---@usage alpaca.export.csv(scan:decay_length(), "ctau.csv")
function export.csv(value, path, model, unit)
  value = results.is(value) and value:significance() or value
  local write = matrix_csv
  if is_limit(value) then
    write = require("alpaca.export.limits").csv
  elseif check.is_plain(value) and type(next(value)) == "string" then
    write = columns_csv
  end
  native.write_file(path, write(value, facts_of(value, model, unit)))
end

--- Writes an array, or the significance of a χ² result, in NumPy's format.
---@param value any
---@param path string
---@usage alpaca.export.npy(chi2, "significance.npy")
function export.npy(value, path)
  local array, shape, element = numbers_of(results.is(value) and value:significance() or value)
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
--- closed polygons. An axis in fa becomes 1/fa. A curve `{ ma = ..., g = ... }` is written as it is.
---@param value table
---@param path string
---@param model? string
---@usage alpaca.export.axionlimits(scan:limit("Kpiinv"), "limit.txt")
function export.axionlimits(value, path, model)
  local limits = require("alpaca.export.limits")
  check.that(
    is_limit(value) or (check.is_plain(value) and value.ma and value.g),
    value,
    "the value",
    "the result of scan:limit, or { ma = ..., g = ... }"
  )
  native.write_file(
    path,
    (is_limit(value) and limits.axionlimits or limits.curve)(value, facts_of(value, model))
  )
end

--- Writes ctau.txt (in m) and br/MODE.txt against the mass, as FORESEE reads them.
---@param value table a Scan over ma, a table of channels, or the keywords `{ ma, couplings, fa, ... }`
---@param path string a folder, which is made if need be
---@param model? string
---@usage alpaca.export.foresee({ ma = alpaca.geomspace(0.01, 3, 50), couplings = couplings, fa = 1e6 }, "model")
function export.foresee(value, path, model)
  require("alpaca.export.decays").foresee(
    value,
    check.string(path, "the path"),
    facts_of(nil, model).model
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
    require("alpaca.export.decays").slha(value, pdg, facts_of(nil, model).model)
  )
end

for _, name in ipairs({ "csv", "npy", "axionlimits", "foresee", "slha" }) do
  call.publish(export, name, { required = 2, maps = { "value" } })
end

return export
