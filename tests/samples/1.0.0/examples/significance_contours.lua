-- The 1σ, 2σ and 3σ contours of B → K + invisible for a top-philic ALP, drawn line by line (manual,
-- section 7). Writes significance_contours.pdf and significance_contours.png.
local ma, fa = alpaca.geomspace(0.01, 4, 200), alpaca.geomspace(1e3, 1e8, 200)
local scan = alpaca.Scan {
  model = function(point)
    local cuR = alpaca.diag { 0, 0, 1 }
    return alpaca.ALPcouplings({ cuR = cuR }, 4 * math.pi * point.fa, "derivative_above")
  end,
  x = { "ma", ma },
  y = { "fa", fa },
}
local chi2 = scan:get_chi2("BKinv")

local figure, panels = alpaca.plotting.subplots()
local ax = panels[1]
for sigma, ls in ipairs { ":", "-", "--" } do
  local x, y = chi2:contour(ma, fa, sigma)
  ax:loglog(x, y, { ls = ls, label = ([[$%d\sigma$]]):format(sigma) })
end
ax:set_xlabel("$m_a$ [GeV]"):set_xlim(0.01, 4)
ax:set_ylabel("$f_a$ [GeV]"):set_ylim(1e3, 1e8)
ax:legend("upper left")
figure:save("significance_contours.pdf")
figure:save("significance_contours.png")
print("Wrote significance_contours.pdf and significance_contours.png")
