#include "observables/narrow_width.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { UNDECAYED = -1 };

struct term {
    const struct alp_source *source;
    int channel[2]; /* of each ALP; UNDECAYED also for a second that is not there */
};

/* All the ways to one list of particles. */
struct product {
    struct product *next;
    const struct physics *physics;
    struct transition transition;
    int term_count;
    struct term terms[];
};

const struct formula narrow_width_ratio = {
    .measure = "branching_ratio",
    .unit = "1",
    .at_most_one = true,
    .predict = narrow_width_predict,
    .cite = narrow_width_cite,
};
const struct formula narrow_width_cross_section = {
    .measure = "cross_section",
    .unit = "pb",
    .takes_s = true,
    .predict = narrow_width_predict,
    .cite = narrow_width_cite,
};

bool narrow_width_add(struct narrow_width *table, struct alp_source source, struct error *error)
{
    struct alp_source *grown =
        grown_by_one(table->sources, (size_t)table->source_count, sizeof *grown);
    if (!grown)
        return out_of_memory(error);
    table->sources = grown;
    grown[table->source_count++] = source;
    return true;
}

void narrow_width_free(struct narrow_width *table)
{
    for (struct product *product; (product = table->products); free(product))
        table->products = product->next;
    free(table->sources);
}

/* The siblings, followed by the ALPs or by what they decay to; false if that makes no product. */
static bool final_state(const struct physics *physics, const struct term *term, struct side *side)
{
    static const struct side alp = { 1, { SPECIES_ALP } };
    *side = term->source->siblings;
    for (int n = 0; n < term->source->alps; n++) {
        const int channel = term->channel[n];
        if (channel != UNDECAYED && channels[channel].off_shell)
            return false;
        if (!side_append(side, channel == UNDECAYED ? &alp : &physics->channel_particles[channel]))
            return false;
    }
    return true;
}

static struct term first_term(const struct alp_source *source)
{
    return (struct term){ source, { UNDECAYED, UNDECAYED } };
}

/* Steps through the channels, or through their ordered pairs; false after the last. */
static bool next_term(struct term *term)
{
    const bool two = term->source->alps == 2;
    if (two && term->channel[0] != UNDECAYED && ++term->channel[1] < CHANNEL_COUNT)
        return true;
    term->channel[1] = two ? 0 : UNDECAYED;
    return ++term->channel[0] < CHANNEL_COUNT;
}

static bool holds_all(const struct side *side, const struct side *part)
{
    for (int n = 0; n < part->count; n++)
        if (!memchr(side->species, part->species[n], (size_t)side->count))
            return false;
    return true;
}

/* A quick test, since two ALPs have nearly two thousand pairs of channels. */
static bool may_give(const struct physics *physics, int channel, const struct side *final)
{
    return channel == UNDECAYED || holds_all(final, &physics->channel_particles[channel]);
}

/* Counts them, and stores them if there is a place. */
static int find_terms(const struct narrow_width *table, const struct transition *transition,
                      struct term *terms)
{
    int count = 0;
    for (int n = 0; n < table->source_count; n++) {
        if (!side_equal(&table->sources[n].initial, &transition->initial) ||
            !holds_all(&transition->final, &table->sources[n].siblings))
            continue;
        struct term term = first_term(&table->sources[n]);
        do {
            struct side side;
            if (!may_give(table->physics, term.channel[0], &transition->final) ||
                !final_state(table->physics, &term, &side) ||
                !side_equal(&side, &transition->final))
                continue;
            if (terms)
                terms[count] = term;
            count++;
        } while (next_term(&term));
    }
    return count;
}

static const struct product *known_product(const struct narrow_width *table,
                                           const struct transition *transition)
{
    const struct product *product = table->products;
    while (product && !transition_equal(&product->transition, transition))
        product = product->next;
    return product;
}

static double leading_mass(const struct sm *sm, const struct side *side, int index)
{
    return index < side->count ? species_mass(sm, side->species[index]) : NAN;
}

