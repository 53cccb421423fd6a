--- Models with new heavy fermions (manual, section 4.1; [Quevillon:2019zrd], [Slansky:1981yr]).
local base = require("alpaca.uvmodels.base")
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local expression = require("alpaca.symbolic.expression")
local rational = require("alpaca.symbolic").rational

local ksvz = {}

local MAX_LABEL <const> = 1000
local MAX_DIMENSION <const> = 100000

local function dimension(p, q)
  return (p + 1) * (q + 1) * (p + q + 2) // 2
end

-- The Dynkin labels p ≥ q of this dimension, by rising p.
local function representations(d)
  local found, p = {}, 0
  while dimension(p, 0) <= d do
    for q = 0, p do
      found[#found + 1] = dimension(p, q) == d and { p, q } or nil
    end
    p = p + 1
  end
  return found
end

local function dynkin_labels(name)
  if check.is_plain(name) and #name == 2 then
    local p, q = check.pair(name, "a pair of Dynkin labels")
    return check.integer(p, "a Dynkin label", 0, MAX_LABEL),
      check.integer(q, "a Dynkin label", 0, MAX_LABEL)
  end
  local whole = type(name) == "number" and math.tointeger(name)
  local text = whole and tostring(whole) or name
  check.that(
    type(text) == "string",
    name,
    "an SU(3) representation",
    'a name such as 3, "3_bar" or "15\'", or two Dynkin labels'
  )
  local minus, digits, primes, bar = text:match("^(%-?)(%d+)('*)(.*)$")
  local d = digits and tonumber(digits)
  local labels = d
    and d <= MAX_DIMENSION
    and (bar == "" or bar == "_bar")
    and representations(d)[#primes + 1]
  if not labels then
    check.fail(
      "SU(3) has no representation '%s'; it has 1, 3, 3_bar, 6, 8, 10, 15, 15', 21, 24, 27, ...",
      text
    )
  elseif (minus == "-") ~= (bar == "_bar") then
    return labels[2], labels[1]
  end
  return labels[1], labels[2]
end

---@class alpaca.HeavyFermion
---@field dynkin_labels integer[] of its SU(3) representation
---@field color_dim integer
---@field weak_isospin_dim integer
---@field hypercharge alpaca.Expression
---@field PQ alpaca.Expression
local HeavyFermion = { __name = "HeavyFermion" }

function HeavyFermion.__tostring(f)
  return ("HeavyFermion: SU(3) labels (%d, %d), SU(2) dimension %d, Y = %s, PQ = %s"):format(
    f.dynkin_labels[1],
    f.dynkin_labels[2],
    f.weak_isospin_dim,
    f.hypercharge,
    f.PQ
  )
end

--- A left-handed heavy fermion of a KSVZ-like model.
---@param SU3_rep integer|string|integer[] a name such as 3, "3_bar" or "15'", or two Dynkin labels
---@param SU2_rep integer|string its dimension
---@param Y_hyper number|alpaca.Expression
---@param PQ number|alpaca.Expression
---@return alpaca.HeavyFermion
---@usage alpaca.uvmodels.HeavyFermion("3_bar", 2, alpaca.rational(1, 6), 1)
function ksvz.HeavyFermion(SU3_rep, SU2_rep, Y_hyper, PQ)
  local p, q = dynkin_labels(SU3_rep)
  return setmetatable({
    dynkin_labels = { p, q },
    color_dim = dimension(p, q),
    weak_isospin_dim = check.integer(
      type(SU2_rep) == "string" and tonumber(SU2_rep) or SU2_rep,
      "the SU(2) dimension",
      1,
      MAX_LABEL
    ),
    hypercharge = expression.from(Y_hyper),
    PQ = expression.from(PQ),
  }, HeavyFermion)
end
call.publish(ksvz, "HeavyFermion", { required = 4 })

---@class alpaca.KSVZModel: alpaca.Model
---@overload fun(model_name: string, fermions: alpaca.HeavyFermion[]): alpaca.Model
local KSVZ_model = base.ModelBase:extend()
ksvz.KSVZ_model = KSVZ_model

--- A model whose heavy fermions give it couplings to the gauge bosons alone.
---@param model_name string
---@param fermions alpaca.HeavyFermion[]
---@usage alpaca.uvmodels.KSVZ_model("octet", { alpaca.uvmodels.HeavyFermion(8, 1, 0, 1) })
function KSVZ_model:init(model_name, fermions)
  local cG, cW, cB = rational(0), rational(0), rational(0)
  for _, f in ipairs(check.list(fermions, "the fermions")) do
    check.that(getmetatable(f) == HeavyFermion, f, "each of the fermions", "a HeavyFermion")
    local p, q, d, n = f.dynkin_labels[1], f.dynkin_labels[2], f.color_dim, f.weak_isospin_dim
    local dynkin_index = d * rational(p * p + p * q + q * q + 3 * p + 3 * q, 24)
    cG = cG - f.PQ * n * dynkin_index
    cW = cW - f.PQ * d * rational(n * (n * n - 1), 12)
    cB = cB - f.PQ * d * n * f.hypercharge ^ 2
  end
  base.ModelBase.init(self, model_name, { cG = cG, cW = cW, cB = cB })
  base.traits[self] = { cite = { "Quevillon:2019zrd", "Slansky:1981yr" } }
end
call.publish(
  KSVZ_model,
  "init",
  { required = 2, aliases = { name = "model_name" }, self = base.is_model }
)

return ksvz
