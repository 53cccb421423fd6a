--- The methods of axes that draw, under matplotlib's names.
local Mesh = require("alpaca.support.mesh")
local axes = require("alpaca.plotting.axes")
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local style = require("alpaca.plotting.style")
local tables = require("alpaca.support.tables")

---@class alpaca.Axes
local Axes = axes.methods

local MARKERS <const> = { "o", ".", "s", "D", "^", "*" }

-- matplotlib's short form, such as "r--" or "k*".
local function read_format(format, options)
  local ls = check.string(format, "the format"):match("%-[-.]?") or format:match(":")
  local rest = ls and format:gsub(ls:gsub("%p", "%%%0"), "", 1) or format
  local color, marker = rest:match("[rgbcmykw]"), rest:match("[o.sD^*]")
  check.that(
    #rest == #(color or "") + #(marker or ""),
    format,
    "the format",
    'such as "r--" or "k*"'
  )
  return tables.merged({ color = color, ls = ls or (marker and "none"), marker = marker }, options)
end

--- A line through the points; NaN breaks it.
---@param x alpaca.Numbers
---@param y alpaca.Numbers
---@param fmt? string such as "r--" or "k*"
---@param options? alpaca.LineOptions and marker: "o", ".", "s", "D", "^" or "*"
---@return alpaca.Axes self
---@usage ax:plot({ 0.01, 1 }, { 1e-6, 1e-5 }, { color = "k", ls = ":", label = "a line" })
function Axes:plot(x, y, fmt, options)
  options = fmt ~= nil and read_format(fmt, options) or options
  x, y = axes.coordinates(x, y)
  local has_line = options.ls ~= "none" and not (options.marker and #x == 1)
  options.ls = options.ls ~= "none" and options.ls or nil
  local marker = options.marker ~= nil and check.choice(options.marker, "marker", MARKERS) or nil
  local line = axes.next_style(self, options)
  if has_line then
    axes.add(self, {
      kind = "line",
      x = x,
      y = y,
      style = line,
      label = options.label,
      marker = marker,
      belongs_to_next = marker ~= nil,
    })
  end
  if marker then
    axes.add(self, {
      kind = "marker",
      marker = marker,
      x = x,
      y = y,
      style = line,
      label = not has_line and options.label or nil,
    })
  end
  return self
end

--- `plot`, with both axes made logarithmic.
---@param x alpaca.Numbers
---@param y alpaca.Numbers
---@param fmt? string
---@param options? alpaca.LineOptions
---@return alpaca.Axes self
---@usage ax:loglog({ 0.01, 1 }, { 1e-6, 1e-5 }, "r--")
function Axes:loglog(x, y, fmt, options)
  return self:plot(x, y, fmt, options):set_xscale("log"):set_yscale("log")
end

local function add_rule(ax, x, y, spans, options)
  local line = style.line(options, { colour = style.BLACK, width = 1, dashes = {} })
  local reach = spans.y and { x = x[1] } or { y = y[1] }
  return axes.add(ax, {
    kind = "line",
    x = x,
    y = y,
    spans = spans,
    reach = reach,
    style = line,
    label = options.label,
  })
end

--- A vertical line across the axes.
---@param x number
---@param options? alpaca.LineOptions
---@return alpaca.Axes self
---@usage ax:axvline(0.354, { ls = ":", label = "Kinematic limit" })
function Axes:axvline(x, options)
  return add_rule(self, { check.number(x, "x"), x }, { 0, 1 }, { y = true }, options)
end

--- A horizontal line across the axes.
---@param y number
---@param options? alpaca.LineOptions
---@return alpaca.Axes self
---@usage ax:axhline(1e-6, { color = "gray" })
function Axes:axhline(y, options)
  return add_rule(self, { 0, 1 }, { check.number(y, "y"), y }, { x = true }, options)
end

local function add_fill(ax, x, y, spans, options)
  local colour = axes.next_style(ax, { color = options.color, alpha = options.alpha or 0.3 }).colour
  return axes.add(ax, {
    kind = "fill",
    x = x,
    y = y,
    spans = spans,
    style = { colour = colour },
    label = options.label,
  })
end

--- A filled polygon.
---@param x alpaca.Numbers
---@param y alpaca.Numbers
---@param options? { color: string?, alpha: number?, label: string? } alpha is 0.3 by default
---@return alpaca.Axes self
---@usage ax:fill({ 0.1, 1, 1 }, { 1e-6, 1e-6, 1e-4 }, { color = "gold" })
function Axes:fill(x, y, options)
  x, y = axes.coordinates(x, y)
  return add_fill(self, x, y, {}, options)
end

--- The band between two curves; NaN breaks it.
---@param x alpaca.Numbers
---@param y1 alpaca.Numbers
---@param y2? alpaca.Numbers 0 by default
---@param options? { color: string?, alpha: number?, label: string? }
---@return alpaca.Axes self
---@usage ax:fill_between({ 0.1, 1 }, 1e-7, { 2e-7, 1e-6 })
function Axes:fill_between(x, y1, y2, options)
  x, y1, y2 = axes.coordinates(x, y1, y2 or 0)
  local xs, ys, first = {}, {}, 1
  for n = 1, #x + 1 do
    if n > #x or x[n] ~= x[n] or y1[n] ~= y1[n] or y2[n] ~= y2[n] then
      table.move(x, first, n - 1, #xs + 1, xs)
      table.move(y1, first, n - 1, #ys + 1, ys)
      for back = n - 1, first, -1 do
        xs[#xs + 1], ys[#ys + 1] = x[back], y2[back]
      end
      xs[#xs + 1], ys[#ys + 1], first = 0 / 0, 0 / 0, n + 1
    end
  end
  return add_fill(self, xs, ys, {}, options)
end

--- A vertical band across the axes.
---@param xmin number
---@param xmax number
---@param options? { color: string?, alpha: number?, label: string? }
---@return alpaca.Axes self
---@usage ax:axvspan(1, 2, { color = "gray" })
function Axes:axvspan(xmin, xmax, options)
  return add_fill(
    self,
    { check.number(xmin, "xmin"), check.number(xmax, "xmax"), xmax, xmin },
    { 0, 0, 1, 1 },
    { y = true },
    options
  )
end

--- A horizontal band across the axes.
---@param ymin number
---@param ymax number
---@param options? { color: string?, alpha: number?, label: string? }
---@return alpaca.Axes self
---@usage ax:axhspan(1e-4, 1e-3)
function Axes:axhspan(ymin, ymax, options)
  return add_fill(
    self,
    { 0, 0, 1, 1 },
    { check.number(ymin, "ymin"), check.number(ymax, "ymax"), ymax, ymin },
    { x = true },
    options
  )
end

--- A label at a point.
---@param x number
---@param y number
---@param s string TeX between dollar signs
---@param options? table color, fontsize, rotation, ha ("left", "center", "right"), va ("baseline",
---  "bottom", "center", "top"), and transform = "axes" for coordinates from 0 to 1
---@return alpaca.Axes self
---@usage ax:text(0.02, 1e-4, [[$K^+ \to \pi^+ a$]], { fontsize = 10 })
function Axes:text(x, y, s, options)
  local fractions = check.choice(options.transform or "data", "transform", { "data", "axes" })
    == "axes"
  local size = options.fontsize or 11
  return axes.add(self, {
    kind = "text",
    x = { check.number(x, "x") },
    y = { check.number(y, "y") },
    spans = { x = fractions, y = fractions },
    text = axes.checked_label(s),
    style = { colour = style.colour(options.color or "k", options.alpha) },
    size = check.that(
      check.is_finite(size) and size >= 2 and size <= 100,
      size,
      "fontsize",
      "between 2 and 100"
    ),
    rotation = check.number(options.rotation or 0, "rotation") % 360,
    ha = check.choice(options.ha or "left", "ha", { "left", "center", "right" }),
    va = check.choice(options.va or "baseline", "va", { "baseline", "bottom", "center", "top" }),
  })
end

--- The lines at which a map crosses the given levels.
---@param x alpaca.Numbers an axis or a mesh
---@param y alpaca.Numbers
---@param z alpaca.Array|table of shape (#y, #x)
---@param levels alpaca.Numbers
---@param options? alpaca.LineOptions
---@return alpaca.Axes self
---@usage ax:contour(scan.x, 1 / scan.y, scan:decay_length(), { 1, 100 }, { color = "gray" })
function Axes:contour(x, y, z, levels, options)
  z = native.values(z, "z")
  local mesh, xs, ys = Mesh.new(x, y, z), {}, {}
  for _, level in ipairs(axes.coordinates(levels)) do
    local line_x, line_y = mesh:place(native.contour(z, check.number(level, "a level")))
    xs, ys = tables.joined(xs, line_x, { 0 / 0 }), tables.joined(ys, line_y, { 0 / 0 })
  end
  local line = axes.next_style(self, options)
  return axes.add(self, {
    kind = "line",
    x = xs,
    y = ys,
    style = line,
    label = options.label,
    extent = axes.extent_of(mesh),
  })
end

--- Fills the bands of a map between ascending levels, behind all lines. The rest of it is white.
---@param x alpaca.Numbers an axis or a mesh
---@param y alpaca.Numbers
---@param z alpaca.Array|table of shape (#y, #x)
---@param levels alpaca.Numbers
---@param colors? string[] one for each band
---@param labels? string[] one for each band, for the legend
---@return alpaca.Axes self
---@usage ax:contourf(scan.x, 1 / scan.y, scan:decay_length(), { 1, 100 }, { "gold" })
function Axes:contourf(x, y, z, levels, colors, labels)
  z, levels = native.values(z, "z"), axes.coordinates(levels)
  check.that(#levels >= 2, levels, "levels", "at least two")
  for name, list in pairs({ colors = colors, labels = labels }) do
    check.that(#check.list(list, name) == #levels - 1, list, name, "one fewer than the levels")
  end
  local colours = { style.WHITE }
  for n = 1, #levels - 1 do
    check.that(levels[n] < levels[n + 1], levels[n + 1], "each level", "above the one before")
    colours[n + 1] = colors and style.colour(colors[n], 1) or style.shade(n / (#levels - 1))
    axes.add(self, {
      kind = "fill",
      x = {},
      y = {},
      style = { colour = colours[n + 1] },
      label = labels and labels[n],
    })
  end
  colours[#levels + 1] = style.WHITE
  axes.add_bands(self, Mesh.new(x, y, z), z, levels, colours)
  return self
end

--- Someone else's limit, from a text file of masses and couplings. As in AxionLimits, it may be a
--- polygon with repeated masses; it is drawn in the order of the file.
---@param path string
---@param options? alpaca.LineOptions and mass_unit ("eV", "keV", "MeV", "GeV"; by default the
---  unit that the file's header names, else GeV), y_factor (1), and fill: "inside" (the default
---  for a polygon), "above", "below", or false (the default for a curve)
---@return alpaca.Axes self
---@usage io.open("limit.txt", "w"):write("1e7 1\n1e7 1e-5\n1e9 1e-4\n1e9 1\n"):close()
---  ax:overlay("limit.txt", { mass_unit = "eV", label = "Beam dump" })
function Axes:overlay(path, options)
  require("alpaca.plotting.overlay").draw(self, path, options)
  return self
end

local LINE <const> = { "color", "lw", "ls", "alpha", "label" }
local FILL <const> = { "color", "alpha", "label" }
local ALIASES <const> = {
  c = "color",
  linewidth = "lw",
  linestyle = "ls",
  facecolor = "color",
  horizontalalignment = "ha",
  verticalalignment = "va",
}

local function drawing(required, keywords)
  return { required = required, keywords = keywords, aliases = ALIASES }
end

call.publish_methods(Axes, axes.panel, {
  plot = drawing(2, tables.joined(LINE, { "marker" })),
  loglog = drawing(2, tables.joined(LINE, { "marker" })),
  axvline = drawing(1, LINE),
  axhline = drawing(1, LINE),
  fill = drawing(2, FILL),
  fill_between = drawing(2, FILL),
  axvspan = drawing(2, FILL),
  axhspan = drawing(2, FILL),
  text = drawing(3, { "color", "alpha", "fontsize", "rotation", "ha", "va", "transform" }),
  contour = drawing(4, LINE),
  contourf = { required = 4 },
  overlay = drawing(1, tables.joined(LINE, { "mass_unit", "y_factor", "fill" })),
})
