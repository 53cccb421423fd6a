/* From the terms of single measurements to the statistics of groups of them, which may share
 * members (doc/physics/statistics.md). The terms are computed over a grid, or read from a saved
 * result. A group takes them in the order of its members, so its values do not depend on what else
 * is evaluated, nor on where the terms come from. */
#pragma once

#include "analysis/grid.h"
#include "analysis/terms.h"
#include "measurements/measurement.h"

enum statistic { STATISTIC_CHI2, STATISTIC_RATIO, STATISTIC_LIKELIHOOD };
extern const char *const statistic_names[];

/* A measurement that can be evaluated, or one of which only stored terms are known. */
struct member {
    int64_t rank; /* its own among those of a request; decides the order */
    const char *overlap;
    struct measurement *entry;
    bool in_catalogue; /* the rank is then its index there */
    const struct term *stored[TERM_QUANTITIES];
};

struct group {
    int count;
    const struct member *const *member; /* by rising rank */
};

struct source {
    struct shape shape;
    const struct grid *grid;    /* NULL for stored terms */
    const struct array *places; /* of a slice among the stored points, as doubles; or NULL */
};

struct request {
    int group_count;
    const struct group *const *groups;

    /* For computed terms. Each full table is loaded when it is first needed. */
    enum tier tier;
    const char *tables_folder;
    double min_probability, cl;
};

/* A group wins at a point if it excludes it, and no other does so more strongly. */
enum winner_mode {
    WINNERS_ANYWHERE,
    WINNERS_FIRST_ROW, /* of each column, among the rows that have any */
    WINNERS_LAST_ROW,
};

/* What is not wanted is NULL. */
struct outputs {
    double *const *map[QUANTITY_COUNT]; /* [quantity][group][point] */
    size_t *nonzero_terms;              /* of all quantities, members and points */

    enum statistic statistic; /* of the rest */
    double *leader; /* at each point the group with the largest value, counted from 1; or 0 */
    bool *wins;     /* for each group */
    enum winner_mode mode;
};

bool reduce(const struct source *source, const struct request *request,
            const struct outputs *outputs, struct error *error);

struct explanation {
    double prediction, probability, value, sigma, chi2, dof;
    double limit, ratio, likelihood;
    bool outranked; /* its q does not count, since another of its overlap has a larger one */
};

/* For a grid of one point: a row for each member of the first group. */
bool explain(const struct grid *grid, const struct request *request, struct explanation *rows,
             struct error *error);
