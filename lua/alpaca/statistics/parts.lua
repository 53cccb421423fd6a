--- What a χ² result is made of: groups of measurements, each with the evaluation that it belongs
--- to. Nearly always there is one part; more arise from combining different calls of get_chi2.
local catalogue = require("alpaca.experimental_data.catalogue")
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")

---@class alpaca.Part
---@field evaluation alpaca.Evaluation
---@field group alpaca.Group

local parts = {}

local function check_disjoint(a, b)
  local shapes = { table.concat(a.evaluation.shape, ", "), table.concat(b.evaluation.shape, ", ") }
  if shapes[1] ~= shapes[2] then
    check.fail("cannot combine results of shapes (%s) and (%s)", shapes[1], shapes[2])
  end
  local in_a = tables.set(a.group)
  for _, entry in ipairs(catalogue.members(b.group)) do
    if in_a[entry.index] then
      check.fail(
        "cannot combine two results for %s (%s) that have different inputs or options",
        catalogue.text_of(entry),
        entry.experiment
      )
    end
  end
end

--- Each measurement counts once.
---@param list alpaca.Part[]
---@return alpaca.Part[]
function parts.merged(list)
  local merged = {}
  for _, part in ipairs(list) do
    local place = 1
    while merged[place] and not merged[place].evaluation:matches(part.evaluation) do
      place = place + 1
    end
    local known = merged[place]
    merged[place] = known
        and { evaluation = known.evaluation, group = catalogue.union(known.group, part.group) }
      or part
  end
  for i = 2, #merged do
    for j = 1, i - 1 do
      check_disjoint(merged[j], merged[i])
    end
  end
  return merged
end

---@param list alpaca.Part[]
---@return alpaca.Entry[] # in the order of the catalogue
function parts.entries(list)
  local entries = {}
  for _, part in ipairs(list) do
    entries = tables.joined(entries, catalogue.members(part.group))
  end
  return catalogue.members(catalogue.group(entries))
end

--- Parts that become empty are dropped.
---@param list alpaca.Part[]
---@param keep fun(entry: alpaca.Entry): boolean
---@return alpaca.Part[]
function parts.filtered(list, keep)
  return tables.map(list, function(part)
    local kept = tables.map(catalogue.members(part.group), function(entry)
      return keep(entry) and entry
    end)
    return #kept > 0 and { evaluation = part.evaluation, group = catalogue.group(kept) }
  end)
end

--- The sums, in a table that must not be changed.
---@param list alpaca.Part[]
---@return { chi2: any, dof: any, significance: any }
function parts.sums(list)
  local total
  for _, part in ipairs(list) do
    local sums = part.evaluation:sum(part.group)
    total = total and { chi2 = total.chi2 + sums.chi2, dof = total.dof + sums.dof } or sums
  end
  return total or { chi2 = 0.0, dof = 0 }
end

---@param list alpaca.Part[]
---@return number|alpaca.Array
function parts.significance(list)
  local sums = parts.sums(list)
  sums.significance = sums.significance or native.significance(sums.chi2, sums.dof)
  return sums.significance
end

--- Calls `visit` with the significance of each list of parts. Their sums are evaluated in as few
--- passes as memory allows, and not kept.
---@param lists alpaca.Part[][]
---@param visit fun(index: integer, significance: number|alpaca.Array)
function parts.each_significance(lists, visit)
  local fresh = {}
  for i, list in ipairs(lists) do
    for _, part in ipairs(list) do
      local evaluation = part.evaluation
      if not evaluation.sums[part.group] then
        local batch, room = {}, math.max(evaluation:affordable(), 4)
        for j = i, math.min(#lists, i + room - 1) do
          for _, later in ipairs(lists[j]) do
            if later.evaluation == evaluation and not evaluation.sums[later.group] then
              batch[#batch + 1], fresh[later] = later.group, true
            end
          end
        end
        evaluation:prepare(batch)
      end
    end
    visit(i, parts.significance(list))
    for _, part in ipairs(list) do
      if fresh[part] then
        part.evaluation.sums[part.group] = nil
      end
    end
  end
end

--- The one evaluation of parts that must share it.
---@param list alpaca.Part[]
---@param purpose string
---@return alpaca.Evaluation?
function parts.only_evaluation(list, purpose)
  if #list > 1 then
    check.fail("%s needs results that share their inputs and options", purpose)
  end
  return list[1] and list[1].evaluation
end

--- "summary" or "mixed" if summaries stood in for any table, else the tier that was selected.
---@param list alpaca.Part[]
---@return string? tier
---@return boolean summarised
function parts.tier(list)
  for _, part in ipairs(list) do
    if part.evaluation.tier == "summary" and part.group.has_tables then
      return "summary", true
    elseif catalogue.tier_used(part.group, part.evaluation.tier) == "mixed" then
      return "mixed", true
    end
  end
  return list[1] and list[1].evaluation.tier, false
end

--- What to say of a quantity that comes from these parts.
---@param list alpaca.Part[]
---@param quantity string
---@param unit string
---@return alpaca.Provenance
function parts.facts(list, quantity, unit)
  local evaluation, count, projections = list[1] and list[1].evaluation or {}, 0, 0
  for _, part in ipairs(list) do
    count, projections = count + #part.group, projections + part.group.projections
  end
  return tables.merged(evaluation.origin or {}, {
    quantity = quantity,
    unit = unit,
    tier = parts.tier(list),
    options = evaluation.options,
    measurements = ("%d, of which %d are projections"):format(count, projections),
  })
end

return parts
