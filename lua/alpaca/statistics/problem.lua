--- The search for a fit's best point and intervals (doc/physics/statistics.md).
---
--- What is minimised is χ² − χ²(SM), both at the point's own mass. A search publishes a separate
--- result for each mass, so χ² alone is lowest wherever that result can be met, signal or not.
--- The statistic "likelihood" minimises q, which is such a difference already.
---
--- Each free parameter is mapped to [0, 1]. The simplex moves freely, and its coordinates are folded
--- back at the bounds. It starts from the best of many seeded random points. In a range that holds
--- zero the best value may be tiny, so steps and tolerances shrink with the distance from zero.
local Bracket = require("alpaca.scan.roots")
local Criterion = require("alpaca.statistics.criterion")
local Evaluation = require("alpaca.statistics.evaluation")
local catalogue = require("alpaca.experimental_data.catalogue")
local check = require("alpaca.support.check")
local definition = require("alpaca.scan.definition")
local native = require("alpaca.native")
local numbers = require("alpaca.support.numbers")
local parts = require("alpaca.statistics.parts")
local points = require("alpaca.scan.points")
local progress = require("alpaca.support.progress")
local results = require("alpaca.statistics.results")
local statistics = require("alpaca.statistics")
local tables = require("alpaca.support.tables")

---@class alpaca.Problem
---@field names string[] of the free parameters, sorted
---@field definition alpaca.Definition
---@field criterion alpaca.Criterion
local Problem = {}
Problem.__index = Problem

local DEFAULT_EW_SCALE <const> = definition.DEFAULT_EW_SCALE
local LOGARITHMIC_RATIO <const> = 100
local SAMPLES_PER_START <const> = 64
local OVERSHOOT <const> = 0.1 -- puts some samples on the bounds, where br_dark = 1 hides narrow minima
local START_SPACING <const> = 0.05 -- two starts differ by this much in some coordinate
local MAX_ITERATIONS <const> = 400 -- for each free parameter
local TOLERANCE <const> = 1e-6
local EDGE_TOLERANCE <const> = 1e-3 -- of the distance from the best point
local FIRST_STEP <const>, GROWTH <const>, LONGEST_STEP <const> = 2e-3, 1.6, 0.06 -- of a profile
local DECADES <const> = 12 -- below a range that holds zero, where a third of the samples go
local NEAR_ZERO <const> = 0.05

local function fold(x)
  return 1 - math.abs(x % 2 - 1)
end

---@private
function Problem:value(n, u)
  local low, high = self.low[n], self.high[n]
  return numbers.clamp(numbers.interpolate(low, high, u, self.logarithmic[n]), low, high)
end

-- The unit of steps and tolerances at a coordinate.
---@private
function Problem:unit(n, u)
  local distance = self.zero[n] and math.abs(u - self.zero[n]) or 0
  return distance > 0 and math.min(math.max(distance, 10 ^ -DECADES) / NEAR_ZERO, 1) or 1
end

---@private
function Problem:inputs(samples)
  local lists = {}
  for n, name in ipairs(self.names) do
    lists[name] = tables.map(samples, function(u)
      return self:value(n, u[n])
    end)
  end
  return points.of_lists(self.definition, lists)
end

-- get_chi2 reads the user's arguments once. Its measurements, options and tier then serve for good,
-- so an interval rests on the data of its fit, whatever has been changed or added since.
---@private
function Problem:result(inputs, changed_options)
  if not self.first then
    local arguments = tables.merged({ self.transitions }, inputs, self.options)
    self.first = results.parts(statistics.get_chi2(arguments))[1]
    return results.new({}, { self.first }, self.criterion)
  end
  local first, group = self.first.evaluation, self.first.group
  local options =
    tables.merged(first.options, { callback = self.options.callback }, changed_options or {})
  local evaluation = Evaluation.new(inputs, options, first.tier)
  evaluation:prepare({ group }, self.criterion.quantities, self.criterion.cl)
  options.callback = nil
  return results.new({}, { { evaluation = evaluation, group = group } }, self.criterion)
end

-- The Standard Model's χ², from the measurements that count for the ALP.
---@private
function Problem:null(inputs, result)
  local ew_scale = math.max(DEFAULT_EW_SCALE, inputs.ma:max())
  local zero = native.new_couplings({}, ew_scale, "RL_below", { ew_scale = ew_scale })
  local null =
    self:result(tables.merged(inputs, { couplings = zero, br_dark = 0 }), { min_probability = 0 })
  local chi2 = null:chi2_tot()
  if (self.options.min_probability or 0) > 0 then
    for _, entry in ipairs(parts.entries(results.parts(result))) do
      if entry.kind == "measurement" and entry.signature ~= "flat" then
        local pair = catalogue.pairs_of({ entry })
        local dropped = 1 - result:extract_measurements(pair):dof()
        chi2 = chi2 - dropped * null:extract_measurements(pair):chi2_tot()
      end
    end
  end
  return chi2
