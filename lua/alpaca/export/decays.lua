--- The ALP's lifetime and branching ratios, as the formats of event generators need them.
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local observables = require("alpaca.observables")
local provenance = require("alpaca.support.provenance")
local tables = require("alpaca.support.tables")
local text = require("alpaca.export.text")

local decays = {}

local DARK_PAIR <const> = { 52, -52 } -- the PDG's code for a generic dark fermion

-- FORESEE's quark masses in GeV. They exceed the running masses at which our channels open.
local HEAVY_QUARKS <const> = {
  { channel = "a -> charm charm", mass = 1.5 },
  { channel = "a -> bottom bottom", mass = 4.5 },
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

--- Each list has an item for each point.
---@class alpaca.Decays
---@field ma number[] GeV
---@field fa number[] GeV
---@field br_dark number[]
---@field width number[] GeV
---@field length number[] cτ in cm
---@field ratios table<string, number[]> by channel
---@field point string fa and br_dark, for a header
---@field facts alpaca.Provenance

---@param value any a Scan, a table of channels, or the keywords of an observable
---@param model? string
---@return alpaca.Decays
function decays.evaluate(value, model)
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
  local lists = {}
  for name, values in pairs(ratios) do
    lists[name] = as_list(values, shape)
  end
  return {
    ratios = lists,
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

--- The PDG codes of each final state. Two different leptons come in both charge states.
---@param channel alpaca.Channel
---@return integer[][]
function decays.final_states(channel)
  local codes = channel.pdg
  if codes[1] == 0 then
    return { DARK_PAIR }
  elseif #codes == 2 and codes[1] * codes[2] < 0 and codes[1] ~= -codes[2] then
    return { codes, { -codes[1], -codes[2] } }
  end
  return { codes }
end

--- Warns of decays into quarks that are heavier in a generator than the ALP allows.
---@param decay alpaca.Decays
function decays.warn_of_light_quarks(decay)
  for _, quark in ipairs(HEAVY_QUARKS) do
    local ratios, worst = decay.ratios[quark.channel], nil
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

return decays
