--- The commands of the program. Each is a module with `help`, `options` and `run`.
local arguments = require("alpaca.commands.arguments")
local tables = require("alpaca.support.tables")

local commands = {}

local WRONG_USAGE <const> = 2

local MODEL_HELP <const> = [[

MODEL is a predefined name (see `alpaca list models`), a model file, or a JSON file of couplings.
NAME=VALUE sets a parameter of the model, or br_dark, scale or ew_scale. A value may be arithmetic,
such as pi/4. A:B:N is a range of N geometric steps. Masses and scales are in GeV.
--hadronic-model NAME says how the ALP decays to hadrons: chiral (the default), resonant or alpaca.
--conventions alpaca-1.1 takes ALPaca's widths, running and formulas for maps, to compare with it.
]]

---@param name string
---@param words string[]
---@return integer status
function commands.run(name, words)
  local command, given = require("alpaca.commands." .. name), tables.set(words)
  if given["--help"] or given["-h"] then
    io.write(command.help, command.help:find("MODEL") and MODEL_HELP or "")
    return 0
  end
  local done, result = pcall(function()
    return command.run(arguments.parse(words, command.options))
  end)
  if done then
    return result or 0
  elseif getmetatable(result) ~= arguments.USAGE then
    error(result, 0)
  end
  io.stderr:write(("alpaca %s: %s\nTry 'alpaca %s --help'.\n"):format(name, result.message, name))
  return WRONG_USAGE
end

return commands
