/* Loading the families, and asking them for a name. */
#include "observables/family.h"

#include "base/names.h"
#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double S_LOWEST = 1e-20, S_HIGHEST = 1e20; /* GeV² */

bool registry_init(struct registry *registry, const struct physics *physics,
                   const struct family *const *families, const char *data_folder,
                   struct error *error)
{
    size_t count = 0;
    while (families[count])
        count++;
    *registry =
        (struct registry){ physics, data_folder, families, calloc(count + 1, sizeof(void *)) };
    return registry->states || out_of_memory(error);
}

static void free_state(const struct family *family, void *state)
{
    if (state && family->release)
        family->release(state);
    free(state);
}

void registry_free(struct registry *registry)
{
    for (int n = 0; registry->states && registry->families[n]; n++)
        free_state(registry->families[n], registry->states[n]);
    free(registry->states);
    *registry = (struct registry){ 0 };
}

bool registry_load(const struct registry *registry, const struct family *family,
                   struct input_file *file, struct error *error)
{
    int n = 0;
    while (registry->families[n] != family)
        n++;
    if (registry->states[n])
        return true;
    void *state = calloc(1, family->state_size);
    if (!state)
        return out_of_memory(error);
    if (family->load(state, registry->physics, file, error) && !(file && file->failed))
        registry->states[n] = state;
    else
        free_state(family, state);
    return registry->states[n] != NULL;
}

/* NULL on failure. */
static void *state_of(const struct registry *registry, int n, struct error *error)
{
    const struct family *family = registry->families[n];
    if (registry->states[n])
        return registry->states[n];
    struct input_file file;
    if (!family->data_file) {
        registry_load(registry, family, NULL, error);
    } else if (input_open(&file, registry->data_folder, family->data_file, error)) {
        registry_load(registry, family, &file, error);
        input_close(&file);
    }
    return registry->states[n];
}

bool registry_list(const struct registry *registry, const struct lister *lister,
                   struct error *error)
{
    for (int n = 0; registry->families[n]; n++) {
        const void *state = state_of(registry, n, error);
        if (!state)
            return false;
        registry->families[n]->list(state, lister);
    }
    return true;
}

const struct family *registry_key_reader(const struct registry *registry, const char *key)
{
    for (const struct family *const *family = registry->families; *family; family++)
        if ((*family)->entry_keys && name_index((*family)->entry_keys, key) >= 0)
            return *family;
    return NULL;
}

static const cJSON *family_member(const struct registry *registry, const cJSON *entry)
{
    for (const cJSON *member = cJSON_IsObject(entry) ? entry->child : NULL; member;
         member = member->next)
        if (!cJSON_IsNull(member) && registry_key_reader(registry, member->string))
            return member;
    return NULL;
}

const struct family *registry_entry_reader(const struct registry *registry, const cJSON *entry)
{
    const cJSON *member = family_member(registry, entry);
    return member ? registry_key_reader(registry, member->string) : NULL;
}

static const struct family *first_to_ask(const struct registry *registry, const struct query *query)
{
    const struct family *first = registry_entry_reader(registry, query->entry);
    if (first || query->home)
        return first ? first : query->home;
    for (const struct family *const *family = registry->families; *family; family++)
        if ((*family)->takes_over && (*family)->takes_over(query))
            first = *family;
    return first;
}

/* Asks either the family `first` alone, or all the others in order. */
static enum resolution ask(const struct registry *registry, const struct query *query,
                           const struct family *first, bool others, struct observable *observable,
                           struct error *error)
{
    enum resolution resolution = NOT_MINE;
    for (int n = 0; resolution == NOT_MINE && registry->families[n]; n++) {
        const struct family *family = registry->families[n];
        if ((family == first) == others)
            continue;
        void *state = state_of(registry, n, error);
        *observable =
            (struct observable){ .family = family, .s = query->s, .transition = query->transition };
        resolution = state ? family->resolve(state, query, observable, error) : REFUSED;
    }
    return resolution;
}

