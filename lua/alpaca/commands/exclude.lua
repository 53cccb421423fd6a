--- alpaca exclude: from a model to a plot, or to limit curves.
local alpaca = require("alpaca")
local arguments = require("alpaca.commands.arguments")
local files = require("alpaca.support.files")
local native = require("alpaca.native")
local provenance = require("alpaca.support.provenance")
local ranges = require("alpaca.commands.ranges")
local results = require("alpaca.statistics.results")
local subject = require("alpaca.commands.subject")
local summary = require("alpaca.commands.summary")
local tables = require("alpaca.support.tables")
local verdict = require("alpaca.commands.verdict")

local exclude = {
  options = tables.merged(verdict.OPTIONS, {
    ["--ma"] = "value",
    ["--fa"] = "value",
    ["--y"] = "value",
    ["--group"] = "value",
    ["--mass-unit"] = "value",
    ["--overlay"] = "list",
    ["-o"] = "list",
  }),
}

exclude.help = [[
usage: alpaca exclude MODEL [--ma A:B:N] [--fa A:B:N] [--sectors NAME...] [NAME=VALUE...] -o FILE...

Where is the model excluded? Draws each bound as a named region (.pdf, .png, .svg, .html), or writes
limit curves (.csv). The statistics likelihood and chi2 draw a map of the significance instead.

  --ma A:B:N         masses in GeV; by default 300 that hold the bounds, within 1e-6 to 100
  --fa A:B:N         decay constants in GeV; by default 300 that reach beyond the strongest bound
]] .. verdict.HELP .. [[
  --y NAME           the y axis: 1/fa (the default), fa, g_agg, g_ae, g_amu, g_ap or g_an
  --group NAME       a region for each sector (the default), experiment, measurement or family
  --mass-unit UNIT   of the axis: eV, keV, MeV or GeV (the default)
  --overlay FILE...  other people's limits to draw on top, in two columns: the mass and y
  -o FILE...         what to write

Any two variables can be the axes: give a parameter a range, and --ma or --fa one number.

example: alpaca exclude QED_DFSZ beta=pi/4 --projections -o bounds.pdf
]]

local CLEAR_SIGMA <const> = 5
local OVERLAY_DASHES <const> = { "-", ":", "-." } -- and not "--", which marks a projection

-- The options that only the bounds plot has, with their keywords.
local LOOKS <const> = { ["--y"] = "y", ["--group"] = "group", ["--mass-unit"] = "mass_unit" }

-- In the goodness of fit, the Standard Model itself may pass 2σ.
local function reaches_last_row(chi2)
  local criterion = results.criterion(chi2)
  return #chi2 > 0
    and criterion:excludes(
      verdict.strength(chi2:slicing(ranges.POINTS)):max(),
      criterion.statistic == "chi2" and CLEAR_SIGMA or nil
    )
end

-- The scan, with the result of existing searches and, if asked for, that of the projections.
local function evaluated(job)
  local scan, names = subject.scan(job.model, job.variables, 2)
  local sectors, options = job.sectors, job.options
  local all = job.with_future and scan:get_chi2(sectors, verdict.with_projections(options))
  return {
    scan = scan,
    names = names,
    is_scale = require("alpaca.scan.variables").is_decay_constant(names[2]),
    today = scan:get_chi2(sectors, options),
    all = all,
    future = all and verdict.projections_in(all),
  }
end

