-- Observables take arrays, which broadcast against each other (manual, section 5).
local ma, fa = alpaca.logspace(-1, 1, 30), alpaca.logspace(3, 8, 30)
local couplings = fa:map(function(f)
  local uv = alpaca.uvmodels.QED_DFSZ:get_couplings({ beta = math.pi / 4 }, 4 * math.pi * f)
  return uv:match_run(10, "VA_below")
end)
local x_ma, y_fa = alpaca.meshgrid(ma, fa)
local _, y_couplings = alpaca.meshgrid(ma, couplings)

print("Γ(a → γγ) in GeV:")
print(
  alpaca.decay_width("a -> gamma gamma", x_ma, y_couplings, y_fa, { integrator = "leadinglog" })
)

-- Every channel at one point.
local widths = alpaca.alp_channels_decay_widths(1.7, couplings[6], 1e4)
local ratios = alpaca.alp_channels_branching_ratios(1.7, couplings[6], 1e4)
for _, channel in ipairs { "a -> muon muon", "a -> photon photon", "a -> hadrons" } do
  print(("%-20s Γ = %.3e GeV, BR = %.3e"):format(channel, widths[channel], ratios[channel]))
end

print("Δm(Bs) in 1/ps:", alpaca.meson_mixing("delta_mBs", 10, couplings[1], 1e3))
