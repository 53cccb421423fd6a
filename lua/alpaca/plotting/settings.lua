--- The methods of axes that arrange them, under matplotlib's names.
local axes = require("alpaca.plotting.axes")
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local colour_bar = require("alpaca.plotting.colour_bar")
local legend = require("alpaca.plotting.legend")
local style = require("alpaca.plotting.style")

---@class alpaca.Axes
local Axes = axes.methods

local function set(ax, key, field, value)
  axes.panel(ax)[key][field] = value
  return ax
end

local SCALES <const> = { "linear", "log" }

local function set_limits(ax, key, low, high)
  if check.is_plain(low) and high == nil then
    low, high = check.pair(low, "the range of an axis")
  end
  local axis = axes.panel(ax)[key]
  axis.inverted = axis.inverted and (low == nil or high == nil)
  if axis.inverted then
    low, high = high, low
  end
  axis.low = low ~= nil and check.number(low, "a limit") or axis.low
  axis.high = high ~= nil and check.number(high, "a limit") or axis.high
  return ax
end

local function set_label(ax, key, text, fontsize)
  local size = style.type_size(fontsize, "fontsize") or axes.panel(ax)[key].label_size
  return set(set(ax, key, "label_size", size), key, "label", axes.checked_label(text))
end

--- Makes the x axis "linear" or "log". If all its values are negative, "log" goes by their modulus.
---@param value "linear"|"log"
---@return alpaca.Axes self
---@usage ax:set_xscale("linear")
function Axes:set_xscale(value)
  return set(self, "x", "scale", check.choice(value, "scale", SCALES))
end

--- Sets the range of the x axis.
---@param left? number
---@param right? number
---@return alpaca.Axes self
---@usage ax:set_xlim(0.1, 4)
function Axes:set_xlim(left, right)
  return set_limits(self, "x", left, right)
end

--- Sets the label of the x axis.
---@param text string
---@param fontsize? number points; 14 by default
---@return alpaca.Axes self
---@usage ax:set_xlabel("$m_a$ [GeV]", { fontsize = 16 })
function Axes:set_xlabel(text, fontsize)
  return set_label(self, "x", text, fontsize)
end

--- Reverses the direction of the x axis.
---@return alpaca.Axes self
---@usage ax:invert_xaxis()
function Axes:invert_xaxis()
  return set(self, "x", "inverted", not axes.panel(self).x.inverted)
end

--- Makes the y axis "linear" or "log".
---@param value "linear"|"log"
---@return alpaca.Axes self
---@usage ax:set_yscale("linear")
function Axes:set_yscale(value)
  return set(self, "y", "scale", check.choice(value, "scale", SCALES))
end

--- Sets the range of the y axis.
---@param bottom? number
---@param top? number
---@return alpaca.Axes self
---@usage ax:set_ylim(1e-8, 1e-4)
function Axes:set_ylim(bottom, top)
  return set_limits(self, "y", bottom, top)
end

--- Sets the label of the y axis.
---@param text string
---@param fontsize? number
---@return alpaca.Axes self
---@usage ax:set_ylabel("$1/f_a$ [GeV$^{-1}$]")
function Axes:set_ylabel(text, fontsize)
  return set_label(self, "y", text, fontsize)
end

--- Reverses the direction of the y axis.
---@return alpaca.Axes self
---@usage ax:invert_yaxis()
function Axes:invert_yaxis()
  return set(self, "y", "inverted", not axes.panel(self).y.inverted)
end

--- Sets the title.
---@param text string
---@param fontsize? number
---@return alpaca.Axes self
---@usage ax:set_title("Top-philic")
function Axes:set_title(text, fontsize)
  local panel = axes.panel(self)
  panel.title_size = style.type_size(fontsize, "fontsize") or panel.title_size
  panel.title = axes.checked_label(text)
  return self
end

--- Shows the legend: under the axes, where it hides nothing, or at `loc`. `false` removes it.
---@param loc? string|false "below", "beside", or inside: "upper left", "lower right", "center", ...
---@param options? table bbox_to_anchor, where its corner `loc` lies as fractions of the axes;
---  borderaxespad, its distance from there in type sizes; ncol; fontsize; frameon
---@return alpaca.Legend
---@usage ax:legend { loc = "lower right" }
function Axes:legend(loc, options)
  return legend.configure(axes.panel(self), loc, options)
end

--- The legend, to be moved or removed; nil if there is none.
---@return alpaca.Legend?
---@usage ax:get_legend():remove()
function Axes:get_legend()
  return axes.panel(self).legend and legend.handle(axes.panel(self))
end

--- Removes the colour bar, with `false`, or moves and relabels it.
---@param show? boolean true by default
---@param location? "right"|"top"
---@param label? string
---@return alpaca.Colorbar? # with the method `remove`
---@usage ax:colorbar(false)
function Axes:colorbar(show, location, label)
  local shading = axes.panel(self).shading
  if not shading then
    if show ~= false then
      check.fail("these axes have no shading that a colour bar could explain")
    end
    return nil
  end
  if location ~= nil then
    shading.on_top = check.choice(location, "location", { "right", "top" }) == "top"
  end
  shading.label = axes.checked_label(label) or shading.label
  return colour_bar.show(self.figure, shading, check.flag(show, "show", true))
end

--- Sets the background. On an exclusion plot it replaces the hatching of what was not scanned.
---@param color string
---@return alpaca.Axes self
---@usage ax:set_facecolor("white")
function Axes:set_facecolor(color)
  axes.panel(self).facecolor = style.colour(color)
  return self
end

--- What `boundsplot` has drawn, from back to front and in the units of the axes. The names are
--- placed for the figure's present size and ranges.
---@return alpaca.Region[]
---@usage alpaca.plotting.boundsplot(scan, "BKinv"):regions()[1].polygons
function Axes:regions()
  if not axes.panel(self).shapes then
    return {}
  end
  require("alpaca.plotting.canvas").lay_out(require("alpaca.plotting.figure").sheet(self.figure))
  return require("alpaca.plotting.bounds").regions(axes.panel(self))
end

--- Leaves this panel's place in the figure empty.
---@usage select(2, alpaca.plotting.subplots(2, 2))[4]:remove()
function Axes:remove()
  axes.panel(self).removed = true
end

--- Saves the figure that the axes belong to.
---@param path string ending in .pdf, .svg, .png or .html
---@param dpi? number of a PNG
---@return alpaca.Axes self
---@usage ax:save("plot.pdf")
function Axes:save(path, dpi)
  self.figure:save(path, dpi)
  return self
end

local LABEL <const> = { required = 1, aliases = { size = "fontsize" } }

call.publish_methods(Axes, axes.panel, {
  legend = {
    keywords = { "bbox_to_anchor", "borderaxespad", "ncol", "fontsize", "frameon" },
    aliases = { ncols = "ncol" },
  },
  set_xscale = { required = 1 },
  set_yscale = { required = 1 },
  set_xlim = {},
  set_ylim = {},
  invert_xaxis = {},
  invert_yaxis = {},
  set_xlabel = LABEL,
  set_ylabel = LABEL,
  set_title = LABEL,
  get_legend = {},
  colorbar = {},
  set_facecolor = { required = 1 },
  regions = {},
  remove = {},
  save = { required = 1 },
})
