--- The limits of doc/limits.md: past each comes a quick and clear refusal.
local t = require("harness")

local MEMORY_KB <const> = 250000
local CPU_SECONDS <const> = 20

local can_cap = select(3, t.shell(('ulimit -v %d; "$alpaca" --version'):format(MEMORY_KB))) == 0
local TIME_CAP <const> = ("ulimit -t %d; export OMP_NUM_THREADS=2;"):format(CPU_SECONDS)
local CAPS <const> = TIME_CAP .. (can_cap and ("ulimit -v %d;"):format(MEMORY_KB) or "")

local function needs_memory_cap()
  if not can_cap then
    t.skip("a sanitized program cannot run under a cap on memory")
  end
end

local PRELUDE <const> = [[
  local c, x = alpaca.ALPcouplings({ cG = 1 }, 2, "RL_below"), alpaca.symbol("x")
  local function line(n) return alpaca.linspace(0.01, 0.02, n) end
  local function nested(depth, doubled, leaf)
    local value = leaf or 1
    for _ = 1, depth do value = { value, doubled and value } end
    return value
  end
  local function sum(n, name)
    local total = 0
    for i = 1, n do total = total + alpaca.symbol(name .. i) end
    return total
  end
  local function write(text) assert(io.open("file", "w")):write(text):close(); return "file" end
  local function sparse(size)
    local file = assert(io.open("file", "w"))
    file:seek("set", size - 1); file:write("1"):close()
    return "file"
  end
]]

-- Each case is Lua code, and then pieces of its error; none if it must succeed.
local function run_cases(cases)
  local script = { PRELUDE }
  for n, case in ipairs(cases) do
    script[n + 1] = ("print(select(2, pcall(function() local _ = %s end))); collectgarbage()"):format(
      case[1]:gsub("\n", " ")
    )
  end
  local output, errors, status = t.run(table.concat(script, "\n"), CAPS)
  local next_line = output:gmatch("([^\n]*)\n")
  for _, case in ipairs(cases) do
    local message = assert(next_line(), ("status %d in %s\n%s"):format(status, case[1], errors))
    if case[2] then
      assert(message ~= "", case[1] .. " gives no error")
      t.contains(message, table.unpack(case, 2))
    else
      t.equal(message, "", case[1])
    end
    t.lacks(message, "lua/alpaca/")
  end
  assert(status == 0, errors)
end

t.test("arrays and grids", function()
  run_cases({
    { "line(1e8 + 1)", "from 1 to 100000000" },
    { "alpaca.meshgrid(line(1e4), line(1e4))" },
    { "alpaca.meshgrid(line(1e4), line(1e4 + 1))", "the limit is 100000000 items" },
    {
      "alpaca.decay_length(line(1e5), c, (alpaca.meshgrid({ 1e5 }, line(1e5))))",
      "(100000, 100000)",
      "too large",
    },
    {
      'alpaca.Scan { model = c, x = { "ma", line(1e5) }, y = { "fa", line(1e5) } }:decay_length()',
      "too large",
    },
    { "(c * alpaca.meshgrid(line(1e4), line(1e3))):totable()", "the limit is 4 GiB" },
    { "alpaca.array(nested(8))" },
    { "alpaca.array(nested(9))", "more than 8 levels" },
    { "alpaca.eye(1001)", "from 1 to 1000" },
    { "alpaca.cluster.map(1e8 + 1, print)", "100000000" },
  })
end)

t.test("the ranges of masses, scales and couplings", function()
  run_cases({
    { "alpaca.decay_length({ 1e-50, 100 }, c, { 1e50, 1e-10 })" },
    { "alpaca.decay_length(9e-51, c, 1e3)", "below the limit of 1e-50" },
    { "alpaca.decay_length(101, c, 1e3)", "above the electroweak scale" },
    { "alpaca.decay_length(1, c, 2e50)", "outside [1e-10, 1e+50]" },
    { 'alpaca.ALPcouplings({}, 1e100, "derivative_above")', "outside" },
    { 'alpaca.ALPcouplings({ cG = 1e200 }, 2, "RL_below")', "'cG'" },
  })
end)

t.test("files", function()
  run_cases({
    { "alpaca.json.load(sparse((512 << 20) + 1))", "the limit is 512 MiB" },
    { 'alpaca.uvmodels.load("file")', "the limit is 512 MiB" },
    { 'alpaca.sectors.Sector.load("file")', "the limit is 512 MiB" },
    { 'alpaca.plotting.subplots().axes[1]:overlay(write(("1 "):rep(65)))', "more than 64 columns" },
    { 'alpaca.decay_width(("a "):rep(200), 1, c, 1e3)', "too long" },
    { 'alpaca.decay_width("a ->" .. (" e"):rep(9), 1, c, 1e3)', "more than 8 particles" },
  })
end)

