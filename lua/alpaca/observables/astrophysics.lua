--- The couplings of the axion literature, the QCD axion, and the signals of stars.
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local effective = require("alpaca.observables.effective")
local prediction = require("alpaca.observables.prediction")
local provenance = require("alpaca.support.provenance")
local usage = require("alpaca.biblio.usage")

---@alias alpaca.EffectiveName "g_agg"|"g_ae"|"g_amu"|"g_ap"|"g_an"

--- The effective couplings multiply (g_agg/4) a F F̃ and (g_af/2m_f) ∂a f̄ γ γ₅ f
--- (doc/physics/astrophysics.md). Cosmology and axion searches by conversion are not included.
---@class alpaca.Astrophysics
local astrophysics = {}

--- g_agg in 1/GeV, and g_ae, g_amu, g_ap and g_an. g_agg is that of a → γγ, so it depends on the
--- mass; g_ap and g_an describe an ALP far lighter than the pion.
---@param ma alpaca.Numbers GeV
---@param couplings alpaca.Couplings|alpaca.Array|table
---@param fa alpaca.Numbers GeV
---@param options? alpaca.EvaluationOptions
---@return table<alpaca.EffectiveName, number|alpaca.Array>
---@usage alpaca.effective_couplings(1e-9, couplings, 1e9).g_ae
function astrophysics.effective_couplings(ma, couplings, fa, options)
  local values =
    prediction.by_name("effective_couplings", effective.NAMES, ma, couplings, fa, 0, options)
  return provenance.note(values, { quantity = "effective_couplings", options = options })
end
call.publish(astrophysics, "effective_couplings", { required = 3, keywords = call.EVALUATION })

--- What ALPs do to a star: HB_cooling, RGB_cooling, WD_cooling and SN1987A_cooling in erg/s,
--- SN_deposition in erg, SN1987A_gamma_rays in photons/cm², and NS_cooling over its limit. Those of
--- supernovae have a twin that ends in _pions. It is 0 where a coupling is too large to be judged.
---@param observable string|alpaca.Observable
---@param ma alpaca.Numbers GeV
---@param couplings alpaca.Couplings|alpaca.Array|table
---@param fa alpaca.Numbers GeV
---@param br_dark? alpaca.Numbers
---@param options? alpaca.EvaluationOptions
---@return number|alpaca.Array
---@usage alpaca.stellar_signal("SN1987A_cooling", 0.01, couplings, 1e8)
function astrophysics.stellar_signal(observable, ma, couplings, fa, br_dark, options)
  return prediction.named("stellar_signal", observable, nil, ma, couplings, fa, br_dark, options)
end
call.publish(
  astrophysics,
  "stellar_signal",
  { required = 4, keywords = call.EVALUATION, aliases = { transition = "observable" } }
)

--- The mass in GeV that QCD gives an axion whose decay constant is f = fa/(2|cG|); 0 for cG = 0.
---@param couplings alpaca.Couplings|alpaca.Array|table
---@param fa alpaca.Numbers GeV
---@return number|alpaca.Array
---@usage alpaca.qcd_axion_mass(alpaca.ALPcouplings({ cG = 0.5 }, 1e9, "derivative_above"), 1e9)
function astrophysics.qcd_axion_mass(couplings, fa)
  local inverse_f = effective.inverse_qcd_constant(couplings, fa)
  usage.record(effective.NUCLEON_SOURCES)
  return provenance.note(
    effective.QCD_MASS * inverse_f,
    { quantity = "qcd_axion_mass", unit = "GeV" }
  )
end
call.publish(astrophysics, "qcd_axion_mass", { required = 2 })

--- The least and the greatest |g| of the usual QCD axions with this mass.
---@param name alpaca.EffectiveName
---@param ma alpaca.Numbers GeV
---@return number|alpaca.Array low
---@return number|alpaca.Array high
---@usage alpaca.qcd_axion_band("g_agg", 1e-12)
function astrophysics.qcd_axion_band(name, ma)
  local row = effective.row(name)
  local per_C = row.per_C_over_f * check.reals(ma, "ma", true) / effective.QCD_MASS
  local facts = { quantity = "qcd_axion_band of " .. name, unit = row.unit }
  usage.record(effective.BAND_SOURCES)
  return provenance.note(row.band[1] * per_C, facts), provenance.note(row.band[2] * per_C, facts)
end
call.publish(astrophysics, "qcd_axion_band", { required = 2 })

return astrophysics
