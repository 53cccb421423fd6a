-- Each calculation cites what doc/physics/ gives it, and nothing else.
local physics = require("physics")
local t = require("harness")

local biblio = alpaca.biblio

local COUPLINGS = "Bauer:2020jbp"
local ABOVE = "Aebischer:2018bkb Straub:2018kue"
local BELOW = COUPLINGS .. " ParticleDataGroup:2024cfk"
local MIXING = "Feldmann:1998vh Aloni:2018vki"
local ANOMALOUS = MIXING .. " Fujiwara:1984mp"
local PHOTONS = ANOMALOUS .. " Ovchynnikov:2025gpx"
local THREE_MESONS = MIXING .. " Gasser:1984gg Ecker:1988te"
local EXCITED = "Maltman:2001gc Novikov:1979uy"
local THREE_PIONS = THREE_MESONS .. " BESIII:2016tdb " .. EXCITED
local ETA_PI_PI = THREE_MESONS .. " Black:1998wt Fariborz:1999gr " .. EXCITED
local QUARKS = "Braaten:1980yq Drees:1989du"
local CONTINUUM = "Merlo:2019anv DiLuzio:2024jip Alda:2024cxn"
local QUARKONIUM = "Merlo:2019anv DiLuzio:2024jip Hwang:1997ie"
local B_TO_K = "Bauer:2021mvw Bailey:2015dka"
local BABAR = "Altmannshofer:2023hkn BaBar:2013npw" -- its search for B+ -> K+ a

-- The total width: below every threshold but that of e e, at 1.2 GeV, and from partons alone.
local LIGHT_TOTAL = "Bauer:2017ris " .. PHOTONS
local MIDDLE_TOTAL = table.concat(
  { LIGHT_TOTAL, "Calibbi:2020jvd Black:1998zc Guo:2011ir", THREE_PIONS, ETA_PI_PI },
  " "
)
local HEAVY_TOTAL = "Bauer:2017ris Calibbi:2020jvd Bauer:2021mvw " .. QUARKS

local LOW, UV = physics.low(t.random_values("RL_below")), t.top_philic()

