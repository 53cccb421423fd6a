#include "families/precision/leptonic_decays.h"

static const enum fermion light_quarks[3] = { FERMION_U, FERMION_D, FERMION_S };

/* The ALP's mixing with the light quark i, for (i, j, l) cyclic:
 *     θ_i = [ e_i (d_j + d_l) − e_j d_l − e_l d_j ] / [ (x − m_π²) (3x − B₀ (Σ + r)) ]
 *     e_i = B₀ m_i [ c_i − (c_u + c_d + c_s + 2c_G)/3 ],   d_i = B₀ m_i − x,   x = m_a²
 *     Σ = m_u + m_d + m_s,   r² = Σ m_i² − Σ m_i m_j,   B₀ = 3m_π²/(Σ − r) */
static double quark_mixing(const struct sm *sm, double ma, double c_G, const double c[3], int i)
{
    double m[3], d[3], e[3];
    for (int q = 0; q < 3; q++)
        m[q] = sm->mass[fermions[light_quarks[q]].particle];
    const double sum = m[0] + m[1] + m[2];
    const double r = sqrt((square(m[0] - m[1]) + square(m[1] - m[2]) + square(m[2] - m[0])) / 2);
    const double x = square(ma), P = square(sm->mass[PARTICLE_PI0]), B0 = 3 * P / (sum - r);
    for (int q = 0; q < 3; q++) {
        e[q] = B0 * m[q] * (c[q] - (c[0] + c[1] + c[2] + 2 * c_G) / 3);
        d[q] = B0 * m[q] - x;
    }
    const int j = (i + 1) % 3, l = (i + 2) % 3;
    return (e[i] * (d[j] + d[l]) - e[j] * d[l] - e[l] * d[j]) /
           (off_pion_pole(x - P) * (3 * x - B0 * (sum + r)));
}

/* θ = θ_u − θ_d for the pion, and θ_u − θ_s for the kaon. */
static double parent_mixing(const struct sm *sm, int decay, double ma, double c_G,
                            const double c[3])
{
    const int down = 1 + fermions[hadron_decays[decay].down].generation;
    return quark_mixing(sm, ma, c_G, c, 0) - quark_mixing(sm, ma, c_G, c, down);
}

/*     Γ = (G_F |V| f_M)² ∫ ds (1 − M²/s)² √λ(s, m², x) N / (256π³ M³)
 *     N = A² [d² − x (s + m²)] + B² m² (s + m² − x) + 2AB m² (d + x)
 *     A = w + θ − c_ℓ m²/d,   B = w + θ/2 + c_ℓ,   d = s − m²,   x = m_a²
 * s is the squared mass of the lepton and the ALP. */
struct leptonic_form leptonic_form(const struct hadron_inputs *inputs, int decay, double ma)
{
    const struct sm *sm = inputs->sm;
    const struct hadron_decay_row *row = &hadron_decays[decay];
    const double M = sm->mass[row->parent], m = sm->mass[fermions[row->lepton].particle];
    const double x = square(ma), room = hadron_decay_threshold(sm, decay) - ma;
    const double unit = square(sm->GF * sm->decay_constant[row->parent]) *
                        abs2(sm->ckm.e[0][fermions[row->down].generation]) / (256 * cube(M_PI * M));

    struct leptonic_form form = { .theta_of_gluon =
                                      parent_mixing(sm, decay, ma, 1, (double[3]){ 0 }) };
    for (int q = 0; q < 3; q++)
        form.theta_of_quark[q] =
            parent_mixing(sm, decay, ma, 0, (double[3]){ q == 0, q == 1, q == 2 });

    for (int n = 0; n < RULE_POINTS; n++) {
        const struct mass_node node = rule_mass_node(inputs->rule, n, m + ma, room);
        const double s = node.s, d = node.above_low + ma * (2 * m + ma);
        const double weight = unit * node.ds * square(node.below_high / s) *
                              sqrt(node.above_low * (node.above_low + 4 * m * ma));
        const double A[LEPTONIC_COUPLINGS] = { 1, 1, -m * m / d };
        const double B[LEPTONIC_COUPLINGS] = { 1, 0.5, 1 };
        const double AA = d * d - x * (s + m * m), BB = m * m * (s + m * m - x);
        const double AB = m * m * (d + x);
        for (int p = 0; p < LEPTONIC_COUPLINGS; p++)
            for (int q = 0; q < LEPTONIC_COUPLINGS; q++)
                form.width[p][q] += weight * (AA * A[p] * A[q] + BB * B[p] * B[q] +
                                              AB * (A[p] * B[q] + B[p] * A[q]));
    }
    return form;
}

/* w = c_uL − c_dL + c_ℓL − c_νL, with c_L = (c^V − c^A)/2. Only its axial part runs. */
VECTORISED void add_leptonic_width(const struct leptonic_form *form, int decay,
                                   const struct coupling_block *block, double factor, double *out)
{
    const struct hadron_decay_row *row = &hadron_decays[decay];
    const double *constant_w = block->field[weak_charge_field(row->down, row->lepton)];
    const double *c_u = block->field[axial_field(FERMION_U)];
    const double *c_d = block->field[axial_field(FERMION_D)];
    const double *c_s = block->field[axial_field(FERMION_S)];
    const double *c_down = block->field[axial_field(row->down)];
    const double *c_lepton = block->field[axial_field(row->lepton)];
    const struct leptonic_form F = *form;
    FOR_EACH_POINT (i, block->count) {
        const double c = c_lepton[i], w = constant_w[i] - (c_u[i] - c_down[i] + c) / 2;
        const double theta = F.theta_of_gluon * block->field[FIELD_G][i] +
                             F.theta_of_quark[0] * c_u[i] + F.theta_of_quark[1] * c_d[i] +
                             F.theta_of_quark[2] * c_s[i];
        const double width =
            w * (F.width[LEPTONIC_W][LEPTONIC_W] * w +
                 2 * F.width[LEPTONIC_W][LEPTONIC_THETA] * theta) +
            theta * (F.width[LEPTONIC_THETA][LEPTONIC_THETA] * theta +
                     2 * F.width[LEPTONIC_THETA][LEPTONIC_C] * c) +
            c * (F.width[LEPTONIC_C][LEPTONIC_C] * c + 2 * F.width[LEPTONIC_C][LEPTONIC_W] * w);
        out[i] += factor * greater(width, 0) * block->inverse_fa2[i];
    }
}
