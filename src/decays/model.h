/* The constants of the ALP's decays in one hadronic model (doc/physics/decays.md). The models share
 * the channels, the quadrature and the kernels; they differ in this data and in `formulas`.
 * Flavour matrices are in (u, d, s); a diagonal one is three numbers. */
#pragma once

#include "base/inputs.h"
#include "couplings/rate.h"
#include "decays/channels.h"
#include "numerics/interpolation.h"

enum conventions { CONVENTIONS_DEFAULT, CONVENTIONS_ALPACA_1_1 };

enum hadronic_model { HADRONS_CHIRAL, HADRONS_RESONANT, HADRONS_ALPACA, HADRONIC_MODELS };
extern const char *const hadronic_model_names[HADRONIC_MODELS + 1]; /* ends with NULL */

enum neutral_meson { NEUTRAL_PION, NEUTRAL_ETA, NEUTRAL_ETA_PRIME, NEUTRAL_MESONS };
extern const enum particle neutral_mesons[NEUTRAL_MESONS];

/* The couplings that mesons feel: c_G′, c_u, c_d, c_s. The first is c_G and the heavy loops. */
enum light_coupling { LIGHT_GLUON, LIGHT_UP, LIGHT_DOWN, LIGHT_STRANGE, LIGHT_COUPLINGS };

/* Diagonal flavour matrices. */
extern const double isospin_T3[3], nonstrange_Tn[3], quark_charges[3];

