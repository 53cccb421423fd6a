--- The benchmarks BC9 to BC11 of Physics Beyond Colliders (doc/physics/models.md; [Beacham:2019nyx]),
--- and each effective coupling alone (doc/physics/astrophysics.md).
local benchmark = require("alpaca.uvmodels.benchmark")
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local files = require("alpaca.support.files")
local native = require("alpaca.native")
local usage = require("alpaca.biblio.usage")

--- Each gives couplings that are proportional to f_a, so no observable depends on f_a. BC9 to BC11
--- are at 1000 GeV. Arrays give arrays of couplings.
---@class alpaca.Benchmarks
local benchmarks = {}

local SCALE <const> = files.data("running.json").scales.values.benchmark
local SM <const> = native.standard_model(SCALE)
local SOURCES <const> = usage.fixed({ "Beacham:2019nyx" })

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
  return times(
    math.pi * check.reals(fa, "fa", true) * check.reals(g_agg, "g_agg") / SM.alpha_em,
    { cB = 1 }
  )
end

--- All fermions alike: (g_Y/2v) ∂a Σ f̄ γ γ₅ f, with v = 246.22 GeV.
---@param gY alpaca.Numbers
---@param fa alpaca.Numbers GeV
---@return alpaca.Couplings|alpaca.Array
---@usage alpaca.benchmarks.BC10(1e-3, 1000)
function benchmarks.BC10(gY, fa)
  local v = 1 / math.sqrt(math.sqrt(2) * SM.GF)
  return times(
    check.reals(gY, "gY") * check.reals(fa, "fa", true) / (2 * v),
    { cuR = 1, cdR = 1, ceR = 1, cqL = -1, clL = -1 }
  )
end

--- Gluons alone: a G G̃ / (4 f_G).
---@param fG alpaca.Numbers GeV
---@param fa alpaca.Numbers GeV
---@return alpaca.Couplings|alpaca.Array
---@usage alpaca.benchmarks.BC11(1e5, 1000)
function benchmarks.BC11(fG, fa)
  return times(
    math.pi * check.reals(fa, "fa", true) / (SM.alpha_s * check.reals(fG, "fG", true)),
    { cG = 1 }
  )
end

for name, parameter in pairs({ BC9 = "g_agg", BC10 = "gY", BC11 = "fG" }) do
  call.publish(benchmarks, name, { required = 2 })
  benchmark.declare(benchmarks[name], name, parameter)
end

local singles = {}

local function single_benchmark(name)
  local effective = require("alpaca.observables.effective")
  local row = effective.row(name)
  if not singles[name] then
    singles[name] = function(g, fa)
      if row.sources then
        usage.record(row.sources)
      end
      local unit = require("alpaca.couplings").ALPcouplings(row.alone, effective.SCALE, "VA_below")
      return check.reals(g, name) * check.reals(fa, "fa", true) * unit
    end
    call.publish(singles, name, { required = 2, aliases = { [name] = "g" } })
    benchmark.declare(singles[name], name .. " alone", name)
  end
  return singles[name]
end

--- One effective coupling and no other, at the electron's mass. With the name alone, it gives the
--- benchmark itself: a Scan's model, whose parameter has that name.
---@param name alpaca.EffectiveName
---@param g? alpaca.Numbers in 1/GeV for g_agg
---@param fa? alpaca.Numbers GeV
---@return alpaca.Couplings|alpaca.Array|function
---@usage alpaca.benchmarks.single("g_ae", 1e-12, 1000)
function benchmarks.single(name, g, fa)
  if g == nil and fa == nil then
    return single_benchmark(name)
  end
  return single_benchmark(name)({ g = g, fa = fa })
end
call.publish(benchmarks, "single", { required = 1 })

return benchmarks
