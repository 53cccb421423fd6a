#include "families/precision/family.h"

#include "base/names.h"
#include "families/precision/muonium.h"
#include "families/precision/on_shell.h"
#include "families/precision/three_leptons.h"

#include <stdlib.h>
#include <string.h>

/* The id of a moment is its lepton, and that of a decay of a lepton its row. */
struct precision {
    struct rule rule;
    struct hadron_inputs hadrons;
    struct dipole_inputs dipoles;
    struct three_lepton_inputs three_leptons;
    struct muonium_inputs muonium;
    struct narrow_width hadron_sources, lepton_sources;
    struct observable *real_alp; /* the part of each ℓ → 3ℓ′ in which the ALP is on its shell */
};

/* ℓ_j → ℓ_i γ */
static const struct {
    int j, i;
} radiative_decays[] = {
    { LEPTON_MU, LEPTON_E },
    { LEPTON_TAU, LEPTON_E },
    { LEPTON_TAU, LEPTON_MU },
};

static bool predict_anomaly(const struct observable *observable, struct points *points, double *out)
{
    const struct precision *precision = observable->subject;
    return anomalous_moment(&precision->dipoles, points, observable->id, out);
}

static bool predict_electric(const struct observable *observable, struct points *points,
                             double *out)
{
    const struct precision *precision = observable->subject;
    return electric_dipole_moment(&precision->dipoles, points, observable->id, out);
}

static bool predict_radiative(const struct observable *observable, struct points *points,
                              double *out)
{
    const struct precision *precision = observable->subject;
    return radiative_ratio(&precision->dipoles, points, radiative_decays[observable->id].i,
                           radiative_decays[observable->id].j, out);
}

static void cite_dipole(const struct observable *observable, const struct citing *citing)
{
    const struct precision *precision = observable->subject;
    cite(citing->citations, precision->dipoles.sources.keys);
}

static bool predict_muonium(const struct observable *observable, struct points *points, double *out)
{
    const struct precision *precision = observable->subject;
    return muonium_conversion(&precision->muonium, points, out);
}

static void cite_muonium(const struct observable *observable, const struct citing *citing)
{
    const struct precision *precision = observable->subject;
    cite(citing->citations, precision->muonium.sources.keys);
}

/* At each mass the ALP is either real or virtual. */
static bool predict_three_leptons(const struct observable *observable, struct points *points,
                                  double *out)
{
    const struct precision *precision = observable->subject;
    if (points->ma < three_lepton_threshold(precision->dipoles.sm, observable->id))
        return narrow_width_predict(&precision->real_alp[observable->id], points, out);
    return three_lepton_ratio(&precision->three_leptons, points, observable->id, out);
}

static void cite_three_leptons(const struct observable *observable, const struct citing *citing)
{
    const struct precision *precision = observable->subject;
    narrow_width_cite(&precision->real_alp[observable->id], citing);
    if (citing->heaviest >= three_lepton_threshold(precision->dipoles.sm, observable->id)) {
        cite(citing->citations, precision->three_leptons.sources.keys);
        cite_dipole(observable, citing);
    }
}

static const struct formula anomaly = {
    .measure = "lepton_observable",
    .unit = "1",
    .noun = "lepton observable",
    .needs = DIPOLE_NEEDS,
    .predict = predict_anomaly,
    .cite = cite_dipole,
};
static const struct formula electric = {
    .measure = "lepton_observable",
    .unit = "e cm",
    .noun = "lepton observable",
    .needs = DIPOLE_NEEDS,
    .predict = predict_electric,
    .cite = cite_dipole,
};
static const struct formula conversion = {
    .measure = "lepton_observable",
    .unit = "1",
    .noun = "lepton observable",
    .predict = predict_muonium,
    .cite = cite_muonium,
};
static const struct formula radiative = {
    .measure = "branching_ratio",
    .unit = "1",
    .at_most_one = true,
    .needs = DIPOLE_NEEDS,
    .predict = predict_radiative,
    .cite = cite_dipole,
};
static const struct formula three_leptons = {
    .measure = "branching_ratio",
    .unit = "1",
    .at_most_one = true,
    .needs = DIPOLE_NEEDS,
    .predict = predict_three_leptons,
    .cite = cite_three_leptons,
};

// clang-format off
static const struct {
    const char *name, *tex;
    const struct formula *formula;
    int lepton;
} lepton_observables[] = {
    { "delta_a_e",   "\\Delta a_e",             &anomaly,  LEPTON_E },
    { "delta_a_mu",  "\\Delta a_\\mu",          &anomaly,  LEPTON_MU },
    { "delta_a_tau", "\\Delta a_\\tau",         &anomaly,  LEPTON_TAU },
    { "d_e",         "d_e",                     &electric, LEPTON_E },
    { "d_mu",        "d_\\mu",                  &electric, LEPTON_MU },
    { "d_tau",       "d_\\tau",                 &electric, LEPTON_TAU },
    { "P_muonium",   "P(\\mathrm{Mu} \\to \\overline{\\mathrm{Mu}})", &conversion },
};
// clang-format on

