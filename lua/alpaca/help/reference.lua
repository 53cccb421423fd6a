--- The manual as the Markdown of doc/reference.md.
local manual = require("alpaca.help.manual")

local reference = {}

local INTRODUCTION <const> = [[
# Lua reference

This page is made from the annotations in `lua/`, as `help()` is. To renew it:
`./run -e 'io.write(require("alpaca.help").reference())' > doc/reference.md`.

Only what is listed here is the interface; the modules under `alpaca.*` may change. Masses, scales and
widths are in GeV, lengths in cm, cross sections in pb, and indices start at 1. `Numbers` is a number,
an array or nested lists.

Arguments go by position, optional ones too. A last table with only string keys holds keywords, and a
lone table with a key that names a parameter holds all the arguments. The examples use these objects:

```lua
%s
```

## Running keywords

%s

`scipy_method`, `scipy_rtol` and `scipy_atol` are other names for `method`, `rtol` and `atol`. ALPaca's
`nitn`, `neval`, `nitn_adapt` and `neval_adapt` are accepted and ignored, since no integral here is random.
`callback(done, total)` is told of the progress; `total` is the number of points.
]]

--- What the examples take for granted.
reference.PRELUDE = [[
couplings = alpaca.ALPcouplings({ cuR = alpaca.diag { 0, 0, 1 } }, 1e4, "derivative_above")
model = alpaca.uvmodels.QED_DFSZ
scan = alpaca.Scan {
  model = couplings,
  x = { "ma", alpaca.geomspace(0.01, 4, 20) },
  y = { "fa", alpaca.geomspace(1e4, 1e8, 20) },
}
chi2 = scan:get_chi2 { "BKinv", "Kpiinv" }
ax = alpaca.plotting.exclusionplot(scan.x, 1 / scan.y, chi2)
sector = alpaca.sectors.default_sectors.BKinv
measurement = alpaca.experimental_data.get_measurements("B+ -> K+ mu mu").LHCb
fit = alpaca.statistics.fit("BKinv", { model = couplings, ma = 2, br_dark = 1, free = { fa = { 1e4, 1e8 } } })]]

local function markdown_table(header, rows)
  local lines = { ("| %s | type | meaning |\n|---|---|---|"):format(header) }
  for n, row in ipairs(rows) do
    lines[n + 1] = ("| %s | `%s` | %s |"):format(row[1], row[2]:gsub("|", "\\|"), row[3])
  end
  return table.concat(lines, "\n")
end

---@return string
function reference.text()
  local parts = {
    INTRODUCTION:format(
      reference.PRELUDE,
      markdown_table("keyword", manual.rows(manual.class("couplings", "RunOptions")))
    ),
  }
  local function add(text)
    parts[#parts + 1] = text ~= "" and text .. "\n" or nil
  end
  for _, chapter in ipairs(manual.chapters()) do
    add("## " .. chapter.title)
    add(chapter.about and chapter.about.text or "")
    if chapter.about and #chapter.about.parameters > 0 then
      add(markdown_table("field", manual.rows(chapter.about)))
    end
    for _, article in ipairs(chapter.articles) do
      local rows = manual.rows(article)
      add(("### `%s`\n\n%s"):format(manual.signature(article), article.text))
      add(#rows > 0 and markdown_table("", rows) or "")
      add(("```lua\n%s\n```"):format(article.usage))
    end
  end
  return table.concat(parts, "\n")
end

return reference
