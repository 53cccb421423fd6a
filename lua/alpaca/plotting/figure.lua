--- A figure: a grid of axes on one page.
local axes = require("alpaca.plotting.axes")
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local files = require("alpaca.support.files")
local native = require("alpaca.native")
local style = require("alpaca.plotting.style")
local tables = require("alpaca.support.tables")

require("alpaca.plotting.drawing")
require("alpaca.plotting.maps")
require("alpaca.plotting.settings")
require("alpaca.plotting.ticks")

local figure = {}

---@class alpaca.Figure
---@field axes (alpaca.Axes|alpaca.Colorbar)[] the panels row by row, then their colour bars
local Figure = {}
local metatable = { __index = Figure, __name = "Figure" }

--- What a figure has recorded. Sizes are in points.
---@class alpaca.Sheet
---@field panels alpaca.Panel[]
---@field rows integer
---@field columns integer
---@field width number
---@field height number
---@field sized? boolean whether the user has set the size
---@field enlargement? number by which a small figure is drawn larger, to be reduced afterwards
---@field dpi number
---@field title? string
---@field title_size? number

local sheet_of = tables.weak()

local function check_dpi(dpi)
  return check.between(dpi, "dpi", 20, 1200)
end

---@param rows integer
---@param columns integer
---@param dpi? number
---@return alpaca.Figure
function figure.new(rows, columns, dpi)
  local object = setmetatable({ axes = {} }, metatable)
  local single = rows * columns == 1
  local sheet = {
    panels = {},
    rows = rows,
    columns = columns,
    dpi = check_dpi(dpi or 200),
    width = columns * (single and 480 or 390),
    height = rows * (single and 350 or 320),
  }
  for n = 1, rows * columns do
    object.axes[n] = axes.new(object)
    sheet.panels[n] = axes.panel(object.axes[n])
  end
  sheet_of[object] = sheet
  return object
end

---@param value any
---@return alpaca.Sheet?
function figure.sheet(value)
  return sheet_of[value]
end

--- Lets panels share an axis. Only the outer ones then label its ticks.
---@param sheet alpaca.Sheet
---@param key "x"|"y"
---@param among? boolean|"all"|"row"|"col"|"none"
function figure.share(sheet, key, among)
  among = among == true and "all" or among or "none"
  if check.choice(among, "share" .. key, { "all", "row", "col", "none" }) == "none" then
    return
  end
  local groups = {}
  for n, panel in ipairs(sheet.panels) do
    local place = { all = 1, row = (n - 1) // sheet.columns + 1, col = (n - 1) % sheet.columns + 1 }
    groups[place[among]] = tables.joined(groups[place[among]] or {}, { panel })
    panel[key].unnumbered = (key == "x" and among ~= "row" and place.row < sheet.rows)
      or (key == "y" and among ~= "col" and place.col > 1)
  end
  for _, panels in ipairs(groups) do
    axes.share(panels, key)
  end
end

--- Sets the size of the page. Legends then take their room from the axes.
---@param w number|number[] the width in inches, or both sizes
---@param h? number
---@return alpaca.Figure self
---@usage ax.figure:set_size_inches(5, 4)
function Figure:set_size_inches(w, h)
  if check.is_plain(w) and h == nil then
    w, h = check.pair(w, "a figure's size")
  end
  local sheet = sheet_of[self]
  for _, inches in ipairs({ w or false, h or false }) do
    check.that(
      check.is_finite(inches) and inches >= 1 and inches <= 100,
      inches or nil,
      "a figure's size",
      "between 1 and 100 inches"
    )
  end
  sheet.width, sheet.height, sheet.sized = 72 * w, 72 * h, true
  return self
end

--- Sets a title above all panels.
---@param text string
---@param fontsize? number points; 15 by default
---@return alpaca.Figure self
---@usage ax.figure:suptitle("Top-philic ALP")
function Figure:suptitle(text, fontsize)
  sheet_of[self].title_size = style.type_size(fontsize, "fontsize")
  sheet_of[self].title = axes.checked_label(text)
  return self
end

--- Draws the figure into a file, in the format that its ending names. An HTML page stands alone,
--- and can be explored with the pointer.
---@param path string ending in .pdf, .svg, .png or .html
---@param dpi? number of a PNG; 200 by default
---@return alpaca.Figure self
---@usage ax.figure:save("plot.png", { dpi = 100 })
function Figure:save(path, dpi)
  local sheet, format = sheet_of[self], files.ending(check.string(path, "the path"))
  dpi = check_dpi(dpi or sheet.dpi)
  if format == "html" then
    native.write_file(path, require("alpaca.plotting.page").render(sheet))
  elseif format == "pdf" or format == "svg" or format == "png" then
    native.write_file(path, require("alpaca.plotting.canvas").render(sheet, format, dpi))
  else
    check.fail("cannot save '%s': the name must end in .pdf, .svg, .png or .html", path)
  end
  return self
end

--- `save` under matplotlib's name.
---@param path string
---@param dpi? number
---@param bbox_inches? "tight" which every figure is
---@return alpaca.Figure self
---@usage ax.figure:savefig("plot.pdf", { bbox_inches = "tight" })
function Figure:savefig(path, dpi, bbox_inches)
  check.choice(bbox_inches or "tight", "bbox_inches", { "tight" })
  return self:save(path, dpi)
end

--- The last panel, which is the only one of a new figure.
---@return alpaca.Axes
---@usage alpaca.plotting.figure():gca()
function Figure:gca()
  return self.axes[#sheet_of[self].panels]
end

--- For scripts that follow matplotlib: the margins always fit the labels.
---@return alpaca.Figure self
---@usage ax.figure:tight_layout()
function Figure:tight_layout()
  return self
end

call.publish_methods(Figure, figure.sheet, {
  set_size_inches = { required = 1 },
  suptitle = { required = 1 },
  save = { required = 1 },
  savefig = { required = 1 },
  gca = {},
  tight_layout = {},
})

for kind, methods in pairs({ figure = Figure, axes = axes.methods }) do
  setmetatable(methods, {
    __index = function(_, name)
      if kind == "axes" and math.type(name) then -- nil as `ax` would mean a new figure
        check.warn("axes have no element %s: subplots gives a flat list, row by row", name)
      end
      return check.not_here(kind, name)
    end,
  })
end

function metatable.__tostring()
  return 'Figure; draw it with :save("name.pdf")'
end

return figure
