-- The effective couplings, the QCD axion and the stars (doc/physics/astrophysics.md).
local t = require("harness")
local physics = require("physics")
local tables = require("alpaca.support.tables")

local single, signal = alpaca.benchmarks.single, alpaca.stellar_signal
local DATA, NAMES = physics.data("astrophysics"), { "g_agg", "g_ae", "g_amu", "g_ap", "g_an" }
local FA = 1e6

local function alone(observable, ma, name, g, options)
  return signal(observable, ma, single(name, g, FA), FA, options)
end

local calls = {}

function calls.effective_couplings(case, c)
  local g = alpaca.effective_couplings(case.ma, c, case.fa)
  return tables.picked(g, tables.keys(case.expect))
end

function calls.qcd_axion_mass(case, c)
  return alpaca.qcd_axion_mass(c, case.fa)
end

function calls.qcd_axion_band(case)
  return { alpaca.qcd_axion_band(case.name, case.ma) }
end

function calls.single(case)
  local expected = { values = case.expect, scale = 1, basis = "VA_below" }
  case.expect = alpaca.ALPcouplings.from_dict(expected):to_dict().values -- with the zeros
  return single(case.name, case.g, case.fa):to_dict().values
end

function calls.decay_width(case, c)
  return alpaca.decay_width(case.transition, case.ma, c, case.fa)
end

function calls.stellar_signal(case, c)
  return signal(case.transition, case.ma, c, case.fa, case.br_dark)
end

function calls.get_chi2(case, c)
  local chi2 = alpaca.statistics.get_chi2(case.sector, case.ma, c, case.fa)
  t.equal(chi2:dof(), case.expect.dof, "dof")
  return { chi2 = chi2:chi2_tot(), dof = chi2:dof(), ratio = chi2:ratio() }
end

local reference = alpaca.json.load(t.root .. "/tests/reference/astrophysics.json")
for number, case in ipairs(reference.cases) do
  t.test(("case %d: %s %s"):format(number, case.call, case.transition or ""), function()
    local c = case.couplings and alpaca.ALPcouplings.from_dict(reference.couplings[case.couplings])
    local got = calls[case.call](case, c)
    t.near(got, case.expect, case.rtol, case.atol)
  end)
end

t.test("signals of a photon coupling", function()
  physics.digits(alone("HB_cooling", 1e-9, "g_agg", 1e-10), "5.328e34")
  physics.digits(alone("SN1987A_cooling", 0.1, "g_agg", 1e-8), "8.059e52")
  physics.digits(alone("SN_deposition", 0.1, "g_agg", 1e-9), "2.651e51")
  physics.digits(alone("SN1987A_gamma_rays", 0.01, "g_agg", 1e-11), "7.716")
end)

t.test("neutron stars lose their power over a heavy ALP", function()
  physics.digits(alone("NS_cooling", 5e-6, "g_ap", 1.5e-9), "0.4450")
  t.near(alone("NS_cooling", 1e-12, "g_an", 1.3e-9), 1, 1e-3)
end)

local KSVZ = alpaca.ALPcouplings({ cG = 0.5 }, 1e9, "derivative_above")

local function dfsz(sin2, scale)
  local charges = { uR = sin2 / 3, dR = (1 - sin2) / 3, eR = (1 - sin2) / 3 }
  return alpaca.uvmodels.PQChargedModel("DFSZ", charges):get_couplings({}, scale)
end

t.test("the coefficients of the QCD axion", function()
  for _, row in ipairs({
    { KSVZ, "-1.963", "-0.479", "-0.013", "0.0007" },
    { dfsz(0, 200), "0.704", "-0.621", "0.267", "0.333" },
    { dfsz(1, 200), "0.704", "-0.189", "-0.145", "0.002" },
    { dfsz(1, 1e9), "0.704", "-0.295", "-0.044", "0.083" },
  }) do
    local couplings, fa = row[1], 1e9
    local ma = alpaca.qcd_axion_mass(couplings, fa)
    local g = alpaca.effective_couplings(ma, couplings, fa, { hadronic_model = "alpaca" })
    local f = fa / (2 * couplings.cG) -- with the sign of cG
    physics.digits(g.g_agg * 2 * math.pi * f * 137.035999, row[2], "C_gamma")
    physics.digits(-g.g_ap * f / physics.mass.p, row[3], "C_p")
    physics.digits(-g.g_an * f / physics.mass.n, row[4], "C_n")
    physics.digits(-g.g_ae * f / physics.mass.e, row[5], "C_e")
  end
  local g_agg = alpaca.effective_couplings(1e-12, KSVZ, 1e9).g_agg
  physics.digits(g_agg * 2e9 * math.pi * 137.035999, "-1.966", "C_gamma of the default model")
end)