t.test("JSON and YAML", function()
  run_cases({
    { "alpaca.json.decode(alpaca.json.encode(nested(200)))" },
    { "alpaca.json.encode(nested(201))", "more than 200 levels" },
    { 'alpaca.json.decode(("["):rep(201) .. ("]"):rep(201))', "the limit is 200 levels" },
    { 'alpaca.json.decode(("[{\\"a\\":"):rep(1e5))', "the limit is 200 levels" },
    { 'alpaca.json.decode((",,,,,,,,,,"):rep(5e6 + 1))', "the limit is 50000000 items" },
    { 'alpaca.json.encode(nested(20, true, ("x"):rep(1e4)))', "the limit is 50000000 items" },
    { "alpaca.json.encode(nested(100, true))", "the limit is 50000000 items" },
    {
      "alpaca.json.encode((alpaca.meshgrid(line(1e4), line(1e4))))",
      "the limit is 50000000 items",
    },
    { 'alpaca.sectors.Sector.load(write(("- "):rep(1e5)))', "16 levels" },
    { 'alpaca.sectors.Sector.load(write(("["):rep(1e5)))', "16 levels" },
    { 'alpaca.sectors.Sector.load(write(("- a\\n"):rep(1000001)))', "1000000 members" },
  })
end)

t.test("expressions and labels", function()
  run_cases({
    { "x ^ 1000" },
    { "x ^ 1001", "the limit is 1000 for a power" },
    { "x ^ 1000 * x", "the limit is 1000 for a power" },
    { "x ^ math.mininteger", "power" },
    { 'sum(50, "a") * sum(50, "b")', "the limit is 2000 terms" },
    { 'sum(30, "a") ^ 4', "100000 products" },
    {
      "(function() local y = x; for _ = 1, 51 do y = alpaca.sin(y) end end)()",
      "50 levels of nesting",
    },
    {
      "(function() local y = x; for _ = 1, 40 do y = alpaca.sin(y) + alpaca.cos(y) end end)()",
      "100000 characters",
    },
    { 'alpaca.plotting.subplots().axes[1]:set_title(("x"):rep(2001))', "at most 2000 bytes" },
    { 'alpaca.plotting.subplots().axes[1]:set_title(("{"):rep(21))', "more than 20 levels" },
  })
end)

t.test("a plane of couplings does not need 1.5 kB for each point", function()
  needs_memory_cap()
  run_cases({
    {
      [[alpaca.decay_length(0.1, c * line(500) + alpaca.ALPcouplings({ ceR = 1 }, 2, "RL_below")
        * select(2, alpaca.meshgrid({ 1 }, line(500))), 1e5)]],
    },
  })
end)

t.test("running out of memory is a Lua error, after which the program goes on", function()
  needs_memory_cap()
  local fa = "(select(2, alpaca.meshgrid({ 1 }, 1e6 * line(%d))))"
  run_cases({
    { "line(1e8)", "not enough memory" },
    { "c * line(1e4) + c * select(2, alpaca.meshgrid({ 1 }, line(1e4)))", "not enough memory" },
    { ("alpaca.decay_length(line(1e4), c, %s)"):format(fa:format(1e4)), "not enough memory" },
    -- The result fits, but not the library's own order of the points.
    { ("alpaca.decay_length(line(1e4), c, %s)"):format(fa:format(2200)), "not enough memory" },
    { 'alpaca.json.decode("[" .. ("0,0,0,0,0,"):rep(1e6) .. "0]")', "not enough memory" },
    { "alpaca.json.encode(nested(22, true))", "not enough memory" },
    { "alpaca.json.load(sparse(500 << 20))", "not enough memory" },
    { 'alpaca.json.load("/dev/zero")', "not enough memory" },
    { "assert(alpaca.decay_length(line(1000), c, 1e5):min() > 0)" },
  })
end)

t.test("uncaught, it gives a message and status 1", function()
  needs_memory_cap()
  local _, errors, status =
    t.run("local all = {}\nwhile true do all[#all + 1] = alpaca.linspace(0, 1, 1e7) end", CAPS)
  t.contains(errors, "not enough memory")
  t.equal(status, 1)
end)

t.test("with no memory left for threads, an evaluation does without them", function()
  needs_memory_cap()
  local output, errors, status = t.run(PRELUDE .. [[alpaca.decay_length(0.1, c, 1e5)
      local hoard, ma, block = {}, line(100), ("x"):rep(1000)
      while pcall(function() hoard[#hoard + 1] = block:rep(1000) end) do end
      hoard[#hoard], hoard[#hoard - 1] = nil, nil
      collectgarbage()
      local done, result = pcall(alpaca.decay_length, ma, c, 1e5)
      print(done and #result)]], CAPS)
  t.equal({ output, errors, status }, { "100\n", "", 0 })
end)

t.test("endless recursion in a script is an error with its line", function()
  local _, errors, status =
    t.run("local function f() return 1 + alpaca.eye(2):map(f) end\nf()", CAPS)
  t.contains(errors, "snippet.lua:1:", "stack overflow")
  t.equal(status, 1)
end)

t.done()
