-- The DFSZ-IV model with the largest E/N, from its Peccei-Quinn charges (manual, section 4.1).
local X = alpaca.symbol("X", [[\mathcal{X}_\Phi]])
local model = alpaca.uvmodels.PQChargedModel("DFSZ-IV with maximal E/N", {
  uR = { 2 * X, 6 * X, 12 * X },
  dR = { 0, -4 * X, -14 * X },
  eR = { 14 * X, 42 * X, 98 * X },
})
print(model:couplings_latex())
print("E/N = " .. tostring(model:E_over_N()))
print(model:get_couplings({ [X] = 1 }, 1000))
