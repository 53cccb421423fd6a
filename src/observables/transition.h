/* The names of particles and of transitions such as "B+ -> K+ mu mu" (manual, section 5.6). */
#pragma once

#include "base/error.h"
#include "sm/sm.h"

/* Every enum particle is a species too. */
enum species {
    SPECIES_ALP = PARTICLE_COUNT,
    SPECIES_GLUON,
    SPECIES_HADRONS,
    SPECIES_DARK,
    SPECIES_PION,
    SPECIES_PI_MINUS,
    SPECIES_RHO_MINUS,
    SPECIES_K_MINUS,
    SPECIES_KSTAR_MINUS,
    SPECIES_D_MINUS,
    SPECIES_DS_MINUS,
    SPECIES_B_MINUS,
    SPECIES_KAON,
    SPECIES_COUNT
};

enum { SIDE_MAX = 8, TRANSITION_TEXT_MAX = 256 };

struct side {
    int count;
    unsigned char species[SIDE_MAX];
};

/* A lone particle has no final side. A negative parent has been conjugated, with its daughters. */
struct transition {
    struct side initial, final; /* in the order in which they were written */
};

bool side_parse(const char *text, struct side *side, struct error *error);
bool transition_parse(const char *text, struct transition *transition, struct error *error);

/* The same where many names are no transitions: a complaint with its suggestion is dear. */
bool transition_recognise(const char *text, struct transition *transition);

/* Reads counted and joined particles too, as in "h -> 2mu2b". That is only for a suggestion. */
bool transition_guess(const char *text, struct transition *transition);

static inline struct side side_of(int species)
{
    return (struct side){ 1, { (unsigned char)species } };
}

static inline struct side side_of_pair(int species)
{
    return (struct side){ 2, { (unsigned char)species, (unsigned char)species } };
}

static inline bool side_is(const struct side *side, int species)
{
    return side->count == 1 && side->species[0] == species;
}

/* False if there is no room. */
bool side_append(struct side *side, const struct side *more);

/* In GeV; NaN for a species that is no single particle of the Standard Model. */
double species_mass(const struct sm *sm, int id);

/* As multisets. */
bool side_equal(const struct side *a, const struct side *b);

static inline bool transition_equal(const struct transition *a, const struct transition *b)
{
    return side_equal(&a->initial, &b->initial) && side_equal(&a->final, &b->final);
}

struct transition_text {
    char text[TRANSITION_TEXT_MAX];
};

/* One spelling for all ways to write a transition. */
struct transition_text transition_key(const struct transition *transition);

/* In the written order, with the usual names. */
struct transition_text transition_name(const struct transition *transition);

/* The same in TeX, without dollar signs. */
struct transition_text transition_tex(const struct transition *transition);

/* The PDG code of a side's particle. Leptons and quarks alternate as particle and antiparticle,
 * and a neutral kaon cancels the strangeness of the kaon before it. Zero for what is no single
 * particle. */
int side_pdg_code(const struct side *side, int index);
