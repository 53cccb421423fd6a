#include "families/alp/family.h"

#include "base/names.h"
#include "decays/sources.h"
#include "observables/points.h"

#include <string.h>

/* An observable's id is its channel, or CHANNEL_COUNT for all of them; that of a mixing angle is
 * its meson. */
struct alp {
    const struct physics *physics;
};

static bool predict_width(const struct observable *observable, struct points *points, double *out)
{
    const int channel = observable->id;
    const struct coupling_block *block = &points->block;
    if (channel == CHANNEL_COUNT || channel == CHANNEL_DARK) {
        const double *total = points_decays(points)->total_width;
        for (int i = 0; i < padded(block->count); i++)
            out[i] = total[i] * (channel == CHANNEL_DARK ? block->br_dark[i] : 1);
        return true;
    }
    const double *unit = out;
    if (channels[channel].group == GROUP_ELECTROWEAK) /* spares the integrals */
        width_before_crossover(points_decay_forms(points), channel, block, out);
    else
        unit = points_unit_width(points, channel);
    for (int i = 0; i < padded(block->count); i++)
        out[i] = block->br_dark[i] < 1 ? unit[i] * block->inverse_fa2[i] : 0;
    return true;
}

static bool predict_ratio(const struct observable *observable, struct points *points, double *out)
{
    points_branching_ratio(points, observable->id, out);
    return true;
}

static bool predict_length(const struct observable *observable, struct points *points, double *out)
{
    (void)observable;
    memcpy(out, points_decays(points)->ctau, (size_t)padded(points->block.count) * sizeof *out);
    return true;
}

static bool predict_angle(const struct observable *observable, struct points *points, double *out)
{
    const struct amplitude theta = mixing_angle(&points_decay_forms(points)->alp, observable->id);
    double imaginary[BLOCK_POINTS];
    amplitude_evaluate(&theta, &points->block, out, imaginary);
    for (int i = 0; i < padded(points->block.count); i++)
        out[i] *= sqrt(points->block.inverse_fa2[i]);
    return true;
}

static void cite_channel(const struct observable *observable, const struct citing *citing)
{
    cite_width(observable->id, citing);
}

static void cite_ratio(const struct observable *observable, const struct citing *citing)
{
    cite_branching_ratio(observable->id, citing);
}

static void cite_angle(const struct observable *observable, const struct citing *citing)
{
    (void)observable;
    cite_mixing(citing->model, citing->citations);
}

static const struct formula width = {
    .measure = "decay_width",
    .unit = "GeV",
    .of_the_alp = true,
    .predict = predict_width,
    .cite = cite_channel,
};
static const struct formula ratio = {
    .measure = "branching_ratio",
    .unit = "1",
    .of_the_alp = true,
    .predict = predict_ratio,
    .cite = cite_ratio,
};
static const struct formula length = {
    .measure = "decay_length",
    .unit = "cm",
    .of_the_alp = true,
    .predict = predict_length,
    .cite = cite_channel,
};
static const struct formula angle = {
    .measure = "mixing_angles",
    .unit = "1",
    .of_the_alp = true,
    .predict = predict_angle,
    .cite = cite_angle,
};

static const char *const angle_names[NEUTRAL_MESONS + 1] = { "pi0", "eta", "eta_prime" };
static const char *const angle_tex[NEUTRAL_MESONS] = { "\\Theta_\\pi", "\\Theta_\\eta",
                                                       "\\Theta_{\\eta'}" };

static bool load(void *state, const struct physics *physics, struct input_file *file,
                 struct error *error)
{
    (void)file;
    (void)error;
    *(struct alp *)state = (struct alp){ physics };
    return true;
}

static enum resolution resolve(void *state, const struct query *query,
                               struct observable *observable, struct error *error)
{
    (void)error;
    const struct alp *alp = state;
    const struct side *final = &query->transition.final;
    const int meson = query_measure_is(query, &angle) ? name_index(angle_names, query->name) : -1;
    if (meson >= 0) {
        observable->tex = angle_tex[meson];
        return resolved(observable, &angle, alp, meson);
    }
    if (!side_is(&query->transition.initial, SPECIES_ALP))
        return NOT_MINE;
    if (final->count == 0)
        return resolved(observable, query_measure_is(query, &length) ? &length : &width, alp,
                        CHANNEL_COUNT);
    const int channel = channel_to(alp->physics, final);
    if (channel < 0)
        return NOT_MINE;
    return resolved(observable, query_measure_is(query, &width) ? &width : &ratio, alp, channel);
}

static void list(const void *state, const struct lister *lister)
{
    const struct physics *physics = ((const struct alp *)state)->physics;
    list_transition(lister, side_of(SPECIES_ALP), (struct side){ 0 }, &width);
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        list_transition(lister, side_of(SPECIES_ALP), physics->channel_particles[channel], &ratio);
}

const struct family alp_family = {
    .name = "alp",
    .state_size = sizeof(struct alp),
    .load = load,
    .resolve = resolve,
    .list = list,
};
