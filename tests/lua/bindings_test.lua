--- The bindings under misuse. Under ASan these tests also show that no error path leaks.
local native = require("alpaca.native")
local t = require("harness")

local function sweep(which)
  local output, errors, status = t.shell(
    ('ALPACA_TABLES=absent "$alpaca" %s %s'):format(
      t.quote(t.root .. "/tests/lua/sweep.lua"),
      which
    )
  )
  assert(status == 0, output .. errors:sub(-4000))
  local functions, known, calls, refused =
    output:match("^(%d+) functions, (%d+) with known arguments, (%d+) calls, (%d+) refused\n$")
  assert(functions, output)
  print("# " .. output:sub(1, -2))
  assert(tonumber(refused) > 0 and tonumber(refused) < tonumber(calls))
  return tonumber(known), tonumber(functions)
end

t.test("every public function refuses wrong values in its own words, at the user's line", function()
  local known, functions = sweep("public")
  assert(functions > 150)
  t.equal(known, functions, "the count of those whose example shows their arguments")
end)

t.test("every native function and metamethod survives wrong values", function()
  local known, functions = sweep("native")
  assert(known > 70 and known > 0.6 * functions)
end)

local get_chi2 = alpaca.statistics.get_chi2

local function low(cG)
  return alpaca.ALPcouplings({ cG = cG or 1, ceL = 0.5 }, 5, "RL_below")
end

-- More masses than one wave of tasks takes, so that the callback runs in mid-evaluation.
local function masses()
  return alpaca.linspace(0.01, 0.1, 300)
end

t.test("a method called with a dot says so", function()
  for object, method in pairs({
    [low()] = "copy",
    [alpaca.eye(2)] = "max",
    [alpaca.sectors.default_sectors.BKinv] = "get_measurements",
    [get_chi2("epsK", 1, low(), 1e6)] = "significance",
    [alpaca.uvmodels.QED_DFSZ] = "model_parameters",
    [alpaca.symbol("x")] = "latex",
  }) do
    t.raises(function()
      object[method]()
    end, "':'")
  end
end)

t.test("ragged and cyclic tables are named as such", function()
  local cyclic, late = {}, { { 1 } }
  cyclic[1], late[2] = cyclic, late
  for _, case in ipairs({
    { { { 1, 2 }, { 3 } }, "ragged" },
    { { 1, { 2 } }, "ragged" },
    { { alpaca.eye(2), alpaca.eye(3) }, "ragged" },
    { late, "ragged" },
    { cyclic, "contains itself" },
    { { 1, low() }, "mixes numbers and couplings" },
    { { 1, 2, x = 3 }, "named keys" },
  }) do
    t.raises(function()
      alpaca.array(case[1])
    end, case[2])
  end
  t.raises(function()
    alpaca.json.encode(late)
  end, "contains itself")
end)

t.test("a table that poses as an array is no operand", function()
  t.raises(function()
    return alpaca.eye(2) + setmetatable({}, native.array_metatable)
  end, "an operand")
end)

t.test("an error in a callback comes out as it is, and the next call is right", function()
  local expected, mine = get_chi2("Kpiinv", masses(), low(), 1e6):chi2_tot(), {}
  local function raise()
    error(mine)
  end
  for _, failing in ipairs({
    function()
      alpaca.decay_length(masses(), low(2), 1e6, { callback = raise })
    end,
    function()
      get_chi2("Kpiinv", masses(), low(2), 1e6, { callback = raise })
    end,
    function()
      masses():map(raise)
    end,
    function()
      native.minimise(raise, { 0 }, 1, 1e-3, 10)
    end,
  }) do
    assert(select(2, pcall(failing)) == mine)
    t.equal(get_chi2("Kpiinv", masses(), low(), 1e6):chi2_tot(), expected)
  end
end)

t.test("a callback cannot yield", function()
  local done, message = coroutine.resume(coroutine.create(function()
    alpaca.decay_length(masses(), low(), 1e6, { callback = coroutine.yield })
  end))
  assert(not done)
  t.contains(message, "yield")
end)

