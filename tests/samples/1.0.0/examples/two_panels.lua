-- Kaon and B decays to an invisible top-philic ALP, side by side (manual, section 8.1).
-- Writes two_panels.pdf and two_panels.png.
local scan = alpaca.Scan {
  model = function(point)
    local cuR = alpaca.diag { 0, 0, 1 }
    return alpaca.ALPcouplings({ cuR = cuR }, 4 * math.pi * point.fa, "derivative_above")
  end,
  x = { "ma", alpaca.geomspace(0.01, 6, 200) },
  y = { "fa", alpaca.geomspace(1e3, 1e9, 200) },
}
local chi2 = scan:get_chi2 { "Kpiinv", "BKinv" }
local mB, mK, mpi = 5.28, 0.49, 0.139 -- GeV

local figure, panels = alpaca.plotting.subplots(1, 2, { figsize = { 10, 4.6 } })
local kaon, beauty = panels[1], panels[2]

chi2[1]:set_plot_style { color = "C4" }
kaon:axvline(mK - mpi, { color = "k", ls = ":" })
alpaca.plotting.exclusionplot(scan.x, 1 / scan.y, chi2[1], {
  title = [[$K \to \pi + \mathrm{inv.}$ with a top-philic ALP]],
  ax = kaon,
})
kaon:get_legend():remove()
kaon:colorbar(false)

beauty:axvline(mB - mK, { color = "k", ls = ":", label = "Kinematic limit" })
alpaca.plotting.exclusionplot(scan.x, 1 / scan.y, chi2[2]:split_observables(), {
  title = [[$B \to K^{(*)} + \mathrm{inv.}$ with a top-philic ALP]],
  ax = beauty,
})
beauty:legend { loc = "lower left", bbox_to_anchor = { 0.04, 0.04 } }

figure:save("two_panels.pdf")
figure:save("two_panels.png")
print("Wrote two_panels.pdf and two_panels.png")
