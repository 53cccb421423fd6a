--- What stands inside the axes.
local Scale = require("alpaca.plotting.scale")
local check = require("alpaca.support.check")
local geometry = require("alpaca.plotting.geometry")
local style = require("alpaca.plotting.style")
local tables = require("alpaca.support.tables")

local painting = {}

local LAYERS <const> = { ground = 1, map = 2, fill = 3, line = 4, marker = 5, text = 6 }
local HATCH <const> = { colour = style.colour("0.8"), width = 0.4, dashes = {} }
local HATCH_SPACING <const> = 7 -- points
local HATCHES_ACROSS <const> = 70 -- the axes, for a shape
local ANY_AXES <const> = { left = 0, bottom = 0, right = 1000, top = 1000 } -- to tell what shows

--- The items in the order of painting.
---@param panel alpaca.Panel
---@return alpaca.Item[]
function painting.order(panel)
  local layers = { {}, {}, {}, {}, {}, {} }
  for _, item in ipairs(tables.joined(panel.items, panel.names or {})) do
    table.insert(layers[LAYERS[item.layer or item.kind]], item)
  end
  return tables.joined(table.unpack(layers))
end

-- No edge of this excluded region is in view. If that is since it covers all, a line goes around.
local function frame_if_covered(item, x, y, box)
  local frame
  local outlines = { kind = "fill", x = item.enclosed.x, y = item.enclosed.y, spans = {} }
  local least = 1e-6 * (box.right - box.left) * (box.top - box.bottom)
  for _, path in ipairs(painting.paths(outlines, x, y, box)) do
    if geometry.area(path) > least then
      frame = not frame and tables.joined(path, { path[1], path[2] }) or nil -- or it is a hole
    end
  end
  return frame
end

--- The paths of an item in a box. Lines and fills are cut off at its sides.
---@param item alpaca.Item
---@param x alpaca.Scale
---@param y alpaca.Scale
---@param box alpaca.Box
---@return number[][]
function painting.paths(item, x, y, box)
  local paths = {}
  for _, path in ipairs(Scale.paths(item, x, y)) do
    for n = 1, #path, 2 do
      path[n] = box.left + path[n] * (box.right - box.left)
      path[n + 1] = box.bottom + path[n + 1] * (box.top - box.bottom)
    end
    if item.hatches then
      local spacing = (box.right - box.left) / HATCHES_ACROSS
      paths =
        tables.joined(paths, geometry.hatching(geometry.clip(path, box, true)[1] or {}, spacing))
    elseif item.kind == "line" or item.kind == "fill" then
      for _, piece in ipairs(geometry.clip(path, box, item.kind == "fill")) do
        paths[#paths + 1] = geometry.simplified(piece)
      end
    else
      paths[#paths + 1] = path
    end
  end
  if item.enclosed and #paths == 0 then
    paths[1] = frame_if_covered(item, x, y, box)
  end
  if item.source and item.kind == "line" and #paths == 0 then
    check.warn("the limit in '%s' lies outside the axes; is its mass_unit right?", item.source)
  end
  return paths
end

--- Whether any of an item shows. Nil if it has no place at all, as one that is only for the legend.
---@param item alpaca.Item
---@param x alpaca.Scale
---@param y alpaca.Scale
---@return boolean?
function painting.is_in_view(item, x, y)
  local placed
  for n = 1, #item.x do
    if item.x[n] == item.x[n] and item.y[n] == item.y[n] then
      local across = item.spans.x and item.x[n] or x:fraction(item.x[n])
      local up = item.spans.y and item.y[n] or y:fraction(item.y[n])
      if math.max(math.abs(across - 0.5), math.abs(up - 0.5)) <= 0.5 + 1e-9 then
        return true
      end
      placed = false
    end
  end
  for _, path in ipairs(item.kind ~= "marker" and painting.paths(item, x, y, ANY_AXES) or {}) do
    if item.kind == "line" or geometry.area(path) > 1e-3 then
      return true
    end
  end
  return placed
end

--- Whether the axes show more than was scanned. That part is hatched: blank would read as allowed.
---@param panel alpaca.Panel
---@param x alpaca.Scale
---@param y alpaca.Scale
---@return boolean
function painting.is_hatched(panel, x, y)
  local scanned
  for _, item in ipairs(panel.items) do
    if item.layer == "ground" then
      local outline = painting.paths(item, x, y, ANY_AXES)[1]
      scanned = math.max(scanned or 0, outline and geometry.area(outline) or 0)
    end
  end
  return not panel.facecolor and scanned ~= nil and scanned < 0.999 * ANY_AXES.right * ANY_AXES.top
end

local function hatch(pen, box)
  local height = box.top - box.bottom
  for x = box.left - height, box.right, HATCH_SPACING do
    for _, piece in ipairs(geometry.clip({ x, box.bottom, x + height, box.top }, box)) do
      pen:line(piece, HATCH)
    end
  end
end

local function draw_path(pen, item, path, box)
  if item.kind == "line" then
    pen:line(path, item.style)
  elseif item.kind == "fill" then
    pen:fill(path, item.style.colour)
  elseif item.kind == "text" then
    pen:text(item.text, path[1], path[2], tables.merged(item, { colour = item.style.colour }))
  else
    for n = 1, #path, 2 do
      if #geometry.clip({ path[n], path[n + 1] }, box) > 0 then
        pen:fill(
          geometry.marker(item.marker, path[n], path[n + 1], item.radius or 3),
          item.style.colour
        )
      end
    end
  end
end

---@param pen alpaca.Pen
---@param panel alpaca.Panel
---@param x alpaca.Scale
---@param y alpaca.Scale
---@param box alpaca.Box
function painting.draw(pen, panel, x, y, box)
  if panel.facecolor then
    pen:fill(geometry.rectangle(box), panel.facecolor)
  elseif painting.is_hatched(panel, x, y) then
    hatch(pen, box)
  end
  for _, item in ipairs(painting.order(panel)) do
    for _, path in ipairs(painting.paths(item, x, y, box)) do
      draw_path(pen, item, path, box)
    end
  end
end

return painting
