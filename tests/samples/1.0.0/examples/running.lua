-- Running from 1 TeV to 10 GeV, with matching at the electroweak scale (manual, section 3.2).
local uv = alpaca.ALPcouplings({ cqL = 1 }, 1000, "derivative_above")
print(uv:match_run(10, "VA_below"))

print("\nThe b → s coupling under each integrator:")
for _, integrator in ipairs { "ode", "leadinglog", "no_rge" } do
  local low = uv:match_run(10, "VA_below", { integrator = integrator, beta = "full" })
  print(("  %-11s |cdV[2][3]| = %.4e"):format(integrator, alpaca.abs(low.cdV[2][3])))
end
