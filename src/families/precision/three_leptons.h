/* ℓ → 3ℓ′ through an ALP that is too heavy to be made (doc/physics/precision.md, "Three leptons";
 * [Bauer:2019gfk], [Cornella:2019uxs]). */
#pragma once

#include "families/precision/dipoles.h"
#include "families/precision/rule.h"

/* The decays are numbered from 0. */
extern const int three_lepton_count;

struct three_lepton_inputs {
    const struct dipole_inputs *dipoles;
    const struct rule *rule;
    struct sources sources;
};

void three_lepton_inputs_read(struct three_lepton_inputs *inputs,
                              const struct dipole_inputs *dipoles, const struct rule *rule,
                              struct input_file *file);

struct transition three_lepton_transition(int decay);

/* The lightest ALP that is virtual, in GeV. */
double three_lepton_threshold(const struct sm *sm, int decay);

/* The phase space of a squared diagram and of the interference, for ξ = m_a²/M² ≥ 1. */
struct three_lepton_phase_space {
    double phi1, phi2;
};

struct three_lepton_phase_space three_lepton_phase_space(const struct rule *rule, double xi);

/* The branching ratio at the points of the block; false if memory runs out. */
bool three_lepton_ratio(const struct three_lepton_inputs *inputs, struct points *points, int decay,
                        double *out);
