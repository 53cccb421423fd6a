#include "couplings/runner.h"

#include "base/text.h"
#include "numerics/simd.h"

#include <string.h>

static const double UNITARITY_TOLERANCE = 1e-6;

const char *const left_rotation_names[FERMION_TYPE_COUNT] = { "VuL", "VdL", "VeL" };
const char *const right_rotation_names[FERMION_TYPE_COUNT] = { "VuR", "VdR", "VeR" };

void runner_init(struct runner *runner, const struct running_inputs *inputs)
{
    runner->inputs = inputs;
    runner->sm_scale = 0;
    runner->descent_count = 0;
    runner->low_memory.count = 0;
    stations_init(&runner->stations, inputs);
    runner->lepton_runs.from = 0;
}

static bool check_unitary(const struct mat3 *V, const char *name, struct error *error)
{
    if (!V)
        return true;
    const struct mat3 excess = mat3_shift(mat3_product(mat3_adjoint(*V), *V), -1);
    for (int n = 0; n < 9; n++) {
        const double size = cabs(excess.e[n / 3][n % 3]);
        if (!(size <= UNITARITY_TOLERANCE))
            return failure(error, "%s is not unitary: an entry of V†V − 1 has modulus %.3g", name,
                           size);
    }
    return true;
}

static bool check_rotations(const struct flavour_rotations *rotations, enum stage stage,
                            struct error *error)
{
    for (int f = 0; f < FERMION_TYPE_COUNT; f++) {
        if (stage == STAGE_LOW && (rotations->left[f] || rotations->right[f]))
            return failure(error, "%s has no meaning below the electroweak scale",
                           rotations->left[f] ? left_rotation_names[f] : right_rotation_names[f]);
        if (!check_unitary(rotations->left[f], left_rotation_names[f], error) ||
            !check_unitary(rotations->right[f], right_rotation_names[f], error))
            return false;
    }
    if (rotations->left[TYPE_UP] && rotations->left[TYPE_DOWN])
        return failure(error, "VuL and VdL cannot both be given: the CKM matrix relates them");
    return true;
}

static struct mat3 or_identity(const struct mat3 *V)
{
    return V ? *V : mat3_identity();
}

bool set_standard_yukawas(struct runner *runner, const struct flavour_rotations *rotations,
                          struct couplings *couplings, struct error *error)
{
    if (!check_rotations(rotations, stage_of(couplings), error))
        return false;
    if (stage_of(couplings) == STAGE_LOW)
        return true;
    if (runner->sm_scale != couplings->scale) {
        struct yukawas yukawas;
        if (!trajectory_yukawas(&runner->stations.nodes, log(couplings->scale), &yukawas, error))
            return false;
        runner->sm_basis = mass_basis_of(&yukawas);
        runner->sm_scale = couplings->scale;
    }

    const struct mass_basis *sm = &runner->sm_basis;
    struct mat3 left[FERMION_TYPE_COUNT];
    for (int f = 0; f < FERMION_TYPE_COUNT; f++)
        left[f] = or_identity(rotations->left[f]);
    if (rotations->left[TYPE_DOWN])
        left[TYPE_UP] = mat3_product(left[TYPE_DOWN], mat3_adjoint(sm->ckm));
    else
        left[TYPE_DOWN] = mat3_product(left[TYPE_UP], sm->ckm);
    for (int f = 0; f < FERMION_TYPE_COUNT; f++) {
        const double *y = sm->of[f].value;
        couplings->yukawas.Y[f] =
            mat3_product(mat3_product(left[f], mat3_diagonal(y[0], y[1], y[2])),
                         mat3_adjoint(or_identity(rotations->right[f])));
    }
    return true;
}

static struct descent *find_descent(struct runner *runner, const struct couplings *in, double to,
                                    const struct run_options *options)
{
    for (unsigned i = 0; i < RUNNER_MEMORY && i < runner->descent_count; i++) {
        const struct evolution *known = &runner->descents[i].evolution;
        if (known->from == in->scale && known->to == to &&
            run_options_equal(&known->options, options) &&
            // NOLINTNEXTLINE(*-memory-comparison,cert-exp42-c,cert-flp37-c): same bits are meant
            memcmp(&known->start, &in->yukawas, sizeof in->yukawas) == 0)
            return &runner->descents[i];
    }
    struct descent *descent = &runner->descents[runner->descent_count++ % RUNNER_MEMORY];
    evolution_init(&descent->evolution, &runner->stations, &in->yukawas, in->scale, to, options);
    descent->matching_known = false;
    return descent;
}

/* Takes a Hermitian set to the end of a descent and on to `stage`, in place. */
static bool descend_hermitian(const struct runner *runner, struct descent *descent,
                              enum stage stage, struct couplings *c, struct error *error)
{
    struct evolution *evolution = &descent->evolution;
    if (stage_of(c) == STAGE_UNBROKEN) {
        if (!evolution_apply(evolution, &c->unbroken, error))
            return false;
        c->yukawas = evolution->end;
    }
    if (stage == STAGE_UNBROKEN)
        return true;
    if (!descent->matching_known)
        matching_init(&descent->matching, runner->inputs, &c->yukawas, evolution->to);
    descent->matching_known = true;
    if (stage_of(c) == STAGE_UNBROKEN) {
        const struct unbroken_couplings unbroken = c->unbroken;
        c->broken = rotate_to_mass_basis(&descent->matching, &unbroken);
    }
    if (stage == STAGE_LOW)
        match_to_low_energy(&descent->matching, evolution->options.match_tilde, &c->broken);
    return true;
}

