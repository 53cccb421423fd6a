/* A star as a few uniform shells (doc/physics/astrophysics.md, "Stars"). Everything is in powers of
 * GeV unless its name says otherwise. */
#pragma once

#include "families/astrophysics/effective.h"

enum { ENERGIES = 12, MAX_SHELLS = 16, MAX_PROCESSES = 16, MAX_STELLAR_NAME = 48 };

/* What all stars share. */
struct stellar_inputs {
    const struct sm *sm;
    struct baryon_inputs baryons;
    double erg_per_GeV;
    double nucleon_form[3], pion_factor;
    double lowest_energy; /* in units of a star's highest temperature */
    /* The rule for ∫ dx = ∫ 2u du over an energy x = u² in units of the temperature. */
    double node[ENERGIES], weight[ENERGIES];
    struct sources rate_sources;
};

bool stellar_inputs_read(struct stellar_inputs *inputs, const struct sm *sm,
                         struct input_file *file, struct error *error);

struct shell {
    double thickness, volume; /* the volume is 0 for the last shell, which only absorbs */
    double T, mu_e, mu_mu;
    double n_B, n_e, n_n;
    double free_electrons, free_muons; /* the densities of those that Pauli does not block */
    double kappa2, M2;                 /* squares of the screening scale and the thermal mass */
    double spin_rate;                  /* γ, at which a nucleon's spin fluctuates */
};

struct star {
    const struct stellar_inputs *inputs;
    char name[MAX_STELLAR_NAME];
    double lapse, Z;
    double Q; /* how far the photon of the Primakoff process is off its shell */
    double hottest, radius_cm;
    bool emits[MAX_PROCESSES], absorbs[MAX_PROCESSES]; /* the second: only absorbs */
    int shell_count;
    struct shell shells[MAX_SHELLS]; /* from the centre outwards */
    struct sources sources;
};

/* Reads one of the file's `stars`. Processes are numbered as in the list, which ends with NULL. */
void star_read(struct star *star, const struct stellar_inputs *inputs,
               const char *const process_names[], struct input row);
