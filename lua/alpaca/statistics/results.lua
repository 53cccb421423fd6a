--- The userdata ChiSquared and ChiSquaredList. Their methods are in methods.lua.
local Criterion = require("alpaca.statistics.criterion")
local catalogue = require("alpaca.experimental_data.catalogue")
local check = require("alpaca.support.check")
local entries = require("alpaca.statistics.entries")
local native = require("alpaca.native")
local parts = require("alpaca.statistics.parts")
local tables = require("alpaca.support.tables")
local tex = require("alpaca.support.tex")

local results = { single = native.chi2_metatable, list = native.chi2_list_metatable }

--- The fields of a ChiSquared that describe it.
results.DESCRIPTION = { "name", "tex", "description", "color", "lw", "ls" }

---@param description table with any of results.DESCRIPTION
---@param own alpaca.Part[]
---@param criterion alpaca.Criterion
---@return alpaca.ChiSquared
function results.new(description, own, criterion)
  return native.new_chi2(own, criterion.statistic, criterion.cl, {
    name = description.name,
    tex = description.tex,
    description = description.description,
    color = description.color,
    lw = description.lw,
    ls = description.ls,
  })
end

local MOST_NAMED <const> = 3

local when_empty = tables.weak()

---@param items alpaca.ChiSquared[]
---@param source? alpaca.ChiSquared|alpaca.ChiSquaredList whose criterion it keeps if it is empty
---@return alpaca.ChiSquaredList
function results.new_list(items, source)
  local list = native.new_chi2_list(items)
  if #items == 0 and source then
    when_empty[list] = { statistic = source.statistic, cl = source.cl }
  end
  return list
end

---@param value any
---@return boolean
function results.is_single(value)
  return getmetatable(value) == results.single and type(value) == "userdata"
end

---@param value any
---@return boolean
function results.is(value)
  local metatable = getmetatable(value)
  return (metatable == results.single or metatable == results.list) and type(value) == "userdata"
end

local ITEM <const> = "an item of a ChiSquaredList"

--- The ChiSquared objects in one of them, or in any list of them.
---@param value any
---@return alpaca.ChiSquared[]
function results.items(value)
  if results.is_single(value) then
    return { value }
  end
  local items = {}
  for _, item in ipairs(results.is(value) and value or check.list(value, "the χ² results")) do
    if results.is_single(item) then
      items[#items + 1] = item
    else
      for _, single in ipairs(check.that(results.is(item), item, ITEM, "a ChiSquared")) do
        items[#items + 1] = check.that(results.is_single(single), single, ITEM, "a ChiSquared")
      end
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
    native.chi2_parts(item, all)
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

--- The `statistic` or the `cl` of all items, or nil if they differ in it.
---@param value any
---@param key "statistic"|"cl"
---@return any
function results.shared(value, key)
  local items = results.items(value)
  local found = (items[1] or when_empty[value] or Criterion.DEFAULT)[key]
  for _, item in ipairs(items) do
    found = item[key] == found and found or nil
  end
  return found
end

--- The same where it is needed.
---@param value any
---@param key "statistic"|"cl"
---@return any
function results.required(value, key)
  return results.is(value) and value[key]
    or results.shared(value, key)
    or check.fail("the items of this list differ in their %s, which is needed here", key)
end

---@param value any
---@return alpaca.Criterion
function results.criterion(value)
  return Criterion.of(results.required(value, "statistic"), results.required(value, "cl"))
end

--- A result of the same kind with each item's parts changed. Items left without any are dropped.
---@param result alpaca.ChiSquared|alpaca.ChiSquaredList
---@param change fun(own: alpaca.Part[]): alpaca.Part[]
---@return alpaca.ChiSquared|alpaca.ChiSquaredList|nil
function results.transformed(result, change)
  local items = tables.map(results.items(result), function(item)
    local own = change(native.chi2_parts(item, {}))
    return #own > 0 and results.new(item, own, results.criterion(item))
  end)
  if results.is_single(result) then
    return items[1]
  end
  return results.new_list(items, result)
end

--- The name and label of an observable, or of one experiment's measurement of it.
---@param entry alpaca.Entry
---@param with_experiment? boolean
---@return { name: string, tex: string }
function results.description_of(entry, with_experiment)
  local energy = entry.s and ([[ at $\sqrt{s} = %.5g\ \mathrm{GeV}$]]):format(math.sqrt(entry.s))
    or ""
  local label = "$" .. entries.tex(entry) .. "$" .. energy
  if with_experiment then
    return {
      name = entries.text(entry),
      tex = ("%s (%s)"):format(label, tex.escape(entry.experiment)),
    }
  end
  return { name = catalogue.text_of(entry), tex = label }
end

--- The entries of each observable.
---@param list alpaca.Entry[]
---@return alpaca.Entry[][]
function results.by_observable(list)
  local bundles, by_key = {}, {}
  for _, entry in ipairs(list) do
    local key = catalogue.text_of({ observable = entry.key, s = entry.s })
    if not by_key[key] then
      by_key[key] = {}
      bundles[#bundles + 1] = by_key[key]
    end
    table.insert(by_key[key], entry)
  end
  return bundles
end

--- A label for some of a sector's entries: their observables and experiments, if these are few.
---@param list alpaca.Entry[]
---@param whole? string the sector's label
---@return string
function results.label_of(list, whole)
  local bundles = results.by_observable(list)
  if #bundles > MOST_NAMED then
    return ("%s (%d of its measurements)"):format(whole or "A sector", #list)
  end
  local labels = tables.map(bundles, function(bundle)
    local experiments = tables.map(bundle, function(entry)
      return tex.escape(entry.experiment)
    end)
    return ("%s (%s)"):format(
      results.description_of(bundle[1]).tex,
      #bundle > MOST_NAMED and #bundle .. " measurements" or table.concat(experiments, ", ")
    )
  end)
  return table.concat(labels, ", ")
end

--- The entries of each observable, or each entry alone.
---@param own alpaca.Part[]
---@param by_measurement boolean
---@return alpaca.Entry[][]
function results.bundles(own, by_measurement)
  return by_measurement
      and tables.map(parts.entries(own), function(entry)
        return { entry }
      end)
    or results.by_observable(parts.entries(own))
end

--- One item for each of the bundles.
---@param result alpaca.ChiSquared|alpaca.ChiSquaredList
---@param bundles alpaca.Entry[][]
---@param by_measurement boolean
---@return alpaca.ChiSquaredList
function results.split(result, bundles, by_measurement)
  local own, criterion = results.parts(result), results.criterion(result)
  local items = tables.map(bundles, function(bundle)
    local members = tables.set(bundle)
    local its_parts = parts.filtered(own, function(entry)
      return members[entry]
    end)
    return results.new(results.description_of(bundle[1], by_measurement), its_parts, criterion)
  end)
  return results.new_list(items, result)
end

return results
