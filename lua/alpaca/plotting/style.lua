--- Colours and line styles, under matplotlib's names.
local NAMED_COLOURS = require("alpaca.plotting.colour_names")
local check = require("alpaca.support.check")
local tables = require("alpaca.support.tables")

local style = {}

--- Red, green, blue and opacity, each from 0 to 1.
---@alias alpaca.Colour number[]

---@class alpaca.LineStyle
---@field colour? alpaca.Colour
---@field width? number points
---@field dashes? number[] lengths on and off, in widths; empty for a solid line

-- Four of Okabe and Ito's, and three that stand far from those with any colour vision. All are darker
-- than the darkest shading, so that no line vanishes in grey print.
local PALETTE <const> =
  { "#d55e00", "#0072b2", "#009e73", "#000000", "#a50f5f", "#8e44e0", "#6b3e00" }

-- One fewer than the colours, so that 42 lines differ; neighbours differ in grey print too.
local DASHES <const> =
  { {}, { 4, 1.6 }, { 5, 1.4, 1, 1.4 }, { 1, 1.3 }, { 9, 2 }, { 4, 1.2, 1, 1.2, 1, 1.2 } }

local WIDTHS <const> = { 1.5, 2.6, 0.8 } -- for each 42 lines

local NAMED_DASHES <const> = {
  ["-"] = 1,
  solid = 1,
  ["--"] = 2,
  dashed = 2,
  ["-."] = 3,
  dashdot = 3,
  [":"] = 4,
  dotted = 4,
}

--- A name, "#rgb", "#rrggbb", "#rrggbbaa", "C0" to "C9", or a grey level such as "0.5".
---@param name string
---@param alpha? number
---@return alpaca.Colour
function style.colour(name, alpha)
  if alpha ~= nil then
    check.between(alpha, "alpha", 0, 1)
  end
  local grey, cycled =
    tonumber(check.string(name, "a colour"):match("^[01]?%.?%d*$") or ""), name:match("^C(%d)$")
  if grey and grey <= 1 then
    return { grey, grey, grey, alpha or 1 }
  end
  local hex = (cycled and PALETTE[cycled % #PALETTE + 1] or NAMED_COLOURS[name] or name):match(
    "^#(%x+)$"
  ) or ""
  hex = #hex == 3 and hex:gsub(".", "%0%0") or hex
  if #hex ~= 6 and #hex ~= 8 then
    local nearest = require("alpaca.native").nearest(name, tables.keys(NAMED_COLOURS))
    check.fail(
      "unknown colour '%s'; give a name such as '%s', or '#rrggbb'",
      name,
      nearest or "red"
    )
  end
  local colour = {}
  for pair in (hex .. (#hex == 6 and "ff" or "")):gmatch("..") do
    colour[#colour + 1] = tonumber(pair, 16) / 255
  end
  colour[4] = alpha or colour[4]
  return colour
end

style.BLACK, style.WHITE, style.GREY = style.colour("k"), style.colour("w"), style.colour("0.35")

--- Of ticks.
style.THIN = { colour = style.BLACK, width = 0.7, dashes = {} }

--- Type sizes, in points.
style.TYPE = { title = 14, label = 14, tick = 12, small_print = 7 }

style.MARKERS = { "o", ".", "s", "D", "^", "*" }
style.LINE_KEYWORDS = { "color", "lw", "ls", "alpha", "label" }

--- matplotlib's other names for keywords.
style.ALIASES = {
  c = "color",
  linewidth = "lw",
  linestyle = "ls",
  ms = "markersize",
  facecolor = "color",
  horizontalalignment = "ha",
  verticalalignment = "va",
}

--- A size in points that the user may have given.
---@param size any
---@param name string
---@return number?
function style.type_size(size, name)
  return size ~= nil and check.between(size, name, 2, 100) or nil
end

--- The style of the n-th line of a plot.
---@param n integer
---@return alpaca.LineStyle
function style.nth(n)
  return {
    colour = style.colour(PALETTE[(n - 1) % #PALETTE + 1]),
    width = WIDTHS[(n - 1) // (#PALETTE * #DASHES) % #WIDTHS + 1],
    dashes = DASHES[(n - 1) % #DASHES + 1],
  }
end

--- What the user has chosen, over a default.
---@param options { color: string?, lw: number?, ls: string?, alpha: number? }
---@param default? alpaca.LineStyle
---@return alpaca.LineStyle
function style.line(options, default)
  local line = tables.merged(default or style.nth(1))
  if options.color ~= nil then
    line.colour = style.colour(options.color, options.alpha)
  elseif options.alpha ~= nil then
    line.colour =
      { line.colour[1], line.colour[2], line.colour[3], style.colour("k", options.alpha)[4] }
  end
  if options.lw ~= nil then
    line.width = check.between(options.lw, "lw", 0.05, 50)
  end
  if options.ls ~= nil then
    line.dashes =
      DASHES[NAMED_DASHES[check.choice(options.ls, "line style", tables.keys(NAMED_DASHES))]]
  end
  return line
end

--- The shade for a fraction of the scale of significance: white to slate, light enough for lines.
---@param fraction number
---@return alpaca.Colour
function style.shade(fraction)
  return { 1 - 0.34 * fraction, 1 - 0.31 * fraction, 1 - 0.24 * fraction, 1 }
end

return style
