-- Someone else's limit over our own, from a two-column file in the form of AxionLimits: the mass
-- in eV, and the outline of the excluded region. Writes overlay.pdf and overlay.png.

-- These numbers are made up; they belong to no experiment.
local file = assert(io.open("made_up_limit.txt", "w"))
file:write([[
# A made-up limit
# mass [eV]   1/f_a [GeV^-1]
3.0e8   1
3.0e8   2.0e-7
6.0e8   4.0e-8
1.5e9   2.0e-8
1.5e9   6.0e-8
3.0e9   1.0e-7
3.0e9   1
]])
file:close()

local scan = alpaca.Scan {
  model = alpaca.uvmodels.QED_DFSZ,
  x = { "ma", alpaca.geomspace(0.01, 5, 200) },
  y = { "fa", alpaca.geomspace(1e3, 1e9, 200) },
  beta = math.pi / 4,
}
local ax = alpaca.plotting.exclusionplot(scan.x, 1 / scan.y, scan:get_chi2 { "BKinv", "Kpiinv" })
ax:overlay("made_up_limit.txt", { mass_unit = "eV", color = "C2", label = "A made-up limit" })
ax:save("overlay.pdf")
ax:save("overlay.png")
print("Wrote overlay.pdf and overlay.png")
