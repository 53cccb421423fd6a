--- Plots. Each function returns axes that record what is to be drawn; `save` draws it.
local axes = require("alpaca.plotting.axes")
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local figure = require("alpaca.plotting.figure")

---@class alpaca.Plotting
local plotting = {}

local function labelled(ax, xlabel, ylabel, title)
  ax = ax == nil and figure.new(1, 1).axes[1] or ax
  ax = check.is_plain(ax) and #ax == 1 and ax[1] or ax -- the list from subplots(1, 1)
  local panel = axes.panel(ax) or check.that(false, ax, "ax", "axes from subplots")
  panel.x.label = axes.checked_label(xlabel) or panel.x.label
  panel.y.label = axes.checked_label(ylabel) or panel.y.label
  panel.title = axes.checked_label(title) or panel.title
  return ax
end

--- The combined significance as shading from 0 to 5σ, and a 2σ line for each sector that excludes
--- anything. Under the statistic "ratio", the region r ≥ 1 in grey, and each sector's line at r = 1.
--- For the result of a Scan, the labels of the axes have defaults.
---@param x alpaca.Numbers an axis or a mesh
---@param y alpaca.Numbers an axis or a mesh
---@param chi2 alpaca.ChiSquaredList|alpaca.ChiSquared|alpaca.ChiSquared[]
---@param xlabel? string
---@param ylabel? string
---@param title? string
---@param ax? alpaca.Axes where to draw; a new figure by default
---@param global_chi2? alpaca.ChiSquared|false what to shade, if not the sum of `chi2`; false for nothing
---@return alpaca.Axes
---@usage alpaca.plotting.exclusionplot(scan.x, 1 / scan.y, chi2, { title = "Top-philic" })
function plotting.exclusionplot(x, y, chi2, xlabel, ylabel, title, ax, global_chi2)
  ax = labelled(ax, xlabel, ylabel, title)
  require("alpaca.plotting.exclusion").draw(ax, x, y, chi2, global_chi2)
  return ax
end
call.publish(plotting, "exclusionplot", { required = 3 })

--- Each bound as a filled and named region, on the two axes of a scan.
---@param scan alpaca.Scan
---@param transitions alpaca.Transitions
---@param options? table y: the scan's variable, "1/fa" or an effective coupling such as "g_agg";
---  mass_unit: "eV", "keV", "MeV" or "GeV"; group: "sector", "experiment", "measurement" or "family";
---  projections; qcd_band; labels: "inside", "legend" or false; options: the keywords of get_chi2;
---  xlabel, ylabel, title and ax
---@return alpaca.Axes
---@usage alpaca.plotting.boundsplot(scan, "flavour", { mass_unit = "MeV", title = "Top-philic" })
function plotting.boundsplot(scan, transitions, options)
  local bounds = require("alpaca.plotting.bounds")
  local chart = bounds.chart(scan, transitions, options)
  local ax = options.ax == nil and bounds.new_axes() or options.ax
  bounds.check_fits(axes.panel(labelled(ax)), chart)
  ax = labelled(ax, options.xlabel, options.ylabel, options.title)
  bounds.draw(ax, chart, options)
  return ax
end
-- stylua: ignore
call.publish(plotting, "boundsplot", { required = 2, keywords = {
  "y", "mass_unit", "group", "projections", "qcd_band", "labels", "options",
  "xlabel", "ylabel", "title", "ax",
} })

--- The widths or branching ratios of the ALP's channels. A sum is never shown beside its parts.
---@param x alpaca.Numbers
---@param channels table<string, alpaca.Numbers> as from alp_channels_branching_ratios
---@param xlabel? string
---@param ylabel? string
---@param ymin? number the lower end of the y axis; channels that stay below it are left out
---@param title? string
---@param ax? alpaca.Axes
---@return alpaca.Axes
---@usage local ma = alpaca.geomspace(0.01, 4, 100)
---  alpaca.plotting.alp_channels_plot(ma, alpaca.alp_channels_branching_ratios(ma, couplings, 1e4), { ymin = 1e-4 })
function plotting.alp_channels_plot(x, channels, xlabel, ylabel, ymin, title, ax)
  ax = labelled(ax, xlabel, ylabel, title)
  require("alpaca.plotting.decays").draw(
    ax,
    x,
    channels,
    ymin ~= nil and check.positive(ymin, "ymin") or nil
  )
  return ax
end
call.publish(plotting, "alp_channels_plot", { required = 2, maps = { "channels" } })

--- A figure with a grid of axes.
---@param nrows? integer 1 by default
---@param ncols? integer 1 by default
---@param figsize? number[] width and height in inches
---@param dpi? number of a PNG
---@param sharex? boolean|"all"|"row"|"col" which panels have one scale, range and set of ticks in x
---@param sharey? boolean|"all"|"row"|"col"
---@return alpaca.Figure
---@return alpaca.Axes[] # a flat list, row by row
---@usage local figure, panels = alpaca.plotting.subplots(1, 2, { figsize = { 10, 4.5 } })
function plotting.subplots(nrows, ncols, figsize, dpi, sharex, sharey)
  local made = figure.new(
    check.integer(nrows or 1, "nrows", 1, 10),
    check.integer(ncols or 1, "ncols", 1, 10),
    dpi
  )
  figure.share(figure.sheet(made), "x", sharex)
  figure.share(figure.sheet(made), "y", sharey)
  if figsize ~= nil then
    made:set_size_inches(check.table(figsize, "figsize"))
  end
  return made, table.move(made.axes, 1, #made.axes, 1, {})
end
call.publish(plotting, "subplots", { aliases = { rows = "nrows", columns = "ncols" } })

--- A figure with one panel, which `gca` gives.
---@param figsize? number[] width and height in inches
---@param dpi? number of a PNG
---@return alpaca.Figure
---@usage alpaca.plotting.figure { figsize = { 5, 4 }, dpi = 400 }
function plotting.figure(figsize, dpi)
  return (plotting.subplots(1, 1, figsize, dpi))
end
call.publish(plotting, "figure")

return setmetatable(plotting, {
  __index = function(_, name)
    check.not_here("pyplot", name)
    return check.not_here("axes", name)
  end,
})
