-- Running with symbols: how much of the electron's coupling at 2 GeV comes from the top quark's?
local Xe, Xt = alpaca.symbol("X_e"), alpaca.symbol("X_t")
local uv =
  alpaca.ALPcouplings({ ceR = Xe, cuR = alpaca.diag { 0, 0, Xt } }, 1e4, "derivative_above")
local low = uv:match_run(2, "VA_below")
print("c_ee = " .. tostring(low.ceA[1][1]))
print("For X_e = 0 and X_t = 1:", low:subs({ X_e = 0, X_t = 1 }).ceA[1][1])
