#include "families/beam_dumps/fluxes.h"

#include "base/units.h"
#include "families/beam_dumps/pointing.h"

#include <float.h>

static const double KICK_RANGE = 26; /* of ln k², downwards from 1 GeV² */

static const struct sm *sm_of(const struct dump *dump)
{
    return &dump->inputs->physics->sm;
}

static void set_all(double value, double out[ENERGIES])
{
    for (int i = 0; i < ENERGIES; i++)
        out[i] = value;
}

/* n_T, in GeV². */
static double atoms_per_radiation_length(const struct dump *dump)
{
    return dump->target.X0 * square(sm_of(dump)->hbar_c) /
           (dump->target.A * dump->inputs->shower.atomic_mass_unit);
}

/* The paths of the particles in the shower of one electron, in radiation lengths per unit of
 * u = E/E₀. That of electrons counts both charges. [Tsai:1973py], [Tsai:1986tx]. */
static double photon_track(const struct shower *shower, double u)
{
    const double a = shower->photon[0], b = shower->photon[1], c = shower->photon[2];
    return a / (-log1p(-u * u) + b * u * u - c * square(u * u));
}

static double electron_track(const struct shower *shower, double u)
{
    const double a = shower->electron[0], b = shower->electron[1], c = shower->electron[2];
    return (a - b * pow(u, c)) * pow(1 - u, -0.75) / square(u);
}

static double positron_track(const struct shower *shower, double u)
{
    const double a = shower->positron[0], b = shower->positron[1], c = shower->positron[2];
    return a * pow(1 - u, b) * (1 - c * u) / square(u);
}

/* The parents of energy E′ = E/z whose ALP points at the aperture, in 1/GeV per proton or fb/GeV:
 *     Π = C (x + ρ)^a max(0, 1 − |x − ρ|)^n / E′ · Σ weight · G(k, z σ √(1 + b x), E)
 *     x = E′/E₀,   ρ = μ²/(2 m_p E′) */
VECTORISED static void parents(const struct dump *dump, enum source source, const double *z,
                               const double *k2, double *out)
{
    const struct spectrum *spectrum = &dump->inputs->of[source].spectrum[dump->beam];
    const double rho_E = square(spectrum->mu) / (2 * dump->inputs->proton_mass);
    double inverse_energy[ENERGIES], spread[ENERGIES], shape[ENERGIES], fall[ENERGIES];
    FOR_EACH_POINT (i, ENERGIES) {
        inverse_energy[i] = z[i] / dump->E[i];
        const double x = 1 / (dump->E0 * inverse_energy[i]), rho = rho_E * inverse_energy[i];
        spread[i] = square(z[i]) * (1 + spectrum->b * x);
        shape[i] = x + rho;
        fall[i] = greater(1 - fabs(x - rho), DBL_MIN);
    }
    vector_log(shape, ENERGIES);
    vector_log(fall, ENERGIES);
    FOR_EACH_POINT (i, ENERGIES) {
        shape[i] = spectrum->a * shape[i] + spectrum->n * fall[i];
        out[i] = 0;
    }
    vector_exp(shape, ENERGIES);

    for (int n = 0; n < spectrum->gaussian_count; n++) {
        const struct gaussian gaussian = spectrum->gaussian[n];
        double sigma2[ENERGIES], G[ENERGIES];
        FOR_EACH_POINT (i, ENERGIES)
            sigma2[i] = square(gaussian.sigma) * spread[i];
        share_pointing(dump, dump->E, k2, sigma2, G);
        FOR_EACH_POINT (i, ENERGIES)
            out[i] += spectrum->C * shape[i] * inverse_energy[i] * gaussian.weight * G[i];
    }
}

/* The same for an ALP that keeps all the energy of its parent. */
static void converted_parents(const struct dump *dump, enum source source, const double *k2,
                              double *out)
{
    double z[ENERGIES];
    set_all(1, z);
    parents(dump, source, z, k2, out);
}

