--- alpaca exclude: from a model to a plot, or to limit curves.
local alpaca = require("alpaca")
local arguments = require("alpaca.commands.arguments")
local entries = require("alpaca.statistics.entries")
local files = require("alpaca.support.files")
local maps = require("alpaca.statistics.maps")
local native = require("alpaca.native")
local provenance = require("alpaca.support.provenance")
local results = require("alpaca.statistics.results")
local subject = require("alpaca.commands.subject")
local tables = require("alpaca.support.tables")
local verdict = require("alpaca.commands.verdict")

local exclude = {
  options = tables.merged(
    verdict.OPTIONS,
    { ["--ma"] = "value", ["--fa"] = "value", ["-o"] = "list" }
  ),
}

exclude.help = [[
usage: alpaca exclude MODEL [--ma A:B:N] [--fa A:B:N] [--sectors NAME...] [NAME=VALUE...] -o FILE...

Where is the model excluded? Writes a plot (.pdf, .png, .svg, .html) or limit curves (.csv).

  --ma A:B:N         masses; 0.01:10:300 by default
  --fa A:B:N         decay constants; 1e3:1e9:300 by default, and up to 1e12 if that is excluded
]] .. verdict.HELP .. [[
  -o FILE...         what to write

Any two variables can be the axes: give a parameter a range, and --ma or --fa one number.

example: alpaca exclude QED_DFSZ beta=pi/4 -o qed-dfsz.pdf
]]

local POINTS <const>, CLEAR_SIGMA <const> = 300, 5
local BENCHMARK_RANGES <const> = {
  BC9 = { "g_agg", 1e-8, 1e-1 },
  BC10 = { "gY", 1e-7, 1 },
  BC11 = { "fG", 1e1, 1e9 },
  g_agg = { "g_agg", 1e-12, 1e-1 },
  g_ae = { "g_ae", 1e-14, 1e-2 },
  g_amu = { "g_amu", 1e-12, 1e-1 },
  g_ap = { "g_ap", 1e-12, 1e-2 },
  g_an = { "g_an", 1e-12, 1e-2 },
}

local function count_ranges(variables)
  return #tables.map(tables.keys(variables), function(name)
    return type(variables[name]) ~= "number"
  end)
end

-- Fills in the default ranges, and tells whether that of f_a is one.
local function add_defaults(variables, name)
  local benchmark = BENCHMARK_RANGES[name]
  variables.ma = variables.ma or alpaca.geomspace(0.01, 10, POINTS)
  if benchmark and not variables[benchmark[1]] then
    variables[benchmark[1]] = alpaca.geomspace(benchmark[2], benchmark[3], POINTS)
  elseif not benchmark and not variables.fa and count_ranges(variables) < 2 then
    variables.fa = alpaca.geomspace(1e3, 1e9, POINTS)
    return true
  end
  return false
end

-- In the goodness of fit, the Standard Model itself may pass 2σ.
local function reaches_last_row(chi2)
  local criterion = results.criterion(chi2)
  return #chi2 > 0
    and criterion:excludes(
      verdict.strength(chi2:slicing(POINTS)):max(),
      criterion.statistic == "chi2" and CLEAR_SIGMA or nil
    )
end

-- The scan, with the result of existing searches and, if asked for, that of the projections.
local function evaluated(model, variables, sectors, options, with_future)
  local scan, names = subject.scan(model, variables, 2)
  local all = with_future and scan:get_chi2(sectors, verdict.with_projections(options))
  return {
    scan = scan,
    names = names,
    is_scale = names[2] == "fa" or names[2] == "fG",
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

local function draw(plane, label)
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

local WORDING <const> = {
  today = { "Nothing is excluded at %s.", "Excluded at %s", "Strongest bounds:" },
  future = {
    "Nothing is within reach of the projections at %s.",
    "Within reach of the projections at %s",
    "Beyond today:",
  },
}

-- Tells whether it has printed a †.
local function print_region(plane, chi2, bounds, wording)
  local criterion, y = results.criterion(chi2), plane.scan.y
  local count, low, high = 0, math.huge, -math.huge
  for row, values in ipairs(#chi2 > 0 and verdict.strength(chi2) or {}) do
    local found = native.count_from(values, criterion:threshold())
    if found > 0 then
      count, low, high = count + found, math.min(low, y[row][1]), math.max(high, y[row][1])
    end
  end
  if count == 0 then
    return print(wording[1]:format(criterion:level()))
  end
  local daggers = false
  local function mark(own, strength)
    local unchecked = maps.rests_on_unchecked(own, criterion, strength)
    daggers = daggers or unchecked
    return unchecked and " †" or ""
  end
  print(
    ("%s: %.0f%% of the grid, with %s from %.3g to %.3g%s"):format(
      wording[2]:format(criterion:level()),
      100 * count / tables.product(y.shape),
      plane.names[2],
      low,
      high,
      mark(results.parts(chi2), verdict.strength(chi2))
    )
  )
  local lists = tables.map(bounds, results.parts)
  maps.each_strength(lists, criterion, function(n, strength)
    print(
      ("%-18s%s%s"):format(n == 1 and wording[3] or "", bounds[n].name, mark(lists[n], strength))
    )
  end)
  return daggers
end

local function summarise(plane, title, hadronic_model)
  local x, y, names, chi2 = plane.scan.x, plane.scan.y, plane.names, plane.today
  print(
    ("%s: %s from %g to %g, %s from %g to %g"):format(
      title,
      names[1],
      x:min(),
      x:max(),
      names[2],
      y:min(),
      y:max()
    )
  )
  print(
    ("%d measurements%s, %s tables, hadronic model %s"):format(
      #chi2:get_measurements(),
      plane.future and (" and %d projections"):format(#plane.future:get_measurements()) or "",
      chi2.tier,
      hadronic_model
    )
  )
  print("Statistic: " .. results.criterion(chi2):text())
  local daggers = print_region(plane, chi2, plane.bounds, WORDING.today)
  if plane.future then
    daggers = print_region(plane, plane.future, plane.future_bounds, WORDING.future) or daggers
  end
  if daggers then
    print(entries.UNCHECKED_NOTE)
  end
end

--- Runs the command.
---@param read alpaca.Words
function exclude.run(read)
  local outputs = arguments.outputs(read, { "pdf", "png", "svg", "html", "csv" })
  local model, name, variables = subject.read(read)
  if #outputs == 0 then
    arguments.fail("name a file to write, with -o")
  end
  local sectors, options = subject.sectors(read), verdict.options(read)
  local may_widen, with_future =
    add_defaults(variables, read.plain[1]), read.options["--projections"]
  local plane = evaluated(model, variables, sectors, options, with_future)
  if
    may_widen
    and (reaches_last_row(plane.today) or (with_future and reaches_last_row(plane.future)))
  then
    variables.fa = alpaca.geomspace(1e3, 1e12, POINTS)
    plane = evaluated(model, variables, sectors, options, with_future)
  end
  find_bounds(plane)
  local title, label = subject.titles(name, variables)

  local ax
  for _, path in ipairs(outputs) do
    if files.ending(path) == "csv" then
      native.write_file(path, csv_text(plane, title))
    else
      ax = ax or draw(plane, label)
      ax:save(path)
    end
  end
  summarise(plane, title, options.hadronic_model)
  print("Wrote " .. table.concat(outputs, ", "))
end

return exclude
