--- alpaca exclude: from a model to a plot, or to limit curves.
local alpaca = require("alpaca")
local arguments = require("alpaca.commands.arguments")
local files = require("alpaca.support.files")
local subject = require("alpaca.commands.subject")
local tables = require("alpaca.support.tables")

local exclude = {
  options = {
    ["--ma"] = "value",
    ["--fa"] = "value",
    ["--sectors"] = "list",
    ["--projections"] = "flag",
    ["--hadronic-model"] = "value",
    ["-o"] = "list",
  },
}

exclude.help = [[
usage: alpaca exclude MODEL [--ma A:B:N] [--fa A:B:N] [--sectors NAME...] [NAME=VALUE...] -o FILE...

Where is the model excluded? Writes a plot (.pdf, .png, .svg, .html) or limit curves (.csv).

  --ma A:B:N         masses; 0.01:10:300 by default
  --fa A:B:N         decay constants; 1e3:1e9:300 by default, and up to 1e12 if that is excluded
  --sectors NAME...  sectors, sector files or observables; all by default
  --projections      include future experiments
  -o FILE...         what to write

Any two variables can be the axes: give a parameter a range, and --ma or --fa one number.

example: alpaca exclude QED_DFSZ beta=pi/4 -o qed-dfsz.pdf
]]

local POINTS <const>, SIGMA <const> = 300, 2
local BENCHMARK_RANGES <const> =
  { BC9 = { "g_agg", 1e-8, 1e-1 }, BC10 = { "gY", 1e-7, 1 }, BC11 = { "fG", 1e1, 1e9 } }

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

local function summarise(title, names, scan, chi2, constraining, hadronic_model)
  local excluded, significance, x, y = 0, chi2:significance():totable(), scan.x[1], scan.y
  local low, high = math.huge, -math.huge
  for row, values in ipairs(significance) do
    for _, value in ipairs(values) do
      if value > SIGMA then
        excluded, low, high = excluded + 1, math.min(low, y[row][1]), math.max(high, y[row][1])
      end
    end
  end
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
    ("%d measurements, %s tables, hadronic model %s"):format(
      #chi2:get_measurements(),
      chi2.tier,
      hadronic_model
    )
  )
  if excluded == 0 then
    return print("Nothing is excluded at 2σ.")
  end
  print(
    ("Excluded at 2σ: %.0f%% of the grid, with %s from %.3g to %.3g"):format(
      100 * excluded / (#x * #y),
      names[2],
      low,
      high
    )
  )
  for n, item in ipairs(constraining) do
    print(("%-18s%s"):format(n == 1 and "Strongest bounds:" or "", item.name))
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
  local sectors, options = subject.sectors(read), subject.theory(read)
  options.exclude_projections = not read.options["--projections"]
  local may_widen = add_defaults(variables, read.plain[1])
  local scan, names = subject.scan(model, variables, 2)
  local chi2 = scan:get_chi2(sectors, options)
  if may_widen and chi2:slicing(POINTS):significance():max() > 5 then
    variables.fa = alpaca.geomspace(1e3, 1e12, POINTS)
    scan = subject.scan(model, variables, 2)
    chi2 = scan:get_chi2(sectors, options)
  end

  -- The edge that matters is the one towards weak couplings.
  local is_scale = names[2] == "fa" or names[2] == "fG"
  local rising = scan.y[#scan.y][1] > scan.y[1][1]
  local constraining = chi2:constraining_observables(is_scale == rising and "y-inverted" or "y")
  local title, label = subject.titles(name, variables)

  local ax
  for _, path in ipairs(outputs) do
    if files.ending(path) == "csv" then
      alpaca.export.csv(scan:limit(sectors, options), path, { model = title })
    else
      ax = ax
        or alpaca.plotting.exclusionplot(
          scan.x,
          is_scale and 1 / scan.y or scan.y,
          constraining,
          { title = label, global_chi2 = chi2 }
        )
      ax:save(path)
    end
  end
  summarise(title, names, scan, chi2, constraining, options.hadronic_model)
  print("Wrote " .. table.concat(outputs, ", "))
end

return exclude
