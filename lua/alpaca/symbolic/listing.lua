--- A set of symbolic couplings as text and as LaTeX.
local native = require("alpaca.native")
local notation = require("alpaca.symbolic.notation")
local printing = require("alpaca.support.printing")
local tables = require("alpaca.support.tables")

local listing = {}

local TEX_NAMES <const> = {
  cG = "c_G",
  cB = "c_B",
  cW = "c_W",
  cqL = "c_{q_L}",
  cuR = "c_{u_R}",
  cdR = "c_{d_R}",
  clL = "c_{\\ell_L}",
  ceR = "c_{e_R}",
}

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
  return title .. "\n" .. (#lines > 0 and printing.table(lines) or "  all couplings are zero")
end

--- An align environment, for the basis derivative_above: matrices first, as in the manual.
---@param list alpaca.SymbolicEntry[]
---@param numbered boolean
---@return string
function listing.latex(list, numbered)
  local fermions, bosons = {}, {}
  for _, matrix in ipairs(matrices(list, "derivative_above", notation.latex)) do
    local rows = tables.map(matrix.rows, function(row)
      return table.concat(row, " & ")
    end)
    local value = matrix.universal and matrix.rows[1][1]
      or ("\\left(\\begin{matrix}%s\\end{matrix}\\right)"):format(table.concat(rows, "\\\\"))
    table.insert(
      #rows > 1 and fermions or bosons,
      ("%s &= %s%s"):format(TEX_NAMES[matrix.name], value, numbered and "" or " \\nonumber")
    )
  end
  return ("\\begin{align}\n%s\n\\end{align}"):format(
    table.concat(tables.joined(fermions, bosons), " \\\\\n")
  )
end

return listing
