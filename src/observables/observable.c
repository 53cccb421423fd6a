/* The names and labels of observables, and the helpers that family.h offers to a family. */
#include "observables/family.h"

#include "decays/sources.h"

#include <stdio.h>
#include <string.h>

bool same_energy(double s1, double s2)
{
    return fabs(s1 - s2) <= 1e-6 * greater(s1, s2);
}

bool observable_same_name(const struct observable *a, const struct observable *b)
{
    return strcmp(a->key.text, b->key.text) == 0 && same_energy(a->s, b->s);
}

struct transition_text observable_key(const char *name)
{
    struct transition transition;
    if (transition_recognise(name, &transition))
        return transition_key(&transition);
    struct transition_text key;
    snprintf(key.text, sizeof key.text, "%s", name);
    return key;
}

struct transition_text observable_tex(const struct observable *observable)
{
    const struct transition_text plain = transition_tex(&observable->transition);
    struct transition_text tex = plain;
    if (observable->tex)
        snprintf(tex.text, sizeof tex.text, "%s", observable->tex);
    else if (observable->transition.final.count == 0)
        snprintf(tex.text, sizeof tex.text, "\\Gamma(%.100s)", plain.text);
    return tex;
}

bool query_measure_is(const struct query *query, const struct formula *formula)
{
    return query->measure && strcmp(query->measure, formula->measure) == 0;
}

void list_transition(const struct lister *lister, struct side initial, struct side final,
                     const struct formula *formula)
{
    lister->visit(transition_name(&(struct transition){ initial, final }).text, formula,
                  lister->context);
}

void cite_width(enum channel channel, const struct citing *citing)
{
    decay_cite(citing->model, channel, citing->lightest, citing->heaviest, citing->citations);
}

void cite_total_width(const struct citing *citing)
{
    cite_width(CHANNEL_COUNT, citing);
}

void cite_branching_ratio(enum channel channel, const struct citing *citing)
{
    cite_total_width(citing);
    cite_width(channel, citing);
}
