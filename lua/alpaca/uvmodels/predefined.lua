--- The predefined models (doc/physics/models.md). Each is built when it is first used.
local charged = require("alpaca.uvmodels.charged")
local expression = require("alpaca.symbolic.expression")
local ksvz = require("alpaca.uvmodels.ksvz")
local symbolic = require("alpaca.symbolic")
local tables = require("alpaca.support.tables")

local beta, X = symbolic.symbol("beta"), symbolic.symbol("KSVZ_charge", [[\mathcal{X}]])
local s2, c2 = expression.apply("sin", beta) ^ 2, expression.apply("cos", beta) ^ 2

local function heavy(colour, isospin, hypercharge)
  return { ksvz.HeavyFermion(colour, isospin, hypercharge, X) }
end

local PQ, KSVZ = charged.PQChargedModel, ksvz.KSVZ_model

-- The name, the class, and the arguments of the class.
-- stylua: ignore
local MODELS <const> = {
  { "QED_DFSZ", PQ, "QED-DFSZ", { uR = -2 * s2, dR = 2 * s2, eR = -2 * c2 } },
  { "u_DFSZ", PQ, "u-DFSZ", { dR = -2, eR = 1 } },
  { "e_DFSZ", PQ, "e-DFSZ", { uR = 1, dR = 1 } },
  { "nonuniversal_DFSZ", PQ, "2HDM_1", { qL = { 0, 0, -1 }, lL = { 0, 0, -1 }, uR = -s2, dR = -c2, eR = -c2 } },
  { "Q_KSVZ", KSVZ, "Q-KSVZ", heavy(3, 1, 0) },
  { "L_KSVZ", KSVZ, "L-KSVZ", heavy(1, 2, 0) },
  { "Y_KSVZ", KSVZ, "Y-KSVZ", heavy(1, 1, 1 / 2) },
  { "flaxion_benchmark", charged.Flaxion, "Flaxion",
    { qL = { 3, 2, 0 }, uR = { -5, -1, 0 }, dR = { -4, -3, -3 }, lL = { 1, 0, 0 }, eR = { -8, -5, -3 } } },
}

local predefined = { symbols = { beta = beta, KSVZ_charge = X } }

---@type string[]
predefined.names = tables.map(MODELS, function(row)
  return row[1]
end)

---@param name any
---@return alpaca.Model?
function predefined.build(name)
  for _, row in ipairs(MODELS) do
    if row[1] == name then
      return row[2](row[3], row[4])
    end
  end
end

return predefined
