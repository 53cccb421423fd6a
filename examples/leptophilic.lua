-- An ALP that is too heavy to be made in muon decays: a plane of its coupling to every lepton and
-- of its coupling between electron and muon. Writes leptophilic.pdf.
local c_ll, c_emu = alpaca.symbol("c_ll"), alpaca.symbol("c_emu")
local scan = alpaca.Scan {
  model = alpaca.uvmodels.ModelBase("leptophilic", {
    ceR = { { c_ll, c_emu, 0 }, { c_emu, c_ll, 0 }, { 0, 0, c_ll } },
  }),
  x = { "c_ll", alpaca.geomspace(1e-6, 5, 200) },
  y = { "c_emu", alpaca.geomspace(1e-6, 5, 200) },
  ma = 0.5,
  fa = 100,
  scale = 250, -- the loops are cut off here, at 4π fa/c for the largest c
}
local chi2 = scan:get_chi2(
  { "delta_a_mu", "mu -> e gamma", "mu -> e e e", "P_muonium" },
  { statistic = "ratio" }
)
local ax = alpaca.plotting.exclusionplot(scan.x, scan.y, chi2, {
  xlabel = [[$c_{\ell\ell}$]],
  ylabel = [[$c_{e\mu}$]],
  title = "$m_a = 0.5$ GeV, $f_a = 100$ GeV",
})
ax:save("leptophilic.pdf")
