#include "families/astrophysics/family.h"

#include "base/names.h"
#include "families/astrophysics/rates.h"
#include "families/astrophysics/signals.h"

#include <stdlib.h>
#include <string.h>

/* The subject of a signal's observable is its row. The id of an effective coupling is its name. */
struct astrophysics {
    struct stellar_inputs inputs;
    int star_count, signal_count;
    struct star *stars;
    struct stellar_signal *signals;
};

static bool predict_coupling(const struct observable *observable, struct points *points,
                             double *out)
{
    const struct effective_couplings *effective =
        points_effective_couplings(points, observable->subject);
    if (effective)
        memcpy(out, effective->g[observable->id],
               (size_t)padded(points->block.count) * sizeof *out);
    return effective != NULL;
}

static void cite_coupling(const struct observable *observable, const struct citing *citing)
{
    const struct baryon_inputs *baryons = observable->subject;
    if (observable->id == G_AGG)
        cite_width(CHANNEL_PHOTONS, citing);
    if (observable->id == G_AP || observable->id == G_AN)
        cite(citing->citations, baryons->sources.keys);
}

static const struct formula coupling = {
    .measure = "effective_couplings",
    .unit = "1",
    .of_the_alp = true,
    .predict = predict_coupling,
    .cite = cite_coupling,
};
static const struct formula stellar = {
    .measure = "stellar_signal",
    .unit = "1",
    .noun = "stellar signal",
    .predict = signal_predict,
    .cite = signal_cite,
};

// clang-format off
static const struct {
    const char *tex, *unit;
} coupling_labels[EFFECTIVE_COUPLINGS] = {
    [G_AGG] = { "g_{a\\gamma\\gamma}", "1/GeV" },
    [G_AE]  = { "g_{ae}",              "1" },
    [G_AMU] = { "g_{a\\mu}",           "1" },
    [G_AP]  = { "g_{ap}",              "1" },
    [G_AN]  = { "g_{an}",              "1" },
    [G_SD]  = { "g_{sd}",              "1/GeV" },
};
// clang-format on

static bool load(void *state, const struct physics *physics, struct input_file *file,
                 struct error *error)
{
    struct astrophysics *astrophysics = state;
    const cJSON *stars = json_member(file->root, "stars"), *row;
    const cJSON *signals = json_member(file->root, "signals");
    astrophysics->stars =
        calloc((size_t)cJSON_GetArraySize(stars) + 1, sizeof *astrophysics->stars);
    astrophysics->signals =
        calloc((size_t)cJSON_GetArraySize(signals) + 1, sizeof *astrophysics->signals);
    if (!astrophysics->stars || !astrophysics->signals)
        return out_of_memory(error);
    if (!stellar_inputs_read(&astrophysics->inputs, &physics->sm, file, error))
        return false;

    const char *processes[MAX_PROCESSES + 1] = { NULL };
    for (int n = 0; n < stellar_process_count; n++)
        processes[n] = stellar_processes[n].name;
    cJSON_ArrayForEach (row, stars)
        star_read(&astrophysics->stars[astrophysics->star_count++], &astrophysics->inputs,
                  processes, (struct input){ file, row });
    cJSON_ArrayForEach (row, signals)
        signal_read(&astrophysics->signals[astrophysics->signal_count++], &astrophysics->inputs,
                    astrophysics->stars, astrophysics->star_count, (struct input){ file, row });
    return true;
}

static void release(void *state)
{
    struct astrophysics *astrophysics = state;
    free(astrophysics->stars);
    free(astrophysics->signals);
}

static enum resolution resolve(void *state, const struct query *query,
                               struct observable *observable, struct error *error)
{
    (void)error;
    const struct astrophysics *astrophysics = state;
    const int g = name_index(effective_names, query->name);
    if (g >= 0 && query_measure_is(query, &coupling)) {
        observable->tex = coupling_labels[g].tex;
        observable->unit = coupling_labels[g].unit;
        return resolved(observable, &coupling, &astrophysics->inputs.baryons, g);
    }
    for (int n = 0; n < astrophysics->signal_count; n++) {
        const struct stellar_signal *signal = &astrophysics->signals[n];
        if (strcmp(query->name, signal->name) == 0) {
            observable->tex = signal->tex;
            observable->unit = signal->unit;
            return resolved(observable, &stellar, signal, 0);
        }
    }
    return NOT_MINE;
}

static void list(const void *state, const struct lister *lister)
{
    const struct astrophysics *astrophysics = state;
    for (int n = 0; n < astrophysics->signal_count; n++)
        lister->visit(astrophysics->signals[n].name, &stellar, lister->context);
}

const struct family astrophysics_family = {
    .name = "astrophysics",
    .data_file = "astrophysics.json",
    .state_size = sizeof(struct astrophysics),
    .load = load,
    .resolve = resolve,
    .list = list,
    .release = release,
};
