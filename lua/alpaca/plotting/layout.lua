--- Lays a figure out on a page, in points. All its axes have the same size.
local Scale = require("alpaca.plotting.scale")
local check = require("alpaca.support.check")
local colour_bar = require("alpaca.plotting.colour_bar")
local legend = require("alpaca.plotting.legend")
local names = require("alpaca.plotting.bounds.names")
local painting = require("alpaca.plotting.painting")
local style = require("alpaca.plotting.style")
local tables = require("alpaca.support.tables")

local layout = {}

local TYPE <const>, THIN <const> = style.TYPE, style.THIN
local EDGE <const> = 8
local DESCENT <const> = 0.25 -- of the type size
local SMALLEST_PANEL <const> = 40
local USUAL_MARGINS <const>, Y_LABEL_SPACING <const> = 70, 28

-- Of a panel's width or height, what a legend outside its axes may take, or add if the page can grow.
local LEGEND_TAKES <const>, LEGEND_ADDS <const> = 0.4, 1.5

-- The type sizes along an axis. `numbers` is the height that the ticks' labels take.
local function sizes_of(axis)
  local tick = axis.tick_size or TYPE.tick
  return {
    tick = tick,
    label = axis.label_size or TYPE.label,
    numbers = axis.unnumbered and 0 or tick + 4,
  }
end

local function widest_label(pen, ticks, size)
  local widest = 0
  for _, tick in ipairs(ticks) do
    widest = math.max(widest, tick.label and pen:width(tick.label, size) or 0)
  end
  return widest
end

local function x_ticks(pen, cell, length)
  local widest = widest_label(pen, cell.x:ticks(length / 40), cell.x_sizes.tick)
  return cell.x:ticks(length / math.max(widest + 16, 40))
end

local function draw_frame(pen, cell, box)
  local width, height = box.right - box.left, box.top - box.bottom
  local under = { size = cell.x_sizes.tick, ha = "center" }
  local beside = { size = cell.y_sizes.tick, ha = "right", va = "center" }
  for _, tick in ipairs(x_ticks(pen, cell, width)) do
    local x, length = box.left + tick.fraction * width, tick.label and 5.5 or 2.8
    pen:line({ x, box.bottom, x, box.bottom + length }, THIN)
    pen:line({ x, box.top, x, box.top - length }, THIN)
    pen:text(
      not cell.panel.x.unnumbered and tick.label or "",
      x,
      box.bottom - cell.x_sizes.numbers,
      under
    )
  end
  for _, tick in ipairs(cell.y:ticks(math.min(height / Y_LABEL_SPACING, cell.most_y_labels))) do
    local y, length = box.bottom + tick.fraction * height, tick.label and 5.5 or 2.8
    pen:line({ box.left, y, box.left + length, y }, THIN)
    pen:line({ box.right, y, box.right - length, y }, THIN)
    pen:text(not cell.panel.y.unnumbered and tick.label or "", box.left - 4, y, beside)
  end
  pen:outline(box, style.BLACK, 0.9)
end

local function draw_labels(pen, cell, box)
  local panel, width, height = cell.panel, box.right - box.left, box.top - box.bottom
  local function centred(text, across, up, size, room, rotation)
    pen:text(
      text or "",
      across,
      up,
      { size = size, ha = "center", room = room, rotation = rotation }
    )
  end
  local middle, x, y = box.left + width / 2, cell.x_sizes, cell.y_sizes
  centred(panel.x.label, middle, box.bottom - x.numbers - x.label - 5, x.label, width)
  centred(
    panel.y.label,
    box.left - cell.y_label_width - 12 - DESCENT * (y.label - TYPE.label),
    box.bottom + height / 2,
    y.label,
    height,
    90
  )
  centred(
    panel.title,
    middle,
    box.top + colour_bar.room(pen, panel, "top") + 9,
    panel.title_size or TYPE.title,
    width
  )
end

