-- The prompt, help, the progress bar and Ctrl-C: from a pipe, and on a pseudo-terminal.
local t = require("harness")

local CTRL_C, CTRL_D, UP = "\3", "\4", "\27[A"

local piped = t.piped

-- Each step is the keys to send and the text to wait for.
local function on_terminal(arguments, steps)
  t.needs("python3")
  for n, step in ipairs(steps) do
    steps[n] = { send = step[1], await = step[2] }
  end
  alpaca.json.dump(steps, "steps.json")
  local screen, _, status = t.shell(
    ('python3 %s steps.json "$alpaca" %s'):format(
      t.quote(t.root .. "/tests/terminal.py"),
      arguments
    )
  )
  assert(status ~= 99, "an awaited text did not come:\n" .. screen)
  return screen, status
end

-- The same at the prompt, which is awaited before each step and left at the end.
local function at_prompt(arguments, steps)
  local all = {}
  for _, step in ipairs(steps) do
    all[#all + 1] = not step.at_once and { "", "> " } or nil
    all[#all + 1] = step
  end
  table.move({ { "", "> " }, { CTRL_D } }, 1, 2, #all + 1, all)
  local screen, status = on_terminal(arguments, all)
  t.equal(status, 0)
  return screen
end

t.test(
  "piped input has no prompts; expressions are echoed, and statements may span lines",
  function()
    t.equal(
      { piped("1 + 1\nlocal x = 3\nfor i = 1, 2 do\n  x = x * 2\nend\nx, x +\n 1\n") },
      { "2\n12\t13\n", "", 0 }
    )
  end
)

t.test("an error in piped input is reported, and the rest still runs", function()
  local output, errors, status = piped("alpaca.eye(0)\nprint('after')\nif true then\n")
  t.equal({ output, status }, { "after\n", 1 })
  t.contains(errors, "stdin:1:", "not 0", "'end' expected")
end)

t.test("objects are echoed readably", function()
  local output = piped([[
c = alpaca.ALPcouplings({ cuR = alpaca.diag { 0, 0, 1 } }, 1e4, "derivative_above")
c
alpaca.linspace(0, 1, 1000)
alpaca.sectors.default_sectors.Kpiinv
alpaca.statistics.get_chi2({ "BKinv", "Kpiinv" }, 0.1, c, 1e6)
{ mass = 2, list = { "a" } }
]])
  t.contains(output, "[ 0  0  1 ]", "...", "KOTO", "sigma", "mass = 2", '"a"')
  t.lacks(output, "0x")
end)

t.test("help shows signature, units and an example, for a function, a name or an object", function()
  local text = piped("help(alpaca.decay_length)")
  t.contains(
    text,
    "alpaca.decay_length(ma, couplings, fa, [br_dark], [options])",
    "in cm",
    "GeV",
    "Example:"
  )
  t.contains(piped("help 'decay_length'"), text, "scan:decay_length")
  t.contains(
    piped("help(alpaca.sectors.default_sectors.all)"),
    "sector:contains_observable(observable)"
  )
  t.contains(
    piped("help(alpaca.ALPcouplings({}, 1, 'RL_below').match_run)"),
    "scale_out",
    "integrator"
  )
  t.contains(piped("help()"), "scans", "Tab")
  t.contains(piped("help 'decay_lenght'"), "did you mean 'decay_length'")
end)

t.test("a terminal: multi-line input, an error, and Ctrl-D", function()
  at_prompt("", {
    { "function twice(x)\r", ">" },
    { "return 2 * x end\r" },
    { "twice(21)\r", "42" },
    { "twice()\r", "nil value" },
    { "twice(50)\r", "100" },
  })
end)

t.test("Tab completes names, fields and methods", function()
  at_prompt("", {
    { "alpa\t.linsp\t(0, 7, 3)\r", "3.5" },
    { 'c = alpaca.ALPc\t({ cuR = 7 }, 1e3, "derivative_above")\r' },
    { "c.ew_\t + 11\r", "111" },
    { 'c:match_\t(2, "RL_below").scale * 333\r', "666" },
    { 'chi2 = alpaca.stati\t.get_c\t("flavour", 1, c, 1e6)\r' },
    { "#chi2:get_mea\t()\r", "151" },
    { "alpaca.sectors.default_sectors.Kpii\t.na\t .. '!'\r", "Kpiinv!" },
  })
end)

t.test("the history is kept between runs", function()
  at_prompt("", { { "1000 + 234\r", "1234" } })
  at_prompt("", { { UP .. "\r", "1234" } })
end)

t.test("-i gives a prompt after the script, with its globals", function()
  at_prompt("-i " .. t.write("setup.lua", "answer = 6 * 9"), { { "answer\r", "54" } })
end)

t.write(
  "long.lua",
  [[
scan = alpaca.Scan {
  model = alpaca.uvmodels.u_DFSZ,
  x = { "ma", alpaca.linspace(1, 3, 400000) },
  fa = 1e5,
}
function long() return scan:get_chi2("all") end]]
)

t.test("Ctrl-C stops a loop, a scan or a half-typed line, and keeps the prompt", function()
  at_prompt("-i long.lua", {
    { "print(10 * 11) while true do end\r", "110" },
    { CTRL_C, "interrupted", at_once = true },
    { "long()\r", "left" },
    { CTRL_C, "interrupted", at_once = true },
    { "half typed", "typed" },
    { CTRL_C, at_once = true },
    { "#scan.x\r", "400000" },
  })
end)

t.test("a long scan shows a progress bar with the time left, and Ctrl-C ends the script", function()
  local screen, status = on_terminal('-e \'dofile "long.lua" long() print("finished")\'', {
    { "", "left" },
    { CTRL_C, "interrupted" },
  })
  assert(screen:find("scan %[[# ]+%] +%d+%%  %d+ %a+ left"), screen)
  t.lacks(screen, "finished")
  t.equal(status, 1)
end)

t.test("there is no progress bar for short work, or off a terminal", function()
  t.write(
    "slow.lua",
    [[
    local now = require("alpaca.native").now
    local scan = alpaca.Scan { model = alpaca.uvmodels.u_DFSZ, x = { "ma", alpaca.linspace(0.1, 0.2, 600) }, fa = 1e5 }
    local started = now()
    scan:decay_length { callback = function() repeat until now() - started >= tonumber(arg[1]) end }]]
  )
  t.equal({ t.succeeds([["$alpaca" slow.lua 1.1]]) }, { "", "" })
  t.contains(on_terminal("slow.lua 1.1", { { "" } }), "scan [")
  t.equal(
    on_terminal('-e \'require("alpaca.support.progress").bar("x").update(1, 2)\'', { { "" } }),
    ""
  )
end)

t.done()
