--- What a Scan or a fit is about: a model, and a constant or a function for each of its variables.
local FRAME = require("alpaca.couplings").FRAME
local call = require("alpaca.call")
local check = require("alpaca.check")
local native = require("alpaca.native")
local numeric = require("alpaca.couplings")
local tables = require("alpaca.tables")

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
---@field frame table ew_scale, VuL, ...
---@field varied string[] the axes, or the free parameters

definition.DEFAULT_EW_SCALE = native.new_couplings({}, 1, "RL_below", {}).ew_scale

local function benchmark_source(model)
  for name, benchmark in pairs(package.loaded["alpaca.benchmarks"] or {}) do
    if benchmark == model then
      local parameter = call.published[benchmark].signature.names[1]
      local function build(values)
        return benchmark(values[parameter], values.fa)
      end
      return { name = name, parameters = { parameter, "fa" }, default_fa = 1000.0, build = build }
    end
  end
end

local function model_source(model, frame)
  local parameters = model:model_parameters()
  local source = { name = tostring(model.name), parameters = parameters, takes_scale = true }
  local function build(values)
    local own = {}
    for _, name in ipairs(parameters) do
      own[name] = values[name]
    end
    return model:get_couplings(own, values.scale, frame)
  end
  -- A class with a get_couplings of its own may not expect arrays.
  source[model.get_couplings == require("alpaca.uvmodels.base").ModelBase.get_couplings and "build" or "of_point"] =
    build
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
      local own = {}
      for _, name in ipairs(symbolic.parameters(copy)) do
        own[name] = values[name]
      end
      return copy:subs(own)
    end,
  }
end

--- The name of a variable, given as a string or as a symbol.
---@param key any
---@return string
function definition.name_of(key)
  local name = type(key) == "string" and key or require("alpaca.symbolic.expression").name_of(key)
  return check.that(name, key, "a variable", "a name or a symbol") and name
end

local function describe_variables(source)
  return table.concat(
    tables.keys(
      tables.set(
        tables.joined(
          { "ma", "fa", "br_dark" },
          source.takes_scale and { "scale" } or {},
          source.parameters
        )
      )
    ),
    ", "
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
    "nothing uses the variable '%s'; did you mean '%s'? (the variables of %s are %s)",
    name,
    native.nearest(name, known),
    read.source.name,
    describe_variables(read.source)
  )
end

---@param keywords table the user's, without the keys that the caller has taken out
---@param varied string[]
---@return alpaca.Definition
function definition.read(keywords, varied)
  local given, frame, is_frame = {}, {}, tables.set(FRAME)
  for key, value in pairs(keywords) do
    local name = definition.name_of(key)
    if is_frame[name] then
      frame[name] = value
    elseif name ~= "beta" and tables.set(call.RUNNING)[name] then
      check.fail(
        "the running keyword '%s' goes to a scan's methods, or under a fit's 'options'",
        name
      )
    elseif name ~= "model" then
      value = type(value) == "table" and not check.is_plain(value) and native.values(value, name)
        or value
      given[name] = check.that(
        type(value) == "function" or check.is_finite(value),
        value,
        name,
        "a finite number or a function of the point"
      )
    end
  end
  if keywords.model == nil then
    check.fail("the keyword 'model' is missing")
  end
  local read =
    { source = source_of(keywords.model, frame), given = given, frame = frame, varied = varied }
  local defined, has_function = tables.merged(given), read.source.of_point ~= nil
  for _, name in ipairs(varied) do
    if defined[name] ~= nil then
      check.fail("'%s' is given twice", name)
    end
    defined[name] = true
  end
  for _, value in pairs(given) do
    has_function = has_function or type(value) == "function"
  end

  local needed = tables.set(
    tables.joined(
      { "ma", "fa", "br_dark", read.source.takes_scale and "scale" or nil },
      read.source.parameters
    )
  )
  for _, name in ipairs(has_function and {} or tables.keys(defined)) do
    if not needed[name] then
      definition.fail_unused(read, name)
    end
  end
  local ew_scale = frame.ew_scale or definition.DEFAULT_EW_SCALE
  read.defaults = { br_dark = 0.0, fa = read.source.default_fa }
  function read.defaults.scale(point)
    return math.max(4 * math.pi * point.fa, ew_scale)
  end
  for _, name in ipairs(tables.keys(needed)) do
    if defined[name] == nil and read.defaults[name] == nil then
      check.fail(
        "'%s' needs a value (the variables of %s are %s)",
        name,
        read.source.name,
        describe_variables(read.source)
      )
    end
  end
  return read
end

return definition
