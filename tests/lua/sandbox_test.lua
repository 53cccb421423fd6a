--- What a model file can and cannot do.
local t = require("harness")

local MODEL <const> = 'return alpaca.uvmodels.ModelBase("plain", { cG = 1 })'

local function load_model(code)
  return alpaca.uvmodels.load(t.write("model.lua", code))
end

local function refused(code, ...)
  t.raises(function()
    load_model(code .. "\n" .. MODEL)
  end, "model.lua", ...)
end

t.test("a model file gives the model that a script would", function()
  for _, code in ipairs({
    'return alpaca.uvmodels.PQChargedModel("a", { eR = { 0, alpaca.symbol("X"), 2 / 3 } })',
    'local b = alpaca.symbol("X"); return alpaca.uvmodels.ModelBase("b", { cW = alpaca.tan(b) / (1 + b), '
      .. "cqL = { { 1, alpaca.I, 0 }, { -alpaca.I, alpaca.sqrt(b), 0 }, { 0, 0, math.pi } } })",
    'local u = alpaca.uvmodels; return u.KSVZ_model("c", { u.HeavyFermion(8, 2, alpaca.symbol("X"), 1) })',
    'return alpaca.uvmodels.Flaxion("d", { qL = { 3, 2, 0 }, uR = { -5, -1, 0 } })',
  }) do
    local loaded, direct = load_model(code), load(code)()
    local values = { [direct:model_parameters()[1]] = 0.2 }
    t.equal(loaded.name, direct.name)
    t.equal(
      loaded:get_couplings(values, 1e4):to_dict(),
      direct:get_couplings(values, 1e4):to_dict()
    )
  end
end)

