/* The papers behind the ALP's decays (doc/physics/decays.md). */
#pragma once

#include "decays/model.h"

/* Those of a channel for masses in a range; CHANNEL_COUNT stands for the total. */
void decay_cite(const struct decay_model *model, enum channel channel, double lightest,
                double heaviest, struct citations *citations);

/* Those of the mixing angles and of F(m_a), and those of photons through the mesons. */
void cite_mixing(const struct decay_model *model, struct citations *citations);
void cite_vector_dominance(const struct decay_model *model, struct citations *citations);
