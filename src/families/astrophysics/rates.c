#include "families/astrophysics/rates.h"

#include "base/names.h"

/* L(x) = ln(1 + eˣ) */
static double softplus(double x)
{
    return greater(x, 0) + log1p(exp(-fabs(x)));
}

/* σ(x) = 1/(1 + e⁻ˣ) */
static double logistic(double x)
{
    return 1 / (1 + exp(-x));
}

/* 1 − e⁻ˣ */
static double saturation(double x)
{
    return -expm1(-x);
}

static const struct sm *sm_of(const struct cell *cell)
{
    return cell->star->inputs->sm;
}

/* a + Ze → γ + Ze; [DiLella:2000dn].
 *     R = κ² T G/(16π),    a = (ω + p)²,    b = m⁴/a
 *     G = [ (a + κ²)(b + κ²) ln(1 + 4ωp/(b + κ²)) − 4m⁴ ln((ω + p)/m) ]/(4ωpκ²) − 1 */
static double primakoff(const struct cell *cell)
{
    const double m = cell->m, omega = cell->omega, p = cell->p, kappa2 = cell->shell->kappa2;
    const double m4 = square(square(m)), a = square(omega + p), b = m4 / a;
    const double bracket = (a + kappa2) * (b + kappa2) * log1p(4 * omega * p / (b + kappa2)) -
                           4 * m4 * log((omega + p) / m);
    const double G = bracket / (4 * omega * p * kappa2) - 1;
    return kappa2 * cell->shell->T * greater(G, 0) / (16 * M_PI);
}

/* a → γγ, whose inverse is coalescence; [Caputo:2022mah].
 *     R = m⁴/(64πω) [ 1 + (2T/p) ln( (1 − e^{−(ω+p)/2T})/(1 − e^{−m²/(2T(ω+p))}) ) ] */
static double photon_pair(const struct cell *cell)
{
    const double m = cell->m, omega = cell->omega, p = cell->p, T = cell->shell->T;
    const double bose =
        log(saturation((omega + p) / (2 * T)) / saturation(square(m) / (2 * T * (omega + p))));
    return square(square(m)) / (64 * M_PI * omega) * (1 + 2 * T / p * bose);
}

/* a → ℓ⁺ℓ⁻ with Pauli blocking, for leptons of squared mass M² and chemical potential μ.
 *     R = m² (q − T S)/(8πωp),    q = p √(1 − 4M²/m²)
 *     S = Σ_{x = ±μ} [ L((x − (ω − q)/2)/T) − L((x − (ω + q)/2)/T) ] */
static double lepton_pair(const struct cell *cell, double M2, double mu)
{
    const double m = cell->m, omega = cell->omega, p = cell->p, T = cell->shell->T;
    if (square(m) <= 4 * M2)
        return 0;
    const double q = p * sqrt(1 - 4 * M2 / square(m));
    double S = 0;
    for (int sign = -1; sign <= 1; sign += 2)
        S += softplus((sign * mu - (omega - q) / 2) / T) -
             softplus((sign * mu - (omega + q) / 2) / T);
    return square(m) * greater(q - T * S, 0) / (8 * M_PI * omega * p);
}

/* m_e² + M² */
static double hot_electron_mass2(const struct cell *cell)
{
    return square(sm_of(cell)->mass[PARTICLE_ELECTRON]) + cell->shell->M2;
}

static double electron_pair(const struct cell *cell)
{
    return lepton_pair(cell, hot_electron_mass2(cell), cell->shell->mu_e);
}

static double muon_pair(const struct cell *cell)
{
    return lepton_pair(cell, square(sm_of(cell)->mass[PARTICLE_MUON]), cell->shell->mu_mu);
}

/* a ℓ → γ ℓ on leptons at rest, of density n. The factor 3 + v⁴ is our own approximation.
 *     R = α n (3 + v⁴)/(8m_ℓ²) [ ln(1 + y)/y − (2 + 3y)/(2(1 + y)²) ],    y = 2ω/m_ℓ */
static double cold_compton(const struct cell *cell, enum particle lepton, double n)
{
    const double m_l = sm_of(cell)->mass[lepton], y = 2 * cell->omega / m_l;
    const double v2 = square(cell->p / cell->omega);
    return sm_of(cell)->alpha_0 * n * (3 + square(v2)) / (8 * square(m_l)) *
           (log1p(y) / y - (2 + 3 * y) / (2 * square(1 + y)));
}

static double compton(const struct cell *cell)
{
    return cold_compton(cell, PARTICLE_ELECTRON, cell->shell->free_electrons);
}

static double muon_compton(const struct cell *cell)
{
    return cold_compton(cell, PARTICLE_MUON, cell->shell->free_muons);
}

/* The same on relativistic electrons, to leading logarithm; our own approximation.
 *     R = M²/(8πω) ln(1 + ωT/(m_e² + M²)) [ σ((ω − μ_e)/T) − σ(−(ω + μ_e)/T) ] */
static double hot_compton(const struct cell *cell)
{
    const double omega = cell->omega, T = cell->shell->T, mu = cell->shell->mu_e;
    return cell->shell->M2 / (8 * M_PI * omega) * log1p(omega * T / hot_electron_mass2(cell)) *
           (logistic((omega - mu) / T) - logistic(-(omega + mu) / T));
}

