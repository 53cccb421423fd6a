--- Sets of measurements, as C evaluates them. Equal groups are the same object.
local catalogue = require("alpaca.experimental_data.catalogue")
local entries = require("alpaca.statistics.entries")
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")

local groups = {}

---@class alpaca.Members
---@field entries alpaca.Entry[] in order; must not be changed
---@field listed alpaca.Group those of them that are the catalogue's
---@field cited table the subject of its citations
---@field has_tables boolean
---@field has_terms boolean whether a file holds the numbers of each
---@field projections integer

local members, of_listed = {}, tables.weak()
local with_foreign, subjects = setmetatable({}, { __mode = "v" }), {}

local function new(list, listed, cited)
  local has_tables, has_terms, projections = false, true, 0
  local group = native.new_group(tables.map(list, function(entry)
    has_tables, has_terms = has_tables or entry.table ~= nil, has_terms and entry.has_terms == true
    projections = projections + (entry.projection and 1 or 0)
    if not entry.member then
      members[entry] = members[entry] or native.catalogue_member(entry.index)
    end
    return entry.member or members[entry]
  end))
  group.entries, group.listed, group.cited = list, listed, cited
  group.has_tables, group.has_terms, group.projections = has_tables, has_terms, projections
  return group
end

---@param listed alpaca.Group
---@return alpaca.Members
function groups.of_catalogue(listed)
  of_listed[listed] = of_listed[listed] or new(catalogue.members(listed), listed, listed)
  return of_listed[listed]
end

local function sources_of_foreign(list, lightest, heaviest, model)
  local keys, known = {}, {}
  for _, entry in ipairs(list) do
    local found = entries.in_catalogue(entry)
    known[#known + 1] = found
    if not found then
      local predictable, theory = pcall(
        native.observable_sources,
        entry.observable,
        "any",
        entry.s,
        lightest,
        heaviest,
        model
      )
      keys = tables.joined(keys, catalogue.keys_of_limit(entry), predictable and theory or {})
    end
  end
  return tables.joined(keys, catalogue.group(known):sources(lightest, heaviest, model))
end

-- A subject is remembered for good, so it must not hold on to the entries' stored numbers.
local function subject_of(list)
  local key = table.concat(tables.map(list, entries.identity), "\n")
  if not subjects[key] then
    local bare = tables.map(list, function(entry)
      return tables.merged(entry, { member = true })
    end)
    subjects[key] = {
      sources = function(_, lightest, heaviest, model)
        return sources_of_foreign(bare, lightest, heaviest, model)
      end,
    }
  end
  return subjects[key]
end

---@param list alpaca.Entry[] in any order, perhaps repeated
---@return alpaca.Members
function groups.of(list)
  local by_index, listed = {}, {}
  for _, entry in ipairs(list) do
    by_index[entry.index], listed[#listed + 1] = entry, not entry.member and entry or nil
  end
  if #listed == #list then
    return groups.of_catalogue(catalogue.group(list))
  end
  local indices = tables.keys(by_index)
  local key = table.concat(indices, " ")
  local group = with_foreign[key]
  if not group then
    list = tables.map(indices, function(index)
      return by_index[index]
    end)
    group = new(list, catalogue.group(listed), subject_of(list))
    with_foreign[key] = group
  end
  return group
end

--- A group for each entry.
---@param list alpaca.Entry[]
---@return alpaca.Members[]
function groups.singles(list)
  return tables.map(list, function(entry)
    return groups.of({ entry })
  end)
end

--- The entries of `group` that are no measurement of `other`.
---@param group alpaca.Members
---@param other alpaca.Members
---@return alpaca.Entry[]
function groups.lacking_in(group, other)
  local taken = tables.set(tables.map(other.entries, entries.identity))
  return tables.map(group.entries, function(entry)
    return not taken[entries.identity(entry)] and entry
  end)
end

--- For groups that one evaluation can take.
---@param a alpaca.Members
---@param b alpaca.Members
---@return alpaca.Members
function groups.union(a, b)
  if a.cited == a.listed and b.cited == b.listed then -- the catalogue remembers these
    return groups.of_catalogue(catalogue.union(a.listed, b.listed))
  end
  return groups.of(tables.joined(a.entries, groups.lacking_in(b, a)))
end

return groups
