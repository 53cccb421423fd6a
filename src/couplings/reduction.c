#include "couplings/reduction.h"

#include "base/names.h"

#include <string.h>

/* A set on its way down. */
struct descended_set {
    struct runner *runner;
    const struct run_options *options;
    /* In BASIS_MASS_EW, at its own scale Λ and at μ_EW. NULL for a set given below μ_EW. */
    const struct couplings *at_cutoff, *at_ew_scale;
    const struct couplings *matched; /* in BASIS_RL_BELOW, at the lesser of Λ and μ_EW */
};

/* doc/physics/colliders.md, "The electroweak set". The anomalies count whatever the options say. */
static bool reduce_electroweak(const struct descended_set *set, double *field, struct error *error)
{
    (void)error;
    if (!set->at_ew_scale)
        return true;
    const struct broken_couplings *c = &set->at_ew_scale->broken;
    const struct gauge_couplings gauge =
        trajectory_gauge(&set->runner->inputs->trajectory, log(set->at_ew_scale->scale));
    const struct tilde_bosons k = tilde_bosons(c, weak_mixing(&gauge), true);
    const struct mat3 *L = &c->L[TYPE_UP], *R = &c->R[TYPE_UP];
    field[FIELD_TOP] = top_coupling(c);
    field[FIELD_TOP_AT_CUTOFF] = top_coupling(&set->at_cutoff->broken);
    field[FIELD_K_W] = k.W;
    field[FIELD_K_GAMMA_Z] = k.gammaZ;
    set_chiral_pair(field + FIELD_TOP_UP_VECTOR, L->e[0][2], R->e[0][2]);
    set_chiral_pair(field + FIELD_TOP_CHARM_VECTOR, L->e[1][2], R->e[1][2]);
    field[FIELD_LOG_CUTOFF] = log(set->at_cutoff->scale);
    return true;
}

static double lepton_coupling(const struct couplings *set, int lepton)
{
    return creal(diagonal_coupling(&set->broken, DIAGONAL_FERMION + FERMION_E + lepton));
}

/* What each lepton's axial coupling gains, from the low-energy fields at the start. */
static double lepton_shift(const struct low_running *running, const double *field)
{
    double delta = 0;
    for (int n = 0; n < DIAGONALS; n++)
        delta += running->shift[TYPE_LEPTON][n] * field[n];
    return 2 * delta;
}

/* doc/physics/precision.md, "The photon loop" */
static bool reduce_lepton_run(const struct descended_set *set, double *field, struct error *error)
{
    const struct couplings *low = set->matched;
    const struct lepton_runs *runs =
        runs_to_leptons(set->runner, low->scale, low->ew_scale, set->options, error);
    if (!runs)
        return false;
    const double upward = lepton_shift(&runs->to_ew_scale, field);
    for (int l = 0; l < LEPTON_COUNT; l++) {
        field[FIELD_LEPTON_BELOW_EW + l] = lepton_coupling(low, l) + upward;
        field[FIELD_SHIFT_TO_LEPTON + l] = lepton_shift(&runs->to_lepton[l], field) - upward;
    }
    field[FIELD_LOG_EW_SCALE] = log(low->ew_scale);
    if (!set->at_ew_scale)
        return true;

    for (int l = 0; l < LEPTON_COUNT; l++) {
        field[FIELD_LEPTON_ABOVE_EW + l] = lepton_coupling(set->at_ew_scale, l);
        field[FIELD_LEPTON_AT_CUTOFF + l] = lepton_coupling(set->at_cutoff, l);
    }
    const struct broken_couplings *c = &set->at_ew_scale->broken;
    const struct tilde_bosons k = tilde_bosons(c, 0, true); /* the anomalies need no angle */
    field[FIELD_LOG_ABOVE_EW] = log(set->at_cutoff->scale / low->ew_scale);
    field[FIELD_GAMMA_Z] = creal(c->gammaZ);
    field[FIELD_DELTA_W] = k.delta_W;
    field[FIELD_DELTA_B] = k.delta_B;
    return true;
}

static double vector_coupling(const struct broken_couplings *c, enum fermion fermion)
{
    const int type = fermions[fermion].type, i = fermions[fermion].generation;
    return creal(c->R[type].e[i][i] + c->L[type].e[i][i]);
}

