--- Which functions are benchmarks: couplings from one parameter and f_a, on which nothing depends.
local benchmark = {}

---@class alpaca.Benchmark
---@field name string
---@field parameter string

local known = {}

---@param f fun(parameter: alpaca.Numbers, fa: alpaca.Numbers): alpaca.Couplings|alpaca.Array
---@param name string
---@param parameter string
function benchmark.declare(f, name, parameter)
  known[f] = { name = name, parameter = parameter }
end

---@param value any
---@return alpaca.Benchmark?
function benchmark.of(value)
  return known[value]
end

return benchmark
