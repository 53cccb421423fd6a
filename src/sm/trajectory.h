/* The Standard Model above the electroweak scale: one loop, six flavours, no thresholds
 * (doc/physics/running.md). It is solved as far as it is needed; t = ln(μ/GeV). */
#pragma once

#include "base/inputs.h"
#include "sm/yukawas.h"

#define TRAJECTORY_LOWEST_SCALE 10.0
#define TRAJECTORY_HIGHEST_SCALE 1e19
#define LOOP_FACTOR (1 / (16 * M_PI * M_PI))

enum { YUKAWA_REALS = sizeof(struct yukawas) / sizeof(double) };

/* One node per unit of t, from just above the lowest scale to just below the highest. */
enum { TRAJECTORY_NODES = 42, TRAJECTORY_BOUNDARY_NODE = 2 };

struct gauge_couplings {
    double alpha1, alpha2, alpha3;
};

struct trajectory {
    double t0; /* of the boundary values */
    struct gauge_couplings gauge0;
    struct yukawas yukawas0;
    struct sources sources;
};

/* The nodes that are solved so far. Each thread needs its own. */
struct trajectory_nodes {
    const struct trajectory *trajectory;
    int lowest, highest;
    struct yukawas at[TRAJECTORY_NODES];
};

/* From the block "boundary" of an open data/running.json. */
void trajectory_read(struct trajectory *trajectory, struct input_file *file);

void trajectory_nodes_init(struct trajectory_nodes *nodes, const struct trajectory *trajectory);

struct gauge_couplings trajectory_gauge(const struct trajectory *trajectory, double t);
bool trajectory_yukawas(struct trajectory_nodes *nodes, double t, struct yukawas *yukawas,
                        struct error *error);

/* dY/dt, with `loops` the matrices that run inside the loops: Y itself, or an approximation. */
void yukawa_slope(const struct yukawas *Y, const struct yukawas *loops,
                  const struct gauge_couplings *gauge, struct yukawas *slope);

static inline double electromagnetic_coupling(const struct gauge_couplings *gauge)
{
    return gauge->alpha1 * gauge->alpha2 / (gauge->alpha1 + gauge->alpha2);
}

/* sin²θ_W */
static inline double weak_mixing(const struct gauge_couplings *gauge)
{
    return gauge->alpha1 / (gauge->alpha1 + gauge->alpha2);
}
