-- The header of a table of columns says how its numbers were computed.
local t = require("harness")

local OLD <const> = { conventions = "alpaca-1.1" }
local scan = alpaca.Scan { model = t.top_philic(), x = { "ma", { 0.1, 2 } }, fa = 1e6 }

t.test("a table of channels gives its options once", function()
  alpaca.export.csv(scan:alp_channels_decay_widths(OLD), "widths.csv")
  t.contains(t.read("widths.csv"), "# options: conventions = alpaca-1.1\n")
  t.lacks(t.read("widths.csv"), "# column")
end)

t.test("named columns give each one's options and measurements", function()
  local columns =
    { new = scan:decay_length(), old = scan:decay_length(OLD), z = scan:get_chi2("BKinv") }
  alpaca.export.csv(columns, "columns.csv")
  local text = t.read("columns.csv")
  t.contains(text, "# column old, options: conventions = alpaca-1.1\n")
  t.contains(text, "# column z, measurements: 4, of which 0 are projections\n")
  t.contains(
    text,
    "# column new, hadronic model: chiral\n",
    "# column old, hadronic model: alpaca\n"
  )
  t.contains(text, "# column z, hadronic model: chiral\n")
  t.lacks(text, "# column new, options")
end)

t.done()
