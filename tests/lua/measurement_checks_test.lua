-- The checks of doc/physics/statistics.md; tests/c has those that start from a bare prediction.
local physics = require("physics")
local t = require("harness")

local data, statistics, digits = alpaca.experimental_data, alpaca.statistics, physics.digits
local NONE = physics.uv({})

local function in_both_tiers(name, body)
  t.test(name .. ", with the summaries", function()
    body(data.tables("summary"))
  end)
  t.test(name .. ", with the full tables", function()
    t.full_tables()
    body("full")
  end)
end

in_both_tiers("the manual's LHCb limit", function(tier)
  local lhcb = data.get_measurements("B+ -> K+ mu mu").LHCb
  local limit, left, right = lhcb:get_values(1.2, 100)
  digits(limit, tier == "full" and "2.54599857e-8" or "2.50000000e-8")
  t.equal(left, 0)
  t.near(right / limit, 1.06916471e-9 / 2.54599857e-8, 1e-8)
  local manual = { conventions = "alpaca-1.1" }
  digits(lhcb:decay_probability(100, 1.2), "0.3542293")
  digits(lhcb:decay_probability(100, 1.2, 0, manual), "0.47188142")
end)

t.test("maps beyond their lifetimes", function()
  t.full_tables()
  local dimuon = data.get_measurements("B+ -> K+ mu mu")
  digits(dimuon.LHCb:get_limit(1.2, 100), "7.187431e-8")
  digits(dimuon.LHCb:get_limit(1.2, 100, 0, 0.95, { conventions = "alpaca-1.1" }), "5.395420e-8")
  digits(dimuon.CHARM:decay_probability(4, 0.3), "3.890885e-4")
  digits(data.get_measurements("K+ -> pi+ a").NA62:decay_probability(1.5, 0.08), "0.007064198")
end)

-- The chance to fly further than r, by Simpson's rule in cos θ of the parent's frame.
local function escape_probability(M, m, ma, boost, r, ctau)
  local energy = (M ^ 2 + ma ^ 2 - m ^ 2) / (2 * M)
  local sum, steps = 0, 400
  for i = 0, steps do
    local along = (2 * i / steps - 1) * math.sqrt(energy ^ 2 - ma ^ 2)
    local in_lab = math.sqrt(1 + boost ^ 2) * energy + boost * along
    local weight = i % steps == 0 and 1 or 2 + 2 * (i % 2)
    sum = sum + weight * math.exp(-r * ma / (ctau * math.sqrt(in_lab ^ 2 - ma ^ 2)))
  end
  return sum / (3 * steps)
end

t.test("the boost average is the integral over the angle", function()
  local belle, mass = data.get_measurements("B+ -> K+ a")["Belle II"], physics.mass
  digits(belle:decay_probability(20, 2), "0.01722562")
  digits(belle:decay_probability(100, 2), "0.419998")
  for _, ma in ipairs({ 0.01, 0.5, 2, 4 }) do
    for _, ctau in ipairs({ 20, 100, 1e4 }) do
      local direct = escape_probability(mass["B+"], mass["K+"], ma, 0.28, 100, ctau)
      t.near(belle:decay_probability(ctau, ma), direct, ma == 2 and 1e-7 or 5e-4)
    end
  end
end)

in_both_tiers("the Belle II excess without a signal", function(tier)
  local chi2 = statistics.get_chi2("B+ -> K+ a", 2.05, NONE, 1e6)
  local belle = chi2:extract_measurements({ { "B+ -> K+ a", "Belle II" } })
  digits(belle:chi2_tot(), tier == "full" and "6.428" or "5.796")
  t.equal(belle:dof(), 1)
end)

in_both_tiers("zero couplings are nowhere excluded at 2σ", function()
  local near_the_excess = alpaca.linspace(0.002, 5, 2500)
  for _, masses in ipairs({ alpaca.geomspace(1e-9, 99, 500), near_the_excess }) do
    local chi2 = statistics.get_chi2("all", masses, NONE, 1e6)
    physics.between(chi2:significance():max(), 0.1, 2)
    assert(chi2:dof():min() > 0)
  end
end)

