/* An ALP that is made on its shell and then decays, or leaves (manual, section 5.3):
 *
 *     rate(X → list) = Σ rate(X → Y a) · BR(a → N)
 *
 * over all sources X → Y a and channels N for which Y and N make up the list. A family gives its
 * sources as rows; their names, predictions and citations follow here. */
#pragma once

#include "observables/points.h"

struct alp_source;

/* What the sources with one formula share. `s` is 0 but for a cross section. */
struct source_kind {
    const struct formula *formula; /* one of those below, or another with their two functions */
    bool (*is_open)(const struct alp_source *source, double ma, double s);
    /* Adds the rate at each point to zeros, with whatever powers of the couplings and of f_a. */
    void (*add_rate)(const struct alp_source *source, struct points *points, double s, double *out);
    void (*cite)(const struct alp_source *source, const struct citing *citing);
};

struct alp_source {
    const struct source_kind *kind;
    const void *subject; /* with `row`, for the kind's functions */
    int row;
    struct side initial, siblings;
    int alps; /* 1 or 2; of two, both decay or neither does */
};

/* Zeroed but for `physics`, it is empty. Add all sources before resolving any name. */
struct narrow_width {
    const struct physics *physics;
    int source_count;
    struct alp_source *sources;
    struct product *products; /* those that have been resolved */
};

bool narrow_width_add(struct narrow_width *table, struct alp_source source, struct error *error);
void narrow_width_free(struct narrow_width *table);

enum resolution narrow_width_resolve(struct narrow_width *table, const struct query *query,
                                     struct observable *observable, struct error *error);
void narrow_width_list(const struct narrow_width *table, const struct lister *lister);
void narrow_width_list_source(const struct narrow_width *table, const struct alp_source *source,
                              const struct lister *lister);

/* For an observable with the subject that narrow_width_resolve gave. */
bool narrow_width_predict(const struct observable *observable, struct points *points, double *out);
void narrow_width_cite(const struct observable *observable, const struct citing *citing);

extern const struct formula narrow_width_ratio, narrow_width_cross_section;
