-- Version 1.0.0 ran this in files/, and then read.lua > ../held.txt.
local top = alpaca.ALPcouplings({ cuR = alpaca.diag { 0, 0, 1 } }, 1e6, "derivative_above")
local mixed = { { 0, 0.1 * alpaca.I, 0 }, { -0.1 * alpaca.I, 1, 0 }, { 0, 0, 2 } }
local leptons = alpaca.ALPcouplings({ clL = mixed, cG = 0.3 }, 1e6, "derivative_above")
leptons:save("couplings-above.json")
leptons:match_run(100, "massbasis_ew"):save("couplings-mass.json")
leptons:match_run(2, "VA_below"):save("couplings-below.json")
alpaca.json.dump({ sets = alpaca.linspace(1, 2, 2) * top, z = alpaca.complex(1, 2) }, "values.json")

alpaca.sectors.default_sectors.all:save("sector-all.json")
alpaca.sectors.default_sectors.bsa_lfu
  :exclude_measurements({ "B+ -> K+ a", "Belle II" })
  :save("sector-own.json")

alpaca.experimental_data.add {
  observable = "B+ -> K+ mu mu",
  experiment = "Mine",
  signature = "prompt",
  kind = "limit",
  cl = 0.9,
  detector = { r_min = 0.1 },
  curve = { { 0.3, 1e-9 }, { 4, 3e-9 } },
}
local scan = alpaca.Scan {
  model = alpaca.uvmodels.QED_DFSZ,
  beta = 0.7,
  scale = 1e6,
  x = { "ma", alpaca.geomspace(0.05, 4, 5) },
  y = { "fa", alpaca.geomspace(1e4, 1e8, 4) },
}
scan:get_chi2({ "Kpiinv", "bsa_lfu", "meson_mixing" }):save("chi2-scan.json")
local x, y = alpaca.meshgrid({ 0.1, 1 }, { -1, 2 })
alpaca.statistics
  .get_chi2("all", 0.3, x * top + y * leptons, 1e6, { br_dark = 0.2, integrator = "leadinglog" })
  :save("chi2-plane.json")
alpaca.statistics
  .get_chi2("all", 1.2, top, 1e5, { exclude_projections = false })[1]
  :save("chi2-point.json")
