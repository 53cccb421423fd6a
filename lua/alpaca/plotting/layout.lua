--- Lays a figure out on a page, in points.
local Scale = require("alpaca.plotting.scale")
local check = require("alpaca.check")
local geometry = require("alpaca.plotting.geometry")
local legend = require("alpaca.plotting.legend")
local style = require("alpaca.plotting.style")
local tables = require("alpaca.tables")

local layout = {}

layout.SUMMARY_NOTE = "Summary tables stand in for the full experimental tables."

local LABEL <const>, TICK_LABEL <const>, TITLE <const>, SMALL_PRINT <const> = 14, 12, 14, 7 -- type sizes
local EDGE <const>, BAR <const>, BAR_GAP <const> = 8, 12, 10
local SMALLEST_PANEL <const> = 40
local THIN <const> = { colour = style.BLACK, width = 0.7, dashes = {} }

--- The items in the order of painting.
---@param panel alpaca.Panel
---@return alpaca.Item[]
function layout.painting_order(panel)
  local layers = { {}, {}, {}, {}, {} }
  local depth = { fill = 2, line = 3, marker = 4, text = 5 }
  for _, item in ipairs(panel.items) do
    table.insert(layers[item.behind and 1 or depth[item.kind]], item)
  end
  return tables.joined(table.unpack(layers))
end

local function on_page(path, box)
  for n = 1, #path, 2 do
    path[n] = box.left + path[n] * (box.right - box.left)
    path[n + 1] = box.bottom + path[n + 1] * (box.top - box.bottom)
  end
  return path
end

local function draw_points(pen, item, path, box)
  for n = 1, #path, 2 do
    local x, y = path[n], path[n + 1]
    if item.kind == "text" then
      pen:text(item.text, x, y, tables.merged(item, { colour = item.style.colour }))
    elseif #geometry.clip({ x, y }, box) > 0 then
      pen:fill(
        geometry.marker(item.marker, x, y, item.marker == "." and 1.2 or 3),
        item.style.colour
      )
    end
  end
end

local function draw_item(pen, item, cell, box)
  local visible = false
  for _, fractions in ipairs(Scale.paths(item, cell.x, cell.y)) do
    local path = on_page(fractions, box)
    if item.kind == "text" or item.kind == "marker" then
      draw_points(pen, item, path, box)
    end
    for _, piece in
      ipairs(
        (item.kind == "line" or item.kind == "fill")
            and geometry.clip(path, box, item.kind == "fill")
          or {}
      )
    do
      visible = true
      if item.kind == "line" then
        pen:line(geometry.simplified(piece), item.style)
      else
        pen:fill(geometry.simplified(piece), item.style.colour)
      end
    end
  end
  if item.source and not visible then
    check.warn("the limit in '%s' lies outside the axes; is its mass_unit right?", item.source)
  end
end

local function widest_label(pen, ticks)
  local widest = 0
  for _, tick in ipairs(ticks) do
    widest = math.max(widest, tick.label and pen:width(tick.label, TICK_LABEL) or 0)
  end
  return widest
end

local function x_ticks(pen, scale, length)
  return scale:ticks(length / math.max(widest_label(pen, scale:ticks(length / 40)) + 16, 40))
end

local function draw_frame(pen, cell, box)
  local width, height = box.right - box.left, box.top - box.bottom
  for _, tick in ipairs(x_ticks(pen, cell.x, width)) do
    local x, length = box.left + tick.fraction * width, tick.label and 5.5 or 2.8
    pen:line({ x, box.bottom, x, box.bottom + length }, THIN)
    pen:line({ x, box.top, x, box.top - length }, THIN)
    pen:text(tick.label or "", x, box.bottom - 16, { size = TICK_LABEL, ha = "center" })
  end
  for _, tick in ipairs(cell.y_ticks) do
    local y, length = box.bottom + tick.fraction * height, tick.label and 5.5 or 2.8
    pen:line({ box.left, y, box.left + length, y }, THIN)
    pen:line({ box.right, y, box.right - length, y }, THIN)
    pen:text(tick.label or "", box.left - 4, y, { size = TICK_LABEL, ha = "right", va = "center" })
  end
  pen:outline(box, style.BLACK, 0.9)

  local panel, middle = cell.panel, box.left + width / 2
  pen:text(
    panel.x.label or "",
    middle,
    box.bottom - 35,
    { size = LABEL, ha = "center", room = width }
  )
  pen:text(
    panel.y.label or "",
    box.left - cell.y_label_width - 12,
    box.bottom + height / 2,
    { size = LABEL, ha = "center", rotation = 90, room = height }
  )
  pen:text(
    panel.title or "",
    middle,
    box.top + cell.top - EDGE - TITLE,
    { size = TITLE, ha = "center", room = width }
  )
end

