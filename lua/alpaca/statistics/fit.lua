--- A fit as the user sees it: its arguments, its result and its intervals.
local Problem = require("alpaca.statistics.problem")
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local definition = require("alpaca.scan.definition")
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")

local fit = {}

---@class alpaca.Fit
---@field best table<string, number> the free parameters at the best point
---@field chi2 number there; q under the statistic "likelihood"
---@field dof integer the measurements that count there
---@field chi2_sm number with zero couplings, at the same mass; 0 under "likelihood"
---@field delta_chi2 number chi2_sm − chi2
---@field hadronic_model alpaca.HadronicModel the one that it used
local Fit = {}
fit.methods = Fit
local metatable = { __index = Fit, __name = "Fit" }

local problem_of = tables.weak()

--- The interval around the best point in which χ² − χ²(SM), minimised over the other parameters, stays
--- within sigma² of its least value: one degree of freedom. An end may be a bound of the range.
---@param name string|alpaca.Expression a free parameter
---@param sigma? number 1 by default
---@return number low
---@return number high
---@usage fit:interval("fa", 1)
function Fit:interval(name, sigma)
  local problem = problem_of[self]
  name = check.choice(definition.name_of(name), "free parameter", problem.names)
  return problem:interval(name, check.positive(sigma == nil and 1 or sigma, "sigma"))
end
call.publish(Fit, "interval", {
  required = 1,
  self = function(value)
    return problem_of[value] ~= nil
  end,
})

local GOODNESS_OF_FIT <const> = [[
  χ² = %.4g for %d measurements that count (goodness of fit, against the data themselves)
  χ² = %.4g for the Standard Model, from the same searches at that mass]]
local IMPROVEMENT <const> =
  "  Δχ² = %.4g for %d degrees of freedom (the free parameters): %.2f σ, no look-elsewhere correction"

function metatable.__tostring(result)
  local problem = problem_of[result] or check.fail("expected a Fit")
  local lines = { "Best fit of " .. problem.definition.source.name }
  for n, name in ipairs(problem.names) do
    local remark = problem:is_at_bound(n) and "  (at a bound)" or ""
    lines[n + 1] = ("  %s = %.5g%s"):format(name, result.best[name], remark)
  end
  if problem.criterion.statistic == "likelihood" then
    lines[#lines + 1] = ("  q = %.4g (the likelihood ratio to the Standard Model)"):format(
      result.chi2
    )
  else
    lines[#lines + 1] = GOODNESS_OF_FIT:format(result.chi2, result.dof, result.chi2_sm)
  end
  local sigma = native.significance(math.max(result.delta_chi2, 0), #problem.names)
  lines[#lines + 1] = IMPROVEMENT:format(result.delta_chi2, #problem.names, sigma)
  if problem.first.group.projections > 0 then
    lines[#lines + 1] = "  Projections are counted as if they had been measured."
  end
  return table.concat(lines, "\n")
end

local BY_POSITION <const> = { "transitions", "definition" }

-- The keys of the definition may stand beside the transitions, so the shared convention does not fit.
local function split_arguments(all)
  local keywords = {}
  local function add(key, value)
    if keywords[key] ~= nil then
      check.fail("fit: '%s' is given twice", key)
    end
    keywords[key] = value
  end
  for key, value in pairs(all) do
    add(BY_POSITION[key] or key, value)
  end
  local transitions, nested = keywords.transitions, keywords.definition
  keywords.transitions, keywords.definition = nil, nil
  for key, value in pairs(check.table(nested or {}, "the definition")) do
    add(key, value)
  end
  return transitions, keywords
end

---@param transitions alpaca.Transitions|table or one table with all the arguments
---@param keywords? table
---@return alpaca.Fit
function fit.run(transitions, keywords)
  if keywords == nil and check.is_plain(transitions) then
    transitions, keywords = split_arguments(transitions)
  end
  local problem = Problem.new(transitions, keywords)
  local result = problem:solve(check.integer(keywords.starts or 8, "starts", 1, 1000))
  result.delta_chi2 = result.chi2_sm - result.chi2
  result.hadronic_model = native.hadronic_model(problem.options)
  problem_of[result] = problem
  return setmetatable(result, metatable)
end

return fit