/* Y, the path of the photons that point at the aperture after a kick k, in radiation lengths per
 * GeV. One from a meson travels 9/7 of them. */
static void count_photons(const struct dump *dump, struct kick *kick)
{
    const struct shower *shower = &dump->inputs->shower;
    double k2[ENERGIES], sigma2[ENERGIES];
    set_all(kick->k2, k2);
    if (dump->beam != BEAM_ELECTRON) {
        converted_parents(dump, SOURCE_PRIMAKOFF, k2, kick->photons);
        for (int i = 0; i < ENERGIES; i++)
            kick->photons[i] *= 9.0 / 7;
        return;
    }
    set_all(square(shower->pt_photon), sigma2);
    share_pointing(dump, dump->E, k2, sigma2, kick->photons);
    for (int i = 0; i < ENERGIES; i++)
        kick->photons[i] *= photon_track(shower, dump->E[i] / dump->E0) / dump->E0;
}

/*     ω_j = Ω/(1 + exp(−y₀ − (j + ½) h′)),   Ω = E₀ − E,   y₀ = ln min(m_e/Ω, 0.1) */
static void place_radiators(const struct dump *dump, struct radiator radiator[RADIATORS])
{
    for (int i = 0; i < ENERGIES; i++) {
        const double Omega = dump->E0 - dump->E[i];
        const double y0 = log(lesser(sm_of(dump)->mass[PARTICLE_ELECTRON] / Omega, 0.1));
        const double h = (9 - y0) / RADIATORS;
        for (int j = 0; j < RADIATORS; j++) {
            const double omega = Omega / (1 + exp(-y0 - (j + 0.5) * h));
            const double energy = dump->E[i] + omega;
            const double track = electron_track(&dump->inputs->shower, energy / dump->E0);
            radiator[j].omega[i] = omega;
            radiator[j].x[i] = dump->E[i] / energy;
            radiator[j].path[i] = h * omega * (1 - omega / Omega) * track / (dump->E0 * energy);
        }
    }
}

void flux_nodes_init(struct flux_nodes *nodes, const struct dump *dump)
{
    const struct shower *shower = &dump->inputs->shower;
    const double me = sm_of(dump)->mass[PARTICLE_ELECTRON];
    nodes->t_s = square(me * cbrt(dump->target.Z) / shower->atomic);
    nodes->t_n = shower->nuclear / square(cbrt(dump->target.A));
    for (int j = 0; j < KICKS; j++) {
        nodes->kick[j].k2 = exp(-KICK_RANGE * (j + 0.5) / KICKS);
        count_photons(dump, &nodes->kick[j]);
    }
    if (dump->beam == BEAM_ELECTRON)
        place_radiators(dump, nodes->radiator);
}

/* The functions below give dΦ/dE at each E_i, in 1/GeV. */

/* A photon turns into an ALP of the same energy, in the field of a nucleus:
 *     dσ/dk² = α g² Z² k² / [8 (t + t_s)² (1 + t/t_n)²],   t = k² + (m_a²/2E)²
 * [Dobrich:2019dxc], [Tsai:1986tx]. */
VECTORISED static void primakoff(const struct dump *dump, const struct flux_nodes *nodes, double ma,
                                 double *out)
{
    const double factor = atoms_per_radiation_length(dump) * dump->inputs->shower.alpha *
                          square(dump->target.Z) / 8 * KICK_RANGE / KICKS;
    const double t_s = nodes->t_s, t_n = nodes->t_n;
    double t_min[ENERGIES];
    FOR_EACH_POINT (i, ENERGIES) {
        t_min[i] = square(ma * ma / (2 * dump->E[i]));
        out[i] = 0;
    }
    for (const struct kick *kick = nodes->kick; kick < nodes->kick + KICKS; kick++) {
        FOR_EACH_POINT (i, ENERGIES) {
            const double t = kick->k2 + t_min[i];
            out[i] += factor * kick->photons[i] * square(kick->k2 * t_n / ((t + t_s) * (t + t_n)));
        }
    }
}

