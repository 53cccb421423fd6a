--- The moments of the charged leptons, and muonium.
local call = require("alpaca.support.call")
local prediction = require("alpaca.observables.prediction")

--- The formulas, and the measurements that they are compared with, are in doc/physics/precision.md.
---@class alpaca.Precision
local precision = {}

--- The ALP's part of (g − 2)/2 (delta_a_e, delta_a_mu, delta_a_tau), the modulus of an electric
--- dipole moment in e cm (d_e, d_mu, d_tau), or the probability that muonium turns into antimuonium
--- (P_muonium). The moments depend on the scale at which the couplings are given, which cuts off
--- their loops: pass the set as it is defined in the ultraviolet, at no more than 4π fa/c for a
--- coupling c (doc/physics/precision.md).
---@param obs string|alpaca.Observable
---@param ma alpaca.Numbers GeV
---@param couplings alpaca.Couplings|alpaca.Array|table
---@param fa alpaca.Numbers GeV
---@param options? alpaca.EvaluationOptions
---@return number|alpaca.Array
---@usage alpaca.lepton_observable("delta_a_mu", 3, couplings, 1e3)
function precision.lepton_observable(obs, ma, couplings, fa, options)
  return prediction.named("lepton_observable", obs, nil, ma, couplings, fa, 0, options)
end
call.publish(precision, "lepton_observable", {
  required = 4,
  keywords = call.EVALUATION,
  aliases = { transition = "obs" },
})

return precision
