--- The rows of `explain`, and how they are printed.
local catalogue = require("alpaca.experimental_data.catalogue")
local entries = require("alpaca.statistics.entries")
local native = require("alpaca.native")
local printing = require("alpaca.support.printing")
local tables = require("alpaca.support.tables")

local explanation = {}

local SHOWN <const> = {
  chi2 = { "prediction", "probability", "value", "sigma", "chi2", "dof" },
  ratio = { "prediction", "probability", "limit", "ratio" },
  likelihood = { "prediction", "probability", "value", "sigma", "likelihood_ratio" },
}

local function report(rows, keys)
  local cells, right, daggers = { { "observable", "experiment" } }, { false, false }, false
  for _, key in ipairs(keys) do
    table.insert(cells[1], key == "likelihood_ratio" and "q" or key)
    table.insert(right, true)
  end
  table.insert(cells[1], "reference")
  for i, row in ipairs(rows) do
    local unchecked = row.validation == "unchecked"
    daggers = daggers or unchecked
    cells[i + 1] = {
      catalogue.text_of(catalogue.parse(row.observable)),
      row.experiment .. (row.projection and " [projection]" or "") .. (unchecked and " †" or ""),
    }
    for _, key in ipairs(keys) do
      table.insert(cells[i + 1], row[key] ~= row[key] and "-" or printing.number(row[key], 3))
    end
    table.insert(cells[i + 1], table.concat(row.cite, ", "))
  end
  return { rows = cells, right = right, notes = { daggers and entries.UNCHECKED_NOTE or nil } }
end

local metatables = {}
for statistic, keys in pairs(SHOWN) do
  metatables[statistic] = {
    __tostring = printing.report,
    __report = function(rows)
      return report(rows, keys)
    end,
  }
end

---@param evaluation alpaca.Evaluation of one point
---@param group alpaca.Members
---@param criterion alpaca.Criterion
---@return alpaca.ExplanationRow[]
function explanation.of(evaluation, group, criterion)
  local rows = evaluation:run(native.explain, { group }, nil, criterion.cl)
  local hadronic_model = native.hadronic_model(evaluation.options)
  local weakness = tables.map(group.entries, function(entry, i)
    local row = rows[i]
    row.observable, row.experiment = catalogue.name_of(entry), entry.experiment
    row.cite, row.projection, row.validation =
      catalogue.keys_of(entry), entry.projection, entry.validation
    row.hadronic_model = hadronic_model
    return -row[criterion.quantities[1]]
  end)
  local sorted = tables.map(tables.order(weakness), function(i)
    return rows[i]
  end)
  return setmetatable(sorted, metatables[criterion.statistic])
end

return explanation
