--- Production in nuclear and hadronic collisions.
local call = require("alpaca.support.call")
local prediction = require("alpaca.observables.prediction")

--- The rates, and how searches at colliders are recast, are in doc/physics/colliders.md.
---@class alpaca.Colliders
local colliders = {}

--- The squared coupling in 1/GeV² to which a collision's rate is proportional: g_aγγ² for
--- "gamma gamma -> a", |C_gg/fa|² for "gluon gluon -> a", and (c_tt/fa)² for "t t -> a". Followed by
--- a decay, as in "gluon gluon -> gamma gamma", it includes the branching ratio.
---@param transition string|alpaca.Observable
---@param ma alpaca.Numbers GeV
---@param couplings alpaca.Couplings|alpaca.Array|table
---@param fa alpaca.Numbers GeV
---@param br_dark? alpaca.Numbers
---@param options? alpaca.EvaluationOptions
---@return number|alpaca.Array
---@usage alpaca.production_strength("gluon gluon -> gamma gamma", 30, couplings, 1e3)
function colliders.production_strength(transition, ma, couplings, fa, br_dark, options)
  return prediction.named(
    "production_strength",
    transition,
    nil,
    ma,
    couplings,
    fa,
    br_dark,
    options
  )
end
call.publish(colliders, "production_strength", { required = 4, keywords = call.EVALUATION })

return colliders
