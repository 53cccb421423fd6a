--- The table `alpaca`. Each part is loaded when it is first used.
local native = require("alpaca.native")

---@class alpaca.Families: alpaca.Hadrons, alpaca.BeamDumps, alpaca.Astrophysics, alpaca.Colliders, alpaca.Precision

---@class alpaca: alpaca.Arrays, alpaca.Observables, alpaca.Families, alpaca.Symbols
---@field version string
---@field ALPcouplings alpaca.CouplingsClass
---@field Scan fun(definition: table): alpaca.Scan
---@field display fun(...: any)
---@field help fun(topic?: any)
---@field benchmarks alpaca.Benchmarks
---@field biblio alpaca.Biblio
---@field cluster alpaca.Cluster
---@field constants alpaca.Constants
---@field particles table<string, alpaca.Particle>
---@field experimental_data alpaca.ExperimentalData
---@field export alpaca.Export
---@field json alpaca.Json
---@field plotting alpaca.Plotting
---@field sectors alpaca.Sectors
---@field statistics alpaca.Statistics
---@field uvmodels alpaca.Models
local alpaca = { version = native.version }

local PACKAGES <const> = {
  "benchmarks",
  "biblio",
  "cluster",
  "experimental_data",
  "export",
  "json",
  "plotting",
  "sectors",
  "statistics",
  "uvmodels",
}

-- The other names, by the module that has them.
local MEMBERS <const> = {
  constants = { "constants", "particles" },
  couplings = { "ALPcouplings" },
  display = { "display" },
  help = { "help" },
  observables = {
    "observable",
    "decay_width",
    "branching_ratio",
    "cross_section",
    "meson_mixing",
    "decay_length",
    "alp_channels_decay_widths",
    "alp_channels_branching_ratios",
  },
  ["observables.beam_dumps"] = { "event_count" },
  ["observables.hadrons"] = { "hadronic_models", "hadronic_spread", "mixing_angles" },
  ["observables.astrophysics"] = {
    "effective_couplings",
    "stellar_signal",
    "qcd_axion_mass",
    "qcd_axion_band",
  },
  ["observables.colliders"] = { "production_strength" },
  ["observables.precision"] = { "lepton_observable" },
  scan = { "Scan" },
  symbolic = { "symbol", "rational" },
}

local loaders = {}
for _, name in ipairs(PACKAGES) do
  loaders[name] = function()
    return require("alpaca." .. name)
  end
end
for module, names in pairs(MEMBERS) do
  for _, name in ipairs(names) do
    loaders[name] = function()
      return require("alpaca." .. module)[name]
    end
  end
end

local function take_all(module)
  for name, value in pairs(require(module)) do
    if rawget(alpaca, name) == nil then
      alpaca[name] = value
    end
  end
end

take_all("alpaca.arrays.basics")
require("alpaca.couplings") -- couplings can come from any part, and need their methods

return setmetatable(alpaca, {
  __index = function(_, name)
    if loaders[name] then
      rawset(alpaca, name, loaders[name]())
    else
      take_all("alpaca.arrays")
    end
    return rawget(alpaca, name) or require("alpaca.support.check").not_here("numpy", name)
  end,
  __pairs = function()
    take_all("alpaca.arrays")
    for name in pairs(loaders) do
      alpaca[name] = alpaca[name]
    end
    return next, alpaca
  end,
})