/* Where the ALP can be either of two pairs, the sibling is the particle written first. */
static void set_kinematics(const struct product *product, struct observable *observable)
{
    const struct sm *sm = &product->physics->sm;
    const struct side *final = &observable->transition.final;
    const struct alp_source *source = product->terms[0].source;
    observable->alps = source->alps;
    observable->parent_mass = source->initial.count == 1
                                  ? species_mass(sm, source->initial.species[0])
                                  : sqrt(observable->s);
    observable->sibling_mass =
        source->siblings.count > 0 ? leading_mass(sm, &source->siblings, 0) : 0;
    for (int t = 0; t < product->term_count; t++) {
        const struct side *siblings = &product->terms[t].source->siblings;
        if (memchr(siblings->species, final->species[0], (size_t)siblings->count))
            observable->sibling_mass = leading_mass(sm, final, 0);
    }
    observable->pair_mass = leading_mass(sm, final, 0) + leading_mass(sm, final, 1);
}

enum resolution narrow_width_resolve(struct narrow_width *table, const struct query *query,
                                     struct observable *observable, struct error *error)
{
    const struct product *product = known_product(table, &query->transition);
    if (!product) {
        const int count = find_terms(table, &query->transition, NULL);
        if (count == 0)
            return NOT_MINE;
        struct product *added = calloc(1, sizeof *added + (size_t)count * sizeof(struct term));
        if (!added)
            return (void)out_of_memory(error), REFUSED;
        *added = (struct product){ table->products, table->physics, query->transition, count };
        find_terms(table, &query->transition, added->terms);
        product = table->products = added;
    }
    set_kinematics(product, observable);
    return resolved(observable, product->terms[0].source->kind->formula, product, 0);
}

void narrow_width_list_source(const struct narrow_width *table, const struct alp_source *source,
                              const struct lister *lister)
{
    struct term term = first_term(source);
    do {
        struct side side;
        const bool repeats = source->alps == 2 && term.channel[1] < term.channel[0];
        if (!repeats && final_state(table->physics, &term, &side))
            list_transition(lister, source->initial, side, source->kind->formula);
    } while (next_term(&term));
}

void narrow_width_list(const struct narrow_width *table, const struct lister *lister)
{
    for (int n = 0; n < table->source_count; n++)
        narrow_width_list_source(table, &table->sources[n], lister);
}

/* Whether the term is open at any mass of a range. */
static bool is_open(const struct decay_model *model, const struct term *term, double lightest,
                    double heaviest, double s)
{
    for (int n = 0; n < 2; n++)
        if (term->channel[n] != UNDECAYED && heaviest <= model->threshold[term->channel[n]])
            return false;
    return term->source->kind->is_open(term->source, lightest, s);
}

static void fill_source_rate(const struct block_key *key, struct points *points, void *out)
{
    const struct alp_source *source = key->subject;
    points_fill(points, 0, out);
    source->kind->add_rate(source, points, key->s, out);
}

VECTORISED static void add_term(const struct term *term, const double *produced,
                                struct points *points, double *out)
{
    const int count = points->block.count;
    double first[BLOCK_POINTS], second[BLOCK_POINTS];
    if (term->channel[0] == UNDECAYED)
        points_fill(points, 1, first);
    else
        points_branching_ratio(points, term->channel[0], first);
    if (term->channel[1] != UNDECAYED) {
        points_branching_ratio(points, term->channel[1], second);
        FOR_EACH_POINT (i, count)
            first[i] *= second[i];
    }
    FOR_EACH_POINT (i, count)
        out[i] += produced[i] * first[i];
}

bool narrow_width_predict(const struct observable *observable, struct points *points, double *out)
{
    const struct product *product = observable->subject;
    bool open = false;
    for (const struct term *term = product->terms; term < product->terms + product->term_count;
         term++) {
        if (!is_open(points->model, term, points->ma, points->ma, observable->s))
            continue;
        const struct block_key key = { fill_source_rate, term->source, .s = observable->s };
        const double *produced = points_shared(points, key, sizeof(double[BLOCK_POINTS]));
        if (!produced)
            return false;
        if (!open)
            points_fill(points, 0, out);
        add_term(term, produced, points, out);
        open = true;
    }
    return open;
}

void narrow_width_cite(const struct observable *observable, const struct citing *citing)
{
    const struct product *product = observable->subject;
    for (const struct term *term = product->terms; term < product->terms + product->term_count;
         term++) {
        if (!is_open(citing->model, term, citing->lightest, citing->heaviest, observable->s))
            continue;
        term->source->kind->cite(term->source, citing);
        for (int n = 0; n < 2; n++)
            if (term->channel[n] != UNDECAYED)
                cite_branching_ratio(term->channel[n], citing);
    }
}
