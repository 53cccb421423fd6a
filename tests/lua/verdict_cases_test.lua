-- The reference cases of the limits of single entries, and of r and q.
local t = require("harness")
local data, statistics = alpaca.experimental_data, alpaca.statistics

local reference = alpaca.json.load(t.root .. "/tests/reference/verdicts.json")

local function couplings_of(case)
  return alpaca.ALPcouplings.from_dict(reference.couplings[case.couplings])
end

local function measurement(case)
  if case.entry then
    data.add(case.entry)
  end
  local name = case.s and { case.transition, case.s } or case.transition
  return data.get_measurements(name, false, true)[case.experiment]
end

local function check_numbers(case, ...)
  local expected = {}
  for i = 1, select("#", ...) do
    local value = (case.expect or {})[i] or false
    expected[i] = value == "inf" and math.huge or tonumber(value) or 0 / 0
    t.equal(select(i, ...) == math.huge, value == "inf", "being infinite")
  end
  t.near({ ... }, expected, case.rtol, case.atol)
end

local checks = {}

function checks.get_values(case)
  check_numbers(case, measurement(case):get_values(case.ma, case.ctau))
end

function checks.get_limit(case)
  local entry = measurement(case)
  check_numbers(case, entry:get_limit(case.ma, case.ctau, case.br_dark, case.cl, case.options))
end

function checks.verdict(case)
  local expected = case.expect
  case.options.br_dark = case.br_dark
  local chi2 = statistics.get_chi2(case.sector, case.ma, couplings_of(case), case.fa, case.options)
  t.near(chi2:ratio(case.cl), expected.ratio, case.rtol, 0, "r")
  t.equal(chi2:strongest(case.cl), expected.strongest, "the strongest")
  t.near(chi2:likelihood_ratio(), expected.q, case.rtol, case.atol, "q")
  t.near(chi2:chi2_tot(), expected.chi2, case.rtol, case.atol, "χ²")
  t.equal(chi2:dof(), expected.dof, "dof")
end

function checks.decoupled(case)
  local none = alpaca.ALPcouplings({}, 1e4, "derivative_above")
  local chi2 = statistics.get_chi2(case.sector, case.ma, none, 1e5)
  t.equal(
    { ratio = chi2:ratio(), q = chi2:likelihood_ratio(), strongest = chi2:strongest() },
    case.expect
  )
end

function checks.limit(case)
  local scan = alpaca.Scan {
    model = couplings_of(case),
    x = { "ma", { case.ma } },
    y = { "fa", alpaca.geomspace(10, 1e13, 121) },
  }
  local intervals = scan:limit(case.sector, case.options)[1]
  local last = intervals[#intervals]
  t.near(last.high, case.expect.fa, case.rtol)
  t.equal(case.expect.by and last.high_by, case.expect.by)
end

function checks.fit(case)
  local fit = statistics.fit(case.sector, {
    model = couplings_of(case),
    ma = case.ma,
    br_dark = case.br_dark,
    free = { fa = case.range },
    statistic = "likelihood",
  })
  check_numbers(case, fit.delta_chi2, fit.best.fa)
end

for number, case in ipairs(reference.cases) do
  t.test(("%d: %s %s"):format(number, case.call, case.transition or case.sector), function()
    t.tables_of(case)
    checks[case.call](case)
  end)
end

t.done()