/* The Hermitian part of factor · c. Inlined, since this is done for every set of a plane. */
KERNEL_INLINE void hermitian_part(const struct couplings *c, double complex factor,
                                  struct couplings *part)
{
    *part = *c;
    for (const struct slot *slot = bases[c->basis].slots; slot->name; slot++) {
        for (int i = 0; i < slot->size; i++) {
            for (int j = i; j < slot->size; j++) {
                const int upper = slot_entry(slot, i, j), lower = slot_entry(slot, j, i);
                const double complex a = factor * c->values[upper], b = factor * c->values[lower];
                part->values[upper] = (a + conj(b)) / 2;
                part->values[lower] = (b + conj(a)) / 2;
            }
        }
    }
}

static bool is_exactly_hermitian(const struct couplings *c)
{
    for (const struct slot *slot = bases[c->basis].slots; slot->name; slot++)
        for (int i = 0; i < slot->size; i++)
            for (int j = i; j < slot->size; j++)
                if (c->values[slot_entry(slot, i, j)] != conj(c->values[slot_entry(slot, j, i)]))
                    return false;
    return true;
}

/* Any set is H + iK with H and K Hermitian, and each step is linear. */
static bool descend(struct runner *runner, const struct couplings *in, double to, enum stage stage,
                    const struct run_options *options, struct couplings *out, struct error *error)
{
    struct descent *descent = find_descent(runner, in, to, options);
    struct couplings H, K;
    hermitian_part(in, 1, &H);
    if (!descend_hermitian(runner, descent, stage, &H, error))
        return false;
    if (!is_exactly_hermitian(in)) {
        hermitian_part(in, -I, &K);
        if (!descend_hermitian(runner, descent, stage, &K, error))
            return false;
        for (int i = 0; i < COUPLING_VALUES; i++)
            H.values[i] += I * K.values[i];
    }
    memcpy(out->values, H.values, sizeof out->values);
    if (stage != STAGE_LOW)
        out->yukawas = H.yukawas;
    return true;
}

static bool check_target(const struct couplings *in, double scale, enum basis basis,
                         struct error *error)
{
    if (scale > in->scale)
        return failure(error, "cannot run upward: scale_out = %s GeV is above the scale %s GeV",
                       number_text(scale).text, number_text(in->scale).text);
    if (bases[basis].stage < stage_of(in))
        return failure(error, "cannot go back from basis '%s' to '%s'", bases[in->basis].name,
                       bases[basis].name);
    if (basis == BASIS_MASS_EW && scale < in->ew_scale)
        return failure(error,
                       "basis '%s' does not hold below the electroweak scale (ew_scale = %s GeV), "
                       "at scale_out = %s GeV",
                       bases[basis].name, number_text(in->ew_scale).text, number_text(scale).text);
    return true;
}

bool match_run(struct runner *runner, const struct couplings *in, double scale, enum basis basis,
               const struct run_options *options, struct couplings *out, struct error *error)
{
    if (!check_target(in, scale, basis, error) ||
        !couplings_init(out, basis, scale, in->ew_scale, error))
        return false;
    if (basis == in->basis && scale == in->scale) {
        *out = *in;
        return true;
    }

    const enum stage stage = bases[basis].stage;
    if (stage_of(in) == STAGE_LOW) {
        *out = *in;
    } else {
        const double end = greater(scale, in->ew_scale);
        if (!descend(runner, in, end, stage, options, out, error))
            return false;
        if (stage != STAGE_LOW)
            return true;
        out->basis = BASIS_RL_BELOW;
        out->scale = end;
        out->lowered = true;
    }

    couplings_translate_low(out, BASIS_RL_BELOW);
    if (scale != out->scale) {
        struct low_running low;
        if (!low_running_solve(&low, runner->inputs, &runner->low_memory, out->scale, scale,
                               options, error))
            return false;
        low_running_apply(&low, &out->broken);
        out->scale = scale;
    }
    couplings_translate_low(out, basis);
    return true;
}

const struct lepton_runs *runs_to_leptons(struct runner *runner, double from, double ew_scale,
                                          const struct run_options *options, struct error *error)
{
    struct lepton_runs *runs = &runner->lepton_runs;
    if (runs->from == from && runs->ew_scale == ew_scale &&
        run_options_equal(&runs->options, options))
        return runs;
    *runs = (struct lepton_runs){ 0, ew_scale, *options };
    if (!low_running_solve(&runs->to_ew_scale, runner->inputs, &runner->low_memory, from, ew_scale,
                           options, error))
        return NULL;
    for (int f = FERMION_E; f <= FERMION_TAU; f++)
        if (!low_running_solve(&runs->to_lepton[fermions[f].generation], runner->inputs,
                               &runner->low_memory, from,
                               runner->inputs->sm->mass[fermions[f].particle], options, error))
            return NULL;
    runs->from = from;
    return runs;
}

void running_cite(const struct running_inputs *inputs, bool from_above, bool to_below,
                  struct citations *citations)
{
    cite(citations, "Bauer:2020jbp");
    if (from_above)
        cite(citations, inputs->trajectory.sources.keys);
    if (to_below)
        cite(citations, inputs->sm->particle_sources.keys);
}
