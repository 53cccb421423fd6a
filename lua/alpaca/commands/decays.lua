--- alpaca decays: the branching ratios and the lifetime against the mass.
local alpaca = require("alpaca")
local arguments = require("alpaca.commands.arguments")
local channels = require("alpaca.observables.channels")
local files = require("alpaca.support.files")
local printing = require("alpaca.support.printing")
local provenance = require("alpaca.support.provenance")
local subject = require("alpaca.commands.subject")
local tables = require("alpaca.support.tables")

local decays = {
  options = {
    ["--ma"] = "value",
    ["--fa"] = "value",
    ["--hadronic-model"] = "value",
    ["--conventions"] = "value",
    ["-o"] = "list",
  },
}

decays.help = [[
usage: alpaca decays MODEL [--ma A:B:N] [--fa X] [NAME=VALUE...] [-o FILE...]

How does the ALP decay? Plots the branching ratios and the lifetime (.pdf, .png, .svg, .html), or
writes the ratios as a table (.csv). Without -o, it prints the lifetime and the main decays. The
lifetime comes with its spread between the hadronic models chiral and resonant.

  --ma A:B:N   masses; 0.01:10:600 by default, and 0.01:10:19 when printed
  --fa X       the decay constant; 1e6 by default
  -o FILE...   what to write

example: alpaca decays Q_KSVZ KSVZ_charge=1 -o decays.pdf
]]

local SMALLEST_DRAWN <const>, SMALLEST_PRINTED <const> = 1e-4, 0.005

local NEGLIGIBLE_SPREAD <const> = 1.01
local LIFETIME <const> = "$c\\tau$ [cm]"

local function largest_first(ratios, names, n, smallest)
  local found = tables.map(names, function(name)
    return ratios[name][n] > smallest and { name = name, ratio = ratios[name][n] }
  end)
  table.sort(found, function(a, b)
    return a.ratio > b.ratio or (a.ratio == b.ratio and a.name < b.name)
  end)
  return found
end

--- The channels that are no sums, largest first.
---@param ratios table<string, alpaca.Array>
---@param n integer which point
---@param smallest number
---@return { name: string, ratio: number }[]
function decays.ranked(ratios, n, smallest)
  local names = tables.map(channels.exclusive, function(channel)
    return channel.name
  end)
  return largest_first(ratios, names, n, smallest)
end

-- cτ in the model in use, and its least and greatest value in the two that are compared.
local function lifetimes(scan, theory)
  local own = scan:decay_length(theory)
  return own,
    alpaca.hadronic_spread(function(model)
      return model == theory.hadronic_model and own or scan:decay_length({ hadronic_model = model })
    end, subject.COMPARED_MODELS)
end

local function print_table(scan, axis, title, ratios, theory)
  local rows = {
    {
      axis,
      "ctau [cm]",
      "main decays",
      "ctau between " .. table.concat(subject.COMPARED_MODELS, " and "),
    },
  }
  local summed, lengths, low, high = channels.without_charges(ratios), lifetimes(scan, theory)
  for n, x in ipairs(scan.x) do
    local largest = largest_first(summed, tables.keys(summed), n, SMALLEST_PRINTED)
    local main = tables.map(largest, function(decay, rank)
      return rank <= 3 and ("%s %.1f%%"):format(decay.name:sub(#"a -> " + 1), 100 * decay.ratio)
    end)
    local spread = ("%s to %s"):format(printing.number(low[n], 3), printing.number(high[n], 3))
    rows[n + 1] = {
      printing.number(x, 4),
      printing.number(lengths[n], 3),
      table.concat(main, ", "),
      high[n] > NEGLIGIBLE_SPREAD * low[n] and spread or "",
    }
  end
  print(printing.table(rows, { true, true }))
  print("For " .. title)
  print("Hadronic model: " .. provenance.theory_text(theory))
end

local function draw(scan, title, ratios, theory)
  local lengths, low, high = lifetimes(scan, theory)
  local rows = lengths:max() > 0 and 2 or 1 -- with br_dark = 1 there is no lifetime to show
  local figure, panels = alpaca.plotting.subplots(rows, 1, { figsize = { 11, 4.6 * rows } })
  local top, bottom = table.unpack(panels)
  alpaca.plotting.alp_channels_plot(
    scan.x,
    ratios,
    { ymin = SMALLEST_DRAWN, title = title, ax = top }
  )
  top:legend("beside")
  if bottom then
    local band =
      { color = "C0", alpha = 0.35, label = table.concat(subject.COMPARED_MODELS, " to ") }
    bottom:fill_between(scan.x, low, high, band)
    bottom:plot(scan.x, lengths, { color = "k", lw = 1.2, label = provenance.theory_text(theory) })
    local panel_of = require("alpaca.plotting.axes").panel
    local x, line = panel_of(top).x, panel_of(bottom).items[2]
    line.tabulated, line.quantity = true, LIFETIME
    bottom:set_xscale(x.scale):set_xlim(scan.x:min(), scan.x:max()):set_xlabel(x.label)
    bottom:set_yscale("log"):set_ylabel(LIFETIME):legend("beside")
  end
  return figure
end

--- Runs the command.
---@param read alpaca.Words
function decays.run(read)
  local outputs = arguments.outputs(read, { "pdf", "png", "svg", "html", "csv" })
  local model, name, variables = subject.read(read)
  local theory = subject.theory(read)
  variables.ma = variables.ma or alpaca.geomspace(0.01, 10, #outputs > 0 and 600 or 19)
  variables.fa = variables.fa or 1e6
  local scan, names = subject.scan(model, variables, 1)
  local ratios = scan:alp_channels_branching_ratios(theory)
  if #outputs == 0 then
    local title = subject.titles(name, variables):gsub(", [fm]a = [^,]*", "%0 GeV")
    return print_table(scan, names[1] == "ma" and "ma [GeV]" or names[1], title, ratios, theory)
  end
  local figure
  for _, path in ipairs(outputs) do
    if files.ending(path) == "csv" then
      alpaca.export.csv(ratios, path)
    else
      figure = figure or draw(scan, select(2, subject.titles(name, variables)), ratios, theory)
      figure:save(path)
    end
  end
  print("Wrote " .. table.concat(outputs, ", "))
end

return decays
