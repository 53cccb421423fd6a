--- What an axes object records. Its methods are in drawing.lua, maps.lua, settings.lua and ticks.lua.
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

--- Something to draw. A text also has a `size`, a `rotation`, `ha` and `va`.
---@class alpaca.Item
---@field kind "line"|"fill"|"marker"|"text"
---@field x number[]
---@field y number[]
---@field style alpaca.LineStyle
---@field label? string for the legend
---@field name? string the same as plain text, for a page
---@field text? string
---@field marker? string
---@field source? string the file of an overlay
---@field spans { x: boolean?, y: boolean? } coordinates that are fractions of the axes
---@field extent? { x: number[]?, y: number[]? } the range that it asks of the axes
---@field reach? { x: number?, y: number? } a value that the axes widen to show
---@field layer? "ground"|"map" beneath all else: the area that was scanned, and the bands on it
---@field area? alpaca.Colour of the fill before it, of which it is the outline
---@field part_of? alpaca.Item with which a page hides it
---@field hatches? boolean whether the line is not drawn, but what it surrounds is hatched
---@field belongs_to_next? boolean whether the legend shows it and the next item as one
---@field radius? number of a marker, in points
---@field tiles? boolean whether its polygons are cells of a map, which must meet without a seam
---@field tabulated? boolean whether a page shows its value at the pointer's x
---@field quantity? string what that value is called, if not by the label
---@field enclosed? { x: number[], y: number[] } for the edge of an excluded region, its closed outlines

--- What has been set for one axis.
---@class alpaca.Axis
---@field scale? "linear"|"log"
---@field low? number
---@field high? number
---@field inverted? boolean whether an automatic range runs backward
---@field ticks? { values: number[], labels: string[]? }
---@field panels? alpaca.Panel[] all that share the above
---@field label? string
---@field label_size? number
---@field tick_size? number
---@field unnumbered? boolean whether its ticks have no labels

--- What an axes object has recorded.
---@class alpaca.Panel
---@field items alpaca.Item[]
---@field x alpaca.Axis
---@field y alpaca.Axis
---@field title? string
---@field title_size? number
---@field legend? table
---@field shading? alpaca.Shading
---@field facecolor? alpaca.Colour
---@field removed? boolean
---@field notes? string[] the small print: the statistic, and what a reader must know of the data
---@field probe? table what a page shows under the pointer
---@field chart? alpaca.Chart of a bounds plot
---@field shapes? alpaca.Shape[] its regions, from back to front
---@field names? alpaca.Item[] their names, as the last layout placed them
---@field per_GeV? number units of the x axis, if that is the mass
---@field lines integer how many default styles have been used
---@field subjects table<string, integer> how often each measurement or channel has been given
---@field dealt { numbers: table<string, integer>, highest: integer, grey: string? } their styles, in the whole figure

local SHARED <const> = tables.set({ "scale", "low", "high", "inverted", "ticks" })

local panel_of, figure_of = tables.weak(), tables.weak()

---@param figure alpaca.Figure
---@return alpaca.Axes
function axes.new(figure)
  local object = setmetatable({ figure = figure }, metatable)
  local dealt = figure.axes[1] and panel_of[figure.axes[1]].dealt or { numbers = {}, highest = 0 }
  panel_of[object] = { items = {}, x = {}, y = {}, lines = 0, subjects = {}, dealt = dealt }
  figure_of[panel_of[object]] = figure
  return object
end

---@param panel alpaca.Panel
---@return alpaca.Figure
function axes.figure_of(panel)
  return figure_of[panel]
end

---@param value any
---@return alpaca.Panel?
function axes.panel(value)
  return panel_of[value]
end

--- Gives new panels one scale, range and set of ticks along an axis.
---@param panels alpaca.Panel[]
---@param key "x"|"y"
function axes.share(panels, key)
  local shared = { panels = panels }
  for _, panel in ipairs(panels) do
    setmetatable(panel[key], {
      __index = shared,
      __newindex = function(own, field, value)
        rawset(SHARED[field] and shared or own, field, value)
      end,
    })
  end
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

--- The key of a measurement or a channel, for `style_of`. If one panel is given the same twice, as
--- for two models, the keys differ.
---@param ax alpaca.Axes
---@param name string
---@return string
function axes.new_subject(ax, name)
  local subjects = panel_of[ax].subjects
  subjects[name] = (subjects[name] or 0) + 1
  return subjects[name] .. " " .. name
end

--- The user's choices over a default style that, in all panels of the figure, is this subject's alone.
---@param ax alpaca.Axes
---@param subject string
---@param options alpaca.LineOptions
---@return alpaca.LineStyle
function axes.style_of(ax, subject, options)
  local panel, dealt = panel_of[ax], panel_of[ax].dealt
  if not dealt.numbers[subject] then
    dealt.highest = math.max(dealt.highest, panel.lines) + 1
    dealt.numbers[subject] = dealt.highest
  end
  panel.lines = math.max(panel.lines, dealt.numbers[subject])
  return style.line(options, style.nth(dealt.numbers[subject]))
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

--- Paints the bands of a map behind everything else, and leaves the rest of it as it is.
---@param ax alpaca.Axes
---@param mesh alpaca.Mesh
---@param height alpaca.Array|function
---@param levels number[] where each band begins, and perhaps where the last one ends
---@param colours alpaca.Colour[]
---@param labels? string[]
function axes.add_bands(ax, mesh, height, levels, colours, labels)
  local opaque = true
  for _, colour in ipairs(colours) do
    opaque = opaque and colour[4] == 1
  end
  for n, colour in ipairs(colours) do
    local band = { kind = "fill", layer = "map", style = { colour = colour } }
    band.extent, band.label = axes.extent_of(mesh), labels and labels[n]
    -- An opaque band goes on under those above it, so that no seam shows.
    band.x, band.y =
      regions.between(mesh, height, levels[n], levels[opaque and #colours + 1 or n + 1])
    axes.add(ax, band)
  end
end

function metatable.__tostring()
  return 'Axes; draw them with :save("name.pdf")'
end

return axes
