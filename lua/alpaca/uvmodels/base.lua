--- ModelBase: couplings in the basis derivative_above, as expressions of some parameters.
local FRAME = require("alpaca.couplings").FRAME
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local coefficient = require("alpaca.symbolic.coefficient")
local entries = require("alpaca.symbolic.entries")
local expression = require("alpaca.symbolic.expression")
local native = require("alpaca.native")
local polynomial = require("alpaca.symbolic.polynomial")
local tables = require("alpaca.support.tables")
local usage = require("alpaca.biblio.usage")

local BASIS <const> = "derivative_above"
local NEGLIGIBLE_GLUONS <const> = 1e-12 -- of the largest coupling

---@class alpaca.Model
---@field name string
---@field couplings table<string, any> expressions, or 3×3 lists of them
---@overload fun(name: string, couplings?: table): alpaca.Model
local ModelBase = { __name = "model" }
ModelBase.__index = ModelBase

local base = { ModelBase = ModelBase }

--- What sets a model apart beyond its couplings: `cite`, its INSPIRE keys, and `texture`, the
--- Yukawa matrices of a flaxion.
---@type table<alpaca.Model, { cite: string[]?, texture: table? }>
base.traits = tables.weak()

local classes = tables.weak()
classes[ModelBase] = true

---@param value any
---@return boolean
function base.is_model(value)
  return type(value) == "table" and classes[getmetatable(value)] and not classes[value] or false
end

local function as_expressions(value)
  if entries.is_sequence(value) then
    return tables.map(value, as_expressions)
  end
  return expression.from(value)
end

--- A copy that later changes to the model do not reach.
---@param model alpaca.Model
---@return alpaca.Model
function base.snapshot(model)
  local copy = tables.merged(model, { couplings = {} })
  for name, value in pairs(model.couplings) do
    copy.couplings[name] = as_expressions(value)
  end
  base.traits[copy] = base.traits[model]
  return setmetatable(copy, getmetatable(model))
end

--- Sets the name and the couplings. A derived class calls it from its own `init`.
---@param name string
---@param couplings? table<string, any> numbers, expressions or 3×3 matrices of them
---@usage local Class = alpaca.uvmodels.ModelBase:extend()
---  function Class:init(c) alpaca.uvmodels.ModelBase.init(self, "gluons", { cG = c }) end
function ModelBase:init(name, couplings)
  self.name, self.couplings = check.string(name, "a model's name"), {}
  entries.read(couplings == nil and {} or couplings, BASIS)
  for coupling, value in pairs(couplings or {}) do
    self.couplings[coupling] = as_expressions(value)
  end
end
call.publish(ModelBase, "init", { required = 1, maps = { "couplings" }, self = base.is_model })

local instantiate = native.pin(function(class, ...)
  local model = setmetatable({ couplings = {} }, class)
  class.init(model, ...)
  return model
end)
setmetatable(ModelBase, { __call = instantiate })

--- A derived class. Calling it makes a model and passes the arguments to its `init`.
---@return table
---@usage local Universal = alpaca.uvmodels.ModelBase:extend()
---  function Universal:init(c) self.name, self.couplings = "universal", { cuR = c, cdR = c, ceR = c } end
---  print(Universal(alpaca.symbol("c")))
function ModelBase:extend()
  local class = { __name = "model", __tostring = self.__tostring, __report = self.__report }
  class.__index, classes[class] = class, true
  return setmetatable(class, { __index = self, __call = instantiate })
end
call.publish(ModelBase, "extend", {
  self = function(value)
    return classes[value] ~= nil
  end,
})

local function title_of(model)
  return ("model '%s'"):format(tostring(model.name))
end

local function entries_of(model)
  return entries.of(model.couplings, BASIS)
end

local function parameters_of(model, list)
  return entries.parameters(list, (base.traits[model] or {}).texture and { eps = true })
end

--- The names of its parameters, sorted.
---@return string[]
---@usage model:model_parameters()
function ModelBase:model_parameters()
  return parameters_of(self, entries_of(self))
end

local subjects = tables.weak()

-- Zero couplings at each scale, with the Yukawa matrices that the model has there.
local function frames_of(model, scale, eps, options)
  local traits = base.traits[model] or {}
  subjects[traits] = subjects[traits] or usage.fixed(traits.cite or {})
  usage.record(subjects[traits])
  usage.running(not traits.texture, false)
  if traits.texture then
    return require("alpaca.uvmodels.flaxion").frames(traits.texture, scale, eps, options)
  end
  local frames = native.zero_couplings(native.compact(scale), BASIS, options)
  return type(scale) == "number" and frames or native.broadcast(frames, scale.shape)
end

local function add_once(arguments, more)
  for key, value in pairs(more) do
    if arguments[key] ~= nil then
      check.fail("get_couplings: '%s' is given twice", key)
    end
    arguments[key] = value
  end
end

local IS_KEYWORD <const> = tables.set(tables.joined(FRAME, { "scale" }))

