#include "families/colliders/annihilation.h"

#include "decays/electroweak.h"
#include "decays/loops.h"
#include "production/continuum.h"

/* In 1/GeV² for f_a = 1 GeV. The two terms are left- and right-handed electrons:
 *     σ = α₀ α² (1 − m_a²/s)³ [ |c + (1/2 − s_w²) z|² + |c − s_w² z|² ] / (48π²)
 *     c = c_eff + (4/3) c_tt [1 + T_t(s)],   z = C_γZ(s) s / [s_w² c_w² (s − m_Z² + i m_Z Γ_Z)]
 * [Bauer:2018uxu]. */
static struct rate z_exchange_cross_section(const struct sm *sm, double s, double ma)
{
    struct amplitude c = continuum_coupling(sm, s, ma);
    amplitude_add(&c, FIELD_TOP,
                  TOP_PHOTON_WEIGHT * (1 + loop_triangle(sm->mass[PARTICLE_TOP], ma, s)));
    const double mZ = sm->mass[PARTICLE_Z], s2 = sm->s2w;
    const double complex propagator =
        s / (s2 * (1 - s2) * CMPLX(s - square(mZ), mZ * sm->width[PARTICLE_Z]));
    const struct amplitude C_gammaZ = photon_Z_coupling(sm, ma, s);

    struct rate sigma = { sm->alpha_0 * square(alpha_em(sm, sqrt(s))) * cube((s - square(ma)) / s) /
                              (48 * M_PI * M_PI),
                          c, c };
    for (int n = 0; n < C_gammaZ.count; n++) {
        const double complex z = C_gammaZ.term[n].coefficient * propagator;
        amplitude_add(&sigma.first, C_gammaZ.term[n].field, (0.5 - s2) * z);
        amplitude_add(&sigma.second, C_gammaZ.term[n].field, -s2 * z);
    }
    return sigma;
}

/* dI/dq² in GeV², for a pair of fermions of mass m with the squared mass q²:
 *     [(s − q²)² + m_a⁴ − 4m² m_a²]/S · ln(1 + 2D(S + D)/W) − 4m_a² (s + 2m²) D/W
 *     S = s + m_a² − q²,   W = 4s m_a² + 4m² λ/q²,   D = √(λ (1 − 4m²/q²)),   λ = λ(s, m_a², q²) */
static double radiation_spectrum(double s, double m, double ma, double q2)
{
    const double m2 = square(m), ma2 = square(ma);
    const double lambda = greater(0, (square(sqrt(s) - ma) - q2) * (square(sqrt(s) + ma) - q2));
    const double S = s + ma2 - q2, W = 4 * s * ma2 + 4 * m2 * lambda / q2;
    const double D = sqrt(lambda * greater(0, 1 - 4 * m2 / q2));
    if (D == 0)
        return 0;
    return (square(s - q2) + ma2 * (ma2 - 4 * m2)) / S * log1p(2 * D * (S + D) / W) -
           4 * ma2 * (s + 2 * m2) * D / W;
}

/* I in GeV⁴, over ln q² from q² = 4m² to (√s − m_a)². Both ends are square roots. */
static double radiation_integral(const struct fine_rule *rule, double s, double m, double ma)
{
    const double range = 2 * log((sqrt(s) - ma) / (2 * m));
    double sum = 0;
    for (int n = 0; n < FINE_RULE_POINTS; n++) {
        const struct quadrature_point point = with_smooth_ends(rule->node[n], rule->weight[n]);
        const double q2 = square(2 * m) * exp(range * point.node);
        sum += point.weight * q2 * radiation_spectrum(s, m, ma, q2);
    }
    return greater(range * sum, 0);
}

/* In 1/GeV² for f_a = 1 GeV:
 *     σ = α² c_μ² m_μ² I / (6π s³) */
static struct rate muon_pair_cross_section(const struct sm *sm, double s, double ma)
{
    const double m = sm->mass[PARTICLE_MUON];
    struct rate sigma = { square(alpha_em(sm, sqrt(s)) * m) *
                          radiation_integral(&sm->fine_rule, s, m, ma) / (6 * M_PI * cube(s)) };
    amplitude_add(&sigma.first, axial_field(FERMION_MU), 1);
    return sigma;
}

enum { Z_EXCHANGE, MUON_PAIR };

static bool is_open(const struct alp_source *source, double ma, double s)
{
    const struct sm *sm = source->subject;
    return source->row == Z_EXCHANGE ? square(ma) < s : ma < sqrt(s) - 2 * sm->mass[PARTICLE_MUON];
}

static void fill_cross_section(const struct mass_key *key, void *table)
{
    *(struct rate *)table = key->item == Z_EXCHANGE
                                ? z_exchange_cross_section(key->subject, key->s, key->ma)
                                : muon_pair_cross_section(key->subject, key->s, key->ma);
}

static void add_cross_section(const struct alp_source *source, struct points *points, double s,
                              double *out)
{
    const struct sm *sm = source->subject;
    points_add_tabulated(points, (struct mass_key){ fill_cross_section, sm, source->row, s },
                         sm->picobarns, out);
}

static void cite_z_exchange(const struct alp_source *source, const struct citing *citing)
{
    (void)source;
    continuum_cite(citing->citations);
    cite(citing->citations, "Bauer:2018uxu");
}

static void cite_muon_pair(const struct alp_source *source, const struct citing *citing)
{
    (void)source;
    cite(citing->citations, "Bauer:2017ris");
}

struct alp_source z_exchange_source(const struct sm *sm)
{
    static const struct formula cross_section = {
        .measure = "cross_section",
        .unit = "pb",
        .takes_s = true,
        .needs = NEEDS_UNMATCHED,
        .predict = narrow_width_predict,
        .cite = narrow_width_cite,
    };
    static const struct source_kind kind = { &cross_section, is_open, add_cross_section,
                                             cite_z_exchange };
    return (struct alp_source){
        &kind, sm, Z_EXCHANGE, side_of_pair(PARTICLE_ELECTRON), side_of(PARTICLE_PHOTON), 1,
    };
}

struct alp_source muon_pair_source(const struct sm *sm)
{
    static const struct source_kind kind = { &narrow_width_cross_section, is_open,
                                             add_cross_section, cite_muon_pair };
    return (struct alp_source){
        &kind, sm, MUON_PAIR, side_of_pair(PARTICLE_ELECTRON), side_of_pair(PARTICLE_MUON), 1,
    };
}
