--- What a χ² result is made of: groups of measurements, each with the evaluation that it belongs
--- to. Nearly always there is one part; more arise from combining different calls of get_chi2.
local catalogue = require("alpaca.experimental_data.catalogue")
local check = require("alpaca.support.check")
local entries = require("alpaca.statistics.entries")
local groups = require("alpaca.statistics.groups")
local native = require("alpaca.native")
local provenance = require("alpaca.support.provenance")
local tables = require("alpaca.support.tables")

---@class alpaca.Part
---@field evaluation alpaca.Evaluation
---@field group alpaca.Members

local parts = {}

--- In what two evaluations differ that do not match.
---@param a alpaca.Evaluation
---@param b alpaca.Evaluation
---@return string
function parts.difference(a, b)
  return native.same_origin(a, b) and "different inputs or options"
    or "different origins (another version of alpaca or of its data; see recompute)"
end

local function check_disjoint(a, b)
  local shapes = { table.concat(a.evaluation.shape, ", "), table.concat(b.evaluation.shape, ", ") }
  if shapes[1] ~= shapes[2] then
    check.fail("cannot combine results of shapes (%s) and (%s)", shapes[1], shapes[2])
  end
  local only_in_b = tables.set(groups.lacking_in(b.group, a.group))
  for _, entry in ipairs(b.group.entries) do
    if not only_in_b[entry] then
      check.fail(
        "cannot combine two results for %s that have %s",
        entries.text(entry),
        parts.difference(a.evaluation, b.evaluation)
      )
    end
  end
end

-- Where a table was missing, its summary gave other numbers from the same inputs.
local function check_same_tables(a, b)
  local tier_in_a = {}
  for _, entry in ipairs(a.group.entries) do
    tier_in_a[entries.identity(entry)] = parts.tier_of_entry(a.evaluation, entry)
  end
  for _, entry in ipairs(b.group.entries) do
    local tier = tier_in_a[entries.identity(entry)]
    if tier and tier ~= parts.tier_of_entry(b.evaluation, entry) then
      check.fail(
        "cannot combine two results for %s, of which one has its full table and one its summary",
        entries.text(entry)
      )
    end
  end
end

