--- The colour bar of a shaded map.
local call = require("alpaca.support.call")
local geometry = require("alpaca.plotting.geometry")
local style = require("alpaca.plotting.style")
local tables = require("alpaca.support.tables")

local colour_bar = {}

local THICKNESS <const>, GAP <const>, LETTERING <const> = 12, 10, 33 -- points
local USUAL_NUMBER <const> = 12

---@class alpaca.Shading
---@field colours alpaca.Colour[] of bands of equal width
---@field highest? integer of a significance, whose bar runs from 0 and has no upper end
---@field scale? alpaca.Scale of any other quantity
---@field label string
---@field handle alpaca.Colorbar
---@field hidden? boolean whether the bar is
---@field on_top? boolean

---@class alpaca.Colorbar
local Colorbar = {}
local metatable = { __index = Colorbar, __name = "Colorbar" }
local owner_of = tables.weak()

colour_bar.methods = Colorbar

--- Shows or hides a bar. As in matplotlib, those that show are at the end of `figure.axes`.
---@param figure alpaca.Figure
---@param shading alpaca.Shading
---@param shown boolean
---@return alpaca.Colorbar
function colour_bar.show(figure, shading, shown)
  shading.handle, shading.hidden = shading.handle or setmetatable({}, metatable), not shown
  owner_of[shading.handle] = { figure = figure, shading = shading }
  local place = 1
  while figure.axes[place] and figure.axes[place] ~= shading.handle do
    place = place + 1
  end
  if shown then
    figure.axes[place] = shading.handle
  else
    table.remove(figure.axes, place)
  end
  return shading.handle
end

function metatable:__figure()
  return owner_of[self].figure
end

--- Removes the colour bar; the shading stays.
---@usage ax:colorbar():remove()
function Colorbar:remove()
  colour_bar.show(owner_of[self].figure, owner_of[self].shading, false)
end

call.publish_methods(Colorbar, function(value)
  return owner_of[value] ~= nil
end, { remove = {} })

--- The ticks of a bar; the major ones have a label.
---@param shading alpaca.Shading
---@return { fraction: number, label: string? }[]
function colour_bar.ticks(shading)
  local ticks, highest = shading.scale and shading.scale:ticks(6) or {}, shading.highest
  for value = 0, highest or -1 do
    local text = (value == highest and "≥%d" or "%d"):format(value)
    ticks[value + 1] = { fraction = value / highest, label = text }
  end
  return ticks
end

-- How much more room than a significance the numbers on the right of a bar need.
local function wider_by(pen, shading)
  local widest = 0
  for _, tick in ipairs(shading.scale and not shading.on_top and colour_bar.ticks(shading) or {}) do
    widest = math.max(widest, pen:width(tick.label or "", style.TYPE.tick) - USUAL_NUMBER)
  end
  return widest
end

--- The room that a panel's bar needs on one side of the axes.
---@param pen alpaca.Pen
---@param panel alpaca.Panel
---@param side "right"|"top"
---@return number
function colour_bar.room(pen, panel, side)
  local shading = panel.shading
  if not shading or shading.hidden or (shading.on_top and "top" or "right") ~= side then
    return 0
  end
  return GAP + THICKNESS + LETTERING + wider_by(pen, shading)
end

---@param pen alpaca.Pen
---@param shading alpaca.Shading
---@param box alpaca.Box of the axes
function colour_bar.draw(pen, shading, box)
  local on_top, bands = shading.on_top, #shading.colours
  local bar = tables.merged(
    box,
    on_top and { bottom = box.top + GAP, top = box.top + GAP + THICKNESS }
      or { left = box.right + GAP, right = box.right + GAP + THICKNESS }
  )
  local from, to = on_top and "left" or "bottom", on_top and "right" or "top"
  local function at(fraction)
    return bar[from] + fraction * (bar[to] - bar[from])
  end
  for n, colour in ipairs(shading.colours) do -- each to the end, so that no seam shows
    pen:fill(geometry.rectangle(tables.merged(bar, { [from] = at((n - 1) / bands) })), colour)
  end
  local size = style.TYPE.tick
  for _, tick in ipairs(colour_bar.ticks(shading)) do
    local place, text, length = at(tick.fraction), tick.label or "", tick.label and 4 or 2
    if on_top then
      pen:line({ place, bar.top, place, bar.top - length }, style.THIN)
      pen:text(text, place, bar.top + 4, { size = size, ha = "center" })
    else
      pen:line({ bar.right, place, bar.right - length, place }, style.THIN)
      pen:text(text, bar.right + 4, place, { size = size, va = "center" })
    end
  end
  pen:outline(bar, style.BLACK, style.THIN.width)
  pen:text(
    shading.label,
    on_top and at(0.5) or bar.right + 31 + wider_by(pen, shading),
    on_top and bar.top + 21 or at(0.5),
    {
      size = style.TYPE.label - 1,
      ha = "center",
      rotation = on_top and 0 or 90,
      room = bar[to] - bar[from],
    }
  )
end

return colour_bar
