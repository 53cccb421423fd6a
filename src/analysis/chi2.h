/* χ² over a grid, for groups of measurements that may overlap. Within a group the terms are added
 * in the order of the catalogue, so its sum does not depend on what else is evaluated. */
#pragma once

#include "analysis/grid.h"
#include "measurements/catalogue.h"

struct group {
    int count;
    const int *entries; /* distinct catalogue indices */
};

struct chi2_request {
    const struct catalogue *catalogue;
    enum tier tier;
    double min_probability;
    int group_count;
    const struct group *groups;
    const char *tables_folder; /* for TIER_FULL; each table is loaded when it is first needed */
};

/* chi2[g] and dof[g] take grid->count values for group g. */
bool chi2_totals(const struct grid *grid, const struct chi2_request *request, double *const *chi2,
                 double *const *dof, struct error *error);

/* At each point the index of the group with the largest χ², counted from 1; 0 if all vanish. */
bool chi2_leaders(const struct grid *grid, const struct chi2_request *request, double *leader,
                  struct error *error);

/* A group wins at a point if its significance is the largest there and at least 2. */
enum winner_mode {
    WINNERS_ANYWHERE,
    WINNERS_FIRST_ROW, /* of each column, among the rows that have any */
    WINNERS_LAST_ROW,
};

bool chi2_winners(const struct grid *grid, const struct chi2_request *request,
                  enum winner_mode mode, bool *wins, struct error *error);

struct explanation {
    double prediction, probability, value, sigma, chi2, dof;
};

/* For a grid of one point: a row for each entry of the first group. */
bool chi2_explain(const struct grid *grid, const struct chi2_request *request,
                  struct explanation *rows, struct error *error);
