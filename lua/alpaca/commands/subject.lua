--- What a command is about: the model, its variables, the scan over them, and the sectors.
local arguments = require("alpaca.commands.arguments")
local check = require("alpaca.support.check")
local files = require("alpaca.support.files")
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")

local subject = {}

--- The predefined models and the benchmarks, by name, and their names in order.
---@return table<string, any>
---@return string[]
function subject.named_models()
  local models, names = {}, {}
  for n, name in ipairs(require("alpaca.uvmodels.predefined").names) do
    names[n], models[name] = name, require("alpaca.uvmodels")[name]
  end
  for _, name in ipairs({ "BC9", "BC10", "BC11" }) do
    names[#names + 1], models[name] = name, require("alpaca.benchmarks")[name]
  end
  for _, name in ipairs(require("alpaca.observables.effective").NAMES) do
    names[#names + 1], models[name] = name, require("alpaca.benchmarks").single(name)
  end
  return models, names
end

local function find_model(word)
  local ending = files.ending(word)
  local models, names = subject.named_models()
  if models[word] then
    return models[word], type(models[word]) == "table" and models[word].name or word
  elseif ending == "json" then
    return require("alpaca.couplings").ALPcouplings.load(word), word:match("[^/]*$")
  elseif ending == "lua" or native.file_kind(word) then
    local model = require("alpaca.uvmodels").load(word)
    return model, model.name
  end
  return arguments.checked(check.unknown, "model", word, names, true)
end

--- The model and the variables of a command.
---@param read alpaca.Words
---@return any model
---@return string name
---@return table<string, number|alpaca.Array> variables
function subject.read(read)
  if #read.plain ~= 1 then
    arguments.fail(
      #read.plain == 0 and "a MODEL is missing" or "unexpected argument '%s'",
      read.plain[2]
    )
  end
  local variables = {}
  for _, name in ipairs(tables.keys(read.assigned)) do
    variables[name] = arguments.value(read.assigned[name], name)
  end
  for _, name in ipairs({ "ma", "fa" }) do
    local text = read.options["--" .. name]
    if text and variables[name] then
      arguments.fail("%s is given twice", name)
    end
    variables[name] = text and arguments.value(text, "--" .. name) or variables[name]
    local lowest = type(variables[name]) == "userdata" and variables[name]:min() or variables[name]
    arguments.checked(check.positive, lowest or 1, name)
  end
  local model, name = find_model(read.plain[1])
  return model, name, variables
end

--- The model's name with the values of its constants, as plain text and as a label.
---@param name string
---@param variables table<string, number|alpaca.Array>
---@return string title
---@return string label
function subject.titles(name, variables)
  local title, label = name, require("alpaca.support.tex").escape(name)
  for _, variable in ipairs(tables.keys(variables)) do
    if type(variables[variable]) == "number" then
      title = ("%s, %s = %.4g"):format(title, variable, variables[variable])
      label = ("%s, %s"):format(
        label,
        require("alpaca.scan.variables").equation(variable, variables[variable])
      )
    end
  end
  return title, label
end

--- The two hadronic models whose difference the commands show as the uncertainty.
subject.COMPARED_MODELS = { "chiral", "resonant" }

--- The keywords that select the physics: --conventions, and --hadronic-model with its default.
---@param read alpaca.Words
---@return { hadronic_model: alpaca.HadronicModel, conventions: string? }
function subject.theory(read)
  local theory = {
    hadronic_model = read.options["--hadronic-model"],
    conventions = read.options["--conventions"],
  }
  theory.hadronic_model = arguments.checked(native.hadronic_model, theory)
  return theory
end

-- A variable with one of these names goes to a Scan as a symbol.
local SCAN_KEYWORDS <const> = tables.set({ "x", "y", "model" })

--- A Scan whose axes are the variables with a range: ma first, fa last.
---@param model any
---@param variables table<string, number|alpaca.Array>
---@param count integer how many axes the command needs
---@return alpaca.Scan
---@return string[] names of the axes
function subject.scan(model, variables, count)
  local definition, names = { model = model }, {}
  for _, name in ipairs(tables.keys(variables)) do
    if type(variables[name]) == "number" then
      local key = SCAN_KEYWORDS[name] and require("alpaca.symbolic").symbol(name) or name
      definition[key] = variables[name]
    else
      table.insert(names, name == "ma" and 1 or #names + 1, name)
    end
  end
  if names[1] == "fa" and names[2] then
    names = { names[2], "fa", table.unpack(names, 3) }
  end
  if #names ~= count then
    arguments.fail(
      "this command needs %s, but %s",
      count == 1 and "one range A:B:N" or "two ranges A:B:N",
      #names == 0 and "none is given" or "has them for " .. table.concat(names, ", ")
    )
  end
  definition.x, definition.y =
    { names[1], variables[names[1]] }, names[2] and { names[2], variables[names[2]] }
  return arguments.checked(require("alpaca.scan").Scan, definition), names
end

--- Adds the entries of --measurements to the catalogue.
---@param read alpaca.Words
function subject.add_measurements(read)
  for _, path in ipairs(read.options["--measurements"] or {}) do
    require("alpaca.experimental_data").add(path)
  end
end

--- The sectors of --sectors: default names, sector files or observables, perhaps with commas between.
---@param read alpaca.Words
---@return table
function subject.sectors(read)
  local sectors = {}
  for word in table.concat(read.options["--sectors"] or { "all" }, ","):gmatch("[^,]+") do
    local is_file = tables.set({ "json", "yaml", "yml" })[files.ending(word)]
    sectors[#sectors + 1] = is_file and require("alpaca.sectors").Sector.load(word) or word
  end
  arguments.checked(require("alpaca.statistics.request").resolve, sectors, {})
  return sectors
end

return subject