static struct transition radiative_transition(int decay)
{
    return (struct transition){
        side_of(lepton_particle(radiative_decays[decay].j)),
        { 2, { (unsigned char)lepton_particle(radiative_decays[decay].i), PARTICLE_PHOTON } },
    };
}

static int find_decay(struct transition (*transition_of)(int decay), int count,
                      const struct transition *wanted)
{
    for (int decay = 0; decay < count; decay++) {
        const struct transition transition = transition_of(decay);
        if (transition_equal(&transition, wanted))
            return decay;
    }
    return -1;
}

static int radiative_row(const struct transition *transition)
{
    return find_decay(radiative_transition, COUNT_OF(radiative_decays), transition);
}

static int three_lepton_row(const struct transition *transition)
{
    return find_decay(three_lepton_transition, three_lepton_count, transition);
}

static int lepton_observable_row(const char *name)
{
    for (int row = 0; row < COUNT_OF(lepton_observables); row++)
        if (strcmp(name, lepton_observables[row].name) == 0)
            return row;
    return -1;
}

static bool load(void *state, const struct physics *physics, struct input_file *file,
                 struct error *error)
{
    struct precision *precision = state;
    precision->hadron_sources.physics = precision->lepton_sources.physics = physics;
    precision->real_alp = calloc((size_t)three_lepton_count, sizeof *precision->real_alp);
    if (!precision->real_alp)
        return out_of_memory(error);
    dipole_inputs_read(&precision->dipoles, &physics->sm, file);
    three_lepton_inputs_read(&precision->three_leptons, &precision->dipoles, &precision->rule,
                             file);
    muonium_inputs_read(&precision->muonium, precision->dipoles.alpha, file);
    return rule_init(&precision->rule, error) &&
           hadron_inputs_read(&precision->hadrons, physics, &precision->rule, file, error) &&
           on_shell_add_hadrons(&precision->hadron_sources, &precision->hadrons, error) &&
           on_shell_add_leptons(&precision->lepton_sources, error);
}

static void release(void *state)
{
    struct precision *precision = state;
    narrow_width_free(&precision->hadron_sources);
    narrow_width_free(&precision->lepton_sources);
    hadron_inputs_free(&precision->hadrons);
    free(precision->real_alp);
}

/* The observable keeps the real ALP's kinematics. */
static enum resolution resolve_three_leptons(struct precision *precision, int row,
                                             const struct query *query,
                                             struct observable *observable, struct error *error)
{
    if (narrow_width_resolve(&precision->lepton_sources, query, observable, error) != RESOLVED)
        return REFUSED;
    precision->real_alp[row] = *observable;
    return resolved(observable, &three_leptons, precision, row);
}

static enum resolution resolve(void *state, const struct query *query,
                               struct observable *observable, struct error *error)
{
    struct precision *precision = state;
    if (json_member(query->entry, "chirality"))
        return chiral_search_resolve(&precision->lepton_sources, query, observable, error);
    int row = lepton_observable_row(query->name);
    if (row >= 0) {
        observable->tex = lepton_observables[row].tex;
        return resolved(observable, lepton_observables[row].formula, precision,
                        lepton_observables[row].lepton);
    }
    row = radiative_row(&query->transition);
    if (row >= 0)
        return resolved(observable, &radiative, precision, row);
    row = three_lepton_row(&query->transition);
    if (row >= 0)
        return resolve_three_leptons(precision, row, query, observable, error);
    return narrow_width_resolve(&precision->hadron_sources, query, observable, error);
}

static void list(const void *state, const struct lister *lister)
{
    const struct precision *precision = state;
    narrow_width_list(&precision->hadron_sources, lister);
    for (int row = 0; row < COUNT_OF(radiative_decays); row++) {
        const struct transition decay = radiative_transition(row);
        list_transition(lister, decay.initial, decay.final, &radiative);
    }
    for (int row = 0; row < COUNT_OF(lepton_observables); row++)
        lister->visit(lepton_observables[row].name, lepton_observables[row].formula,
                      lister->context);
}

/* The flavour family knows these decays for a real ALP only, and lists them. It keeps the searches
 * that depend on the ALP's lifetime, which a virtual one does not have. */
static bool takes_over(const struct query *query)
{
    const char *signature = cJSON_GetStringValue(json_member(query->entry, "signature"));
    return three_lepton_row(&query->transition) >= 0 &&
           (!signature || strcmp(signature, "flat") == 0);
}

static const char *const entry_keys[] = { "chirality", NULL };

const struct family precision_family = {
    .name = "precision",
    .data_file = "precision.json",
    .state_size = sizeof(struct precision),
    .load = load,
    .resolve = resolve,
    .list = list,
    .release = release,
    .takes_over = takes_over,
    .entry_keys = entry_keys,
};
