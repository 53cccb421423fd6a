-- The flaxion in the plane (m_a, f_a). Its flavour-changing couplings reach very large f_a.
local scan = alpaca.Scan {
  model = alpaca.uvmodels.flaxion_benchmark,
  x = { "ma", alpaca.geomspace(0.01, 10, 200) },
  y = { "fa", alpaca.geomspace(10, 1e12, 200) },
  eps = 0.2,
}
local chi2 = scan:get_chi2("all")
local ax = alpaca.plotting.exclusionplot(scan.x, 1 / scan.y, chi2:constraining_observables(), {
  title = [[Flaxion, $\epsilon = 0.2$]],
  global_chi2 = chi2,
})
ax:save("flaxion.pdf")