local function draw_colour_bar(pen, shading, box)
  local bar = shading.on_top
      and {
        left = box.left,
        right = box.right,
        bottom = box.top + BAR_GAP,
        top = box.top + BAR_GAP + BAR,
      }
    or {
      left = box.right + BAR_GAP,
      right = box.right + BAR_GAP + BAR,
      bottom = box.bottom,
      top = box.top,
    }
  local from, to = shading.on_top and "left" or "bottom", shading.on_top and "right" or "top"
  local bands, highest = #shading.levels, shading.levels[#shading.levels]
  local function at(fraction)
    return bar[from] + fraction * (bar[to] - bar[from])
  end
  for n = 1, bands do -- each to the end, so that no seam shows
    pen:fill(
      geometry.rectangle(tables.merged(bar, { [from] = at((n - 1) / bands) })),
      shading.colours[n]
    )
  end
  for value = 0, highest do
    local place, text = at(value / highest), (value == highest and "≥%d" or "%d"):format(value)
    if shading.on_top then
      pen:line({ place, bar.top, place, bar.top - 4 }, THIN)
      pen:text(text, place, bar.top + 4, { size = TICK_LABEL, ha = "center" })
    else
      pen:line({ bar.right, place, bar.right - 4, place }, THIN)
      pen:text(text, bar.right + 4, place, { size = TICK_LABEL, va = "center" })
    end
  end
  pen:outline(bar, style.BLACK, 0.7)
  local options = {
    size = LABEL - 1,
    ha = "center",
    rotation = shading.on_top and 0 or 90,
    room = bar[to] - bar[from],
  }
  pen:text(
    shading.label,
    shading.on_top and at(0.5) or bar.right + 31,
    shading.on_top and bar.top + 21 or at(0.5),
    options
  )
end

-- The room that a panel needs around its axes.
local function measure_cell(pen, panel, width, height, may_grow)
  local cell = {
    panel = panel,
    x = Scale.new(panel.x, panel.items, "x"),
    y = Scale.new(panel.y, panel.items, "y"),
  }
  local bar = panel.shading and not panel.shading.hidden and panel.shading
  cell.y_ticks = cell.y:ticks((height - 70) / 28)
  cell.y_label_width = widest_label(pen, cell.y_ticks)
  cell.left = EDGE + cell.y_label_width + (panel.y.label and 24 or 4)
  cell.right = EDGE
    + (bar and not bar.on_top and BAR_GAP + BAR + 33 or widest_label(pen, cell.x:ticks(5)) / 2)
  cell.top = EDGE
    + 4
    + (panel.title and TITLE + 5 or 0)
    + (bar and bar.on_top and BAR_GAP + BAR + 32 or 0)
  cell.bottom = EDGE + (panel.x.label and 38 or 18)
  cell.block = legend.is_below(panel)
    and legend.fit(panel, pen, width - 2 * EDGE, may_grow and 1.5 * height or 0.4 * height)
  cell.legend_height = cell.block and cell.block.height or 0
  return cell
end

local function draw_cell(pen, cell, area, page)
  local box = {
    left = area.left + cell.left,
    right = area.right - cell.right,
    bottom = area.bottom + cell.legend_height + cell.bottom,
    top = area.top - cell.top,
  }
  if box.right - box.left < SMALLEST_PANEL or box.top - box.bottom < SMALLEST_PANEL then
    check.fail("the figure is too small for its panels and labels; give a larger figsize")
  end
  for _, item in ipairs(layout.painting_order(cell.panel)) do
    draw_item(pen, item, cell, box)
  end
  draw_frame(pen, cell, box)
  if cell.panel.shading and not cell.panel.shading.hidden then
    draw_colour_bar(pen, cell.panel.shading, box)
  end
  if cell.block then
    local left =
      math.min((box.left + box.right - cell.block.width) / 2, area.right - EDGE - cell.block.width)
    legend.draw(
      pen,
      cell.block,
      math.max(left, area.left + EDGE),
      area.bottom + cell.legend_height + EDGE / 2
    )
  elseif #legend.items(cell.panel) > 0 then
    legend.draw_placed(cell.panel, pen, box, page)
  end
  return box
end

-- The panels of one row share their heights.
local function align_row(cells)
  for _, key in ipairs({ "top", "bottom", "legend_height" }) do
    local most = 0
    for _, cell in ipairs(cells) do
      most = math.max(most, cell[key])
    end
    for _, cell in ipairs(cells) do
      cell[key] = most
    end
  end
  return cells
end

--- Draws with the pen. A page whose size the user has not set grows to hold the legends.
---@param sheet alpaca.Sheet
---@param pen alpaca.Pen
---@return number width
---@return number height
---@return alpaca.Box[] boxes of the axes
function layout.draw(sheet, pen)
  local summarised = false
  for _, panel in ipairs(sheet.panels) do
    summarised = summarised or panel.summarised
  end
  local foot, head = summarised and SMALL_PRINT + 3 or 0, sheet.title and TITLE + 12 or 0
  local width = sheet.width / sheet.columns
  local height = (sheet.height - (sheet.sized and foot + head or 0)) / sheet.rows
  local rows, total = {}, foot + head
  for row = 1, sheet.rows do
    local panels =
      table.move(sheet.panels, (row - 1) * sheet.columns + 1, row * sheet.columns, 1, {})
    rows[row] = align_row(tables.map(panels, function(panel)
      return measure_cell(pen, panel, width, height, not sheet.sized)
    end))
    rows[row].height = height + (sheet.sized and 0 or rows[row][1].legend_height)
    total = total + rows[row].height
  end

  local page = { left = 0, bottom = 0, right = sheet.width, top = math.ceil(total - 1e-6) }
  local top, boxes = page.top - head, {}
  pen:text(
    sheet.title or "",
    page.right / 2,
    top + 2,
    { size = TITLE + 1, ha = "center", room = page.right - 2 * EDGE }
  )
  for _, cells in ipairs(rows) do
    for column, cell in ipairs(cells) do
      local area = {
        left = (column - 1) * width,
        right = column * width,
        bottom = top - cells.height,
        top = top,
      }
      boxes[#boxes + 1] = draw_cell(pen, cell, area, page)
    end
    top = top - cells.height
  end
  pen:text(
    summarised and layout.SUMMARY_NOTE or "",
    page.right - EDGE,
    5,
    { size = SMALL_PRINT, ha = "right", colour = style.GREY, room = page.right - 2 * EDGE }
  )
  return page.right, page.top, boxes
end

return layout
