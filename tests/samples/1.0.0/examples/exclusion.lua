-- A top-philic ALP against the searches for B → K + invisible and K → π + invisible
-- (manual, section 8). Writes exclusion.pdf and exclusion.png.
local ma = alpaca.geomspace(0.01, 4, 200)
local fa = alpaca.geomspace(1e3, 1e8, 200)

-- One set of couplings for each f_a, defined at the cut-off 4π f_a.
local couplings = fa:map(function(f)
  return alpaca.ALPcouplings({ cuR = alpaca.diag { 0, 0, 1 } }, 4 * math.pi * f, "derivative_above")
end)
local x_ma, y_fa = alpaca.meshgrid(ma, fa)
local _, y_couplings = alpaca.meshgrid(ma, couplings)

local chi2 = alpaca.statistics.get_chi2({ "BKinv", "Kpiinv" }, x_ma, y_couplings, y_fa)

local ax = alpaca.plotting.exclusionplot(x_ma, 1 / y_fa, chi2, {
  xlabel = "$m_a$ [GeV]",
  ylabel = "$1/f_a$ [GeV$^{-1}$]",
  title = "Top-philic ALP",
})
ax:save("exclusion.pdf")
ax:save("exclusion.png")
print("Wrote exclusion.pdf and exclusion.png")