t.test("neutron stars exclude the KSVZ axion above 19 meV", function()
  local ma = alpaca.qcd_axion_mass(KSVZ, 3e8)
  physics.digits(1e12 * ma / math.sqrt(signal("NS_cooling", ma, KSVZ, 3e8)), "19")
end)

t.test("a single coupling is alone, whatever fa is", function()
  for _, name in ipairs(NAMES) do
    for _, fa in ipairs({ 1, 1e12 }) do
      for other, g in pairs(alpaca.effective_couplings(1e-15, single(name, -2e-9, fa), fa)) do
        t.near(g, other == name and -2e-9 or 0, 1e-12, 1e-23, other)
      end
    end
  end
end)

t.test("one nucleon's coupling leaves the other's exactly 0", function()
  local g = alpaca.geomspace(1e-12, 1e-5, 30)
  for name, other in pairs({ g_ap = "g_an", g_an = "g_ap" }) do
    local values = alpaca.effective_couplings(0.01, single(name, g, FA), FA)[other]
    t.equal({ values:min(), values:max() }, { 0, 0 }, other)
    local slight = single(name, 1e-9, FA) + single(other, 1e-20, FA)
    t.near(alpaca.effective_couplings(0.01, slight, FA)[other], 1e-20, 1e-3)
  end
end)

t.test("the QCD mass and the band broadcast", function()
  local sets = alpaca.array({ { 1 }, { -2 }, { 0 } }) * KSVZ
  local unit = 5.691e-12
  t.near(
    alpaca.qcd_axion_mass(sets, { 1e9, 1e10 }),
    { { unit, unit / 10 }, { 2 * unit, unit / 5 }, { 0, 0 } },
    1e-14
  )
  local low, high = alpaca.qcd_axion_band("g_agg", { unit, 2 * unit })
  local g = math.abs(alpaca.effective_couplings(unit, KSVZ, 1e9).g_agg)
  physics.between(g, low[1], high[1])
  t.near({ low[2], high[2] }, { 2 * low[1], 2 * high[1] }, 1e-14)
end)

t.test("a signal is 0 beyond each ceiling, and only there", function()
  local strange = alpaca.ALPcouplings({ cdV = physics.entry(1, 2, FA) }, physics.mass.e, "VA_below")
  local others = single("g_agg", 1e-12, FA) + single("g_ae", 1e-14, FA) + single("g_an", 1e-11, FA)
  for _, row in ipairs(DATA.signals) do
    local ma = row.type == "gamma_rays" and 1e-6 or 1e-9
    for name, ceiling in pairs(row.ceiling) do
      local direction = name == "g_sd" and strange or single(name, 1, FA)
      local sets = alpaca.array({ 0.99, 1.01, -1.01 }) * ceiling * direction + others
      local values = signal(row.observable, ma, sets, FA)
      assert(values[1] > 0, row.observable .. " " .. name)
      t.equal({ values[2], values[3] }, { 0, 0 }, row.observable .. " " .. name)
    end
  end
end)

t.test("dark decays leave cooling alone, and take the other signals away", function()
  local dark = { br_dark = { 0, 0.5, 1 } }
  local cooling = alone("SN1987A_cooling", 0.03, "g_agg", 1e-8, dark)
  assert(cooling[1] > 0)
  t.equal(cooling, { cooling[1], cooling[1], cooling[1] })
  for _, observable in ipairs({ "SN_deposition", "SN1987A_gamma_rays" }) do
    local values = alone(observable, 0.03, "g_agg", 1e-9, dark)
    physics.between(values[2] / values[1], 1e-9, 0.99, observable)
    t.equal(values[3], 0)
  end
end)

