-- The userdata Observable, in every place that takes a name.
local t = require("harness")

local c =
  alpaca.ALPcouplings({ cqL = alpaca.diag { 0, 0, 1 }, cB = 1, ceR = 1 }, 1e5, "derivative_above")
local S = 10.58 ^ 2
local rare, photons =
  alpaca.observable("B+ -> K+ mu mu"), alpaca.observable("e e -> gamma gamma gamma", S)

local fields = require("alpaca.support.tables").merged -- a copy of what pairs walks

t.test("it is a userdata that knows its label, unit and family", function()
  t.equal(type(rare), "userdata")
  t.equal(
    fields(rare),
    { name = "B+ -> K+ mu mu", tex = "B^+ \\to K^+ \\mu^+ \\mu^-", unit = "1", family = "flavour" }
  )
  t.equal({ photons.s, photons.unit }, { S, "pb" })
  for name, unit in pairs({
    a = "GeV",
    ["B+"] = "GeV",
    delta_mBs = "1/ps",
    phi12_D0 = "rad",
    epsK = "1",
  }) do
    t.equal(alpaca.observable(name).unit, unit, name)
  end
  t.equal(alpaca.observable("a -> e e").family, "alp")
  t.contains(tostring(photons), "e e -> gamma gamma gamma", "111.9364", "pb")
end)

t.test("called, it gives the prediction of its function", function()
  local ma = alpaca.array({ 0.3, 1.2 })
  t.equal(rare(ma, c, 1e5), alpaca.branching_ratio("B+ -> K+ mu mu", ma, c, 1e5))
  t.equal(photons(ma, c, 1e5), alpaca.cross_section("e e -> gamma gamma gamma", ma, c, S, 1e5))
  t.equal(alpaca.observable("epsK")(5, c, 1e3), alpaca.meson_mixing("epsK", 5, c, 1e3))
  local options = { br_dark = 0.4, integrator = "leadinglog" }
  t.equal(rare(1, c, 1e5, options), alpaca.branching_ratio("B+ -> K+ mu mu", 1, c, 1e5, options))
  t.equal(rare { ma = 1, couplings = c, fa = 1e5 }, rare(1, c, 1e5))
end)

t.test("the predicting functions and scans take it", function()
  t.equal(alpaca.branching_ratio(rare, 1, c, 1e5), rare(1, c, 1e5))
  t.equal(alpaca.cross_section(photons, 1, c, S, 1e5), photons(1, c, 1e5))
  t.equal(
    alpaca.decay_width(alpaca.observable("a -> e e"), 1, c, 1e5),
    alpaca.decay_width("a -> e e", 1, c, 1e5)
  )
  local scan = alpaca.Scan { model = c, x = { "ma", { 0.5, 1 } }, fa = 1e5 }
  t.equal(scan:branching_ratio(rare), scan:branching_ratio("B+ -> K+ mu mu"))
end)

t.test("measurements, sectors and χ² results take it", function()
  local get_chi2 = alpaca.statistics.get_chi2
  local by_name = get_chi2({ "B+ -> K+ mu mu", { "e e -> gamma gamma gamma", S } }, 1, c, 1e3)
  local chi2 = get_chi2({ rare, photons }, 1, c, 1e3)
  t.equal(
    { chi2:get_measurements(), chi2:chi2_tot() },
    { by_name:get_measurements(), by_name:chi2_tot() }
  )
  t.equal(get_chi2(rare, 1, c, 1e3):chi2_tot(), by_name[1]:chi2_tot())
  t.equal(chi2:exclude_observables(rare):get_observables(), { { "e e -> gamma gamma gamma", S } })
  t.equal(#chi2:extract_measurements({ rare, "LHCb" }):get_measurements(), 1)
  t.equal(alpaca.experimental_data.get_measurements(photons)["Belle II"].experiment, "Belle II")

  local sector = alpaca.sectors.Sector {
    name = "x",
    tex = "x",
    observables = { photons },
    obs_measurements = { [rare] = { "LHCb" } },
  }
  t.equal(sector.observables, { { "e e -> gamma gamma gamma", S } })
  t.equal(
    { sector:contains_observable(rare), sector:exclude_observables(rare):contains_observable(rare) },
    { true, false }
  )
  sector.observables = { rare }
  t.equal(sector.observables, { "B+ -> K+ mu mu" })
end)

t.test("a user's entry may name it", function()
  local entry = {
    observable = photons,
    experiment = "Mine",
    signature = "flat",
    kind = "limit",
    cl = 0.9,
    value = 2,
  }
  alpaca.experimental_data.add({ entry })
  t.equal(alpaca.experimental_data.get_measurements(photons).Mine:get_central(1), 2)
  t.equal(rawequal(entry.observable, photons), true)
end)

t.test("its fields may be set, and do not change what it is", function()
  local own = alpaca.observable("B+ -> K+ mu mu")
  own.name, own.mine = "anything", 3
  t.equal({ own.name, own.mine, rare.mine }, { "anything", 3 })
  t.equal(own(1, c, 1e5), rare(1, c, 1e5))
end)

for message, wrong in pairs({
  ["did you mean"] = function()
    alpaca.observable("B+ -> K+ mu")
  end,
  ["needs its s"] = function()
    alpaca.observable("e e -> gamma a")
  end,
  ["takes no s"] = function()
    alpaca.observable("epsK", 4)
  end,
  ["must be a string, not 3"] = function()
    alpaca.observable(3)
  end,
  ["already, not 4"] = function()
    alpaca.cross_section(photons, 1, c, 4, 1e5)
  end,
  ["use branching_ratio"] = function()
    alpaca.decay_width(rare, 1, c, 1e5)
  end,
  ["'fa' is missing"] = function()
    rare(1, c)
  end,
  ["unknown keyword 'brdark'"] = function()
    rare(1, c, 1e5, { brdark = 1 })
  end,
}) do
  t.test("a wrong use says: " .. message, function()
    t.raises(wrong, message)
  end)
end

t.done()
