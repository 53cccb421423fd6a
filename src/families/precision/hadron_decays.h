/* Baryon decays B → B′ a, K → π π a and π, K → ℓ ν a (doc/physics/precision.md). Widths are
 * in GeV for f_a = 1 GeV, in an open channel. */
#pragma once

#include "families/precision/rule.h"
#include "observables/physics.h"

extern const struct hadron_decay_row {
    enum particle parent;
    struct side siblings; /* a charged lepton comes before its neutrino */
    enum { HADRON_BARYON, HADRON_TWO_PIONS, HADRON_LEPTONIC, HADRON_FORMULAS } formula;
    enum flavour_pair pair;    /* of a baryon decay */
    double S, P;               /* the isospin and symmetry weights of two pions' partial waves */
    enum fermion down, lepton; /* of a leptonic decay */
} hadron_decays[];
extern const int hadron_decay_count;

struct hadron_inputs {
    const struct sm *sm;
    const struct kaon_inputs *kaon;
    const struct rule *rule;
    struct baryon_form_factors {
        struct form_factor f, g;
    } * of; /* by row */
    struct ke4_form_factors {
        double fs[3], fe, fp, gp[2];
        struct sources sources;
    } ke4;
    struct sources sources[HADRON_FORMULAS];
};

/* Call hadron_inputs_free in either case. */
bool hadron_inputs_read(struct hadron_inputs *inputs, const struct physics *physics,
                        const struct rule *rule, struct input_file *file, struct error *error);
void hadron_inputs_free(struct hadron_inputs *inputs);

/* The parent's mass less the siblings': the decay is open for a lighter ALP. */
double hadron_decay_threshold(const struct sm *sm, int decay);

struct rate baryon_width(const struct hadron_inputs *inputs, int decay, double ma);
struct rate two_pion_width(const struct hadron_inputs *inputs, int decay, double ma);

void hadron_decay_cite(const struct hadron_inputs *inputs, int decay, struct citations *citations);