/* Quark pairs per proton, A^(1/3) σ(E₀)/σ_pp. It is 1 where the spectrum counts the mesons. */
static double quark_pairs(const struct dump *dump, enum source source)
{
    const struct knots *pairs = &dump->inputs->of[source].pairs;
    if (dump->beam != BEAM_PROTON || pairs->count == 0)
        return 1;
    const double log_energy = log(dump->E0);
    return log_energy < pairs->x[0] ? 0 : cbrt(dump->target.A) * exp(knots_at(pairs, log_energy));
}

/* A K_S of energy E′ decays before it is absorbed with the chance 1/(1 + this · E′). Heavier
 * mesons always do. */
static double absorption_per_energy(const struct dump *dump, enum source source)
{
    if (source != SOURCE_K)
        return 0;
    const struct sm *sm = sm_of(dump);
    const double ctau = sm->hbar_c / sm->width[PARTICLE_KS] / CM_PER_METRE;
    return ctau / (sm->mass[PARTICLE_K_PLUS] * dump->target.interaction_length);
}

/* A meson of mass M decays to the ALP and a pion. The ALP's share z of the energy is uniform:
 *     z₊ = (M² + m_a² − m² + √λ)/(2M²),   z₋ = m_a²/(M² z₊),   k² = M² (z₊ − z)(z − z₋)
 *     dΦ/dE = (M²/√λ) ∫ d ln z  W Π(E/z, k, z, E) */
VECTORISED static void meson_decays(const struct dump *dump, enum source source, double ma,
                                    double *out)
{
    const struct dump_inputs *inputs = dump->inputs;
    const double M = sm_of(dump)->mass[dump_sources[source].parent];
    const double m = sm_of(dump)->mass[PARTICLE_PI_PLUS], root = root_kallen(M, m, ma);
    const double pairs = quark_pairs(dump, source), stop = absorption_per_energy(dump, source);
    set_all(0, out);
    if (root == 0 || pairs == 0)
        return;
    const double z_plus = (M * M + ma * ma - m * m + root) / (2 * M * M);
    const double z_minus = square(ma / M) / z_plus;
    const double mu = inputs->of[source].spectrum[dump->beam].mu;
    const double slowest = greater(M, square(mu) / (2 * inputs->proton_mass));

    double low[ENERGIES], high[ENERGIES]; /* of ln z */
    FOR_EACH_POINT (i, ENERGIES) {
        low[i] = greater(z_minus, dump->E[i] / dump->E0);
        high[i] = greater(lesser(z_plus, dump->E[i] / slowest), low[i]);
    }
    vector_log(low, ENERGIES);
    vector_log(high, ENERGIES);
    for (int n = 0; n < inputs->rule.count; n++) {
        double z[ENERGIES], k2[ENERGIES], Pi[ENERGIES];
        FOR_EACH_POINT (i, ENERGIES)
            z[i] = low[i] + inputs->rule.node[n] * (high[i] - low[i]);
        vector_exp(z, ENERGIES);
        FOR_EACH_POINT (i, ENERGIES)
            k2[i] = M * M * greater((z_plus - z[i]) * (z[i] - z_minus), 0);
        parents(dump, source, z, k2, Pi);
        const double factor = M * M / root * pairs * inputs->rule.weight[n];
        FOR_EACH_POINT (i, ENERGIES)
            out[i] += factor * (high[i] - low[i]) * Pi[i] * z[i] / (z[i] + stop * dump->E[i]);
    }
}

/* In the approximation of Weizsäcker and Williams; [Tsai:1986tx], [Liu:2017htz]:
 *     dσ/dx = (α²/4π) χ x³ (2μ² + m_e² x²)/(3μ⁴),   μ² = m_a² (1 − x) + m_e² x²
 *     χ = (Z²/2) ln(1 + [t₊/(e (t₋ + t_s))]²)
 *     t₋ = (e μ²/(2xω))²,   1/t₊ = x²/(t_max μ²) + e/t_n */
