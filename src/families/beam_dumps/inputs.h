/* The beams, their sources of ALPs, and the figures of data/beam-dumps.json. Energies and masses
 * are in GeV, and lengths in metres. */
#pragma once

#include "numerics/interpolation.h"
#include "observables/physics.h"

enum beam { BEAM_PROTON, BEAM_ELECTRON, BEAM_LHC, BEAM_COUNT };

enum source {
    SOURCE_PRIMAKOFF,
    SOURCE_PI0,
    SOURCE_ETA,
    SOURCE_ETA_PRIME,
    SOURCE_B,
    SOURCE_D,
    SOURCE_K,
    SOURCE_BREMSSTRAHLUNG,
    SOURCE_ANNIHILATION,
    SOURCE_COUNT
};

extern const struct source_row {
    const char *name;
    enum {
        MECHANISM_PRIMAKOFF,
        MECHANISM_MIXING,
        MECHANISM_DECAY,
        MECHANISM_BREMSSTRAHLUNG,
        MECHANISM_ANNIHILATION
    } mechanism;
    bool in_beam[BEAM_COUNT];
    const char *spectrum; /* the name of its parent's; NULL if only electrons have it */
    const char *keys;     /* of the papers behind its flux */
    enum neutral_meson meson;
    enum particle parent; /* whose mass shapes the flux of a decay */
    enum particle unit;   /* by whose width the partial widths are divided */
} dump_sources[SOURCE_COUNT];

enum { MAX_GAUSSIANS = 2, MAX_PARENT_DECAYS = 8, MAX_MATERIALS = 32 };

struct spectrum {
    double C, a, n, mu, b;
    int gaussian_count;
    struct gaussian {
        double weight, sigma;
    } gaussian[MAX_GAUSSIANS];
};

struct material {
    double Z, A, X0; /* the radiation length is in g/cm² */
    double interaction_length;
};

struct shower {
    double alpha;
    double photon[3], electron[3], positron[3]; /* (a, b, c) of the track lengths */
    double pt_photon, pt_electron;
    double t_max, atomic, nuclear, atomic_mass_unit; /* the last is in g */
};

struct dump_inputs {
    const struct physics *physics;
    struct source_inputs {
        struct spectrum spectrum[BEAM_COUNT];
        struct knots pairs; /* ln(σ/σ_pp) of its quark pair against ln E₀ */
        double absorption;  /* k, in 1/m per unit of strength */
        int decay_count;
        struct parent_decay {
            int production;
            double parents;
        } decay[MAX_PARENT_DECAYS];
    } of[SOURCE_COUNT];
    struct heavier_states {
        double count, weight, mass;
    } heavier;
    struct shower shower;
    double proton_mass;
    double lhc_energy, lhc_absorber;
    int lhc_target;
    char *material_names[MAX_MATERIALS + 1]; /* up to a NULL */
    struct material materials[MAX_MATERIALS];
    struct gauss_rule rule; /* in ln z */
    struct citations papers[BEAM_COUNT];
};

/* `inputs` is zeroed. Call dump_inputs_free in either case. */
bool dump_inputs_read(struct dump_inputs *inputs, const struct physics *physics,
                      struct input_file *file, struct error *error);
void dump_inputs_free(struct dump_inputs *inputs);
