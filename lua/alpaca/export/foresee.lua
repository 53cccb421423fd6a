--- The ALP's lifetime and branching ratios against the mass, as FORESEE reads them.
local channels = require("alpaca.observables.channels")
local check = require("alpaca.support.check")
local decays = require("alpaca.export.decays")
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")
local text = require("alpaca.export.text")

local foresee = {}

local CM_PER_M <const> = 100
local LARGEST_STEP <const> = 2 -- of cτ between two masses, beyond which a straight line misleads

-- Particles as the names of FORESEE's files abbreviate them.
local SHORT_NAMES <const> = {
  electron = "e",
  muon = "mu",
  photon = "gamma",
  up = "u",
  down = "d",
  strange = "s",
  charm = "c",
  bottom = "b",
  gluon = "g",
  pion = "pi",
  eta_prime = "etap",
}

local function write_against_mass(path, decay, values, factor, lines)
  local order = tables.order(decay.ma) -- FORESEE interpolates, so the masses must ascend
  native.write_file(
    path,
    text.header(decay.facts, tables.joined({ decay.point }, lines))
      .. table.concat(tables.map(order, function(n)
        return ("%s %s\n"):format(text.number(decay.ma[n]), text.number(values[n] / factor))
      end))
  )
end

-- FORESEE joins the points by straight lines.
local function warn_of_interpolation(decay)
  if #decay.ma == 1 then
    check.warn("FORESEE gives NaN for a table of one mass; export at least two")
  end
  if tables.set(decay.length)[math.huge] then
    check.warn("the ALP is stable at some masses, and FORESEE gives NaN next to an infinite cτ")
  end
  local order, steps, worst = tables.order(decay.ma), 0, { factor = 0 }
  for i = 2, #order do
    local from, to = order[i - 1], order[i]
    local factor = math.exp(math.abs(math.log(decay.length[to] / decay.length[from])))
    if factor > LARGEST_STEP and factor < math.huge then
      steps = steps + 1
      worst = factor > worst.factor and { factor = factor, from = from, to = to } or worst
    end
  end
  if steps > 0 then
    check.warn(
      "FORESEE interpolates linearly, but cτ changes by more than a factor of %g in %d of the %d steps, "
        .. "and by %.3g between ma = %g and %g GeV; add masses there, on both sides of each threshold",
      LARGEST_STEP,
      steps,
      #order - 1,
      worst.factor,
      decay.ma[worst.from],
      decay.ma[worst.to]
    )
  end
end

-- FORESEE scales cτ as 1/coupling², from a reference that is 1 unless it is told.
local function how_to_load(decay)
  if #tables.distinct(decay.fa) > 1 then
    local problem = "fa varies with the mass, so FORESEE has no reference coupling for this table"
    check.warn("%s; export at one fa", problem)
    return problem
  end
  return ('FORESEE, with the coupling 1/fa in 1/GeV: model.set_ctau_1d("ctau.txt", coupling_ref=%s)'):format(
    text.number(1 / decay.fa[1])
  )
end

--- Writes ctau.txt, and a file in br/ for each channel.
---@param value any
---@param folder string
---@param model? string
function foresee.write(value, folder, model)
  local decay = decays.evaluate(value, model)
  if #tables.distinct(decay.ma) < #decay.ma then
    check.fail("FORESEE's tables need a different mass at each point")
  end
  warn_of_interpolation(decay)
  decays.warn_of_light_quarks(decay)
  native.make_folder(folder .. "/br")
  write_against_mass(folder .. "/ctau.txt", decay, decay.length, CM_PER_M, {
    how_to_load(decay),
    "FORESEE extrapolates: use no mass beyond these",
    "units: mass [GeV]  ctau [m]",
  })
  for _, channel in ipairs(channels.exclusive) do
    local mode = channel.name
      :sub(#"a -> " + 1)
      :gsub("[%a_]+", SHORT_NAMES)
      :gsub("[ *]", { [" "] = "_", ["*"] = "star" })
    local states = tables.map(decays.final_states(channel), function(codes)
      return table.concat(codes, " ")
    end)
    write_against_mass(
      ("%s/br/%s.txt"):format(folder, mode),
      decay,
      decay.ratios[channel.name],
      1,
      {
        ("%s; PDG codes %s%s"):format(
          channel.name,
          table.concat(states, " and "),
          channel.pdg[1] == 0 and ", which FORESEE lacks: give it None as the final state" or ""
        ),
        "units: mass [GeV]  branching ratio [1]",
      }
    )
  end
end

return foresee
