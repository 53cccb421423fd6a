--- Numbers, arrays and tables as text for people.
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")

local printing = {}

local EDGE_ITEMS <const> = 3 -- shown at each end of an abridged axis
local LONGEST_AXIS <const> = 8
local LONGEST_LIST <const> = 40

--- A real or complex number.
---@param x number|alpaca.Complex
---@param digits? integer
---@return string
function printing.number(x, digits)
  local format = "%." .. (digits or 6) .. "g"
  if type(x) == "number" then
    return x ~= x and "nan" or format:format(x + 0.0)
  end
  local re, im = native.elementary.real(x), native.elementary.imag(x)
  local imaginary = printing.number(im, digits) .. "i"
  return re == 0 and imaginary or printing.number(re, digits) .. (im < 0 and "" or "+") .. imaginary
end

local function width(text)
  return utf8.len(text) or #text
end

--- Rows of cells in aligned columns.
---@param rows string[][]
---@param right? table<integer, boolean> the columns to align on the right
---@return string[] lines
function printing.columns(rows, right)
  local widths = {}
  for _, row in ipairs(rows) do
    for i, cell in ipairs(row) do
      widths[i] = math.max(widths[i] or 0, width(cell))
    end
  end
  return tables.map(rows, function(row)
    local cells = tables.map(row, function(cell, i)
      local padding = (" "):rep(widths[i] - width(cell))
      return right and right[i] and padding .. cell or cell .. padding
    end)
    return (table.concat(cells, "  "):gsub(" +$", ""))
  end)
end

--- The same as one text.
---@param rows string[][]
---@param right? table<integer, boolean>
---@return string
function printing.table(rows, right)
  return table.concat(printing.columns(rows, right), "\n")
end

--- A result as a table for people. The metamethod `__report` gives it, and a notebook typesets it.
---@class alpaca.Report
---@field title? string
---@field rows (string|{ tex: string, text: string })[][] the first is the heading
---@field right? table<integer, boolean>
---@field notes? string[]

--- The `__tostring` of a value whose report has only text.
---@param value any
---@return string
function printing.report(value)
  local report = getmetatable(value).__report(value)
  return table.concat(
    tables.joined({ report.title }, printing.columns(report.rows, report.right), report.notes or {}),
    "\n"
  )
end

--- The rows of a matrix, each in brackets.
---@param rows string[][]
---@return string[] lines
function printing.matrix(rows)
  local right = tables.map(rows[1] or {}, function()
    return true
  end)
  return tables.map(printing.columns(rows, right), function(line)
    return "[ " .. line .. " ]"
  end)
end

-- The indices to show; 0 stands for the gap.
local function shown_indices(length)
  local indices = {}
  for i = 1, math.min(length, LONGEST_AXIS) do
    indices[i] = i
  end
  if length > LONGEST_AXIS then
    indices[EDGE_ITEMS + 1], indices[LONGEST_AXIS] = 0, nil
    for i = 1, EDGE_ITEMS do
      indices[EDGE_ITEMS + 1 + i] = length - EDGE_ITEMS + i
    end
  end
  return indices
end

local function cells(row, length)
  return tables.map(shown_indices(length), function(i)
    local item = row and i > 0 and row[i]
    if getmetatable(item) == native.couplings_metatable then
      return ("<%s at %s GeV>"):format(item.basis, printing.number(item.scale))
    end
    return item and printing.number(item) or "..."
  end)
end

local function array_lines(array, lines, prefix)
  local shape = array.shape
  local rows = #shape == 1 and { cells(array, shape[1]) } or {}
  for _, i in ipairs(#shape > 1 and shown_indices(shape[1]) or {}) do
    if #shape == 2 then
      rows[#rows + 1] = cells(i > 0 and array[i], shape[2])
    elseif i == 1 or i == shape[1] then
      array_lines(array[i], lines, ("%s[%d]"):format(prefix, i))
    end
  end
  if #rows > 0 and prefix ~= "" then
    lines[#lines + 1] = prefix
  end
  tables.extend(lines, printing.matrix(rows))
  return lines
end

--- An array, abridged, or a complex number.
---@param value alpaca.Array|alpaca.Complex
---@return string
function printing.value(value)
  if not check.is_array(value) then
    check.that(getmetatable(value) == native.complex_metatable, value, "the value", "an array")
    return printing.number(native.values(value, "the value"), 14)
  end
  local lines, shape = array_lines(value, {}, ""), value.shape
  if #shape > 2 or math.max(table.unpack(shape)) > LONGEST_AXIS or #lines == 0 then
    table.insert(lines, 1, ("array of shape (%s)"):format(table.concat(shape, ", ")))
  end
  return table.concat(lines, "\n")
end

local function is_printable_table(value)
  local metatable = getmetatable(value)
  return check.is_plain(value) and not (type(metatable) == "table" and metatable.__tostring)
end

--- Any value as the prompt shows it: tables are opened, a few levels deep.
---@param value any
---@param depth? integer
---@return string
function printing.inspect(value, depth)
  depth = depth or 0
  if type(value) == "string" then
    return depth > 0 and ("%q"):format(value) or value
  elseif type(value) == "function" then
    return depth > 0 and "function" or tostring(value)
  elseif not is_printable_table(value) then
    return depth > 0 and tostring(value):match("^[^\n]*") or tostring(value)
  elseif depth == 3 then
    return "{ ... }"
  end
  local items, keys = {}, tables.keys(value)
  for i = 1, math.min(#keys, LONGEST_LIST) do
    local key = keys[i]
    local named = type(key) == "string" and key:match("^[%a_][%w_]*$")
    local label = key == i and "" or (named or "[" .. printing.inspect(key, 3) .. "]") .. " = "
    items[i] = label .. printing.inspect(value[key], depth + 1)
  end
  items[#items + 1] = #keys > LONGEST_LIST and ("... (%d in all)"):format(#keys) or nil
  local line = "{ " .. table.concat(items, ", ") .. " }"
  if depth > 0 or #line <= 80 then
    return #items == 0 and "{}" or line
  end
  return "{\n  " .. table.concat(items, ",\n  ") .. ",\n}"
end

---@param c alpaca.Couplings
---@return string
function printing.couplings_title(c)
  return ("ALPcouplings in basis %s at %s GeV (ew_scale = %s GeV)"):format(
    c.basis,
    printing.number(c.scale),
    printing.number(c.ew_scale)
  )
end

--- The couplings that are not zero, with matrices laid out as such.
---@param c alpaca.Couplings
---@return string
function printing.couplings(c)
  local lines = { printing.couplings_title(c) }
  for _, slot in ipairs(native.coupling_slots(c.basis)) do
    local rows, nonzero = {}, false
    for i = 1, slot.size do
      rows[i] = {}
      for j = 1, slot.size do
        rows[i][j] = printing.number(slot.size == 1 and c[slot.name] or c[slot.name][i][j], 5)
        nonzero = nonzero or rows[i][j] ~= "0"
      end
    end
    for i, line in ipairs(nonzero and (slot.size == 1 and rows[1] or printing.matrix(rows)) or {}) do
      lines[#lines + 1] = ("  %-7s %s %s"):format(
        i == 1 and slot.name or "",
        i == 1 and "=" or " ",
        line
      )
    end
  end
  return table.concat(lines, "\n") .. (#lines == 1 and "\n  all couplings are zero" or "")
end

return printing
