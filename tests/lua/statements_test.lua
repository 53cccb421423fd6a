-- How the prompt and a notebook's cells read what is typed.
local repl = require("alpaca.commands.repl")
local t = require("harness")

local function values(text)
  return { repl.evaluate(text, "=cell 1") }
end

t.test("a cell gives its last expression", function()
  for text, expected in pairs({
    ["a = 2\na + 1"] = { 3 },
    ["a = 2; a, -a -- both"] = { 2, -2 },
    ["a = 2\nmath.max(a,\n 5)"] = { 5 },
    ["a = -2 math.abs(a)"] = { 2 },
    ["a = 2\n{ a }"] = { { 2 } },
    ["a = { 2 }\n('%d'):format(a[1])"] = { "2" },
    ["a = 2\nmath.abs(a)\n  - 3"] = { -1 },
    ["if true then a = 4 end\na"] = { 4 },
    ["a = 2\nreturn a"] = { 2 },
    ["a = 2\nfor _ = 1, 2 do\n  math.abs(a)\nend"] = {},
    ["-- nothing"] = {},
  }) do
    t.equal(values(text), expected, text)
  end
end)

t.test("a statement that goes on in the next line is not cut", function()
  for text, expected in pairs({
    ["a = 5\n  - 2"] = 3,
    ["a = 5\n  - math.abs(2)"] = 3,
    ["a =\n  math.abs(-3)"] = 3,
    ["a = math.abs\n  (-3)"] = 3,
    ["a = 1 +\n  math.abs(2)"] = 3,
  }) do
    t.equal({ values(text), values("a") }, { {}, { expected } }, text)
  end
end)

t.test("every top-level local stays known, and no other", function()
  values([==[
local one, two <const> = 1, 2 local three<const> =3
local function four() local inner = 4 return inner end
do local hidden = 5 end
local text = "local \" end" .. [[
local do]] --[=[ do ]=] -- do
local five = 5]==])
  t.equal(values("one, two, three, four(), five, inner, hidden"), { 1, 2, 3, 4, 5 })
  t.equal(values("text"), { 'local " endlocal do' })
  values("local one, two\nlocal three")
  t.equal(values("one, two, three, five"), { nil, nil, nil, 5 })
end)

t.test("a variable to be closed is closed when its cell ends", function()
  local text = "local file <close> = io.tmpfile()\nlocal same = file\nio.type(same)"
  t.equal({ values(text), values("io.type(same), file") }, { { "file" }, { "closed file" } })
end)

t.test("syntax errors keep their line", function()
  for text, piece in pairs({
    ["local a = 1\nfa = 1 000"] = "cell 1:2:",
    ["local a <const> = 1\n\na = 2"] = "cell 1:3: attempt to assign to const",
    ["local"] = "cell 1:1:",
    ["a = 1\na +"] = "cell 1:2:",
  }) do
    t.contains(select(2, pcall(values, text)), piece)
  end
end)

t.test("at the prompt, Lua's own names can be taken without harm", function()
  local typed = "local type, table = 1, 2\ndebug = true\n{ type, table, debug }\n"
  t.equal({ t.piped(typed) }, { "{ 1, 2, true }\n", "", 0 })
end)

t.test("outside a notebook, display prints as the prompt does", function()
  t.equal({ t.run("alpaca.display({ mass = 2 }, nil)") }, { "{ mass = 2 }\tnil\n", "", 0 })
end)

t.done()
