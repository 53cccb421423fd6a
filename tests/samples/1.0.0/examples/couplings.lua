-- Defining couplings, and reading and changing them (manual, sections 3.1 and 3.3).

-- A universal coupling to left-handed quarks at 1 TeV, in the flavour basis where Y_d is diagonal.
local quarks = alpaca.ALPcouplings({ cqL = 1 }, 1000, "derivative_above", {
  ew_scale = 91,
  VdL = alpaca.eye(3),
})
quarks.cW = 0.5
print(("c_qL^33 = %g, c_W = %g"):format(quarks.cqL[3][3], quarks.cW))

-- A texture for right-handed leptons. The manual's matrix is not Hermitian, which gives a warning.
local texture = { { 0.5, 0.1, 0 }, { -0.2, 0.4, 0 }, { 0, 0, 0 } }
print(alpaca.ALPcouplings({ ceR = texture, cW = 1 }, 1000, "derivative_above"))
