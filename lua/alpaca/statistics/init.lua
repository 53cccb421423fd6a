--- Comparing predictions with the measurements.
local Evaluation = require("alpaca.statistics.evaluation")
local call = require("alpaca.support.call")
local catalogue = require("alpaca.experimental_data.catalogue")
local native = require("alpaca.native")
local request = require("alpaca.statistics.request")
local results = require("alpaca.statistics.results")

require("alpaca.statistics.methods")

---@class alpaca.Statistics
local statistics = {}

local function evaluation_of(ma, couplings, fa, min_probability, br_dark, options)
  options.min_probability = min_probability
  local inputs =
    { ma = ma, couplings = couplings, fa = fa, br_dark = br_dark == nil and 0 or br_dark }
  return Evaluation.new(inputs, options, catalogue.tier())
end

--- Each sector at each point against the measurements: its χ², its ratio of signal to limit and its
--- likelihood ratio. `statistic` says which of them contours, limits, plots and exports go by.
--- `ma`, `couplings`, `fa` and `br_dark` may be arrays, which broadcast against each other.
---@param transitions alpaca.Transitions sectors, their names, or observables
---@param ma alpaca.Numbers GeV
---@param couplings alpaca.Couplings|alpaca.Array|table
---@param fa alpaca.Numbers GeV
---@param min_probability? number a search counts only where its signature is this likely; 0 by default
---@param br_dark? alpaca.Numbers
---@param options? alpaca.Chi2Options
---@return alpaca.ChiSquaredList # an item for each of the transitions
---@usage alpaca.statistics.get_chi2({ "BKinv", "K+ -> pi+ a" }, 0.1, couplings, 1e6)
function statistics.get_chi2(transitions, ma, couplings, fa, min_probability, br_dark, options)
  local items, all, criterion = request.resolve(transitions, options)
  local evaluation = evaluation_of(ma, couplings, fa, min_probability, br_dark, options)
  local groups, list = { all }, {}
  local eager = #items > 1 and #items < evaluation:affordable(2)
  for i, item in ipairs(items) do
    list[i] =
      results.new(item.description, { { evaluation = evaluation, group = item.group } }, criterion)
    groups[i + 1] = eager and item.group or nil
  end
  evaluation:prepare(groups, criterion.quantities, criterion.cl)
  options.callback = nil
  return results.new_list(list)
end

---@class alpaca.ExplanationRow
---@field observable alpaca.ObservableName
---@field experiment string
---@field prediction number the plain observable, without the probability
---@field probability number of the signature that was searched for
---@field value number the limit or the measured value; NaN where the search does not apply
---@field sigma number the experimental error on the prediction's side
---@field chi2 number
---@field dof integer
---@field limit number the largest signal that is allowed, negative for a negative one; or NaN
---@field ratio number the signal over that limit
---@field likelihood_ratio number 0 if another measurement of the same data has a larger one
---@field projection boolean
---@field validation? "checked"|"calibrated"|"unchecked"
---@field cite string[]
---@field hadronic_model alpaca.HadronicModel

--- Why one point is excluded or allowed: a row for each measurement, the strongest first.
--- The rows add up to `get_chi2`, whose arguments it takes.
---@param transitions alpaca.Transitions
---@param ma number GeV
---@param couplings alpaca.Couplings
---@param fa number GeV
---@param min_probability? number
---@param br_dark? number
---@param options? alpaca.Chi2Options
---@return alpaca.ExplanationRow[]
---@usage alpaca.statistics.explain("BKinv", 0.1, couplings, 1e6)
function statistics.explain(transitions, ma, couplings, fa, min_probability, br_dark, options)
  local _, all, criterion = request.resolve(transitions, options)
  local evaluation = evaluation_of(ma, couplings, fa, min_probability, br_dark, options)
  return require("alpaca.statistics.explanation").of(evaluation, all, criterion)
end

for _, name in ipairs({ "get_chi2", "explain" }) do
  call.publish(statistics, name, { required = 4, keywords = request.KEYWORDS })
end

--- The number of standard deviations for a χ² with so many degrees of freedom.
---@param chi2 alpaca.Numbers
---@param dof alpaca.Numbers
---@return number|alpaca.Array
---@usage alpaca.statistics.significance(6.18, 2)
function statistics.significance(chi2, dof)
  return native.significance(chi2, dof)
end
call.publish(statistics, "significance", { required = 2 })

--- A list of the given results.
---@param items alpaca.ChiSquared[]
---@return alpaca.ChiSquaredList
---@usage alpaca.statistics.ChiSquaredList { chi2[2], chi2[1] }
function statistics.ChiSquaredList(items)
  return results.new_list(results.items(items == nil and {} or items))
end
call.publish_plain(statistics, "ChiSquaredList")

--- The result that `save` wrote. Its numbers are the stored ones, whatever has changed since.
---@param filename string
---@return alpaca.ChiSquared|alpaca.ChiSquaredList
---@usage chi2:save("chi2.json"); print(alpaca.statistics.load("chi2.json"))
function statistics.load(filename)
  return require("alpaca.statistics.loading").load(filename)
end
call.publish(statistics, "load", { required = 1 })

--- The point that improves most on the Standard Model's χ². `definition` takes the `model`, constants
--- and functions of a Scan, and: `free`, the range of each free parameter, searched in the logarithm if
--- it spans two decades; `options`, the keywords of get_chi2; `statistic`, "chi2" or "likelihood";
--- `starts` (8) and `seed` (1) for the local searches.
---@param transitions alpaca.Transitions
---@param definition table
---@return alpaca.Fit
---@usage alpaca.statistics.fit("B+ -> K+ a", { model = couplings, ma = 2, br_dark = 1, free = { fa = { 1e4, 1e8 } } })
function statistics.fit(transitions, definition)
  return require("alpaca.statistics.fit").run(transitions, definition)
end
call.publish_plain(statistics, "fit")

return statistics
