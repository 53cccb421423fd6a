--- The five effective couplings as rows (doc/physics/astrophysics.md, "Effective couplings").
local arrays = require("alpaca.arrays")
local check = require("alpaca.support.check")
local files = require("alpaca.support.files")
local native = require("alpaca.native")
local usage = require("alpaca.biblio.usage")

local effective = {}

local SM <const>, DATA <const> = files.data("standard-model.json"), files.data("astrophysics.json")

local alpha = 1 / SM.couplings.values.inverse_alpha_0
local m_e, m_mu = SM.particles.values.e.mass, SM.particles.values.mu.mass
local m_p, m_n = SM.particles.values.p.mass, SM.particles.values.n.mass
local Delta_u, Delta_d = DATA.nucleons.values.Delta_u, DATA.nucleons.values.Delta_d
local D = Delta_u ^ 2 - Delta_d ^ 2

---@type alpaca.EffectiveName[]
effective.NAMES = { "g_agg", "g_ae", "g_amu", "g_ap", "g_an" }

--- m_a f of the QCD axion, in GeV².
effective.QCD_MASS = DATA.nucleons.values.qcd_mass

--- GeV. Observables run no coupling below it.
effective.SCALE = m_e

effective.NUCLEON_SOURCES = usage.fixed(DATA.nucleons.cite)
effective.BAND_SOURCES = usage.fixed(DATA.band.cite)

--- The rows of the stellar signals, with their `mass` and `ceiling`.
effective.SIGNALS = DATA.signals

local function quarks(c_u, c_d)
  return { cuA = arrays.diag({ c_u, 0 }), cdA = arrays.diag({ c_d, 0, 0 }) }
end

local function leptons(c_e, c_mu)
  return { ceA = arrays.diag({ c_e, c_mu, 0 }) }
end

---@class alpaca.EffectiveRow
---@field unit string
---@field per_C_over_f number the literature's |g| is this times |C|/f
---@field band number[] the least and the greatest |C| of the QCD axion
---@field alone table the values in "VA_below" that give g = 1 and no other, for f_a = 1 GeV
---@field sources? table

-- stylua: ignore
local ROWS <const> = {
  g_agg = { per_C_over_f = alpha / (2 * math.pi), alone = { cgamma = math.pi / alpha }, unit = "1/GeV" },
  g_ae = { per_C_over_f = m_e, alone = leptons(1 / m_e, 0) },
  g_amu = { per_C_over_f = m_mu, alone = leptons(0, 1 / m_mu) },
  g_ap = { per_C_over_f = m_p, alone = quarks(Delta_u / (D * m_p), -Delta_d / (D * m_p)) },
  g_an = { per_C_over_f = m_n, alone = quarks(-Delta_d / (D * m_n), Delta_u / (D * m_n)) },
}
for name, row in pairs(ROWS) do
  row.unit, row.band = row.unit or "1", DATA.band.values[name]
  row.sources = row.alone.cuA and effective.NUCLEON_SOURCES
end

--- An unknown name is an error.
---@param name any
---@return alpaca.EffectiveRow
function effective.row(name)
  return ROWS[check.choice(name, "effective coupling", effective.NAMES)]
end

--- 1/f = 2|c_G|/f_a in 1/GeV, where f is the decay constant of the QCD axion's literature.
---@param couplings alpaca.Couplings|alpaca.Array|table
---@param fa alpaca.Numbers GeV
---@return number|alpaca.Array
function effective.inverse_qcd_constant(couplings, fa)
  local sets, shape, element = native.values(couplings, "couplings")
  check.that(element == "couplings", couplings, "couplings", "couplings, or an array of them")
  local c_G = #shape == 0 and sets.cG or sets:map(function(set)
    return set.cG
  end)
  return 2 * native.elementary.abs(c_G) / check.reals(fa, "fa", true)
end

return effective
