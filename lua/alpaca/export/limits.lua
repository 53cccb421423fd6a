--- The result of scan:limit as CSV.
local catalogue = require("alpaca.experimental_data.catalogue")
local text = require("alpaca.export.text")
local variables = require("alpaca.scan.variables")

local limits = {}

--- A row for each excluded interval.
---@param found alpaca.Interval[][]
---@param facts alpaca.Provenance
---@return string
function limits.csv(found, facts)
  local x, y = facts.axes[1], facts.axes[2]
  local lines = {
    text.header(facts, {
      ("%s of %s; an open end is the end of the scanned axis"):format(facts.quantity, y.name),
      ("units: %s [%s], low and high [%s]"):format(
        x.name,
        variables.unit(x.name),
        variables.unit(y.name)
      ),
    }),
    text.row({
      x.name,
      "low",
      "high",
      "low_open",
      "high_open",
      "low_observable",
      "low_experiment",
      "high_observable",
      "high_experiment",
    }),
  }
  for n, intervals in ipairs(found) do
    for _, i in ipairs(intervals) do
      lines[#lines + 1] = text.row({
        x.values[n],
        i.low,
        i.high,
        i.low_open,
        i.high_open,
        catalogue.text_of(catalogue.parse(i.low_by[1])),
        i.low_by[2],
        catalogue.text_of(catalogue.parse(i.high_by[1])),
        i.high_by[2],
      })
    end
  end
  return table.concat(lines)
end

return limits
