--- Models in which the Standard Model's fermions carry a Peccei-Quinn charge (manual, section 4.1).
local base = require("alpaca.uvmodels.base")
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local entries = require("alpaca.symbolic.entries")
local expression = require("alpaca.symbolic.expression")
local rational = require("alpaca.symbolic").rational
local tables = require("alpaca.support.tables")

local charged = {}

-- What one unit of a multiplet's charge adds to each anomaly.
local ANOMALIES <const> = {
  qL = { cG = rational(-1), cW = rational(-3, 2), cB = rational(-1, 6) },
  uR = { cG = rational(1, 2), cB = rational(4, 3) },
  dR = { cG = rational(1, 2), cB = rational(1, 3) },
  lL = { cW = rational(-1, 2), cB = rational(-1, 2) },
  eR = { cB = rational(1) },
}
local MULTIPLETS <const> = { "qL", "uR", "dR", "lL", "eR" }

-- The charges of the three families of each multiplet, as expressions.
local function by_family(charges)
  local families = {}
  check.keys(charges, "the charges", MULTIPLETS)
  for _, multiplet in ipairs(MULTIPLETS) do
    local charge = charges[multiplet] == nil and 0 or charges[multiplet]
    if not entries.is_sequence(charge) then
      charge = { charge, charge, charge }
    elseif #charge ~= 3 then
      check.fail(
        "the charge of %s must be one value or a list of three, not of %d",
        multiplet,
        #charge
      )
    end
    entries.check_only_items(charge, "the charge of " .. multiplet)
    families[multiplet] =
      { expression.from(charge[1]), expression.from(charge[2]), expression.from(charge[3]) }
  end
  return families
end

---@class alpaca.PQChargedModel: alpaca.Model
---@overload fun(model_name: string, charges: table): alpaca.Model
local PQChargedModel = base.ModelBase:extend()
charged.PQChargedModel = PQChargedModel

--- A model from the Peccei-Quinn charges of qL, uR, dR, lL and eR; absent ones are zero.
---@param model_name string
---@param charges table<string, any> one number or expression for all families, or a list of three
---@usage alpaca.uvmodels.PQChargedModel("lepton-specific", { eR = { 0, 1, 1 } })
function PQChargedModel:init(model_name, charges)
  local zero = rational(0)
  local couplings, families = { cG = zero, cW = zero, cB = zero }, by_family(charges)
  for _, multiplet in ipairs(MULTIPLETS) do
    local X = families[multiplet]
    couplings["c" .. multiplet] = { { -X[1], 0, 0 }, { 0, -X[2], 0 }, { 0, 0, -X[3] } }
    for anomaly, weight in pairs(ANOMALIES[multiplet]) do
      couplings[anomaly] = couplings[anomaly] + weight * (X[1] + X[2] + X[3])
    end
  end
  base.ModelBase.init(self, model_name, couplings)
  base.traits[self] = { cite = { "DiLuzio:2020wdo" } }
end
call.publish(
  PQChargedModel,
  "init",
  { required = 2, maps = { "charges" }, aliases = { name = "model_name" }, self = base.is_model }
)

---@class alpaca.Flaxion: alpaca.PQChargedModel
---@overload fun(model_name: string, charges: table, coeffs_yu?: any, coeffs_yd?: any, coeffs_ye?: any): alpaca.Model
local Flaxion = PQChargedModel:extend()
charged.Flaxion = Flaxion

--- A model whose charges also fix the Yukawa matrices, as powers of its parameter `eps`. The default
--- coefficients are those of ALPaca, which do not fit the quark masses: see doc/physics/models.md.
---@param model_name string
---@param charges table<string, any> numbers
---@param coeffs_yu? alpaca.Numbers the 3×3 coefficients of order one
---@param coeffs_yd? alpaca.Numbers
---@param coeffs_ye? alpaca.Numbers
---@usage alpaca.uvmodels.Flaxion("flaxion", { qL = { 3, 2, 0 }, uR = { -5, -1, 0 } })
function Flaxion:init(model_name, charges, coeffs_yu, coeffs_yd, coeffs_ye)
  PQChargedModel.init(self, model_name, charges)
  local numbers = {}
  for multiplet, families in pairs(by_family(charges)) do
    numbers[multiplet] = tables.map(families, function(charge)
      return check.number(charge:subs(), "a flaxion's charge")
    end)
  end
  base.traits[self] = {
    cite = { "DiLuzio:2020wdo", "Ema:2016ops" },
    texture = require("alpaca.uvmodels.flaxion").texture(
      numbers,
      { yu = coeffs_yu, yd = coeffs_yd, ye = coeffs_ye }
    ),
  }
end
call.publish(
  Flaxion,
  "init",
  { required = 2, maps = { "charges" }, aliases = { name = "model_name" }, self = base.is_model }
)

return charged
