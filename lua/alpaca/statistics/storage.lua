--- Writes χ² results in the newest format (doc/formats.md). loading.lua reads them.
local Criterion = require("alpaca.statistics.criterion")
local catalogue = require("alpaca.experimental_data.catalogue")
local check = require("alpaca.support.check")
local entries = require("alpaca.statistics.entries")
local groups = require("alpaca.statistics.groups")
local native = require("alpaca.native")
local parts = require("alpaca.statistics.parts")
local recomputation = require("alpaca.statistics.recomputation")
local results = require("alpaca.statistics.results")
local stream = require("alpaca.support.json_stream")
local tables = require("alpaca.support.tables")

local storage = { FORMAT = "alpaca-chi2", VERSION = 2 }

storage.SUMS = { "chi2", "dof", "ratio", "strongest", "likelihood_ratio" }
storage.TERMS = { "chi2", "dof", "ratio", "likelihood_ratio", "applies" }

--- The most that terms may take, and the maps of the whole.
storage.MAX_BYTES = 256 << 20

local MAX_FILE_BYTES <const> = 360 << 20 -- in Base64, what can still be read

-- Every option, so that a later change of a default changes no file.
local function with_defaults(options)
  return tables.merged({
    integrator = "ode",
    beta = "full",
    match_tildecouplings = true,
    method = "DOP853",
    rtol = 1e-10,
    atol = 1e-10,
    conventions = "default",
    hadronic_model = options.hadronic_model or native.hadronic_model(options),
    min_probability = 0,
  }, options)
end

local Writer = {}
Writer.__index = Writer

function Writer:numbers(values)
  self.bytes = self.bytes + 8 * tables.product(select(2, native.values(values, "the numbers")))
  return stream.base64(values)
end

function Writer:array(values)
  local compact, shape = native.values(native.compact(values), "the inputs")
  return { shape = shape, values = self:numbers(compact) }
end

function Writer:couplings(couplings)
  local base, shape, columns = native.coupling_columns(native.compact(couplings))
  return {
    base = base and base:to_dict(),
    shape = shape,
    columns = tables.map(columns, function(column)
      return tables.merged(self:array(column.values), { places = column.places })
    end),
  }
end

local function describe_entry(evaluation, entry)
  return {
    id = entry.id,
    observable = catalogue.name_of(entry),
    experiment = entry.experiment,
    tex = entries.tex(entry),
    cite = catalogue.keys_of(entry),
    overlap = entry.overlap,
    validation = entry.validation,
    projection = entry.projection or nil,
    table = entry.table,
    tier = parts.tier_of_entry(evaluation, entry),
    definition = entry.definition,
  }
end

local function can_give(evaluation, group, quantities, cl)
  return not evaluation.saved
    or evaluation:has(group, quantities, cl)
    or recomputation.is_stored(evaluation, { group }, quantities, cl)
end

-- The maps that a loaded result can give without computing, or those that there is room for.
local function storable(evaluation, group, cl)
  if not evaluation.saved then
    local fit = 8 * #storage.SUMS * tables.product(evaluation.shape) <= storage.MAX_BYTES
    return fit and storage.SUMS or Criterion.DEFAULT.quantities
  end
  return tables.map(storage.SUMS, function(quantity)
    return can_give(evaluation, group, { quantity }, cl) and quantity
  end)
end

