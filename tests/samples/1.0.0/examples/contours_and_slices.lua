-- Significances, their contours as CSV files, and parts of a grid (manual, section 7).
-- significance_contours.lua draws the same contours.
local ma, fa = alpaca.geomspace(0.01, 4, 100), alpaca.logspace(3, 8, 100)
local scan = alpaca.Scan {
  model = alpaca.uvmodels.ModelBase("top-philic", { cuR = alpaca.diag { 0, 0, 1 } }),
  x = { "ma", ma },
  y = { "fa", fa },
}
local chi2 = scan:get_chi2 { "BKinv", "Kpiinv" }
print("The significance of both sectors together:")
print(chi2:significance())

for sigma = 1, 3 do
  chi2[1]:contour_to_csv(ma, fa, ("BKnunu_%dsigma.csv"):format(sigma), sigma, "ma", "fa")
end

print("That of B → K + invisible at the third f_a, for the first 15 masses:")
print(chi2[1]:slicing(3, { 1, 15 }):significance())
