-- Nothing runs on below the electron's mass (doc/physics/standard-model.md, "Light ALPs").
local t = require("harness")
local physics = require("physics")

local function photon_width(ma, couplings, options)
  return alpaca.decay_width("a -> gamma gamma", ma, couplings, 1e6, options)
end

t.test("alpha_em stops at 0.1 MeV", function()
  local photons = physics.low({ cgamma = 1 })
  for _, conventions in ipairs({ "default", "alpaca-1.1" }) do
    local options = { integrator = "no_rge", conventions = conventions }
    local ma = alpaca.array({ 1e-30, 1e-9, 1e-4, 2e-4 })
    local reduced = photon_width(ma, photons, options) / ma ^ 3
    t.near({ reduced[1], reduced[2] }, { reduced[3], reduced[3] }, 1e-14)
    physics.between(reduced[4] / reduced[3], 1.005, 1.02)
  end
end)

t.test("couplings stop at the electron's mass, but match_run goes on", function()
  local uv, m_e = alpaca.benchmarks.BC9(1e-6, 1e6), physics.mass.e
  local at_electron = uv:match_run(m_e, "VA_below")
  for _, ma in ipairs({ 1e-9, 3e-4 }) do
    t.near(photon_width(ma, uv), photon_width(ma, at_electron, physics.FIXED), 1e-9)
  end
  physics.between(uv:match_run(1e-9, "VA_below").ceA[1][1] / at_electron.ceA[1][1], 1.7, 1.9)
end)

t.test("the default scale stops at 1e19 GeV", function()
  local model = alpaca.uvmodels.u_DFSZ
  local scan = alpaca.Scan({ model = model, x = { "fa", { 1e18 } }, ma = 0.1 })
  t.equal(scan:decay_length()[1], alpaca.decay_length(0.1, model:get_couplings({}, 1e19), 1e18))
end)

t.done()
