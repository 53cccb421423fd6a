-- The two promises: scripts written for 1.0.0 run unchanged, and its files open with their numbers.
-- tests/samples/1.0.0 has its examples, the Lua of its pages, and files that it wrote.
local t = require("harness")

local RELEASED = t.root .. "/tests/samples/1.0.0/"

for line in io.lines(RELEASED .. "written.txt") do
  local name, files = line:match("(%S+)(.*)")
  t.test(("its example %s runs, and writes the same files"):format(name), function()
    local path = t.quote(("%sexamples/%s.lua"):format(RELEASED, name))
    t.succeeds(('mkdir %s && cd %s && "$alpaca" %s'):format(name, name, path))
    for file in files:gmatch("%S+") do
      assert(t.exists(name .. "/" .. file), file)
    end
  end)
end

for page in t.succeeds("ls " .. t.quote(RELEASED .. "snippets")):gmatch("[^\n]+") do
  t.test(("the Lua of its %s runs"):format(page), function()
    t.run_page(page, t.read(RELEASED .. "snippets/" .. page))
  end)
end

for tier, setting in pairs({ ["as installed"] = "", ["without tables"] = "ALPACA_TABLES=none" }) do
  t.test("its files open with the numbers that they held, " .. tier, function()
    local command = ('cd %s && %s "$alpaca" ../read.lua'):format(
      t.quote(RELEASED .. "files"),
      setting
    )
    local output, errors = t.succeeds(command)
    t.equal(output, t.read(RELEASED .. "held.txt"))
    t.lacks(errors, "warning")
  end)
end

t.done()
