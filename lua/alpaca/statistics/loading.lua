--- Reads saved χ² results of every version (doc/formats.md). From version 2 on, that needs neither
--- the catalogue nor the physics.
local Criterion = require("alpaca.statistics.criterion")
local Evaluation = require("alpaca.statistics.evaluation")
local call = require("alpaca.support.call")
local catalogue = require("alpaca.experimental_data.catalogue")
local check = require("alpaca.support.check")
local entries = require("alpaca.statistics.entries")
local groups = require("alpaca.statistics.groups")
local native = require("alpaca.native")
local results = require("alpaca.statistics.results")
local storage = require("alpaca.statistics.storage")
local tables = require("alpaca.support.tables")

local loading = {}

local TIERS <const> = { "full", "summary" }
local FILE_KEYS <const> = { "format", "version", "is_list", "measurements", "evaluations", "items" }
local EVALUATION_KEYS <const> = tables.joined(
  Evaluation.INPUTS,
  { "shape", "options", "tier", "sums", "lightest", "heaviest", "from_above", "model", "axes" }
)
local MEASUREMENT_KEYS <const> = { "observable", "experiment", "definition" }
local ADDED_TO_MEASUREMENTS <const> =
  { "id", "tex", "cite", "overlap", "validation", "projection", "table", "tier" }

local function each(list, name, keys, read)
  return tables.map(check.list(list, name), function(item)
    return read(check.keys(item, name, keys))
  end)
end