VECTORISED static void bremsstrahlung(const struct dump *dump, const struct flux_nodes *nodes,
                                      double ma, double *out)
{
    const struct shower *shower = &dump->inputs->shower;
    const double me = sm_of(dump)->mass[PARTICLE_ELECTRON];
    const double factor = atoms_per_radiation_length(dump) * square(shower->alpha) / (4 * M_PI) *
                          square(dump->target.Z) / 2;
    set_all(0, out);
    for (const struct radiator *at = nodes->radiator; at < nodes->radiator + RADIATORS; at++) {
        double shape[ENERGIES], logarithm[ENERGIES], sigma2[ENERGIES], G[ENERGIES];
        FOR_EACH_POINT (i, ENERGIES) {
            const double x = at->x[i], omega = at->omega[i];
            const double mu2 = ma * ma * omega * x / dump->E[i] + square(me * x);
            const double t_minus = square(M_E * mu2 / (2 * x * omega));
            const double inverse_t_plus = x * x / (shower->t_max * mu2) + M_E / nodes->t_n;
            logarithm[i] = 1 / square(M_E * (t_minus + nodes->t_s) * inverse_t_plus);
            shape[i] = cube(x) * (2 * mu2 + square(me * x)) / (3 * square(mu2));
            sigma2[i] = mu2 + square(x * shower->pt_electron);
        }
        vector_log1p(logarithm, ENERGIES);
        share_pointing(dump, dump->E, NULL, sigma2, G);
        FOR_EACH_POINT (i, ENERGIES)
            out[i] += factor * at->path[i] * logarithm[i] * shape[i] * G[i];
    }
}

/* The shower's positrons give a line at E* = m_a²/(2m_e), which the two nearest nodes share:
 *     Φ = n_T Z π/(4m_e) · T₊(E* / E₀)/E₀ · G(0, p_T, E*)
 * [Nardi:2018cxi]. */
static void annihilation(const struct dump *dump, double ma, double *out)
{
    const struct shower *shower = &dump->inputs->shower;
    const double me = sm_of(dump)->mass[PARTICLE_ELECTRON], line = ma * ma / (2 * me);
    set_all(0, out);
    if (line <= dump->E[0] || line >= dump->E[ENERGIES - 1])
        return;
    double E[ENERGIES], sigma2[ENERGIES], G[ENERGIES];
    set_all(line, E);
    set_all(square(shower->pt_electron), sigma2);
    share_pointing(dump, E, NULL, sigma2, G);
    const double total = atoms_per_radiation_length(dump) * dump->target.Z * M_PI / (4 * me) *
                         positron_track(shower, line / dump->E0) / dump->E0;
    const double place = (log(line / (dump->E0 - line)) - dump->v0) / dump->h - 0.5;
    for (int i = 0; i < ENERGIES; i++)
        out[i] = total * G[i] * greater(1 - fabs(i - place), 0) / dump->weight[i];
}

void source_flux(const struct dump *dump, const struct flux_nodes *nodes, enum source source,
                 double ma, double flux[ENERGIES])
{
    switch (dump_sources[source].mechanism) {
    case MECHANISM_PRIMAKOFF:
        primakoff(dump, nodes, ma, flux);
        break;
    case MECHANISM_MIXING: /* the ALP takes the place of the meson */
        converted_parents(dump, source, NULL, flux);
        break;
    case MECHANISM_DECAY:
        meson_decays(dump, source, ma, flux);
        break;
    case MECHANISM_BREMSSTRAHLUNG:
        bremsstrahlung(dump, nodes, ma, flux);
        break;
    case MECHANISM_ANNIHILATION:
        annihilation(dump, ma, flux);
        break;
    }
    for (int i = 0; i < ENERGIES; i++)
        flux[i] *= dump->weight[i] * greater(1 - square(ma / dump->E[i]), 0);
}
