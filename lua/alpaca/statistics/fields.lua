--- The computed fields of ChiSquared and ChiSquaredList, and their printed form.
local Criterion = require("alpaca.statistics.criterion")
local entries = require("alpaca.statistics.entries")
local maps = require("alpaca.statistics.maps")
local parts = require("alpaca.statistics.parts")
local printing = require("alpaca.support.printing")
local results = require("alpaca.statistics.results")
local tables = require("alpaca.support.tables")

local fields = {}

local computed = { statistic = results.shared, cl = results.shared }

function computed.tier(result)
  return (parts.tier(results.all_parts(result)))
end

function computed.hadronic_model(result)
  return parts.hadronic_model(results.all_parts(result))
end

function computed.shape(result)
  local first = results.all_parts(result)[1]
  return first and first.evaluation.shape or {}
end

-- Maps are worked out when they are first read, but the field must be right before that.
function computed.recomputed(result)
  for _, item in ipairs(results.items(result)) do
    local criterion = results.criterion(item)
    for _, part in ipairs(results.all_parts(item)) do
      if not part.evaluation:has(part.group, criterion.quantities, criterion.cl) then
        part.evaluation:source({ part.group }, criterion.quantities, criterion.cl)
      end
    end
  end
  return parts.recomputed(results.all_parts(result))
end

fields.NAMES = tables.keys(computed)

function results.list.__computed(result, key)
  return computed[key] and computed[key](result, key)
end

function results.single.__computed(result, key)
  if type(key) ~= "number" then
    return computed[key] and computed[key](result, key)
  elseif key ~= (result.shape[1] or 0) + 1 then -- where ipairs stops
    return result:slicing(key)
  end
end

local COLUMNS <const> = {
  chi2 = { "chi2", "dof", "sigma" },
  ratio = { "ratio", "strongest" },
  likelihood = { "q", "sigma" },
}

local function cells_at_a_point(item, criterion)
  local number, own = printing.number, results.parts(item)
  local strength = number(maps.strength(own, criterion), 3)
  if criterion.statistic == "ratio" then
    local entry = maps.strongest(own, criterion.cl)[1]
    return { strength, entry and entries.marked_text(entry) or "-" },
      entry and entry.validation == "unchecked"
  elseif criterion.statistic == "likelihood" then
    return { number(maps.likelihood_ratio(own), 4), strength }
  end
  return { number(item:chi2_tot(), 4), tostring(item:dof()), strength }
end

local function report(result)
  local shape = computed.shape(result)
  local statistic, cl = results.shared(result, "statistic"), results.shared(result, "cl")
  local criterion = statistic and cl and Criterion.of(statistic, cl) or Criterion.DEFAULT
  local rows, daggers = {
    tables.joined(
      { "", "sector", "measurements" },
      #shape == 0 and COLUMNS[criterion.statistic] or {}
    ),
  }
  for i, item in ipairs(results.items(result)) do
    local count = #parts.entries(results.all_parts(item))
    rows[i + 1] = { tostring(i), tostring(item.name), tostring(count) }
    if #shape == 0 and #item.shape == 0 then
      local cells, unchecked = cells_at_a_point(item, criterion)
      rows[i + 1], daggers = tables.joined(rows[i + 1], cells), daggers or unchecked
    end
  end
  local all = results.all_parts(result)
  local title = ("%s %s, %s tables%s%s"):format(
    getmetatable(result).__name,
    #shape == 0 and "at one point" or ("of shape (%s)"):format(table.concat(shape, ", ")),
    parts.tier(all) or "no",
    criterion.statistic == "chi2" and "" or "; " .. criterion:text(),
    parts.recomputed(all) and "; recomputed" or ""
  )
  return {
    title = title,
    rows = rows,
    right = { true, false, true, true, criterion.statistic ~= "ratio", true },
    notes = tables.joined(
      { parts.projections(all) > 0 and entries.PROJECTIONS_NOTE or nil },
      { daggers and entries.UNCHECKED_NOTE or nil }
    ),
  }
end

for _, metatable in ipairs({ results.single, results.list }) do
  metatable.__report, metatable.__tostring = report, printing.report
end

return fields
