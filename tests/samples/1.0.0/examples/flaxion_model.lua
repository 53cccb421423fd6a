-- A flaxion, whose charges also set the Yukawa matrices (manual, section 4.1).
local model = alpaca.uvmodels.Flaxion("Flaxion", {
  qL = { 4, 3, 0 },
  uR = { -4, -1, 0 },
  dR = { -4, -3, -3 },
  lL = { 1, 0, 0 },
  eR = { -5, -3, -2 },
})
local couplings = model:get_couplings({ eps = 0.2 }, 1000)

-- Diagonal in the basis of the charges, the couplings change flavour in the basis of the masses.
print(couplings:translate("massbasis_ew"))
