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

---@param value any
---@param folder string
---@param model? string
function decays.foresee(value, folder, model)
  local decay = evaluate(value, model)
  if #tables.keys(tables.set(decay.ma)) < #decay.ma then
    check.fail("FORESEE's tables need a different mass at each point")
  end
  native.make_folder(folder .. "/br")
  write_against_mass(
    folder .. "/ctau.txt",
    decay,
    decay.length,
    CM_PER_M,
    { "units: mass [GeV]  ctau [m]" }
  )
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
        ("%s; PDG codes %s"):format(channel.name, table.concat(states, " and ")),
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
  local lines = {
    text.header(decay.facts, { decay.point, "units: mass and width [GeV]" }),
    ("BLOCK MASS\n %9d   %.8E   # a\n#        PDG        width\n"):format(pdg, decay.ma[1]),
    ("DECAY %9d   %.8E   # a\n#      BR          NDA       IDs\n"):format(pdg, decay.width[1]),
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
  return table.concat(lines)
end

return decays
