/* One measurement against the predictions for a block of points (doc/physics/statistics.md). */
#pragma once

#include "measurements/search.h"

#define RATIO_MAX 1e150

enum { WANT_CHI2 = 1, WANT_RATIO = 2, WANT_LIKELIHOOD = 4, WANT_ALL = 7 };

struct question {
    unsigned wanted;
    struct level level; /* of the ratio */
    enum conventions conventions;
    double min_probability;
};

/* Arrays of padded(count) items. */
struct predictions {
    int count;
    const double *value; /* the plain observable, without any signature probability */
    const double *ctau, *br_dark;
};

/* Where the entry does not apply, `limit` is NaN, and χ², dof, r and q are 0. */
struct comparison {
    _Alignas(64) double probability[BLOCK_POINTS];
    double central[BLOCK_POINTS]; /* that the prediction was held against */

    double chi2[BLOCK_POINTS], dof[BLOCK_POINTS], sigma[BLOCK_POINTS]; /* WANT_CHI2 */
    double ratio[BLOCK_POINTS];      /* WANT_RATIO: r, the signal over `limit` */
    double likelihood[BLOCK_POINTS]; /* WANT_LIKELIHOOD: the entry's term of q */
    double limit[BLOCK_POINTS];      /* with either: U₊, or −U₋ for a negative signal */
};

void compare(struct search *search, const struct predictions *in, const struct question *question,
             struct comparison *out);

/* A bound on r at each point, for one multiplication. NaN or 0 where r is 0. */
void ratio_ceiling(struct search *search, const struct predictions *in, const struct level *level,
                   double *ceiling);

/* The same bits as `compare`, but it skips the points that stay below a limit and whose r cannot
 * exceed `to_beat`; their r is then 0. `to_beat` may be NULL. Nothing is skipped if q is wanted,
 * and only then is anything defined beyond χ², dof and r. False, with nothing written, if the entry
 * does not apply at this mass or every point is skipped. */
bool compare_quickly(struct search *search, const struct predictions *in,
                     const struct question *question, const double *to_beat,
                     struct comparison *out);

/* How far the plain prediction may rise and fall from the Standard Model's, for a block of one
 * point. */
struct allowed allowed_change(struct search *search, const double *ctau, const double *br_dark,
                              const struct question *question);
