--- The measurements of a result. Besides the catalogue's entries there are foreign ones, which
--- belong to a result alone: what a file says of an entry, and a user's entry rebuilt from that.
local catalogue = require("alpaca.experimental_data.catalogue")
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")

local entries = {}

--- Its `index` is beyond the catalogue's, and orders it among the foreign ones.
---@class alpaca.ForeignEntry: alpaca.Entry
---@field member userdata
---@field tex? string
---@field tier? "full"|"summary" that its stored numbers had
---@field has_terms? boolean whether its own numbers are stored

entries.UNCHECKED_NOTE =
  "† unchecked: this figure or its recast was never compared with its source."
entries.PROJECTIONS_NOTE =
  "Projections are counted: this shows what is within reach, not what is excluded today."

local next_rank = native.first_foreign_rank

--- Completes a foreign entry, which comes after all that were made before it.
---@param entry table with at least `id`, `observable`, `experiment` and `sources`
---@param new_member fun(rank: integer): userdata
---@return alpaca.ForeignEntry
function entries.foreign(entry, new_member)
  entry.index, next_rank = next_rank, next_rank + 1
  entry.key, entry.member = native.observable_key(entry.observable), new_member(entry.index)
  return entry
end

local identities = tables.weak()

--- The same for a measurement in whichever result or file it is.
---@param entry alpaca.Entry
---@return string
function entries.identity(entry)
  if not entry.definition then
    return entry.id
  end
  identities[entry] = identities[entry] or native.json_encode(entry.definition)
  return identities[entry]
end

--- The entry of the catalogue that is this measurement, if there is one.
---@param entry alpaca.Entry
---@return alpaca.Entry?
function entries.in_catalogue(entry)
  if not entry.member then
    return entry
  end
  local found = catalogue.by_id(entry.id)
  if entry.definition then
    return found and entries.identity(found) == entries.identity(entry) and found or nil
  end
  return found or catalogue.built_in(entry, entry.experiment)
end

--- The entry as it can be evaluated now. A user's that the catalogue lacks is not added to it.
---@param entry alpaca.Entry
---@return alpaca.Entry
function entries.of_today(entry)
  local found = entries.in_catalogue(entry)
  if found then
    return found
  elseif not entry.definition then
    check.fail("%s is not in this program's catalogue, so it cannot be computed anew", entry.id)
  end
  local own = tables.merged(entry)
  own.tier, own.has_terms = nil, nil
  return entries.foreign(own, function(rank)
    return check.within(entry.id, native.own_member, rank, entry.definition)
  end)
end

--- The observable in TeX, without dollar signs.
---@param entry alpaca.Entry
---@return string
function entries.tex(entry)
  return entry.tex or (select(2, native.observable(entry.observable, "any", entry.s)))
end

--- Such as "K+ -> pi+ a (NA62)".
---@param entry alpaca.Entry
---@return string
function entries.text(entry)
  return ("%s (%s)"):format(catalogue.text_of(entry), entry.experiment)
end

--- The same with a † if it is unchecked, which UNCHECKED_NOTE must then explain.
---@param entry alpaca.Entry
---@return string
function entries.marked_text(entry)
  return entries.text(entry) .. (entry.validation == "unchecked" and " †" or "")
end

--- Entries from different files and calls, each once and in the order of the catalogue.
---@param list alpaca.Entry[]
---@return alpaca.Entry[]
function entries.in_order(list)
  local seen, ranks = {}, {}
  local distinct = tables.map(list, function(entry)
    local identity = entries.identity(entry)
    if not seen[identity] then
      seen[identity], ranks[#ranks + 1] = true, (entries.in_catalogue(entry) or entry).index
      return entry
    end
  end)
  return tables.map(tables.order(ranks), function(n)
    return distinct[n]
  end)
end

return entries
