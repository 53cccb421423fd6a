--- The hadronic models: the ALP's mixing with mesons, and how far a result depends on the model.
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local items = require("alpaca.arrays.items")
local native = require("alpaca.native")
local prediction = require("alpaca.observables.prediction")
local provenance = require("alpaca.support.provenance")
local tables = require("alpaca.support.tables")

---@alias alpaca.HadronicModel "chiral"|"resonant"|"alpaca"

--- `hadronic_model` selects how the ALP mixes with mesons and decays to hadrons
--- (doc/physics/decays.md).
---@class alpaca.Hadrons
---@field hadronic_models alpaca.HadronicModel[] the names, the default first
local hadrons = { hadronic_models = native.hadronic_models() }

local MESONS <const> = { "pi0", "eta", "eta_prime" }
local DEEPEST <const> = 8 -- tables of names within one another

--- The ALP's mixing angles with the neutral mesons: signed, without the form factor, and to first
--- order in 1/fa, so that they mean nothing where they approach 1.
---@param ma alpaca.Numbers GeV
---@param couplings alpaca.Couplings|alpaca.Array|table
---@param fa alpaca.Numbers GeV
---@param options? alpaca.EvaluationOptions
---@return { pi0: number|alpaca.Array, eta: number|alpaca.Array, eta_prime: number|alpaca.Array }
---@usage alpaca.mixing_angles(0.3, couplings, 1e4).eta
function hadrons.mixing_angles(ma, couplings, fa, options)
  local angles = prediction.by_name("mixing_angles", MESONS, ma, couplings, fa, 0, options)
  return provenance.note(angles, { quantity = "mixing_angles", unit = "1", options = options })
end
call.publish(hadrons, "mixing_angles", { required = 3, keywords = call.EVALUATION })

local function flattened(values, shape)
  return items.of(native.broadcast(values, shape), shape)
end

local function shape_of(result, what)
  local _, shape, element = native.values(result, what)
  check.that(element == "real", result, what, "real numbers")
  return shape
end

-- `pick` is math.min or math.max. A NaN in any model stays one.
local function extreme_of_numbers(first, second, pick, what)
  local shapes = { shape_of(first, what), shape_of(second, what) }
  local shape = check.within(what, native.broadcast_shape, shapes)
  local extreme = flattened(first, shape)
  for i, value in ipairs(flattened(second, shape)) do
    extreme[i] = (value ~= value and value) or pick(extreme[i], value)
  end
  return #shape == 0 and extreme[1] or native.reshape(extreme, shape)
end

local function has_names(result)
  return check.is_plain(result) and type(next(result)) == "string"
end

-- Tables with names, such as those of the channels, are compared key by key.
local function extreme_of(first, second, pick, models, what, depth)
  local extreme = {}
  if has_names(first) or has_names(second) then
    if depth > DEEPEST then
      check.fail("the result of f contains itself, or has more than %d levels of names", DEEPEST)
    end
    for key in pairs(tables.merged(check.table(first, what), check.table(second, what))) do
      if first[key] == nil or second[key] == nil then
        check.fail("%s must have '%s' in every model", what, key)
      end
      local member = ("'%s' in %s"):format(key, what)
      extreme[key] = extreme_of(first[key], second[key], pick, models, member, depth + 1)
    end
  else
    extreme = extreme_of_numbers(first, second, pick, what)
  end
  local facts = tables.merged(provenance.of(first), {
    hadronic_model = ("%s of %s"):format(pick == math.min and "least" or "greatest", models),
  })
  facts.inputs = nil -- they would give one model's numbers
  return provenance.note(extreme, facts)
end

--- Calls `f` with the name of each hadronic model, and gives the least and the greatest of its
--- results, element by element. This is the measure of the models' uncertainty. With "alpaca", which
--- opens charm and bottom too early, it is too wide from 2.55 to 3.87 and from 8.4 to 10.6 GeV.
---@param f fun(model: alpaca.HadronicModel): alpaca.Numbers|table<string, alpaca.Numbers>
---@param models? alpaca.HadronicModel[] all three by default
---@return number|alpaca.Array|table low
---@return number|alpaca.Array|table high
---@usage alpaca.hadronic_spread(function(model)
---    return alpaca.decay_length(1.3, couplings, 1e6, { hadronic_model = model })
---  end, { "chiral", "resonant" })
function hadrons.hadronic_spread(f, models)
  check.that(type(f) == "function", f, "f", "a function of the model's name")
  models = models == nil and native.hadronic_models() or check.list(models, "models")
  check.that(#models > 0, models, "models", "a list of one or more names")
  for _, model in ipairs(models) do
    check.choice(model, "hadronic_model", native.hadronic_models())
  end
  local names, what, low, high = table.concat(models, ", "), "the result of f", nil, nil
  for _, model in ipairs(models) do
    local result = f(model) -- it is read at once, since f may fill the same table again
    if result == nil then
      check.fail("f returned nothing for the model '%s'", model)
    end
    low = extreme_of(low or result, result, math.min, names, what, 1)
    high = extreme_of(high or result, result, math.max, names, what, 1)
  end
  return low, high
end
call.publish(hadrons, "hadronic_spread", { required = 1 })

return hadrons
