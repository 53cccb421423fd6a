--- Our side of doc/validation.md: one function for each `call` of published.json.
local files = require("alpaca.support.files")
local native = require("alpaca.native")

local ours = {}

local FIXED = { integrator = "no_rge" }
local LIGHT = 1e-9 -- GeV
local FA = 1e9 -- keeps every branching ratio below 1
local CUTOFF = 4 * math.pi * 1000
local SM = files.data("standard-model.json")
local ALPHA = 1 / SM.couplings.values.inverse_alpha_0
local VEV = 1 / math.sqrt(math.sqrt(2) * native.standard_model(100).GF)
local TOP = alpaca.diag({ 0, 0, 1 })

local function particle(name)
  return SM.particles.values[({ eta_prime = "etap", ["eta'"] = "etap" })[name] or name]
end

local function mass(name)
  return particle(name).mass
end

local function low(values, basis)
  return alpaca.ALPcouplings(values, 100, basis or "VA_below")
end

local function hermitian(i, j, value, size)
  local matrix = 0 * alpaca.eye(size or 3)
  matrix[i][j], matrix[j][i] = value, alpaca.conj(value)
  return matrix
end

local function partial_width(transition, couplings, fa, options)
  return alpaca.branching_ratio(transition, LIGHT, couplings, fa, options)
    * particle(transition:match("%S+")).width
end

-- Running

--- A coupling at m_t, per unit of c_tt or of an anomaly coefficient at 4π TeV.
function ours.running(source, result)
  local mt = mass("t")
  local values = source == "top" and { cuR = TOP, cG = -1 / 2, cB = -4 / 3 } or { [source] = 1 }
  local c = alpaca.ALPcouplings(values, CUTOFF, "derivative_above", { ew_scale = mt })
  if result ~= "bs" then
    return alpaca.real(c:match_run(mt, "VA_below")[result][1][1])
  end
  local yukawas = alpaca.ALPcouplings({}, mt, "derivative_above"):to_dict().yukawas
  local Y = alpaca.complex(yukawas.yd_Re, yukawas.yd_Im) -- V diag(y_d)
  local squares = alpaca.abs(Y) ^ 2
  local V = Y / alpaca.sqrt(squares[1] + squares[2] + squares[3])
  return alpaca.real(c:match_run(mt, "RL_below").cdL[2][3] / (alpaca.conj(V[3][2]) * V[3][3]))
end

-- Decays

--- Γ/Θ² on a meson's pole, in keV.
function ours.meson_width(meson, final, model)
  local ma, gluons = mass(meson) * (1 - 1e-9), low({ cG = 1 })
  local options = { integrator = "no_rge", hadronic_model = model }
  local angle = alpaca.mixing_angles(ma, gluons, FA, options)[meson]
  return 1e6 * alpaca.decay_width("a -> " .. final, ma, gluons, FA, options) / angle ^ 2
end

--- The share of these channels for c_G alone, at the mass of the η_c.
function ours.gluonic_percent(finals)
  local sum = 0
  for _, final in ipairs(finals) do
    sum = sum + alpaca.branching_ratio("a -> " .. final, 2.984, low({ cG = 1 }), FA, FIXED)
  end
  return 100 * sum
end

--- MeV.
function ours.higgs_like_width()
  return 1e3 * alpaca.decay_width("a -> b b", 100, low({ cdA = TOP }), VEV, FIXED)
end

-- Production

--- √w F(0), from Γ = w F² (M² − m²)³/(64π M³ f_a²).
function ours.form_factor(transition, coupling, i, j)
  local parent, daughter = transition:match("^(%S+) %-> (%S+)")
  local M, m = mass(parent), mass(daughter)
  local c = low({ [coupling] = hermitian(i, j, 1, j) }, "RL_below")
  local width = partial_width(transition, c, FA, FIXED)
  return FA * math.sqrt(64 * math.pi * M ^ 3 * width / (M ^ 2 - m ^ 2) ^ 3)
end

