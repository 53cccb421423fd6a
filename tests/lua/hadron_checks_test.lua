-- The checks of doc/physics/decays.md, and the functions of the hadronic models.
local native = require("alpaca.native")
local physics = require("physics")
local t = require("harness")

local digits, mass = physics.digits, physics.mass
local GLUON, FERMION, PURE_GLUON = physics.GLUON, physics.FERMION, physics.low({ cG = 1 })
local RANDOM = physics.low(t.random_values("RL_below"))

local function fixed(model)
  return { integrator = "no_rge", hadronic_model = model }
end

-- For fa = 1 GeV.
local function width(name, ma, couplings, model)
  return 1e6 * alpaca.decay_width(name, ma, couplings, 1e3, fixed(model))
end

t.test("on a pole the ALP decays as the meson does", function()
  for _, row in ipairs({
    { "pi0", "gamma gamma", "0.00834" },
    { "eta", "gamma gamma", "0.554" },
    { "eta_prime", "gamma gamma", "5.34" },
    { "eta_prime", "eta pi+ pi-", "79.9" },
    { "eta_prime", "eta pi0 pi0", "45.2" },
    { "eta", "pi+ pi- pi0", "0.301" },
    { "eta", "pi0 pi0 pi0", "0.434" },
    { "eta_prime", "pi+ pi- pi0", "0.844" },
    { "eta_prime", "pi0 pi0 pi0", "0.381" },
    { "eta", "gamma pi+ pi-", "0.0552" },
    { "eta_prime", "gamma pi+ pi-", "55.1" },
    { "eta_prime", "gamma omega", "5.58" },
    { "eta_prime", "pi+ pi- pi+ pi-", "0.0171" },
    { "eta_prime", "pi+ pi- pi0 pi0", "0.0386" },
  }) do
    local meson, final, keV = table.unpack(row)
    local ma = mass[meson] or mass.etap
    local angle = 1e3 * alpaca.mixing_angles(ma, PURE_GLUON, 1e3, fixed())[meson]
    digits(1e6 * width("a -> " .. final, ma, PURE_GLUON) / angle ^ 2, keV, meson .. " -> " .. final)
  end
end)

-- c_q = 2κ_q in place of c_G = 1.
local function traded()
  local sum = 1 / mass.u + 1 / mass.d + 1 / mass.s
  return physics.low({
    cuR = alpaca.diag({ 2 / mass.u / sum, 0 }),
    cdR = alpaca.diag({ 2 / mass.d / sum, 2 / mass.s / sum, 0 }),
  })
end

local function change_by_rotation(ma, model)
  return width("a -> hadrons", ma, traded(), model) / width("a -> hadrons", ma, PURE_GLUON, model)
end

t.test("a chiral rotation changes the hadronic width by the tabulated factors", function()
  local masses = { 0.3, 0.5, 0.8, 1.1, 1.3, 1.45, 1.7, 2.5 }
  for model, printed in pairs({
    chiral = { "1.05", "1.10", "1.15", "1.03", "1.14", "1.01", "1.02", "1.00" },
    resonant = { "1.05", "1.10", "1.15", "16", "1.4e3", "81", "9.5", "1.00" },
    alpaca = { "0.009", "1.27", "67", "4.2", "6.7", "10", "4.5", "1.00" },
  }) do
    for i, ratio in ipairs(change_by_rotation(masses, model):totable()) do
      digits(ratio, printed[i], ("%s at %g GeV"):format(model, masses[i]))
    end
  end
end)

t.test("in the chiral model it changes by 16% at most, away from the width's zero", function()
  local largest = {}
  for n, range in ipairs({ { 0.29, 0.61, 33 }, { 0.8, 3, 111 } }) do
    local ratios = change_by_rotation(alpaca.linspace(table.unpack(range)), "chiral")
    largest[n] = alpaca.abs(ratios - 1):max()
  end
  digits(alpaca.max(largest), "0.16") -- math.max would drop a NaN
end)

