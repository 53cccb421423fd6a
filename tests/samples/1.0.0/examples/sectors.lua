-- A sector of one's own, and a union of default ones (manual, section 6.3).
-- Some of the manual's names have no measurement in the catalogue; each gives a warning.
local belle2 = alpaca.sectors.Sector {
  name = "Belle II",
  tex = [[$\mathrm{Belle\ II}$ bounds]],
  observables = {
    "B+ -> K+ e e",
    "B0 -> K*0 e e",
    { "e e -> gamma gamma gamma", 10.58 ^ 2 },
    "delta_mB0",
    "tau -> e a",
    "tau -> mu a",
  },
  obs_measurements = {
    ["B+ -> K+ mu mu"] = { "Belle II" },
    ["B+ -> K+ a"] = { "Belle II" },
    ["tau -> e e e e"] = { "Belle II" },
    ["tau -> e mu mu mu"] = { "Belle II" },
    ["tau -> mu mu mu"] = { "Belle II" },
    ["tau -> mu e e"] = { "Belle II" },
  },
  description = "The measurements of Belle II",
}
belle2:save("belle2.json")
print(alpaca.sectors.Sector.load("belle2.json"))

local invisible = alpaca.sectors.combine_sectors(
  { "BKinv", "Kpiinv" },
  "MesonsInv",
  [[$M_1 \to M_2 + \mathrm{inv}$]]
)
print("Has K⁺ → π⁺ a:", invisible:contains_observable("K+ -> pi+ a"))
