--- PDF, SVG and PNG, through PLplot.
local Pen = require("alpaca.plotting.pen")
local check = require("alpaca.support.check")
local layout = require("alpaca.plotting.layout")
local tables = require("alpaca.support.tables")

local canvas = {}

local POINTS_PER_INCH <const> = 72
local MAX_PIXELS <const> = 20000 -- along one side

local RULER_TYPE <const> = 400 -- points: so large that rounded widths do no harm
local FULL_SIZE <const> = { width = 360, height = 260 } -- points, of a panel
local SMALLEST_REDUCTION <const> = 0.62 -- which leaves tick labels above 7 pt

-- Small panels, such as one for a journal's column, are drawn at full size and reduced.
local function enlarged(sheet)
  local fits = math.min(
    sheet.width / sheet.columns / FULL_SIZE.width,
    sheet.height / sheet.rows / FULL_SIZE.height
  )
  local reduction = math.max(math.min(fits, 1), SMALLEST_REDUCTION)
  local size = { width = sheet.width / reduction, height = sheet.height / reduction }
  return tables.merged(sheet, size, { enlargement = 1 / reduction }), reduction
end

-- Text is measured on a page of its own, which is thrown away.
local function with_pen(act)
  local ruler <close> = require("alpaca_plplot").open("pdf", 10 * RULER_TYPE, 4 * RULER_TYPE, 1)
  return act(Pen.new(function(text, italic, bold)
    return ruler:width(text, RULER_TYPE, italic, bold) / RULER_TYPE
  end))
end

--- The strokes of a figure.
---@param sheet alpaca.Sheet
---@return table[] strokes
---@return number width
---@return number height
---@return alpaca.Box[] boxes of the axes
function canvas.strokes(sheet)
  return with_pen(function(pen)
    return pen.strokes, layout.draw(sheet, pen)
  end)
end

--- Places the names of regions as `render` would, and draws nothing.
---@param sheet alpaca.Sheet
---@return number width of the axes
---@return number height
function canvas.lay_out(sheet)
  return with_pen(function(pen)
    return layout.axes_size(enlarged(sheet), pen)
  end)
end

---@param sheet alpaca.Sheet
---@param format "pdf"|"svg"|"png"
---@param dpi number
---@return string bytes
function canvas.render(sheet, format, dpi)
  local full, reduction = enlarged(sheet)
  local scale = reduction * (format == "png" and dpi / POINTS_PER_INCH or 1)
  local strokes, width, height = canvas.strokes(full)
  if math.max(width, height) * scale > MAX_PIXELS then
    check.fail("the figure is too large: the limit is %d pixels or points along a side", MAX_PIXELS)
  end
  local page <close> = require("alpaca_plplot").open(format, width, height, scale)
  for _, s in ipairs(strokes) do
    if s.text then
      page:text(s.text, s.size, s.italic, s.bold, s.x, s.y, s.rotation, s.colour)
    else
      page:path(s.path, s.colour, s.width)
    end
  end
  return page:finish()
end

return canvas
