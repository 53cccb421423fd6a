#include "production/continuum.h"

#include "decays/loops.h"

/*     c_eff = c_γ + Σ_f N_f Q_f² c_f [1 + T_f(s)]
 * [Alda:2024cxn]. */
struct amplitude continuum_coupling(const struct sm *sm, double s, double ma)
{
    struct amplitude c_eff = { 0 };
    amplitude_add(&c_eff, FIELD_GAMMA, 1);
    for (int f = 0; f < FERMION_COUNT; f++)
        amplitude_add(&c_eff, axial_field(f),
                      photon_weight(f) *
                          (1 + loop_triangle(sm->mass[fermions[f].particle], ma, s)));
    return c_eff;
}

/*     σ = α³ |c_eff|² (1 − m_a²/s)³ / (24π²)
 * [Merlo:2019anv], [Alda:2024cxn]. */
struct rate continuum_cross_section(const struct sm *sm, double s, double ma)
{
    const double excess = s - square(ma);
    if (excess <= 0)
        return (struct rate){ 0 };
    return (struct rate){ cube(alpha_em(sm, sqrt(s)) * excess / s) / (24 * M_PI * M_PI),
                          continuum_coupling(sm, s, ma) };
}

void continuum_cite(struct citations *citations)
{
    cite(citations, "Merlo:2019anv DiLuzio:2024jip Alda:2024cxn");
}