/* The nearest of all names, and the words that the wanted measure knows. */
struct hints {
    const struct query *query;
    struct suggestion suggestion;
    struct transition_text nearest;
    const char *noun;
    int word_count;
    const char *words[64];
};

static void collect_hint(const char *name, const struct formula *formula, void *context)
{
    struct hints *hints = context;
    if (formula->noun && query_measure_is(hints->query, formula) &&
        hints->word_count < COUNT_OF(hints->words) - 1) {
        hints->noun = formula->noun;
        hints->words[hints->word_count++] = name; /* a word lives as long as its family */
    }
    suggestion_offer(&hints->suggestion, name);
    if (hints->suggestion.nearest == name) {
        snprintf(hints->nearest.text, sizeof hints->nearest.text, "%s", name);
        hints->suggestion.nearest = hints->nearest.text;
    }
}

/* For a name that the parser has refused, such as "h -> 4 mu". */
static bool suggest_spelling(const struct registry *registry, struct query query,
                             struct error *error)
{
    const char *typed = query.name;
    struct transition guess;
    if (!transition_guess(typed, &guess))
        return false;
    const struct transition_text meant = transition_name(&guess);
    query.name = meant.text;
    struct observable observable;
    struct error ignored;
    if (!transition_recognise(meant.text, &query.transition) ||
        ask(registry, &query, NULL, true, &observable, &ignored) != RESOLVED)
        return false;
    suggestion_report(&(struct suggestion){ .wanted = typed, .nearest = meant.text }, "process",
                      error);
    return true;
}

static void report_unknown(const struct registry *registry, const struct query *query,
                           struct error *error)
{
    const char *name = query->name;
    struct transition transition;
    /* The parser's complaint stands, unless there is a better one. */
    const bool parsed = transition_parse(name, &transition, error);
    if (!parsed && suggest_spelling(registry, *query, error))
        return;
    const struct transition_text usual = transition_name(&query->transition);
    struct hints hints = { query, .suggestion.wanted = parsed ? usual.text : name };
    if (!registry_list(registry, &(struct lister){ collect_hint, &hints }, error))
        return;

    const bool one_word = !strstr(name, "->") && !strstr(name, "→") && !strchr(name, ' ');
    hints.suggestion.wanted = name;
    if (hints.noun)
        name_lookup(hints.words, name, hints.noun, error);
    else if (parsed || (one_word && !query->measure))
        suggestion_report(&hints.suggestion, "process", error);
}

static bool check_use(const struct query *query, const struct formula *formula, struct error *error)
{
    const char *name = query->name;
    if (query->measure && !query_measure_is(query, formula))
        return failure(error, "'%s' is not an observable of %s; use %s", name, query->measure,
                       formula->measure);
    if (!formula->takes_s)
        return query->s == 0 || failure(error, "'%s' is no cross section, so it takes no s", name);
    if (query->s == 0 && !query->measure)
        return failure(error, "the cross section '%s' needs its s in GeV²: write {\"%s\", s}", name,
                       name);
    return (query->s >= S_LOWEST && query->s <= S_HIGHEST) ||
           failure(error, "s must be positive, between %g and %g GeV², not %s", S_LOWEST, S_HIGHEST,
                   number_text(query->s).text);
}

bool observable_resolve(const struct registry *registry, struct query query,
                        struct observable *observable, struct error *error)
{
    const bool parsed = transition_recognise(query.name, &query.transition);
    if (!parsed)
        query.transition = (struct transition){ 0 };

    const struct family *first = first_to_ask(registry, &query);
    enum resolution resolution = ask(registry, &query, first, false, observable, error);
    const cJSON *special = family_member(registry, query.entry);
    if (resolution == NOT_MINE && special)
        return failure(error, "'%s' does not go with the observable '%s'", special->string,
                       query.name);
    if (resolution == NOT_MINE)
        resolution = ask(registry, &query, first, true, observable, error);
    if (resolution == NOT_MINE)
        report_unknown(registry, &query, error);
    if (resolution != RESOLVED)
        return false;

    observable->key = parsed ? transition_key(&query.transition) : observable_key(query.name);
    return check_use(&query, observable->formula, error);
}