-- The room that a panel needs around its axes; `beside` and `below` are for its legend.
local function measure_cell(pen, panel, width, height, share)
  local cell = {
    panel = panel,
    x = Scale.new(panel.x, panel.items, "x"),
    y = Scale.new(panel.y, panel.items, "y"),
    x_sizes = sizes_of(panel.x),
    y_sizes = sizes_of(panel.y),
  }
  local x, y = cell.x_sizes, cell.y_sizes
  cell.most_y_labels = (height - USUAL_MARGINS) / math.max(Y_LABEL_SPACING, 2 * y.tick)
  legend.look(panel, cell.x, cell.y)
  cell.legend_side = legend.side(panel)
  cell.y_label_width = panel.y.unnumbered and 0
    or widest_label(pen, cell.y:ticks(cell.most_y_labels), y.tick)
  local overhang = widest_label(pen, cell.x:ticks(5), x.tick) / 2
  cell.left = EDGE
    + math.max(cell.y_label_width + (panel.y.label and y.label + 10 or 4), overhang - 4)
  cell.right = EDGE + math.max(colour_bar.room(pen, panel, "right"), overhang)
  cell.top = EDGE
    + 4
    + (panel.title and (panel.title_size or TYPE.title) + 5 or 0)
    + colour_bar.room(pen, panel, "top")
  cell.bottom = EDGE + 2 + x.numbers + (panel.x.label and x.label + 6 or 0)
  if cell.legend_side == "beside" then
    cell.block = legend.fit(panel, pen, share * width, height - cell.top - EDGE)
    cell.beside = cell.block.width + EDGE / 2
  end
  return cell
end

-- Gives the cells of each row or column the same margins, and adds these up.
local function align(cells, line_of, keys)
  local sum = 0
  for _, key in ipairs(keys) do
    local most = {}
    for _, cell in ipairs(cells) do
      most[cell[line_of]] = math.max(most[cell[line_of]] or 0, cell[key] or 0)
    end
    for _, cell in ipairs(cells) do
      cell[key] = most[cell[line_of]]
    end
    for _, margin in ipairs(most) do
      sum = sum + margin
    end
  end
  return sum
end

local function draw_legend(pen, cell, box, page)
  if cell.legend_side == "below" then
    local leftmost, rightmost =
      box.left - cell.left + EDGE, box.right + cell.right + cell.beside - EDGE
    local left =
      math.min((box.left + box.right - cell.block.width) / 2, rightmost - cell.block.width)
    legend.draw(pen, cell.block, math.max(left, leftmost), box.bottom - cell.bottom + EDGE / 2)
  elseif cell.legend_side == "beside" then
    legend.draw(
      pen,
      cell.block,
      box.right + cell.right,
      legend.top_beside(cell.panel, cell.block, box)
    )
  elseif cell.legend_side == "inside" then
    legend.draw_inside(cell.panel, pen, box, page)
  end
end

local function draw_cell(pen, cell, box, page)
  painting.draw(pen, cell.panel, cell.x, cell.y, box)
  draw_frame(pen, cell, box)
  draw_labels(pen, cell, box)
  if cell.panel.shading and not cell.panel.shading.hidden then
    colour_bar.draw(pen, cell.panel.shading, box)
  end
  draw_legend(pen, cell, box, page)
end

