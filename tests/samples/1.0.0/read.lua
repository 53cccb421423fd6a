-- Prints all that the files of write.lua hold, to the last digit.
local function show(...)
  print(alpaca.json.encode({ ... }))
end

for _, name in ipairs({ "above", "mass", "below" }) do
  show(alpaca.ALPcouplings.load("couplings-" .. name .. ".json"):to_dict())
end
local values = alpaca.json.load("values.json")
show(values.z, values.sets[2].cuR, values.sets[2].scale)

for _, name in ipairs({ "all", "own" }) do
  local sector = alpaca.sectors.Sector.load("sector-" .. name .. ".json")
  show(sector.name, sector.tex, sector.observables, sector.obs_measurements)
end

for _, name in ipairs({ "scan", "plane", "point" }) do
  local chi2 = alpaca.statistics.load("chi2-" .. name .. ".json")
  show(chi2.shape, chi2.tier, chi2:get_measurements(), chi2:chi2_tot(), chi2:dof())
  for _, item in ipairs(name == "scan" and chi2 or {}) do
    show(item.name, item.tex, item:chi2_tot(), item[2]:chi2_tot())
  end
end
