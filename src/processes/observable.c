#include "processes/observable.h"

#include "base/names.h"
#include "base/text.h"
#include "decays/widths.h"

#include <stdio.h>
#include <string.h>

static const double S_LOWEST = 1e-20, S_HIGHEST = 1e20; /* GeV² */

static const char *const measure_functions[] = {
    [MEASURE_WIDTH] = "decay_width",
    [MEASURE_RATIO] = "branching_ratio",
    [MEASURE_CROSS_SECTION] = "cross_section",
    [MEASURE_MIXING] = "meson_mixing",
};

static const struct side alp = { 1, { SPECIES_ALP } };
static const struct side beams = { 2, { PARTICLE_ELECTRON, PARTICLE_ELECTRON } };

static struct side alone(int species)
{
    return (struct side){ 1, { (unsigned char)species } };
}

static struct side pair_of(int species)
{
    return (struct side){ 2, { (unsigned char)species, (unsigned char)species } };
}

/* The sibling, followed by the ALP or by what it decays to. */
static struct side final_state(const struct physics *physics, enum particle sibling, int channel)
{
    const struct side *products =
        channel == UNDECAYED ? &alp : &physics->channel_particles[channel];
    struct side side = { 1 + products->count, { (unsigned char)sibling } };
    memcpy(side.species + 1, products->species, (size_t)products->count);
    return side;
}

static void add_terms(const struct physics *physics, int production, enum particle sibling,
                      struct observable *observable)
{
    for (int channel = UNDECAYED; channel < CHANNEL_COUNT; channel++) {
        const struct side side = final_state(physics, sibling, channel);
        if (side_equal(&side, &observable->transition.final) &&
            observable->term_count < OBSERVABLE_MAX_TERMS)
            observable->terms[observable->term_count++] =
                (struct narrow_width_term){ production, channel };
    }
}

static bool found(struct observable *observable, enum observable_kind kind, int index)
{
    observable->kind = kind;
    observable->index = index;
    return true;
}

static bool match_decay(const struct physics *physics, int parent, struct observable *observable)
{
    const struct side *final = &observable->transition.final;
    for (int i = 0; i < OFFSHELL_COUNT; i++) {
        const struct side daughters = pair_of(offshell_decays[i].daughter);
        if ((int)offshell_decays[i].parent == parent && side_equal(&daughters, final))
            return found(observable, OBSERVABLE_OFFSHELL, i);
    }
    for (int i = 0; i < PRODUCTION_COUNT; i++) {
        if ((int)productions[i].parent != parent)
            continue;
        if (final->count == 0 && productions[i].formula != PRODUCTION_LEPTON)
            return found(observable, OBSERVABLE_MESON_WIDTH, parent);
        add_terms(physics, i, productions[i].daughter, observable);
    }
    return observable->term_count > 0 && found(observable, OBSERVABLE_PRODUCTION, 0);
}

static bool match_transition(const struct physics *physics, enum measure measure,
                             struct observable *observable)
{
    const struct transition *transition = &observable->transition;
    if (side_equal(&transition->initial, &beams)) {
        add_terms(physics, 0, PARTICLE_PHOTON, observable);
        return observable->term_count > 0 && found(observable, OBSERVABLE_CONTINUUM, 0);
    }
    if (!side_equal(&transition->initial, &alp))
        return transition->initial.count == 1 &&
               match_decay(physics, transition->initial.species[0], observable);
    if (transition->final.count == 0)
        return found(observable, OBSERVABLE_ALP_WIDTH, CHANNEL_COUNT);
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        if (side_equal(&transition->final, &physics->channel_particles[channel]))
            return found(observable,
                         measure == MEASURE_WIDTH ? OBSERVABLE_ALP_WIDTH : OBSERVABLE_ALP_RATIO,
                         channel);
    return false;
}

struct lister {
    const struct physics *physics;
    void (*visit)(const char *name, enum measure measure, void *context);
    void *context;
};

static void list(const struct lister *lister, struct side initial, struct side final,
                 enum measure measure)
{
    lister->visit(transition_name(&(struct transition){ initial, final }).text, measure,
                  lister->context);
}

