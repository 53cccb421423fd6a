--- The methods of axes that set their ticks, under matplotlib's names.
local axes = require("alpaca.plotting.axes")
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local style = require("alpaca.plotting.style")

---@class alpaca.Axes
local Axes = axes.methods

local MOST_TICKS <const> = 200

local function labels_for(values, labels)
  local texts = {}
  if #check.list(labels, "labels") ~= 0 and #labels ~= #values then
    check.fail("there are %d ticks, but %d labels", #values, #labels)
  end
  for n = 1, #values do
    local text = labels[n] == nil and "" or labels[n]
    texts[n] = type(text) == "number" and ("%g"):format(text) or axes.checked_label(text)
  end
  return texts
end

local function set_ticks(ax, key, ticks, labels)
  local values = check.is_plain(ticks) and next(ticks) == nil and {} or axes.coordinates(ticks)
  check.that(#values <= MOST_TICKS, #values, "the number of ticks", "at most " .. MOST_TICKS)
  for _, value in ipairs(values) do
    check.number(value, "a tick")
  end
  axes.panel(ax)[key].ticks =
    { values = values, labels = labels ~= nil and labels_for(values, labels) or nil }
  return ax
end

local function set_labels(ax, key, labels)
  local axis = axes.panel(ax)[key]
  if #check.list(labels, "labels") == 0 then
    axis.unnumbered = true
  elseif axis.ticks then
    axis.ticks.labels, axis.unnumbered = labels_for(axis.ticks.values, labels), false
  else
    check.fail("labels need their places: use set_%sticks(places, labels)", key)
  end
  return ax
end

--- Puts the ticks of the x axis at these values only. An automatic range widens to show them.
---@param ticks alpaca.Numbers
---@param labels? string[] one for each tick
---@return alpaca.Axes self
---@usage ax:set_xticks({ 0.135, 0.548 }, { [[$m_\pi$]], [[$m_\eta$]] })
function Axes:set_xticks(ticks, labels)
  return set_ticks(self, "x", ticks, labels)
end

--- The same for the y axis.
---@param ticks alpaca.Numbers
---@param labels? string[]
---@return alpaca.Axes self
---@usage ax:set_yticks { 1e-7, 1e-6, 1e-5 }
function Axes:set_yticks(ticks, labels)
  return set_ticks(self, "y", ticks, labels)
end

--- Labels the ticks that `set_xticks` has placed. An empty list leaves any ticks without labels.
---@param labels string[]
---@return alpaca.Axes self
---@usage ax:set_xticks({ 0.1, 1 }):set_xticklabels { "100 MeV", "1 GeV" }
function Axes:set_xticklabels(labels)
  return set_labels(self, "x", labels)
end

--- The same for the y axis.
---@param labels string[]
---@return alpaca.Axes self
---@usage ax:set_yticklabels {}
function Axes:set_yticklabels(labels)
  return set_labels(self, "y", labels)
end

--- Sets the size of the ticks' labels, and whether they show.
---@param axis? "x"|"y"|"both" both by default
---@param labelsize? number points
---@param labelbottom? boolean for the x axis
---@param labelleft? boolean for the y axis
---@return alpaca.Axes self
---@usage ax:tick_params { labelsize = 10 }
function Axes:tick_params(axis, labelsize, labelbottom, labelleft)
  axis = check.choice(axis or "both", "axis", { "x", "y", "both" })
  for key, name in pairs({ x = "labelbottom", y = "labelleft" }) do
    local own, shown = axes.panel(self)[key], ({ x = labelbottom, y = labelleft })[key]
    own.unnumbered = not check.flag(shown, name, not own.unnumbered)
    if axis == key or axis == "both" then
      own.tick_size = style.type_size(labelsize, "labelsize") or own.tick_size
    end
  end
  return self
end

call.publish_methods(Axes, axes.panel, {
  set_xticks = { required = 1, maps = { "labels" } },
  set_yticks = { required = 1, maps = { "labels" } },
  set_xticklabels = { required = 1 },
  set_yticklabels = { required = 1 },
  tick_params = {},
})
