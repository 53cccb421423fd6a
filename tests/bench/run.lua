-- Prints the tables of doc/performance.md: medians for whole processes. Nothing is asserted.
-- Its argument is the program that floor.c is linked into, where there is one.
local now = require("alpaca.native").now

local REPEATS = tonumber(os.getenv("BENCH_REPEATS")) or 15
local PROGRAM, RELEASE = assert(os.getenv("ALPACA_PROGRAM")), os.getenv("BENCH_RELEASE")
local FLOOR, FOLDER = arg[1], arg[0]:match("^(.*)/")

-- `old` marks what 1.0.0 can do too. Its sector `all` was today's `flavour`.
-- stylua: ignore
local WORK = {
  { "an empty script", "start", old = true },
  { "the manual's three branching ratios", "ratios", old = true },
  { "1000 runs from 4π f_a to 10 GeV", "runs", old = true },
  { "χ² map of `flavour`, 100 × 100", "map 100", old = true },
  { "the same, 200 × 200", "map 200", old = true },
  { "the same, 316 × 316", "map 316", old = true },
  { "the same, 1000 × 1000", "map 1000", old = true },
  { "the same on one thread", "map 1000", threads = 1, old = true },
  { "that map and its `constraining_observables`", "constraining", old = true },
  { "ratio map of `all`, 100 × 100", "ratio_map 100" },
  { "the same, 316 × 316", "ratio_map 316" },
  { "the same, 1000 × 1000", "ratio_map 1000" },
  { "the same on one thread", "ratio_map 1000", threads = 1 },
  { "plane of two UV couplings, `flavour`, 300 × 300", "plane 300", old = true },
  { "the same, 1000 × 1000", "plane 1000" },
  { "QED-DFSZ, β against f_a, `flavour`, 1000 × 1000", "parameter" },
  { "`scan:limit` for 200 masses, `flavour`", "limits", old = true },
  { "the same for `all`", "limits all" },
  { "one point in a Lua loop, `flavour`: the same mass", "same_mass", old = true },
  { "a new mass each time, from 0.01 to 10 GeV", "new_mass", old = true },
  { "a new mass each time, from 2 to 8 GeV", "new_heavy_mass", old = true },
  { "one point in a Lua loop, `all`: the same mass", "same_mass all" },
  { "a new mass each time, from 0.01 to 10 GeV", "new_mass all" },
  { "all widths just below 3.5 GeV, the dearest mass, on one thread", "dearest_mass", threads = 1 },
  { "`alpaca exclude e_DFSZ`, 300 × 300, to a PDF", "figure e_DFSZ" },
  { "the same for the flaxion", "figure flaxion_benchmark eps=0.2" },
}

local LARGE_MAPS = {
  { "χ² map of `flavour`", "map", results = 3 },
  { "ratio map of `all`", "ratio_map", results = 1 },
}

local FAMILIES = { "beam_dumps", "astrophysics", "colliders", "precision" }

local function median(values)
  table.sort(values)
  return values[(#values + 1) // 2]
end

local function quoted(word)
  return "'" .. word:gsub("'", "'\\''") .. "'"
end

local function command(program, case, threads)
  local options = threads and "--threads " .. threads or ""
  return ("%s %s %s %s"):format(quoted(program), options, quoted(FOLDER .. "/cases.lua"), case)
end

-- The seconds that it takes, and what it prints.
local function run(line)
  local started = now()
  local pipe = assert(io.popen("exec 2>&1; " .. line))
  local output = pipe:read("a")
  assert(pipe:close(), output)
  return now() - started, output
end

-- The seconds and megabytes of each command. They take turns, so that a change in the machine's
-- speed hits them alike.
local function measure(...)
  local lines, found = { ... }, {}
  for n = 1, REPEATS do
    for i, line in ipairs(lines) do
      local seconds, output = run(line)
      local own, kilobytes = output:match("(%S*)\t(%d+)\n$")
      found[i] = found[i] or { times = {}, memories = {} }
      found[i].times[n], found[i].memories[n] = tonumber(own) or seconds, kilobytes / 1000
    end
  end
  for i, one in ipairs(found) do
    found[i] = { seconds = median(one.times), megabytes = median(one.memories) }
  end
  return table.unpack(found)
end

local function duration(seconds)
  local unit = seconds < 1e-3 and { "µs", 1e6 } or (seconds < 1 and { "ms", 1e3 } or { "s", 1 })
  return ("%.3g %s"):format(seconds * unit[2], unit[1])
end

local function row(...)
  print("| " .. table.concat({ ... }, " | ") .. " |")
  io.stdout:flush()
end

local function heading(...)
  print()
  row(...)
  print("|---|" .. ("--:|"):rep(select("#", ...) - 1))
end

local timed = {}

local function print_work()
  heading("Work", "Time", "Memory", "1.0.0")
  for _, work in ipairs(WORK) do
    local case, threads = work[2], work.threads
    local before = RELEASE and work.old and command(RELEASE, case, threads)
    local new, old = measure(
      "exec " .. command(PROGRAM, case, threads),
      before and "FLAVOUR_SECTOR=all exec " .. before or nil
    )
    timed[case] = timed[case] or new.seconds
    local memory = ("%.0f MB"):format(new.megabytes)
    row(work[1], duration(new.seconds), memory, old and duration(old.seconds) or "")
  end
end

local function print_families()
  heading("Sector", "Per mass", "Per point")
  for _, sector in ipairs(FAMILIES) do
    local mass, point = measure(
      command(PROGRAM, "per_mass " .. sector, 1),
      command(PROGRAM, "per_point " .. sector, 1)
    )
    row("`" .. sector .. "`", duration(mass.seconds), duration(point.seconds))
  end
end

local function print_scaling()
  heading("1000 × 1000", "Over 316 × 316", "One thread over two", "Two at once over two in turn")
  for _, map in ipairs(LARGE_MAPS) do
    local case = map[2] .. " 1000"
    local line = command(PROGRAM, case)
    local together, in_turn = measure(line .. " & " .. line .. "; wait", line .. "; " .. line)
    local one, two = measure("exec " .. command(PROGRAM, case, 1), "exec " .. line)
    row(
      map[1],
      ("%.1f"):format(timed[case] / timed[map[2] .. " 316"]),
      ("%.2f"):format(one.seconds / two.seconds),
      ("%.2f"):format(together.seconds / in_turn.seconds)
    )
  end
end

local function print_floors()
  heading("1000 × 1000", "Needs", "Floor", "Time over floor")
  for _, map in ipairs(LARGE_MAPS) do
    local case, times, needs = map[2] .. " 1000", {}, nil
    for n = 1, REPEATS do
      local line = ("FLOOR_RESULTS=%d %s"):format(map.results * 1000000, command(FLOOR, case))
      local counts, seconds = select(2, run(line)):match("([^\n]*)\n(%S+)\n$")
      needs, times[n] = counts, tonumber(seconds)
    end
    local floor = median(times)
    row(map[1], needs, duration(floor), ("%.1f"):format(timed[case] / floor))
  end
end

print(("Medians of %d, with the %s tables"):format(REPEATS, alpaca.experimental_data.tables()))
print_work()
print_families()
print_scaling()
if FLOOR then
  print_floors()
end
