--- Arrays and tables of named columns as CSV.
local check = require("alpaca.support.check")
local items = require("alpaca.arrays.items")
local native = require("alpaca.native")
local provenance = require("alpaca.support.provenance")
local tables = require("alpaca.support.tables")
local text = require("alpaca.export.text")
local variables = require("alpaca.scan.variables")

local csv = {}

local UNKNOWN_UNIT <const> = "as given"

local function shape_text(shape)
  return ("(%s)"):format(table.concat(shape, ", "))
end

-- A scan's axes, unless the values no longer have its shape. The first is the last of the shape.
local function axes_of(facts, shape)
  local axes = facts.axes or {}
  for n, axis in ipairs(axes) do
    if #axes ~= #shape or #axis.values ~= shape[#shape + 1 - n] then
      return {}
    end
  end
  return axes
end

--- Bare numbers. The last axis of two or more runs along a line.
---@param array alpaca.Numbers
---@param shape integer[]
---@param facts alpaca.Provenance
---@return string
function csv.matrix(array, shape, facts)
  local notes = {
    ("units: %s [%s]"):format(facts.quantity or "values", facts.unit or UNKNOWN_UNIT),
    "shape: " .. shape_text(shape),
  }
  for n, axis in ipairs(axes_of(facts, shape)) do
    notes[#notes + 1] = ("%s: %s [%s] = %s"):format(
      n == #shape and "rows" or "columns",
      axis.name,
      variables.unit(axis.name),
      text.row(axis.values:totable()):sub(1, -2)
    )
  end
  local lines, count = { text.header(facts, notes) }, tables.product(shape)
  if count > 0 then
    local width = #shape > 1 and shape[#shape] or 1
    local rows = native.reshape(array, { count // width, width })
    for n = 1, #rows do
      lines[n + 1] = text.row(rows[n]:totable())
    end
  end
  return table.concat(lines)
end

-- What varies from row to row in a table of channels: a scan's axes, or else the call's arguments.
local function leading_columns(facts)
  local columns = tables.map(facts.axes or {}, function(axis, n)
    local values = n == 2 and native.reshape(axis.values, { #axis.values, 1 }) or axis.values
    return { name = axis.name, values = values, unit = variables.unit(axis.name) }
  end)
  for _, name in ipairs(facts.inputs and not facts.axes and { "ma", "fa", "br_dark" } or {}) do
    local values = facts.inputs[name]
    if name == "ma" or type(values) ~= "number" then
      columns[#columns + 1] = { name = name, values = values, unit = variables.unit(name) }
    end
  end
  return columns
end

-- The table's own fact, or else the distinct ones of its columns.
local function shared_fact(name, facts, columns)
  local found = tables.distinct(tables.map(columns, function(column)
    return provenance.of(column.values)[name]
  end))
  return facts[name] or (#found > 0 and table.concat(found, "; ") or nil)
end

-- Each column may have been computed in another way, unless the table was computed as a whole.
local function settings_of(facts, columns)
  if facts.options then
    return text.settings(facts)
  end
  local lines = {}
  for _, column in ipairs(columns) do
    for _, line in ipairs(text.settings(provenance.of(column.values))) do
      lines[#lines + 1] = ("column %s, %s"):format(column.name, line)
    end
  end
  return lines
end

local function ordered_names(named, first)
  local is_first = tables.set(first)
  return tables.joined(
    tables.map(first, function(name)
      return named[name] ~= nil and name
    end),
    tables.map(tables.keys(named), function(name)
      return not is_first[name] and name
    end)
  )
end

--- A line of names, and then a line for each point. The columns broadcast against each other.
---@param named table<string, alpaca.Numbers>
---@param facts alpaca.Provenance
---@return string
function csv.columns(named, facts)
  local columns = tables.map(leading_columns(facts), function(column)
    return named[column.name] == nil and column
  end)
  for _, name in ipairs(ordered_names(named, facts.columns or {})) do
    local unit = provenance.of(named[name]).unit or facts.unit or UNKNOWN_UNIT
    columns[#columns + 1] = { name = name, values = named[name], unit = unit }
  end

  local shape, names, units = { 1 }, {}, {}
  for n, column in ipairs(columns) do
    local own = select(2, native.values(column.values, column.name))
    shape =
      check.within(("column '%s'"):format(column.name), native.broadcast_shape, { shape, own })
    names[n], units[n] = column.name, ("%s [%s]"):format(column.name, column.unit)
  end
  local lists = tables.map(columns, function(column)
    return items.of(native.broadcast(column.values, shape), shape)
  end)
  local origin =
    { model = shared_fact("model", facts, columns), tier = shared_fact("tier", facts, columns) }
  local notes =
    tables.joined(settings_of(facts, columns), { "units: " .. table.concat(units, ", ") })
  local lines = { text.header(origin, notes), text.row(names) }
  for row = 1, tables.product(shape) do
    lines[row + 2] = text.row(tables.map(lists, function(list)
      return list[row]
    end))
  end
  return table.concat(lines)
end

return csv
