--- A set of symbolic couplings as text and as LaTeX.
local entries = require("alpaca.symbolic.entries")
local native = require("alpaca.native")
local notation = require("alpaca.symbolic.notation")
local printing = require("alpaca.support.printing")
local tables = require("alpaca.support.tables")

local listing = {}

local ALL_ZERO <const> = "all couplings are zero"
local TEX_FIELDS <const> = { l = "\\ell", nu = "\\nu", gamma = "\\gamma", gammaZ = "\\gamma Z" }

-- "cG" is c_G, and "clL" is c_{\ell_L}.
local function tex_name(name)
  local field, chirality = name:match("^c(.-)([LRVA]?)$")
  local subscript = (TEX_FIELDS[field] or field) .. (chirality ~= "" and "_" .. chirality or "")
  return #subscript == 1 and "c_" .. subscript or ("c_{%s}"):format(subscript)
end

-- The diagonal axial couplings have names of their own.
local DIAGONALS <const> = { cuA = { "u", "c" }, cdA = { "d", "s", "b" }, ceA = { "e", "μ", "τ" } }

-- For each coupling that is not zero: its name, its entries as text, and whether it is universal.
local function matrices(list, basis, write)
  return tables.map(native.coupling_slots(basis), function(slot)
    local rows, count = {}, 0
    for i = 1, slot.size do
      rows[i] = table.move({ "0", "0", "0" }, 1, slot.size, 1, {})
    end
    for _, entry in ipairs(list) do
      if entry.name == slot.name then
        rows[entry.row][entry.column], count = write(entry.terms), count + 1
      end
    end
    local universal = count == slot.size
    for i = 1, slot.size do
      universal = universal and rows[i][i] == rows[1][1] and rows[i][i] ~= "0"
    end
    return count > 0 and { name = slot.name, rows = rows, universal = universal }
  end)
end

--- A line for each entry that is not zero.
---@param title string
---@param list alpaca.SymbolicEntry[]
---@param basis string
---@return string
function listing.text(title, list, basis)
  local lines = {}
  for _, matrix in ipairs(matrices(list, basis, notation.text)) do
    local flavours = DIAGONALS[matrix.name]
    local single = matrix.universal and not flavours
    for i, row in ipairs(single and { { matrix.rows[1][1] } } or matrix.rows) do
      for j, text in ipairs(row) do
        local name = single and matrix.name or ("%s[%d][%d]"):format(matrix.name, i, j)
        local alias = flavours and i == j and (" = c_%s%s"):format(flavours[i], flavours[i]) or ""
        lines[#lines + 1] = text ~= "0" and { "  " .. name, (alias .. " = " .. text):sub(2) } or nil
      end
    end
  end
  return title .. "\n" .. (#lines > 0 and printing.table(lines) or "  " .. ALL_ZERO)
end

local function joined_rows(rows, separator, row_separator)
  return table.concat(
    tables.map(rows, function(row)
      return table.concat(row, separator)
    end),
    row_separator
  )
end

local function report(title, list, basis, as_tex, as_text)
  local rows, texts = { { "coupling", "value" } }, matrices(list, basis, as_text)
  for n, matrix in ipairs(matrices(list, basis, as_tex)) do
    local value = { tex = matrix.rows[1][1], text = joined_rows(texts[n].rows, ", ", "; ") }
    if #matrix.rows > 1 then
      value.tex = ("\\begin{pmatrix}%s\\end{pmatrix}"):format(
        joined_rows(matrix.rows, " & ", " \\\\ ")
      )
    end
    rows[n + 1] = { { tex = tex_name(matrix.name), text = matrix.name }, value }
  end
  local empty = #rows == 1
  return { title = title, rows = empty and {} or rows, notes = { empty and ALL_ZERO or nil } }
end

--- A row for each coupling that is not zero.
---@param title string
---@param list alpaca.SymbolicEntry[]
---@param basis string
---@return alpaca.Report
function listing.report(title, list, basis)
  return report(title, list, basis, notation.latex, notation.text)
end

-- The parts of a complex number share their power of ten, or a matrix would not fit a page.
local function number_as_tex(x)
  local re, im = native.elementary.real(x), native.elementary.imag(x)
  local exponent = printing.number(math.max(math.abs(re), math.abs(im)), 5):match("e(.*)")
  local text = printing.number(exponent and x / tonumber("1e" .. exponent) or x, 5)
  local power = "{\\times}10^{%d}"
  text = text:gsub("i$", "\\,i"):gsub("e([-+]%d+)", function(own)
    return power:format(tonumber(own))
  end)
  if not exponent then
    return text
  end
  return (im == 0 and text or "(" .. text .. ")") .. power:format(tonumber(exponent))
end

--- The same for couplings that are numbers.
---@param c alpaca.Couplings
---@return alpaca.Report
function listing.numeric_report(c)
  local list = {}
  entries.each_place(c.basis, function(name, i, j)
    local x = require("alpaca.couplings").entry(c, name, i, j)
    list[#list + 1] = x ~= 0 and { name = name, row = i, column = j, terms = x } or nil
  end)
  return report(printing.couplings_title(c), list, c.basis, number_as_tex, printing.number)
end

--- An align environment, for the basis derivative_above: matrices first, as in the manual.
---@param list alpaca.SymbolicEntry[]
---@param numbered boolean
---@return string
function listing.latex(list, numbered)
  local fermions, bosons = {}, {}
  for _, matrix in ipairs(matrices(list, "derivative_above", notation.latex)) do
    local value = matrix.universal and matrix.rows[1][1]
      or ("\\left(\\begin{matrix}%s\\end{matrix}\\right)"):format(
        joined_rows(matrix.rows, " & ", "\\\\")
      )
    table.insert(
      #matrix.rows > 1 and fermions or bosons,
      ("%s &= %s%s"):format(tex_name(matrix.name), value, numbered and "" or " \\nonumber")
    )
  end
  return ("\\begin{align}\n%s\n\\end{align}"):format(
    table.concat(tables.joined(fermions, bosons), " \\\\\n")
  )
end

return listing
