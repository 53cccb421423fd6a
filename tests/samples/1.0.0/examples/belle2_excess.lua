-- Fits a top-philic ALP with dark decays to Belle II's excess in B⁺ → K⁺ + invisible, against all
-- other data on b → s transitions, and draws the preferred regions. Writes belle2-excess.pdf.
local model = alpaca.uvmodels.ModelBase("top-philic", { cuR = alpaca.diag { 0, 0, 1 } })
local data = { "bsa_lfu" }

local fit = alpaca.statistics.fit(data, {
  model = model,
  free = { ma = { 1, 3 }, fa = { 1e5, 1e8 }, br_dark = { 0, 1 } },
  starts = 3,
})
print(fit)
print(
  ("ma lies between %.2f and %.2f GeV at 1σ (profiled, one degree of freedom)"):format(
    fit:interval("ma", 1)
  )
)

-- The plane (m_a, f_a) at the best br_dark. The fit's statistic is χ² − χ²(SM) at each mass.
local ma, fa = alpaca.linspace(1, 3, 200), alpaca.geomspace(1e5, 1e7, 200)
local scan =
  alpaca.Scan { model = model, x = { "ma", ma }, y = { "fa", fa }, br_dark = fit.best.br_dark }
local nothing = alpaca.ALPcouplings({}, 1000, "derivative_above")
local chi2_sm = alpaca.statistics.get_chi2(data, ma, nothing, 1e6):chi2_tot()
local above_best = scan:get_chi2(data):chi2_tot() - chi2_sm + fit.delta_chi2

-- For two degrees of freedom, 1σ and 2σ are Δχ² = 2.30 and 6.18.
local figure, panels = alpaca.plotting.subplots()
local ax = panels[1]
ax:contourf(ma, fa, above_best, { -1, 2.30, 6.18 }, { "#0072b2", "#b3d5e8" }, {
  [[$1\sigma$ ($\Delta\chi^2 < 2.30$)]],
  [[$2\sigma$ ($\Delta\chi^2 < 6.18$)]],
})
ax:plot({ fit.best.ma }, { fit.best.fa }, "k*", { label = "best fit" })
ax:set_xlabel("$m_a$ [GeV]"):set_ylabel("$f_a$ [GeV]"):set_yscale("log"):legend()
ax:set_title(
  ([[Top-philic ALP, $\mathrm{BR}(a \to \mathrm{dark}) = %.2f$]]):format(fit.best.br_dark)
)
figure:save("belle2-excess.pdf")
