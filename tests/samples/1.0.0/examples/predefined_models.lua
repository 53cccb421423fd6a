-- Couplings of two predefined models (manual, section 4.1). `alpaca list models` names them all.
local uvmodels, fa = alpaca.uvmodels, 1000

print(uvmodels.QED_DFSZ)
print(uvmodels.QED_DFSZ:get_couplings({ [uvmodels.beta] = math.pi / 4 }, 4 * math.pi * fa))
print(uvmodels.Q_KSVZ:get_couplings({ KSVZ_charge = 1 }, 4 * math.pi * fa))
