#include "families/precision/on_shell.h"

#include "families/precision/leptonic_decays.h"
#include "observables/two_body_source.h"

#include <string.h>

static bool is_open(const struct alp_source *source, double ma, double s)
{
    (void)s;
    const struct hadron_inputs *inputs = source->subject;
    return ma < hadron_decay_threshold(inputs->sm, source->row);
}

static double inverse_width(const struct alp_source *source)
{
    const struct hadron_inputs *inputs = source->subject;
    return 1 / inputs->sm->width[hadron_decays[source->row].parent];
}

static void fill_width(const struct mass_key *key, void *table)
{
    *(struct rate *)table = hadron_decays[key->item].formula == HADRON_BARYON
                                ? baryon_width(key->subject, key->item, key->ma)
                                : two_pion_width(key->subject, key->item, key->ma);
}

static void add_ratio(const struct alp_source *source, struct points *points, double s, double *out)
{
    (void)s;
    const struct mass_key key = { fill_width, source->subject, source->row };
    points_add_tabulated(points, key, inverse_width(source), out);
}

static void fill_leptonic(const struct mass_key *key, void *table)
{
    *(struct leptonic_form *)table = leptonic_form(key->subject, key->item, key->ma);
}

static void add_leptonic_ratio(const struct alp_source *source, struct points *points, double s,
                               double *out)
{
    (void)s;
    const struct mass_key key = { fill_leptonic, source->subject, source->row };
    const struct leptonic_form *form = points_table(points, key, sizeof *form);
    if (form)
        add_leptonic_width(form, source->row, &points->block, inverse_width(source), out);
}

static void cite_source(const struct alp_source *source, const struct citing *citing)
{
    hadron_decay_cite(source->subject, source->row, citing->citations);
}

bool on_shell_add_hadrons(struct narrow_width *sources, const struct hadron_inputs *inputs,
                          struct error *error)
{
    static const struct formula leptonic_ratio = {
        .measure = "branching_ratio",
        .unit = "1",
        .at_most_one = true,
        .needs = NEEDS_WEAK_CHARGES,
        .predict = narrow_width_predict,
        .cite = narrow_width_cite,
    };
    static const struct source_kind kinds[HADRON_FORMULAS] = {
        [HADRON_BARYON] = { &narrow_width_ratio, is_open, add_ratio, cite_source },
        [HADRON_TWO_PIONS] = { &narrow_width_ratio, is_open, add_ratio, cite_source },
        [HADRON_LEPTONIC] = { &leptonic_ratio, is_open, add_leptonic_ratio, cite_source },
    };
    for (int decay = 0; decay < hadron_decay_count; decay++) {
        const struct hadron_decay_row *row = &hadron_decays[decay];
        const struct alp_source source = {
            &kinds[row->formula], inputs, decay, side_of(row->parent), row->siblings, 1,
        };
        if (!narrow_width_add(sources, source, error))
            return false;
    }
    return true;
}

bool on_shell_add_leptons(struct narrow_width *sources, struct error *error)
{
    for (int row = 0; row < production_count; row++)
        if (productions[row].formula == PRODUCTION_LEPTON &&
            !narrow_width_add(sources, two_body_source(sources->physics, row), error))
            return false;
    return true;
}

/* The branching ratio times min(1, 2|c_R|²/(|c_R|² + |c_L|²)) [Calibbi:2020jvd]. */
static bool predict_right_handed(const struct observable *observable, struct points *points,
                                 double *out)
{
    if (!narrow_width_predict(observable, points, out))
        return false;
    const struct coupling_block *block = &points->block;
    FOR_EACH_POINT (i, block->count) {
        const struct chiral c = pair_couplings(block, PAIR_E_MU, i);
        const double right = abs2(c.R), share = 2 * right / (right + abs2(c.L));
        out[i] *= right > 0 ? lesser(share, 1) : 0;
    }
    return true;
}

enum resolution chiral_search_resolve(struct narrow_width *lepton_sources,
                                      const struct query *query, struct observable *observable,
                                      struct error *error)
{
    static const struct formula right_handed_ratio = {
        .measure = "branching_ratio",
        .unit = "1",
        .at_most_one = true,
        .predict = predict_right_handed,
        .cite = narrow_width_cite,
    };
    static const struct side electron_and_alp = { 2, { PARTICLE_ELECTRON, SPECIES_ALP } };
    if (!side_is(&query->transition.initial, PARTICLE_MUON) ||
        !side_equal(&query->transition.final, &electron_and_alp))
        return NOT_MINE;
    const char *chirality = cJSON_GetStringValue(json_member(query->entry, "chirality"));
    if (!chirality || strcmp(chirality, "right") != 0) {
        error_set(error, "'chirality' must be \"right\", or be left out");
        return REFUSED;
    }
    const enum resolution resolution =
        narrow_width_resolve(lepton_sources, query, observable, error);
    observable->formula = &right_handed_ratio;
    return resolution;
}
