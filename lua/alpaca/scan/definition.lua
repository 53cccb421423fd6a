--- What a Scan or a fit is about: a model, and a constant or a function for each of its variables.
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local numbers = require("alpaca.support.numbers")
local numeric = require("alpaca.couplings")
local tables = require("alpaca.support.tables")

local definition = {}

--- How couplings come from the variables.
---@class alpaca.Source
---@field name string
---@field parameters string[] the variables that it needs
---@field takes_scale? boolean
---@field default_fa? number where nothing depends on f_a
---@field build? fun(values: table<string, any>): any from numbers or arrays, all at once
---@field of_point? fun(point: table): alpaca.Couplings else, one point at a time

---@class alpaca.Definition
---@field source alpaca.Source
---@field given table<string, number|function>
---@field defaults table<string, number|function>
---@field frame table ew_scale, VuL, ...
---@field varied string[] the axes, or the free parameters

definition.DEFAULT_EW_SCALE = native.new_couplings({}, 1, "RL_below", {}).ew_scale

local HIGHEST_SCALE <const> = 1e19 -- GeV, where the running ends

local function benchmark_source(model)
  local known = require("alpaca.uvmodels.benchmark").of(model)
  if model == (package.loaded["alpaca.benchmarks"] or {}).single then
    check.fail('name the coupling of this model, as in benchmarks.single("g_ae")')
  end
  return known
    and {
      name = known.name,
      parameters = { known.parameter, "fa" },
      default_fa = 1000.0,
      build = function(values)
        return model(values[known.parameter], values.fa)
      end,
    }
end

local function model_source(model, frame)
  local base, parameters = require("alpaca.uvmodels.base"), model:model_parameters()
  local source = { name = tostring(model.name), parameters = parameters, takes_scale = true }
  local function build(values)
    return model:get_couplings(tables.picked(values, parameters), values.scale, frame)
  end
  if model.get_couplings == base.ModelBase.get_couplings then
    model, source.build = base.snapshot(model), build -- limits and intervals build couplings later
  else
    source.of_point = build -- a get_couplings of the user's may not expect arrays
  end
  return source
end

local function source_of(model, frame)
  if type(model) == "table" and require("alpaca.uvmodels.base").is_model(model) then
    return model_source(model, frame)
  elseif next(frame) then
    check.fail("'%s' has no effect here: these couplings bring their own", next(frame))
  elseif type(model) == "function" then
    return benchmark_source(model)
      or { name = "a function of the point", parameters = {}, takes_scale = true, of_point = model }
  elseif numeric.is(model) then
    local copy = model:copy()
    return {
      name = ("couplings in %s at %g GeV"):format(model.basis, model.scale),
      parameters = {},
      build = function()
        return copy
      end,
    }
  end
  local symbolic = require("alpaca.symbolic.couplings")
  check.that(
    symbolic.is(model),
    model,
    "model",
    "a model, couplings, a benchmark or a function of the point"
  )
  local copy = model:copy()
  return {
    name = "symbolic couplings",
    parameters = symbolic.parameters(copy),
    build = function(values)
      return copy:subs(tables.picked(values, symbolic.parameters(copy)))
    end,
  }
end

--- The name of a variable, given as a string or as a symbol.
---@param key any
---@return string
function definition.name_of(key)
  local name = type(key) == "string" and key or require("alpaca.symbolic.expression").name_of(key)
  check.that(name, key, "a variable", "a name or a symbol")
  return name
end

--- The same table with names for keys.
---@param map table by name or by symbol
---@return table<string, any>
function definition.by_name(map)
  local named = {}
  for key, value in pairs(map) do
    local name = definition.name_of(key)
    if named[name] ~= nil then
      check.fail("'%s' is given twice", name)
    end
    named[name] = value
  end
  return named
end

-- Those that the source and the observables read, sorted.
local function variables_of(source)
  local common = { "ma", "fa", "br_dark", source.takes_scale and "scale" or nil }
  return tables.distinct(tables.joined(common, source.parameters))
end

local function describe_variables(source)
  return ("the variables of %s are %s"):format(
    source.name,
    table.concat(variables_of(source), ", ")
  )
end

--- Raises the error for a variable that nothing uses.
---@param read alpaca.Definition
---@param name string
function definition.fail_unused(read, name)
  if name == "scale" then
    check.fail("'scale' has no effect here: these couplings keep their own")
  end
  local known = tables.joined({ "ma", "fa", "scale", "br_dark", "model" }, read.source.parameters)
  check.fail(
    "nothing uses the variable '%s'; did you mean '%s'? (%s)",
    name,
    native.nearest(name, known),
    describe_variables(read.source)
  )
end

-- The constants and functions, and apart from them the keywords of ALPcouplings.
local function read_values(keywords)
  local rest, given, frame, is_frame = tables.merged(keywords), {}, {}, tables.set(numeric.FRAME)
  rest.model = nil
  for name, value in pairs(definition.by_name(rest)) do
    if is_frame[name] then
      frame[name] = native.values(value, name) -- a copy
    elseif name ~= "beta" and tables.set(call.RUNNING)[name] then
      check.fail(
        "the running keyword '%s' goes to a scan's methods, or under a fit's 'options'",
        name
      )
    else
      if type(value) == "table" and not check.is_plain(value) then -- such as a rational
        value = native.values(value, name)
      end
      given[name] = check.that(
        type(value) == "function" or check.is_finite(value),
        value,
        name,
        "a finite number or a function of the point"
      )
    end
  end
  return given, frame
end

-- A function may read any variable, so with one the unused variables show only once it has run.
local function check_variables(read)
  local defined, has_function = tables.merged(read.given), read.source.of_point ~= nil
  for _, name in ipairs(read.varied) do
    if defined[name] ~= nil then
      check.fail("'%s' is given twice", name)
    end
    defined[name] = true
  end
  for _, value in pairs(read.given) do
    has_function = has_function or type(value) == "function"
  end
  local needed = variables_of(read.source)
  for _, name in ipairs(tables.keys(defined)) do
    if not has_function and not tables.set(needed)[name] then
      definition.fail_unused(read, name)
    end
  end
  for _, name in ipairs(needed) do
    if defined[name] == nil and read.defaults[name] == nil then
      check.fail("'%s' needs a value (%s)", name, describe_variables(read.source))
    end
  end
end

---@param keywords table the user's, without the keys that the caller has taken out
---@param varied string[]
---@return alpaca.Definition
function definition.read(keywords, varied)
  local given, frame = read_values(keywords)
  if keywords.model == nil then
    check.fail("the keyword 'model' is missing")
  end
  local source = source_of(keywords.model, frame)
  local defaults = { br_dark = 0.0, fa = source.default_fa }
  function defaults.scale(point)
    local lowest = frame.ew_scale or definition.DEFAULT_EW_SCALE
    return numbers.clamp(4 * math.pi * point.fa, lowest, HIGHEST_SCALE)
  end
  local read =
    { source = source, given = given, defaults = defaults, frame = frame, varied = varied }
  check_variables(read)
  return read
end

return definition
