--- The objects ChiSquared and ChiSquaredList. Their methods are in methods.lua.
local catalogue = require("alpaca.experimental_data.catalogue")
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local parts = require("alpaca.statistics.parts")
local tables = require("alpaca.support.tables")
local tex = require("alpaca.support.tex")

local results = { single = { __name = "ChiSquared" }, list = { __name = "ChiSquaredList" } }

--- The fields of a ChiSquared that describe it.
results.DESCRIPTION = { "name", "tex", "description", "color", "lw", "ls" }

local PARTS <const> = {} -- a key that users cannot collide with

---@param description table with any of results.DESCRIPTION
---@param own alpaca.Part[]
---@return alpaca.ChiSquared
function results.new(description, own)
  return setmetatable({
    [PARTS] = own,
    name = description.name,
    tex = description.tex,
    description = description.description,
    color = description.color,
    lw = description.lw,
    ls = description.ls,
  }, results.single)
end

---@param items alpaca.ChiSquared[]
---@return alpaca.ChiSquaredList
function results.new_list(items)
  return setmetatable(items, results.list)
end

---@param value any
---@return boolean
function results.is_single(value)
  return getmetatable(value) == results.single and rawget(value, PARTS) ~= nil
end

---@param value any
---@return boolean
function results.is(value)
  return results.is_single(value) or getmetatable(value) == results.list
end

--- The ChiSquared objects in one of them, or in any list of them.
---@param value any
---@return alpaca.ChiSquared[]
function results.items(value)
  if results.is_single(value) then
    return { value }
  end
  local items = {}
  for _, item in ipairs(results.is(value) and value or check.list(value, "the χ² results")) do
    check.that(results.is(item), item, "an item of a ChiSquaredList", "a ChiSquared")
    for _, single in ipairs(results.is_single(item) and { item } or item) do
      items[#items + 1] =
        check.that(results.is_single(single), single, "an item of a ChiSquaredList", "a ChiSquared")
    end
  end
  return items
end

--- The parts of the items, one after the other; measurements may repeat.
---@param value any
---@return alpaca.Part[]
function results.all_parts(value)
  local all = {}
  for _, item in ipairs(results.items(value)) do
    table.move(item[PARTS], 1, #item[PARTS], #all + 1, all)
  end
  return all
end

--- The parts of a result, with each measurement once.
---@param value any
---@return alpaca.Part[]
function results.parts(value)
  local all = results.all_parts(value)
  return #all > 1 and parts.merged(all) or all
end

--- A result of the same kind with each item's parts changed. Items left without any are dropped.
---@param result alpaca.ChiSquared|alpaca.ChiSquaredList
---@param change fun(own: alpaca.Part[]): alpaca.Part[]
---@return alpaca.ChiSquared|alpaca.ChiSquaredList|nil
function results.transformed(result, change)
  local items = tables.map(results.items(result), function(item)
    local own = change(item[PARTS])
    return #own > 0 and results.new(item, own)
  end)
  if results.is_single(result) then
    return items[1]
  end
  return results.new_list(items)
end

--- The name and label of an observable, or of one experiment's measurement of it.
---@param entry alpaca.Entry
---@param with_experiment? boolean
---@return { name: string, tex: string }
function results.description_of(entry, with_experiment)
  local label = "$" .. select(2, native.observable(entry.observable, "any", entry.s)) .. "$"
  if with_experiment then
    return {
      name = ("%s (%s)"):format(catalogue.text_of(entry), entry.experiment),
      tex = ("%s (%s)"):format(label, tex.escape(entry.experiment)),
    }
  end
  return { name = catalogue.text_of(entry), tex = label }
end

--- The entries of each observable.
---@param entries alpaca.Entry[]
---@return alpaca.Entry[][]
function results.by_observable(entries)
  local bundles, by_key = {}, {}
  for _, entry in ipairs(entries) do
    local key = catalogue.text_of({ observable = entry.key, s = entry.s })
    if not by_key[key] then
      by_key[key] = {}
      bundles[#bundles + 1] = by_key[key]
    end
    table.insert(by_key[key], entry)
  end
  return bundles
end

--- One item for each observable, or for each measurement, in the order of the catalogue.
---@param result alpaca.ChiSquared|alpaca.ChiSquaredList
---@param by_measurement boolean
---@return alpaca.ChiSquaredList
function results.split(result, by_measurement)
  local own = results.parts(result)
  local entries = parts.entries(own)
  local bundles = by_measurement and tables.map(entries, function(entry)
    return { entry }
  end) or results.by_observable(entries)
  return results.new_list(tables.map(bundles, function(bundle)
    local members = tables.set(bundle)
    return results.new(
      results.description_of(bundle[1], by_measurement),
      parts.filtered(own, function(entry)
        return members[entry]
      end)
    )
  end))
end

return results
