--- The userdata Observable: a name that has been resolved.
local call = require("alpaca.support.call")
local names = require("alpaca.observables.names")
local native = require("alpaca.native")
local prediction = require("alpaca.observables.prediction")

local observable = {}

--- It stands wherever its name may. Called, it gives its prediction, and takes the keywords of
--- `branching_ratio`.
---@class alpaca.Observable
---@field name string
---@field s? number GeV², of a cross section
---@field tex string without dollar signs
---@field unit string "1" for a pure number
---@field family string
---@overload fun(ma: alpaca.Numbers, couplings: any, fa: alpaca.Numbers, options?: table): number|alpaca.Array
local Observable = {}

---@param name alpaca.ObservableName
---@param s? number
---@return alpaca.Observable
function observable.new(name, s)
  name, s = names.split(name, s)
  local made = native.new_observable(name, "any", s)
  made.name, made.s = name, s
  made.tex, made.unit, made.family = select(2, native.observable(made))
  return made
end

function Observable:observable(ma, couplings, fa, br_dark, options)
  local measure = select(5, native.observable(self))
  return prediction.named(measure, self, nil, ma, couplings, fa, br_dark, options)
end
call.publish(
  Observable,
  "observable",
  { required = 3, keywords = call.EVALUATION, self = names.is_observable }
)

native.observable_metatable.__call = Observable.observable

function native.observable_metatable.__tostring(self)
  local name, s = native.observable_name(self)
  local unit, family = select(3, native.observable(self))
  return ("Observable %s%s [%s], of the family %s"):format(
    name,
    s and (" at s = %.10g GeV²"):format(s) or "",
    unit,
    family
  )
end

return observable
