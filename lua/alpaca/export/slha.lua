--- The ALP's mass, width and branching ratios at one point, as SLHA.
local channels = require("alpaca.observables.channels")
local check = require("alpaca.support.check")
local decays = require("alpaca.export.decays")
local text = require("alpaca.export.text")

local slha = {}

local PROMPT_WIDTH <const> = 1e-6 -- of the mass: narrow, with cτ = 0.2 nm at 1 GeV

-- Pythia defines a new particle from this block, and names it after the comment.
local QUANTUM_NUMBERS <const> = [[
BLOCK QNUMBERS %d   # alp
         1   0   # three times the charge
         2   1   # spin states
         3   1   # colour singlet
         4   0   # its own antiparticle
]]

---@param value any
---@param pdg integer
---@param model? string
---@return string
function slha.text(value, pdg, model)
  local decay = decays.evaluate(value, model)
  if #decay.ma ~= 1 then
    check.fail("an SLHA file holds one point, not %d", #decay.ma)
  end
  decays.warn_of_light_quarks(decay)
  local width, notes = decay.width[1], { decay.point, "units: mass and width [GeV]" }
  if decay.br_dark[1] == 1 then
    width = PROMPT_WIDTH * decay.ma[1]
    notes[#notes + 1] = ("br_dark = 1 fixes no width, so that of a prompt decay, %g ma, is written"):format(
      PROMPT_WIDTH
    )
    check.warn("%s", notes[#notes])
  end
  local lines = {
    text.header(decay.facts, notes),
    ("BLOCK MASS\n %9d   %.8E   # a\n#        PDG        width\n"):format(pdg, decay.ma[1]),
    ("DECAY %9d   %.8E   # a\n#      BR          NDA       IDs\n"):format(pdg, width),
  }
  for _, channel in ipairs(channels.exclusive) do
    local ratio, states = decay.ratios[channel.name][1], decays.final_states(channel)
    for _, codes in ipairs(ratio > 0 and states or {}) do
      lines[#lines + 1] = ("   %.8E   %d %s   # %s\n"):format(
        ratio / #states,
        #codes,
        (" %9d"):rep(#codes):format(table.unpack(codes)),
        channel.name
      )
    end
  end
  return table.concat(lines) .. QUANTUM_NUMBERS:format(pdg)
end

return slha