-- Parts that are alike but come from different files each keep their own numbers. What they share
-- goes to the larger.
local function without_repeats(list)
  local order = tables.order(tables.map(list, function(part)
    return -#part.group.entries
  end))
  for k, later in ipairs(order) do
    for _, earlier in ipairs(table.move(order, 1, k - 1, 1, {})) do
      local a, b = list[earlier], list[later]
      if a.evaluation:matches(b.evaluation) then
        check_same_tables(a, b)
        list[later] =
          { evaluation = b.evaluation, group = groups.of(groups.lacking_in(b.group, a.group)) }
      else
        check_disjoint(a, b)
      end
    end
  end
  return tables.map(list, function(part, n)
    return (n == order[1] or #part.group.entries > 0) and part
  end)
end

--- The place of the first part whose evaluation can stand for this one, if any.
---@param list alpaca.Part[]
---@param evaluation alpaca.Evaluation
---@return integer?
function parts.uniting(list, evaluation)
  for place, part in ipairs(list) do
    local other = part.evaluation
    if other == evaluation or (other.saved == evaluation.saved and other:matches(evaluation)) then
      return place
    end
  end
end

--- Each measurement counts once.
---@param list alpaca.Part[]
---@return alpaca.Part[]
function parts.merged(list)
  local merged = {}
  for _, part in ipairs(list) do
    local place = parts.uniting(merged, part.evaluation) or #merged + 1
    local known = merged[place]
    merged[place] = known
        and { evaluation = known.evaluation, group = groups.union(known.group, part.group) }
      or part
  end
  return #merged > 1 and without_repeats(merged) or merged
end

---@param list alpaca.Part[]
---@return alpaca.Entry[] # in the order of the catalogue; must not be changed
function parts.entries(list)
  if #list == 1 then
    return list[1].group.entries
  end
  local all, one_source = {}, true
  for _, part in ipairs(list) do
    tables.extend(all, part.group.entries)
    one_source = one_source and part.evaluation.saved == list[1].evaluation.saved
  end
  return one_source and groups.of(all).entries or entries.in_order(all)
end

--- Parts that become empty are dropped.
---@param list alpaca.Part[]
---@param keep fun(entry: alpaca.Entry): boolean
---@return alpaca.Part[]
function parts.filtered(list, keep)
  return tables.map(list, function(part)
    local kept = tables.map(part.group.entries, function(entry)
      return keep(entry) and entry
    end)
    return #kept > 0 and { evaluation = part.evaluation, group = groups.of(kept) }
  end)
end

--- The tier that an entry's numbers have in an evaluation.
---@param evaluation alpaca.Evaluation
---@param entry alpaca.Entry
---@return "full"|"summary"
function parts.tier_of_entry(evaluation, entry)
  local stands_in = not entry.member
    and catalogue.tier_used(catalogue.group({ entry }), evaluation.tier) == "mixed"
  return entry.tier or (stands_in and "summary" or evaluation.tier)
end

local function is_mixed(part)
  for _, entry in ipairs(part.evaluation.saved and part.group.entries or {}) do
    if entry.tier ~= part.evaluation.tier then
      return true
    end
  end
  return catalogue.tier_used(part.group.listed, part.evaluation.tier) == "mixed"
end

--- "summary" or "mixed" if summaries stood in for any table, else the tier that was selected.
---@param list alpaca.Part[]
---@return string? tier
---@return boolean summarised
function parts.tier(list)
  for _, part in ipairs(list) do
    if part.evaluation.tier == "summary" and part.group.has_tables then
      return "summary", true
    elseif is_mixed(part) then
      return "mixed", true
    end
  end
  return list[1] and list[1].evaluation.tier, false
end

--- Whether any of their files has given numbers that must not pass for stored ones.
---@param list alpaca.Part[]
---@return true?
function parts.recomputed(list)
  for _, part in ipairs(list) do
    if part.evaluation.recomputed then
      return true
    end
  end
end

---@param list alpaca.Part[]
---@return integer
function parts.projections(list)
  local count = 0
  for _, part in ipairs(list) do
    count = count + part.group.projections
  end
  return count
end

local function origins_of_files(list)
  local origins = tables.map(list, function(part)
    local origin = part.evaluation.saved and part.evaluation.origin
    return origin
      and ("alpaca %s (physics %d%s)"):format(
        origin.program,
        origin.physics,
        origin.data == "" and "" or ", data " .. origin.data:sub(1, 12)
      )
  end)
  return #origins > 0 and table.concat(tables.distinct(origins), ", ") or nil
end

--- The name of their hadronic model, or the names if they differ.
---@param list alpaca.Part[]
---@param with_conventions? boolean
---@return string?
function parts.hadronic_model(list, with_conventions)
  local models = tables.distinct(tables.map(list, function(part)
    local options = part.evaluation.options -- a loaded result names it, and must not need the physics
    return provenance.theory_text({
      hadronic_model = options.hadronic_model or native.hadronic_model(options),
      conventions = with_conventions and options.conventions or nil,
    })
  end))
  return #models > 0 and table.concat(models, ", ") or nil
end

--- What to say of a quantity that comes from these parts, once it has been worked out.
---@param list alpaca.Part[]
---@param quantity? string
---@param unit? string
---@return alpaca.Provenance
function parts.facts(list, quantity, unit)
  local evaluation, count = list[1] and list[1].evaluation or {}, 0
  for _, part in ipairs(list) do
    count = count + #part.group.entries
  end
  return tables.merged(evaluation.provenance or {}, {
    quantity = quantity,
    unit = unit,
    tier = parts.tier(list),
    options = evaluation.options,
    hadronic_model = parts.hadronic_model(list),
    measurements = ("%d, of which %d are projections"):format(count, parts.projections(list)),
    projections = parts.projections(list) > 0,
    saved_from = origins_of_files(list),
    recomputed = parts.recomputed(list),
  })
end

return parts
