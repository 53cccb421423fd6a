--- Where a result came from, for the headers of exported files and the labels of plots.
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")

---@class alpaca.Provenance
---@field quantity? string
---@field unit? string
---@field model? string
---@field tier? string
---@field options? table the keywords that it was computed with
---@field hadronic_model? string where it is not just the one of `options`
---@field measurements? string how many a χ² has
---@field statistic? string and its level, in words
---@field projections? boolean whether any are counted
---@field unchecked? string[] the unchecked measurements that set an edge
---@field saved_from? string the origin of a loaded result
---@field recomputed? boolean whether that has given numbers that its file lacks
---@field axes? { name: string, values: alpaca.Array }[] those of a Scan: x, and perhaps y
---@field columns? string[] the order of a table's names; others follow alphabetically
---@field definition? alpaca.Definition of the Scan that gave some limits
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

--- The hadronic model behind a result, if it is known. The default is named too.
---@param facts alpaca.Provenance
---@return string?
function provenance.hadronic_model(facts)
  return facts.hadronic_model or (facts.options and native.hadronic_model(facts.options))
end

--- The hadronic model's name, with the conventions if they are ALPaca's, which change its widths.
---@param theory { hadronic_model: alpaca.HadronicModel, conventions: string? }
---@return string
function provenance.theory_text(theory)
  return theory.hadronic_model
    .. (theory.conventions == "alpaca-1.1" and " with conventions alpaca-1.1" or "")
end

return provenance