-- The parameters in a table that holds all the arguments. The others are added to `keywords`.
local function parameters_among(all, keywords)
  local values = {}
  for key, value in pairs(all) do
    if key == 1 or key == "substitutions" then
      add_once(values, check.table(value, "the parameters"))
    elseif key == 2 then
      add_once(keywords, { scale = value })
    else
      add_once(IS_KEYWORD[key] and keywords or values, { [key] = value })
    end
  end
  return values
end

-- Parameters may be keywords as well, so the shared convention does not quite fit.
local function split_arguments(values, scale, options)
  if type(values) == "number" and type(scale) == "number" then
    values = { eps = values }
  elseif type(values) == "number" then -- the scale, of a model without parameters
    if scale ~= nil and options ~= nil then
      check.fail("get_couplings: too many arguments")
    end
    values, scale, options = {}, values, scale or options
  end
  options = type(options) == "number" and { ew_scale = options } or options
  local keywords = tables.merged(check.table(options == nil and {} or options, "the keywords"))
  add_once(keywords, check.is_plain(scale) and scale[1] == nil and scale or { scale = scale })
  values = check.table(values == nil and {} or values, "the parameters")
  if keywords.scale == nil then
    values = parameters_among(values, keywords)
  end
  scale, keywords.scale = keywords.scale, nil
  if scale == nil then
    check.fail("get_couplings: the argument 'scale' is missing")
  end
  return values, scale, check.keys(keywords, "the keywords of get_couplings", FRAME)
end

--- Numeric couplings in the basis derivative_above. Arrays of values or of scales broadcast, and
--- give an array of couplings.
---@param substitutions table a value for each parameter, by symbol or by name
---@param scale number|alpaca.Array GeV
---@param options? table ew_scale, VuL, ... as for ALPcouplings
---@return alpaca.Couplings|alpaca.Array
---@usage model:get_couplings({ beta = math.pi / 4 }, 1e4)
function ModelBase:get_couplings(substitutions, scale, options)
  substitutions, scale, options = split_arguments(substitutions, scale, options)
  local list = entries_of(self)
  local values = entries.check_values(substitutions, parameters_of(self, list), title_of(self))
  scale = native.values(scale, "scale")
  return entries.evaluate(list, values, frames_of(self, scale, values.eps, options), BASIS)
end

--- The couplings with the parameters left as symbols, ready to be run.
---@param scale number GeV
---@param options? table ew_scale, VuL, ... as for ALPcouplings; for a flaxion, the number eps
---@return alpaca.SymbolicCouplings
---@usage model:symbolic_couplings(1000)
function ModelBase:symbolic_couplings(scale, options)
  local eps, has_texture = options.eps, (base.traits[self] or {}).texture ~= nil
  if (eps ~= nil) ~= has_texture then
    check.fail(
      has_texture and "%s needs a number for 'eps', on which its Yukawa matrices depend"
        or "%s is no flaxion, so it takes no 'eps' here",
      title_of(self)
    )
  end
  options.eps = nil
  local frame =
    frames_of(self, check.number(scale, "scale"), eps and check.number(eps, "eps"), options)
  return require("alpaca.symbolic.couplings").new(self.couplings, frame)
end

--- The couplings that are not zero, as a LaTeX align environment.
---@param eqnumber? boolean whether the lines are numbered; false by default
---@return string
---@usage model:couplings_latex { eqnumber = true }
function ModelBase:couplings_latex(eqnumber)
  return require("alpaca.symbolic.listing").latex(
    entries_of(self),
    check.flag(eqnumber, "eqnumber", false)
  )
end

local function largest_coefficient(terms)
  local largest = 0
  for _, term in ipairs(terms) do
    largest = math.max(largest, math.abs(coefficient.value(term.coefficient)))
  end
  return largest
end

--- The ratio of the electromagnetic and the colour anomaly, (cW + cB)/cG.
---@return alpaca.Expression
---@usage alpaca.uvmodels.e_DFSZ:E_over_N()
function ModelBase:E_over_N()
  local scalars, largest = { cG = {}, cW = {}, cB = {} }, 0
  for _, entry in ipairs(entries_of(self)) do
    scalars[entry.name], largest = entry.terms, math.max(largest, largest_coefficient(entry.terms))
  end
  if largest_coefficient(scalars.cG) <= NEGLIGIBLE_GLUONS * largest then
    check.fail("%s has cG = 0, so E/N is not defined", title_of(self))
  end
  return expression.new(polynomial.divide(polynomial.add(scalars.cW, scalars.cB), scalars.cG))
end

call.publish_methods(ModelBase, base.is_model, {
  model_parameters = {},
  get_couplings = { plain = true },
  symbolic_couplings = { required = 1, keywords = tables.joined(FRAME, { "eps" }) },
  couplings_latex = {},
  E_over_N = {},
})

local function listed(model, form)
  local parameters = model:model_parameters()
  local title = ("Model %s%s"):format(
    tostring(model.name),
    #parameters > 0 and (" (parameters: %s)"):format(table.concat(parameters, ", ")) or ""
  )
  return require("alpaca.symbolic.listing")[form](title, entries_of(model), BASIS)
end

function ModelBase.__tostring(model)
  return base.is_model(model) and listed(model, "text") or "a class of models"
end

function ModelBase.__report(model)
  return base.is_model(model) and listed(model, "report") or nil
end

return base
