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
function ours.running(result, source)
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

local hadronic = {
  gluons = low({ cG = 1 }),
  isovector = low({ cuA = alpaca.diag({ 1, 0 }), cdA = alpaca.diag({ -1, 0, 0 }) }),
  -- The two benchmarks of arXiv:2501.04525, at low energy.
  gluon = low({ cG = 1, cuA = -0.0332, cdA = alpaca.diag({ -0.0332, -0.0332, -0.0032 }) }),
  fermion = low({ cuA = 1.7478, cdA = alpaca.diag({ 1.9722, 1.9722, 2.0935 }), ceA = 2.1122 }),
}

local function under(model)
  return { integrator = "no_rge", hadronic_model = model }
end

--- |C_γγ|, from g_agg = α C_γγ/(π f_a).
function ours.photon_amplitude(ma, couplings)
  local g = alpaca.effective_couplings(ma, hadronic[couplings], FA, FIXED).g_agg
  return math.abs(g) * math.pi * FA / ALPHA
end

--- For c_G alone, Θ_P (m_a² − m_P²) is the gluon content of P. J/ψ → γP is a P wave.
function ours.gluon_content()
  local ma = 0.3
  local angles = alpaca.mixing_angles(ma, hadronic.gluons, FA, FIXED)
  local function rate(meson)
    local m2 = mass(meson) ^ 2
    return (angles[meson] * (ma ^ 2 - m2)) ^ 2 * (mass("J/psi") ^ 2 - m2) ^ 3
  end
  return rate("eta_prime") / rate("eta")
end

--- Γ/Θ² on a meson's pole, in keV. A meson's name alone stands for its total width.
function ours.meson_width(model, decay)
  local meson, final = decay:match("^(%S+)(.*)")
  local ma, c = mass(meson) * (1 - 1e-9), hadronic.gluons
  local angle = alpaca.mixing_angles(ma, c, FA, under(model))[meson]
  return 1e6 * alpaca.decay_width("a" .. final, ma, c, FA, under(model)) / angle ^ 2
end

--- GeV, for f_a = 1 GeV.
function ours.total_width(model, benchmark, ma)
  return FA ^ 2 * alpaca.decay_width("a", ma, hadronic[benchmark], FA, under(model))
end

--- Where the width of the gluon benchmark is least, between two masses.
function ours.narrowest_mass(from, to)
  while to - from > 1e-5 do
    local left, right = (2 * from + to) / 3, (from + 2 * to) / 3
    if ours.total_width("chiral", "gluon", left) < ours.total_width("chiral", "gluon", right) then
      to = right
    else
      from = left
    end
  end
  return from
end

--- The share of these channels for c_G alone, at the mass of the η_c.
function ours.gluonic_percent(finals)
  local sum = 0
  for _, final in ipairs(finals) do
    sum = sum + alpaca.branching_ratio("a -> " .. final, 2.984, hadronic.gluons, FA, FIXED)
  end
  return 100 * sum
end

--- MeV.
function ours.higgs_like_width(model)
  return 1e3 * alpaca.decay_width("a -> b b", 100, low({ cdA = TOP }), VEV, under(model))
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

local function manual_search()
  return alpaca.experimental_data.get_measurements("B+ -> K+ mu mu").LHCb
end

function ours.manual_probability(conventions)
  return manual_search():decay_probability(100, 1.2, 0, { conventions = conventions })
end

function ours.manual_limit()
  return manual_search():get_central(1.2, 100)
end

-- Statistics

--- Signal events, at 90% CL. The entry joins the catalogue, under an observable that no row reads.
function ours.count_limit(observed, background, background_error)
  local observable, experiment = "KL -> pi0 a", "A count"
  alpaca.experimental_data.add({
    observable = observable,
    experiment = experiment,
    signature = "flat",
    kind = "limit",
    observed = observed,
    background = background,
    background_error = background_error,
  })
  local entry = alpaca.experimental_data.get_measurements(observable)[experiment]
  return (entry:get_limit(LIGHT, { cl = 0.9 }))
end

function ours.excess(ma, figure)
  local entry = alpaca.experimental_data.get_measurements("B+ -> K+ a")["Belle II"]
  local central, sigma = entry:get_values(ma)
  return ({ ["best fit"] = central, significance = central / sigma })[figure]
end

-- Off-shell processes

function ours.standard_model(observable)
  return alpaca.observable(observable)(12, low({}), FA)
end

--- A phase or an asymmetry, without the rounding errors that stand for 0.
function ours.cp_violation(observable)
  local value = ours.standard_model(observable)
  return math.abs(value) < 1e-9 and 0 or value
