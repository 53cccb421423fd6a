--- The recipe of the plot of widths or branching ratios (manual, section 8).
local Mesh = require("alpaca.support.mesh")
local axes = require("alpaca.plotting.axes")
local channels = require("alpaca.observables.channels")
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local provenance = require("alpaca.support.provenance")
local tables = require("alpaca.support.tables")
local variables = require("alpaca.scan.variables")

local decays = {}

local WIDEST_RANGE <const> = 1e30 -- without ymin; a width falls to nothing at its threshold

local function read_curves(x, given)
  local curves, by_channel = {}, {}
  for _, name in ipairs(tables.keys(check.table(given, "channels"))) do
    local key, tex = native.observable(name, "any")
    local _, y = axes.coordinates(x, given[name])
    local curve = {
      channel = channels.by_key[key],
      label = "$" .. tex .. "$",
      name = name,
      y = y,
      facts = provenance.of(given[name]),
      order = 100 + #curves,
    }
    curves[#curves + 1], by_channel[curve.channel or name] = curve, curve
  end
  for n, channel in ipairs(channels.all) do
    if by_channel[channel] then
      by_channel[channel].order = n
    end
  end
  table.sort(curves, function(a, b)
    return a.order < b.order
  end)
  return curves, by_channel
end

local function channel_of(name)
  return channels.by_key[native.observable_key(name)]
end

-- No sum stands beside its own parts. Charge states give way to their sum, and the sum of all
-- hadrons gives way to its parts, which say more.
local function without_overlap(curves, by_channel)
  local dropped = {}
  for _, curve in ipairs(curves) do
    local within = curve.channel and curve.channel.within or {}
    local hadrons, own_sum = by_channel[within[1]], by_channel[within[2]]
    if own_sum then
      dropped[curve] = true
    end
    if hadrons then
      dropped[hadrons] = true
    end
  end
  local stars = channels.K_STARS
  local charged, neutral = by_channel[channel_of(stars[1])], by_channel[channel_of(stars[2])]
  if charged and neutral then
    charged.y = (native.values(charged.y, stars[1]) + neutral.y):totable()
    charged.name, charged.label, dropped[neutral] = stars.name, "$" .. stars.tex .. "$", true
  end
  return tables.map(curves, function(curve)
    return not dropped[curve] and curve
  end)
end

local function arrange(panel, xs, facts)
  panel.x.scale = panel.x.scale or (Mesh.is_logarithmic(xs) and "log" or "linear")
  panel.y.scale = panel.y.scale or "log"
  local inputs = facts.inputs
  local name = facts.axes and facts.axes[1].name
    or (inputs and inputs.ma == native.values(xs, "x") and "ma")
  panel.x.label = panel.x.label or (name and variables.label(name)) or nil
  panel.y.label = panel.y.label
    or ({ branching_ratio = "Branching ratio", decay_width = "$\\Gamma$ [GeV]" })[facts.quantity]
  panel.legend = panel.legend or {}
end

---@param ax alpaca.Axes
---@param x alpaca.Numbers
---@param given table<string, alpaca.Numbers>
---@param ymin? number
function decays.draw(ax, x, given, ymin)
  local xs = axes.coordinates(x)
  local highest, lowest = 0, math.huge
  -- Styles are dealt out before ymin applies, so that they match between widths and ratios.
  local curves = tables.map(without_overlap(read_curves(x, given)), function(curve)
    curve.peak = 0
    for _, value in ipairs(curve.y) do
      curve.peak = value > curve.peak and value or curve.peak
    end
    local subject = axes.new_subject(ax, curve.label)
    curve.style = curve.peak > 0 and axes.style_of(ax, subject, {})
    return curve.peak > 0 and curve.peak >= (ymin or 0) and curve
  end)
  for _, curve in ipairs(curves) do
    for _, value in ipairs(curve.y) do
      lowest = value > 0 and math.min(lowest, value) or lowest
    end
    highest = math.max(highest, curve.peak)
  end
  if #curves == 0 then
    check.fail("no channel is above %g anywhere, so there is nothing to draw", ymin or 0)
  end
  local range = native.values(xs, "x")
  local extent = {
    x = { range:min(), range:max() },
    y = { ymin or math.max(lowest / 2, highest / WIDEST_RANGE), 2 * highest },
  }
  for _, curve in ipairs(curves) do
    axes.add(ax, {
      kind = "line",
      x = xs,
      y = curve.y,
      label = curve.label,
      name = curve.name,
      extent = extent,
      tabulated = true,
      style = curve.style,
    })
  end
  arrange(axes.panel(ax), xs, provenance.of(given))
  for _, curve in ipairs(curves) do
    local model = provenance.hadronic_model(curve.facts)
    local theory = tables.merged(curve.facts.options or {}, { hadronic_model = model })
    axes.note_hadronic_model(axes.panel(ax), model and provenance.theory_text(theory))
  end
end

return decays
