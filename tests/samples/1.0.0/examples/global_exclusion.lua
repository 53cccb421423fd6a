-- The QED-DFSZ model against every measurement. The shading is the significance of them all; the
-- lines are the observables that set the limit somewhere. Writes global_exclusion.pdf, .png, and
-- .html, a page that names the leading measurement under the pointer.
local scan = alpaca.Scan {
  model = alpaca.uvmodels.QED_DFSZ,
  x = { "ma", alpaca.geomspace(0.01, 10, 200) },
  y = { "fa", alpaca.geomspace(1e3, 1e9, 200) },
  beta = math.pi / 4,
}
local chi2 = scan:get_chi2("all")

-- The labels of the axes come from the scan.
local ax = alpaca.plotting.exclusionplot(scan.x, 1 / scan.y, chi2:constraining_observables(), {
  title = [[QED-DFSZ, $\tan\beta = 1$]],
  global_chi2 = chi2,
})
for _, ending in ipairs { "pdf", "png", "html" } do
  ax:save("global_exclusion." .. ending)
end
print("Wrote global_exclusion.pdf, .png and .html")
