--- Sets the names of regions, once the size of the axes is known. src/numerics/placement.c finds
--- the room for them.
local Scale = require("alpaca.plotting.scale")
local geometry = require("alpaca.plotting.geometry")
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")

local names = {}

--- Something on the axes that hides what is before it in the panel's list, and may have a name.
---@class alpaca.Shape
---@field item alpaca.Item its outline, which stands for it in the legend
---@field cover alpaca.Item its area
---@field is_outline? boolean
---@field text? string
---@field ink? alpaca.Colour
---@field largest? number type size
---@field in_legend? boolean whether its name is to go there in any case
---@field is_optional? boolean whether its name may go missing, and not to the legend
---@field label? { x: number, y: number, fontsize: number, rotation: number }

-- Type sizes, and whether the name may be turned, in the order of preference.
-- stylua: ignore
local TRIES <const> = {
  { 11 }, { 10 }, { 9 }, { 8 }, { 10, true }, { 9, true }, { 8, true }, { 7 }, { 7, true },
}
local LINE <const>, HEIGHT <const> = 1.1, 1.0 -- em: from line to line, and of a single one
local SMALLEST_REPEATED <const> = 8 -- the type size of a name in further parts of its region
local SHORTEST_LINE <const> = 3 -- bytes
local TICK_ROOM <const> = 4.5 -- points along the frame that names keep clear of
local NESTING <const> = { ["{"] = 1, ["}"] = -1, ["("] = 1, [")"] = -1 }
local PIXELS <const> = 500 -- along the longer side of the axes

-- In two lines of about the same width, broken at a blank outside mathematics and brackets.
local function broken(text, pen)
  local best, least, in_maths, depth = nil, math.huge, false, 0
  for place, character in text:gsub("\\.", "__"):gmatch("()([${}() ])") do
    in_maths = in_maths ~= (character == "$")
    depth = depth + (NESTING[character] or 0)
    if character == " " and not in_maths and depth == 0 and place > SHORTEST_LINE then
      local lines = { text:sub(1, place - 1), text:sub(place + 1) }
      local width = math.max(pen:width(lines[1], 1), pen:width(lines[2], 1))
      if width < least then
        best, least = lines, width
      end
    end
  end
  return best, least
end

local function settings_of(shape, pen, frame)
  local settings, whole = {}, pen:width(shape.text, 10) / 10
  local lines, width = broken(shape.text, pen)
  -- In a reduced figure the names keep their size, but stay below the labels of the axes.
  local largest = math.min(shape.largest or math.huge, math.ceil(TRIES[1][1] / frame.enlargement))
  for _, try in ipairs(TRIES) do
    local size, em = try[1], try[1] * frame.pixels_per_point
    local function add(texts, ems)
      settings[#settings + 1] = {
        lines = texts,
        size = size,
        may_turn = try[2] or shape.is_outline,
        may_repeat = size >= SMALLEST_REPEATED and #texts == 1,
        width = ems * em,
        height = (HEIGHT + (#texts - 1) * LINE) * em,
      }
    end
    if size <= largest and not (shape.is_outline and try[2]) then
      add({ shape.text }, whole)
      if lines and not shape.is_outline then
        add(lines, width)
      end
    end
  end
  return settings
end

-- The raster leaves out a strip along the frame, for the ticks.
local function frame_of(size)
  local density = PIXELS / math.max(size.width, size.height)
  local inset = TICK_ROOM * density
  return {
    width = size.width * density,
    height = size.height * density,
    inset = inset,
    columns = math.max(math.floor(size.width * density - 2 * inset), 1),
    rows = math.max(math.floor(size.height * density - 2 * inset), 1),
    pixels_per_point = density * size.enlargement,
    enlargement = size.enlargement,
  }
end

local function rings_of(shape, x, y, frame)
  local rings, inset = {}, frame.inset
  local box = { left = -inset, bottom = -inset, right = frame.width, top = frame.height }
  for _, path in ipairs(Scale.paths(shape.cover, x, y)) do
    for n = 1, #path, 2 do
      path[n], path[n + 1] = path[n] * frame.width - inset, path[n + 1] * frame.height - inset
    end
    for _, piece in ipairs(geometry.clip(path, box, true)) do
      tables.extend(rings, piece)
      tables.extend(rings, { 0 / 0, 0 / 0 })
    end
  end
  return rings
end

-- As fractions of the axes, of a point so many pixels above the middle of a name.
local function fractions(place, above, frame)
  local angle = math.rad(place.rotation)
  return (place.x + frame.inset - above * math.sin(angle)) / frame.width,
    (place.y + frame.inset + above * math.cos(angle)) / frame.height
end

local function texts_of(shape, place, setting, frame)
  local em = setting.size * frame.pixels_per_point
  return tables.map(setting.lines, function(line, n)
    local x, y = fractions(place, ((#setting.lines + 1) / 2 - n) * LINE * em, frame)
    return {
      kind = "text",
      x = { x },
      y = { y },
      spans = { x = true, y = true },
      text = line,
      style = { colour = shape.ink },
      size = setting.size * frame.enlargement,
      rotation = place.rotation % 360,
      ha = "center",
      va = "center",
      part_of = shape.item,
    }
  end)
end

local function label_of(place, setting, x, y, frame)
  local across, up = fractions(place, 0, frame)
  return {
    x = x:backward(x.start + x.length * across),
    y = y:backward(y.start + y.length * up),
    fontsize = setting.size,
    rotation = place.rotation,
  }
end

--- Empties the legend of the names that an earlier layout sent there.
---@param panel alpaca.Panel
function names.forget(panel)
  for _, shape in ipairs(panel.shapes or {}) do
    shape.item.label = shape.in_legend and shape.text or nil
  end
end

--- Fills `panel.names`. A name that fits nowhere goes to the legend, and stays there.
---@param panel alpaca.Panel
---@param pen alpaca.Pen
---@param x alpaca.Scale
---@param y alpaca.Scale
---@param size { width: number, height: number, enlargement: number } of the axes as they are drawn
---@return boolean # whether the legend has grown
function names.arrange(panel, pen, x, y, size)
  if not panel.shapes then
    return false
  end
  local frame, grown = frame_of(size), false
  local wanted = tables.map(panel.shapes, function(shape)
    local is_named = shape.text and not shape.item.label
    return {
      rings = rings_of(shape, x, y, frame),
      is_outline = shape.is_outline,
      settings = is_named and settings_of(shape, pen, frame) or {},
    }
  end)
  panel.names = {}
  for n, places in ipairs(native.place_names(frame.columns, frame.rows, wanted)) do
    local shape, settings, first = panel.shapes[n], wanted[n].settings, places[1]
    shape.label = first and label_of(first, settings[first.setting], x, y, frame)
    for _, place in ipairs(places) do
      panel.names =
        tables.joined(panel.names, texts_of(shape, place, settings[place.setting], frame))
    end
    if not first and #settings > 0 and not shape.is_optional and #wanted[n].rings > 0 then
      shape.item.label, grown = shape.text, true
    end
  end
  return grown
end

return names
