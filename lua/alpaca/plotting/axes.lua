--- What an axes object records. Its methods are in drawing.lua and settings.lua.
local check = require("alpaca.support.check")
local label = require("alpaca.plotting.label")
local native = require("alpaca.native")
local regions = require("alpaca.plotting.regions")
local style = require("alpaca.plotting.style")
local tables = require("alpaca.support.tables")

local axes = {}

--- One panel of a figure. Nothing is drawn before `save`.
---@class alpaca.Axes
---@field figure alpaca.Figure
local Axes = {}
axes.methods = Axes
local metatable = { __index = Axes, __name = "Axes" }

---@class alpaca.LineOptions
---@field color? string
---@field lw? number points
---@field ls? string "-", "--", "-." or ":"
---@field alpha? number
---@field label? string for the legend

--- Something to draw, with its coordinates in `x` and `y`.
---@class alpaca.Item
---@field kind "line"|"fill"|"marker"|"text"
---@field spans { x: boolean?, y: boolean? } coordinates that are fractions of the axes
---@field extent? { x: number[]?, y: number[]? } the range that it asks of the axes
---@field reach? { x: number?, y: number? } a value that the axes widen to show
---@field layer? "ground"|"map" beneath all else: the area that was scanned, and the bands on it
---@field area? alpaca.Colour of the fill before it, of which it is the outline

--- What an axes object has recorded.
---@class alpaca.Panel
---@field items alpaca.Item[]
---@field x { scale: string?, low: number?, high: number?, label: string? }
---@field y { scale: string?, low: number?, high: number?, label: string? }
---@field title? string
---@field legend? table
---@field shading? alpaca.Shading
---@field facecolor? alpaca.Colour
---@field removed? boolean
---@field notes? string[] the small print: the statistic, and what a reader must know of the data
---@field probe? table what a page shows under the pointer
---@field lines integer how many default styles have been used

local panel_of = tables.weak()

---@param figure alpaca.Figure
---@return alpaca.Axes
function axes.new(figure)
  local object = setmetatable({ figure = figure }, metatable)
  panel_of[object] = { items = {}, x = {}, y = {}, lines = 0 }
  return object
end

---@param value any
---@return alpaca.Panel?
function axes.panel(value)
  return panel_of[value]
end

--- Checks a label at once, so that an error or a warning names the user's line.
---@param text? string
---@return string?
function axes.checked_label(text)
  return text ~= nil and label.parse(text) and text or nil
end

---@param ax alpaca.Axes
---@param item table
---@return alpaca.Axes
function axes.add(ax, item)
  item.spans, item.label = item.spans or {}, axes.checked_label(item.label)
  table.insert(panel_of[ax].items, item)
  return ax
end

--- Adds a line to the small print, unless it is there.
---@param panel alpaca.Panel
---@param note string
function axes.add_note(panel, note)
  panel.notes = panel.notes or {}
  if not tables.set(panel.notes)[note] then
    table.insert(panel.notes, note)
  end
end

---@param panel alpaca.Panel
---@param model? string nil where it is not known
function axes.note_hadronic_model(panel, model)
  if model then
    axes.add_note(panel, ("Hadronic model: %s."):format(model))
  end
end

--- The user's choices over the next default style.
---@param ax alpaca.Axes
---@param options alpaca.LineOptions
---@param dashed? boolean whether the default may have dashes
---@return alpaca.LineStyle
function axes.next_style(ax, options, dashed)
  local panel = panel_of[ax]
  panel.lines = panel.lines + 1
  return style.line(
    options,
    tables.merged(style.nth(panel.lines), dashed and {} or { dashes = {} })
  )
end

--- Lists of equal length; a single number is repeated.
---@param ... alpaca.Numbers
---@return number[] ...
function axes.coordinates(...)
  local arrays, shapes = table.pack(...), { { 1 } }
  for n = 1, arrays.n do
    local array, shape, element = native.values(arrays[n], "a coordinate")
    check.that(
      element == "real" and #shape <= 1,
      array,
      "a coordinate",
      "a real number or a list of them"
    )
    arrays[n], shapes[n + 1] = array, shape
  end
  local shape = native.broadcast_shape(shapes)
  return table.unpack(tables.map(arrays, function(array)
    return native.broadcast(array, shape):totable()
  end))
end

--- The range that a map asks of the axes.
---@param mesh alpaca.Mesh
---@return { x: number[], y: number[] }
function axes.extent_of(mesh)
  return { x = { mesh.x.low, mesh.x.high }, y = { mesh.y.low, mesh.y.high } }
end

--- Paints the bands of a map behind everything else.
---@param ax alpaca.Axes
---@param mesh alpaca.Mesh
---@param height alpaca.Array
---@param levels number[]
---@param colours alpaca.Colour[] one more than the levels
function axes.add_bands(ax, mesh, height, levels, colours)
  local extent = axes.extent_of(mesh)
  axes.add(ax, { kind = "fill", x = {}, y = {}, extent = extent, style = { colour = colours[1] } })
  for _, polygon in ipairs(regions.of(mesh, height, levels, colours)) do
    axes.add(ax, {
      kind = "fill",
      x = polygon.x,
      y = polygon.y,
      style = { colour = polygon.colour },
      layer = "map",
    })
  end
end

function metatable.__tostring()
  return 'Axes; draw them with :save("name.pdf")'
end

return axes
