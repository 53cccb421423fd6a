-- doc/validation.md shows what the program computes today.
local t = require("harness")

local folder = t.root .. "/tests/validation"
local figures, page = dofile(folder .. "/figures.lua"), dofile(folder .. "/page.lua")
local text, families = t.read(t.root .. "/doc/validation.md"), figures.compute(folder)
local current = page.renewed(text, families)

t.test("doc/validation.md is current", function()
  local found, expected = page.stale_line(text, families)
  if found then
    error(("renew it with ./run tests/validation/write.lua\n- %s\n+ %s"):format(found, expected), 0)
  end
end)

t.test("each family has one table, and only the legend and the gaps are tables by hand", function()
  local _, headers = text:gsub("\n| What | Ours | Published | Ratio | Source |\n", "")
  t.equal(headers, #families)
  local by_hand = {}
  for header in text:gsub("<!%-%- begin.-end %-%->", ""):gmatch("\n| (%a+) [^\n]*\n|%-") do
    by_hand[#by_hand + 1] = header
  end
  t.equal(by_hand, { "Mark", "Field" })
end)

t.test("rounding errors leave the page current, and a change of 1% does not", function()
  for _, factor in ipairs({ 1 - 1e-4, 1 + 1e-4 }) do
    t.equal(page.stale_line(page.renewed(text, families, factor), families), nil)
  end
  assert(page.stale_line(page.renewed(text, families, 1.01), families))
end)

t.test("no figure, mark or unchecked entry can change on the page alone", function()
  for old, new in pairs({
    ["| 0%.113747 |"] = "| 0.113748 |",
    ["%*quoted%* 1%.17"] = "*quoted* 1.16",
    ["| %*quoted%* 0%.98"] = "| 0.98",
    ["(%d)‡"] = "%1",
    ["PDG † |"] = "PDG |",
    ["%*CALIBRATED"] = "*INDEPENDENT",
    ["\n%- BaBar `[^\n]*"] = "",
  }) do
    assert(page.stale_line((current:gsub(old, new, 1)), families), old)
  end
end)

t.test("no figure can change in the data alone", function()
  for _, family in ipairs(families) do
    local row = family.rows[1]
    local key = row.quoted and "quoted" or "published"
    local kept = row[key]
    row[key] = row.quoted and "7" or { figures.published("7"), table.unpack(kept, 2) }
    local stale = page.stale_line(current, families)
    row[key] = kept
    assert(stale, family.title)
  end
end)

t.test("an inferred figure must follow from what is on record", function()
  t.equal(figures.published("6.1e-10 = 7.0e-10/1.14").inferred, true)
  t.contains(select(2, pcall(figures.published, "6.2e-10 = 7.0e-10/1.14")), "does not follow")
end)

t.test("no measured value of flavour is 2σ from the Standard Model", function()
  local none = alpaca.ALPcouplings({}, 100, "RL_below")
  local measured = 0
  for _, row in ipairs(alpaca.statistics.explain("flavour", 12, none, 1000)) do
    assert(row.chi2 < 4, row.observable)
    measured = measured + (row.chi2 > 0 and 1 or 0)
  end
  assert(measured >= 14, measured)
end)

t.done()
