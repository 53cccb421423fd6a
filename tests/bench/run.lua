-- Prints the table of doc/performance.md: medians for whole processes. Nothing is asserted.
local now = require("alpaca.native").now
local printing = require("alpaca.support.printing")

local REPEATS = 15
local program, folder = assert(os.getenv("ALPACA_PROGRAM")), arg[0]:match("^(.*)/")

local function median(values)
  table.sort(values)
  return values[(#values + 1) // 2]
end

local function measure(case, options)
  local times, memories = {}, {}
  for n = 1, REPEATS do
    local started = now()
    local pipe = assert(
      io.popen(("exec '%s' %s '%s/cases.lua' %s"):format(program, options or "", folder, case))
    )
    local own, memory = pipe:read("a"):match("(%S*)\t(%d+)\n$")
    assert(pipe:close())
    times[n], memories[n] = tonumber(own) or now() - started, memory / 1000
  end
  return median(times), median(memories)
end

local function duration(seconds)
  local unit = seconds < 1e-3 and { "µs", 1e6 } or (seconds < 1 and { "ms", 1e3 } or { "s", 1 })
  return ("%.3g %s"):format(seconds * unit[2], unit[1])
end

local rows = { { "work", "time", "memory" } }
for _, row in ipairs({
  { "an empty script", "start" },
  { "the manual's three branching ratios", "ratios" },
  { "1000 runs from 4π f_a to 10 GeV", "runs" },
  { "top-philic map, 100 × 100", "map 100" },
  { "top-philic map, 200 × 200", "map 200" },
  { "top-philic map, 316 × 316", "map 316" },
  { "top-philic map, 1000 × 1000", "map 1000" },
  { "the same on one thread", "map 1000", "--threads 1" },
  { "300 × 300 plane of two UV couplings", "plane 300" },
  { "1000 × 1000 plane of two UV couplings", "plane 1000" },
  { "1000 × 1000 scan of QED-DFSZ, β against f_a", "parameter" },
  { "get_chi2 for one point, same mass", "same_mass" },
  { "get_chi2, new mass from 0.01 to 10 GeV", "new_mass" },
  { "get_chi2, new mass from 2 to 8 GeV", "new_heavy_mass" },
  { "all widths at the dearest mass, on one thread", "dearest_mass", "--threads 1" },
  { "the ten real beam dumps, per mass", "per_mass beam_dumps", "--threads 1" },
  { "the same, per point", "per_point beam_dumps", "--threads 1" },
  { "all stars, per mass", "per_mass astrophysics", "--threads 1" },
  { "the same, per point", "per_point astrophysics", "--threads 1" },
  { "colliders, per mass", "per_mass colliders", "--threads 1" },
  { "the same, per point", "per_point colliders", "--threads 1" },
  { "precision, with every loop, per mass", "per_mass precision", "--threads 1" },
  { "the same, per point", "per_point precision", "--threads 1" },
  { "1000 × 1000 map and constraining_observables", "constraining" },
  { "limits for 200 masses", "limits" },
  { "alpaca exclude e_DFSZ, 300 × 300, to a PDF", "figure e_DFSZ" },
  { "the same for the flaxion", "figure flaxion_benchmark eps=0.2" },
}) do
  local seconds, megabytes = measure(row[2], row[3])
  rows[#rows + 1] = { row[1], duration(seconds), ("%.0f MB"):format(megabytes) }
end
print(("All sectors, %s tables, medians of %d"):format(alpaca.experimental_data.tables(), REPEATS))
print(printing.table(rows, { false, true, true }))
