-- doc/validation.md shows what the program computes today.
local t = require("harness")

local folder = t.root .. "/tests/validation"
local page = dofile(folder .. "/page.lua")
local text, results = t.read(t.root .. "/doc/validation.md"), page.compute(folder)

t.test("doc/validation.md is current", function()
  local found, expected = page.stale_line(text, results)
  if found then
    error(("renew it with ./run tests/validation/write.lua\n- %s\n+ %s"):format(found, expected), 0)
  end
end)

t.test("rounding errors leave the page current, and a change of 1% does not", function()
  for _, factor in ipairs({ 1 - 1e-4, 1 + 1e-4 }) do
    t.equal(page.stale_line(page.renewed(text, results, factor), results), nil)
  end
  assert(page.stale_line(page.renewed(text, results, 1.01), results))
end)

t.test(
  "a published figure, a mark or an unchecked entry cannot change on the page alone",
  function()
    local current = page.renewed(text, results)
    for old, new in pairs({
      ["| 0%.113747 |"] = "| 0.113748 |",
      ["Group † |"] = "Group |",
      ["\n| `flavour` | `[^\n]*"] = "",
    }) do
      assert(page.stale_line((current:gsub(old, new, 1)), results), old)
    end
  end
)

t.done()