t.test("significance", function()
  digits(statistics.significance(4, 1), "2.000000000")
  digits(statistics.significance(6.180074306, 2), "2.000000000")
  digits(statistics.significance(100, 10), "8.376560212")
  digits(statistics.significance(2000, 50), "42.07157252")
  t.near(statistics.significance(1e300, 3), 1e150, 1e-15)
end)

t.test("a shared measurement counts once", function()
  data.tables("summary")
  local ma, fa = alpaca.meshgrid({ 0.1, 1, 2, 4 }, { 1e3, 1e5, 1e7 })
  local function totals(sectors)
    local chi2 = statistics.get_chi2(sectors, ma, t.top_philic(), fa)
    return { chi2:chi2_tot(), chi2:dof() }
  end
  local expected = totals("bsa_lfu")
  assert(totals("BKinv")[1]:max() > 1)
  for _, pair in ipairs({ { "bsa_lfu", "bsa_lfu" }, { "BKinv", "bsa_lfu" } }) do
    t.equal(totals(pair), expected)
    t.equal(totals(alpaca.sectors.combine_sectors(pair, "both", "both")), expected)
  end
end)

-- From here on the catalogue has entries of our own, on observables that it otherwise lacks.

local function limit(observable, signature, detector)
  local experiment = ("%s %g"):format(signature, detector.boost)
  data.add({
    observable = observable,
    experiment = experiment,
    signature = signature,
    kind = "limit",
    cl = 0.9,
    value = 1e-9,
    detector = detector,
  })
  return data.get_measurements(observable)[experiment]
end

t.test("in one detector the three signatures add up to 1", function()
  local ctau, ma = alpaca.meshgrid(
    { 0, 1e-300, 1e-3, 0.1, 1, 30, 1e3, 1e12, math.huge },
    { 1e-9, 0.3, 2, 4.3, physics.beside(physics.mass.Bs - physics.mass.phi, -1) }
  )
  for _, boost in ipairs({ 0, 0.28, 30 }) do
    local sum = 0
    for _, search in ipairs({
      limit("Bs -> phi tau tau", "prompt", { r_min = 0.1, boost = boost }),
      limit("Bs -> phi tau tau", "displaced", { r_min = 0.1, r_max = 100, boost = boost }),
      limit("Bs -> phi tau tau", "invisible", { r_max = 100, boost = boost }),
    }) do
      sum = sum + search:decay_probability(ctau, ma)
    end
    t.near({ sum:min(), sum:max() }, { 1, 1 }, 1e-14)
  end
end)

t.test("the prompt signal of a long-lived ALP does not depend on its dark width", function()
  local name, c, fa, r_min =
    "Bs -> phi e mu", physics.uv(t.random_values("derivative_above")), 1e10, 0.1
  local search = limit(name, "prompt", { r_min = r_min, boost = 0.28 })
  local br_dark = { 0, 0.5, 0.99 }
  local ctau = alpaca.decay_length(0.3, c, fa, br_dark)
  local signal = search:decay_probability(ctau, 0.3, br_dark)
    * alpaca.branching_ratio(name, 0.3, c, fa, br_dark)
  physics.between(r_min / ctau:min(), 0, 1e-3)
  t.near(signal:min(), signal:max(), r_min / ctau:min())
end)

t.test("of two exclusions only the stronger is constraining, however strong", function()
  local names, pulls = { "Upsilon(2S)", "Upsilon(4S)" }, { 20, 3 }
  for i, name in ipairs(names) do
    data.add({
      observable = name,
      experiment = "Pull",
      signature = "flat",
      kind = "measurement",
      value = pulls[i],
      errors = { 1, 1 },
    })
  end
  local ma, fa = alpaca.meshgrid({ 0.1, 1 }, { 1e3, 1e5 })
  local chi2 = statistics.get_chi2(names, ma, NONE, fa)
  t.equal({ chi2[1]:significance():min(), chi2[2]:significance():max() }, pulls)
  for _, mode in ipairs({ "grid", "y", "y-inverted" }) do
    t.equal(chi2:constraining_observables(mode):get_observables(), { names[1] }, mode)
    t.equal(chi2:constraining_measurements(mode):get_observables(), { names[1] }, mode)
  end
end)

t.done()
