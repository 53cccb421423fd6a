--- The recipe of the bounds plot (doc/plotting.md).
local Plane = require("alpaca.plotting.bounds.plane")
local View = require("alpaca.plotting.bounds.view")
local check = require("alpaca.support.check")
local edges = require("alpaca.plotting.bounds.edges")
local figure = require("alpaca.plotting.figure")
local grouping = require("alpaca.plotting.bounds.grouping")
local palette = require("alpaca.plotting.bounds.palette")
local picture = require("alpaca.plotting.bounds.picture")
local request = require("alpaca.statistics.request")
local survey = require("alpaca.plotting.bounds.survey")
local tables = require("alpaca.support.tables")

local bounds = {}

--- All that a bounds plot shows, before it is drawn.
---@class alpaca.Chart
---@field plane alpaca.Plane
---@field view alpaca.View
---@field all alpaca.Members
---@field found alpaca.Found[] all that exclude anything
---@field today alpaca.Found[] those that are drawn
---@field future alpaca.Found[]

local PAGE <const> = { width = 420, height = 330 } -- points: small enough to reduce to a column

local function read_options(keywords)
  local options = tables.merged(check.table(keywords.options or {}, "options"))
  check.keys(options, "options", request.OPTIONS)
  if keywords.projections ~= nil then
    local left_out = not check.flag(keywords.projections, "projections", false)
    if options.exclude_projections == not left_out then
      check.fail("'projections' and 'exclude_projections' contradict each other")
    end
    options.exclude_projections = left_out
  end
  options.statistic = options.statistic or "ratio"
  return options
end

--- Checks the keywords that do not depend on any result.
---@param names string[] of the scan's two axes
---@param keywords table
function bounds.check_looks(names, keywords)
  View.read(names, keywords.y, keywords.mass_unit)
  check.choice(keywords.group == nil and "sector" or keywords.group, "group", grouping.KINDS)
  check.flag(keywords.qcd_band, "qcd_band", false)
  local labels = keywords.labels or "inside"
  check.that(type(labels) == "string", labels, "labels", '"inside", "legend" or false')
  check.choice(labels, "labels", { "inside", "legend" })
end

--- Evaluates the bounds at the nodes.
---@param scan alpaca.Scan
---@param transitions alpaca.Transitions
---@param keywords table those of boundsplot
---@return alpaca.Chart
function bounds.chart(scan, transitions, keywords)
  local state = require("alpaca.scan").state(scan)
  check.that(state and #state.axes == 2, scan, "scan", "a Scan with two axes")
  bounds.check_looks({ state.axes[1].name, state.axes[2].name }, keywords)
  local options = read_options(keywords)
  local items, all, criterion = request.resolve(transitions, options)
  local plane = Plane.new(state, all.entries, options, criterion)
  local chart = { plane = plane, view = View.new(plane, keywords.y, keywords.mass_unit), all = all }
  chart.found = survey.evaluate(plane, grouping.bounds(items, keywords.group or "sector"))
  chart.today, chart.future = survey.choose(chart.found)
  return chart
end

--- The axes of a new figure.
---@return alpaca.Axes
function bounds.new_axes()
  local made = figure.new(1, 1)
  local sheet = figure.sheet(made)
  sheet.width, sheet.height = PAGE.width, PAGE.height
  return made.axes[1]
end

--- Refuses a chart whose axes differ from those of the one that a panel has already.
---@param panel? alpaca.Panel
---@param chart alpaca.Chart
function bounds.check_fits(panel, chart)
  local function text_of(view)
    return ("%s against %s"):format(view.y.name, view.x.name)
  end
  local old, new = panel and panel.chart and panel.chart.view or chart.view, chart.view
  if text_of(old) ~= text_of(new) then
    check.fail("these axes show %s, so %s needs another 'ax'", text_of(old), text_of(new))
  elseif old.per_GeV ~= new.per_GeV then
    check.fail("these axes have a bounds plot in another 'mass_unit'; give both the same")
  end
end

---@param ax alpaca.Axes
---@param chart alpaca.Chart
---@param keywords table those of boundsplot
function bounds.draw(ax, chart, keywords)
  edges.find(chart.plane, tables.joined(chart.today, chart.future))
  picture.draw(ax, chart, keywords)
end

-- Their fields can also be read by position, as in `x, y = table.unpack(polygon)`.
local function in_order(...)
  local fields = { ... }
  return {
    __index = function(record, n)
      return fields[n] and rawget(record, fields[n])
    end,
    __len = function()
      return #fields
    end,
  }
end
local POLYGON <const>, LABEL <const> =
  in_order("x", "y"), in_order("x", "y", "fontsize", "rotation")

---@class alpaca.Region
---@field name string
---@field tex string
---@field family string
---@field projection boolean
---@field unchecked boolean whether it has a †
---@field color string
---@field polygons { x: number[], y: number[] }[] one for each piece, with its holes cut in
---@field label? { x: number, y: number, fontsize: number, rotation: number } the name's centre

---@param panel alpaca.Panel whose names have been placed
---@return alpaca.Region[]
function bounds.regions(panel)
  return tables.map(panel.shapes, function(shape)
    local bound = shape.bound
    return bound
      and tables.merged(tables.picked(bound, { "name", "tex", "family", "projection" }), {
        unchecked = bound.unchecked or false,
        color = palette.hex(bound),
        polygons = tables.map(shape.pieces, function(piece)
          return setmetatable({ x = tables.joined(piece.x), y = tables.joined(piece.y) }, POLYGON)
        end),
        label = shape.label and setmetatable(tables.merged(shape.label), LABEL),
      })
  end)
end

return bounds