static bool reduce_weak_charges(const struct descended_set *set, double *field, struct error *error)
{
    (void)error;
    const struct broken_couplings *c = &set->matched->broken;
    for (int down = FERMION_D; down <= FERMION_S; down++) {
        const double quarks = vector_coupling(c, FERMION_U) - vector_coupling(c, down);
        for (int lepton = FERMION_E; lepton <= FERMION_MU; lepton++) {
            const int g = fermions[lepton].generation;
            field[weak_charge_field(down, lepton)] =
                (quarks + vector_coupling(c, lepton)) / 2 - creal(c->nuL.e[g][g]);
        }
    }
    return true;
}

/* Each fills the fields from `first` to before `end`, which start as zeros. */
static const struct field_group {
    unsigned need;
    int first, end;
    bool (*reduce)(const struct descended_set *set, double *field, struct error *error);
} groups[] = {
    { NEEDS_ELECTROWEAK, FIELD_TOP, ELECTROWEAK_FIELDS_END, reduce_electroweak },
    { NEEDS_LEPTON_RUN, FIELD_LEPTON_BELOW_EW, LEPTON_RUN_FIELDS_END, reduce_lepton_run },
    { NEEDS_WEAK_CHARGES, FIELD_FIRST_WEAK_CHARGE, WEAK_CHARGE_FIELDS_END, reduce_weak_charges },
};

bool reduce_set(struct runner *runner, const struct couplings *set,
                const struct run_options *options, unsigned needs,
                struct reduced_couplings *reduced, struct error *error)
{
    struct couplings at_cutoff, at_ew_scale, matched;
    struct descended_set descended = { runner, options, .matched = &matched };
    if (!match_run(runner, set, lesser(set->scale, set->ew_scale), BASIS_RL_BELOW, options,
                   &matched, error))
        return false;
    couplings_reduce(&matched, reduced);

    if (needs && stage_of(set) != STAGE_LOW) {
        if (!match_run(runner, set, set->scale, BASIS_MASS_EW, options, &at_cutoff, error) ||
            !match_run(runner, set, set->ew_scale, BASIS_MASS_EW, options, &at_ew_scale, error))
            return false;
        descended.at_cutoff = &at_cutoff;
        descended.at_ew_scale = &at_ew_scale;
    }
    for (const struct field_group *group = groups; group < groups + COUNT_OF(groups); group++) {
        if (!(needs & group->need))
            continue;
        memset(reduced->field + group->first, 0,
               (size_t)(group->end - group->first) * sizeof *reduced->field);
        if (!group->reduce(&descended, reduced->field, error))
            return false;
    }
    return true;
}

/* LANES fields of LANES points. The compiler turns the square over in its registers. */
KERNEL_INLINE void transpose_square(struct coupling_block *block,
                                    const struct reduced_couplings *const *sets, int lane,
                                    int field)
{
    double square[LANES * LANES];
#pragma GCC unroll 8
    for (int i = 0; i < LANES; i++)
        FOR_EACH_POINT (f, LANES)
            square[i * LANES + f] = sets[lane + i]->field[field + f];
    FOR_EACH_POINT (i, LANES) {
#pragma GCC unroll 8
        for (int f = 0; f < LANES; f++)
            block->field[field + f][lane + i] = square[i * LANES + f];
    }
}

/* The last square ends with the fields, so it may copy some earlier ones again. */
KERNEL_INLINE void transpose(struct coupling_block *block,
                             const struct reduced_couplings *const *sets, int first, int end)
{
    for (int lane = 0; lane < block->count; lane += LANES)
        for (int field = first; field < end; field += LANES)
            transpose_square(block, sets, lane, field + LANES < end ? field : end - LANES);
}

VECTORISED void block_take_sets(struct coupling_block *block,
                                const struct reduced_couplings *const *sets, unsigned needs)
{
    block->groups = needs;
    transpose(block, sets, 0, LOW_ENERGY_FIELDS_END);
    for (const struct field_group *group = groups; group < groups + COUNT_OF(groups); group++)
        if (needs & group->need)
            transpose(block, sets, group->first, group->end);
}
