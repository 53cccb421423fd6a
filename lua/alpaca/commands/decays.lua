--- alpaca decays: the branching ratios against the mass.
local alpaca = require("alpaca")
local arguments = require("alpaca.commands.arguments")
local channels = require("alpaca.observables.channels")
local files = require("alpaca.support.files")
local printing = require("alpaca.support.printing")
local subject = require("alpaca.commands.subject")
local tables = require("alpaca.support.tables")

local decays = { options = { ["--ma"] = "value", ["--fa"] = "value", ["-o"] = "list" } }

decays.help = [[
usage: alpaca decays MODEL [--ma A:B:N] [--fa X] [NAME=VALUE...] [-o FILE...]

How does the ALP decay? Writes the branching ratios as a plot (.pdf, .png, .svg, .html) or as a table
(.csv). Without -o, it prints the lifetime and the main decays.

  --ma A:B:N   masses; 0.01:10:600 by default, and 0.01:10:19 when printed
  --fa X       the decay constant; 1e6 by default
  -o FILE...   what to write

example: alpaca decays Q_KSVZ KSVZ_charge=1 -o decays.pdf
]]

local SMALLEST_DRAWN <const>, SMALLEST_PRINTED <const> = 1e-4, 0.005

--- The channels that are no sums, largest first.
---@param ratios table<string, alpaca.Array>
---@param n integer which point
---@param smallest number
---@return { name: string, ratio: number }[]
function decays.ranked(ratios, n, smallest)
  local found = tables.map(channels.exclusive, function(channel)
    local ratio = ratios[channel.name][n]
    return ratio > smallest and { name = channel.name, ratio = ratio }
  end)
  table.sort(found, function(a, b)
    return a.ratio > b.ratio or (a.ratio == b.ratio and a.name < b.name)
  end)
  return found
end

local function print_table(scan, axis, ratios)
  local rows, lengths = { { axis, "ctau [cm]", "main decays" } }, scan:decay_length()
  for n, x in ipairs(scan.x) do
    local main = tables.map(decays.ranked(ratios, n, SMALLEST_PRINTED), function(decay, rank)
      return rank <= 3 and ("%s %.1f%%"):format(decay.name:sub(#"a -> " + 1), 100 * decay.ratio)
    end)
    rows[n + 1] =
      { printing.number(x, 4), printing.number(lengths[n], 3), table.concat(main, ", ") }
  end
  print(printing.table(rows, { true, true }))
end

--- Runs the command.
---@param read alpaca.Words
function decays.run(read)
  local outputs = arguments.outputs(read, { "pdf", "png", "svg", "html", "csv" })
  local model, name, variables = subject.read(read)
  variables.ma = variables.ma or alpaca.geomspace(0.01, 10, #outputs > 0 and 600 or 19)
  variables.fa = variables.fa or 1e6
  local scan, names = subject.scan(model, variables, 1)
  local ratios = scan:alp_channels_branching_ratios()
  if #outputs == 0 then
    return print_table(scan, names[1] == "ma" and "ma [GeV]" or names[1], ratios)
  end
  for _, path in ipairs(outputs) do
    if files.ending(path) == "csv" then
      alpaca.export.csv(ratios, path)
    else
      alpaca.plotting
        .alp_channels_plot(
          scan.x,
          ratios,
          { ymin = SMALLEST_DRAWN, title = require("alpaca.support.tex").escape(name) }
        )
        :save(path)
    end
  end
  print("Wrote " .. table.concat(outputs, ", "))
end

return decays
