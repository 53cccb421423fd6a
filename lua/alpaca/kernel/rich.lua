--- Values in the forms that a notebook shows: pictures, HTML and LaTeX, always beside plain text.
local native = require("alpaca.native")
local printing = require("alpaca.support.printing")
local tables = require("alpaca.support.tables")
local tex = require("alpaca.support.tex")

local rich = {}

local SCREEN_DPI <const> = 96
local MOST_ROWS <const> = 60 -- of a table that does not scroll

local ENTITIES <const> =
  { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;", ["'"] = "&#39;" }

-- MathJax would take the $ and \begin in a user's name for mathematics.
local AS_TEXT <const> = 'class="tex2jax_ignore mathjax_ignore"'

-- A symbol's TeX may come from somebody else's model file, and MathJax has commands that make links,
-- load code or redefine others. Only these and the Greek letters are typeset.
local HARMLESS <const> = {}
for command in
  ([[
  frac tfrac sqrt left right sin cos tan cot log ln exp times cdot pm mp prime dagger ast star circ infty
  ell hbar partial perp parallel to bar hat tilde vec dot overline widetilde widehat mathrm mathcal mathbf
  mathbb mathit mathsf mathfrak mathscr boldsymbol rm cal text textrm operatorname langle rangle nonumber
]]):gmatch("%a+")
do
  HARMLESS[command] = true
end

local function is_harmless(formula)
  local bare = formula:gsub("\\begin{p?matrix}", ""):gsub("\\end{p?matrix}", ""):gsub("\\%A", " ")
  for command in bare:gmatch("\\(%a+)") do
    if not (HARMLESS[command] or tex.GREEK[command]) then
      return false
    end
  end
  return not bare:find("[$<>%%#]") and not bare:gsub("%b{}", ""):find("[{}]")
end

local function escaped(text)
  return (text:gsub("[&<>\"']", ENTITIES))
end

local function paragraph(text)
  return ("<p %s>%s</p>"):format(AS_TEXT, escaped(text))
end

local function cell_html(tag, cell, right)
  local style = ('style="text-align: %s"'):format(right and "right" or "left")
  if type(cell) == "string" then
    return ("<%s %s %s>%s</%s>"):format(tag, AS_TEXT, style, escaped(cell), tag)
  elseif not is_harmless(cell.tex) then
    return cell_html(tag, cell.text, right)
  end
  return ("<%s %s>$\\displaystyle %s$</%s>"):format(tag, style, escaped(cell.tex), tag)
end

-- MathJax breaks a formula at the width that its cell had before, so that must be all there is.
local WIDE <const> = '<table style="width: 100%"><colgroup><col style="width: 6em"><col></colgroup>'

local function table_html(report)
  local has_formulas = type(report.rows[#report.rows][1]) == "table"
  local rows = tables.map(report.rows, function(row, n)
    local cells = tables.map(row, function(cell, i)
      return cell_html(n == 1 and "th" or "td", cell, report.right and report.right[i])
    end)
    return "<tr>" .. table.concat(cells) .. "</tr>"
  end)
  return ("<div%s>%s\n<thead>%s</thead>\n<tbody>\n%s\n</tbody></table></div>"):format(
    #rows > MOST_ROWS and ' style="max-height: 36em; overflow: auto"' or "",
    has_formulas and WIDE or "<table>",
    rows[1],
    table.concat(rows, "\n", 2)
  )
end

local function report_html(report)
  return table.concat(
    tables.joined(
      { report.title and paragraph(report.title) },
      { report.rows[1] and table_html(report) },
      tables.map(report.notes or {}, paragraph)
    ),
    "\n"
  )
end

-- It has twice the pixels of its size on the page, to be sharp on any screen.
local function picture(sheet)
  local png = require("alpaca.plotting.canvas").render(sheet, "png", 2 * SCREEN_DPI)
  local width = string.unpack(">I4", png, 17)
  return {
    data = { ["image/png"] = native.to_base64(png), ["text/plain"] = "Figure" },
    metadata = { ["image/png"] = { width = width // 2 } },
  }
end

--- The figure that a value is, or whose axes, legend or colour bar it is.
---@param value any
---@return alpaca.Figure?
function rich.figure_of(value)
  local metatable = getmetatable(value)
  local kind = type(metatable) == "table" and rawget(metatable, "__name")
  if kind and rawget(metatable, "__figure") then
    return metatable.__figure(value)
  end
  return (kind == "Figure" and value) or (kind == "Axes" and value.figure) or nil
end

---@class alpaca.Bundle
---@field data table<string, string> by media type
---@field metadata table

--- Nothing if the value has only its text.
---@param value any
---@return alpaca.Bundle?
function rich.bundle(value)
  local metatable = getmetatable(value)
  if type(metatable) ~= "table" then
    return nil
  elseif rich.figure_of(value) then
    return picture(require("alpaca.plotting.figure").sheet(rich.figure_of(value)))
  end
  local report = rawget(metatable, "__report") and metatable.__report(value)
  local formula = metatable.__name == "expression" and value:latex()
  if report or (formula and is_harmless(formula)) then
    local data = { ["text/plain"] = printing.inspect(value) }
    data["text/html"] = report and report_html(report) or nil
    data["text/latex"] = formula and ("$\\displaystyle %s$"):format(formula) or nil
    return { data = data, metadata = {} }
  end
end

---@param text string
---@return alpaca.Bundle
function rich.text(text)
  return { data = { ["text/plain"] = text }, metadata = {} }
end

---@param label string
---@param fraction number
---@param remark string
---@return alpaca.Bundle
function rich.progress(label, fraction, remark)
  local bundle = rich.text(("%s %s"):format(label, remark))
  bundle.data["text/html"] = ('%s <progress value="%.3f" max="1"></progress> %s'):format(
    escaped(label),
    fraction,
    escaped(remark)
  )
  return bundle
end

return rich