t.test(
  "a callback may change the inputs, collect garbage, evaluate and add measurements",
  function()
    local expected = get_chi2("K+ -> pi+ a", masses(), low(), 1e6):chi2_tot()
    local lengths = alpaca.decay_length(masses(), low(), 1e6)
    local ma, c, calls = nil, nil, 0
    local function meddle()
      calls = calls + 1
      ma[#ma], c.cG, c.ceL[1][1] = 3, 7, 9
      collectgarbage()
      alpaca.experimental_data.add({
        observable = "D+ -> pi+ a",
        experiment = "Meddler " .. calls,
        signature = "flat",
        kind = "limit",
        cl = 0.9,
        value = 1e-6,
      })
      get_chi2("all", 0.2, c, 1e3, { conventions = "alpaca-1.1", integrator = "no_rge" })
    end
    ma, c = masses(), low()
    t.equal(get_chi2("K+ -> pi+ a", ma, c, 1e6, { callback = meddle }):chi2_tot(), expected)
    ma, c = masses(), low()
    t.equal(alpaca.decay_length(ma, c, 1e6, { callback = meddle }), lengths)
    assert(calls >= 4)
  end
)

t.test("map sees the array as it was", function()
  local a = alpaca.array({ 1, 2, 3 })
  local doubled = a:map(function(x)
    a[3] = alpaca.I
    collectgarbage()
    return 2 * x
  end)
  t.equal({ doubled, a[3] }, { { 2, 4, 6 }, alpaca.I })
end)

t.test("finalisers may change what a binding is reading", function()
  local output = t.succeeds(
    '"$alpaca" '
      .. t.write(
        "finalisers.lua",
        [[local list, a = { { 1, 2 }, { 3, 4 } }, alpaca.eye(3)
      local sector, runs = alpaca.sectors.Sector("a", "b", { "epsK" }), 0
      local function litter()
        setmetatable({}, { __gc = function()
          if not sector then return end -- Lua frees nothing that is made while it closes
          runs = runs + 1
          list[2] = runs % 2 == 0 and { 3, 4 } or { alpaca.I, ("x"):rep(runs % 3), 5 }
          a[2][2], sector.name = runs % 2 == 0 and 1 or alpaca.I, "name " .. runs
          litter()
        end })
      end
      litter()
      collectgarbage("generational", 1)
      for _ = 1, 300 do
        pcall(alpaca.array, list)
        pcall(alpaca.json.encode, { list = list, a = a })
        a[1] = (a * 1)[1]
        assert(a:totable()[1][1] == 1 and sector.tex == "b")
      end
      sector = nil
      print(runs > 20)]]
      )
  )
  t.equal(output, "true\n")
end)

t.test("views outlive what they were taken from", function()
  local matrix, row, item = low().ceL, alpaca.eye(3)[2], (low() * { 1, 2 })[2]
  local mesh = alpaca.meshgrid({ 1, 2 }, { 3, 4 })[2]
  collectgarbage()
  collectgarbage()
  matrix[2][2], row[1], item.cG, mesh[1] = 7, 8, 9, 10
  t.equal({ matrix[2], row, item.cG, mesh }, { { 0, 7, 0 }, { 8, 1, 0 }, 9, { 10, 2 } })
end)

t.test("objects are safe after __gc and __close", function()
  local sector = alpaca.sectors.Sector("a", "b", { "epsK" })
  for _ = 1, 2 do
    getmetatable(sector).__gc(sector)
  end
  t.raises(function()
    return sector.name
  end, "collected")

  local context = alpaca.biblio.citations_context()
  for _ = 1, 2 do
    getmetatable(context).__close(context)
  end
  alpaca.decay_length(1, low(), 1e6)
  assert(#alpaca.biblio.citations.keys() > 0)

  local file = io.tmpfile()
  file:close()
  t.raises(function()
    low():save(file)
  end, "a path or an open file")
end)

t.test("finalisers may use the program while it closes", function()
  local output, errors, status = t.run([[
    local sector
    KEPT = setmetatable({}, { __gc = function()
      local c = alpaca.ALPcouplings({ cG = 1 }, 2, "RL_below")
      print(pcall(function() return sector.name end) == false, alpaca.decay_length(0.1, c, 1e6) > 0)
    end })
    sector = alpaca.sectors.Sector("a", "b", { "epsK" })]])
  t.equal({ output, errors, status }, { "true\ttrue\n", "", 0 })
end)

t.test("changing the inputs later changes no result, not even its parts made on demand", function()
  local function results(c, ma)
    local scan = alpaca.Scan({ model = c, x = { "ma", ma }, y = { "fa", { 1e5, 1e7 } } })
    return get_chi2("Kpiinv", ma, c, 1e6),
      scan:get_chi2("Kpiinv"),
      c:match_run(1, "RL_below"),
      c * 1,
      alpaca.array(c.ceL)
  end
  local function values(chi2, map, run, product, matrix)
    return {
      chi2:chi2_tot(),
      chi2:split_measurements()[2]:chi2_tot(),
      map:split_measurements()[2]:chi2_tot(),
      run:to_dict(),
      product:to_dict(),
      matrix,
    }
  end
  local c, ma = low(), alpaca.array({ 0.05, 0.1 })
  local before = { results(c, ma) }
  c.cG, c.ceL[1][1], ma[1] = 5, 6, 0.2
  before[1]:chi2_tot()[1] = -1
  t.equal(values(table.unpack(before)), values(results(low(), alpaca.array({ 0.05, 0.1 }))))
end)

t.test("changed couplings are run anew", function()
  local function results(c)
    return { c:match_run(2, "VA_below"):to_dict(), alpaca.branching_ratio("B+ -> K+ a", 1, c, 1e7) }
  end
  local c, array = t.top_philic(), t.top_philic() * { 1, 1 }
  for _ = 1, 3 do
    results(c)
    alpaca.decay_length(1, array, 1e7)
  end
  c.cW, c.cuR[3][3] = 2, 3
  array[2].cW, array[2].cuR[3][3] = 2, 3
  local fresh = alpaca.ALPcouplings({ cW = 2, cuR = alpaca.diag({ 0, 0, 3 }) }, c.scale, c.basis)
  local output = t.succeeds(('"$alpaca" -e %s'):format(t.quote(([[
    io.write(("%%a"):format(alpaca.branching_ratio("B+ -> K+ a", 1, alpaca.json.decode(%q), 1e7)))
  ]]):format(alpaca.json.encode(fresh)))))
  t.near(results(c)[2], tonumber(output), 1e-8)
  t.equal(results(c), results(fresh))
  t.equal(results(array[2]), results(fresh))
end)

t.test("an item of an array of couplings takes every assignment, until it is replaced", function()
  local array = low() * { { 1, 1, 1 }, { 1, 1, 1 } }
  local first, again, replaced = array[2][1], array[2][1], array[1][3]
  first.cG, again.cgamma, array[1][2].cG = 2, 3, 4
  array[1][3] = low(5)
  replaced.cG = 6
  t.equal(
    array:map(function(c)
      return c.cG + c.cgamma
    end),
    { { 1, 4, 5 }, { 5, 1, 1 } }
  )
end)

t.test("a refused assignment changes nothing", function()
  local c = low()
  t.raises(function()
    c.ceL[1] = { 1, 0 / 0, 3 }
  end, "ceL")
  t.raises(function()
    c.ceL = { { 1, 2, 3 }, { 4, 5, 6 }, { 7, 8, math.huge } }
  end, "ceL")
  assert(c == low())
end)

t.test("an error shortens a long string between two characters", function()
  for _, start in ipairs({ "", "a", "ab" }) do
    local shown = native.describe(start .. ("μ→"):rep(40))
    assert(utf8.len(shown) and #shown < 80, shown)
    t.contains(shown, "the string '" .. start .. ("μ→"):rep(10))
  end
  t.equal(native.describe("μ"), "the string 'μ'")
end)

t.test("an error that cuts a name within a character is still UTF-8", function()
  local couplings = low()
  for _, start in ipairs({ "", "a", "ab" }) do
    local _, message = pcall(alpaca.decay_width, start .. ("€"):rep(80), 1, couplings, 1e3)
    t.contains(message, start .. ("€"):rep(60))
    assert(utf8.len(message), message)
  end
end)

t.done()
