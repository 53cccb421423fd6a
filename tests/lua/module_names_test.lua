-- Every module of a released version can still be required by the name that it had.
local t = require("harness")

local NO_TABLE <const> = {
  ["alpaca.main"] = "function",
  ["alpaca.plotting.drawing"] = "boolean",
  ["alpaca.plotting.settings"] = "boolean",
  ["alpaca.uvmodels.sandbox"] = "function",
}

for name in t.read(t.root .. "/tests/samples/modules-1.0.0.txt"):gmatch("%S+") do
  t.test(("require '%s' works"):format(name), function()
    t.equal(type((require(name))), NO_TABLE[name] or "table")
  end)
end

t.test("an old name and the new one give the same table", function()
  t.equal(rawequal(require("alpaca.check"), require("alpaca.support.check")), true)
  t.equal(rawequal(require("alpaca.sector_registry"), require("alpaca.sectors.registry")), true)
  t.equal(rawequal(require("alpaca.sectors"), alpaca.sectors), true)
end)

t.test("a name that never existed is not found", function()
  t.contains(select(2, pcall(require, "alpaca.checks")), "module 'alpaca.checks' not found")
end)

t.done()
