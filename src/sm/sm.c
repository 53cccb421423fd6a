#include "sm/sm.h"

#include "base/inputs.h"
#include "numerics/simd.h"

enum { FIVE_FLAVOURS = 2, NEWTON_STEPS = 3 };

struct mat3 ckm_matrix(double Vus, double Vub, double Vcb, double delta)
{
    const double s13 = Vub, c13 = sqrt(1 - square(s13));
    const double s12 = Vus / c13, c12 = sqrt(1 - square(s12));
    const double s23 = Vcb / c13, c23 = sqrt(1 - square(s23));
    const double complex z = s13 * cexp(I * delta);
    return (struct mat3){ {
        { c12 * c13, s12 * c13, conj(z) },
        { -s12 * c23 - c12 * s23 * z, c12 * c23 - s12 * s23 * z, s23 * c13 },
        { s12 * s23 - c12 * c23 * z, -c12 * s23 - s12 * c23 * z, c23 * c13 },
    } };
}

/* At three loops, u = π/α_s obeys du/d ln μ² = β₀ + β₁/u + β₂/u². */
struct strong_beta {
    double b0, b1, b2;
};

static struct strong_beta strong_beta(int n)
{
    return (struct strong_beta){ (11 - 2 * n / 3.0) / 4, (102 - 38 * n / 3.0) / 16,
                                 (2857 / 2.0 - 5033 * n / 18.0 + 325 * n * n / 54.0) / 64 };
}

KERNEL_INLINE double inverse_slope(struct strong_beta beta, double u)
{
    return u * u / ((beta.b0 * u + beta.b1) * u + beta.b2);
}

/* Solves ln(μ²/μ₀²) = ∫ du / slope(u) for the upper end, by Newton's method. */
VECTORISED static double alpha_s_in_region(const struct sm *sm, int region, double mu)
{
    const struct strong_beta beta = strong_beta(3 + region);
    const double u0 = M_PI / sm->anchor[region].alpha_s;
    const double wanted = 2 * log(mu / sm->anchor[region].scale);
    double u = u0 + wanted / inverse_slope(beta, u0);
    for (int step = 0; step < NEWTON_STEPS; step++) {
        double term[GAUSS_MAX_POINTS], mean = 0;
        FOR_EACH_POINT (i, GAUSS_MAX_POINTS)
            term[i] = sm->rule.weight[i] * inverse_slope(beta, u0 + (u - u0) * sm->rule.node[i]);
        for (int i = 0; i < GAUSS_MAX_POINTS; i += 4)
            mean += (term[i] + term[i + 1]) + (term[i + 2] + term[i + 3]);
        u += (wanted - (u - u0) * mean) / inverse_slope(beta, u);
    }
    return M_PI / u;
}

/* At one loop, d(1/α_em)/d ln μ = −2S/(3π), with S = Σ N_f Q_f².
 * The τ leaves with the charm quark; e, μ, u, d and s never leave. */
static double alpha_em_in_region(const struct sm *sm, int region, double mu)
{
    static const double S[FLAVOUR_REGIONS] = { 4, 19.0 / 3, 20.0 / 3, 8 };
    const struct gauge_anchor *anchor = &sm->anchor[region];
    return 1 / (1 / anchor->alpha_em - 2 * S[region] / (3 * M_PI) * log(mu / anchor->scale));
}

static int region_of(const struct sm *sm, double mu)
{
    return (mu > sm->threshold[0]) + (mu > sm->threshold[1]) + (mu > sm->threshold[2]);
}

double alpha_s(const struct sm *sm, double mu)
{
    mu = greater(mu, sm->freeze);
    return alpha_s_in_region(sm, region_of(sm, mu), mu);
}

double alpha_em(const struct sm *sm, double mu)
{
    return alpha_em_in_region(sm, region_of(sm, mu), mu);
}

