--- The ALP's lifetime and branching ratios, for FORESEE and as SLHA.
local channels = require("alpaca.observables.channels")
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local observables = require("alpaca.observables")
local provenance = require("alpaca.support.provenance")
local tables = require("alpaca.support.tables")
local text = require("alpaca.export.text")

local decays = {}

local CM_PER_M <const> = 100
local DARK_PAIR <const> = { 52, -52 } -- the PDG's code for a generic dark fermion
local LARGEST_STEP <const> = 2 -- of cτ between two masses, beyond which a straight line misleads
local PROMPT_WIDTH <const> = 1e-6 -- of the mass: narrow, with cτ = 0.2 nm at 1 GeV

-- FORESEE's quark masses in GeV. They exceed the running masses at which our channels open.
local HEAVY_QUARKS <const> = {
  { channel = "a -> charm charm", mass = 1.5 },
  { channel = "a -> bottom bottom", mass = 4.5 },
}

-- Pythia defines a new particle from this block, and names it after the comment.
local QUANTUM_NUMBERS <const> = [[
BLOCK QNUMBERS %d   # alp
         1   0   # three times the charge
         2   1   # spin states
         3   1   # colour singlet
         4   0   # its own antiparticle
]]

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

-- The export is computed from a table's inputs, so an edit of its numbers would be lost.
local function check_unchanged(given, arguments, quantity)
  for name, values in pairs(observables[("alp_channels_%ss"):format(quantity)](arguments)) do
    if given[name] ~= values then
      check.fail(
        "'%s' has been changed in this table; only channels as computed can be exported",
        name
      )
    end
  end
end

-- The keywords of an observable, and what is known of where they came from.
local function arguments_of(value)
  local scan, facts = require("alpaca.scan").state(value), provenance.of(value)
  if scan then
    return scan.inputs, scan.origin
  elseif facts.inputs then
    local arguments = tables.merged(facts.inputs, facts.options)
    arguments.callback = nil
    check_unchanged(value, arguments, facts.quantity)
    return arguments, facts
  end
  check.that(
    check.is_plain(value) and value.couplings ~= nil,
    value,
    "the value",
    "a Scan, a table of channels, or { ma = ..., couplings = ..., fa = ... }"
  )
  return value, {}
end

local function as_list(values, shape)
  return native.broadcast(values, #shape == 0 and { 1 } or shape):totable()
end

local function describe_range(name, values, unit)
  local low, high = values, values
  if type(values) ~= "number" then
    low, high = native.values(values, name):min(), native.values(values, name):max()
  end
  return ("%s = %s%s%s"):format(
    name,
    text.number(low),
    low ~= high and " to " .. text.number(high) or "",
    unit
  )
end

local function evaluate(value, model)
  local arguments, facts = arguments_of(value)
  local ratios = observables.alp_channels_branching_ratios(arguments)
  local width = observables.decay_width(tables.merged(arguments, { "a" }))
  local shape = select(2, native.values(width, "the width"))
  if #shape > 1 then
    check.fail(
      "this format takes one axis of masses at most, not a grid of shape (%s)",
      table.concat(shape, ", ")
    )
  end
  check.that(shape[1] ~= 0, arguments.ma, "ma", "at least one mass")
  return {
    shape = shape,
    ratios = ratios,
    width = as_list(width, shape),
    ma = as_list(arguments.ma, shape),
    fa = as_list(arguments.fa, shape),
    br_dark = as_list(arguments.br_dark or 0, shape),
    length = as_list(observables.decay_length(arguments), shape),
    facts = tables.merged(provenance.of(ratios), facts, { model = model }),
    point = describe_range("fa", arguments.fa, " GeV")
      .. ", "
      .. describe_range("br_dark", arguments.br_dark or 0, ""),
  }
end

-- Two different leptons come in both charge states.
local function final_states(channel)
  local codes = channel.pdg
  if codes[1] == 0 then
    return { DARK_PAIR }
  elseif #codes == 2 and codes[1] * codes[2] < 0 and codes[1] ~= -codes[2] then
    return { codes, { -codes[1], -codes[2] } }
  end
  return { codes }
end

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

local function warn_of_light_quarks(decay)
  for _, quark in ipairs(HEAVY_QUARKS) do
    local ratios, worst = as_list(decay.ratios[quark.channel], decay.shape), nil
    for n, ma in ipairs(decay.ma) do
      if ma < 2 * quark.mass and ratios[n] > (ratios[worst] or 0) then
        worst = n
      end
    end
    if worst then
      check.warn(
        "'%s' has %.3g%% of the decays at ma = %g GeV, but a generator that gives the quark %g GeV, "
          .. "as FORESEE does, cannot write such events below %g GeV; counting them is unaffected",
        quark.channel,
        100 * ratios[worst],
        decay.ma[worst],
        quark.mass,
        2 * quark.mass
      )
    end
  end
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

---@param value any
---@param folder string
---@param model? string
function decays.foresee(value, folder, model)
  local decay = evaluate(value, model)
  if #tables.distinct(decay.ma) < #decay.ma then
    check.fail("FORESEE's tables need a different mass at each point")
  end
  warn_of_interpolation(decay)
  warn_of_light_quarks(decay)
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
    local states = tables.map(final_states(channel), function(codes)
      return table.concat(codes, " ")
    end)
    write_against_mass(
      ("%s/br/%s.txt"):format(folder, mode),
      decay,
      as_list(decay.ratios[channel.name], decay.shape),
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

---@param value any
---@param pdg integer
---@param model? string
---@return string
function decays.slha(value, pdg, model)
  local decay = evaluate(value, model)
  if #decay.ma ~= 1 then
    check.fail("an SLHA file holds one point, not %d", #decay.ma)
  end
  warn_of_light_quarks(decay)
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
    local ratio, states = as_list(decay.ratios[channel.name], decay.shape)[1], final_states(channel)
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

return decays