void observable_list(const struct physics *physics,
                     void (*visit)(const char *name, enum measure measure, void *context),
                     void *context)
{
    const struct lister lister = { physics, visit, context };
    list(&lister, alp, (struct side){ 0 }, MEASURE_WIDTH);
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        list(&lister, alp, physics->channel_particles[channel], MEASURE_RATIO);
    for (int i = 0; i < PRODUCTION_COUNT; i++) {
        const struct production_row *row = &productions[i];
        if (row->formula != PRODUCTION_LEPTON)
            list(&lister, alone(row->parent), (struct side){ 0 }, MEASURE_WIDTH);
        for (int channel = UNDECAYED; channel < CHANNEL_COUNT; channel++)
            list(&lister, alone(row->parent), final_state(physics, row->daughter, channel),
                 MEASURE_RATIO);
    }
    for (int channel = UNDECAYED; channel < CHANNEL_COUNT; channel++)
        list(&lister, beams, final_state(physics, PARTICLE_PHOTON, channel), MEASURE_CROSS_SECTION);
    for (int i = 0; i < OFFSHELL_COUNT; i++)
        list(&lister, alone(offshell_decays[i].parent), pair_of(offshell_decays[i].daughter),
             MEASURE_RATIO);
    for (int i = 0; i < OSCILLATION_COUNT; i++)
        visit(oscillations[i].name, MEASURE_MIXING, context);
}

struct nearest_process {
    struct suggestion suggestion;
    struct transition_text name;
};

static void offer_process(const char *name, enum measure measure, void *context)
{
    (void)measure;
    struct nearest_process *nearest = context;
    suggestion_offer(&nearest->suggestion, name);
    if (nearest->suggestion.nearest == name) {
        snprintf(nearest->name.text, sizeof nearest->name.text, "%s", name);
        nearest->suggestion.nearest = nearest->name.text;
    }
}

/* `usual` is the name with the usual spelling of each particle. */
static bool unknown_process(const struct physics *physics, const char *name, const char *usual,
                            struct error *error)
{
    struct nearest_process nearest = { .suggestion.wanted = usual };
    observable_list(physics, offer_process, &nearest);
    nearest.suggestion.wanted = name;
    suggestion_report(&nearest.suggestion, "process", error);
    return false;
}

static enum measure measure_of(const struct observable *observable)
{
    switch (observable->kind) {
    case OBSERVABLE_ALP_WIDTH:
    case OBSERVABLE_MESON_WIDTH:
        return MEASURE_WIDTH;
    case OBSERVABLE_CONTINUUM:
        return MEASURE_CROSS_SECTION;
    case OBSERVABLE_OSCILLATION:
        return MEASURE_MIXING;
    default:
        return MEASURE_RATIO;
    }
}

static bool identify(const struct physics *physics, const char *name, enum measure measure,
                     struct observable *observable, struct error *error)
{
    const char *names[OSCILLATION_COUNT + 1] = { 0 };
    for (int i = 0; i < OSCILLATION_COUNT; i++)
        names[i] = oscillations[i].name;
    if (name_index(names, name) >= 0)
        return found(observable, OBSERVABLE_OSCILLATION, name_index(names, name));

    const bool parsed = transition_parse(name, &observable->transition, error);
    if (parsed && match_transition(physics, measure, observable))
        return true;
    if (measure == MEASURE_MIXING)
        return name_lookup(names, name, "mixing observable", error) >= 0;
    if (parsed)
        return unknown_process(physics, name, transition_name(&observable->transition).text, error);
    const bool one_word = !strstr(name, "->") && !strstr(name, "→") && !strchr(name, ' ');
    return one_word && measure == MEASURE_ANY ? unknown_process(physics, name, name, error) : false;
}

