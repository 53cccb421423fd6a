-- How a top-philic ALP decays: its branching ratios and partial widths (manual, section 8).
-- Writes branching_ratios and decay_widths, each as .pdf and .png.
local ma = alpaca.geomspace(0.01, 4, 400)
local fa = 1e4
local couplings =
  alpaca.ALPcouplings({ cuR = alpaca.diag { 0, 0, 1 } }, 4 * math.pi * fa, "derivative_above")

-- Channels that stay below ymin are left out.
local figures = {
  branching_ratios = alpaca.plotting.alp_channels_plot(
    ma,
    alpaca.alp_channels_branching_ratios(ma, couplings, fa),
    { ymin = 1e-4, title = "Top-philic ALP" }
  ),
  decay_widths = alpaca.plotting.alp_channels_plot(
    ma,
    alpaca.alp_channels_decay_widths(ma, couplings, fa),
    { ymin = 1e-24, title = "Top-philic ALP, $f_a = 10$ TeV" }
  ),
}
for name, ax in pairs(figures) do
  ax:save(name .. ".pdf")
  ax:save(name .. ".png")
end
print("Wrote branching_ratios and decay_widths, each as .pdf and .png")
