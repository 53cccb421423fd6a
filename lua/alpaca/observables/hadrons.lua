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

-- `pick` is math.min or math.max. A NaN in any model stays one.
local function extreme_of_numbers(results, pick, what)
  local shapes = {}
  for n, result in ipairs(results) do
    local _, shape, element = native.values(result, what)
    check.that(element == "real", result, what, "real numbers")
    shapes[n] = shape
  end
  local shape = check.within(what, native.broadcast_shape, shapes)
  local extreme = flattened(results[1], shape)
  for n = 2, #results do
    for i, value in ipairs(flattened(results[n], shape)) do
      extreme[i] = (value ~= value and value) or pick(extreme[i], value)
    end
  end
  return #shape == 0 and extreme[1] or native.reshape(extreme, shape)
end

-- Tables with names, such as those of the channels, are compared key by key.
local function extreme_of(results, pick, models, what)
  local first, extreme = results[1], {}
  if check.is_plain(first) and type(next(first)) == "string" then
    for key in pairs(first) do
      local members = {}
      for n, result in ipairs(results) do
        members[n] = check.table(result, what)[key]
        check.that(
          members[n] ~= nil,
          result,
          what,
          ("a table with '%s' in every model"):format(key)
        )
      end
      extreme[key] = extreme_of(members, pick, models, ("'%s' in %s"):format(key, what))
    end
  else
    extreme = extreme_of_numbers(results, pick, what)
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
  local results = {}
  for n, model in ipairs(models) do
    results[n] = f(model)
    if results[n] == nil then
      check.fail("f returned nothing for the model '%s'", model)
    end
  end
  local names, what = table.concat(models, ", "), "the result of f"
  return extreme_of(results, math.min, names, what), extreme_of(results, math.max, names, what)
end
call.publish(hadrons, "hadronic_spread", { required = 1 })

return hadrons
