-- A plane of two couplings at the cut-off, for m_a = 0.3 GeV and f_a = 10⁶ GeV.
local model = alpaca.uvmodels.ModelBase("quarks and leptons", {
  cuR = alpaca.symbol("cuR"),
  clL = alpaca.symbol("clL"),
})
local scan = alpaca.Scan {
  model = model,
  x = { "cuR", alpaca.geomspace(1e-4, 10, 200) },
  y = { "clL", alpaca.geomspace(1e-4, 10, 200) },
  ma = 0.3,
  fa = 1e6,
}
local chi2 = scan:get_chi2("all")
local ax = alpaca.plotting.exclusionplot(scan.x, scan.y, chi2:constraining_measurements("grid"), {
  xlabel = "$c_{u_R}$",
  ylabel = [[$c_{\ell_L}$]],
  title = "$m_a = 0.3$ GeV, $f_a = 10^6$ GeV",
  global_chi2 = chi2,
})
ax:save("two-couplings.pdf")
