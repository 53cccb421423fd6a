-- The program as a host of scripts: options, arguments, errors and exit statuses.
local t = require("harness")

t.test("a script gets its arguments in arg and in ...", function()
  t.write("echo.lua", "print(arg[0], #arg, ...)")
  t.equal(
    t.succeeds([["$alpaca" echo.lua one --help "two words"]]),
    "echo.lua\t3\tone\t--help\ttwo words\n"
  )
end)

t.test("the advice on waiting stays out of the environment, and a user's own stays in", function()
  local show = [["$alpaca" -e 'print(os.getenv("GOMP_SPINCOUNT"))']]
  t.equal(t.succeeds("unset OMP_WAIT_POLICY GOMP_SPINCOUNT; " .. show), "nil\n")
  t.equal(t.succeeds("unset OMP_WAIT_POLICY; GOMP_SPINCOUNT=7 " .. show), "7\n")
end)

t.test("what arrays load late works as a script's first step", function()
  for expression, expected in pairs({
    ["alpaca.sum(a)"] = "3.0",
    ["a:max(2)[2]"] = "2.0",
    ["(~a)[1][1]"] = "1.0",
    ["(a & 1)[2][2]"] = "1.0",
    ["(0 | a)[2][1]"] = "0.0",
  }) do
    local chunk = ("a = alpaca.array {{0, 1}, {0, 2}}; print(%s + 0.0)"):format(expression)
    t.equal(t.succeeds(([["$alpaca" -e '%s']]):format(chunk)), expected .. "\n")
  end
end)

t.test("-e chunks run in order, before the script", function()
  t.write("show.lua", "print(x)")
  t.equal(t.succeeds([["$alpaca" -e 'x = 1' -e 'x = x + 1' show.lua]]), "2\n")
end)

t.test("- reads the script from standard input", function()
  t.equal(
    t.succeeds([[echo 'print(..., alpaca == require "alpaca")' | "$alpaca" - word]]),
    "word\ttrue\n"
  )
end)

t.test("a first line with #! is skipped and still counted", function()
  local _, errors = t.run("#!/usr/bin/env alpaca\nerror('here')")
  t.contains(errors, "snippet.lua:2: here")
end)

t.test("--version and --help", function()
  t.equal(t.succeeds([["$alpaca" --version]]), ("alpaca %s\n"):format(alpaca.version))
  t.contains(t.succeeds([["$alpaca" --help]]), "usage:", "--threads", "exclude", "data")
end)

t.test("wrong usage has status 2 and names the word", function()
  for words, named in pairs({
    ["--thread 2"] = "'--thread'",
    ["--threads 0 -e ''"] = "'0'",
    ["--threads=many -e ''"] = "'many'",
    ["-e"] = "'-e'",
    exclud = "did you mean 'exclude'",
  }) do
    local output, errors, status = t.shell('"$alpaca" ' .. words)
    t.equal({ output, status }, { "", 2 }, words)
    t.contains(errors, named)
  end
end)

t.test("a failure has status 1, and names the user's lines only", function()
  local output, errors, status = t.run([[
local function width(ma)
  local value = alpaca.decay_width("a", ma, alpaca.ALPcouplings({ cG = 1 }, 1e3, "derivative_above"), 1e3)
  return value
end
print("before")
width(-1)]])
  t.equal({ output, status }, { "before\n", 1 })
  t.contains(errors, "snippet.lua:2:", "-1", "called from snippet.lua:6")
  t.lacks(errors, "lua/alpaca")
end)

t.test("syntax errors, missing scripts and errors that are no strings", function()
  t.contains(select(2, t.run("x = = 1")), "snippet.lua:1:")
  t.contains(select(2, t.run("\nerror({})")), "snippet.lua:2:", "table")
  local _, errors, status = t.shell([["$alpaca" absent.lua]])
  t.equal(status, 1)
  t.contains(errors, "absent.lua", "No such file")
end)

t.test("os.exit sets the status", function()
  t.equal(select(3, t.run("os.exit(7, true)")), 7)
end)

t.test("it works through a link, from any folder", function()
  t.succeeds([[mkdir -p "some where" && ln -s "$alpaca" "some where/linked"]])
  local code = "print(#alpaca.sectors.default_sectors.Kpiinv:get_measurements() > 0)"
  t.equal(
    t.succeeds(([[here=$PWD; cd / && "$here/some where/linked" -e '%s']]):format(code)),
    "true\n"
  )
end)

t.test("start-up loads neither the catalogue nor any optional library", function()
  t.needs("/proc", "test -e /proc/self/maps")
  local output = t.run(
    [[
    local c = alpaca.ALPcouplings({ cqL = 1 }, 1e4, "derivative_above")
    alpaca.branching_ratio("B0 -> K*0 a", 1.2, c, 1e4)
    print(package.loaded["alpaca.experimental_data.catalogue"], io.open("/proc/self/maps"):read("a"))]]
  )
  t.contains(output, "nil\t", "libgsl")
  for _, library in ipairs({ "plplot", "libcurl", "libmpi", "readline", "libzmq" }) do
    t.lacks(output, library)
  end
end)

t.test("summaries are announced once, on standard error", function()
  local output, errors = t.run(
    [[
    local c = alpaca.ALPcouplings({ cqL = 1 }, 1e4, "derivative_above")
    for ma = 1, 3 do alpaca.statistics.get_chi2("BKinv", ma, c, 1e9) end
    print(alpaca.experimental_data.tables())]],
    "ALPACA_TABLES=$PWD/none"
  )
  t.equal(output, "summary\n")
  t.equal(select(2, errors:gsub("alpaca data install", "")), 1)
end)

t.test("the full tables cannot be selected where there are none", function()
  local _, errors = t.run([[alpaca.experimental_data.tables("full")]], "ALPACA_TABLES=$PWD/none")
  t.contains(errors, "snippet.lua:1:", "alpaca data install")
end)

t.done()
