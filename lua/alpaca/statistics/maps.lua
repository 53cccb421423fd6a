--- The statistics of the parts of a result, at every point. Each measurement must be in one part.
local Criterion = require("alpaca.statistics.criterion")
local check = require("alpaca.support.check")
local groups = require("alpaca.statistics.groups")
local items = require("alpaca.arrays.items")
local native = require("alpaca.native")
local parts = require("alpaca.statistics.parts")
local tables = require("alpaca.support.tables")

local maps = {}

local function recomputation()
  return require("alpaca.statistics.recomputation")
end

--- The sum over the parts.
---@param list alpaca.Part[]
---@param quantity "chi2"|"dof"|"likelihood_ratio"
---@return number|alpaca.Array
function maps.sum(list, quantity)
  local total
  for _, part in ipairs(list) do
    local values = part.evaluation:map(part.group, quantity)
    total = total and total + values or values
  end
  return total or 0.0
end

---@param list alpaca.Part[]
---@return number|alpaca.Array
function maps.significance(list)
  if #list == 1 then
    return list[1].evaluation:significance(list[1].group)
  end
  return native.significance(maps.sum(list, "chi2"), maps.sum(list, "dof"))
end

-- The part's strongest entry at each point, as a number among `places`, or 0.
local function strongest_of(part, cl, places)
  local positions, counted = part.evaluation:map(part.group, "strongest", cl)
  local place_of = {}
  for _, entry in ipairs(part.group.entries) do
    place_of[counted and recomputation().entry(entry) or entry] = places[entry]
  end
  return tables.map(items.of(positions, part.evaluation.shape), function(position)
    return place_of[(counted or part.group.entries)[position]] or 0
  end)
end

--- The entry that has the largest r, or false, at each point in row-major order.
---@param list alpaca.Part[]
---@param cl number|"published"
---@return (alpaca.Entry|false)[]
function maps.strongest(list, cl)
  local entries, places, best, largest = parts.entries(list), {}, { 0 }, nil
  for place, entry in ipairs(entries) do
    places[entry] = place
  end
  for _, part in ipairs(list) do
    local own = strongest_of(part, cl, places)
    local ratio = #list > 1 and items.of(maps.ratio({ part }, cl), part.evaluation.shape)
    for i, r in ipairs(largest and ratio or {}) do
      if r < largest[i] or (r == largest[i] and best[i] < own[i]) then
        own[i], ratio[i] = best[i], largest[i]
      end
    end
    best, largest = own, ratio
  end
  for i, place in ipairs(best) do
    best[i] = entries[place] or false
  end
  return best
end

--- r, the largest signal over its limit.
---@param list alpaca.Part[]
---@param cl number|"published"
---@return number|alpaca.Array
function maps.ratio(list, cl)
  local largest
  for _, part in ipairs(list) do
    local ratio = part.evaluation:map(part.group, "ratio", cl)
    largest = largest and native.clamp(ratio, largest, math.huge) or ratio
  end
  return largest or 0.0
end

-- The largest q among those parts of one overlap that apply.
local function best_of_overlap(list)
  local shape, best = list[1].evaluation.shape, {}
  for _, part in ipairs(list) do
    local q = items.of(part.evaluation:map(part.group, "likelihood_ratio"), shape)
    for i, applying in ipairs(items.of(part.evaluation:map(part.group, "applies"), shape)) do
      best[i] = applying > 0 and math.max(q[i], best[i] or q[i]) or best[i] or false
    end
  end
  for i, q in ipairs(best) do
    best[i] = q or 0
  end
  return native.reshape(best, shape)
end

local function overlaps_across(list)
  local owner, across = {}, {}
  for _, part in ipairs(list) do
    for _, entry in ipairs(part.group.entries) do
      local name = entry.overlap
      if name then
        owner[name] = owner[name] or part
        across[name] = across[name] or owner[name] ~= part or nil
      end
    end
  end
  return across
end

--- q, the likelihood ratio to the Standard Model.
---@param list alpaca.Part[]
---@return number|alpaca.Array
function maps.likelihood_ratio(list)
  local across = #list > 1 and overlaps_across(list) or {}
  local total = maps.sum(next(across) and parts.filtered(list, function(entry)
    return not across[entry.overlap]
  end) or list, "likelihood_ratio")
  for _, name in ipairs(tables.keys(across)) do
    total = total
      + best_of_overlap(parts.filtered(list, function(entry)
        return entry.overlap == name
      end))
  end
  return total
end

--- How strongly each point is excluded: r, or a number of standard deviations.
---@param list alpaca.Part[]
---@param criterion alpaca.Criterion
---@return number|alpaca.Array
function maps.strength(list, criterion)
  if criterion.statistic == "ratio" then
    return maps.ratio(list, criterion.cl)
  elseif criterion.statistic == "likelihood" then
    return native.elementary.sqrt(native.clamp(maps.likelihood_ratio(list), 0, math.huge))
  end
  return maps.significance(list)