local function pick(list, number, name)
  return list[check.integer(number, "the number of " .. name, 1, #list)]
end

local function read_name(saved)
  local entry = catalogue.parse(saved.observable)
  entry.experiment, entry.definition =
    check.string(saved.experiment, "an experiment"), saved.definition
  if saved.definition ~= nil then
    local curve = check.table(saved.definition, "a definition").curve
    check.that(type(curve) ~= "string", curve, "a saved curve", "a list of points")
  end
  return entry
end

local function read_labels(entry, saved)
  entry.id, entry.tex = check.string(saved.id, "id"), check.string(saved.tex, "tex")
  entry.sources = table.concat(
    tables.map(check.list(saved.cite, "cite"), function(key)
      return check.that(
        type(key) == "string" and key:find("^[%w:._/+'-]+$"),
        key,
        "a citation",
        "a key of INSPIRE"
      )
    end),
    " "
  )
  for _, key in ipairs({ "overlap", "validation", "table" }) do
    entry[key] = check.optional_string(saved[key], key)
  end
  entry.projection = check.flag(saved.projection, "projection", false)
  return entry
end

local function read_array(saved, name)
  check.keys(saved, name, { "shape", "values", "places" })
  return native.reals_from_base64(saved.values, saved.shape)
end

-- What differs between the versions: their keys, and how they give an entry, an input and an origin.
local versions = {}

versions[2] = {
  file_keys = FILE_KEYS,
  evaluation_keys = tables.joined(EVALUATION_KEYS, { "origin", "cl", "terms" }),
  measurement_keys = tables.joined(MEASUREMENT_KEYS, ADDED_TO_MEASUREMENTS),
  entry = function(saved)
    local entry = read_labels(read_name(saved), saved)
    entry.tier = check.choice(saved.tier, "tier", TIERS)
    return entry
  end,
  input = function(saved, name)
    if name ~= "couplings" then
      return read_array(saved, name)
    end
    check.keys(saved, name, { "base", "shape", "columns" })
    local columns = tables.map(check.list(saved.columns, "columns"), function(column)
      return { values = read_array(column, "a column"), places = column.places }
    end)
    local base = saved.base and native.complete_couplings(saved.base)
    return native.couplings_from_columns(base, saved.shape, columns)
  end,
  origin = function(saved)
    return check.keys(saved.origin, "origin", { "program", "physics", "data" })
  end,
}

-- It has only the names of a built-in entry, so the rest is today's, if there is such an entry.
local function entry_of_version_1(saved)
  local entry = read_name(saved)
  local today = not entry.definition and catalogue.built_in(entry, entry.experiment)
  local known = today or entry.definition or {}
  local predictable, _, tex = pcall(native.observable, entry.observable, "any", entry.s)
  entry.place = today and today.index
  return read_labels(entry, {
    id = today and today.id or (entry.definition and "own: " or "") .. entries.text(entry),
    tex = predictable and tex
      or ("\\text{%s}"):format(require("alpaca.support.tex").escape(entry.observable)),
    cite = today and catalogue.keys_of(today) or known.cite or {},
    overlap = known.overlap,
    validation = known.validation,
    projection = known.projection,
    table = today and today.table or nil,
  })
end

versions[1] = {
  file_keys = tables.joined(FILE_KEYS, { "program" }),
  evaluation_keys = EVALUATION_KEYS,
  measurement_keys = MEASUREMENT_KEYS,
  entry = entry_of_version_1,
  input = native.values,
  origin = function(_, file)
    return { program = file.program, physics = 1, data = "" }
  end,
}

local function read_provenance(saved)
  return {
    model = check.optional_string(saved.model, "model"),
    axes = saved.axes and each(saved.axes, "axes", { "name", "values" }, function(axis)
      return {
        name = check.string(axis.name, "an axis' name"),
        values = native.values(axis.values, "an axis"),
      }
    end),
  }
end

-- An evaluation has entries of its own, since they carry its terms. Gives the reader of its groups.
local function read_entries(saved, described, tier)
  local terms, own = {}, {}
  each(saved.terms or {}, "terms", tables.joined({ "measurement" }, storage.TERMS), function(term)
    terms[pick(described, term.measurement, "a measurement")] = term
  end)
  local places = tables.map(described, function(entry, number)
    return entry.place or native.first_foreign_rank + number
  end)
  for _, number in ipairs(tables.order(places)) do
    local entry, term = tables.merged({ tier = tier }, described[number]), terms[described[number]]
    entry.has_terms = term ~= nil
    own[number] = entries.foreign(entry, function(rank)
      return native.stored_member(rank, entry.overlap, term or {}, saved.shape)
    end)
  end
  return function(numbers)
    return groups.of(tables.map(check.list(numbers, "measurements"), function(number)
      return pick(own, number, "a measurement")
    end))
  end
end

-- A NaN would pass for a point that is not excluded.
local function read_sum(encoded, quantity, shape, group)
  local values = native.reals_from_base64(encoded, shape)
  local least = quantity == "likelihood_ratio" and -math.huge or 0
  local too_large = (quantity == "dof" or quantity == "strongest") and #group.entries + 1
    or math.huge
  if
    native.count_from(values, least) < tables.product(shape)
    or native.count_from(values, too_large) > 0
  then
    check.fail("the stored '%s' is damaged", quantity)
  end
  return values
end

-- Gives the groups whose χ² is stored: the whole alone, if that is among them.
local function read_sums(evaluation, saved, read_group)
  local all, shape = {}, evaluation.shape
  local totals = each(
    saved.sums,
    "sums",
    tables.joined({ "measurements", "cl" }, storage.SUMS),
    function(sums)
      local group = read_group(sums.measurements)
      for _, quantity in ipairs(storage.SUMS) do
        if sums[quantity] ~= nil then
          local values = read_sum(sums[quantity], quantity, shape, group)
          native.keep_map(evaluation, group, quantity, sums.cl or Criterion.DEFAULT_CL, values)
        end
      end
      tables.extend(all, group.entries)
      return sums.chi2 and sums.dof and group
    end
  )
  return tables.set(totals)[groups.of(all)] and { groups.of(all) } or totals
end

local function read_evaluation(saved, file, version, path)
  local evaluation = native.saved_evaluation(saved.shape, version.origin(saved, file))
  local inputs = {}
  for _, name in ipairs(Evaluation.INPUTS) do
    inputs[name] = native.broadcast(version.input(saved[name], name), saved.shape)
  end
  evaluation.inputs, evaluation.provenance = inputs, read_provenance(saved)
  evaluation.options =
    check.keys(saved.options, "options", tables.joined(call.RUNNING, { "min_probability" }))
  evaluation.options.hadronic_model = check.optional_string(
    saved.options.hadronic_model,
    "hadronic_model"
  ) or "alpaca" -- all that 1.0.0 had
  evaluation.tier = check.choice(saved.tier, "tier", TIERS)
  evaluation.findings = {
    lightest = check.number(saved.lightest, "lightest"),
    heaviest = check.number(saved.heaviest, "heaviest"),
    from_above = check.flag(saved.from_above, "from_above", true),
  }
  local read_group = read_entries(saved, file.entries, evaluation.tier)
  evaluation.saved = {
    path = path,
    cl = saved.cl ~= nil and Criterion.checked_cl(saved.cl) or nil,
    totals = read_sums(evaluation, saved, read_group),
  }
  return { evaluation = evaluation, read_group = read_group }
end

local function read_item(saved, evaluations)
  check.string(saved.name, "name")
  check.string(saved.tex, "tex")
  local own = each(saved.parts, "parts", { "evaluation", "measurements" }, function(part)
    local source = pick(evaluations, part.evaluation, "an evaluation")
    return { evaluation = source.evaluation, group = source.read_group(part.measurements) }
  end)
  return results.new(
    saved,
    own,
    Criterion.of(saved.statistic or "chi2", saved.cl or Criterion.DEFAULT_CL)
  )
end

local function read(file, path)
  if not check.is_plain(file) or file.format ~= storage.FORMAT then
    check.fail("this is not a saved χ² result, whose 'format' is '%s'", storage.FORMAT)
  end
  local version = versions[file.version]
    or check.fail(
      "this is version %s of the format; this alpaca reads versions 1 to %d",
      tostring(file.version),
      storage.VERSION
    )
  check.keys(file, "the file", version.file_keys)
  file.entries = each(file.measurements, "measurements", version.measurement_keys, version.entry)
  local evaluations = each(file.evaluations, "evaluations", version.evaluation_keys, function(saved)
    return read_evaluation(saved, file, version, path)
  end)
  local item_keys = tables.joined(results.DESCRIPTION, { "parts", "statistic", "cl" })
  local items = each(file.items, "items", item_keys, function(saved)
    return read_item(saved, evaluations)
  end)
  if check.flag(file.is_list, "is_list", true) then
    return results.new_list(items)
  end
  return pick(items, 1, "the item")
end

---@param path string
---@return alpaca.ChiSquared|alpaca.ChiSquaredList
function loading.load(path)
  return check.within(path, read, native.json_decode(native.read_text(path), path), path)
end

return loading
