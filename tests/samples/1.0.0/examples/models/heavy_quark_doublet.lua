-- A KSVZ-like model: a heavy quark with the gauge charges of qL. It has E/N = 5/3. Try it with
--   alpaca decays heavy_quark_doublet.lua X=1 -o decays.pdf
local uvmodels = alpaca.uvmodels

-- Its representations of SU(3) and SU(2), its hypercharge and its Peccei-Quinn charge.
-- A rational keeps the hypercharge exact, and with it E/N.
local Q = uvmodels.HeavyFermion(3, 2, alpaca.rational(1, 6), alpaca.symbol("X", [[\mathcal{X}]]))

return uvmodels.KSVZ_model("heavy quark doublet", { Q })
