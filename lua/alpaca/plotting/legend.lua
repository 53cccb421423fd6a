--- The legend: its settings, its size, and its place.
local axes = require("alpaca.plotting.axes")
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local geometry = require("alpaca.plotting.geometry")
local painting = require("alpaca.plotting.painting")
local style = require("alpaca.plotting.style")
local tables = require("alpaca.support.tables")

local legend = {}

-- Which point of the legend lies where in the axes, as fractions of both.
local PLACES <const> = {
  ["upper left"] = { 0, 1 },
  ["upper center"] = { 0.5, 1 },
  ["upper right"] = { 1, 1 },
  ["center left"] = { 0, 0.5 },
  center = { 0.5, 0.5 },
  ["center right"] = { 1, 0.5 },
  right = { 1, 0.5 },
  ["lower left"] = { 0, 0 },
  ["lower center"] = { 0.5, 0 },
  ["lower right"] = { 1, 0 },
}
local LOCATIONS <const> = tables.joined({ "below", "beside", "best" }, tables.keys(PLACES))

local SAMPLE <const>, GAP <const>, COLUMN_GAP <const>, ROW <const>, PADDING <const> =
  2.6, 0.5, 1.3, 1.4, 0.4 -- em
local INSET <const> = 8 -- points
local SMALLEST <const>, LEGIBLE <const> = 2, 5 -- type sizes

---@class alpaca.Legend
local Legend = {}
local metatable = { __index = Legend, __name = "Legend" }
local panel_of = tables.weak()

---@param panel alpaca.Panel
---@return alpaca.Legend
function legend.handle(panel)
  local handle = setmetatable({}, metatable)
  panel_of[handle] = panel
  return handle
end