t.test("a model file can run and print couplings of its own", function()
  local model = load_model([[
    local m = alpaca.uvmodels.QED_DFSZ
    local low = m:get_couplings({ beta = 1 }, 1e4):match_run(2, "VA_below")
    assert(#tostring(low) > 0 and #tostring(m) > 0 and #m:couplings_latex() > 0 and #tostring(alpaca.eye(3)) > 0)
    assert(#tostring(m:symbolic_couplings(1e4):translate("massbasis_ew")) > 0)
    return alpaca.uvmodels.ModelBase("low", { cB = low.cgamma })]])
  local low = alpaca.uvmodels.QED_DFSZ:get_couplings({ beta = 1 }, 1e4):match_run(2, "VA_below")
  t.equal(model:get_couplings({}, 1e4).cB, low.cgamma)
end)

t.test("it sees nothing that leads to files, processes, the network or bytecode", function()
  t.equal(
    load_model([[
      for name in ("io os debug require package load loadfile dofile coroutine collectgarbage "
        .. "getmetatable setmetatable rawset"):gmatch("%S+") do
        assert(_G[name] == nil, name)
      end
      for name in ("json export biblio cluster plotting sectors experimental_data"):gmatch("%S+") do
        assert(alpaca[name] == nil, name)
      end
      assert(alpaca.uvmodels.load == nil and string.dump == nil and ("").dump == nil)
    ]] .. MODEL).name,
    "plain"
  )
end)

t.test("the methods of its objects cannot write a file", function()
  t.write("precious.json", "mine")
  refused(
    'alpaca.uvmodels.QED_DFSZ:get_couplings({ beta = 1 }, 1e4):save("precious.json")',
    "model.lua:1:",
    "cannot use files"
  )
  t.equal(t.read("precious.json"), "mine")
end)

t.test("no function that it can reach reads or writes a path", function()
  t.write("secret.json", '"the secret"')
  local model = load_model([[
    local m = alpaca.uvmodels.QED_DFSZ
    local c, seen, calls = m:get_couplings({ beta = 1 }, 1e4), {}, 0
    local function visit(value, owner)
      if type(value) == "function" and value ~= print then
        calls = calls + 1
        for _, path in ipairs({ "secret.json", "new.json" }) do
          for _, arguments in ipairs({ { path }, { owner, path } }) do
            local _, result = pcall(value, table.unpack(arguments))
            assert(not tostring(result):find("the secret"))
          end
        end
      elseif type(value) == "table" and not seen[value] then
        seen[value] = true
        for _, member in next, value do
          visit(member, value)
        end
      end
    end
    for _, object in ipairs({ c, m, m:symbolic_couplings(1e4), alpaca.symbol("x"), alpaca.eye(2) }) do
      for _, name in ipairs({ "save", "load", "copy", "to_dict", "subs", "map", "extend" }) do
        visit(select(2, pcall(function() return object[name] end)), object)
      end
    end
    visit(alpaca)
    return alpaca.uvmodels.ModelBase("count", { cG = calls })]])
  assert(model:get_couplings({}, 1e4).cG > 40)
  t.equal(t.read("secret.json"), '"the secret"')
  assert(not t.exists("new.json"))
end)

t.test("it cannot alter the caller's tables", function()
  local linspace, format = alpaca.linspace, string.format
  load_model([[
    alpaca.linspace, string.format, math.pi, LEAKED = nil, nil, 3, true
    alpaca.uvmodels.QED_DFSZ.couplings.cG = 99
    alpaca.uvmodels.ModelBase.E_over_N = nil
  ]] .. MODEL)
  assert(alpaca.linspace == linspace and string.format == format and rawget(_G, "LEAKED") == nil)
  t.equal(math.pi, math.acos(-1))
  t.equal(alpaca.uvmodels.QED_DFSZ:get_couplings({ beta = 1 }, 1e4).cG, 0)
  t.equal(type(alpaca.uvmodels.ModelBase.E_over_N), "function")
end)

t.test("bytecode is refused, as a model file and as a script", function()
  t.write("model.lua", string.dump(load(MODEL)))
  t.raises(function()
    alpaca.uvmodels.load("model.lua")
  end, "model.lua", "not text")
  t.write("model.lua", "\27Lua")
  t.raises(function()
    alpaca.uvmodels.load("model.lua")
  end, "model.lua", "binary chunk")
  local _, errors, status = t.shell('"$alpaca" model.lua')
  t.contains(errors, "binary chunk")
  t.equal(status, 1)
end)

t.test("a loop is stopped, and pcall cannot carry on", function()
  refused("while true do pcall(function() while true do end end) end", "50 million instructions")
end)

t.test("a loop in a finaliser is stopped", function()
  refused(
    [[local Class = alpaca.uvmodels.ModelBase:extend()
      function Class.__gc() while true do end end
      for _ = 1, 1e5 do Class("garbage") end]],
    "2 seconds"
  )
end)

t.test("a loop inside a C function is stopped", function()
  refused('string.find(("a"):rep(1000), ("a*"):rep(20) .. "b")', "2 seconds")
end)

t.test("memory is capped, whatever asks for it", function()
  for _, code in ipairs({
    'local s = ("x"):rep(1 << 30)',
    'local s = "x"; while true do s = s .. s end',
    'local all = {}; for i = 1, 1000 do all[i] = ("x"):rep(1 << 10):rep(1 << 10) end',
    "local a = alpaca.linspace(0, 1, 1e8)",
    -- Each copy of the TeX is made outside Lua, on the way out.
    'local x, sum = alpaca.symbol("x", ("x"):rep(1 << 10):rep(1 << 12)), 0\n'
      .. "for n = 1, 50 do sum = sum + x ^ n end\n"
      .. 'do return alpaca.uvmodels.ModelBase("wide", { cG = sum }) end',
  }) do
    refused(code, "64 MiB")
  end
  t.equal(load_model('assert(not pcall(string.rep, "x", 1 << 30))\n' .. MODEL).name, "plain")
end)

t.test("endless recursion is an error", function()
  refused("local function f() return 1 + f() end; f()", "64 MiB")
  refused('local function f() ("x"):gsub(".", f) end; f()', "stack overflow")
end)

t.test("a mistake is reported with its line", function()
  refused("\nlocal x = nil + 1", "model.lua:2:")
  refused("\n\nlocal = 1", "model.lua:3:")
  refused('alpaca.uvmodels.ModelBase("x", { cg = 1 })', "model.lua:1:", "did you mean 'cG'")
  refused("error({})", "a table")
  refused("do return 42 end", "must return a model, not 42")
end)

t.test("code that would be left behind is refused", function()
  refused("function alpaca.uvmodels.ModelBase.get_couplings() end", "cannot replace get_couplings")
end)

t.test("what it prints goes to standard error, as plain text and within bounds", function()
  t.write("model.lua", 'for _ = 1, 1e6 do print("\\27[2J", 1) end\n' .. MODEL)
  local output, errors, status = t.run('io.write("once"); alpaca.uvmodels.load("model.lua")')
  t.equal({ output, status }, { "once", 1 })
  t.equal(select(2, errors:gsub("%?%[2J\t1\n", "")), 1000)
  t.contains(errors, "at most 1000 lines")
end)

t.test("Ctrl-C stops a model file", function()
  t.write("model.lua", 'print("started"); string.find(("a"):rep(1000), ("a*"):rep(20) .. "b")')
  local output = t.succeeds([[
    "$alpaca" -e 'alpaca.uvmodels.load("model.lua")' 2>log &
    until grep -qs started log || ! kill -0 $!; do sleep 0.02; done
    kill -INT $!; wait $!; echo $?]])
  t.equal(output, "1\n")
  t.contains(t.read("log"), "interrupted")
end)

t.test("a model file loads while threads are running, and leaves nothing open", function()
  t.write("model.lua", MODEL)
  local output, errors = t.run(
    [[local c = alpaca.ALPcouplings({ cG = 1 }, 2, "RL_below")
      alpaca.decay_length(alpaca.linspace(0.01, 0.1, 100), c, 1e6)
      for _ = 1, 30 do alpaca.uvmodels.load("model.lua") end
      print(#alpaca.decay_length(alpaca.linspace(0.01, 0.1, 100), c, 1e6))]],
    "ulimit -n 20; OMP_NUM_THREADS=2"
  )
  t.equal({ output, errors }, { "100\n", "" })
end)

t.done()
