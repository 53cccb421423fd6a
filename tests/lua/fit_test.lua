-- statistics.fit and its intervals.
local t = require("harness")
local statistics = alpaca.statistics

local c = t.top_philic()
local TRUTH = { ma = 0.8, fa = 3e5, br_dark = 0.6 }
local INJECTED = { name = "injected", tex = "", obs_measurements = {} }

-- Rates with errors of 2%, from a detector that sees every decay or none.
for observable, signature in pairs({
  ["B+ -> K+ a"] = "invisible",
  ["B+ -> K+ mu mu"] = "prompt",
  ["B+ -> K+ e e"] = "prompt",
}) do
  local rate = alpaca.branching_ratio(observable, TRUTH.ma, c, TRUTH.fa, TRUTH.br_dark)
    * (signature == "invisible" and TRUTH.br_dark or 1)
  alpaca.experimental_data.add {
    observable = observable,
    experiment = "Injected",
    signature = signature,
    kind = "measurement",
    value = rate,
    errors = { 0.02 * rate, 0.02 * rate },
    detector = signature == "invisible" and { r_max = 1e30 } or { r_min = 1e30 },
  }
  INJECTED.obs_measurements[observable] = { "Injected" }
end
local sector = alpaca.sectors.Sector(INJECTED)

t.test("the fit recovers an injected signal", function()
  local fit = statistics.fit(
    sector,
    { model = c, ma = TRUTH.ma, free = { fa = { 1e3, 1e9 }, br_dark = { 0, 1 } } }
  )
  t.near(fit.best, { fa = TRUTH.fa, br_dark = TRUTH.br_dark }, 1e-4)
  t.near(
    { fit.chi2, fit.chi2_sm, fit.delta_chi2, fit.dof },
    { 0, 3 / 0.02 ^ 2, 3 / 0.02 ^ 2, 3 },
    1e-9,
    1e-4
  )
  t.contains(tostring(fit), "fa = 3e+05", "Δχ²", "2 degrees of freedom")

  -- At each end of an interval, the best of a fine scan of the other parameter is sigma² worse.
  for sigma = 1, 2 do
    local low, high = fit:interval("br_dark", sigma)
    assert(low < TRUTH.br_dark and TRUTH.br_dark < high)
    for _, br_dark in ipairs({ low, high }) do
      local profile =
        statistics.get_chi2(sector, TRUTH.ma, c, alpaca.linspace(2.8e5, 3.2e5, 2000), 0, br_dark)
      t.near(profile:chi2_tot():min(), sigma ^ 2, 0.01)
    end
  end
end)

t.test("it recovers the mass too", function()
  local fit = statistics.fit(
    sector,
    { model = c, br_dark = TRUTH.br_dark, free = { ma = { 0.25, 0.85 }, fa = { 1e4, 1e7 } } }
  )
  t.near(fit.best, { ma = TRUTH.ma, fa = TRUTH.fa }, 0.01)
  local low, high = fit:interval("ma")
  assert(low < TRUTH.ma and TRUTH.ma < high)
end)

local function one_parameter(range, seed)
  return statistics.fit(
    sector,
    { model = c, ma = TRUTH.ma, br_dark = TRUTH.br_dark, free = { fa = range }, seed = seed }
  )
end

t.test("with one parameter, the interval is the errors propagated", function()
  local error = 0.02 / math.sqrt(3)
  t.near(
    { one_parameter({ 1e3, 1e9 }):interval("fa") },
    { TRUTH.fa / math.sqrt(1 + error), TRUTH.fa / math.sqrt(1 - error) },
    1e-4
  )
end)

t.test("parameters stay within their bounds", function()
  local fit = one_parameter({ 4e5, 1e9 })
  t.near({ fit.best.fa, (fit:interval("fa")) }, { 4e5, 4e5 }, 1e-4)
  assert(fit.best.fa >= 4e5)
  t.contains(tostring(fit), "at a bound")
end)

t.test("the same seed gives the same bits, and math.random is left alone", function()
  math.randomseed(1)
  local expected = math.random()
  math.randomseed(1)
  t.equal(one_parameter({ 1e3, 1e9 }, 7).best, one_parameter({ 1e3, 1e9 }, 7).best)
  t.equal(math.random(), expected)
end)

t.test("model parameters, functions and options take part", function()
  local model =
    alpaca.uvmodels.ModelBase("top", { cuR = alpaca.diag { 0, 0, alpaca.symbol("ct") } })
  local definition = {
    model = model,
    ma = TRUTH.ma,
    fa = 2 * TRUTH.fa,
    scale = c.scale,
    free = { ct = { 0.01, 100 } },
  }
  function definition.br_dark(point)
    return 0.75 * point.ma
  end
  t.near(statistics.fit(sector, definition).best.ct, 2, 1e-4)
  definition.options = { integrator = "leadinglog" }
  assert(math.abs(statistics.fit(sector, definition).best.ct - 2) > 0.01)
end)