---@param panel alpaca.Panel
---@param loc? string|boolean
---@param options table
---@return alpaca.Legend
function legend.configure(panel, loc, options)
  local settings, anchor = panel.legend or {}, options.bbox_to_anchor
  settings.loc = loc and loc ~= true and check.choice(loc, "legend location", LOCATIONS)
    or settings.loc
  if loc and not PLACES[settings.loc] then
    settings.anchor = nil
  end
  if anchor ~= nil then
    settings.loc = PLACES[settings.loc] and settings.loc or "upper right"
    check.that(check.is_plain(anchor) and #anchor == 2, anchor, "bbox_to_anchor", "{ x, y }")
    settings.anchor =
      { check.number(anchor[1], "bbox_to_anchor"), check.number(anchor[2], "bbox_to_anchor") }
  end
  settings.columns = options.ncol and check.integer(options.ncol, "ncol", 1, 100)
    or settings.columns
  settings.size = options.fontsize and math.min(check.positive(options.fontsize, "fontsize"), 100)
    or settings.size
  settings.pad = options.borderaxespad and check.number(options.borderaxespad, "borderaxespad")
    or settings.pad
  check.that(math.abs(settings.pad or 0) <= 100, settings.pad, "borderaxespad", "at most 100")
  if options.frameon ~= nil then
    settings.bare = not check.flag(options.frameon, "frameon", true)
  end
  panel.legend = loc ~= false and settings or nil
  return legend.handle(panel)
end

function metatable:__figure()
  return axes.figure_of(panel_of[self])
end

function metatable:__newindex(key, value)
  check.choice(key, "field of a legend", { "borderaxespad" })
  legend.configure(panel_of[self], nil, { [key] = value })
end

--- Removes the legend.
---@usage ax:legend():remove()
function Legend:remove()
  panel_of[self].legend = nil
end

--- Moves the legend.
---@param loc string "below", "beside", "upper left", ...
---@return alpaca.Legend
---@usage ax:legend():set_loc("lower left")
function Legend:set_loc(loc)
  return legend.configure(panel_of[self], loc, {})
end

--- Puts the legend's corner `loc` at a point given as fractions of the axes.
---@param bbox number[] { x, y }
---@return alpaca.Legend
---@usage ax:legend("lower left"):set_bbox_to_anchor { 0.1, 0.3 }
function Legend:set_bbox_to_anchor(bbox)
  return legend.configure(panel_of[self], nil, { bbox_to_anchor = bbox })
end

call.publish_methods(Legend, function(value)
  return panel_of[value] ~= nil
end, { remove = {}, set_loc = { required = 1 }, set_bbox_to_anchor = { required = 1 } })

local out_of_view = tables.weak()

--- Finds the entries that lie outside the axes' present range; the legend leaves them out.
---@param panel alpaca.Panel
---@param x alpaca.Scale
---@param y alpaca.Scale
function legend.look(panel, x, y)
  local first = 1
  for last, item in ipairs(panel.legend and panel.items or {}) do
    if not item.belongs_to_next then
      local group, seen = table.move(panel.items, first, last, 1, {}), nil
      local labelled = tables.map(group, function(member)
        return member.label and member
      end)
      for _, member in ipairs(labelled[1] and group or {}) do
        seen = seen or painting.is_in_view(member, x, y)
      end
      for _, member in ipairs(labelled) do
        out_of_view[member] = seen == false
      end
      first = last + 1
    end
  end
end

--- What `look` has last found.
---@param item alpaca.Item
---@return boolean?
function legend.is_out_of_view(item)
  return out_of_view[item]
end

--- The items that the legend shows.
---@param panel alpaca.Panel
---@return alpaca.Item[]
function legend.items(panel)
  return tables.map(panel.legend and panel.items or {}, function(item)
    return item.label and not out_of_view[item] and item
  end)
end

--- Where the legend stands, if there is one. An anchor beyond the axes' right side means beside them.
---@param panel alpaca.Panel
---@return "below"|"beside"|"inside"|nil
function legend.side(panel)
  if #legend.items(panel) == 0 then
    return nil
  end
  local loc, anchor = panel.legend.loc, panel.legend.anchor
  if not PLACES[loc] then
    return loc == "beside" and loc or "below"
  end
  return anchor and anchor[1] >= 1 and PLACES[loc][1] == 0 and "beside" or "inside"
end

local function arranged(items, pen, size, columns)
  local rows = math.ceil(#items / columns)
  local block = {
    items = items,
    size = size,
    rows = rows,
    offsets = {},
    width = 2 * PADDING * size - COLUMN_GAP * size,
  }
  for first = 1, #items, rows do
    local widest = 0
    for n = first, math.min(first + rows - 1, #items) do
      widest = math.max(widest, pen:width(items[n].label, size))
    end
    block.offsets[#block.offsets + 1] = block.width + (COLUMN_GAP - PADDING) * size
    block.width = block.width + widest + (SAMPLE + GAP + COLUMN_GAP) * size
  end
  block.height = (rows * ROW + 2 * PADDING) * size
  return block
end

--- The columns and the type size with which the legend fits into so much room.
---@param panel alpaca.Panel
---@param pen alpaca.Pen
---@param width number
---@param height number
---@return { width: number, height: number }
function legend.fit(panel, pen, width, height)
  local items, below, wanted =
    legend.items(panel), legend.side(panel) == "below", panel.legend.columns
  local size = math.max(panel.legend.size or (#items > 8 and 10 or 11), SMALLEST)
  while true do
    local most = math.min(#items, 6)
    for n = 1, wanted and 1 or most do
      local block = arranged(items, pen, size, wanted or (below and most + 1 - n or n))
      if
        (block.width <= width and block.height <= height)
        or (size <= SMALLEST and (wanted or n == most))
      then
        if size < math.min(LEGIBLE, panel.legend.size or LEGIBLE) then
          check.warn("the legend has shrunk to %g pt to fit; give a larger figsize, or none", size)
        end
        return block
      end
    end
    size = math.max(size - (size > 12 and size // 6 or 0.5), SMALLEST)
  end
end

local function draw_sample(pen, item, left, middle, size)
  local right, half = left + SAMPLE * size, 0.35 * size
  local patch = { left = left, right = right, bottom = middle - half, top = middle + half }
  if item.kind == "fill" or item.area then
    pen:fill(geometry.rectangle(patch), item.area or item.style.colour)
  end
  if item.area then
    pen:line(tables.joined(geometry.rectangle(patch), { left, patch.bottom }), item.style)
  elseif item.kind == "line" then
    pen:line({ left, middle, right, middle }, item.style)
  end
  if item.marker then
    pen:fill(
      geometry.marker(item.marker, (left + right) / 2, middle, math.min(item.radius or 3, 5)),
      item.style.colour
    )
  end
end

--- Draws a block of `fit` with its upper left corner at a point.
---@param pen alpaca.Pen
---@param block table
---@param left number
---@param top number
function legend.draw(pen, block, left, top)
  local size = block.size
  for n, item in ipairs(block.items) do
    local x = left + block.offsets[(n - 1) // block.rows + 1]
    local y = top - (PADDING + ((n - 1) % block.rows + 0.5) * ROW) * size
    draw_sample(pen, item, x, y, size)
    pen:text(item.label, x + (SAMPLE + GAP) * size, y, { size = size, va = "center" })
  end
end

--- The upper edge of a legend beside the axes.
---@param panel alpaca.Panel
---@param block { height: number }
---@param box alpaca.Box of the axes
---@return number
function legend.top_beside(panel, block, box)
  local corner = PLACES[panel.legend.loc] or PLACES["upper left"]
  local level = box.bottom + (panel.legend.anchor or corner)[2] * (box.top - box.bottom)
  local top = math.max(level + (1 - corner[2]) * block.height, box.bottom + block.height)
  return math.min(top, box.top)
end

--- Draws a legend that the user has placed, kept on the page.
---@param panel alpaca.Panel
---@param pen alpaca.Pen
---@param box alpaca.Box of the axes
---@param page alpaca.Box
function legend.draw_inside(panel, pen, box, page)
  local width, height, settings = box.right - box.left, box.top - box.bottom, panel.legend
  local block = legend.fit(panel, pen, width - 2 * INSET, height - 2 * INSET)
  local corner = PLACES[settings.loc]
  local anchor = settings.anchor or corner
  local inset = settings.pad and settings.pad * block.size or (settings.anchor and 0 or INSET)
  local left = box.left + anchor[1] * width + inset - corner[1] * (block.width + 2 * inset)
  local bottom = box.bottom + anchor[2] * height + inset - corner[2] * (block.height + 2 * inset)
  left = math.max(math.min(left, page.right - block.width - 2), page.left + 2)
  bottom = math.max(math.min(bottom, page.top - block.height - 2), page.bottom + 2)
  local frame =
    { left = left, right = left + block.width, bottom = bottom, top = bottom + block.height }
  if not settings.bare then
    pen:fill(geometry.rectangle(frame), style.colour("w", 0.9))
    pen:outline(frame, style.colour("0.7"), 0.5)
  end
  legend.draw(pen, block, left, frame.top)
end

return legend
