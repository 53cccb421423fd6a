-- Which f_a are excluded at 95% CL at each mass, by what, and why one point is.
local model, beta = alpaca.uvmodels.QED_DFSZ, math.pi / 4
local scan = alpaca.Scan {
  model = model,
  x = { "ma", { 0.05, 0.3, 1, 3 } },
  y = { "fa", alpaca.geomspace(1e2, 1e13, 200) },
  beta = beta,
}
print(scan:limit("all", { cl = 0.95 }))

local ma, fa = 0.3, 1e6
local couplings = model:get_couplings({ beta = beta }, 4 * math.pi * fa)
print(alpaca.statistics.explain("B+ -> K+ mu mu", ma, couplings, fa, { statistic = "ratio" }))
