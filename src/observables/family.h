/* What an observable is, and what a family of them provides (doc/architecture.md).
 *
 * A family turns names into observables. An observable points to the formula that predicts it, so
 * nothing outside the family's folder needs to know its physics. */
#pragma once

#include "observables/physics.h"

struct family;
struct observable;
struct points;

/* The sources of predictions for masses in a range. */
struct citing {
    const struct decay_model *model;
    double lightest, heaviest; /* GeV */
    struct citations *citations;
};

/* One way to predict, which all observables of a kind share. */
struct formula {
    const char *measure; /* the Lua function that gives it, such as "branching_ratio" */
    const char *unit;    /* "1" for a pure number */
    const char *noun;    /* for observables named by a word: what an error calls an unknown one */
    bool takes_s;        /* a cross section */
    bool at_most_one;    /* a larger value means that the effective theory has failed */
    bool of_the_alp;     /* a property of the ALP, which no experiment measures directly */
    bool per_experiment; /* its function takes the name of an experiment, so no two share one */
    unsigned needs; /* the optional groups of fields that it reads, such as NEEDS_ELECTROWEAK */

    /* Writes padded(count) values. False, with nothing written, where the observable is zero at
     * this mass whatever the couplings. */
    bool (*predict)(const struct observable *observable, struct points *points, double *out);
    void (*cite)(const struct observable *observable, const struct citing *citing);
    /* The prediction for zero couplings, to the last bit. NULL if that is 0. */
    double (*standard_value)(const struct observable *observable, double ma);
};

struct observable {
    const struct formula *formula;
    /* What the formula is to predict; only it knows their meaning. */
    const void *subject;
    int id;

    const char *tex, *unit; /* NULL for those of the transition and of the formula */

    /* All that a measurement may know. Masses are in GeV. */
    double uncertainty;  /* one standard deviation of the Standard Model's part */
    int alps;            /* made on their shell; with none, the masses below are 0 */
    double parent_mass;  /* or √s; 0 in a collision whose energy is not fixed */
    double sibling_mass; /* of the particle that recoils; of two, the one written first */
    double pair_mass;    /* of the first two final particles as written; NaN without two masses */

    /* Set by observable_resolve. */
    const struct family *family;
    double s;                     /* GeV², or 0 */
    struct transition transition; /* empty for a name such as "epsK" */
    struct transition_text key;   /* observable_key of its name */
};

struct query {
    const char *name;
    const char *measure;          /* NULL for whatever an experiment can measure */
    double s;                     /* 0 except for a cross section */
    const cJSON *entry;           /* the measurement that names it, or NULL */
    const struct family *home;    /* of the file that has this entry; NULL for a user's */
    struct transition transition; /* set by observable_resolve; empty if the name is none */
};

enum resolution { NOT_MINE, RESOLVED, REFUSED /* with an error */ };

struct lister {
    void (*visit)(const char *name, const struct formula *formula, void *context);
    void *context;
};

/* A family's state is zeroed memory of `state_size` bytes, loaded when it is first asked. Only
 * `resolve` may add to it, and never while predictions are under way. */
struct family {
    const char *name;
    const char *data_file; /* in data/, or NULL */
    size_t state_size;
    bool (*load)(void *state, const struct physics *physics, struct input_file *file,
                 struct error *error);
    enum resolution (*resolve)(void *state, const struct query *query,
                               struct observable *observable, struct error *error);
    void (*list)(const void *state, const struct lister *lister);

    /* The rest may be NULL. */
    void (*release)(void *state); /* also after a failed load */
    /* The files of data/ with its measurements and sectors, up to a NULL, if not `data_file`. */
    const char *const *catalogue_files;
    /* Whether it predicts more fully a name that an earlier family knows too. */
    bool (*takes_over)(const struct query *query);
    /* Keys of a measurement that only this family reads, up to a NULL. An entry that has one is
     * resolved here, after `complete_entry` has added the keys that it may leave out. */
    const char *const *entry_keys;
    bool (*complete_entry)(cJSON *entry, struct error *error);
};

/* The families of a program, and the states of those that have been loaded. */
struct registry {
    const struct physics *physics;
    const char *data_folder;
    const struct family *const *families; /* up to a NULL */
    void **states;
};

/* The arguments must outlive it. Call registry_free in either case. */
bool registry_init(struct registry *registry, const struct physics *physics,
                   const struct family *const *families, const char *data_folder,
                   struct error *error);
void registry_free(struct registry *registry);

/* Loads a family from its data file, for a caller that has it open. Any family is also loaded when
 * it is first asked. */
bool registry_load(const struct registry *registry, const struct family *family,
                   struct input_file *file, struct error *error);

/* Visits every name that can be predicted, some more than once. */
bool registry_list(const struct registry *registry, const struct lister *lister,
                   struct error *error);

/* The family that reads this key of a measurement, or NULL. */
const struct family *registry_key_reader(const struct registry *registry, const char *key);
/* The family that reads any key of this entry, or NULL. */
const struct family *registry_entry_reader(const struct registry *registry, const cJSON *entry);

/* The observable stays valid as long as the registry does. */
bool observable_resolve(const struct registry *registry, struct query query,
                        struct observable *observable, struct error *error);

/* Whether both have the same prediction. */
static inline bool observable_equal(const struct observable *a, const struct observable *b)
{
    return a->formula == b->formula && a->subject == b->subject && a->id == b->id && a->s == b->s;
}

/* Whether both go by one name, with s equal to a relative 1e-6. */
bool observable_same_name(const struct observable *a, const struct observable *b);
bool same_energy(double s1, double s2);

/* One spelling for all names of an observable. What is no transition is its own key. */
struct transition_text observable_key(const char *name);

/* Without dollar signs. */
struct transition_text observable_tex(const struct observable *observable);

static inline const char *observable_unit(const struct observable *observable)
{
    return observable->unit ? observable->unit : observable->formula->unit;
}

/* The prediction for zero couplings; NaN where there is none. */
static inline double observable_standard_value(const struct observable *observable, double ma)
{
    const struct formula *formula = observable->formula;
    return formula->standard_value ? formula->standard_value(observable, ma) : 0;
}

/* For a family's `resolve`, `list` and `cite`. */
static inline enum resolution resolved(struct observable *observable, const struct formula *formula,
                                       const void *subject, int id)
{
    observable->formula = formula;
    observable->subject = subject;
    observable->id = id;
    return RESOLVED;
}

bool query_measure_is(const struct query *query, const struct formula *formula);
void list_transition(const struct lister *lister, struct side initial, struct side final,
                     const struct formula *formula);
void cite_width(enum channel channel, const struct citing *citing);
void cite_total_width(const struct citing *citing);
void cite_branching_ratio(enum channel channel, const struct citing *citing);
