--- Where a result came from, for the headers of exported files and the labels of plots.
local tables = require("alpaca.support.tables")

---@class alpaca.Provenance
---@field quantity? string
---@field unit? string
---@field model? string
---@field tier? string
---@field options? table the keywords that it was computed with
---@field measurements? string how many a χ² has
---@field axes? { name: string, values: alpaca.Array }[] those of a Scan: x, and perhaps y
---@field inputs? table the arguments that gave a table of channels

local provenance = {}

local known = tables.weak()

--- Adds facts about an array or a table. Numbers are passed through.
---@generic T
---@param value T
---@param facts alpaca.Provenance
---@return T
function provenance.note(value, facts)
  if type(value) == "userdata" or type(value) == "table" then
    known[value] = tables.merged(known[value] or {}, facts)
  end
  return value
end

---@param value any
---@return alpaca.Provenance
function provenance.of(value)
  return known[value] or {}
end

return provenance
