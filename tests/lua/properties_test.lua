-- What must hold for any couplings, mass and fa. The harness seeds the random numbers.
local native = require("alpaca.native")
local physics = require("physics")
local t = require("harness")

local mass, statistics, data = physics.mass, alpaca.statistics, alpaca.experimental_data
local CATALOGUE = physics.data("measurements").measurements

local log_uniform = t.log_uniform

local function append(list, items)
  return table.move(items, 1, #items, #list + 1, list)
end

-- Each distinct edge with the float on either side.
local function around(edges)
  local masses, seen = {}, { [0] = true }
  for _, edge in ipairs(edges) do
    if not seen[edge] then
      seen[edge] = true
      append(masses, { physics.beside(edge, -1), edge + 0.0, physics.beside(edge, 1) })
    end
  end
  return masses
end

local function random_masses(count)
  local masses = {}
  for i = 1, count do
    masses[i] = log_uniform(i % 2 == 0 and 1e-9 or 0.1, 99)
  end
  return masses
end

-- The masses between which the mixing of a meson has no prediction.
local function mixing_gap(meson)
  local M, m1 = mass[meson], physics.data("flavour").mixing.values[meson].m1
  return { meson:find("B") and 0.8 * (2 * m1 - M) or 0, 1.2 * M }
end
local GAPS = { K0 = mixing_gap("K0"), D0 = mixing_gap("D0") }
GAPS.B0, GAPS.Bs = mixing_gap("B0"), mixing_gap("Bs")

local MASSES
do
  local edges = append(physics.chiral_edges(), { 1e-9, 99, math.sqrt(physics.S) })
  for _, pole in ipairs({ "pi0", "pi+", "eta", "etap", "K0", "D0", "B0", "Bs" }) do
    append(edges, { mass[pole] })
    append(edges, GAPS[pole] or { math.sqrt(mass[pole] * (mass[pole] + physics.width[pole])) })
  end
  for _, production in ipairs(physics.productions()) do
    append(edges, { production.threshold })
  end
  MASSES = append(around(edges), random_masses(30))
end

-- Sizes over six decades; some couplings are absent.
local function sparse_values(basis)
  local values = t.random_values(basis)
  for _, slot in ipairs(native.coupling_slots(basis)) do
    values[slot.name] = values[slot.name] * (math.random(3) == 1 and 0 or log_uniform(1e-4, 100))
  end
  return values
end

-- Shapes that broadcast to (couplings, fa, ma).
local COUPLINGS = alpaca.array({
  { { physics.uv(t.random_values("derivative_above")) } },
  { { physics.uv(sparse_values("derivative_above")) } },
  { { physics.low(sparse_values("RL_below")) } },
  { { physics.uv(sparse_values("derivative_above")) * alpaca.complex(0.6, 0.8) } }, -- not Hermitian
  { { physics.low({}) } },
})
local FA = { { 1 }, { log_uniform(1e2, 1e15) }, { 1e17 } }

local CROSS_SECTIONS, OTHERS = {}, {}
for _, observable in ipairs(physics.observables()) do
  table.insert(observable.measure == "cross_section" and CROSS_SECTIONS or OTHERS, observable.name)
end

-- Every observable by name, in two passes rather than hundreds, since the widths are dear.
local function predict_all(ma, couplings, fa, br_dark, options)
  local results = {}
  for _, names in ipairs({ CROSS_SECTIONS, OTHERS }) do
    local s = names == CROSS_SECTIONS and physics.S or nil
    local values =
      select(4, native.predict(ma, couplings, fa, br_dark or 0, options or {}, names, "any", s))
    for i, name in ipairs(names) do
      results[name] = values[i]
    end
  end
  return results
end

local function is_mixing(name)
  return name:find("^delta_m") or name:find("_[DB]") or name == "epsK"
end

local function assert_within(values, low, high, label)
  physics.between(values:min(), low, high, label)
  physics.between(values:max(), low, high, label)
end

local LARGEST <const> = 1e300

t.test("the range of an array shows a NaN, as the tests below assume", function()
  assert(not pcall(assert_within, alpaca.array({ 1, 0 / 0, 2 }), 0, LARGEST))
end)

local function check_mixing(name, values, masses)
  local gap = GAPS[name == "epsK" and "K0" or name:sub(-2)]
  for _, for_couplings in ipairs(values:totable()) do
    for _, row in ipairs(for_couplings) do
      for i, ma in ipairs(masses) do
        if ma >= gap[1] and ma <= gap[2] then
          t.equal(row[i], 0 / 0, name)
        else
          physics.between(row[i], -LARGEST, LARGEST, name)
        end
      end
    end
  end
end

local function check_sums(results, set)
  local function ratio_of(name)
    return results[native.observable_key(name)][set]
  end
  local channels, total, hadrons = native.channels(), 0, 0
  for i, channel in ipairs(channels) do
    local ratio = ratio_of(channel.name)
    total = channel.sum and total or total + ratio
    hadrons = channel.hadronic and hadrons + ratio or hadrons
    for part = 1, channel.parts do
      ratio = ratio - ratio_of(channels[i + part].name)
    end
    if channel.parts > 0 then
      assert_within(ratio, -1e-15, 1e-15, channel.name)
    end
  end
  assert_within(total, 1 - 1e-14, 1 + 1e-14, "the sum of the branching ratios")
  assert_within(hadrons - ratio_of("a -> hadrons"), -1e-14, 1e-14, "the hadrons")
end

local function check_rates(masses, br_dark, options)
  local by_key = {}
  for name, values in pairs(predict_all(masses, COUPLINGS, FA, br_dark, options)) do
    by_key[native.observable_key(name)] = values
    if is_mixing(name) then
      check_mixing(name, values, masses)
    else
      local least = name:find("^delta_a_") and -LARGEST or 0
      assert_within(values, least, name:find("^a %->") and 1 or LARGEST, name)
    end
  end
  for set = 1, #COUPLINGS - 1 do -- the last ALP is stable
    check_sums(by_key, set)
  end
end

t.test("no rate is negative or NaN and branching ratios add up, around every edge", function()
  check_rates(MASSES)
end)

t.test("the same holds under every option, and with a dark sector", function()
  for _, options in ipairs({
    { integrator = "leadinglog" },
    { integrator = "no_rge", match_tildecouplings = false },
    { beta = "ytop" },
    { conventions = "alpaca-1.1" },
    { hadronic_model = "resonant" },
    { hadronic_model = "alpaca" },
  }) do
    local masses = append(random_masses(8), { mass.pi0, mass.K0, mass.Bs })
    check_rates(masses, { { 1 }, { math.random() }, { physics.beside(1, -1) } }, options)
  end
end)

-- A lepton's rates through a virtual ALP fall as fa⁴; precision_test.lua has them.
local VIRTUAL = { P_muonium = true }
for _, decay in ipairs({ "mu -> e", "tau -> e", "tau -> mu" }) do
  for _, rest in ipairs({ " gamma", " e e", " mu mu" }) do
    VIRTUAL[native.observable_key(decay .. rest)] = true
  end
end

-- Of the Higgs boson's decays, those without a Z make two ALPs.
local function power_of_fa(name)
  return name:find("^a %->") and 0 or name:find("^h %-> [^Z]*$") and 4 or 2
end

t.test("with fa, rates fall as its square and the ALP's branching ratios stay", function()
  for name, values in pairs(predict_all(random_masses(12), COUPLINGS[1], FA)) do
    local a, b = name:match("^[BDK][0sLS] %-> (%S+) (%S+)$")
    local has_standard_part = is_mixing(name) or (a and a == b)
    if not has_standard_part and name ~= "h" and not VIRTUAL[native.observable_key(name)] then
      for i = 2, #FA do
        t.near(values[i] * FA[i][1] ^ power_of_fa(name), values[1], 1e-14, 0, name)
      end
    end
  end
end)

t.test("every observable depends on the couplings over fa alone", function()
  local masses, c = random_masses(12), COUPLINGS[1]
  t.equal(predict_all(masses, 2 ^ 30 * c, 2 ^ 30 * 1e5), predict_all(masses, c, 1e5))
end)

t.test("no observable depends on the flavour basis", function()
  for _, integrator in ipairs({ "ode", "leadinglog", "no_rge" }) do
    local values, masses = t.random_values("derivative_above"), append(random_masses(6), { 0.3, 7 })
    local options = { integrator = integrator }
    t.near(
      predict_all(masses, physics.in_random_basis(values), 1e6, 0, options),
      predict_all(masses, physics.uv(values), 1e6, 0, options),
      1e-8
    )
  end
end)

t.test("measurements give proper values on the edges of their ranges and windows", function()
  data.tables("summary")
  for _, entry in ipairs(CATALOGUE) do
    local name = entry.s and { entry.observable, entry.s } or entry.observable
    local measurement = data.get_measurements(name, false, true)[entry.experiment]
    local edges, lengths = { 1e-9, 99 }, { 1 }
    for _, window in ipairs(append({ entry.mass }, entry.summary and entry.summary.windows or {})) do
      append(edges, { window[1], type(window[2]) == "number" and window[2] or nil })
    end
    append(append(lengths, entry.ctau or {}), entry.summary and entry.summary.ctau or {})
    local ma, ctau = alpaca.meshgrid(around(edges), append(around(lengths), { 0, math.huge }))
    local label = entry.observable .. ", " .. entry.experiment
    assert_within(measurement:decay_probability(ctau, ma, { { { 0 } }, { { 0.4 } } }), 0, 1, label)

    local central, left, right = measurement:get_values(ma, ctau)
    central, left, right = central:totable(), left:totable(), right:totable()
    for i, row in ipairs(central) do
      for j, value in ipairs(row) do
        local missing = value ~= value and left[i][j] ~= left[i][j] and right[i][j] ~= right[i][j]
        assert(
          missing or (math.abs(value) < LARGEST and left[i][j] >= 0 and right[i][j] > 0),
          label
        )
      end
    end
  end
end)

local function check_chi2(masses)
  local br_dark = { { 0 }, { 0.5 }, { 1 } }
  local options = { br_dark = br_dark, exclude_projections = false, include_superseded = true }
  local chi2 = statistics.get_chi2("all", around(masses), COUPLINGS, FA, options)
  assert_within(chi2:chi2_tot(), 0, #CATALOGUE * 1e300, "chi2")
  assert_within(chi2:dof(), 1, #CATALOGUE, "dof")
  assert_within(chi2:significance(), 0, 1e150 * (1 + 1e-15), "the significance")
end

t.test("χ² is a number on every threshold, with the summaries", function()
  data.tables("summary")
  local masses = { mass.pi0, mass["pi+"], mass.eta, mass.etap, mass.K0, mass.D0, mass.B0, mass.Bs }
  for _, production in ipairs(physics.productions()) do
    append(masses, { production.threshold })
  end
  check_chi2(masses)
end)

t.test("χ² is a number on the edges of the full tables", function()
  t.full_tables()
  local masses = { 1e-9, 99 }
  for _, entry in ipairs(CATALOGUE) do
    append(masses, entry.table and entry.mass or {})
  end
  check_chi2(masses)
end)

t.test("an integer is as good as its float", function()
  data.tables("summary")
  local function results(one)
    local huge, options = 10000000000000000 * one, { ew_scale = 91 * one }
    local values = { cG = one, cqL = { { one, 0, 0 }, { 0, 2 * one, one }, { 0, one, -one } } }
    local c = alpaca.ALPcouplings(values, 10000 * one, "derivative_above", options)
    local lhcb = data.get_measurements("B+ -> K+ mu mu").LHCb
    local chi2 = statistics.get_chi2("all", { one, 2 * one }, c, 1000000 * one, 0 * one, 0 * one)
    return {
      predict_all(2 * one, c, huge, 0 * one),
      (c * (3 * one) / (2 * one)):match_run(5 * one, "VA_below"):to_dict(),
      alpaca.cross_section("e e -> gamma a", one, c, 100 * one, huge),
      alpaca.decay_length({ one, 3 * one }, c, huge, { 0 * one, one }),
      { lhcb:get_values(one, 10 * one), lhcb:decay_probability(100 * one, one, 0 * one) },
      { chi2:chi2_tot(), statistics.significance(9 * one, 3 * one) },
      alpaca.benchmarks.BC11(huge, huge):to_dict(),
      alpaca.benchmarks.BC10(1000 * one, huge):to_dict(),
      alpaca.uvmodels.QED_DFSZ:get_couplings({ beta = one }, 1000 * one):to_dict(),
      alpaca.uvmodels.flaxion_benchmark:get_couplings({ eps = one }, 1000 * one):to_dict(),
    }
  end
  t.equal(results(1), results(1.0))
end)

local function check_alone_and_in_a_grid()
  local masses, sets, fa, br_dark = { 0.05, 0.3, 1.2, 1.7, 4, 9 }, {}, {}, {}
  for row = 1, 75 do -- more than one block
    local basis = row % 25 == 0 and "RL_below" or "derivative_above"
    local scale = basis == "RL_below" and 10 or 10 ^ (3 + row % 7)
    sets[row] = { alpaca.ALPcouplings(sparse_values(basis), scale, basis) }
    fa[row], br_dark[row] = { log_uniform(1e3, 1e9) }, { row % 2 * math.random() }
  end
  local all = predict_all(masses, sets, fa, br_dark)
  local chi2 = statistics.get_chi2("all", masses, sets, fa, 0, br_dark)
  for n, row in ipairs({ 1, 8, 9, 25, 26, 65, 75 }) do
    local column = n % #masses + 1
    local point = { masses[column], sets[row][1], fa[row][1], br_dark[row][1] }
    for name, value in pairs(predict_all(table.unpack(point))) do
      t.equal(all[name][row][column], value, name)
    end
    local alone = statistics.get_chi2("all", point[1], point[2], point[3], 0, point[4])
    t.equal(chi2:chi2_tot()[row][column], alone:chi2_tot())
    t.equal(chi2:significance()[row][column], alone:significance())
  end
end

t.test("a point has the same bits alone and in a grid, with the summaries", function()
  data.tables("summary")
  check_alone_and_in_a_grid()
end)

t.test("a point has the same bits alone and in a grid, with the full tables", function()
  t.full_tables()
  check_alone_and_in_a_grid()
end)

t.test("results have the same bits for any number of threads", function()
  t.write(
    "bits.lua",
    [[
    local function show(value)
      if type(value) == "number" then return print(("%a"):format(value)) end
      for _, item in ipairs(value) do show(item) end
    end
    local scan = alpaca.Scan({
      model = alpaca.uvmodels.nonuniversal_DFSZ,
      x = { "ma", alpaca.geomspace(0.02, 9, 24) },
      y = { "fa", alpaca.geomspace(1e3, 1e9, 70) },
      beta = 0.7,
    })
    show(scan:get_chi2("all"):significance())
    show(scan:branching_ratio("B+ -> K+ mu mu"))
    local c = alpaca.ALPcouplings({ cG = 1, cqL = 1 }, 1e4, "derivative_above")
    show(alpaca.decay_width("a", 1.6, c, 1e3))
    show(alpaca.statistics.get_chi2("all", 1.6, c, alpaca.geomspace(1e3, 1e9, 2100)):chi2_tot())
    ]]
  )
  local expected = t.succeeds('"$alpaca" --threads 1 bits.lua')
  t.equal(select(2, expected:gsub("0x", "")), 2 * 24 * 70 + 1 + 2100)
  for _, threads in ipairs({ 2, 5 }) do
    local got = t.succeeds(('"$alpaca" --threads %d bits.lua'):format(threads))
    assert(got == expected, threads .. " threads give other results")
  end
end)

local function warnings(code)
  local _, errors, status =
    t.run('local c = alpaca.ALPcouplings({ cqL = 1 }, 1e4, "derivative_above")\n' .. code)
  t.equal(status, 0, errors)
  local lines = {}
  for line in errors:gmatch("[^\n]*warning[^\n]*") do
    lines[#lines + 1] = line
  end
  return lines
end

t.test("a branching ratio above 1 is warned of once, at the user's line", function()
  local lines = warnings([[
    assert(alpaca.branching_ratio("B+ -> K+ a", 1, c, 1e3) < 1)
    assert(alpaca.branching_ratio("B+ -> K+ a", 1, c, { 1e6, 10, 20 })[2] > 1)
    assert(alpaca.branching_ratio("K+ -> pi+ a", 0.1, c, 1) > 1)]])
  t.equal(#lines, 1)
  t.contains(lines[1], "snippet.lua:3:", "branching ratio", "effective theory")
end)

t.test("a mass above the cut-off is warned of once, at the user's line", function()
  for _, call in ipairs({
    'alpaca.decay_width("a", ma, c, 1)',
    'alpaca.statistics.get_chi2("delta_mBs", { 1, ma }, c, { 0.1, 1 })',
  }) do
    local lines = warnings(([[
      local ma = 12.5; %s
      ma = 12.6; %s
      ma = 50; %s]]):format(call, call, call))
    t.equal(#lines, 1)
    t.contains(lines[1], "snippet.lua:3:", "cut-off", "effective theory")
  end
end)

t.test("large numbers that are no branching ratios are not warned of", function()
  local lines = warnings([[
    assert(alpaca.decay_length(0.01, c, 1e9) > 1)
    assert(alpaca.decay_width("a", 50, c, 5) > 1)
    assert(alpaca.meson_mixing("delta_mBs", 10, c, 1e6) > 1)
    assert(alpaca.cross_section("e e -> gamma a", 1, c, 100, 0.5) > 1)]])
  t.equal(lines, {})
end)

t.test("a map too large to keep its masses' tables has the bits of its single columns", function()
  local masses, constants = alpaca.geomspace(1e-4, 30, 260), alpaca.geomspace(1e5, 1e11, 520)
  local function ratio(ma, fa)
    return alpaca.statistics.get_chi2("all", ma, t.top_philic(), fa, { cl = 0.95 }):ratio()
  end
  local columns, rows = alpaca.meshgrid(constants, masses)
  local whole = ratio(rows, columns)
  for n = #masses, 1, -7 do
    t.equal(ratio(masses[n], constants), whole[n])
  end
  assert(whole:max() > 1)
end)

t.done()
