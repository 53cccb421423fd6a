-- A flaxion: the Peccei-Quinn charges also set the Yukawa matrices, as powers of the parameter eps,
-- so the ALP changes flavour already at tree level (manual, section 4.1). Try it with
--   alpaca point flaxion.lua eps=0.2 --ma 0.1 --fa 1e11
return alpaca.uvmodels.Flaxion("flaxion", {
  qL = { 4, 3, 0 },
  uR = { -4, -1, 0 },
  dR = { -4, -3, -3 },
  lL = { 1, 0, 0 },
  eR = { -5, -3, -2 },
})
