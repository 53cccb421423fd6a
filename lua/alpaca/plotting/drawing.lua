--- The methods of axes that draw, under matplotlib's names.
local axes = require("alpaca.plotting.axes")
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local style = require("alpaca.plotting.style")
local tables = require("alpaca.support.tables")

---@class alpaca.Axes
local Axes = axes.methods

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
---@param options? alpaca.LineOptions and marker ("o", ".", "s", "D", "^" or "*"), markersize (6 points)
---@return alpaca.Axes self
---@usage ax:plot({ 0.01, 1 }, { 1e-6, 1e-5 }, { color = "k", ls = ":", label = "a line" })
function Axes:plot(x, y, fmt, options)
  options = fmt ~= nil and read_format(fmt, options) or options
  x, y = axes.coordinates(x, y)
  local has_line = options.ls ~= "none" and not (options.marker and #x == 1)
  options.ls = options.ls ~= "none" and options.ls or nil
  local marker = options.marker ~= nil and check.choice(options.marker, "marker", style.MARKERS)
    or nil
  local radius = (style.type_size(options.markersize, "markersize") or 6) / 2
  local line = axes.next_style(self, options)
  if has_line then
    axes.add(self, {
      kind = "line",
      x = x,
      y = y,
      style = line,
      label = options.label,
      marker = marker,
      radius = radius,
      belongs_to_next = marker ~= nil,
    })
  end
  if marker then
    axes.add(self, {
      kind = "marker",
      marker = marker,
      radius = radius,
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

--- `plot`, with the x axis made logarithmic.
---@param x alpaca.Numbers
---@param y alpaca.Numbers
---@param fmt? string
---@param options? alpaca.LineOptions
---@return alpaca.Axes self
---@usage ax:semilogx({ 0.01, 1 }, { 1e-6, 1e-5 })
function Axes:semilogx(x, y, fmt, options)
  return self:plot(x, y, fmt, options):set_xscale("log")
end

--- `plot`, with the y axis made logarithmic.
---@param x alpaca.Numbers
---@param y alpaca.Numbers
---@param fmt? string
---@param options? alpaca.LineOptions
---@return alpaca.Axes self
---@usage ax:semilogy({ 0.01, 1 }, { 1e-6, 1e-5 })
function Axes:semilogy(x, y, fmt, options)
  return self:plot(x, y, fmt, options):set_yscale("log")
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
  return axes.add(self, {
    kind = "text",
    x = { check.number(x, "x") },
    y = { check.number(y, "y") },
    spans = { x = fractions, y = fractions },
    text = axes.checked_label(s),
    style = { colour = style.colour(options.color or "k", options.alpha) },
    size = style.type_size(options.fontsize or 11, "fontsize"),
    rotation = check.number(options.rotation or 0, "rotation") % 360,
    ha = check.choice(options.ha or "left", "ha", { "left", "center", "right" }),
    va = check.choice(options.va or "baseline", "va", { "baseline", "bottom", "center", "top" }),
  })
end

--- Someone else's limit, from a file of masses and couplings, such as HEPData's, DarkCast's or
--- AxionLimits' (doc/curves.md). It may be a polygon, bins, or the two edges of a region.
---@param path string
---@param options? alpaca.LineOptions and column, columns and block, which choose among several;
---  mass_unit ("eV", "MeV", ...), limit_unit and y_factor, which override the file's header; and
---  fill: "inside" (the default for a region), "above", "below", or false (the default for a curve)
---@return alpaca.Axes self
---@usage io.open("limit.txt", "w"):write("1e7 1\n1e7 1e-5\n1e9 1e-4\n1e9 1\n"):close()
---  ax:overlay("limit.txt", { mass_unit = "eV", label = "Beam dump" })
function Axes:overlay(path, options)
  require("alpaca.plotting.overlay").draw(self, path, options)
  return self
end

local LINE <const> = style.LINE_KEYWORDS
local FILL <const> = { "color", "alpha", "label" }
local CURVE <const> = tables.joined(LINE, { "marker", "markersize" })

local function drawing(required, keywords)
  return { required = required, keywords = keywords, aliases = style.ALIASES }
end

call.publish_methods(Axes, axes.panel, {
  plot = drawing(2, CURVE),
  loglog = drawing(2, CURVE),
  semilogx = drawing(2, CURVE),
  semilogy = drawing(2, CURVE),
  axvline = drawing(1, LINE),
  axhline = drawing(1, LINE),
  fill = drawing(2, FILL),
  fill_between = drawing(2, FILL),
  axvspan = drawing(2, FILL),
  axhspan = drawing(2, FILL),
  text = drawing(3, { "color", "alpha", "fontsize", "rotation", "ha", "va", "transform" }),
  overlay = drawing(
    1,
    tables.joined(
      LINE,
      { "mass_unit", "y_factor", "fill", "column", "columns", "block", "limit_unit" }
    )
  ),
})
