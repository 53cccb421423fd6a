-- The QED-DFSZ model in the forms that other programs read (doc/exports.md).
local export = alpaca.export
local model, beta = alpaca.uvmodels.QED_DFSZ, math.pi / 4
local ma = alpaca.geomspace(0.01, 4, 80)

-- A map and its limits, for NumPy, a spreadsheet or an AxionLimits plot.
local plane = alpaca.Scan {
  model = model,
  beta = beta,
  x = { "ma", ma },
  y = { "fa", alpaca.geomspace(1e3, 1e9, 60) },
}
local chi2 = plane:get_chi2("all")
export.csv(chi2, "significance.csv")
export.npy(chi2, "significance.npy")

local limits = plane:limit("all", { sigma = 2 })
export.csv(limits, "limits.csv")
export.axionlimits(limits, "axionlimits.txt")

-- The lifetime and the branching ratios against the mass, at one f_a.
local line = alpaca.Scan { model = model, beta = beta, x = { "ma", ma }, fa = 1e6 }
export.csv(line:alp_channels_branching_ratios(), "branching_ratios.csv")
export.foresee(line, "foresee")

-- One point, for an event generator.
local couplings = model:get_couplings({ beta = beta }, 4 * math.pi * 1e6)
export.slha({ ma = 1.2, couplings = couplings, fa = 1e6 }, "alp.slha", { model = "QED-DFSZ" })

print("Wrote significance.csv, significance.npy, limits.csv, axionlimits.txt,")
print("branching_ratios.csv, foresee/ and alp.slha")
