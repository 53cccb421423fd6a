--- Widths, branching ratios, cross sections and meson mixing.
local call = require("alpaca.support.call")
local native = require("alpaca.native")
local prediction = require("alpaca.observables.prediction")
local provenance = require("alpaca.support.provenance")
local tables = require("alpaca.support.tables")

--- Each function runs the couplings to the ALP's mass itself. `ma`, `couplings`, `fa` and `br_dark`
--- may be arrays, which broadcast against each other.
---@class alpaca.Observables
local observables = {}

---@class alpaca.EvaluationOptions: alpaca.RunOptions
---@field callback? fun(done: integer, total: integer) told of the progress

--- A width in GeV: the ALP's total ("a"), a partial one ("a -> mu mu"), or the ALP's part of a
--- meson's ("B+").
---@param transition string|alpaca.Observable
---@param ma alpaca.Numbers GeV
---@param couplings alpaca.Couplings|alpaca.Array|table
---@param fa alpaca.Numbers GeV
---@param br_dark? alpaca.Numbers the branching ratio into a dark sector; 0 by default
---@param options? alpaca.EvaluationOptions
---@return number|alpaca.Array
---@usage alpaca.decay_width("a -> gamma gamma", 1.2, couplings, 1e4)
function observables.decay_width(transition, ma, couplings, fa, br_dark, options)
  return prediction.named("decay_width", transition, nil, ma, couplings, fa, br_dark, options)
end

--- A branching ratio: of the ALP ("a -> e e"), into it ("B+ -> K+ a"), through it
--- ("B+ -> K+ mu mu"), or with the Standard Model and an off-shell ALP ("Bs -> mu mu").
--- "mu -> e gamma", "mu -> e e e" through a virtual ALP, and the same for the τ, depend on the scale
--- at which the couplings are given: see `lepton_observable`.
---@param transition string|alpaca.Observable
---@param ma alpaca.Numbers GeV
---@param couplings alpaca.Couplings|alpaca.Array|table
---@param fa alpaca.Numbers GeV
---@param br_dark? alpaca.Numbers
---@param options? alpaca.EvaluationOptions
---@return number|alpaca.Array
---@usage alpaca.branching_ratio("B+ -> K+ mu mu", 0.5, couplings, 1e6)
function observables.branching_ratio(transition, ma, couplings, fa, br_dark, options)
  return prediction.named("branching_ratio", transition, nil, ma, couplings, fa, br_dark, options)
end

--- A cross section in pb: "e e -> gamma a", or the same followed by a decay.
---@param transition string|alpaca.Observable
---@param ma alpaca.Numbers GeV
---@param couplings alpaca.Couplings|alpaca.Array|table
---@param s number GeV²
---@param fa alpaca.Numbers GeV
---@param br_dark? alpaca.Numbers
---@param options? alpaca.EvaluationOptions
---@return number|alpaca.Array
---@usage alpaca.cross_section("e e -> gamma a", 1, couplings, 10.58 ^ 2, 1e3)
function observables.cross_section(transition, ma, couplings, s, fa, br_dark, options)
  return prediction.named("cross_section", transition, s, ma, couplings, fa, br_dark, options)
end

--- A mixing observable, with its Standard Model part: delta_mK0, delta_mB0 and delta_mBs in 1/ps,
--- phi12_D0 in radians, epsK, x_D0, ASL_B0, ASL_Bs. NaN at masses that have no prediction.
---@param obs string|alpaca.Observable
---@param ma alpaca.Numbers GeV
---@param couplings alpaca.Couplings|alpaca.Array|table
---@param fa alpaca.Numbers GeV
---@param options? alpaca.EvaluationOptions
---@return number|alpaca.Array
---@usage alpaca.meson_mixing("delta_mBs", 10, couplings, 1e3)
function observables.meson_mixing(obs, ma, couplings, fa, options)
  return prediction.named("meson_mixing", obs, nil, ma, couplings, fa, 0, options)
end

--- The proper decay length cτ in cm, dark sector included.
---@param ma alpaca.Numbers GeV
---@param couplings alpaca.Couplings|alpaca.Array|table
---@param fa alpaca.Numbers GeV
---@param br_dark? alpaca.Numbers
---@param options? alpaca.EvaluationOptions
---@return number|alpaca.Array
---@usage alpaca.decay_length(0.1, couplings, 1e6)
function observables.decay_length(ma, couplings, fa, br_dark, options)
  return prediction.named("decay_length", "a", nil, ma, couplings, fa, br_dark, options)
end

local function by_channel(measure, ma, couplings, fa, br_dark, options)
  local names = require("alpaca.observables.channels").columns
  local subjects = tables.map(names, function(name)
    return prediction.subject(name, measure)
  end)
  local inputs = {
    ma = native.values(ma, "ma"),
    couplings = native.values(couplings, "couplings"),
    fa = native.values(fa, "fa"),
    br_dark = native.values(br_dark == nil and 0 or br_dark, "br_dark"),
  }
  local results =
    prediction.of(subjects, inputs.ma, inputs.couplings, inputs.fa, inputs.br_dark, options)
  local channels = {}
  for i, subject in ipairs(subjects) do
    channels[subject.name] = results[i]
  end
  return provenance.note(channels, {
    quantity = measure,
    unit = subjects[1].unit,
    inputs = inputs,
    options = options,
    columns = names,
  })
end

--- The widths in GeV of all channels, by name, such as "a -> muon muon".
--- Some channels are sums of others: the pions and kaons without a charge, and "a -> hadrons".
---@param ma alpaca.Numbers GeV
---@param couplings alpaca.Couplings|alpaca.Array|table
---@param fa alpaca.Numbers GeV
---@param br_dark? alpaca.Numbers
---@param options? alpaca.EvaluationOptions
---@return table<string, number|alpaca.Array>
---@usage alpaca.alp_channels_decay_widths(1.7, couplings, 1e4)["a -> hadrons"]
function observables.alp_channels_decay_widths(ma, couplings, fa, br_dark, options)
  return by_channel("decay_width", ma, couplings, fa, br_dark, options)
end

--- The branching ratios of all channels, by name.
---@param ma alpaca.Numbers GeV
---@param couplings alpaca.Couplings|alpaca.Array|table
---@param fa alpaca.Numbers GeV
---@param br_dark? alpaca.Numbers
---@param options? alpaca.EvaluationOptions
---@return table<string, number|alpaca.Array>
---@usage alpaca.alp_channels_branching_ratios(1.7, couplings, 1e4)["a -> muon muon"]
function observables.alp_channels_branching_ratios(ma, couplings, fa, br_dark, options)
  return by_channel("branching_ratio", ma, couplings, fa, br_dark, options)
end

--- An observable as an object, with the fields name, s, tex, unit and family. It stands wherever its
--- name may. Called with `(ma, couplings, fa, options)` it gives its prediction, whatever its family.
---@param name alpaca.ObservableName
---@param s? number GeV², for a cross section
---@return alpaca.Observable
---@usage alpaca.observable("B+ -> K+ a")(1.2, couplings, 1e6)
function observables.observable(name, s)
  return require("alpaca.observables.observable").new(name, s)
end
call.publish(observables, "observable", { required = 1 })

for name, required in pairs({
  decay_width = 4,
  branching_ratio = 4,
  cross_section = 5,
  meson_mixing = 4,
  decay_length = 3,
  alp_channels_decay_widths = 3,
  alp_channels_branching_ratios = 3,
}) do
  call.publish(observables, name, {
    required = required,
    keywords = call.EVALUATION,
    aliases = { transition = name == "meson_mixing" and "obs" or nil },
  })
end

return observables