function ours.manual_rate()
  local c = alpaca.ALPcouplings({ cqL = 1 }, CUTOFF, "derivative_above")
  return alpaca.branching_ratio("B0 -> K*0 a", 1.2, c, 1000)
end

function ours.manual_probability(conventions)
  local search = alpaca.experimental_data.get_measurements("B+ -> K+ mu mu").LHCb
  return search:decay_probability(100, 1.2, 0, { conventions = conventions })
end

-- Off-shell processes

function ours.standard_model(observable)
  return alpaca.observable(observable)(12, low({}), FA)
end

function ours.interference(decay, quark, re, im)
  local values = { ceR = hermitian(2, 2, 1), cdL = hermitian(quark, 3, alpaca.complex(re, im)) }
  return alpaca.branching_ratio(decay, 12, low(values, "RL_below"), 5000, FIXED)
    / ours.standard_model(decay)
end

-- Excluded regions. Each direction has the coupling g = 1 at f_a = 1 GeV, and so g = 1/f_a.

local directions = {}

for _, name in ipairs({ "g_agg", "g_ae", "g_amu", "g_ap", "g_an" }) do
  directions[name] = alpaca.benchmarks.single(name, 1, 1)
end
directions.BC9 = alpaca.benchmarks.BC9(1, 1)
directions.BC10 = alpaca.benchmarks.BC10(1, 1)

local function at_low_energy(values)
  return alpaca.ALPcouplings(values, mass("e"), "VA_below")
end

-- Without the derivative, the muon's loop leaves c_γ = −c_μ.
directions.muon_yukawa = at_low_energy({ ceA = hermitian(2, 2, 1), cgamma = -1 }) / mass("mu")
directions.strange = at_low_energy({ cdV = hermitian(1, 2, 1) })

do -- c_G = 1, with the c_u that cancels g_an
  local gluons, up = at_low_energy({ cG = 1 }), at_low_energy({ cuA = alpaca.diag({ 1, 0 }) })
  local function nucleons(c)
    return alpaca.effective_couplings(LIGHT, c, 1)
  end
  local c = gluons - nucleons(gluons).g_an / nucleons(up).g_an * up
  directions.g_ap_from_quarks = c / nucleons(c).g_ap
end

-- Multiplies both the couplings and f_a, to keep f_a far above every mass.
local LIFT = 1e6

local function search(observable, experiment)
  local found = alpaca.experimental_data.get_measurements(observable, false)
  experiment = experiment or observable == "HB_cooling" and "Globular clusters (R)" or next(found)
  return alpaca.sectors.Sector("one", "one", nil, { [observable] = { experiment } })
end

