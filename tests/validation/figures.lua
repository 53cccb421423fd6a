--- The rows of published.json, with the figures that the program computes for them.
local tables = require("alpaca.support.tables")

local figures = {}

---@class validation.Figure
---@field text string as the page prints it
---@field value number
---@field inferred boolean
---@field digits integer the significant ones

local function significant_digits(text)
  return #text:gsub("[(e].*", ""):gsub("%D", ""):gsub("^0+", "")
end

--- Reads "3.64(12)e-9", or "6.1e-10 = 7.0e-10/1.14", whose two sides must agree.
---@param entry string
---@return validation.Figure
function figures.published(entry)
  local text, sum = entry:match("^(%S+) = (.*)$")
  local value = assert(tonumber(((text or entry):gsub("%b()", ""))), "not a figure: " .. entry)
  local digits = significant_digits(text or entry)
  if sum then
    local exact = assert(load("return " .. sum, entry, "t", { pi = math.pi, log = math.log }))()
    local rounded = ("%%.%de"):format(digits - 1):format(exact)
    assert(tonumber(rounded) == value, "does not follow: " .. entry)
  end
  return { text = text or entry, value = value, inferred = sum ~= nil, digits = digits }
end

local function computed(row, ours)
  local call, args = assert(ours[row.call], "unknown call in " .. row.what), row.args or {}
  local values = {}
  for n = 1, row.each and #row.each or 1 do
    values[n] = call(table.unpack(tables.joined(args, { row.each and row.each[n] })))
  end
  assert(#values == #row.published, "not one of ours for each figure in " .. row.what)
  return values
end

--- The families, each with a `title` and `rows`. A row that is not `quoted` gains the list `ours`.
---@param folder string the one that holds this file
---@return table[]
function figures.compute(folder)
  alpaca.experimental_data.tables("summary") -- the page must not depend on what is installed
  local ours = dofile(folder .. "/ours.lua")
  return tables.map(alpaca.json.load(folder .. "/published.json").families, function(family)
    local rows = {}
    for _, group in ipairs(family.groups) do
      for _, own in ipairs(group.rows) do
        local row = tables.merged(group, own)
        row.published = tables.map(row.published or {}, figures.published)
        row.ours = not row.quoted and computed(row, ours) or nil
        rows[#rows + 1] = row
      end
    end
    return { title = family.title, rows = rows }
  end)
end

return figures
