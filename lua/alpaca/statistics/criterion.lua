--- What decides whether a point is excluded: a statistic and a confidence level
--- (doc/physics/statistics.md).
local check = require("alpaca.support.check")
local native = require("alpaca.native")

--- Equal ones are the same table.
---@class alpaca.Criterion
---@field statistic "chi2"|"ratio"|"likelihood"
---@field cl number|"published"
---@field quantities string[] the maps that it needs; the first grows with an exclusion's strength
local Criterion = {}
Criterion.__index = Criterion

Criterion.DEFAULT_CL = 0.95

local STATISTICS <const> = { "chi2", "ratio", "likelihood" }
local DEFAULT_SIGMA <const> = 2
local LOWEST_CL <const>, HIGHEST_CL <const> = 0.5, 0.999999
local SMALLEST_RATIO <const>, LARGEST_RATIO <const> = 1e-30, 1e30

local QUANTITIES <const> =
  { chi2 = { "chi2", "dof" }, ratio = { "ratio" }, likelihood = { "likelihood_ratio" } }

local known = { chi2 = {}, ratio = {}, likelihood = {} }

---@param cl any
---@return number|"published"
function Criterion.checked_cl(cl)
  local valid = cl == "published" or (type(cl) == "number" and cl >= LOWEST_CL and cl <= HIGHEST_CL)
  return check.that(valid, cl, "cl", 'a number from 0.5 to 0.999999, or "published"')
end

---@param statistic any
---@param cl any
---@return alpaca.Criterion
function Criterion.of(statistic, cl)
  local by_level = known[statistic] or check.choice(statistic, "statistic", STATISTICS)
  if not by_level[cl] then
    by_level[Criterion.checked_cl(cl)] = setmetatable(
      { statistic = statistic, cl = cl, quantities = QUANTITIES[statistic] },
      Criterion
    )
  end
  return by_level[cl]
end

Criterion.DEFAULT = Criterion.of("chi2", Criterion.DEFAULT_CL)

--- From the keywords as the user gave them.
---@param statistic any
---@param cl any
---@return alpaca.Criterion
function Criterion.read(statistic, cl)
  if cl == nil then
    return statistic == nil and Criterion.DEFAULT or Criterion.of(statistic, Criterion.DEFAULT_CL)
  end
  local criterion = Criterion.of(statistic == nil and "ratio" or statistic, cl)
  if criterion.statistic ~= "ratio" then
    check.fail("cl belongs to the statistic 'ratio'; '%s' takes a sigma instead", statistic)
  end
  return criterion
end

--- The strength at which points begin to be excluded: r = 1, or so many standard deviations.
---@param sigma any as the user gave it
---@return number
function Criterion:threshold(sigma)
  if self.statistic ~= "ratio" then
    return check.positive(sigma == nil and DEFAULT_SIGMA or sigma, "sigma")
  elseif sigma ~= nil then
    check.fail("sigma has no meaning for the statistic 'ratio', whose level is set by cl")
  end
  return 1.0
end

---@param strength number
---@param threshold? number
---@return boolean
function Criterion:excludes(strength, threshold)
  threshold = threshold or self:threshold()
  return strength > threshold or (strength == threshold and self.statistic == "ratio")
end

--- A strength, or the threshold, on the scale in which lines are interpolated.
---@generic T: number|alpaca.Array
---@param strength T
---@return T
function Criterion:height(strength)
  if self.statistic ~= "ratio" then
    return strength
  end
  return native.elementary.log(native.clamp(strength, SMALLEST_RATIO, LARGEST_RATIO))
end

--- Such as "95% CL" or "2σ".
---@param threshold? number
---@return string
function Criterion:level(threshold)
  if self.statistic ~= "ratio" then
    return ("%gσ"):format(threshold or DEFAULT_SIGMA)
  end
  return self.cl == "published" and "the published CL" or ("%.6g%% CL"):format(100 * self.cl)
end

local WORDING <const> = {
  chi2 = "goodness of fit, %s",
  ratio = "%s, each search on its own",
  likelihood = "likelihood ratio to the SM, %s",
}

--- What plots and exports say of it.
---@param threshold? number
---@return string
function Criterion:text(threshold)
  return WORDING[self.statistic]:format(self:level(threshold))
end

return Criterion
