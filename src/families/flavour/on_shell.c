#include "families/flavour/on_shell.h"

#include "observables/two_body_source.h"
#include "production/continuum.h"

/* The ALP's part of the width of the meson `id`. */
static bool predict_meson_width(const struct observable *observable, struct points *points,
                                double *out)
{
    points_fill(points, 0, out);
    for (int row = 0; row < production_count; row++)
        if ((int)productions[row].parent == observable->id)
            add_two_body_width(points, row, 1, out);
    return true;
}

static void cite_meson_width(const struct observable *observable, const struct citing *citing)
{
    const struct production_inputs *inputs = observable->subject;
    for (int row = 0; row < production_count; row++)
        if ((int)productions[row].parent == observable->id &&
            production_is_open(inputs->sm, row, citing->lightest))
            production_cite(inputs, row, citing->citations);
}

static const struct formula meson_width = {
    .measure = "decay_width",
    .unit = "GeV",
    .predict = predict_meson_width,
    .cite = cite_meson_width,
};

static bool is_meson_decay(int row)
{
    return row < production_count && productions[row].formula != PRODUCTION_LEPTON;
}

static bool continuum_is_open(const struct alp_source *source, double ma, double s)
{
    (void)source;
    return square(ma) < s;
}

static void fill_continuum(const struct mass_key *key, void *table)
{
    *(struct rate *)table = continuum_cross_section(key->subject, key->s, key->ma);
}

static void add_continuum(const struct alp_source *source, struct points *points, double s,
                          double *out)
{
    const struct sm *sm = source->subject;
    points_add_tabulated(points, (struct mass_key){ fill_continuum, sm, .s = s }, sm->picobarns,
                         out);
}

static void cite_continuum(const struct alp_source *source, const struct citing *citing)
{
    (void)source;
    continuum_cite(citing->citations);
}

bool on_shell_add_sources(struct narrow_width *sources, struct error *error)
{
    static const struct source_kind continuum = {
        &narrow_width_cross_section,
        continuum_is_open,
        add_continuum,
        cite_continuum,
    };
    for (int row = 0; row < production_count; row++)
        if (!narrow_width_add(sources, two_body_source(sources->physics, row), error))
            return false;
    const struct alp_source annihilation = {
        &continuum,
        &sources->physics->sm,
        .initial = side_of_pair(PARTICLE_ELECTRON),
        side_of(PARTICLE_PHOTON),
        1,
    };
    return narrow_width_add(sources, annihilation, error);
}

enum resolution on_shell_resolve(struct narrow_width *sources, const struct query *query,
                                 struct observable *observable, struct error *error)
{
    for (int row = 0; query->transition.final.count == 0 && row < production_count; row++)
        if (is_meson_decay(row) && side_is(&query->transition.initial, productions[row].parent))
            return resolved(observable, &meson_width, &sources->physics->production,
                            productions[row].parent);
    return narrow_width_resolve(sources, query, observable, error);
}

void on_shell_list(const struct narrow_width *sources, const struct lister *lister)
{
    for (int row = 0; row < sources->source_count; row++) {
        if (is_meson_decay(row))
            list_transition(lister, sources->sources[row].initial, (struct side){ 0 },
                            &meson_width);
        narrow_width_list_source(sources, &sources->sources[row], lister);
    }
}