-- The maps of the wanted groups at one level. Those that are not known yet are not kept.
local function maps_of(evaluation, wanted, cl)
  local found, missing, quantities = {}, {}, nil
  for _, group in ipairs(wanted) do
    local own = storable(evaluation, group, cl)
    found[group] = {}
    for _, quantity in ipairs(own) do
      found[group][quantity] = native.kept_map(evaluation, group, quantity, cl)
    end
    if not evaluation:has(group, own, cl) then
      missing[#missing + 1], quantities = group, evaluation.saved and storage.SUMS or own
    end
  end
  local maps = quantities and evaluation:run(native.reduce, missing, quantities, cl)
  for i, group in ipairs(missing) do
    local own = tables.set(storable(evaluation, group, cl))
    for n, quantity in ipairs(quantities) do
      found[group][quantity] = found[group][quantity]
        or (own[quantity] and maps[(n - 1) * #missing + i])
        or nil
    end
  end
  return found
end

function Writer:sums(plan)
  local sums = {}
  for _, cl in ipairs(tables.keys(plan.wanted)) do
    local found = maps_of(plan.evaluation, plan.wanted[cl], cl)
    for _, group in ipairs(plan.wanted[cl]) do
      local saved = { measurements = plan:numbers_of(group), cl = cl }
      for quantity, values in pairs(found[group]) do
        saved[quantity] = self:numbers(values)
      end
      sums[#sums + 1] = next(found[group]) and saved or nil
    end
  end
  return sums
end

-- Calls `visit` with each entry and its encoded terms, of which a few at a time are in memory.
local function each_term(plan, visit)
  local evaluation, all = plan.evaluation, plan.used.entries
  local batch = math.max(evaluation:affordable(4 * #storage.TERMS), 4)
  for first = 1, #all, batch do
    local some = table.move(all, first, math.min(first + batch - 1, #all), 1, {})
    local maps = evaluation:run(native.reduce, groups.singles(some), storage.TERMS, plan.cl)
    for i, entry in ipairs(some) do
      local encoded = {}
      for n, quantity in ipairs(storage.TERMS) do
        local bytes = native.encode_term(maps[(n - 1) * #some + i])
        encoded[quantity] = #bytes > 0 and bytes or nil
      end
      visit(entry, encoded)
    end
  end
end

-- The bytes of the terms, or a cheaper upper bound if that is within `share` or they surely exceed
-- `room`. A number takes 8 bytes, and so does the head of each run of them.
local function size_of_terms(plan, share, room)
  local evaluation, all = plan.evaluation, plan.used.entries
  local full_term = 8 * (tables.product(evaluation.shape) + 1)
  local bytes = full_term * #storage.TERMS * #all
  if bytes <= share then
    return bytes
  end
  local numbers = evaluation:run(native.count_terms, { plan.used }, nil, plan.cl)
  bytes = 16 * numbers
  for _, entry in ipairs(all) do
    bytes = bytes + (entry.overlap and full_term or 0) -- "applies" is not counted
  end
  if bytes <= share or 8 * numbers > room then
    return bytes
  end
  bytes = 0
  each_term(plan, function(_, encoded)
    for _, term in pairs(encoded) do
      bytes = bytes + #term
    end
  end)
  return bytes
end

-- The terms of all its entries, or nil and why there are none.
function Writer:terms(plan, plan_count)
  if plan.evaluation.saved and not plan.used.has_terms then
    return nil, "the file that it came from has none"
  end
  local room = math.min(storage.MAX_BYTES, MAX_FILE_BYTES - self.bytes) - self.term_bytes
  local bytes = size_of_terms(plan, room / plan_count, room)
  if bytes > room then
    return nil, ("they would take more than %d MB"):format(storage.MAX_BYTES >> 20)
  end
  self.term_bytes = self.term_bytes + bytes
  return stream.list(function(add)
    each_term(plan, function(entry, encoded)
      local term = { measurement = plan.number[entries.identity(entry)] }
      for quantity, content in pairs(encoded) do
        term[quantity] = stream.base64(content)
      end
      add(term)
    end)
  end)
end

function Writer:evaluation(plan)
  local evaluation = plan.evaluation
  local inputs, provenance = evaluation.inputs, evaluation.provenance or {}
  local saved = {
    origin = evaluation.origin,
    shape = evaluation.shape,
    options = with_defaults(evaluation.options),
    tier = evaluation.tier,
    cl = plan.cl,
    model = provenance.model,
    axes = provenance.axes,
    ma = self:array(inputs.ma),
    couplings = self:couplings(inputs.couplings),
    fa = self:array(inputs.fa),
    br_dark = self:array(inputs.br_dark),
    sums = self:sums(plan),
  }
  return tables.merged(
    saved,
    tables.picked(evaluation.findings, { "lightest", "heaviest", "from_above" })
  )
end

-- What is to be stored of one evaluation.
local Plan = {}
Plan.__index = Plan

function Plan:want(group, cl)
  self.wanted[cl] = self.wanted[cl] or {}
  if not tables.set(self.wanted[cl])[group] then
    table.insert(self.wanted[cl], group)
  end
end

function Plan:numbers_of(group)
  return tables.map(group.entries, function(entry)
    return self.number[entries.identity(entry)]
  end)
end

-- A loaded result without terms keeps its file's totals, to check recomputed numbers against.
function Plan:list_measurements(measurements, with_terms)
  local evaluation, all = self.evaluation, self.used.entries
  if evaluation.saved and not (with_terms and self.used.has_terms) then
    for _, total in ipairs(evaluation.saved.totals) do
      all = tables.joined(all, total.entries)
      self:want(total, self.cl)
    end
  end
  for _, entry in ipairs(groups.of(all).entries) do
    measurements[#measurements + 1] = describe_entry(evaluation, entry)
    self.number[entries.identity(entry)] = #measurements
  end
end

-- Each evaluation stores the maps of all its measurements together, and those of the items.
-- Evaluations that are alike become one.
local function plans_of(result)
  local plans, plan_of, count = {}, {}, #results.all_parts(result)
  for _, item in ipairs(results.items(result)) do
    local cl = results.criterion(item).cl
    for _, part in ipairs(results.all_parts(item)) do
      local evaluation = part.evaluation
      plan_of[evaluation] = plan_of[evaluation] or plans[parts.uniting(plans, evaluation)]
      if not plan_of[evaluation] then
        plans[#plans + 1] = setmetatable({
          place = #plans + 1,
          evaluation = evaluation,
          cl = evaluation.saved and evaluation.saved.cl or cl,
          used = part.group,
          wanted = {},
          number = {},
        }, Plan)
        plan_of[evaluation] = plans[#plans]
      end
      local plan = plan_of[evaluation]
      plan.used = groups.union(plan.used, part.group)
      if count <= evaluation:affordable(2) then
        plan:want(part.group, cl)
      end
    end
  end
  for _, plan in ipairs(plans) do
    plan:want(plan.used, plan.cl)
  end
  return plans, plan_of
end

---@param result alpaca.ChiSquared|alpaca.ChiSquaredList
---@param path string
---@param with_terms boolean
function storage.save(result, path, with_terms)
  local file = {
    format = storage.FORMAT,
    version = storage.VERSION,
    is_list = not results.is_single(result),
    measurements = {},
  }
  local writer, plans, plan_of =
    setmetatable({ bytes = 0, term_bytes = 0 }, Writer), plans_of(result)
  file.evaluations = tables.map(plans, function(plan)
    plan:list_measurements(file.measurements, with_terms)
    return writer:evaluation(plan)
  end)
  local left_out = not with_terms and "parts is false"
  for n, plan in ipairs(with_terms and plans or {}) do
    local terms, cause = writer:terms(plan, #plans)
    file.evaluations[n].terms, left_out = terms, left_out or cause
  end
  file.items = tables.map(results.items(result), function(item)
    local saved = tables.picked(item, tables.joined(results.DESCRIPTION, { "statistic", "cl" }))
    saved.parts = tables.map(results.all_parts(item), function(part)
      local plan = plan_of[part.evaluation]
      return { evaluation = plan.place, measurements = plan:numbers_of(part.group) }
    end)
    return saved
  end)
  stream.write(file, path)
  if left_out then
    check.note(
      "the parts of single measurements are left out of '%s', since %s; "
        .. "they will be recomputed when they are asked for",
      path,
      left_out
    )
  end
end

return storage
