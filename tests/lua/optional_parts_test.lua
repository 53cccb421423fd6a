-- A program without PLplot, libcurl, readline, MPI and ZeroMQ works, and names what a call lacks.
local processes = require("processes")
local t = require("harness")

local bare = processes.copy_of_program("bare")
t.succeeds("rm -f bare/src/modules/*")

t.test("the physics needs none of them", function()
  local words = " point QED_DFSZ beta=1 --ma 1 --fa 1e5 --json"
  t.equal((t.succeeds(bare .. words)), (t.succeeds('"$alpaca"' .. words)))
end)

t.test("a plot names PLplot's packages, and leaves no file", function()
  local _, errors, status = t.shell(bare .. " decays e_DFSZ --ma 0.1:1:3 --fa 1e3 -o plot.pdf")
  t.equal({ status, t.exists("plot.pdf") }, { 1, false })
  t.contains(errors, "needs PLplot", "libplplot-dev", "plplot-devel")
  t.lacks(errors, "traceback")
end)

t.test("a download names libcurl's packages", function()
  local _, errors, status =
    t.shell("ALPACA_TABLES=none " .. bare .. " data install --from http://127.0.0.1:1")
  t.equal(status, 1)
  t.contains(errors, "needs libcurl", "libcurl4-openssl-dev", "git clone")
end)

t.test("a bibliography still lists its keys", function()
  local code = "alpaca.benchmarks.BC9(1e-4, 1e3); alpaca.biblio.citations.generate_bibtex('a.bib')"
  t.contains(select(2, t.succeeds(bare .. " -e " .. t.quote(code))), "needs libcurl")
  t.contains(t.read("a.bib"), "Beacham:2019nyx")
end)

t.test("no kernel is registered that could not start", function()
  local _, errors, status = t.shell(bare .. " kernel install --prefix jupyter")
  t.equal({ status, t.exists("jupyter") }, { 1, false })
  t.contains(errors, "needs ZeroMQ", "libzmq3-dev")
end)

t.test("the prompt works without line editing", function()
  t.needs("the script of util-linux", "script -qec true /dev/null")
  local output = t.succeeds(("printf '6 * 7\\nexit\\n' | script -qec %s /dev/null"):format(bare))
  t.contains(output, "libreadline-dev", "42")
end)

t.test("a module that cannot be loaded gives the loader's reason", function()
  t.write("bare/src/modules/alpaca_plplot.so", "damaged")
  local _, errors = t.shell(bare .. [[ -e 'require("alpaca_plplot")']])
  t.contains(errors, "cannot be loaded", "alpaca_plplot.so")
end)

t.done()