t.test("signals are finite and not negative", function()
  local ma, fa, br_dark, sets = {}, {}, {}, {}
  for n = 1, 60 do
    ma[n] = { { 10 ^ (14 * math.random() - 12) } }
  end
  for n, edge in ipairs({ 1e-12, 1e-6, 2e-5, 1e-3, 0.1349768, 0.17611758, 0.3, 0.7, 100 }) do
    ma[60 + n] = { { edge } }
  end
  for n = 1, 40 do
    fa[n], br_dark[n] = 10 ^ (19 * (n - 1) / 39), ({ 0, math.random(), 0, 1 })[n % 4 + 1]
  end
  for n = 1, 12 do
    local values = t.random_values("VA_below")
    for name in pairs(tables.merged(values)) do
      values[name] = values[name] * (n > 1 and (n == 2 or math.random() < 0.3) and 1 or 0)
    end
    sets[n] = { alpaca.ALPcouplings(values, 100, "VA_below") }
  end
  for _, name in ipairs(NAMES) do
    sets[#sets + 1] = { single(name, 1, 1) }
  end
  for _, row in ipairs(DATA.signals) do
    local values = signal(row.observable, ma, sets, fa, br_dark)
    physics.between(values:min(), 0, 0, row.observable) -- both are NaN if any value is
    physics.between(values:max(), 1e-3, 1e100, row.observable)
  end
end)

t.test("a point's signal does not depend on its neighbours", function()
  local sets, br_dark = {}, {}
  for n = 1, 60 do -- from transparent to opaque
    sets[n] = single(NAMES[n % #NAMES + 1], 10 ^ (n / 5 - 14), FA)
    br_dark[n] = n % 7 == 0 and 0.3 or 0
  end
  for _, row in ipairs(DATA.signals) do
    local ma = math.min(row.mass[2] / 2, 0.05)
    for n, value in ipairs(signal(row.observable, ma, sets, FA, br_dark):totable()) do
      t.equal(signal(row.observable, ma, sets[n], FA, br_dark[n]), value, row.observable)
    end
  end
end)

t.test("a Scan takes a single coupling, and has both methods", function()
  local g = { 1e-13, 1e-12 }
  local scan = alpaca.Scan({ model = single("g_ae"), x = { "g_ae", g }, ma = 1e-9, br_dark = 0.5 })
  t.near(scan:effective_couplings().g_ae, g, 1e-14)
  t.near(scan:stellar_signal("RGB_cooling"), alone("RGB_cooling", 1e-9, "g_ae", g), 1e-12)
  t.contains(tostring(scan), "g_ae alone")
  t.equal(single("g_ae")({ g_ae = 1e-13, fa = FA }), single("g_ae", 1e-13, FA))
end)

t.test("published edges come out", function()
  for _, row in ipairs({
    { "globular_clusters", "g_agg", 1e-4, "2.5e-10", "1.9e-4" },
    { "red_giants", "g_ae", 1e-9, "1.3e-13" },
    { "sn1987a_nu", "g_ap", 1e-9, "1.1e-9", "1.1e-6" },
    { "low_energy_sn", "g_agg", 0.4, "9.6e-10", "1.5e-8" },
    { "sn1987a_gamma", "g_agg", 0.027, "4.3e-12", "3.4e-9" },
  }) do
    local g = alpaca.geomspace(1e-14, 1e-2, 40)
    local scan =
      alpaca.Scan({ model = single(row[2]), x = { "ma", { row[3] } }, y = { row[2], g } })
    local interval = scan:limit(row[1], { cl = 0.95 })[1][1]
    t.near(interval.low, tonumber(row[4]), 0.05, 0, row[1])
    t.near(row[5] and interval.high, row[5] and tonumber(row[5]), 0.05, 0, row[1])
  end
end)

t.test("pion conversion is in no sector but its own", function()
  local sectors = alpaca.sectors.default_sectors
  t.equal(#sectors.astrophysics:get_measurements(), 8)
  t.equal(#sectors.supernovae_pions:get_measurements(), 3)
  for name, sector in pairs(sectors) do
    t.equal(sector:contains_observable("SN_deposition_pions"), name == "supernovae_pions", name)
  end
  assert(sectors.all:contains_observable("HB_cooling"))
  assert(not sectors.flavour:contains_observable("HB_cooling"))
  t.equal(
    alpaca.experimental_data.get_measurements("SN1987A_gamma_rays").SMM:get_central(0.01),
    1.78
  )
end)

t.test("citations follow what was used", function()
  local cited = t.cited
  local keys = cited(alone, "SN1987A_gamma_rays_pions", 0.01, "g_agg", 1e-11)
  t.contains(keys, "Jaeckel:2017tud", "Choi:2021ign", "Camalich:2020wac", "DiLella:2000dn")
  t.lacks(cited(alone, "SN1987A_gamma_rays", 0.01, "g_agg", 1e-11), "Choi:2021ign")
  t.lacks(cited(alone, "HB_cooling", 0.01, "g_agg", 1e-11), "Carenza:2020zil")
  t.contains(cited(alpaca.effective_couplings, 1e-9, KSVZ, 1e9), "GrillidiCortona:2015jxo")
  t.contains(cited(alpaca.qcd_axion_mass, KSVZ, 1e9), "Gorghetto:2018ocs")
  t.contains(cited(alpaca.qcd_axion_band, "g_ae", 1e-9), "DiLuzio:2016sbl")
end)

t.test("alpaca point gives the couplings of a light ALP, and says what it leaves out", function()
  local CAVEAT = "cosmology and axion searches by conversion are not included"
  local function point(words)
    return (t.succeeds('"$alpaca" point ' .. words .. " --sectors astrophysics"))
  end
  local excluded = point("g_ae g_ae=1e-10 --ma 1e-6")
  t.contains(excluded, "g_ae  = 1e-10", "g_an  = 0", "excluded at 95% CL by RGB_cooling")
  t.lacks(excluded, CAVEAT)
  t.contains(point("u_DFSZ --ma 1e-9 --fa 1e12"), "not excluded", CAVEAT, "QCD mass: 3.415e-14 GeV")
  local heavy = point("u_DFSZ --ma 1 --fa 1e12")
  t.lacks(heavy, CAVEAT)
  t.lacks(heavy, "g_agg")

  local report = alpaca.json.decode(point("g_ap g_ap=1e-11 --ma 1e-9 --json"))
  t.near(report.effective_couplings.g_ap, 1e-11, 1e-12)
  t.equal(report.qcd_axion_band.g_ap, { alpaca.qcd_axion_band("g_ap", 1e-9) })
  t.equal({ report.qcd_axion_mass, report.caveat }, { 0, CAVEAT })
  t.contains(t.succeeds('"$alpaca" list sectors'), CAVEAT)
end)

t.test("alpaca point names the signals that cannot judge a point", function()
  local function point(words)
    return (t.succeeds('"$alpaca" point ' .. words .. " --ma 0.01 --sectors sn1987a_nu red_giants"))
  end
  local beyond = point("g_ap g_ap=-1e-5")
  t.contains(beyond, "SN1987A_cooling cannot judge this point, which is beyond its ceiling on g_ap")
  t.lacks(beyond, "SN_deposition") -- not asked for
  t.lacks(point("g_ap g_ap=2.9e-6"), "cannot judge")
  t.lacks(point("g_ap g_ap=1"), "RGB_cooling cannot") -- too heavy for it anyway

  local strange = alpaca.ALPcouplings({ cdV = physics.entry(1, 2, 1) }, 1, "VA_below")
  alpaca.json.dump(strange:to_dict(), "strange.json")
  t.equal(
    alpaca.json.decode(point("strange.json --fa 1e5 --json")).not_judged,
    { { observable = "SN1987A_cooling", couplings = { "g_sd" } } }
  )
end)

t.test("bad input is named", function()
  for _, row in ipairs({
    { signal, { "HB_coolin", 1e-9, KSVZ, 1e9 }, "did you mean 'HB_cooling'" },
    { signal, { "epsK", 1e-9, KSVZ, 1e9 }, "use meson_mixing" },
    { alpaca.branching_ratio, { "HB_cooling", 1e-9, KSVZ, 1e9 }, "use stellar_signal" },
    { alpaca.qcd_axion_band, { "g_agamma", 1e-9 }, "did you mean 'g_a" },
    { alpaca.qcd_axion_band, { "g_ae", -1 }, "ma must be positive" },
    { alpaca.qcd_axion_mass, { 3, 1e9 }, "couplings must be" },
    { alpaca.qcd_axion_mass, { KSVZ, 0 }, "fa must be positive" },
    { single, { "g_ae", 0 / 0, 1 }, "g_ae must be real" },
    { single, { "gae" }, "did you mean 'g_ae'" },
    { single, { "g_ae", 1e-10 }, "'fa' is missing" },
    { alpaca.Scan, { { model = single, x = { "ma", { 1 } }, fa = 1 } }, 'single("g_ae")' },
  }) do
    t.raises(function()
      row[1](table.unpack(row[2]))
    end, row[3])
  end
end)

t.done()