-- The edge that matters is the one towards weak couplings. A projection must lead today's searches too.
local function find_bounds(plane)
  local y = plane.scan.y
  local mode = plane.is_scale == (y[#y][1] > y[1][1]) and "y-inverted" or "y"
  plane.bounds = plane.today:constraining_observables(mode)
  plane.future_bounds = plane.all
    and verdict.projections_in(plane.all:constraining_measurements(mode))
end

local function draw_exclusion(plane, label)
  local x, y = plane.scan.x, plane.is_scale and 1 / plane.scan.y or plane.scan.y
  local has_future = plane.future and #plane.future_bounds > 0
  if has_future then -- so that a broken line means a projection
    plane.bounds:set_plot_style { ls = "-" }
    plane.future_bounds:set_plot_style { ls = "--" }
  end
  local ax =
    alpaca.plotting.exclusionplot(x, y, plane.bounds, { title = label, global_chi2 = plane.today })
  return has_future
      and alpaca.plotting.exclusionplot(x, y, plane.future_bounds, { ax = ax, global_chi2 = false })
    or ax
end

local function limits_text(plane, chi2, title)
  local state, threshold =
    require("alpaca.scan").state(plane.scan), results.criterion(chi2):threshold()
  local found = require("alpaca.scan.limit").find(state, chi2, threshold)
  return require("alpaca.export.limits").csv(
    found,
    tables.merged(provenance.of(found), { model = title })
  )
end

-- The reach of the projections follows in comments, so that no reader takes it for an exclusion.
local function csv_text(plane, title)
  local reach = plane.future and #plane.future > 0 and limits_text(plane, plane.future, title) or ""
  return limits_text(plane, plane.today, title) .. reach:gsub("[^\n]*\n", "# reach: %0")
end

-- Each of the next two gives the summary and a function that draws; the first also its results.

local function significance_map(job)
  local may_widen = ranges.add_usual(job.variables, job.word)
  local plane = evaluated(job)
  if
    may_widen
    and (reaches_last_row(plane.today) or (plane.future and reaches_last_row(plane.future)))
  then
    job.variables.fa = alpaca.geomspace(1e3, 1e12, ranges.POINTS)
    plane = evaluated(job)
  end
  find_bounds(plane)
  local facts = {
    axes = tables.map(require("alpaca.scan").state(plane.scan).axes, function(axis)
      return { name = axis.name, nodes = axis.values:totable() }
    end),
    criterion = results.criterion(plane.today),
    tier = plane.today.tier,
    today = summary.finding(plane.today, plane.bounds),
    future = plane.future and summary.finding(plane.future, plane.future_bounds),
  }
  return facts, function(label)
    return draw_exclusion(plane, label)
  end, plane
end

local function bounds_plot(job, looks)
  local bounds = require("alpaca.plotting.bounds")
  local keywords = { options = job.options, projections = job.with_future }
  ranges.add_fitting(job.variables, job.word, job.model, function(scan)
    return bounds.chart(scan, job.sectors, tables.merged(keywords, { group = "family" }))
  end, looks.y)
  local scan, names = subject.scan(job.model, job.variables, 2)
  arguments.checked(bounds.check_looks, names, looks)
  local chart = bounds.chart(scan, job.sectors, tables.merged(keywords, looks))
  return summary.of_chart(chart, job.with_future),
    function(label)
      local ax = bounds.new_axes():set_title(label)
      bounds.draw(ax, chart, {})
      return ax
    end
end

local function read_looks(read, criterion)
  local looks = {}
  for _, option in ipairs(tables.keys(LOOKS)) do
    looks[LOOKS[option]] = read.options[option]
    if read.options[option] and criterion.statistic ~= "ratio" then
      arguments.fail("%s belongs to the plot of --statistic ratio", option)
    end
  end
  return looks
end

local function with_overlays(ax, paths)
  for n, path in ipairs(paths) do
    local name = path:match("[^/]*$"):gsub("%.%w+$", "")
    local label = require("alpaca.support.tex").escape(name)
    ax:overlay(path, {
      label = label,
      color = "k",
      ls = OVERLAY_DASHES[(n - 1) % #OVERLAY_DASHES + 1],
      fill = false,
    })
  end
  return ax
end

--- Runs the command.
---@param read alpaca.Words
function exclude.run(read)
  local outputs = arguments.outputs(read, { "pdf", "png", "svg", "html", "csv" })
  local model, name, variables = subject.read(read)
  if #outputs == 0 then
    arguments.fail("name a file to write, with -o")
  end
  subject.add_measurements(read)
  local options, criterion = verdict.options(read)
  local job = {
    model = model,
    word = read.plain[1],
    variables = variables,
    sectors = subject.sectors(read),
    options = options,
    with_future = read.options["--projections"] or false,
  }
  local looks = read_looks(read, criterion)
  local facts, draw, plane = (criterion.statistic == "ratio" and bounds_plot or significance_map)(
    job,
    looks
  )
  local title, label = subject.titles(name, variables)

  local ax
  for _, path in ipairs(outputs) do
    if files.ending(path) == "csv" then
      plane = plane or evaluated(job)
      native.write_file(path, csv_text(plane, title))
    else
      ax = ax or with_overlays(draw(label), read.options["--overlay"] or {})
      ax:save(path)
    end
  end
  summary.print(facts, title, provenance.theory_text(options))
  print("Wrote " .. table.concat(outputs, ", "))
end

return exclude