local function edges(observable, direction, ma)
  local scan = alpaca.Scan {
    model = LIFT * directions[direction],
    x = { "ma", { ma } },
    y = { "fa", LIFT * alpaca.geomspace(1, 1e14, 57) },
  }
  local intervals = scan:limit(search(observable), { cl = 0.95 })[1]
  return LIFT / intervals[#intervals].high, LIFT / intervals[#intervals].low
end

function ours.weak_edge(...)
  return (edges(...))
end

function ours.strong_edge(...)
  return (select(2, edges(...)))
end

-- The greatest excluded mass, in GeV. An island narrower than 5% may be missed.
local function reach(sector, direction, cl)
  local c, options = LIFT * directions[direction], { exclude_projections = false }
  local fa = LIFT * alpaca.geomspace(1, 1e14, 561)
  local function excludes(ma)
    return alpaca.statistics.get_chi2(sector, ma, c, fa, options):ratio(cl):max() >= 1
  end
  local lightest, heaviest = 5, 5
  while not excludes(lightest) do
    lightest, heaviest = lightest / 1.05, lightest
    assert(lightest > LIGHT, "nothing is excluded")
  end
  while heaviest / lightest > 1 + 5e-5 do
    local middle = math.sqrt(lightest * heaviest)
    if excludes(middle) then
      lightest = middle
    else
      heaviest = middle
    end
  end
  return lightest
end

function ours.stellar_reach(observable, direction)
  return reach(search(observable), direction, 0.95)
end

function ours.dump_reach(experiment, direction)
  for _, observable in ipairs({ "proton_dump", "electron_dump", "forward_detector" }) do
    if alpaca.experimental_data.get_measurements(observable, false)[experiment] then
      return reach(search(observable, experiment), direction, 0.9)
    end
  end
end

function ours.hyperon_edge()
  local fa = 1 / ours.weak_edge("SN1987A_cooling", "strange", LIGHT)
  return alpaca.branching_ratio("Lambda -> n a", LIGHT, directions.strange, fa)
end

-- The QCD axion

local function dfsz(sin2_beta, scale)
  local charges = { uR = sin2_beta / 3, dR = (1 - sin2_beta) / 3, eR = (1 - sin2_beta) / 3 }
  return alpaca.uvmodels.PQChargedModel("DFSZ", charges):get_couplings({}, scale)
end

local axions = {
  KSVZ = alpaca.ALPcouplings({ cG = 0.5 }, 1e9, "derivative_above"),
  DFSZ_0 = dfsz(0, 200),
  DFSZ_1 = dfsz(1, 200),
  DFSZ_1_high = dfsz(1, 1e9),
}

--- C_γ, C_p, C_n or C_e, for the axion's own decay constant f_a/2c_G.
function ours.qcd_axion(model, coupling)
  local c = axions[model]
  local g = alpaca.effective_couplings(alpaca.qcd_axion_mass(c, FA), c, FA)[coupling]
  local unit = coupling == "g_agg" and ALPHA / (2 * math.pi) or -mass(coupling:sub(-1))
  return g * FA / (2 * c.cG) / unit
end

--- meV. The signal grows as the square of the mass, and is 1 at the limit.
function ours.ksvz_mass_limit()
  local ma = alpaca.qcd_axion_mass(axions.KSVZ, FA)
  return 1e12 * ma / math.sqrt(alpaca.stellar_signal("NS_cooling", ma, axions.KSVZ, FA))
end

-- Colliders, with Λ = f_a = 1 TeV

function ours.z_to_photon()
  local c = low({ cgammaZ = 16 * math.pi ^ 2 }, "massbasis_ew")
  return alpaca.branching_ratio("Z -> gamma a", LIGHT, c, 1000)
end

-- From Γ = C_Zh² (m_h² − m_Z²)³/(16π m_h³ f_a²).
local function C_Zh(c)
  local mh, width = mass("h"), partial_width("h -> Z a", c, 1000)
  return 1000 * math.sqrt(16 * math.pi * mh ^ 3 * width / (mh ^ 2 - mass("Z") ^ 2) ^ 3)
end

function ours.higgs_z_coefficient()
  return C_Zh(low({ cuR = TOP }, "massbasis_ew"))
end

--- From Γ = v² m_h³ C_ah²/(32π f_a⁴), per square of c_tt at the electroweak scale.
function ours.higgs_pair_coefficient()
  local c = alpaca.ALPcouplings({ cuR = TOP }, 1000, "derivative_above")
  local c_tt = C_Zh(c) / ours.higgs_z_coefficient()
  local width = partial_width("h -> a a", c, 1000)
  return 1000 ^ 2 * math.sqrt(32 * math.pi * width / mass("h") ^ 3) / VEV / c_tt ^ 2
end

-- Precision

--- F = 2f_a/c at which the branching ratio is at its limit, in GeV.
function ours.flavour_scale(decay, limit, coupling, i, j)
  local c = low({ [coupling] = hermitian(i, j, 1) })
  return 2 * FA * math.sqrt(alpaca.branching_ratio(decay, LIGHT, c, FA, FIXED) / limit)
end

function ours.muon_scale()
  local limit = alpaca.experimental_data.get_measurements("mu -> e a").Jodidio:get_limit(LIGHT)
  return ours.flavour_scale("mu -> e a", limit, "ceV", 1, 2)
end

function ours.electron_moment_edge()
  return ours.weak_edge("delta_a_e", "g_ae", LIGHT)
end

return ours
