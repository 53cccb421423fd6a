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
  return Evaluation.new(
    ma,
    couplings,
    fa,
    br_dark == nil and 0 or br_dark,
    options,
    catalogue.tier()
  )
end

--- The χ² of each sector at each point, against the measured values and limits themselves.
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
  local items, all = request.resolve(transitions, options)
  local evaluation = evaluation_of(ma, couplings, fa, min_probability, br_dark, options)
  local groups, list = { all }, {}
  local eager = #items > 1 and #items < evaluation:affordable()
  for i, item in ipairs(items) do
    list[i] = results.new(item.description, { { evaluation = evaluation, group = item.group } })
    groups[i + 1] = eager and item.group or nil
  end
  evaluation:prepare(groups)
  options.callback = nil
  return results.new_list(list)
end

local explanation = {}

function explanation.__tostring(rows)
  local printing = require("alpaca.support.printing")
  local cells = {
    {
      "observable",
      "experiment",
      "prediction",
      "probability",
      "value",
      "sigma",
      "chi2",
      "dof",
      "reference",
    },
  }
  for i, row in ipairs(rows) do
    cells[i + 1] = { catalogue.text_of(catalogue.parse(row.observable)), row.experiment }
    for _, key in ipairs({ "prediction", "probability", "value", "sigma", "chi2", "dof" }) do
      table.insert(cells[i + 1], row[key] ~= row[key] and "-" or printing.number(row[key], 3))
    end
    table.insert(cells[i + 1], table.concat(row.cite, ", "))
  end
  return printing.table(cells, { false, false, true, true, true, true, true, true })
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
---@field cite string[]

--- Why one point is excluded or allowed: a row for each measurement, largest χ² first.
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
  local _, all = request.resolve(transitions, options)
  local rows = evaluation_of(ma, couplings, fa, min_probability, br_dark, options):run(
    native.chi2_explain,
    { all }
  )
  local order = {}
  for i, entry in ipairs(catalogue.members(all)) do
    local row = rows[i]
    row.observable, row.experiment, row.cite =
      catalogue.name_of(entry), entry.experiment, catalogue.keys_of(entry)
    order[row] = i
  end
  table.sort(rows, function(a, b)
    return a.chi2 > b.chi2 or (a.chi2 == b.chi2 and order[a] < order[b])
  end)
  return setmetatable(rows, explanation)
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

--- The result that `save` wrote.
---@param filename string
---@return alpaca.ChiSquared|alpaca.ChiSquaredList
---@usage chi2:save("chi2.json"); print(alpaca.statistics.load("chi2.json"))
function statistics.load(filename)
  return require("alpaca.statistics.storage").load(filename)
end
call.publish(statistics, "load", { required = 1 })

--- The point that improves most on the Standard Model's χ². `definition` takes the `model`, constants
--- and functions of a Scan, and: `free`, the range of each free parameter, searched in the logarithm if
--- it spans two decades; `options`, the keywords of get_chi2; `starts` (8) and `seed` (1) for the local
--- searches.
---@param transitions alpaca.Transitions
---@param definition table
---@return alpaca.Fit
---@usage alpaca.statistics.fit("B+ -> K+ a", { model = couplings, ma = 2, br_dark = 1, free = { fa = { 1e4, 1e8 } } })
function statistics.fit(transitions, definition)
  return require("alpaca.statistics.fit").run(transitions, definition)
end
call.publish_plain(statistics, "fit")

return statistics
