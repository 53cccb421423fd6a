-- A decay of the ALP, its production, and the two together (manual, section 5).
local mB = 5.279
local uv = alpaca.ALPcouplings({ cqL = 1 }, 4 * math.pi * 1000, "derivative_above")
local couplings = uv:match_run(mB, "VA_below")

for _, transition in ipairs { "a -> eta pi+ pi-", "B0 -> K*0 a", "B+ -> K+ e e" } do
  local br = alpaca.branching_ratio { transition, ma = 1.2, couplings = couplings, fa = 1000 }
  print(("BR(%s) = %.5e"):format(transition, br))
end