t.test("a tiny best value in a range that holds zero is found, with its interval", function()
  local function model(point)
    return point.k * c
  end
  local scale, error = 1e-6, 0.02 / math.sqrt(3)
  for _, range in ipairs({ { -1, 1 }, { -10, 0 }, { 0, 1000 } }) do
    local fit = statistics.fit {
      sector,
      model = model,
      ma = TRUTH.ma,
      br_dark = TRUTH.br_dark,
      fa = scale * TRUTH.fa,
      free = { k = range },
    }
    local sign, low, high = fit.best.k < 0 and -1 or 1, fit:interval("k")
    t.near({ sign * fit.best.k, high - low }, { scale, scale * error }, 2e-3)
    t.lacks(tostring(fit), "at a bound")
  end
end)

t.test("what min_probability removes at the point is removed for the Standard Model too", function()
  local options = { min_probability = 0.9 } -- only 60% of the decays are invisible
  local fit = statistics.fit(sector, {
    model = c,
    ma = TRUTH.ma,
    br_dark = TRUTH.br_dark,
    free = { fa = { 1e3, 1e9 } },
    options = options,
  })
  t.near({ fit.best.fa, fit.dof, fit.chi2_sm }, { TRUTH.fa, 2, 2 / 0.02 ^ 2 }, 1e-4)
end)

t.test("definitions that make no sense are refused", function()
  t.raises(function()
    one_parameter({ 1e9, 1e3 })
  end, "'fa'", "low < high", "1e+09")
  t.raises(function()
    statistics.fit(sector, { model = c, ma = 1, fa = 1e3 })
  end, "free")
  t.raises(function()
    statistics.fit(sector, { model = c, ma = 1, free = { fa = { 1, 2 }, brdark = { 0, 1 } } })
  end, "'brdark'")
  t.raises(function()
    statistics.fit(
      sector,
      { model = c, ma = 1, free = { fa = { 1, 2 } }, options = { integrater = 1 } }
    )
  end, "'integrater'")
  t.raises(function()
    one_parameter({ 1e3, 1e9 }):interval("ma")
  end, "'ma'", "fa")
end)

t.test("an interval rests on the data and the model of its fit", function()
  local model = alpaca.uvmodels.ModelBase("top", { cuR = alpaca.diag { 0, 0, 1 } })
  local transitions = { "B+ -> K*+ a" }
  local entry = {
    observable = transitions[1],
    experiment = "Before",
    signature = "invisible",
    kind = "measurement",
    value = 1e-5,
    errors = { 1e-6, 1e-6 },
    detector = { r_max = 100 },
  }
  alpaca.experimental_data.add(entry)
  local fit = statistics.fit(
    transitions,
    { model = model, ma = 2, br_dark = 1, free = { fa = { 1e4, 1e8 } } }
  )
  local before, tier = { fit:interval("fa") }, alpaca.experimental_data.tables()
  entry.experiment, entry.value = "After", 2e-5
  alpaca.experimental_data.add(entry)
  transitions[2], model.couplings.cuR[3][3] = "B+ -> K+ a", 2
  alpaca.experimental_data.tables("summary")
  local after = { fit:interval("fa") }
  alpaca.experimental_data.tables(tier)
  t.equal(after, before)
end)

t.test("a range given twice, or a keyword inside one, is refused", function()
  local function fit(free)
    statistics.fit("BKinv", { model = c, ma = 2, free = free })
  end
  t.raises(function()
    fit { fa = { 1e4, 1e8 }, [alpaca.symbol("fa")] = { 1e5, 1e6 } }
  end, "'fa' is given twice")
  t.raises(function()
    fit { fa = { 1e4, 1e8, log = false } }
  end, "the range of 'fa'", "'log'")
end)

t.test("one table with all the arguments loses none of them", function()
  local definition = { model = c, ma = 2, free = { fa = { 1e4, 1e8 } }, starts = 1 }
  local expected = statistics.fit("BKinv", definition).best
  t.equal(statistics.fit({ "BKinv", definition }).best, expected)
  t.equal(statistics.fit({ transitions = "BKinv", definition = definition }).best, expected)
  for name, arguments in pairs({
    ma = { "BKinv", definition, ma = 1 },
    transitions = { "BKinv", definition, transitions = "Kpiinv" },
    definition = { "BKinv", definition, definition = { ma = 1 } },
  }) do
    t.raises(function()
      statistics.fit(arguments)
    end, ("fit: '%s' is given twice"):format(name))
  end
end)

t.done()
