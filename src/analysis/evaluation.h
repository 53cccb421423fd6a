/* One call of get_chi2, or what a file has kept of one: its inputs, and the maps of groups of
 * measurements that are known so far. It owns no memory; whoever makes it keeps alive what it
 * points to. */
#pragma once

#include "analysis/origin.h"
#include "analysis/reduce.h"

/* A map's kind: an `enum quantity`, or what follows from χ² and dof. */
enum { MAP_SIGNIFICANCE = QUANTITY_COUNT };

struct map {
    struct map *next;
    const struct group *group; /* equal groups are one object */
    int kind;
    double cl;
    struct array values; /* without data once it has been dropped */
};

struct chi2_evaluation {
    struct shape shape;
    struct map *maps;

    /* Further maps are computed from these... */
    struct grid_inputs inputs;
    enum tier tier;
    double min_probability;

    /* ...or, if it comes from a file, read from its groups' stored terms. */
    bool is_saved;
    struct origin origin;
    struct array places; /* as in `struct source`; without data unless it is a slice */
};

/* NULL if there has never been one. The level matters to r and its strongest member alone. */
static inline struct map *evaluation_map(const struct chi2_evaluation *evaluation,
                                         const struct group *group, int kind, double cl)
{
    const bool has_level = kind == QUANTITY_RATIO || kind == QUANTITY_STRONGEST;
    struct map *map = evaluation->maps;
    while (map && !(map->group == group && map->kind == kind && (!has_level || map->cl == cl)))
        map = map->next;
    return map;
}
