/* The constants of the ALP's decays under one set of conventions (doc/physics/decays.md).
 * Flavour matrices are in (u, d, s); a diagonal one is three numbers. */
#pragma once

#include "decays/channels.h"
#include "numerics/interpolation.h"

enum conventions { CONVENTIONS_DEFAULT, CONVENTIONS_ALPACA_1_1, CONVENTIONS_COUNT };

enum neutral_meson { NEUTRAL_PION, NEUTRAL_ETA, NEUTRAL_ETA_PRIME, NEUTRAL_MESONS };
extern const enum particle neutral_mesons[NEUTRAL_MESONS];

enum exchange_spin { SPIN_SCALAR, SPIN_VECTOR, SPIN_TENSOR };

/* A resonance in one pair of three mesons. Its coefficient is Σ_q per_flavour[q] X_qq. */
struct exchange {
    int pair; /* 0, 1, 2 for the pair of squared mass s, t, u */
    enum exchange_spin spin;
    double mass, width, inverse_pole; /* the last is 1/m² */
    double from, to;                  /* it counts only between these squared masses */
    double per_flavour[3];
};

enum { MAX_EXCHANGES = 18, DALITZ_CUTS = 12 };

struct three_meson_model {
    double contact[3]; /* Σ_orders Tr(χ X P₁ P₂ P₃), per flavour of X */
    double isovector;  /* 4 Tr(T₃P₃) with a charged pair, else 0 */
    int exchange_count;
    struct exchange exchanges[MAX_EXCHANGES];
};

struct decay_model {
    const struct sm *sm;

    double F0; /* f_π/√2, GeV */
    double chi[3], kappa[3];
    double T[NEUTRAL_MESONS][3];           /* the mesons that the ALP mixes with */
    double E[NEUTRAL_MESONS][3];           /* the same in the basis of the hadronic vertices */
    double isospin_mixing[NEUTRAL_MESONS]; /* μ_πP, GeV² */
    struct knots form_factor;
    double form_factor_power;
    double photon_ramp[2], hadron_ramp[2]; /* GeV */

    struct hadronic_couplings {
        double A, B, C, D, theta_S, g_T;
    } hadronic;
    double three_pion_enhancement;
    struct three_meson_model three_mesons[CHANNEL_COUNT];
    double sigma_end, tensor_start, cuts[DALITZ_CUTS]; /* GeV²; the cuts ascend */
    struct gauss_rule rule;

    /* These reproduce ALPaca 1.1, and change nothing by default. */
    double channel_factor[CHANNEL_COUNT], three_meson_power, vmd_factor, low_running_factor;
    struct knots gamma_pi_pi_factor;

    struct sources mixing_sources, form_factor_sources;
    struct sources scalar_sources, tensor_sources, three_pion_sources;
};

bool decay_models_load(struct decay_model models[CONVENTIONS_COUNT], const struct sm *sm,
                       const char *data_folder, struct error *error);