bool observable_resolve(const struct physics *physics, const char *name, enum measure measure,
                        double s, struct observable *observable, struct error *error)
{
    *observable = (struct observable){ .s = s };
    if (!identify(physics, name, measure, observable, error))
        return false;
    const enum measure actual = measure_of(observable);
    if (measure != MEASURE_ANY && measure != actual)
        return failure(error, "'%s' is not an observable of %s; use %s", name,
                       measure_functions[measure], measure_functions[actual]);
    if (actual != MEASURE_CROSS_SECTION)
        return s == 0 || failure(error, "'%s' is no cross section, so it takes no s", name);
    if (s == 0 && measure == MEASURE_ANY)
        return failure(error, "the cross section '%s' needs its s in GeV²: write {\"%s\", s}", name,
                       name);
    if (!(s >= S_LOWEST && s <= S_HIGHEST))
        return failure(error, "s must be positive, between %g and %g GeV², not %s", S_LOWEST,
                       S_HIGHEST, number_text(s).text);
    return true;
}

bool same_energy(double s1, double s2)
{
    return fabs(s1 - s2) <= 1e-6 * greater(s1, s2);
}

bool observable_equal(const struct observable *a, const struct observable *b)
{
    return a->kind == b->kind && a->index == b->index && same_energy(a->s, b->s) &&
           memcmp(a->terms, b->terms, sizeof a->terms) == 0;
}

struct transition_text observable_key(const char *name)
{
    struct transition transition;
    struct error ignored;
    if (transition_parse(name, &transition, &ignored))
        return transition_key(&transition);
    struct transition_text key;
    snprintf(key.text, sizeof key.text, "%s", name);
    return key;
}

struct transition_text observable_tex(const struct observable *observable)
{
    const struct transition_text plain = transition_tex(&observable->transition);
    struct transition_text tex = plain;
    if (observable->kind == OBSERVABLE_OSCILLATION)
        snprintf(tex.text, sizeof tex.text, "%s", oscillations[observable->index].tex);
    else if (observable->transition.final.count == 0)
        snprintf(tex.text, sizeof tex.text, "\\Gamma(%.100s)", plain.text);
    return tex;
}

double observable_uncertainty(const struct physics *physics, const struct observable *observable)
{
    if (observable->kind == OBSERVABLE_OFFSHELL)
        return physics->offshell_uncertainty[observable->index];
    if (observable->kind == OBSERVABLE_OSCILLATION)
        return physics->oscillation_uncertainty[observable->index];
    return 0;
}

static bool cite_terms(const struct physics *physics, const struct observable *observable,
                       double lightest, double heaviest, struct citations *citations)
{
    bool decays = false;
    for (int i = 0; i < observable->term_count; i++) {
        const int production = observable->terms[i].production;
        const int channel = observable->terms[i].channel;
        if (channel != UNDECAYED && heaviest <= channel_threshold(&physics->sm, channel))
            continue;
        const bool continuum = observable->kind == OBSERVABLE_CONTINUUM;
        if (continuum ? square(lightest) >= observable->s
                      : !production_is_open(&physics->sm, production, lightest))
            continue;
        if (!continuum)
            production_cite(&physics->production, production, citations);
        if (continuum || physics->production.of[production].resonant_fraction > 0)
            continuum_cite(citations);
        decays |= channel != UNDECAYED;
    }
    return decays;
}

bool observable_cite(const struct physics *physics, const struct observable *observable,
                     double lightest, double heaviest, struct citations *citations)
{
    switch (observable->kind) {
    case OBSERVABLE_ALP_WIDTH:
        decay_cite(&physics->decays[0], observable->index, lightest, heaviest, citations);
        return false;
    case OBSERVABLE_MESON_WIDTH:
        for (int i = 0; i < PRODUCTION_COUNT; i++)
            if ((int)productions[i].parent == observable->index &&
                production_is_open(&physics->sm, i, lightest))
                production_cite(&physics->production, i, citations);
        return false;
    case OBSERVABLE_PRODUCTION:
    case OBSERVABLE_CONTINUUM:
        return cite_terms(physics, observable, lightest, heaviest, citations);
    case OBSERVABLE_OFFSHELL:
        offshell_cite(observable->index, citations);
        return true;
    case OBSERVABLE_OSCILLATION:
        oscillation_cite(&physics->oscillation, observable->index, lightest, heaviest, citations);
        return false;
    default:
        return true;
    }
}
