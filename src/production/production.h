/* Two-body decays that make an ALP (doc/physics/production.md). Rates are for f_a = 1 GeV, and
 * exactly zero in a closed channel. */
#pragma once

#include "production/form_factors.h"
#include "production/kaons.h"

extern const struct production_row {
    enum particle parent, daughter;
    enum {
        PRODUCTION_PSEUDOSCALAR,
        PRODUCTION_VECTOR,
        PRODUCTION_KAON,
        PRODUCTION_QUARKONIUM,
        PRODUCTION_LEPTON
    } formula;
    enum flavour_pair pair;
    const char *form_factor; /* its name in data/production.json */
    double weight;           /* from the daughter's quark content */
    enum fermion quark;      /* of a quarkonium */
} productions[];
extern const int production_count;

struct production_inputs {
    const struct sm *sm;
    struct production_constants {
        struct form_factor form_factor;
        double B_ee;
        double resonant_fraction; /* zero unless the searches include the continuum */
    } * of;                       /* by row */
    double eta_angle;             /* ϕ, in the quark-flavour basis */
    struct sources eta_sources;
    struct kaon_inputs kaon;
};

/* Call production_inputs_free in either case. */
bool production_inputs_load(struct production_inputs *inputs, const struct sm *sm,
                            const char *data_folder, struct error *error);
void production_inputs_free(struct production_inputs *inputs);

bool production_is_open(const struct sm *sm, int production, double ma);

/* Γ(parent → daughter a) in GeV. */
struct rate production_width(const struct production_inputs *inputs, int production, double ma);

/* The same for two particles of spin ½ with the masses M and m, in an open channel. c^V and c^A are
 * in the four fields from `vector_field` on. The form factors f and g of the vector and the axial
 * current are 1 for leptons and quarks. */
struct rate fermion_decay_width(double M, double m, double ma, int vector_field, double f,
                                double g);

/* What the continuum adds to the branching ratio that a search on the resonance sees. */
struct rate continuum_branching_ratio(const struct production_inputs *inputs, int production,
                                      double ma);

/* D(τ) of the W loop in c → u. */
double complex charm_loop_D(double tau);

void production_cite(const struct production_inputs *inputs, int production,
                     struct citations *citations);
