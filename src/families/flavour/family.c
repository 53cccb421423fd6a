#include "families/flavour/family.h"

#include "families/flavour/offshell.h"
#include "families/flavour/on_shell.h"
#include "families/flavour/oscillations.h"

#include <stdlib.h>
#include <string.h>

/* The id of an off-shell decay or of a mixing observable is its row. */
struct flavour {
    struct narrow_width sources;
    struct offshell_constants *offshell;
    struct oscillation_inputs oscillation;
    /* One standard deviation of the Standard Model's prediction, by row. */
    double *offshell_uncertainty, *oscillation_uncertainty;
};

static const struct coupling_block no_couplings = { .count = 1 };

static bool predict_offshell(const struct observable *observable, struct points *points,
                             double *out)
{
    const struct flavour *flavour = observable->subject;
    offshell_branching_ratio(&flavour->offshell[observable->id], points->ma, &points->block,
                             points_decays(points)->total_width, out);
    return true;
}

static double standard_offshell(const struct observable *observable, double ma)
{
    const struct flavour *flavour = observable->subject;
    double no_width[LANES] = { 0 }, value[LANES];
    offshell_branching_ratio(&flavour->offshell[observable->id], ma, &no_couplings, no_width,
                             value);
    return value[0];
}

static void cite_offshell(const struct observable *observable, const struct citing *citing)
{
    cite(citing->citations, offshell_decays[observable->id].keys);
    cite_total_width(citing);
}

static void fill_oscillation(const struct mass_key *key, void *table)
{
    *(struct oscillation_form *)table = oscillation_form(key->subject, key->item, key->ma);
}

static bool predict_oscillation(const struct observable *observable, struct points *points,
                                double *out)
{
    const struct flavour *flavour = observable->subject;
    const struct mass_key key = { fill_oscillation, &flavour->oscillation,
                                  oscillations[observable->id].meson };
    const struct oscillation_form *form = points_table(points, key, sizeof *form);
    if (form && form->predicted)
        oscillation_evaluate(&flavour->oscillation, observable->id, form, &points->block, out);
    else
        points_fill(points, NAN, out);
    return true;
}

static double standard_oscillation(const struct observable *observable, double ma)
{
    const struct flavour *flavour = observable->subject;
    const struct oscillation_form form =
        oscillation_form(&flavour->oscillation, oscillations[observable->id].meson, ma);
    double value[LANES] = { NAN };
    if (form.predicted)
        oscillation_evaluate(&flavour->oscillation, observable->id, &form, &no_couplings, value);
    return value[0];
}

static void cite_oscillation(const struct observable *observable, const struct citing *citing)
{
    const struct flavour *flavour = observable->subject;
    oscillation_cite(&flavour->oscillation, observable->id, citing->lightest, citing->heaviest,
                     citing->citations);
}

static const struct formula offshell_ratio = {
    .measure = "branching_ratio",
    .unit = "1",
    .at_most_one = true,
    .predict = predict_offshell,
    .cite = cite_offshell,
    .standard_value = standard_offshell,
};
static const struct formula mixing = {
    .measure = "meson_mixing",
    .unit = "1",
    .noun = "mixing observable",
    .predict = predict_oscillation,
    .cite = cite_oscillation,
    .standard_value = standard_oscillation,
};

static int offshell_row(const struct transition *transition)
{
    for (int row = 0; row < offshell_count; row++) {
        const struct side daughters = side_of_pair(offshell_decays[row].daughter);
        if (side_is(&transition->initial, offshell_decays[row].parent) &&
            side_equal(&transition->final, &daughters))
            return row;
    }
    return -1;
}

static int oscillation_row(const char *name)
{
    for (int row = 0; row < oscillation_count; row++)
        if (strcmp(name, oscillations[row].name) == 0)
            return row;
    return -1;
}

/* The keys are read like any other name, so that an alias cannot silently give zero. */
static void read_uncertainties(struct flavour *flavour, struct input block)
{
    const cJSON *entry;
    cJSON_ArrayForEach (entry, block.node) {
        const char *name = entry->string ? entry->string : "a row";
        const double sigma = input_number(block, name);
        struct transition transition;
        if (oscillation_row(name) >= 0)
            flavour->oscillation_uncertainty[oscillation_row(name)] = sigma;
        else if (transition_recognise(name, &transition) && offshell_row(&transition) >= 0)
            flavour->offshell_uncertainty[offshell_row(&transition)] = sigma;
        else
            input_reject(block, name, "an observable with a Standard Model part");
    }
}

static bool load(void *state, const struct physics *physics, struct input_file *file,
                 struct error *error)
{
    struct flavour *flavour = state;
    *flavour = (struct flavour){
        .sources.physics = physics,
        .offshell = calloc((size_t)offshell_count, sizeof *flavour->offshell),
        .offshell_uncertainty = calloc((size_t)offshell_count, sizeof(double)),
        .oscillation_uncertainty = calloc((size_t)oscillation_count, sizeof(double)),
    };
    if (!flavour->offshell || !flavour->offshell_uncertainty || !flavour->oscillation_uncertainty)
        return out_of_memory(error);
    offshell_read(flavour->offshell, &physics->sm, &physics->production.kaon, file);
    oscillation_inputs_read(&flavour->oscillation, &physics->sm, file);
    read_uncertainties(flavour, input_block(file, "theory_uncertainty"));
    return on_shell_add_sources(&flavour->sources, error);
}

static void release(void *state)
{
    struct flavour *flavour = state;
    narrow_width_free(&flavour->sources);
    free(flavour->offshell);
    free(flavour->offshell_uncertainty);
    free(flavour->oscillation_uncertainty);
}

static enum resolution resolve(void *state, const struct query *query,
                               struct observable *observable, struct error *error)
{
    struct flavour *flavour = state;
    int row = oscillation_row(query->name);
    if (row >= 0) {
        observable->tex = oscillations[row].tex;
        observable->unit = oscillations[row].unit;
        observable->uncertainty = flavour->oscillation_uncertainty[row];
        return resolved(observable, &mixing, flavour, row);
    }
    row = offshell_row(&query->transition);
    if (row >= 0) {
        observable->uncertainty = flavour->offshell_uncertainty[row];
        return resolved(observable, &offshell_ratio, flavour, row);
    }
    return on_shell_resolve(&flavour->sources, query, observable, error);
}

static void list(const void *state, const struct lister *lister)
{
    const struct flavour *flavour = state;
    on_shell_list(&flavour->sources, lister);
    for (int row = 0; row < offshell_count; row++)
        list_transition(lister, side_of(offshell_decays[row].parent),
                        side_of_pair(offshell_decays[row].daughter), &offshell_ratio);
    for (int row = 0; row < oscillation_count; row++)
        lister->visit(oscillations[row].name, &mixing, lister->context);
}

static const char *const catalogue_files[] = { "measurements.json", "sectors.json", NULL };

const struct family flavour_family = {
    .name = "flavour",
    .data_file = "flavour.json",
    .state_size = sizeof(struct flavour),
    .load = load,
    .resolve = resolve,
    .list = list,
    .release = release,
    .catalogue_files = catalogue_files,
};