end

function ours.interference(decay, quark, parts)
  local re, im = table.unpack(parts)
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
directions.cdV = at_low_energy({ cdV = hermitian(1, 2, 1) })
directions.cdA = at_low_energy({ cdA = hermitian(1, 2, 1) })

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

local function edges(observable, direction, ma, experiment)
  local scan = alpaca.Scan {
    model = LIFT * directions[direction],
    x = { "ma", { ma } },
    y = { "fa", LIFT * alpaca.geomspace(1, 1e14, 57) },
  }
  local intervals = scan:limit(search(observable, experiment), { cl = 0.95 })[1]
  local last = intervals[#intervals]
  return { lower = LIFT / last.high, upper = LIFT / last.low }
end

function ours.edge(observable, direction, ma, side)
  return edges(observable, direction, ma)[side]
end

function ours.lower_edge(...)
  return edges(...).lower
end

function ours.upper_edge(...)
  return edges(...).upper
end

function ours.cluster_edge(experiment)
  return edges("HB_cooling", "g_agg", LIGHT, experiment).lower
end

function ours.neutron_star_edge(direction)
  return edges("NS_cooling", direction, LIGHT).lower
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

--- Of one dump, or of several together.
function ours.dump_reach(direction, ...)
  local greatest = 0
  for _, observable in ipairs({ "proton_dump", "electron_dump", "forward_detector" }) do
    for _, experiment in ipairs({ ... }) do
      if alpaca.experimental_data.get_measurements(observable, false)[experiment] then
        greatest = math.max(greatest, reach(search(observable, experiment), direction, 0.9))
      end
    end
  end
  return greatest
end

function ours.hyperon_edge(direction)
  local fa = 1 / edges("SN1987A_cooling", direction, LIGHT).lower
  return alpaca.branching_ratio("Lambda -> n a", LIGHT, directions[direction], fa)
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

function ours.z_coefficient_at(branching_ratio)
  return math.sqrt(branching_ratio / ours.z_to_photon())
end

-- C_Zh and C_ah at a width: Γ = C_Zh² (m_h² − m_Z²)³/(16π m_h³ f_a²) and v² m_h³ C_ah²/(32π f_a⁴).
local function coefficient_at(decay, width)
  local mh = mass("h")
  if decay == "h -> Z a" then
    return 1000 * math.sqrt(16 * math.pi * mh ^ 3 * width / (mh ^ 2 - mass("Z") ^ 2) ^ 3)
  end
  return 1000 ^ 2 * math.sqrt(32 * math.pi * width / mh ^ 3) / VEV
end

local function coefficient(decay, c)
  return coefficient_at(decay, partial_width(decay, c, 1000))
end

function ours.higgs_z_coefficient()
  return coefficient("h -> Z a", low({ cuR = TOP }, "massbasis_ew"))
end

--- Per square of c_tt at the electroweak scale.
function ours.higgs_pair_coefficient()
  local c = alpaca.ALPcouplings({ cuR = TOP }, 1000, "derivative_above")
  local c_tt = coefficient("h -> Z a", c) / ours.higgs_z_coefficient()
  return coefficient("h -> a a", c) / c_tt ^ 2
end

--- Tests the normalisation in which the two above are read back.
function ours.higgs_coefficient_at(share, decay)
  return coefficient_at(decay, particle("h").width * share / (1 - share))
end

-- Precision

--- F = 2f_a/c at which the branching ratio is at its limit, in GeV.
function ours.flavour_scale(decay, limit, i, j, coupling)
  local c = low({ [coupling] = hermitian(i, j, 1) })
  return 2 * FA * math.sqrt(alpaca.branching_ratio(decay, LIGHT, c, FA, FIXED) / limit)
end

function ours.muon_scale()
  local limit = alpaca.experimental_data.get_measurements("mu -> e a").Jodidio:get_limit(LIGHT)
  return ours.flavour_scale("mu -> e a", limit, 1, 2, "ceV")
end

--- F at which the probability of conversion, which falls as 1/f_a⁴, is at its limit.
function ours.muonium_scale(limit, coupling)
  local c = low({ [coupling] = hermitian(1, 2, 1) })
  return 2 * FA * (alpaca.lepton_observable("P_muonium", LIGHT, c, FA, FIXED) / limit) ^ (1 / 4)
end

function ours.muon_moment(ma)
  return alpaca.lepton_observable("delta_a_mu", ma, low({ cgamma = 1 }), 1000)
end

return ours