/* At two loops with n flavours:  r_n = A^(1/β₀) [ 1 + (γ₁ − β₁/β₀) A/β₀ ],  A = α_s(μ)/π */
static double mass_running(const struct sm *sm, int n, double mu)
{
    const struct strong_beta beta = strong_beta(n);
    const double A = alpha_s(sm, mu) / M_PI, gamma1 = (202.0 / 3 - 20 * n / 9.0) / 16;
    return pow(A, 1 / beta.b0) * (1 + (gamma1 - beta.b1 / beta.b0) * A / beta.b0);
}

double quark_mass_running(const struct sm *sm, double mu)
{
    const double bottom = sm->threshold[1];
    if (mu <= bottom)
        return mass_running(sm, 4, mu);
    return mass_running(sm, 5, mu) * mass_running(sm, 4, bottom) / mass_running(sm, 5, bottom);
}

/* Both couplings are continuous at the threshold between two regions. */
static void continue_into(struct sm *sm, int region, int known)
{
    const double mu = sm->threshold[region < known ? region : known];
    sm->anchor[region] = (struct gauge_anchor){ mu, alpha_s_in_region(sm, known, mu),
                                                alpha_em_in_region(sm, known, mu) };
}

static void read_particles(struct sm *sm, struct input_file *file)
{
    const struct input particles = input_block(file, "particles");
    const struct input constants = input_block(file, "decay_constants");
    for (int i = 0; i < PARTICLE_COUNT; i++) {
        if (i == PARTICLE_PHOTON)
            continue;
        const struct input particle = input_child(particles, particle_keys[i]);
        sm->mass[i] = input_number(particle, "mass");
        sm->width[i] = input_number_or(particle, "width", 0);
        sm->decay_constant[i] = input_number_or(constants, particle_keys[i], 0);
    }
    sm->decay_constant[PARTICLE_KL] = sm->decay_constant[PARTICLE_K0];
    sm->decay_constant[PARTICLE_KS] = sm->decay_constant[PARTICLE_K0];
    sm->particle_sources = input_block_sources(file, "particles");
    sm->higgs_sources = input_sources(input_child(particles, particle_keys[PARTICLE_HIGGS]));
}

bool sm_load(struct sm *sm, const char *data_folder, struct error *error)
{
    *sm = (struct sm){ 0 };
    struct input_file file;
    if (!gauss_rule_init(&sm->rule, GAUSS_MAX_POINTS, error) ||
        !gauss_points(FINE_RULE_POINTS, sm->fine_rule.node, sm->fine_rule.weight, error) ||
        !input_open(&file, data_folder, "standard-model.json", error))
        return false;
    read_particles(sm, &file);

    const struct input couplings = input_block(&file, "couplings");
    sm->GF = input_number(couplings, "GF");
    sm->s2w = input_number(couplings, "s2w");
    sm->alpha_0 = 1 / input_number(couplings, "inverse_alpha_0");
    sm->alpha_Z = input_number(couplings, "alpha_em_mZ");
    sm->hbar = input_number(couplings, "hbar_GeV_ps");
    sm->hbar_c = input_number(couplings, "hbar_c_GeV_cm");
    sm->picobarns = input_number(couplings, "GeV2_to_pb");

    const struct input ckm = input_block(&file, "ckm");
    sm->ckm = ckm_matrix(input_number(ckm, "Vus"), input_number(ckm, "Vub"),
                         input_number(ckm, "Vcb"), input_number(ckm, "gamma"));

    const struct input thresholds = input_block(&file, "thresholds");
    sm->threshold[0] = input_number(thresholds, "c");
    sm->threshold[1] = input_number(thresholds, "b");
    sm->threshold[2] = input_number(thresholds, "t");
    sm->freeze = input_number(thresholds, "freeze");
    sm->alpha_floor = input_number(thresholds, "alpha_floor");
    sm->anchor[FIVE_FLAVOURS] =
        (struct gauge_anchor){ input_number(thresholds, "mZ"),
                               input_number(couplings, "alpha_s_mZ"), sm->alpha_Z };
    continue_into(sm, FIVE_FLAVOURS + 1, FIVE_FLAVOURS);
    for (int region = FIVE_FLAVOURS - 1; region >= 0; region--)
        continue_into(sm, region, region + 1);
    return input_close(&file);
}
