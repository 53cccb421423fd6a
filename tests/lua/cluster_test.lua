-- cluster.map in one process, and with two ranks that talk over loopback and shared memory only.
local native = require("alpaca.native")
local processes = require("processes")
local t = require("harness")
local tables = require("alpaca.support.tables")

local map = alpaca.cluster.map
alpaca.experimental_data.tables("summary")

local has_mpi = t.exists(t.program:match("^(.*)/") .. "/src/modules/alpaca_mpi.so")
  and select(3, t.shell("command -v mpirun")) == 0

-- mpirun listens on every interface, whatever it is told. Where it can, it gets a network of its own
-- with nothing but loopback, in which it is root.
local ALONE <const> = [[unshare -rn sh -c 'ip link set lo up && exec "$@"' sh]]
local isolated = select(3, t.shell(ALONE .. " true")) == 0

-- Open MPI's own leaks are not ours. hwloc would look for displays.
local MPIRUN <const> = table.concat({
  'TMPDIR="$PWD" HWLOC_COMPONENTS=-gl ASAN_OPTIONS="${ASAN_OPTIONS-}:detect_leaks=0"',
  isolated and ALONE or "",
  "mpirun -np 2 --host localhost:2 --oversubscribe --bind-to none --timeout 120",
  (isolated or t.succeeds("id -u") == "0\n") and "--allow-run-as-root" or "",
  "--mca plm isolated --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo",
  '--mca btl_vader_backing_directory "$PWD" --mca odls_base_sigkill_timeout 0',
  '"$alpaca" --threads 1',
}, " ")

local PRELUDE <const> = [[
local t, processes, native = require("harness"), require("processes"), require("alpaca.native")
local map, rank = alpaca.cluster.map, alpaca.cluster.rank()
local function await(path) processes.await(path, function() return t.exists(path) end) end
]]

-- Starts a script on two ranks in a folder of its own. The function that it gives waits for the end.
local function start(folder, code, arguments)
  native.make_folder(folder)
  local script = code and t.write(folder .. "/job.lua", PRELUDE .. code) and "job.lua" or ""
  local job = has_mpi
    and processes.start(("cd %s; %s %s %s"):format(folder, MPIRUN, script, arguments or ""))
  return function()
    return (job or t.skip("Open MPI is not installed, or not built in")).wait()
  end
end

local function succeeded(wait)
  local output, errors, status = wait()
  t.equal(status, 0, errors)
  return output, errors
end

local EXAMPLE <const> = t.quote(t.root .. "/examples/flaxion_ensemble.lua")

-- Each rank waits for the other to begin, so both take part. Only rank 1 uses the benchmark.
local SAME <const> = [[
local results = map(12, function(i)
  if alpaca.cluster.size() > 1 then
    t.write("began" .. rank, "")
    await("began" .. 1 - rank)
  end
  if rank == 1 or alpaca.cluster.size() == 1 then
    alpaca.benchmarks.BC9(1e-4, 1e3)
  end
  local couplings = t.top_philic(1e4 * (1 + math.random()))
  local chi2 = alpaca.statistics.get_chi2("BKinv", { 0.3, 2 }, couplings, 1e6 * i)
  return { chi2:chi2_tot(), couplings:match_run(2, "VA_below"), map(2, function() return math.random() end) }
end)
t.write("out" .. rank, alpaca.json.encode({ results, math.random(), alpaca.biblio.citations.keys() }))
]]

local KILLED <const> = [[
local log = io.open(("%s%d"):format(arg[1], rank), "w")
local count = 0
local results = map(200, function(i)
  log:write(i, "\n"):flush()
  count = count + 1
  if arg[1] == "first" and count == 20 then
    t.write("far" .. rank, "")
    await("far" .. 1 - rank)
    if rank == 1 then os.execute("kill -KILL $PPID") end
    native.sleep(100)
  end
  return math.random()
end, { checkpoint = "job.checkpoint" })
t.write("out" .. rank, alpaca.json.encode(results))
]]