-- The cells, the page, and the size of the axes. `reserved` is the height of the title and the note.
local function measure(sheet, pen, reserved)
  local share = sheet.sized and LEGEND_TAKES or LEGEND_ADDS
  local height = (sheet.height - (sheet.sized and reserved or 0)) / sheet.rows
  local cells = tables.map(sheet.panels, function(panel, n)
    local cell = measure_cell(pen, panel, sheet.width / sheet.columns, height, share)
    cell.row, cell.column = (n - 1) // sheet.columns + 1, (n - 1) % sheet.columns + 1
    return cell
  end)
  local page = { left = 0, bottom = 0, right = sheet.width, top = sheet.height }
  local beside = align(cells, "column", { "beside" })
  page.right = page.right + (sheet.sized and 0 or math.ceil(beside))
  local axes_width = (page.right - beside - align(cells, "column", { "left", "right" }))
    / sheet.columns
  for _, cell in ipairs(cells) do
    if cell.legend_side == "below" then
      local room = cell.left + axes_width + cell.right + cell.beside - 2 * EDGE
      cell.block = legend.fit(cell.panel, pen, room, share * height)
      cell.below = cell.block.height
    end
  end
  reserved = reserved + align(cells, "row", { "below" })
  page.top = page.top + (sheet.sized and 0 or math.ceil(reserved))
  local axes_height = (page.top - reserved - align(cells, "row", { "top", "bottom" })) / sheet.rows
  if math.min(axes_width, axes_height) < SMALLEST_PANEL then
    check.fail("the figure is too small for its panels and labels; give a larger figsize")
  end
  return cells, page, axes_width, axes_height
end

-- Those of all panels, each once.
local function notes_of(sheet)
  local notes, seen = {}, {}
  for _, panel in ipairs(sheet.panels) do
    for _, note in ipairs(not panel.removed and panel.notes or {}) do
      notes[#notes + 1], seen[note] = not seen[note] and note or nil, true
    end
  end
  return notes
end

local function title_size(sheet)
  return sheet.title_size or TYPE.title + 1
end

-- Names that find no room go to the legend, which may in turn take room from the axes.
local function measure_with_names(sheet, pen)
  local head = sheet.title and title_size(sheet) + 11 or 0
  local reserved = head + #notes_of(sheet) * (TYPE.small_print + 3)
  local placed_for = {}
  for _, panel in ipairs(sheet.panels) do
    names.forget(panel)
  end
  while true do
    local cells, page, width, height = measure(sheet, pen, reserved)
    local size = { width = width, height = height, enlargement = sheet.enlargement or 1 }
    local is_settled = true
    if
      math.abs(width - (placed_for.width or 0)) + math.abs(height - (placed_for.height or 0)) > 1
    then
      for _, cell in ipairs(cells) do
        is_settled = not names.arrange(cell.panel, pen, cell.x, cell.y, size) and is_settled
      end
    end
    if is_settled then
      return cells, page, width, height, head
    end
    placed_for = size
  end
end

--- Also places the names of regions.
---@param sheet alpaca.Sheet
---@param pen alpaca.Pen
---@return number width
---@return number height
function layout.axes_size(sheet, pen)
  local _, _, width, height = measure_with_names(sheet, pen)
  return width, height
end

--- Draws with the pen. A page whose size the user has not set grows to hold the legends.
---@param sheet alpaca.Sheet
---@param pen alpaca.Pen
---@return number width
---@return number height
---@return alpaca.Box[] boxes of the axes
function layout.draw(sheet, pen)
  local notes = notes_of(sheet)
  local cells, page, width, height, head = measure_with_names(sheet, pen)
  local left, top, boxes, room = 0, page.top - head, {}, page.right - 2 * EDGE
  pen:text(
    sheet.title or "",
    page.right / 2,
    top + 2,
    { size = title_size(sheet), ha = "center", room = room }
  )
  for n, cell in ipairs(cells) do
    local box = { left = left + cell.left, top = top - cell.top }
    box.right, box.bottom, boxes[n] = box.left + width, box.top - height, box
    if not cell.panel.removed then
      draw_cell(pen, cell, box, page)
    end
    left = box.right + cell.right + cell.beside
    if cell.column == sheet.columns then
      left, top = 0, box.bottom - cell.bottom - cell.below
    end
  end
  local small_print = { size = TYPE.small_print, ha = "right", colour = style.GREY, room = room }
  for n, note in ipairs(notes) do
    pen:text(note, page.right - EDGE, 5 + (#notes - n) * (TYPE.small_print + 3), small_print)
  end
  return page.right, page.top, boxes
end

return layout
