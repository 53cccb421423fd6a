-- A model file returns one model. Try it with
--   alpaca exclude lepton_specific.lua X=1 -o lepton-specific.pdf
--
-- Here only the right-handed muon and tau carry a Peccei-Quinn charge. A symbol becomes a
-- parameter of the model; its second argument is how LaTeX prints it.
local X = alpaca.symbol("X", [[\mathcal{X}]])

-- The charges are those of qL, uR, dR, lL and eR: one for all families, or a list of three.
-- The anomalies cG, cW and cB follow from them.
return alpaca.uvmodels.PQChargedModel("lepton-specific", { eR = { 0, X, X } })