end

--- A function that gives the lines at a threshold of the strength, as native.contour does.
---@param list alpaca.Part[]
---@param criterion alpaca.Criterion
---@param strength alpaca.Array that of the list
---@return fun(threshold: number, enclose: boolean?): number[], number[]
function maps.tracer(list, criterion, strength)
  local height, chi2, dof = criterion:height(strength), nil, nil
  if criterion.statistic == "chi2" then
    chi2, dof = maps.sum(list, "chi2"), maps.sum(list, "dof")
  elseif criterion.statistic == "likelihood" then
    chi2 = maps.likelihood_ratio(list)
  end
  local jumps
  return function(threshold, enclose)
    local rows, columns, doubtful =
      native.contour(height, criterion:height(threshold), enclose, chi2, dof)
    if doubtful and #list == 1 and list[1].evaluation.definition then
      jumps = jumps or require("alpaca.scan.jumps").new(list[1], criterion, strength)
      jumps:bisect(rows, columns, doubtful, threshold)
    end
    return rows, columns
  end
end

--- Calls `visit` with the strength of each list of parts. Their maps are evaluated in as few
--- passes as memory allows, and not kept.
---@param lists alpaca.Part[][]
---@param criterion alpaca.Criterion
---@param visit fun(index: integer, strength: number|alpaca.Array)
function maps.each_strength(lists, criterion, visit)
  local quantities, cl, fresh = criterion.quantities, criterion.cl, {}
  for i, list in ipairs(lists) do
    for _, part in ipairs(list) do
      local evaluation = part.evaluation
      if not fresh[part] and not evaluation:has(part.group, quantities, cl) then
        local batch, room = {}, math.max(evaluation:affordable(#quantities), 4)
        for j = i, math.min(#lists, i + room - 1) do
          for _, later in ipairs(lists[j]) do
            if
              later.evaluation == evaluation and not evaluation:has(later.group, quantities, cl)
            then
              batch[#batch + 1], fresh[later] = later.group, true
            end
          end
        end
        evaluation:prepare(batch, quantities, cl)
      end
    end
    visit(i, maps.strength(list, criterion))
    for _, part in ipairs(list) do
      if fresh[part] then
        part.evaluation:forget(part.group, quantities, cl)
      end
    end
  end
end

--- Whether unchecked entries decide about any point.
---@param list alpaca.Part[]
---@param criterion alpaca.Criterion
---@param strength number|alpaca.Array that of the list
---@return boolean
function maps.rests_on_unchecked(list, criterion, strength)
  local checked = parts.filtered(list, function(entry)
    return entry.validation ~= "unchecked"
  end)
  local excluded = native.count_from(strength, criterion:threshold())
  if excluded == 0 or #parts.entries(checked) == #parts.entries(list) then
    return false
  end
  local without
  maps.each_strength({ checked }, criterion, function(_, rest)
    without = native.count_from(rest, criterion:threshold())
  end)
  return without < excluded
end

-- Whether the first part's evaluation can read the stored terms of all.
local function are_stored_alike(list, criterion)
  for _, part in ipairs(list) do
    local evaluation = part.evaluation
    if
      not evaluation.saved
      or evaluation.places ~= list[1].evaluation.places
      or not recomputation().is_stored(
        evaluation,
        { part.group },
        criterion.quantities,
        criterion.cl
      )
    then
      return false
    end
  end
  return true
end

--- Holds groups of the parts' entries against each other, with native.winners or native.leaders.
---@param list alpaca.Part[] not empty
---@param native_function function
---@param bundles alpaca.Entry[][]
---@param criterion? alpaca.Criterion
---@param mode? string
---@return any
function maps.rank(list, native_function, bundles, criterion, mode)
  criterion = criterion or Criterion.DEFAULT
  local first, quantities, source, rivals = list[1].evaluation, criterion.quantities
  for _, part in ipairs(list) do
    if not part.evaluation:matches(first) then
      check.fail(
        "the bounds cannot be compared between results that have %s",
        parts.difference(first, part.evaluation)
      )
    end
  end
  if #list == 1 or are_stored_alike(list, criterion) then
    source, rivals = first:source(tables.map(bundles, groups.of), quantities, criterion.cl)
  else
    for _, part in ipairs(list) do
      source = recomputation().verified_twin(part.evaluation, quantities)
    end
    rivals = tables.map(bundles, function(bundle)
      return groups.of(tables.map(bundle, recomputation().entry))
    end)
  end
  return source:run(native_function, rivals, criterion.statistic, criterion.cl, mode)
end

return maps
