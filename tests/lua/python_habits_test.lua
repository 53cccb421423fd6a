-- What a Python user types by habit: a warning where it would vanish, a hint where it fails.
local t = require("harness")

local piped = t.piped

local function lines_of(text)
  return select(2, text:gsub("\n", ""))
end

t.test("True, False and None stay nil, with one warning for each line", function()
  t.write("part.lua", "\nreturn None")
  local output, errors, status = t.run([[
for _ = 1, 3 do local _ = { a = False } end
print(False, True, dofile("part.lua"), other)]])
  t.equal({ output, status, lines_of(errors) }, { "nil\tnil\tnil\tnil\n", 0, 4 })
  t.contains(errors, "snippet.lua:1: warning: 'False'", "snippet.lua:2: warning: 'False'")
  t.contains(errors, "write true", "part.lua:2: warning: 'None'", "write nil")
  t.contains(select(2, t.shell([["$alpaca" -e 'x = True']])), "(command line):1: warning")
  t.equal(lines_of(select(2, piped("x = True\ny = True\n"))), 2)
end)

t.test("a script that defines these names, or guards its globals, is left alone", function()
  t.equal({ t.run("True, False = true, false print(True, False)") }, { "true\tfalse\n", "", 0 })
  t.equal(
    { t.run("setmetatable(_G, { __index = function() return 7 end }) print(None)") },
    { "7\n", "", 0 }
  )
end)

t.test("a model file warns of every undefined name, and still gives its model", function()
  t.write(
    "typo.lua",
    [[
local Xu = 2
local function charges() return { uR = xu, eR = 1, dR = math.PI } end
local _ = alpaca.uvmodels.betta, False, os
return alpaca.uvmodels.PQChargedModel("typo", charges())]]
  )
  local output, errors = t.run('print(alpaca.uvmodels.load("typo.lua").name)')
  t.equal({ output, lines_of(errors) }, { "typo\n", 5 })
  t.contains(errors, "typo.lua:2: warning: 'xu' is not defined", "'math.PI'", "mean 'pi'")
  t.contains(errors, "typo.lua:3:", "mean 'beta'", "write false", "cannot use it")
end)

t.test("a model file cannot flood the terminal with warnings", function()
  t.write(
    "flood.lua",
    [[for i = 1, 5000 do local _ = _G["x" .. i] end return alpaca.uvmodels.u_DFSZ]]
  )
  t.equal(lines_of(select(2, t.run('alpaca.uvmodels.load("flood.lua")'))), 100)
end)

t.test("a zeta in quotes gives a warning, and in long brackets or a comment none", function()
  local harmless = 'a = [[\n\\zeta]] -- \\zeta\nb = "\\\\zeta"\n'
  t.equal({ t.run(harmless) }, { "", "", 0 })
  t.contains(select(2, t.run(harmless .. 'c = "$\\zeta$"')), "snippet.lua:4: warning", "[[...]]")
  t.contains(select(2, piped('c = "$\\zeta$"\n')), "stdin:1: warning", "[[...]]")
end)

local HINTS <const> = {
  { "import alpaca", "nothing to import" },
  { "from alpaca.uvmodels import beta", "nothing to import" },
  { "g({'cG': 1}, 1000)", "{ cG = 1 }" },
  { "g(1, c, fa=1000)", "{ fa = 1000 }" },
  { "g({ cG = 1 }, scale=1000)", "{ fa = 1000 }" },
  { "10**3", "10 ^ 3" },
  { "np.pi", "math.pi" },
  { "plt.plot(1)", "alpaca.plotting" },
  { "ma = [0.1, 0.2]", "{ 0.1, 0.2 }" },
  { "alpaca.eye(3)[1, 1]", "a[1][1]" },
  { "a[1:3]", "a:slice" },
  { "a[:, 0]", "a:slice" },
  { "label = [[$m_a$ [GeV]]]", "[=[" },
  { "for i in range(3):", "for i = 1, n do" },
  { "for x in xs: print(x)", "ipairs" },
  { "if x > 1:", "then" },
  { "while x < 1:", "do ... end" },
  { "def g(x):", "function f(x)" },
  { "g = lambda x: x", "function(x)" },
  { "[2 * x for x in xs]", ":map(" },
  { "x = 1 if y else 2", "and a or b" },
  { "x += 1", "x = x + 1" },
  { "1 != 2", "~=" },
  { "x = (1, 2)", "a tuple" },
  { "2j", "alpaca.I" },
  { "x is None", "== nil" },
  { "# a comment", "--" },
  { "len({})", "#x" },
  { "linspace(0, 1, 3)", "alpaca.linspace" },
  { [[r'$\beta$']], "[[$\\beta$]]" },
  { [['$\gamma$']], "[[$\\beta$]]" },
  { 'f"{x}"', ":format(x)" },
  { '"a" + "b"', ".." },
  { "({}):append(1)", "table.insert" },
}

t.test("at the prompt, each Python form gets the Lua form, and the next line is read", function()
  local typed = {}
  for n, case in ipairs(HINTS) do
    typed[n] = case[1] .. "\n"
  end
  local output, errors = piped(table.concat(typed) .. "1 + 1\n")
  t.equal(output, "2\n")
  local n = 0
  for message in (errors:gsub("\n  in Lua", " in Lua")):gmatch("[^\n]+") do
    n = n + 1
    t.contains(message:match(" in Lua.*") or message, "in Lua", HINTS[n][2])
  end
  t.equal(n, #HINTS)
end)

t.test("a script gets the same hints; a slip in plain Lua gets none", function()
  t.contains(select(2, t.run("x = 1\nfor i in range(3):\n  print(i) i\n")), "for i = 1, n do")
  t.contains(select(2, t.run("x = 1\ny = x**2")), "snippet.lua:2:", "10 ^ 3")
  t.lacks(select(2, piped('g({ a = 1, b = "x**2, [1]" }, t[1]))\nnothing()\n')), "in Lua")
end)

t.test("Lua with a colon still spans lines", function()
  t.equal({ piped('for w in ("a b"):gmatch("%a")\ndo print(w) end\n') }, { "a\nb\n", "", 0 })
end)

t.test("help helps in each of its forms, and exit leaves", function()
  t.equal(piped("help"), (piped("help()")))
  for _, typed in ipairs({ "help eye", "alpaca.eye?", "?alpaca.eye" }) do
    t.contains(piped(typed), "identity matrix")
  end
  for _, word in ipairs({ "exit", "quit", "exit()", " quit() " }) do
    t.equal({ piped("1\n" .. word .. "\n2\n") }, { "1\n", "", 0 })
  end
  t.equal(piped("exit, help = 3, 4\nexit\nhelp\n"), "3\n4\n")
end)

t.done()
