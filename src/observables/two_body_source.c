#include "observables/two_body_source.h"

#include "production/continuum.h"

static void fill_width(const struct mass_key *key, void *table)
{
    *(struct rate *)table = production_width(key->subject, key->item, key->ma);
}

static void fill_continuum(const struct mass_key *key, void *table)
{
    *(struct rate *)table = continuum_branching_ratio(key->subject, key->item, key->ma);
}

static void add_tabulated(struct points *points, table_filler *fill, int production, double factor,
                          double *out)
{
    const struct mass_key key = { fill, &points->physics->production, production };
    points_add_tabulated(points, key, factor, out);
}

void add_two_body_width(struct points *points, int production, double factor, double *out)
{
    if (production_is_open(&points->physics->sm, production, points->ma))
        add_tabulated(points, fill_width, production, factor, out);
}

static bool is_open(const struct alp_source *source, double ma, double s)
{
    (void)s;
    const struct production_inputs *inputs = source->subject;
    return production_is_open(inputs->sm, source->row, ma);
}

static void add_ratio(const struct alp_source *source, struct points *points, double s, double *out)
{
    (void)s;
    const struct production_inputs *inputs = source->subject;
    const int row = source->row;
    add_two_body_width(points, row, 1 / inputs->sm->width[productions[row].parent], out);
    if (inputs->of[row].resonant_fraction > 0)
        add_tabulated(points, fill_continuum, row, 1, out);
}

static void cite_source(const struct alp_source *source, const struct citing *citing)
{
    const struct production_inputs *inputs = source->subject;
    production_cite(inputs, source->row, citing->citations);
    if (inputs->of[source->row].resonant_fraction > 0)
        continuum_cite(citing->citations);
}

struct alp_source two_body_source(const struct physics *physics, int production)
{
    static const struct source_kind kind = { &narrow_width_ratio, is_open, add_ratio, cite_source };
    const struct production_row *row = &productions[production];
    return (struct alp_source){
        &kind, &physics->production, production, side_of(row->parent), side_of(row->daughter), 1,
    };
}
