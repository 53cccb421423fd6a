/* Neutral-meson mixing: the Standard Model plus ALP exchange (doc/physics/offshell.md; manual,
 * section 5.4.2). */
#pragma once

#include "base/inputs.h"
#include "couplings/block.h"

enum oscillating_meson {
    OSCILLATING_K0,
    OSCILLATING_D0,
    OSCILLATING_B0,
    OSCILLATING_BS,
    OSCILLATING_MESONS
};

extern const struct oscillation_row {
    const char *name, *tex, *unit;
    enum oscillating_meson meson;
    enum {
        QUANTITY_SIGNED_MASS_DIFFERENCE,
        QUANTITY_MASS_DIFFERENCE,
        QUANTITY_EPSILON,
        QUANTITY_X,
        QUANTITY_PHASE,
        QUANTITY_ASYMMETRY
    } quantity;
} oscillations[];
extern const int oscillation_count;

struct oscillation_inputs {
    const struct sm *sm;
    struct oscillating_constants {
        double complex M12, Gamma12; /* GeV, in the Standard Model */
        double mu0, m1, m2;          /* GeV */
        double O2, O3, O4, O5;       /* GeV⁴, at mu0 */
        struct sources sources;
    } of[OSCILLATING_MESONS];
    double kappa_epsilon, kaon_delta_m;
    struct sources sources;
};

void oscillation_inputs_read(struct oscillation_inputs *inputs, const struct sm *sm,
                             struct input_file *file);

/* Matrix elements times propagators, in GeV². */
struct oscillation_form {
    bool predicted; /* false for an ALP that is neither heavy nor light */
    double U, Y;
};

struct oscillation_form oscillation_form(const struct oscillation_inputs *inputs,
                                         enum oscillating_meson meson, double ma);

/* Mass differences in 1/ps and the phase in radians; NaN where there is no prediction. */
void oscillation_evaluate(const struct oscillation_inputs *inputs, int oscillation,
                          const struct oscillation_form *form, const struct coupling_block *block,
                          double *out);

void oscillation_cite(const struct oscillation_inputs *inputs, int oscillation, double lightest,
                      double heaviest, struct citations *citations);
