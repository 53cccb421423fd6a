/* Making coupling sets and running them from one scale and basis to another.
 *
 * A runner remembers its last few evolution operators, by their content, so nothing in it can go
 * stale. Each thread needs its own. */
#pragma once

#include "base/citations.h"

#include "couplings/low_energy.h"
#include "couplings/matching.h"
#include "couplings/stations.h"

enum { RUNNER_MEMORY = 4 };

struct runner {
    const struct running_inputs *inputs;

    double sm_scale; /* at which `sm_basis` holds; 0 at first */
    struct mass_basis sm_basis;

    struct descent {
        struct evolution evolution;
        bool matching_known;
        struct matching matching;
    } descents[RUNNER_MEMORY];
    unsigned descent_count;

    struct lepton_runs {
        double from, ew_scale; /* GeV; 0 at first */
        struct run_options options;
        struct low_running to_ew_scale, to_lepton[3];
    } lepton_runs;

    struct low_memory low_memory;
    struct stations stations;
};

/* The runner must not be moved. */
void runner_init(struct runner *runner, const struct running_inputs *inputs);

/* Y_f = V_fL diag(y_f) V_fR†. NULL stands for a matrix that is not given. */
struct flavour_rotations {
    const struct mat3 *left[FERMION_TYPE_COUNT], *right[FERMION_TYPE_COUNT];
};

extern const char *const left_rotation_names[FERMION_TYPE_COUNT];
extern const char *const right_rotation_names[FERMION_TYPE_COUNT];

/* Gives a set the Standard Model's Yukawa matrices at its scale, in the given flavour basis. */
bool set_standard_yukawas(struct runner *runner, const struct flavour_rotations *rotations,
                          struct couplings *couplings, struct error *error);

/* Runs down, rotates, matches and translates, as far as is needed. `out` must not be `in`. */
bool match_run(struct runner *runner, const struct couplings *in, double scale, enum basis basis,
               const struct run_options *options, struct couplings *out, struct error *error);

/* From a scale below μ_EW up to μ_EW, and to the mass of each charged lepton. NULL on failure. */
const struct lepton_runs *runs_to_leptons(struct runner *runner, double from, double ew_scale,
                                          const struct run_options *options, struct error *error);

/* The sources of a run, by where it lies relative to the electroweak scale. */
void running_cite(const struct running_inputs *inputs, bool from_above, bool to_below,
                  struct citations *citations);
