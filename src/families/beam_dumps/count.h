/* The number of events in an experiment (doc/physics/beam-dumps.md, "The count"):
 *
 *     N = X e^(−κ_a L) Σ_s min(S_s, 1) Σ_v η_v BR_v A_sv(cτ)
 *
 * over the sources s of its beam and the items v that it sees. */
#pragma once

#include "families/beam_dumps/acceptance.h"
#include "observables/points.h"

/* At the LHC, photons convert in an absorber far from the collision point. */
enum start { START_AT_TARGET, START_AT_ABSORBER, STARTS };

struct experiment {
    struct dump dump;
    struct flight flight[STARTS]; /* without nodes where no ALP starts */
};

/* Works out little: the rest is left to the first count that needs it. */
void experiment_init(struct experiment *experiment, const struct dump *dump);

/* N from the sources whose bits are set. False if it is 0 whatever the couplings. The experiment
 * must stay as it is while the mass cache lives. */
bool count_events(const struct experiment *experiment, int sources, struct points *points,
                  double *out);
