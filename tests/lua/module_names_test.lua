-- Every module of a released version can still be required by the name that it had.
local t = require("harness")

for name in t.read(t.root .. "/tests/samples/modules-1.0.0.txt"):gmatch("%S+") do
  t.test(("require '%s' works"):format(name), function()
    local module = require(name)
    t.equal(rawequal(package.loaded[name], module), true)
  end)
end

t.test("an old name and the new one give the same table", function()
  t.equal(rawequal(require("alpaca.check"), require("alpaca.support.check")), true)
  t.equal(rawequal(require("alpaca.sector_registry"), require("alpaca.sectors.registry")), true)
  t.equal(rawequal(require("alpaca.sectors"), alpaca.sectors), true)
end)

t.test("a name that never existed is not found", function()
  t.equal((pcall(require, "alpaca.checks")), false)
end)

t.done()