t.test("total widths of the gluon and fermion benchmarks", function()
  for _, row in ipairs({
    { 0.3, "2.64e-9", "4.22e-4" },
    { 0.65, "1.06e-8", "1.22e-3" },
    { 1.05, "1.56e-4", "4.39e-3" },
    { 1.45, "0.01265", "0.155" },
    { 2.0, "8.07e-3", "0.0766" },
    { 4.5, "0.0393", "3.12" },
  }) do
    digits(width("a", row[1], GLUON), row[2])
    digits(width("a", row[1], FERMION), row[3])
  end
end)

t.test("the manual's example", function()
  local c = physics.uv({ cqL = 1 })
  for model, printed in pairs({
    chiral = { "0.6346", "7.21e-9" },
    resonant = { "0.6610", "3.471e-10" },
  }) do
    local options = { hadronic_model = model }
    digits(alpaca.branching_ratio("a -> eta pi+ pi-", 1.2, c, 1000, options), printed[1])
    digits(alpaca.branching_ratio("B+ -> K+ e e", 1.2, c, 1000, options), printed[2])
  end
end)

t.test("every channel is continuous where the description changes", function()
  for _, model in ipairs({ "chiral", "resonant" }) do
    for _, ma in ipairs({ 1.5, 1.75, 1.8, 2, 2.5, 3, 3.5 }) do
      local sides = { physics.beside(ma, -1), physics.beside(ma, 1) }
      local widths = alpaca.alp_channels_decay_widths(sides, RANDOM, 1e3, fixed(model))
      for name, pair in pairs(widths) do
        t.near(pair[1], pair[2], 0, 1e-12 * widths["a -> hadrons"][1], name .. " at " .. ma)
      end
    end
  end
end)

t.test("a new channel is closed at its threshold, open above, and absent from 'alpaca'", function()
  for name, threshold in pairs(physics.chiral_thresholds()) do
    local widths = width("a -> " .. name, { threshold, threshold * (1 + 1e-6) }, RANDOM)
    assert(widths[1] == 0 and widths[2] > 0, name)
  end
  local old = alpaca.alp_channels_decay_widths({ 1.2, 2.3, 5 }, RANDOM, 1e3, fixed("alpaca"))
  for n = 25, 41 do
    local name = native.channels()[n].name
    t.equal(old[name], { 0, 0, 0 }, name)
  end
end)