local function sorted(...)
  local keys, seen = {}, {}
  for key in table.concat({ ... }, " "):gmatch("%S+") do
    keys[#keys + 1], seen[key] = not seen[key] and key or nil, true
  end
  table.sort(keys)
  return table.concat(keys, " ")
end

local function keys_so_far()
  return table.concat(biblio.citations.keys(), " ")
end

-- Twice, since the second result comes from whatever the first has left in a cache.
local function assert_cites(calculation, ...)
  t.equal(t.cited(calculation), sorted(...), "the first time, the list")
  t.equal(t.cited(calculation), sorted(...), "the second time, the list")
end

local function cases(measure, rows)
  for _, row in ipairs(rows) do
    local name, ma = row[1], row[2]
    t.test(("%s of %s at %g GeV"):format(measure, name, ma), function()
      assert_cites(function()
        physics.predict({ name = name, measure = measure }, ma, LOW, 1e12)
      end, BELOW, table.unpack(row, 3))
    end)
  end
end

cases("decay_width", {
  { "a -> mu mu", 1, "Bauer:2017ris" },
  { "a -> mu mu", 0.2 },
  { "a -> e mu", 0.2, "Calibbi:2020jvd" },
  { "a -> e mu", 0.1 },
  { "a -> gluon gluon", 3, "Bauer:2017ris Bauer:2021mvw" },
  { "a -> gluon gluon", 1.4 },
  { "a -> gamma gamma", 2.4, "Bauer:2017ris", PHOTONS },
  { "a -> gamma gamma", 2.5, "Bauer:2017ris" },
  { "a -> pi+ pi- pi0", 0.5, THREE_PIONS },
  { "a -> eta pi pi", 1, ETA_PI_PI },
  { "a -> eta pi pi", 0.8 },
  { "a -> gamma pi pi", 0.3, ANOMALOUS },
  { "a -> omega omega", 1.6, ANOMALOUS },
  { "a -> hadrons", 0.3, ANOMALOUS },
  { "a", 0.01, LIGHT_TOTAL },
  { "a", 1.2, MIDDLE_TOTAL },
  { "a", 2, HEAVY_TOTAL, PHOTONS },
  { "a -> omega omega", 3.5 },
  { "a -> pi pi pi pi", 2, ANOMALOUS, "Guo:2011ir" },
  { "a -> K+ K- pi0", 2, ETA_PI_PI, "Black:1998zc" },
  { "a -> s s", 2, QUARKS },
  { "a -> c c", 3.8 },
  { "B+", 4.6, B_TO_K, "Leljak:2021vte" },
  { "B+", 5, "Bauer:2021mvw Leljak:2021vte" },
})

cases("branching_ratio", {
  { "a -> e e", 1.2, MIDDLE_TOTAL },
  { "a -> phi phi", 3, HEAVY_TOTAL, ANOMALOUS },
  { "B+ -> K+ a", 1.2, B_TO_K },
  { "B+ -> K+ a", 5 },
  { "B+ -> K+ mu mu", 1.2, B_TO_K, MIDDLE_TOTAL },
  { "B+ -> K+ mu mu", 5 },
  { "B+ -> K+ tau tau", 1.2 },
  { "B0 -> K*0 a", 1, "Bauer:2021mvw Bharucha:2015bzk Horgan:2015vla Izaguirre:2016dfi" },
  { "B+ -> rho+ a", 1, "Bauer:2021mvw Bharucha:2015bzk Izaguirre:2016dfi" },
  { "D+ -> pi+ a", 1, "Bauer:2021mvw Lubicz:2017syv" },
  { "D0 -> eta a", 1, "Bauer:2021mvw Fajfer:2004mv Palmer:2013yia Christ:2010dd" },
  { "D0 -> rho0 a", 1, "Bauer:2021mvw Chang:2019mmh" },
  { "Ds+ -> K+ a", 1, "Bauer:2021mvw Wang:2008ci" },
  { "K+ -> pi+ a", 0.1, "Bauer:2021wjo Cornella:2023kjq Cirigliano:2011ny" },
  { "KL -> pi0 a", 0.1, "Bauer:2021mvw Cirigliano:2011ny" },
  { "J/psi -> gamma a", 1, QUARKONIUM, "Colquhoun:2025xlx" },
  { "Upsilon(1S) -> gamma a", 1, QUARKONIUM },
  { "Upsilon(3S) -> gamma a", 1, QUARKONIUM, CONTINUUM },
  { "tau -> mu a", 1, "Bauer:2021mvw" },

  -- The propagator holds the total width.
  { "B0 -> mu mu", 0.01, LIGHT_TOTAL, "Straub:2018kue Bobeth:2013uxa" },
  { "Bs -> mu mu", 0.01, LIGHT_TOTAL, "Straub:2018kue Bobeth:2013uxa DeBruyn:2012wj" },
  { "B0 -> gamma gamma", 0.01, LIGHT_TOTAL, "Straub:2018kue Bosch:2002bv" },
  { "Bs -> gamma gamma", 0.01, LIGHT_TOTAL, "Straub:2018kue Bosch:2002bv DeBruyn:2012wj" },
  { "D0 -> mu mu", 0.01, LIGHT_TOTAL, "Burdman:2001tf" },
  {
    "KL -> e e",
    0.01,
    LIGHT_TOTAL,
    "Straub:2018kue Bobeth:2013uxa Gorbahn:2006bm",
    "Hoferichter:2023wiy",
  },
  {
    "KS -> e e",
    0.01,
    LIGHT_TOTAL,
    "Straub:2018kue Bobeth:2013uxa Gorbahn:2006bm",
    "Ecker:1991ru",
  },
  { "KS -> gamma gamma", 0.01, LIGHT_TOTAL, "Cirigliano:2011ny" },
})

cases("cross_section", {
  { "e e -> gamma a", 1.2, CONTINUUM },
  { "e e -> gamma mu mu", 1.2, CONTINUUM, MIDDLE_TOTAL },
  { "e e -> gamma tau tau", 1.2 },
})

cases("meson_mixing", {
  { "epsK", 10, "Straub:2018kue Bagger:1997gg Boyle:2024gge" },
  { "epsK", 0.1 },
  { "x_D0", 10, "Straub:2018kue Bagger:1997gg Bazavov:2017weg" },
  { "delta_mBs", 10, "Straub:2018kue Bagger:1997gg Dowdall:2019bea Beneke:2003az" },
  { "delta_mBs", 1, "Straub:2018kue Bagger:1997gg Dowdall:2019bea Beneke:2003az Bauer:2021mvw" },
  { "delta_mBs", 4 },
})

t.test("couplings, running and matching", function()
  assert_cites(function()
    physics.low({ cG = 1 }):translate("VA_below")
  end, COUPLINGS)
  assert_cites(function()
    physics.uv({ cG = 1 })
  end, COUPLINGS, ABOVE)
  assert_cites(function()
    UV:match_run(1000, "derivative_above")
  end, COUPLINGS, ABOVE)
  assert_cites(function()
    UV:match_run(100, "RL_below")
  end, ABOVE, BELOW)
  assert_cites(function()
    LOW:match_run(1, "RL_below")
  end, BELOW)
  assert_cites(function()
    alpaca.branching_ratio("B+ -> K+ a", 1, UV, 1e9)
  end, ABOVE, BELOW, B_TO_K)
end)

t.test("models and benchmarks", function()
  local uvmodels = alpaca.uvmodels
  assert_cites(function()
    uvmodels.e_DFSZ:get_couplings({}, 1e4)
  end, COUPLINGS, ABOVE, "DiLuzio:2020wdo")
  assert_cites(function()
    uvmodels.Q_KSVZ:get_couplings({ KSVZ_charge = 1 }, 1e4)
  end, COUPLINGS, ABOVE, "Quevillon:2019zrd Slansky:1981yr")
  assert_cites(function()
    uvmodels.flaxion_benchmark:get_couplings({ eps = 0.2 }, 1e4)
  end, COUPLINGS, "DiLuzio:2020wdo Ema:2016ops")
  assert_cites(function()
    alpaca.benchmarks.BC10(1e-4, 1e3)
  end, COUPLINGS, ABOVE, "Beacham:2019nyx")
end)

t.test("a grid cites what any of its masses needs, and an empty one nothing", function()
  assert_cites(function()
    alpaca.decay_length({ 0.01, 1.2 }, LOW, 1e6)
  end, BELOW, MIDDLE_TOTAL)
  assert_cites(function()
    alpaca.branching_ratio("B+ -> K+ tau tau", { 1.2, 4, 6 }, LOW, 1e12)
  end, BELOW, B_TO_K, MIDDLE_TOTAL, HEAVY_TOTAL)
  assert_cites(function()
    alpaca.decay_length({}, LOW, 1e6)
  end)
end)

t.test("each hadronic model cites its own sources", function()
  local manual =
    "Aloni:2018vki Ovchynnikov:2025gpx Christ:2010dd BaBar:2017zmc BaBar:2007ceh BaBar:2004ytv"
  for model, keys in pairs({
    resonant = THREE_MESONS .. " BESIII:2016tdb Ovchynnikov:2025gpx",
    alpaca = manual .. " Fariborz:1999gr Cheng:2021kjg",
  }) do
    assert_cites(function()
      alpaca.decay_width("a -> pi+ pi- pi0", 0.5, LOW, 1e6, { hadronic_model = model })
    end, BELOW, keys)
  end
  assert_cites(function()
    alpaca.mixing_angles(0.5, LOW, 1e6)
  end, BELOW, MIXING)
  assert_cites(
    function()
      alpaca.statistics.get_chi2("B+ -> K+ a", 0.01, LOW, 1e9, { hadronic_model = "alpaca" })
    end,
    BELOW,
    B_TO_K,
    manual,
    "Bauer:2017ris Fujiwara:1984mp Abumusabh:2025zsr Belle-II:2023esi",
    BABAR
  )
end)

t.test("a call that fails cites nothing", function()
  assert_cites(function()
    t.raises(function()
      alpaca.branching_ratio("B+ -> K+ a", 200, LOW, 1e6)
    end, "above the electroweak scale")
  end)
end)

t.test("a measurement is cited when it is read, not when it is listed", function()
  local lhcb
  assert_cites(function()
    lhcb = alpaca.experimental_data.get_measurements("B+ -> K+ mu mu").LHCb
  end)
  assert_cites(function()
    lhcb:get_central(1.2, 100)
  end, "LHCb:2016awg")
  assert_cites(function()
    lhcb:decay_probability(100, 1.2)
  end, "LHCb:2016awg")
end)

t.test("χ² cites the measurements that cover the mass, also from a kept result", function()
  local function chi2_at(ma)
    return alpaca.statistics.get_chi2("B+ -> K+ mu mu", ma, LOW, 1e9)
  end
  local lhcb_and_belle = sorted(BELOW, B_TO_K, HEAVY_TOTAL, "LHCb:2016awg Belle-II:2023ueh")
  assert_cites(function()
    chi2_at(2)
  end, lhcb_and_belle, PHOTONS, "Dobrich:2018jyi CHARM:1985anb")
  assert_cites(function()
    chi2_at(6)
  end, BELOW)

  local kept = chi2_at(3)
  for _, method in ipairs({ "chi2_tot", "dof", "significance" }) do
    assert_cites(function()
      kept[method](kept)
    end, lhcb_and_belle)
  end
  assert_cites(function()
    kept:extract_measurements({ { "B+ -> K+ mu mu", "LHCb" } }):significance()
  end, BELOW, B_TO_K, HEAVY_TOTAL, "LHCb:2016awg")
end)

t.test("an invisible search cites the widths, since it needs the lifetime", function()
  assert_cites(function()
    alpaca.statistics.get_chi2("B+ -> K+ a", 0.01, LOW, 1e9)
  end, BELOW, B_TO_K, LIGHT_TOTAL, "Abumusabh:2025zsr Belle-II:2023esi", BABAR)
end)

t.test(
  "a scan cites its model when it is made, and again whenever it or its result is used",
  function()
    local scan
    assert_cites(function()
      scan = alpaca.Scan({
        model = alpaca.uvmodels.e_DFSZ,
        x = { "ma", { 0.5, 1 } },
        y = { "fa", { 1e6, 1e7 } },
      })
    end, COUPLINGS, ABOVE, "DiLuzio:2020wdo")
    assert_cites(function()
      scan:branching_ratio("B+ -> K+ a")
    end, ABOVE, BELOW, B_TO_K, "DiLuzio:2020wdo")
    local chi2 = scan:get_chi2("epsK"):slicing(1)
    t.contains(
      t.cited(function()
        chi2:significance()
      end),
      "DiLuzio:2020wdo"
    )
  end
)

t.test("the continuum is cited only where it is open", function()
  for s, keys in pairs({ [1] = "", [100] = CONTINUUM }) do
    assert_cites(function()
      alpaca.cross_section("e e -> gamma a", 2, LOW, s, 1e3)
    end, BELOW, keys)
  end
end)

t.test("symbolic couplings cite their running", function()
  local c = physics.uv({ cG = alpaca.symbol("x") })
  assert_cites(function()
    c:match_run(2, "VA_below")
  end, ABOVE, BELOW)
end)

t.test("a context starts empty, and hands its keys on only if it merges", function()
  for _, merge in ipairs({ true, false }) do
    assert_cites(function()
      alpaca.decay_width("a -> e mu", 1, LOW, 1e6)
      local _ <close> = biblio.citations_context({ merge = merge })
      t.equal(keys_so_far(), "")
      alpaca.branching_ratio("B+ -> K+ a", 1, LOW, 1e12)
      t.equal(keys_so_far(), sorted(BELOW, B_TO_K))
    end, BELOW, "Calibbi:2020jvd", merge and B_TO_K or "")
  end
end)

t.done()