local same = start("same", SAME)
local ensemble = start("ensemble", nil, EXAMPLE .. " 40 flaxion.checkpoint")
local killed = start("killed", KILLED, "first")
local stuck = start(
  "stuck",
  [[map(2, function()
    if rank == 1 then await("busy"); error("no such flaxion") end
    t.write("busy", "")
    while true do native.sleep(1) end
  end)]]
)
local shared = start(
  "shared",
  [[for slow = 0, 1 do
    local ranks = map(50, function(i)
      t.write(("began%d-%d"):format(slow, rank), "")
      await(("began%d-%d"):format(slow, slow))
      t.write(("done%d-%d"):format(slow, i), "")
      for other = 1, rank == slow and 50 or 0 do await(("done%d-%d"):format(slow, other)) end
      return rank
    end)
    t.write(("ranks%d-%d"):format(slow, rank), table.concat(ranks))
  end]]
)
local failing = start(
  "failing",
  [[local function report(...) print(rank, select(2, pcall(...))) end
  for bad = 0, 1 do
    local calls = 0
    report(map, 1000, function()
      if rank == bad then t.write("bad" .. bad, ""); error("a bad draw") end
      await("bad" .. bad)
      calls = calls + 1
      native.sleep(0.05)
    end)
    assert(calls < 100)
  end
  report(map, 2 + rank, print)
  report(map, 2, print, "job.lua")
  assert(#map(0, print) == 0 and map(1, math.abs)[1] == 1)
  io.stdout:flush()
  map(1, math.abs)
  if rank == 0 then map(1, math.abs) end]]
)

local function identity(i)
  return i
end

t.test("one process gives f(1) to f(n), and loads no MPI", function()
  t.equal(map(3, identity), { 1, 2, 3 })
  t.equal(map({ n = 0, f = error }), {})
  t.equal({ alpaca.cluster.rank(), alpaca.cluster.size(), package.loaded.alpaca_mpi }, { 0, 1 })
end)

t.test("results keep every bit", function()
  local reals = alpaca.array({ 0.1 + 0.2, -0.0, 0 / 0, -math.huge, 5e-324 })
  local couplings =
    alpaca.ALPcouplings(t.random_values("derivative_above"), 1e4 / 3, "derivative_above")
  local arrays = {
    reals,
    alpaca.array({}),
    (alpaca.meshgrid({ 1, 2, 3 }, { 4, 5 })),
    alpaca.complex(reals, { { 0 }, { 1 / 3 } }),
    alpaca.complex(0.1, -1 / 3),
    couplings.cqL,
  }
  local plain =
    { math.mininteger, 3.0, "a\0\255\n", true, false, { [0.5] = { x = {} }, [true] = 1 } }
  local got = map(4, function(i)
    return ({ arrays, plain, nil, { couplings, couplings * alpaca.array({ 1, 0.1 }) } })[i]
  end)
  for n, array in ipairs(arrays) do
    t.equal(
      { native.pack(got[1][n]), alpaca.real(got[1][n]) },
      { native.pack(array), alpaca.real(array) }
    )
    t.equal(getmetatable(got[1][n]).__name, getmetatable(array).__name)
  end
  t.equal({ got[2], got[3] }, { plain })
  t.equal({ math.type(got[2][1]), math.type(got[2][2]) }, { "integer", "float" })
  t.equal(
    got[4][1]:match_run(2, "VA_below"):to_dict(),
    couplings:match_run(2, "VA_below"):to_dict()
  )
  t.equal(got[4][2][2]:to_dict(), (couplings * 0.1):to_dict())
end)

t.test(
  "random numbers depend on the seed and the item alone, and never repeat by accident",
  function()
    local function draw()
      return math.random(0)
    end
    local first = map(3, draw)
    t.equal(map(2, draw), { first[1], first[2] })
    local drawn = tables.joined(first, map(3, draw, { seed = 1 }))
    for _ = 1, 3 do
      map(1, draw)
      drawn[#drawn + 1] = draw()
    end
    local nested = map(2, function()
      return tables.joined(map(2, draw), { draw() })
    end)
    t.equal(#tables.keys(tables.set(tables.joined(drawn, table.unpack(nested)))), 15)
  end
)

t.test("bad arguments and results are errors that name the item", function()
  local loop = {}
  loop[1] = loop
  for _, row in ipairs({
    { { -1, identity }, "n must be a whole number" },
    { { 1, "f" }, "f must be a function" },
    { { 1, identity, seed = 0.5 }, "seed must be" },
    { { 1, identity, chekpoint = "x" }, "did you mean 'checkpoint'" },
    { { 1, identity, checkpoint = "" }, "the name of a file" },
    { { 1, identity, checkpoint = "absent/x" }, "absent/" },
    { { 1, identity, checkpoint = "same" }, "cannot read the checkpoint 'same'" },
  }) do
    t.raises(function()
      map(row[1])
    end, row[2])
  end
  for cause, result in pairs({ ["not a function"] = { print }, ["contains itself"] = loop }) do
    t.raises(function()
      map(3, function(i)
        return i == 2 and result
      end)
    end, cause, "(in item 2)")
  end
end)

-- The results, and the items that were computed for them.
local function resumed(n, options)
  local computed = {}
  return map(n, function(i)
    computed[#computed + 1] = i
    return -i
  end, options), computed
end

t.test("a job resumes from the sample of the checkpoint format, with its citations", function()
  t.succeeds(("cp %s/tests/samples/checkpoint-1* ."):format(t.quote(t.root)))
  for _, expected in ipairs({ { 7, 8 }, {} }) do
    local _ <close> = alpaca.biblio.citations_context(false)
    local got, computed = resumed(8, { checkpoint = "checkpoint-1", seed = 7 })
    t.equal(computed, expected)
    assert(tables.set(alpaca.biblio.citations.keys())["Ema:2016ops"])
    got[6] = got[6].cG
    t.equal(got, {
      0.1,
      { { 1.5 }, { math.huge } },
      { true, false, -4, name = "three" },
      nil,
      1 - 2 * alpaca.I,
      2.5,
      -7,
      -8,
    })
    t.equal(t.exists("checkpoint-1.rank1"), false)
  end
end)

t.test("a checkpoint of version 1, or of other physics, resumes with one warning", function()
  local function warnings(program, path)
    local code = "print(#alpaca.cluster.map(8, math.sqrt, '%s', 7))"
    local output, errors = t.succeeds(program .. " -e " .. t.quote(code:format(path)))
    t.equal(output, "8\n")
    return select(
      2,
      errors:gsub("warning: the checkpoint [^\n]* another version of the physics", "")
    )
  end
  local ours = 'ALPACA_TABLES=none "$alpaca"'
  t.succeeds(("cp %s/tests/samples/checkpoint-[12]* ."):format(t.quote(t.root)))
  t.equal({ warnings(ours, "checkpoint-1"), warnings(ours, "checkpoint-2") }, { 1, 1 })
  t.equal(warnings(ours, "checkpoint-1"), 1) -- writing it again has not made its items ours

  local changed = "ALPACA_TABLES=none " .. processes.copy_of_program("changed")
  t.equal({ warnings(ours, "own"), warnings(ours, "own"), warnings(changed, "own") }, { 0, 0, 0 })
  t.succeeds("echo >>changed/data/decays.json")
  t.equal(warnings(changed, "own"), 1)
end)

t.test("the items before an error are kept", function()
  t.write("early", "")
  t.raises(function()
    map(5, function(i)
      return i < 4 and -i or error("stop")
    end, { checkpoint = "early" })
  end, "stop (in item 4)")
  t.equal({ resumed(5, { checkpoint = "early" }) }, { { -1, -2, -3, -4, -5 }, { 4, 5 } })
end)

t.test("no cut and no changed byte in a checkpoint gives a wrong result", function()
  local _, errors = t.succeeds('"$alpaca" ' .. t.write("damage.lua", PRELUDE .. [[
    local computed
    local function run(bytes)
      t.write("damaged", bytes)
      computed = 0
      t.equal(map(2, function(i) computed = computed + 1; return i / 3 end, "damaged"), { 1 / 3, 2 / 3 })
      return computed
    end
    run("")
    local whole = t.read("damaged")
    local start = whole:find("\n")
    for place = start + 1, #whole do
      t.equal(run(whole:sub(1, place - 1)), place - 1 >= (start + #whole) / 2 and 1 or 2)
      assert(run(whole:sub(1, place - 1) .. string.char(whole:byte(place) ~ 128) .. whole:sub(place + 1)) > 0)
    end
    t.equal(run(whole .. ("\0"):rep(100)), 0)]]))
  t.contains(errors, "'damaged' is damaged", "1 of 2 items are taken from 'damaged'")
end)

t.test("another job's checkpoint, or any other file, is an error and stays as it is", function()
  for text, cause in pairs({
    ["alpaca-checkpoint 1 n=4 seed=0 tier=summary\n"] = "it has n=4 seed=0 tier=summary, this one n=3",
    ["alpaca-checkpoint 1 n=3 seed=1 tier=summary\n"] = "belongs to another job",
    ["alpaca-checkpoint 1 n=3 seed=0 tier=full\n"] = "belongs to another job",
    ["alpaca-checkpoint 3 n=3 seed=0 tier=summary\n"] = "has version 3",
    ["my thesis"] = "is not a checkpoint",
  }) do
    t.write("other", text)
    t.raises(function()
      map(3, identity, { checkpoint = "other" })
    end, cause)
    t.equal(t.read("other"), text)
  end
end)

t.test("without the MPI module one process works, and a job of several is refused", function()
  local program = processes.copy_of_program("serial")
  os.remove("serial/src/modules/alpaca_mpi.so")
  local command = program .. " -e 'print(alpaca.cluster.map(2, math.sqrt)[1])'"
  t.equal(t.succeeds(command), "1.0\n")
  t.equal(t.succeeds("OMPI_COMM_WORLD_SIZE=1 " .. command), "1.0\n")
  local output, errors, status = t.shell("OMPI_COMM_WORLD_SIZE=2 " .. command)
  t.equal({ output, status }, { "", 1 })
  t.contains(errors, "needs MPI", "libopenmpi-dev")
  t.equal(t.succeeds("PMIX_RANK=0 " .. command), "1.0\n")
  t.equal(t.succeeds("PMIX_RANK=0 SLURM_STEP_NUM_TASKS=1 " .. command), "1.0\n")
  t.contains(select(2, t.shell("PMIX_RANK=1 " .. command)), "needs MPI")
  t.contains(select(2, t.shell("PMIX_RANK=0 SLURM_STEP_NUM_TASKS=2 " .. command)), "needs MPI")
end)

t.test("srun without MPI start-up is refused, with the command line to use", function()
  t.write("job.lua", "alpaca.cluster.map(1, print, { checkpoint = 'unwanted' })")
  local command = ' "$alpaca" --threads 1 job.lua "a b"'
  for _, also in ipairs({ "", "PMI_SIZE=1" }) do
    local output, errors, status = t.shell("SLURM_STEP_NUM_TASKS=4 " .. also .. command)
    t.equal({ output, status, t.exists("unwanted") }, { "", 1, false })
    t.contains(errors, "srun --mpi=pmix -n 4 ", "mpirun -np 4 ", " --threads 1 job.lua 'a b'\n")
  end
  t.equal(t.succeeds("SLURM_NTASKS=4 SLURM_STEP_NUM_TASKS=1" .. command), "1\n")
end)

t.test("ranks of another MPI, which Open MPI would see as single processes, are refused", function()
  local code = "package.loaded.alpaca_mpi = { rank = 0, size = 1 }; alpaca.cluster.map(1, print)"
  t.contains(select(2, t.run(code, "PMI_SIZE=2")), "2 tasks were started, but MPI sees 1")
  t.contains(select(2, t.run(code, "PMIX_RANK=0 SLURM_STEP_NUM_TASKS=3")), "3 tasks were started")
end)

t.test("two ranks give the results and citations of one process, bit for bit, on both", function()
  succeeded(same)
  t.succeeds('"$alpaca" same/job.lua')
  t.contains(t.read("out0"), "Beacham:2019nyx")
  t.equal({ t.read("same/out0"), t.read("same/out1") }, { t.read("out0"), t.read("out0") })
end)

t.test("the flaxion ensemble is the same on two ranks as on one", function()
  local output = succeeded(ensemble)
  t.equal(output, (t.succeeds('"$alpaca" ' .. EXAMPLE .. " 40")))
  t.equal(t.read("ensemble/flaxion_ensemble.csv"), t.read("flaxion_ensemble.csv"))
  local excluded = tonumber(output:match("^(%d+) of 40 draws"))
  assert(excluded > 0 and excluded < 40 and t.exists("ensemble/flaxion.checkpoint"))
end)

t.test("while either rank is busy with one item, the other takes all the rest", function()
  succeeded(shared)
  for slow = 0, 1 do
    local ranks = t.read(("shared/ranks%d-0"):format(slow))
    t.equal({ #ranks, select(2, ranks:gsub(slow, "")) }, { 50, 1 })
  end
end)

t.test("an error on either rank is raised on both, and a rank that leaves is missed", function()
  local output, errors, status = failing()
  for rank = 0, 1 do
    for _, message in ipairs({
      "a bad draw %(in item %d+%) %(on rank 0%)",
      "a bad draw %(in item %d+%) %(on rank 1%)",
      "the ranks disagree: rank 0 has n=2 .* rank 1 has n=3",
      "'job.lua' is not a checkpoint",
    }) do
      assert(output:find(rank .. "\tjob.lua:%d+: " .. message), output .. errors)
    end
  end
  t.equal(status, 1)
  t.contains(errors, "job.lua:20: rank 1 has ended without this map")
end)

t.test("a killed job resumes, and computes no finished item again", function()
  assert(select(3, killed()) ~= 0)
  succeeded(start("killed", KILLED, "second"))
  local finished, times = {}, {}
  for _, name in ipairs({ "first0", "first1", "second0", "second1" }) do
    local place = 0
    for item in t.read("killed/" .. name):gmatch("%d+") do
      place, item = place + 1, tonumber(item)
      finished[#finished + 1] = name:find("first") and place < 20 and item or nil
      times[item] = (times[item] or 0) + 1
    end
  end
  t.equal({ #finished, #times }, { 38, 200 })
  for _, item in ipairs(finished) do
    t.equal(times[item], 1, "the runs of item " .. item)
  end
  t.equal(
    alpaca.json.load("killed/out1"),
    map(200, function()
      return math.random()
    end)
  )
  t.equal(t.exists("killed/job.checkpoint.rank1"), false)
end)

t.test("an error stops even a rank whose item never ends", function()
  local _, errors, status = stuck()
  t.equal(status, 1)
  t.contains(errors, "alpaca: job.lua:5: no such flaxion (in item ", "(on rank 1)")
end)

t.done()