end

---@private
function Problem:chi2(samples)
  local inputs = self:inputs(samples)
  local result = self:result(inputs)
  if self.criterion.statistic == "likelihood" then
    return result:likelihood_ratio():totable()
  end
  return (result:chi2_tot() - self:null(inputs, result)):totable()
end

-- A local search over all coordinates but `fixed`. The logarithm tames the walls of limits.
---@private
function Problem:descend(start, fixed, step)
  local u, moving = tables.joined(start), {}
  for n in ipairs(start) do
    moving[#moving + 1] = n ~= fixed and n or nil
  end
  local function objective(...)
    for i, n in ipairs(moving) do
      u[n] = fold(start[n] + self:unit(n, start[n]) * select(i, ...))
    end
    local difference = self:chi2({ u })[1]
    return difference > 0 and math.log(1 + difference) or difference
  end
  if #moving > 0 then
    local x = tables.map(moving, function()
      return 0
    end)
    local best = native.minimise(objective, x, step, TOLERANCE, MAX_ITERATIONS * #moving)
    objective(table.unpack(best))
  end
  return { u = u, chi2 = self:chi2({ u })[1] }
end

-- SplitMix64, which leaves the user's math.random alone.
---@private
function Problem:random()
  self.state = self.state + 0x9E3779B97F4A7C15
  local z = (self.state ~ self.state >> 30) * 0xBF58476D1CE4E5B9
  z = (z ~ z >> 27) * 0x94D049BB133111EB
  return ((z ~ z >> 31) >> 11) / 2 ^ 53
end

---@private
function Problem:sample(n)
  local u = (1 + 2 * OVERSHOOT) * self:random() - OVERSHOOT
  if self.zero[n] and self:random() < 1 / 3 then
    u = fold(self.zero[n] + (u < 0.5 and -1 or 1) * 10 ^ (-DECADES * self:random()))
  end
  return numbers.clamp(u, 0, 1)
end

local function is_apart(u, others)
  for _, other in ipairs(others) do
    local distance = 0
    for n, x in ipairs(u) do
      distance = math.max(distance, math.abs(x - other[n]))
    end
    if distance < START_SPACING then
      return false
    end
  end
  return true
end

-- The best of `sample_count` random points that lie apart, perhaps with one coordinate fixed.
---@private
function Problem:starts(count, sample_count, fixed, at)
  local samples = {}
  for i = 1, sample_count do
    samples[i] = tables.map(self.names, function(_, n)
      return n == fixed and at or self:sample(n)
    end)
  end
  local starts = {}
  for _, i in ipairs(tables.order(self:chi2(samples))) do
    if #starts < count and is_apart(samples[i], starts) then
      starts[#starts + 1] = samples[i]
    end
  end
  return starts
end

local function better(a, b)
  return (not a or b.chi2 < a.chi2) and b or a
end

-- The least χ² with one coordinate fixed: from the neighbouring minimum, and if that is not low
-- enough, from a fresh start too.
---@private
function Problem:profile(n, at, near, enough)
  local start = tables.joined(near.u)
  start[n] = at
  local least = self:descend(start, n, 0.02)
  if least.chi2 > enough and #start > 1 then
    least = better(least, self:descend(self:starts(1, SAMPLES_PER_START, n, at)[1], n, 0.05))
  end
  return least
end

---@private
function Problem:crossing(n, inside, outside, level)
  local from = self.best.u[n]
  local bracket = Bracket.new(
    inside.u[n],
    level - inside.chi2,
    outside.u[n],
    level - outside.chi2,
    10 ^ -DECADES * EDGE_TOLERANCE
  )
  while
    not bracket:is_done()
    and math.abs(bracket.outside - bracket.inside)
      > EDGE_TOLERANCE * math.abs(bracket.inside - from)
  do
    local trial = self:profile(n, bracket:next_point(), inside, math.huge)
    bracket:narrow(trial.u[n], level - trial.chi2)
    inside = trial.chi2 < level and trial or inside
  end
  return bracket:middle()
end

-- Walks from the best point towards a bound, in steps that grow, until the profile crosses the level.
---@private
function Problem:edge(n, bound, level)
  local inside, from = self.best, self.best.u[n]
  local step = FIRST_STEP * self:unit(n, from)
  while inside.u[n] ~= bound do
    local at = bound == 0 and math.max(inside.u[n] - step, 0) or math.min(inside.u[n] + step, 1)
    local trial = self:profile(n, at, inside, level)
    if trial.chi2 > level then
      return self:value(n, self:crossing(n, inside, trial, level))
    end
    inside, step = trial, math.min(math.max(step, (GROWTH - 1) * math.abs(at - from)), LONGEST_STEP)
  end
  return self:value(n, bound)
end

local function read_range(range, label)
  local valid = check.is_plain(range)
    and #range == 2
    and check.is_finite(range[1])
    and check.is_finite(range[2])
  local low, high = check.pair(check.that(valid, range, label, "two numbers { low, high }"), label)
  if low >= high then
    check.fail("%s must have low < high, not { %g, %g }", label, low, high)
  end
  return low + 0.0, high + 0.0
end

local function read_criterion(statistic, options)
  if statistic ~= nil and options.statistic ~= nil then
    check.fail("'statistic' is given twice: beside 'free' and under 'options'")
  elseif statistic ~= nil then
    options.statistic = statistic
  end
  local criterion = Criterion.read(options.statistic, options.cl)
  if criterion.statistic == "ratio" then
    check.fail("a fit cannot minimise the statistic 'ratio', to which cl belongs; use 'likelihood'")
  end
  return criterion
end

---@param transitions alpaca.Transitions
---@param keywords table those of statistics.fit
---@return alpaca.Problem
function Problem.new(transitions, keywords)
  local rest = tables.merged(check.table(keywords, "the definition of a fit"))
  rest.free, rest.options, rest.starts, rest.seed, rest.statistic = nil, nil, nil, nil, nil
  local ranges = definition.by_name(check.table(keywords.free, "free"))
  local problem = setmetatable({
    transitions = transitions,
    names = tables.keys(ranges),
    low = {},
    high = {},
    logarithmic = {},
    zero = {}, -- its coordinate, in the ranges that hold it
    options = tables.merged(check.table(keywords.options or {}, "options")),
    seed = check.integer(keywords.seed or 1, "seed", math.mininteger, math.maxinteger),
  }, Problem)
  problem.criterion = read_criterion(keywords.statistic, problem.options)
  check.integer(#problem.names, "the number of free parameters", 1, 20)
  for _, name in ipairs(Evaluation.INPUTS) do
    if problem.options[name] ~= nil then
      check.fail("'%s' does not belong under 'options'; give it beside 'model'", name)
    end
  end
  for n, name in ipairs(problem.names) do
    local low, high = read_range(ranges[name], ("the range of '%s'"):format(name))
    problem.low[n], problem.high[n] = low, high
    problem.zero[n] = low <= 0 and high >= 0 and -low / (high - low) or nil
    problem.logarithmic[n] = low > 0 and high / low >= LOGARITHMIC_RATIO
  end
  problem.definition, problem.state = definition.read(rest, problem.names), problem.seed
  return problem
end

--- Finds the best point.
---@param count integer of the local searches
---@return { best: table<string, number>, chi2: number, dof: integer, chi2_sm: number }
function Problem:solve(count)
  local starts = self:starts(count, count * SAMPLES_PER_START * #self.names)
  points.check_all_used(self.definition, select(2, self:inputs(starts)))
  local bar <close> = progress.bar("fit")
  for n, start in ipairs(starts) do
    self.best = better(self.best, self:descend(start, nil, 0.05))
    if bar.update then
      bar.update(n, #starts + 1)
    end
  end
  self.best = better(self.best, self:descend(self.best.u, nil, 0.01)) -- a simplex can collapse early

  local best, inputs = {}, self:inputs({ self.best.u })
  for n, name in ipairs(self.names) do
    best[name] = self:value(n, self.best.u[n])
  end
  local there, likelihood = self:result(inputs), self.criterion.statistic == "likelihood"
  return {
    best = best,
    chi2 = (likelihood and there:likelihood_ratio() or there:chi2_tot())[1],
    dof = math.tointeger(there:dof()[1]),
    chi2_sm = likelihood and 0.0 or self:null(inputs, there)[1],
  }
end

--- Whether the best point has this parameter at an end of its range.
---@param n integer
---@return boolean
function Problem:is_at_bound(n)
  local u = self.best.u[n]
  return math.min(u, 1 - u) < 1e-4 * self:unit(n, u)
end

--- Where the profile of a parameter has risen by sigma² from the best point.
---@param name string
---@param sigma number
---@return number low
---@return number high
function Problem:interval(name, sigma)
  local level, n = self.best.chi2 + sigma ^ 2, 1
  while self.names[n] ~= name do
    n = n + 1
  end
  self.state = self.seed
  return self:edge(n, 0, level), self:edge(n, 1, level)
end

return Problem
