--- From numbers to colours, for scatter and pcolormesh.
local axes = require("alpaca.plotting.axes")
local check = require("alpaca.support.check")
local colour_bar = require("alpaca.plotting.colour_bar")
local numbers = require("alpaca.support.numbers")
local style = require("alpaca.plotting.style")
local tables = require("alpaca.support.tables")

local colour_map = {}

local STEPS <const> = 128

-- Evenly spaced colours of matplotlib's maps, which are interpolated.
-- stylua: ignore
local MAPS <const> = {
  viridis = { "#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#fde725" },
  coolwarm = { "#3b4cc0", "#8db0fe", "#dddddd", "#f49a7b", "#b40426" },
  Blues = { "#f7fbff", "#6baed6", "#08306b" },
  Reds = { "#fff5f0", "#fb6a4a", "#67000d" },
  Greys = { "w", "k" },
  gray = { "k", "w" },
}

--- The keywords that choose the colours.
colour_map.KEYWORDS = { "cmap", "vmin", "vmax", "norm" }

local function stops_of(cmap)
  if check.is_plain(cmap) then
    return check.that(#check.list(cmap, "cmap") >= 2, cmap, "cmap", "two or more colours")
  end
  local name, reversed = check.string(cmap, "cmap"):gsub("_r$", "")
  local stops = MAPS[check.choice(name, "cmap", tables.keys(MAPS))]
  return tables.map(stops, function(stop, n)
    return reversed > 0 and stops[#stops + 1 - n] or stop
  end)
end

local function steps_of(cmap, alpha)
  local stops, steps = {}, {}
  for n, name in ipairs(stops_of(cmap or "viridis")) do
    stops[n] = style.colour(name, alpha)
  end
  for n = 1, STEPS do
    local place = 1 + (#stops - 1) * (n - 1) / (STEPS - 1)
    local below = math.min(math.floor(place), #stops - 1)
    steps[n] = tables.map(stops[below], function(part, k)
      return part + (place - below) * (stops[below + 1][k] - part)
    end)
  end
  return steps
end

local function range_of(values, options, logarithmic)
  local low, high = math.huge, -math.huge
  for _, value in ipairs(values) do
    if check.is_finite(value) and (value > 0 or not logarithmic) then
      low, high = math.min(low, value), math.max(high, value)
    end
  end
  local read = logarithmic and check.positive or check.number
  low = options.vmin ~= nil and read(options.vmin, "vmin") or low
  high = options.vmax ~= nil and read(options.vmax, "vmax") or high
  if not check.is_finite(high - low) then
    check.fail(
      "no value is %s, so there is nothing to colour",
      logarithmic and "positive" or "finite"
    )
  elseif low > high then
    check.fail("the colours cannot run from vmin = %g down to vmax = %g", low, high)
  elseif high - low <= 1e-9 * math.abs(high) then
    local half = high == 0 and 0.5 or math.abs(high) / 2
    return low - half, high + half
  end
  return low, high
end

--- Gives the axes a colour bar for these values, and tells the colour of each.
---@param ax alpaca.Axes
---@param values number[]
---@param options table with any of colour_map.KEYWORDS, and alpha
---@return fun(value: number): alpaca.Colour? # nil for NaN, and for what has no logarithm
function colour_map.attach(ax, values, options)
  local norm = check.choice(options.norm or "linear", "norm", { "linear", "log" })
  local low, high = range_of(values, options, norm == "log")
  local scale = require("alpaca.plotting.scale").new(
    { scale = norm, low = low, high = high },
    {},
    "colour"
  )
  local steps, panel = steps_of(options.cmap, options.alpha), axes.panel(ax)
  local shown = panel.shading and panel.shading.scale
  if not panel.shading then
    panel.shading = { colours = steps_of(options.cmap, 1), scale = scale, label = "" }
    colour_bar.show(ax.figure, panel.shading, true)
  elseif not (shown and shown.start == scale.start and shown.length == scale.length) then
    check.warn(
      "the colour bar stays that of the first map on these axes; give both one vmin and vmax"
    )
  end
  return function(value)
    if value == value and (value > 0 or norm ~= "log") then
      return steps[numbers.clamp(math.floor(scale:fraction(value) * STEPS) + 1, 1, STEPS)]
    end
  end
end

return colour_map