static inline double trace2(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double trace3(const double a[3], const double b[3], const double c[3])
{
    return a[0] * b[0] * c[0] + a[1] * b[1] * c[1] + a[2] * b[2] * c[2];
}

struct pole {
    double mass, width; /* GeV */
};

enum exchange_form { EXCHANGE_SCALAR, EXCHANGE_VECTOR, EXCHANGE_CHIRAL_VECTOR, EXCHANGE_TENSOR };

/* A resonance in one pair of three mesons. Its coefficient is Σ_q per_flavour[q] X_qq. */
struct exchange {
    int pair; /* 0, 1, 2 for the pair of squared mass s, t, u */
    enum exchange_form form;
    double mass, width, inverse_pole; /* the last is 1/m² */
    double from, to;                  /* it counts only between these squared masses */
    double per_flavour[3];
};

enum { MAX_EXCHANGES = 18, DALITZ_CUTS = 12, MAX_HEAVY_PSEUDOSCALARS = 8 };

struct three_meson_model {
    double contact[3];    /* Σ_orders Tr(χ X P₁ P₂ P₃), per flavour of X */
    double isovector;     /* "alpaca": 4 Tr(T₃P₃) with a charged pair, else 0 */
    double direct[3];     /* "chiral": Σ_orders Tr(χ C P₁ P₂ P₃), per flavour of C_A */
    double current[3][3]; /* "chiral": J_k, per pair and flavour of X */
    int exchange_count;
    struct exchange exchanges[MAX_EXCHANGES];
};

struct heavy_pseudoscalar {
    struct pole pole;
    double grows_to;                /* GeV: its phase space is constant above */
    double source[LIGHT_COUPLINGS]; /* GeV², per light coupling */
    double ratio[CHANNEL_COUNT];
};

/* What only the model "alpaca" has. */
struct alpaca_inputs {
    double kappa[3];
    double T[NEUTRAL_MESONS][3];           /* the mesons that the ALP mixes with */
    double E[NEUTRAL_MESONS][3];           /* the same in the basis of the hadronic vertices */
    double isospin_mixing[NEUTRAL_MESONS]; /* μ_πP, GeV² */
    double g_T, three_pion_enhancement;
    double vmd_factor; /* 1, but to reproduce ALPaca 1.1 */
    struct sources tensor_sources, three_pion_sources;
};

/* What only the models "chiral" and "resonant" have. */
struct chiral_inputs {
    double v[3], a2;             /* the mesons' squared mass matrix is χ + a² v vᵀ, in GeV² */
    double e[NEUTRAL_MESONS][3]; /* its eigenvectors */
    struct pole kappa;           /* the strange scalar */
    double vector_rate;          /* k */
    double quark_mass[FERMION_COUNT]; /* m̄_q(μ)/R(μ), GeV */
    struct chiral_channel {
        bool scalars, box;
        double vector_vertex[3]; /* Tr(X {V₁, V₂}) per flavour of X, with α = 1 for a photon */
        struct sources sources, factor_sources;
    } channel[CHANNEL_COUNT];
    struct sources kappa_sources, vector_rate_sources;
};

struct alp_at_mass;
struct alp_content;
struct decay_model;

/* The part of a three-meson amplitude that has no pole. */
struct contact_term {
    double constant, per_s, per_t;
};

struct hadronic_formulas {
    /* Completes the content, whose C_A is set, for this c_G′. */
    void (*mix)(const struct alp_at_mass *alp, double c_G, struct alp_content *content);
    struct contact_term (*contact)(const struct alp_at_mass *alp, enum channel channel,
                                   const struct alp_content *content);
    /* For an open channel. */
    struct rate (*two_vectors)(const struct alp_at_mass *alp, enum channel channel);
    struct rate (*quarks)(const struct alp_at_mass *alp, enum channel channel);
    /* For a channel of mesons or of quarks. */
    void (*cite)(const struct decay_model *model, enum channel channel,
                 struct citations *citations);
    const char *mixing_keys; /* of the method, beside those of the data */
};

/* Whether the hadronic width is max(E, w P) or (1 − w) E + w P, for mesons E and partons P. */
enum crossover { CROSSOVER_LARGER, CROSSOVER_BLEND };

struct decay_model {
    const struct sm *sm;
    const struct hadronic_formulas *formulas;

    double threshold[CHANNEL_COUNT];            /* GeV; infinite for a channel that it lacks */
    struct knots channel_factor[CHANNEL_COUNT]; /* K(m_a), on the rate */
    enum crossover crossover;
    double photon_ramp[2], hadron_ramp[2], mesons_end[2], electroweak_ramp[2]; /* GeV */

    double F0; /* f_π/√2, GeV */
    double chi[3];
    double heavy_quark_weight;       /* c_G′ = c_G + weight · Re(c_c B_c + c_b B_b) */
    double anomaly[LIGHT_COUPLINGS]; /* c̃, the gluon coupling in loops, per light coupling */
    struct knots form_factor;
    double form_factor_power;

    struct hadronic_couplings {
        double A, B, C, D, theta_S;
    } hadronic;
    struct three_meson_model three_mesons[CHANNEL_COUNT];
    int heavy_count;
    struct heavy_pseudoscalar heavy[MAX_HEAVY_PSEUDOSCALARS];
    double sigma_end, tensor_start, cuts[DALITZ_CUTS]; /* GeV²; the cuts ascend */
    struct gauss_rule rule;

    double three_meson_power, low_running_factor; /* 0 and 1, but to reproduce ALPaca 1.1 */

    struct sources mixing_sources, form_factor_sources, scalar_sources;
    struct sources heavy_sources, crossover_sources;
    union {
        struct alpaca_inputs alpaca;
        struct chiral_inputs chiral;
    };
};

/* Where a channel is not open, its width is exactly 0. */
static inline bool channel_is_open(const struct decay_model *model, enum channel channel, double ma)
{
    return ma > model->threshold[channel] &&
           (channels[channel].group != GROUP_MESONS || ma < model->mesons_end[1]);
}

/* Whether the hadronic width is that of the partons, whatever the mesons' is. */
static inline bool hadrons_are_partons(const struct decay_model *model, double ma)
{
    return model->crossover == CROSSOVER_BLEND && ma >= model->hadron_ramp[1];
}

/* For the loaders of the models: what they have in common before any file is read, and the blocks
 * that their files share. */
bool decay_model_init(struct decay_model *model, const struct sm *sm, int gauss_points,
                      struct error *error);
void read_shared_blocks(struct decay_model *model, struct input_file *file);
struct knots read_knots(struct input block, const char *y_key);
