--- What a saved result is asked for but does not hold. A stored number is returned as stored, and a
--- recomputed one never passes for it: those live in an evaluation of their own (doc/formats.md).
local Criterion = require("alpaca.statistics.criterion")
local Evaluation = require("alpaca.statistics.evaluation")
local check = require("alpaca.support.check")
local entries = require("alpaca.statistics.entries")
local groups = require("alpaca.statistics.groups")
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")

local recomputation = {}

--- What an evaluation from a file shares with its slices.
---@class alpaca.Saved
---@field path string
---@field cl? number|"published" of its terms
---@field totals alpaca.Members[] whose stored χ² shows whether today's program agrees with it
---@field warned? boolean

local TOLERANCE <const> = 1e-9 -- processors differ by up to 1e-12
local CHI2 <const> = Criterion.DEFAULT.quantities

local twins, verified = tables.weak(), tables.weak()
local of_today = tables.weak() -- entries and groups

--- The same inputs and options with today's physics, catalogue and tables.
---@param evaluation alpaca.Evaluation
---@return alpaca.Evaluation
function recomputation.twin(evaluation)
  if evaluation.saved and not twins[evaluation] then
    local tier = native.has_tables() and evaluation.tier or "summary"
    twins[evaluation] = Evaluation.new(evaluation.inputs, evaluation.options, tier)
      :described_as(evaluation)
  end
  return twins[evaluation] or evaluation
end

--- The entry that a twin evaluates in place of this one.
---@param entry alpaca.Entry
---@return alpaca.Entry
function recomputation.entry(entry)
  of_today[entry] = of_today[entry] or entries.of_today(entry)
  return of_today[entry]
end

---@param group alpaca.Members
---@return alpaca.Members
function recomputation.group(group)
  of_today[group] = of_today[group] or groups.of(tables.map(group.entries, recomputation.entry))
  return of_today[group]
end

local function largest(values)
  return type(values) == "number" and values or (#values > 0 and values:max() or 0)
end

-- The largest differences between the stored totals and today's: relative, in χ² and in dof.
local function differences(evaluation)
  local abs, twin, totals =
    native.elementary.abs, recomputation.twin(evaluation), evaluation.saved.totals
  local relative, chi2, dof = 0, 0, 0
  twin:prepare(tables.map(totals, recomputation.group), CHI2, Criterion.DEFAULT_CL)
  for _, total in ipairs(totals) do
    local today, stored = recomputation.group(total), evaluation:map(total, "chi2")
    local change = abs(twin:map(today, "chi2") - stored)
    relative = math.max(relative, largest(change / native.clamp(stored, 1, math.huge)))
    chi2 = math.max(chi2, largest(change))
    dof = math.max(dof, largest(abs(twin:map(today, "dof") - evaluation:map(total, "dof"))))
  end
  return relative, chi2, dof
end

local function disagreement(evaluation)
  if #evaluation.saved.totals == 0 then
    return "there is no stored total to check that against"
  end
  local relative, chi2, dof = differences(evaluation)
  return (relative > TOLERANCE or dof > 0)
    and ("today's total differs from the stored one by up to %.3g in χ² (%.3g%%) and %d in dof"):format(
      chi2,
      100 * relative,
      math.ceil(dof)
    )
end

local function verify(evaluation)
  local saved, cause = evaluation.saved, disagreement(evaluation)
  evaluation.recomputed = evaluation.recomputed or (cause and true) or nil
  if cause and not saved.warned then
    saved.warned = true
    check.warn(
      "'%s', computed by alpaca %s, does not hold what is asked for, so that is recomputed; but %s. "
        .. "recompute() gives a result that is new throughout",
      saved.path,
      evaluation.origin.program,
      cause
    )
  end
end

--- The twin, after the result has been marked if its numbers cannot pass for stored ones. Agreement
--- in χ² says nothing of r and q, so those are always marked.
---@param evaluation alpaca.Evaluation
---@param quantities alpaca.Quantity[]
---@return alpaca.Evaluation
function recomputation.verified_twin(evaluation, quantities)
  if evaluation.saved then
    if not verified[evaluation] then
      verify(evaluation)
      verified[evaluation] = true
    end
    for _, quantity in ipairs(quantities) do
      evaluation.recomputed = evaluation.recomputed or not tables.set(CHI2)[quantity] or nil
    end
  end
  return recomputation.twin(evaluation)
end

--- Whether the terms in a file give these quantities.
---@param evaluation alpaca.Evaluation
---@param list alpaca.Members[]
---@param quantities alpaca.Quantity[]
---@param cl number|"published"
---@return boolean
function recomputation.is_stored(evaluation, list, quantities, cl)
  local wanted = tables.set(quantities)
  local stored = cl == evaluation.saved.cl or not (wanted.ratio or wanted.strongest)
  for _, group in ipairs(list) do
    stored = stored and group.has_terms
  end
  return stored
end

--- See Evaluation:source.
---@param evaluation alpaca.Evaluation
---@param list alpaca.Members[]
---@param quantities alpaca.Quantity[]
---@param cl number|"published"
---@return alpaca.Evaluation
---@return alpaca.Members[]
function recomputation.source(evaluation, list, quantities, cl)
  if recomputation.is_stored(evaluation, list, quantities, cl) then
    return evaluation, list
  end
  return recomputation.verified_twin(evaluation, quantities), tables.map(list, recomputation.group)
end

return recomputation