/* Slow electrons on nuclei, at any degeneracy; our own approximation.
 *     R = α² Z n_e T (3 − 2v² + v⁴)/(6π m_e² ω) · ln(1 + 4k₁k₂/((k₂ − k₁)² + κ²))
 *         · [ L(η) − L(η − ω/T) ]
 *     η = (μ_e − m_e)/T,   E = T + max(ηT − ω/2, 0),   k₁² = 2m_e E,   k₂² = 2m_e (E + ω) */
static double bremsstrahlung(const struct cell *cell)
{
    const struct shell *shell = cell->shell;
    const double alpha = sm_of(cell)->alpha_0, m_e = sm_of(cell)->mass[PARTICLE_ELECTRON];
    const double omega = cell->omega, v2 = square(cell->p / omega), T = shell->T;
    const double eta = (shell->mu_e - m_e) / T, E = T + greater(eta * T - omega / 2, 0);
    const double k1 = sqrt(2 * m_e * E), k2 = sqrt(2 * m_e * (E + omega));
    return square(alpha) * cell->star->Z * shell->n_e * T * (3 - 2 * v2 + square(v2)) /
           (6 * M_PI * square(m_e) * omega) *
           log1p(4 * k1 * k2 / (square(k2 - k1) + shell->kappa2)) *
           (softplus(eta) - softplus(eta - omega / T));
}

/* a N N → N N, after [Raffelt:2006cw].
 *     R = n_B p² γ tanh(ω/2T) / (4m_N² ω (ω² + γ²/4)) */
static double nucleons(const struct cell *cell)
{
    const double m_N = nucleon_mass(&cell->star->inputs->baryons);
    const double omega = cell->omega, gamma = cell->shell->spin_rate;
    return cell->shell->n_B * square(cell->p) * gamma * tanh(omega / (2 * cell->shell->T)) /
           (4 * square(m_N) * omega * (square(omega) + square(gamma) / 4));
}

static double pion_momentum(const struct cell *cell)
{
    return sqrt(greater(square(cell->omega) - square(sm_of(cell)->mass[PARTICLE_PI_PLUS]), 0));
}

/* a n → p π⁻, after [Choi:2021ign].
 *     R = pion_factor · n_n k ω (1 − e^{−ω/T}) / (32π m_N² F₀²),    F₀² = f_π²/2 */
static double pion_contact(const struct cell *cell)
{
    const struct stellar_inputs *inputs = cell->star->inputs;
    const double m_N = nucleon_mass(&inputs->baryons), omega = cell->omega;
    const double F0 = inputs->sm->decay_constant[PARTICLE_PI_PLUS] / M_SQRT2;
    return inputs->pion_factor * cell->shell->n_n * pion_momentum(cell) * omega *
           saturation(omega / cell->shell->T) / (32 * M_PI * square(m_N * F0));
}

/*     R = R(contact) · p²k²/ω⁴ */
static double pion_pole(const struct cell *cell)
{
    return pion_contact(cell) * square(cell->p * pion_momentum(cell) / square(cell->omega));
}

/* a n → Λ, after [Camalich:2020wac]. E and k are the ALP's in the rest frame of the Λ.
 *     R = n_n (2π/(m_n T))^{3/2} T/(16πωp) · e^{(m_n + ω − E_Λ)/T}
 *         · (1 − e^{−2m_Λ pk/(m²T)}) (1 − e^{−ω/T})
 *     E = (m_Λ² − m_n² + m²)/(2m_Λ),    E_Λ = m_Λ (E² + p²)/(ωE + pk) */
static double hyperon(const struct cell *cell)
{
    const struct baryon_inputs *baryons = &cell->star->inputs->baryons;
    const double m = cell->m, omega = cell->omega, p = cell->p, T = cell->shell->T;
    const double m_n = baryons->m_n, m_Lambda = baryons->m_Lambda;
    if (m >= m_Lambda - m_n)
        return 0;
    const double E = (square(m_Lambda) - square(m_n) + square(m)) / (2 * m_Lambda);
    const double k = sqrt(greater(square(E) - square(m), 0));
    const double E_Lambda = m_Lambda * (square(E) + square(p)) / (omega * E + p * k);
    return cell->shell->n_n * cube(sqrt(2 * M_PI / (m_n * T))) * T / (16 * M_PI * omega * p) *
           exp((m_n + omega - E_Lambda) / T) * saturation(2 * m_Lambda * p * k / (square(m) * T)) *
           saturation(omega / T);
}

// clang-format off
const struct process_row stellar_processes[] = {
    { "primakoff",      WEIGHT_PRIMAKOFF,    primakoff },
    { "photon_pair",    WEIGHT_PHOTONS,      photon_pair },
    { "electron_pair",  WEIGHT_ELECTRONS,    electron_pair },
    { "compton",        WEIGHT_ELECTRONS,    compton },
    { "hot_compton",    WEIGHT_ELECTRONS,    hot_compton },
    { "bremsstrahlung", WEIGHT_ELECTRONS,    bremsstrahlung },
    { "muon_pair",      WEIGHT_MUONS,        muon_pair },
    { "muon_compton",   WEIGHT_MUONS,        muon_compton },
    { "nucleons",       WEIGHT_NUCLEONS,     nucleons },
    { "pion_contact",   WEIGHT_PION_CONTACT, pion_contact },
    { "pion_pole",      WEIGHT_PION_POLE,    pion_pole },
    { "hyperon",        WEIGHT_HYPERON,      hyperon },
};
// clang-format on
const int stellar_process_count = COUNT_OF(stellar_processes);
_Static_assert(COUNT_OF(stellar_processes) <= MAX_PROCESSES, "a star has a flag for each");
