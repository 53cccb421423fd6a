-- The checks of the harness can fail.
local t = require("harness")

local x, y = alpaca.symbol("x"), alpaca.symbol("y")

local function refuse()
  error("refused")
end

for _, row in ipairs({
  { "a missing item", "[2] is nil", t.equal, { 1 }, { 1, 2 } },
  { "a surplus item", "[2] is 2", t.equal, alpaca.array({ 1, 2 }), { 1 } },
  { "another expression", "is x, expected y", t.equal, { x }, { y } },
  { "other couplings", "expected", t.equal, t.top_philic(), 2 * t.top_philic() },
  { "NaN for a number", "nan, expected 1", t.near, 0 / 0, 1, 1 },
  { "a number for infinity", "expected inf", t.near, 1, math.huge, 1 },
  { "no piece of text", "nothing to look for", t.contains, "text" },
  { "an empty piece of text", "nothing to look for", t.contains, "text", "" },
  { "no text", "no text", t.lacks },
  { "no error", "no error", t.raises, os.clock, "refused" },
  { "any error", "nothing to look for", t.raises, refuse },
  { "a piece that only the file's name has", "'harness' is not in", t.raises, refuse, "harness" },
}) do
  t.test("a check fails for " .. row[1], function()
    local passed, message = pcall(table.unpack(row, 3))
    assert(not passed and message:find(row[2], 1, true), message)
  end)
end

t.done()
