--- The benchmarks BC9 to BC11 of Physics Beyond Colliders (doc/physics/models.md; [Beacham:2019nyx]).
local call = require("alpaca.support.call")
local files = require("alpaca.support.files")
local native = require("alpaca.native")
local usage = require("alpaca.biblio.usage")

--- Each gives couplings at 1000 GeV that are proportional to f_a, so no observable depends on f_a.
--- Arrays give arrays of couplings.
---@class alpaca.Benchmarks
local benchmarks = {}

local SCALE <const> = files.data("running.json").scales.values.benchmark
local SM <const> = native.standard_model(SCALE)
local SOURCES <const> = usage.fixed({ "Beacham:2019nyx" })

local function real(value, name, positive)
  local array, _, element = native.values(value, name)
  local lowest = element == "real" and (type(array) == "number" and array or array:min())
  require("alpaca.support.check").that(
    lowest and (lowest > 0 or not positive),
    lowest or value,
    name,
    positive and "positive" or "real"
  )
  return array
end

local function times(factor, direction)
  usage.record(SOURCES)
  return factor * require("alpaca.couplings").ALPcouplings(direction, SCALE, "derivative_above")
end

--- Photons alone: (g/4) a F F̃.
---@param g_agg alpaca.Numbers 1/GeV
---@param fa alpaca.Numbers GeV
---@return alpaca.Couplings|alpaca.Array
---@usage alpaca.benchmarks.BC9(1e-4, 1000)
function benchmarks.BC9(g_agg, fa)
  return times(math.pi * real(fa, "fa", true) * real(g_agg, "g_agg") / SM.alpha_em, { cB = 1 })
end

--- All fermions alike: (g_Y/2v) ∂a Σ f̄ γ γ₅ f, with v = 246.22 GeV.
---@param gY alpaca.Numbers
---@param fa alpaca.Numbers GeV
---@return alpaca.Couplings|alpaca.Array
---@usage alpaca.benchmarks.BC10(1e-3, 1000)
function benchmarks.BC10(gY, fa)
  local v = 1 / math.sqrt(math.sqrt(2) * SM.GF)
  return times(
    real(gY, "gY") * real(fa, "fa", true) / (2 * v),
    { cuR = 1, cdR = 1, ceR = 1, cqL = -1, clL = -1 }
  )
end

--- Gluons alone: a G G̃ / (4 f_G).
---@param fG alpaca.Numbers GeV
---@param fa alpaca.Numbers GeV
---@return alpaca.Couplings|alpaca.Array
---@usage alpaca.benchmarks.BC11(1e5, 1000)
function benchmarks.BC11(fG, fa)
  return times(math.pi * real(fa, "fa", true) / (SM.alpha_s * real(fG, "fG", true)), { cG = 1 })
end

for _, name in ipairs({ "BC9", "BC10", "BC11" }) do
  call.publish(benchmarks, name, { required = 2 })
end

return benchmarks
