-- How much does the bound on a flaxion depend on the unknown coefficients of its Yukawa matrices?
-- Draws them at random and compares each model with the data (doc/clusters.md).
--
--   alpaca flaxion_ensemble.lua [DRAWS [CHECKPOINT]]
--   mpirun alpaca flaxion_ensemble.lua 1000000 flaxion.checkpoint
--
-- The draws are not fitted to the quark masses and mixings. Writes flaxion_ensemble.csv.
local draws, checkpoint = tonumber(arg[1] or 100) or arg[1], arg[2]

local CHARGES <const> = {
  qL = { 3, 2, 0 },
  uR = { -5, -1, 0 },
  dR = { -4, -3, -3 },
  lL = { 1, 0, 0 },
  eR = { -8, -5, -3 },
}
local EPS <const>, MA <const>, FA <const> = 0.2, 0.01, 2e11 -- masses in GeV

-- Entries with any phase, and a modulus from 1/2 to 2.
local function coefficients()
  local matrix = { {}, {}, {} }
  for i = 1, 3 do
    for j = 1, 3 do
      local modulus, phase = 2 ^ (2 * math.random() - 1), 2 * math.pi * math.random()
      matrix[i][j] = modulus * alpaca.exp(alpaca.I * phase)
    end
  end
  return matrix
end

-- cluster.map seeds math.random for each item, so a draw is the same on whichever rank it runs.
local function draw()
  local model =
    alpaca.uvmodels.Flaxion("flaxion", CHARGES, coefficients(), coefficients(), coefficients())
  local couplings = model:get_couplings({ eps = EPS }, 4 * math.pi * FA)
  local low = couplings:match_run(MA, "VA_below")
  return {
    kaon = alpaca.branching_ratio("K+ -> pi+ a", MA, low, FA),
    muon = alpaca.branching_ratio("mu -> e a", MA, low, FA),
    significance = alpaca.statistics.get_chi2("all", MA, low, FA):significance(),
  }
end

local ensemble = alpaca.cluster.map(draws, draw, { checkpoint = checkpoint, seed = 1 })

if alpaca.cluster.rank() == 0 then
  local kaon, muon, significance, excluded = {}, {}, {}, 0
  for i, result in ipairs(ensemble) do
    kaon[i], muon[i], significance[i] = result.kaon, result.muon, result.significance
    excluded = excluded + (result.significance > 2 and 1 or 0)
  end
  local columns = {
    ["BR(K+ -> pi+ a)"] = kaon,
    ["BR(mu -> e a)"] = muon,
    ["significance / sigma"] = significance,
  }
  alpaca.export.csv(columns, "flaxion_ensemble.csv", {
    model = ("flaxion with random coefficients (eps = %g, ma = %g GeV, fa = %g GeV)"):format(
      EPS,
      MA,
      FA
    ),
    unit = "1",
  })
  print(("%d of %d draws are excluded at 2 sigma for f_a = %g GeV."):format(excluded, draws, FA))
  print("Wrote flaxion_ensemble.csv")
end