t.test("a transition through a new channel has that one term", function()
  local counts, known = {}, native.channels()
  for _, process in ipairs(native.processes()) do
    local key = native.observable_key(process.name)
    counts[key] = (counts[key] or 0) + 1
  end
  for _, production in ipairs(physics.productions()) do
    for n = 25, 41 do
      local name = production.name:gsub("a$", known[n].name:sub(#"a -> " + 1))
      -- K → ππa leads to some of the same lists, but a kaon is too light for any of them.
      local count = counts[native.observable_key(name)]
      assert(count == 1 or count and production.parent:find("^K"), name)
    end
  end
  local function ratio(name)
    return alpaca.branching_ratio(name, 2.3, RANDOM, 1e9)
  end
  t.near(ratio("B- -> K- K- K0 pi+"), ratio("B+ -> K+ a") * ratio("a -> K+ K0 pi-"), 1e-14)
  t.near(ratio("B+ -> K+ sbar strange"), ratio("B+ -> K+ a") * ratio("a -> s s"), 1e-14)
end)

t.test("mixing angles broadcast, run the couplings and fall as 1/fa", function()
  local c = physics.uv({ cG = 1, cqL = 0.5 })
  local angles = alpaca.mixing_angles({ 0.3, 1.2 }, c, { { 1e4 }, { 1e6 } })
  local alone = alpaca.mixing_angles(1.2, c:match_run(1.2, "RL_below"), 1e4, fixed())
  for _, meson in ipairs({ "pi0", "eta", "eta_prime" }) do
    t.near(angles[meson][1][2], alone[meson], 1e-12)
    t.near(100 * angles[meson][2], angles[meson][1], 1e-14)
  end
end)

t.test("hadronic_spread compares numbers, arrays and named tables element by element", function()
  t.equal(alpaca.hadronic_models, { "chiral", "resonant", "alpaca" })
  local values = { chiral = { 1, 5, 0 / 0, 2 }, resonant = { 3, 4, 1, 0 / 0 }, alpaca = 2 }
  local function of(model)
    return values[model]
  end
  t.equal({ alpaca.hadronic_spread(of) }, { { 1, 2, 0 / 0, 0 / 0 }, { 3, 5, 0 / 0, 0 / 0 } })
  t.equal({ alpaca.hadronic_spread(of, { "alpaca" }) }, { 2, 2 })
  local low, high = alpaca.hadronic_spread(function(model)
    return alpaca.alp_channels_branching_ratios({ 1.3 }, FERMION, 1e3, fixed(model))
  end)
  t.equal(low["a -> kaon kaon pion"], { 0 })
  t.equal(
    high["a -> muon muon"],
    alpaca.branching_ratio("a -> mu mu", { 1.3 }, FERMION, 1e3, fixed())
  )
  alpaca.export.csv(high, "high.csv")
  t.contains(t.read("high.csv"), "# hadronic model: greatest of chiral, resonant, alpaca\n")
end)

t.test("hadronic_spread refuses what it cannot compare", function()
  local function refuses(f, models, ...)
    t.raises(function()
      alpaca.hadronic_spread(f, models)
    end, ...)
  end
  refuses(3, nil, "a function")
  refuses(print, { "chirl" }, "hadronic_model", "chiral")
  refuses(function() end, nil, "returned nothing", "chiral")
  refuses(string.upper, nil, "the result of f")
  refuses(function(model)
    return alpaca.linspace(0, 1, #model)
  end, nil, "the result of f", "shape")
  refuses(function(model)
    return { [model] = 1 }
  end, nil, "in every model")
  refuses(function(model)
    return { always = 1, later = model == "alpaca" and 2 or nil }
  end, nil, "'later' in every model")
  refuses(function()
    local endless = {}
    endless.next = endless
    return endless
  end, nil, "contains itself")
end)

t.test("hadronic_spread sees each result of a function that refills one table", function()
  for _, key in ipairs({ 1, "x" }) do
    local reused = {}
    local low, high = alpaca.hadronic_spread(function(model)
      reused[key] = #model
      return reused
    end)
    t.equal({ low[key], high[key] }, { #"chiral", #"resonant" })
  end
end)

t.test("results, saved files, exports and plots record their model", function()
  local scan = alpaca.Scan {
    model = t.top_philic(),
    x = { "ma", { 0.5, 1.3 } },
    y = { "fa", { 1e4, 1e8 } },
  }
  for model, options in pairs({
    chiral = {},
    resonant = { hadronic_model = "resonant" },
    alpaca = { conventions = "alpaca-1.1" },
  }) do
    scan:get_chi2("B+ -> K+ mu mu", options):save("chi2.json")
    local chi2 = alpaca.statistics.load("chi2.json")
    t.equal(chi2.hadronic_model, model)
    local rows = alpaca.statistics.explain("B+ -> K+ mu mu", 1.3, GLUON, 1e4, options)
    t.equal(rows[1].hadronic_model, model)
    alpaca.export.csv(chi2, "chi2.csv")
    t.contains(t.read("chi2.csv"), "# hadronic model: " .. model .. "\n")
    alpaca.plotting.exclusionplot(scan.x, scan.y, chi2):save("chi2.html")
    local ratios = alpaca.alp_channels_branching_ratios({ 1, 2 }, GLUON, 1e3, options)
    alpaca.plotting.alp_channels_plot({ 1, 2 }, ratios):save("ratios.html")
    for _, page in ipairs({ "chi2.html", "ratios.html" }) do
      local ending = options.conventions and " with conventions alpaca-1.1." or "."
      t.contains(t.read(page), "Hadronic model: " .. model .. ending)
    end
  end
  t.equal(alpaca.statistics.load(t.root .. "/tests/samples/chi2-1.json").hadronic_model, "alpaca")
  local fit = alpaca.statistics.fit("B+ -> K+ a", {
    model = t.top_philic(),
    ma = 2,
    free = { fa = { 1e6, 1e10 } },
    options = { hadronic_model = "resonant" },
  })
  t.equal(fit.hadronic_model, "resonant")
end)

t.test("the running takes the keyword, and does not depend on it", function()
  local c = physics.uv({ cG = 1 })
  t.equal(
    c:match_run(1, "RL_below", { hadronic_model = "resonant" }):to_dict(),
    c:match_run(1, "RL_below"):to_dict()
  )
end)

t.done()
