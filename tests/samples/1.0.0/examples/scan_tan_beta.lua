-- The QED-DFSZ model in the plane (tan β, f_a), for a mass of 0.5 GeV.
local scan = alpaca.Scan {
  model = alpaca.uvmodels.QED_DFSZ,
  x = { "tan_beta", alpaca.geomspace(0.1, 100, 200) },
  y = { "fa", alpaca.geomspace(1e3, 1e9, 200) },
  ma = 0.5,
  beta = function(point)
    return math.atan(point.tan_beta)
  end,
}
local chi2 = scan:get_chi2("all")
local ax =
  alpaca.plotting.exclusionplot(scan.x, 1 / scan.y, chi2:constraining_observables("grid"), {
    title = "QED-DFSZ, $m_a = 0.5$ GeV",
    global_chi2 = chi2,
  })
ax:save("tan-beta.pdf")
