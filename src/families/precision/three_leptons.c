#include "families/precision/three_leptons.h"

#include "base/names.h"

#include <gsl/gsl_sf_log.h>

/* ℓ_j → ℓ_i and a pair of the flavour k. */
// clang-format off
static const struct three_lepton_row {
    int j, i, k;
} three_lepton_decays[] = {
    { LEPTON_MU,  LEPTON_E,  LEPTON_E },
    { LEPTON_TAU, LEPTON_E,  LEPTON_E },
    { LEPTON_TAU, LEPTON_MU, LEPTON_MU },
    { LEPTON_TAU, LEPTON_E,  LEPTON_MU },
    { LEPTON_TAU, LEPTON_MU, LEPTON_E },
};
// clang-format on
const int three_lepton_count = COUNT_OF(three_lepton_decays);

void three_lepton_inputs_read(struct three_lepton_inputs *inputs,
                              const struct dipole_inputs *dipoles, const struct rule *rule,
                              struct input_file *file)
{
    *inputs =
        (struct three_lepton_inputs){ dipoles, rule, input_block_sources(file, "three_leptons") };
}

struct transition three_lepton_transition(int decay)
{
    const struct three_lepton_row *row = &three_lepton_decays[decay];
    const struct side pair = side_of_pair(lepton_particle(row->k));
    struct transition transition = { side_of(lepton_particle(row->j)),
                                     side_of(lepton_particle(row->i)) };
    side_append(&transition.final, &pair);
    return transition;
}

double three_lepton_threshold(const struct sm *sm, int decay)
{
    const struct three_lepton_row *row = &three_lepton_decays[decay];
    return lepton_mass(sm, row->j) - lesser(lepton_mass(sm, row->i), lepton_mass(sm, row->k));
}

/*     φ₁ = ∫₀¹ dt t (1 − t)²/(ξ − t)²,   φ₂ = ∫₀¹ dt t [ t − 1 − ξ ln(1 + (t − 1)/ξ) ]/(ξ − t) */
struct three_lepton_phase_space three_lepton_phase_space(const struct rule *rule, double xi)
{
    struct three_lepton_phase_space sum = { 0 };
    for (int n = 0; n < RULE_POINTS; n++) {
        const double t = rule->t[n];
        sum.phi1 += rule->weight[n] * t * square((1 - t) / (xi - t));
        sum.phi2 -= rule->weight[n] * t * xi * gsl_sf_log_1plusx_mx((t - 1) / xi) / (xi - t);
    }
    return sum;
}

/* The key's item is the parent. */
static void fill_phase_space(const struct mass_key *key, void *table)
{
    const struct three_lepton_inputs *inputs = key->subject;
    const double M = lepton_mass(inputs->dipoles->sm, key->item);
    *(struct three_lepton_phase_space *)table =
        three_lepton_phase_space(inputs->rule, greater(square(key->ma / M), 1));
}

/* Two leptons of the parent's charge, then the antilepton. */
struct charge_state {
    int l1, l2, l3;
};

/* out += Γ/Γ_j, with massless final leptons in the kinematics:
 *     Γ = M [ (S[1,j] S[2,3] + S[2,j] S[1,3]) φ₁ − 2X φ₂ ] / (512π³ (1 + δ₁₂) f_a⁴)
 *     S = |R|² + |L|²,   X = Re( R[1,j] R[2,3] R[2,j]* R[1,3]* + the same with L ) */
VECTORISED static void add_tree(const struct points *points, const struct lepton_vertices *vertices,
                                struct three_lepton_phase_space space, int j,
                                struct charge_state state, double *out)
{
    const struct sm *sm = &points->physics->sm;
    const enum particle parent = lepton_particle(j);
    const double factor =
        sm->mass[parent] / (512 * cube(M_PI) * (1 + (state.l1 == state.l2)) * sm->width[parent]);
    const struct chiral_block *of_1 = vertices->of[state.l1], *of_2 = vertices->of[state.l2];
    FOR_EACH_POINT (n, points->block.count) {
        const struct chiral v1j = chiral_at(&of_1[j], n), v23 = chiral_at(&of_2[state.l3], n);
        const struct chiral v2j = chiral_at(&of_2[j], n), v13 = chiral_at(&of_1[state.l3], n);
        const double squares =
            chiral_norm(v1j) * chiral_norm(v23) + chiral_norm(v2j) * chiral_norm(v13);
        const double X =
            creal(v1j.R * v23.R * conj(v2j.R * v13.R) + v1j.L * v23.L * conj(v2j.L * v13.L));
        out[n] += factor * (squares * space.phi1 - 2 * X * space.phi2) *
                  square(points->block.inverse_fa2[n]);
    }
}

/*     BR = Σ_states Γ_tree/Γ_j + (α/3π) [ ln(M²/m_k²) − 3 + δ_ik/4 ] BR(ℓ_j → ℓ_i γ)
 * The photon's term is that of [Kuno:1999jp]; it does not interfere. */
bool three_lepton_ratio(const struct three_lepton_inputs *inputs, struct points *points, int decay,
                        double *out)
{
    const int j = three_lepton_decays[decay].j, i = three_lepton_decays[decay].i;
    const int k = three_lepton_decays[decay].k;
    const struct lepton_vertices *vertices = vertices_at_alp(points);
    if (!vertices || !radiative_ratio(inputs->dipoles, points, i, j, out))
        return false;
    const struct sm *sm = inputs->dipoles->sm;
    const double conversion =
        inputs->dipoles->alpha / (3 * M_PI) *
        (2 * log(lepton_mass(sm, j) / lepton_mass(sm, k)) - 3 + (i == k) / 4.0);
    FOR_EACH_POINT (n, points->block.count)
        out[n] *= conversion;
    if (!vertices->exists[i][j] && !vertices->exists[k][j])
        return true;

    const struct three_lepton_phase_space *space =
        points_table(points, (struct mass_key){ fill_phase_space, inputs, j }, sizeof *space);
    if (!space)
        return false;
    add_tree(points, vertices, *space, j, (struct charge_state){ i, k, k }, out);
    if (i != k)
        add_tree(points, vertices, *space, j, (struct charge_state){ k, k, i }, out);
    return true;
}
