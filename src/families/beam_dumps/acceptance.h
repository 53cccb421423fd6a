/* A(cτ): how many ALPs of a flux decay in the volume and pass the cuts, or for missing energy how
 * many get past the detector. It depends on cτ through ξ = ln((L − L₀)/λ) alone, with λ the decay
 * length at the highest energy, so it is tabulated in ξ
 * (doc/physics/beam-dumps.md, "Decay and detection"). */
#pragma once

#include "families/beam_dumps/dump.h"

/* The way of the ALPs that start at L₀, and the nodes ξ_j = ξ₀ + j/4. */
struct flight {
    double shield; /* L − L₀, in metres */
    double xi0;
    int nodes;
};

struct flight flight_from(const struct dump *dump, double start);

/* P_il at every node, which does not depend on the mass: so many numbers, and their values. */
size_t flight_chance_count(const struct flight *flight);
void flight_chances(const struct dump *dump, const struct flight *flight, double *chances);

/* Writes ln A at padded(nodes) nodes. False if A is 0 at all of them. */
bool acceptance_tabulate(const struct dump *dump, const struct flight *flight,
                         const double *chances, const struct item *item, double ma,
                         const double flux[ENERGIES], double *table);

/* Where the points of a block lie in every table of a flight. */
struct stencil {
    _Alignas(64) double weight[4][BLOCK_POINTS]; /* of the cubic through the four nearest nodes */
    double tail[BLOCK_POINTS];                   /* the factor on A past the ends of the table */
    int first[BLOCK_POINTS];                     /* of those nodes */
    int count;
    int from, to; /* whole vectors that hold every point within the table */
};

/* From ln cτ in metres. False if every ALP decays in the shield. */
bool stencil_init(struct stencil *stencil, const struct dump *dump, const struct flight *flight,
                  double ma, const double *log_ctau, int count);

/* out += factor · A */
void acceptance_add(const struct stencil *stencil, const double *table, const double *factor,
                    double *out);
