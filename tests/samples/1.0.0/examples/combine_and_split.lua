-- Selecting, combining and splitting χ² results (manual, section 7).
local statistics = alpaca.statistics
local ma, fa = alpaca.geomspace(0.01, 4, 20), alpaca.logspace(3, 8, 20)
local top_philic = alpaca.uvmodels.ModelBase("top-philic", { cuR = alpaca.diag { 0, 0, 1 } })
local x_ma, y_fa = alpaca.meshgrid(ma, fa)
local y_couplings = top_philic:get_couplings({}, 4 * math.pi * y_fa)

local transitions = { "B+ -> K+ mu mu", "B+ -> K+ e e", "B0 -> K*0 mu mu", "B0 -> K*0 e e" }
local chi2 = statistics.get_chi2(transitions, x_ma, y_couplings, y_fa)

local muons = statistics.ChiSquaredList { chi2[1], chi2[3] }
print(muons:combine("B->Kmumu", [[$B \to K \mu^+ \mu^-$]]))

print(chi2:split_observables())
print(chi2:split_measurements())
print(chi2:exclude_measurements { { "B+ -> K+ mu mu", "CHARM" } })
print(chi2:constraining_measurements("y-inverted"))
