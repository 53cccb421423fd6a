-- A KSVZ-like model whose heavy lepton couples the ALP to hypercharge alone (manual, section 4.1).
local X, Y = alpaca.symbol("X", [[\mathcal{X}]]), alpaca.symbol("Y", [[\mathcal{Y}]])
local lepton = alpaca.uvmodels.HeavyFermion(1, 1, Y, X) -- SU(3), SU(2), hypercharge, PQ charge
local model = alpaca.uvmodels.KSVZ_model("B-KSVZ", { lepton })
print(model)
print(model:get_couplings({ X = 1, Y = 1 }, 1000))
