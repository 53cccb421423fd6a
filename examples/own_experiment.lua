-- The reach of your own beam dump for an ALP that couples to photons: beside SHiP and the existing
-- dumps, and at several distances. Writes own_experiment.pdf and own_experiment.png.

-- Adds the experiment, and gives a sector that has it alone.
local function my_dump(distance, color)
  local name = ("My dump at %d m"):format(distance)
  alpaca.experimental_data.add {
    experiment = name,
    projection = true,
    observed = 0, -- events, with no background
    dump = {
      beam = "proton",
      energy = 120, -- GeV
      particles = 1e20,
      target = "Fe",
      distance_m = distance,
      length_m = 10,
      radius_m = 1,
      energy_min = 2,
      visible = { { final = { "gamma gamma", "e e", "mu mu" }, product_energy = 1 } },
    },
  }
  local only = { proton_dump = { name } }
  return alpaca.sectors.Sector { name = name, tex = name, obs_measurements = only, color = color }
end

local near, middle, far = my_dump(5, "C2"), my_dump(20, "C0"), my_dump(200, "C3")
local ship = alpaca.sectors.Sector {
  name = "SHiP",
  tex = "SHiP",
  obs_measurements = { proton_dump = { "SHiP" } },
  color = "C1",
}

-- The running induces small couplings to quarks, which show as notches at the mesons' masses.
local scan = alpaca.Scan {
  model = alpaca.benchmarks.BC9,
  fa = 1000,
  x = { "ma", alpaca.geomspace(5e-3, 5, 200) },
  y = { "g_agg", alpaca.geomspace(1e-9, 1, 200) },
}
local PROJECTED = { cl = 0.9, exclude_projections = false }
local existing = scan:get_chi2("beam_dumps", { cl = 0.9 })

local figure, panels = alpaca.plotting.subplots(1, 2, { figsize = { 11, 4.8 } })
for n, sectors in ipairs({ { middle, ship }, { near, middle, far } }) do
  alpaca.plotting.exclusionplot(scan.x, scan.y, scan:get_chi2(sectors, PROJECTED), {
    ax = panels[n],
    global_chi2 = existing,
    title = n == 1 and "Beside SHiP and existing dumps (grey)" or "At three distances",
    xlabel = "$m_a$ [GeV]",
    ylabel = [[$g_{a\gamma\gamma}$ [GeV$^{-1}$] ]],
  })
end
figure:save("own_experiment.pdf")
figure:save("own_experiment.png")

-- A shorter shield lets shorter-lived ALPs through, and so raises the upper edge.
local one_mass = alpaca.Scan {
  model = alpaca.benchmarks.BC9,
  fa = 1000,
  x = { "ma", { 0.1 } },
  y = { "g_agg", alpaca.geomspace(1e-9, 1, 100) },
}
print("Reach in g_agg [1/GeV] at 0.1 GeV, 90% CL")
for _, sector in ipairs({ near, middle, far, ship }) do
  local reach = one_mass:limit(sector, PROJECTED)[1][1]
  print(("  %-17s %.2g to %.2g"):format(sector.name, reach.low, reach.high))
end
print("Wrote own_experiment.pdf and own_experiment.png")
