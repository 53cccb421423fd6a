--- Saved χ² results (doc/formats.md).
local Evaluation = require("alpaca.statistics.evaluation")
local call = require("alpaca.support.call")
local catalogue = require("alpaca.experimental_data.catalogue")
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local parts = require("alpaca.statistics.parts")
local results = require("alpaca.statistics.results")
local selection = require("alpaca.sectors.selection")
local tables = require("alpaca.support.tables")

local storage = {}

local FORMAT <const> = "alpaca-chi2"
local VERSION <const> = 1

local FILE_KEYS <const> =
  { "format", "version", "program", "is_list", "measurements", "evaluations", "items" }
local EVALUATION_KEYS <const> = tables.joined(
  Evaluation.INPUTS,
  { "shape", "options", "tier", "sums", "lightest", "heaviest", "from_above", "model", "axes" }
)

-- Gives each distinct value the next number, and lists what `describe` makes of it.
local function numbering(list, describe)
  local numbers = {}
  return function(value)
    if not numbers[value] then
      list[#list + 1] = describe(value)
      numbers[value] = #list
    end
    return numbers[value]
  end
end

local function describe_evaluation(evaluation)
  local origin = evaluation.origin or {}
  local saved = { sums = {}, model = origin.model, axes = origin.axes }
  for _, key in ipairs({ "shape", "options", "tier", "lightest", "heaviest", "from_above" }) do
    saved[key] = evaluation[key]
  end
  for _, name in ipairs(Evaluation.INPUTS) do
    saved[name] = native.compact(evaluation[name])
  end
  return saved
end

---@param result alpaca.ChiSquared|alpaca.ChiSquaredList
---@param path string
function storage.save(result, path)
  local file = {
    format = FORMAT,
    version = VERSION,
    program = native.version,
    is_list = not results.is_single(result),
    measurements = {},
    evaluations = {},
  }
  local evaluation_number = numbering(file.evaluations, describe_evaluation)
  local measurement_number = numbering(file.measurements, function(entry)
    return {
      observable = catalogue.name_of(entry),
      experiment = entry.experiment,
      definition = entry.definition,
    }
  end)
  local function numbers(group)
    return tables.map(catalogue.members(group), measurement_number)
  end

  local stored = {}
  local function store_sums(part)
    local evaluation = part.evaluation
    stored[evaluation] = stored[evaluation] or {}
    if not stored[evaluation][part.group] then
      stored[evaluation][part.group] = true
      local sums = evaluation:sum(part.group)
      table.insert(file.evaluations[evaluation_number(evaluation)].sums, {
        measurements = numbers(part.group),
        chi2 = native.to_base64(native.pack(sums.chi2)),
        dof = native.to_base64(native.pack(sums.dof)),
      })
    end
  end

  local all = results.all_parts(result)
  local combinable, whole = pcall(parts.merged, all) -- a list may hold results that have no total
  for _, part in ipairs(combinable and whole or {}) do
    store_sums(part)
  end
  file.items = tables.map(results.items(result), function(item)
    local saved = tables.picked(item, results.DESCRIPTION)
    saved.parts = tables.map(results.all_parts(item), function(part)
      if #all <= part.evaluation:affordable() then
        store_sums(part)
      end
      return { evaluation = evaluation_number(part.evaluation), measurements = numbers(part.group) }
    end)
    return saved
  end)
  native.write_file(path, native.json_encode(file) .. "\n")
end

local function each(list, name, keys, read)
  return tables.map(check.list(list, name), function(item)
    return read(check.keys(item, name, keys))
  end)
end

local function pick(list, number, name)
  return list[check.integer(number, "the number of " .. name, 1, #list)]
end

local function read_entry(saved)
  if saved.definition then
    local curve = check.table(saved.definition, "a definition").curve
    check.that(type(curve) ~= "string", curve, "a saved curve", "a list of points")
    return catalogue.adopt(saved.definition)
  end
  catalogue.parse(saved.observable)
  check.string(saved.experiment, "an experiment")
  return selection.entries(selection.of_measurements({ saved.observable, saved.experiment }, {})[1])[1]
end

local function read_origin(saved)
  return {
    model = saved.model and check.string(saved.model, "model"),
    axes = saved.axes and each(saved.axes, "axes", { "name", "values" }, function(axis)
      return {
        name = check.string(axis.name, "an axis' name"),
        values = native.values(axis.values, "an axis"),
      }
    end),
  }
end

local function read_evaluation(saved, read_group, program)
  local options =
    check.keys(saved.options, "options", tables.joined(call.RUNNING, { "min_probability" }))
  local inputs = tables.map(Evaluation.INPUTS, function(name)
    return native.broadcast(native.values(saved[name], name), saved.shape)
  end)
  local evaluation = Evaluation.new(
    inputs[1],
    inputs[2],
    inputs[3],
    inputs[4],
    options,
    check.choice(saved.tier, "tier", { "full", "summary" })
  )
  evaluation.shape = native.grid_shape(inputs[1], inputs[2], inputs[3], inputs[4], options)
  evaluation.saved_by, evaluation.origin = program, read_origin(saved)
  evaluation.lightest, evaluation.heaviest =
    check.number(saved.lightest, "lightest"), check.number(saved.heaviest, "heaviest")
  evaluation.from_above = check.flag(saved.from_above, "from_above", true)
  each(saved.sums, "sums", { "measurements", "chi2", "dof" }, function(sums)
    evaluation.sums[read_group(sums.measurements)] = {
      chi2 = native.reals_from_base64(sums.chi2, saved.shape),
      dof = native.reals_from_base64(sums.dof, saved.shape),
    }
  end)
  return evaluation
end

local function read(file)
  if not check.is_plain(file) or file.format ~= FORMAT then
    check.fail("this is not a saved χ² result, whose 'format' is '%s'", FORMAT)
  elseif file.version ~= VERSION then
    check.fail(
      "this is version %s of the format; this alpaca reads version %d",
      tostring(file.version),
      VERSION
    )
  end
  check.keys(file, "the file", FILE_KEYS)
  local entries = each(
    file.measurements,
    "measurements",
    { "observable", "experiment", "definition" },
    read_entry
  )
  local function read_group(numbers)
    return catalogue.group(tables.map(check.list(numbers, "measurements"), function(number)
      return pick(entries, number, "a measurement")
    end))
  end
  local evaluations = each(file.evaluations, "evaluations", EVALUATION_KEYS, function(saved)
    return read_evaluation(saved, read_group, check.string(file.program, "program"))
  end)
  local items = each(
    file.items,
    "items",
    tables.joined(results.DESCRIPTION, { "parts" }),
    function(saved)
      check.string(saved.name, "name")
      check.string(saved.tex, "tex")
      return results.new(
        saved,
        each(saved.parts, "parts", { "evaluation", "measurements" }, function(part)
          return {
            evaluation = pick(evaluations, part.evaluation, "an evaluation"),
            group = read_group(part.measurements),
          }
        end)
      )
    end
  )
  if check.flag(file.is_list, "is_list", true) then
    return results.new_list(items)
  end
  return pick(items, 1, "the item")
end

---@param path string
---@return alpaca.ChiSquared|alpaca.ChiSquaredList
function storage.load(path)
  return check.within(path, read, native.json_decode(native.read_text(path), path))
end

return storage
