#include "observables/transition.h"

#include "base/names.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_NAMES = 7, PDG_LAST_QUARK = 6, PDG_LAST_FERMION = 16 };

// clang-format off
static const struct species_row {
    const char *names[MAX_NAMES + 1]; /* the usual one first */
    const char *tex;
    int pdg;
} species[SPECIES_COUNT] = {
    [SPECIES_ALP]         = { { "a", "alp", "ALP" }, "a", 0 },
    [PARTICLE_PHOTON]     = { { "gamma", "photon", "A" }, "\\gamma", 22 },
    [SPECIES_GLUON]       = { { "g", "gluon" }, "g", 21 },
    [PARTICLE_ELECTRON]   = { { "e", "electron", "positron", "e-", "e+" }, "e", 11 },
    [PARTICLE_MUON]       = { { "mu", "muon", "mu-", "mu+" }, "\\mu", 13 },
    [PARTICLE_TAU]        = { { "tau", "ta", "ta-", "ta+", "tau-", "tau+" }, "\\tau", 15 },
    [PARTICLE_UP]         = { { "u", "up", "ubar" }, "u", 2 },
    [PARTICLE_DOWN]       = { { "d", "down", "dbar" }, "d", 1 },
    [PARTICLE_STRANGE]    = { { "s", "strange", "sbar" }, "s", 3 },
    [PARTICLE_CHARM]      = { { "c", "charm", "cbar" }, "c", 4 },
    [PARTICLE_BOTTOM]     = { { "b", "bottom", "bbar" }, "b", 5 },
    [PARTICLE_TOP]        = { { "t", "top", "tbar" }, "t", 6 },
    [PARTICLE_Z]          = { { "Z", "Z0" }, "Z", 23 },
    [PARTICLE_HIGGS]      = { { "h", "H", "higgs" }, "h", 25 },
    [SPECIES_HADRONS]     = { { "hadrons" }, "\\mathrm{hadrons}", 0 },
    [SPECIES_DARK]        = { { "dark" }, "\\mathrm{dark}", 0 },
    [SPECIES_PION]        = { { "pi", "pion" }, "\\pi", 0 },
    [PARTICLE_PI_PLUS]    = { { "pi+", "pion+" }, "\\pi^+", 211 },
    [SPECIES_PI_MINUS]    = { { "pi-", "pion-" }, "\\pi^-", -211 },
    [PARTICLE_PI0]        = { { "pi0", "pion0" }, "\\pi^0", 111 },
    [PARTICLE_ETA]        = { { "eta" }, "\\eta", 221 },
    [PARTICLE_ETA_PRIME]  = { { "eta'", "etap", "eta_prime" }, "\\eta'", 331 },
    [PARTICLE_OMEGA]      = { { "omega" }, "\\omega", 223 },
    [PARTICLE_RHO0]       = { { "rho0" }, "\\rho^0", 113 },
    [PARTICLE_RHO_PLUS]   = { { "rho+" }, "\\rho^+", 213 },
    [SPECIES_RHO_MINUS]   = { { "rho-" }, "\\rho^-", -213 },
    [PARTICLE_PHI]        = { { "phi" }, "\\phi", 333 },
    [SPECIES_KAON]        = { { "K", "kaon" }, "K", 0 },
    [PARTICLE_K_PLUS]     = { { "K+" }, "K^+", 321 },
    [SPECIES_K_MINUS]     = { { "K-" }, "K^-", -321 },
    [PARTICLE_K0]         = { { "K0" }, "K^0", 311 },
    [PARTICLE_KL]         = { { "KL", "K0L" }, "K_L", 130 },
    [PARTICLE_KS]         = { { "KS", "K0S" }, "K_S", 310 },
    [PARTICLE_KSTAR_PLUS] = { { "K*+" }, "K^{*+}", 323 },
    [SPECIES_KSTAR_MINUS] = { { "K*-" }, "K^{*-}", -323 },
    [PARTICLE_KSTAR0]     = { { "K*0" }, "K^{*0}", 313 },
    [PARTICLE_D_PLUS]     = { { "D+" }, "D^+", 411 },
    [SPECIES_D_MINUS]     = { { "D-" }, "D^-", -411 },
    [PARTICLE_D0]         = { { "D0" }, "D^0", 421 },
    [PARTICLE_DS_PLUS]    = { { "Ds+" }, "D_s^+", 431 },
    [SPECIES_DS_MINUS]    = { { "Ds-" }, "D_s^-", -431 },
    [PARTICLE_JPSI]       = { { "J/psi" }, "J/\\psi", 443 },
    [PARTICLE_B_PLUS]     = { { "B+" }, "B^+", 521 },
    [SPECIES_B_MINUS]     = { { "B-" }, "B^-", -521 },
    [PARTICLE_B0]         = { { "B0", "Bd0" }, "B^0", 511 },
    [PARTICLE_BS]         = { { "Bs", "Bs0" }, "B_s", 531 },
    [PARTICLE_UPSILON_1S] = { { "Upsilon(1S)", "Y(1S)" }, "\\Upsilon(1S)", 553 },
    [PARTICLE_UPSILON_2S] = { { "Upsilon(2S)", "Y(2S)" }, "\\Upsilon(2S)", 100553 },
    [PARTICLE_UPSILON_3S] = { { "Upsilon(3S)", "Y(3S)" }, "\\Upsilon(3S)", 200553 },
    [PARTICLE_UPSILON_4S] = { { "Upsilon(4S)", "Y(4S)" }, "\\Upsilon(4S)", 300553 },
    [PARTICLE_NEUTRINO]   = { { "nu", "neutrino", "nubar" }, "\\nu", 0 },
    [PARTICLE_PROTON]     = { { "p", "proton" }, "p", 2212 },
    [PARTICLE_NEUTRON]    = { { "n", "neutron" }, "n", 2112 },
    [PARTICLE_LAMBDA]     = { { "Lambda" }, "\\Lambda", 3122 },
    [PARTICLE_SIGMA_PLUS] = { { "Sigma+" }, "\\Sigma^+", 3222 },
    [PARTICLE_SIGMA0]     = { { "Sigma0" }, "\\Sigma^0", 3212 },
    [PARTICLE_SIGMA_MINUS] = { { "Sigma-" }, "\\Sigma^-", 3112 },
    [PARTICLE_XI0]        = { { "Xi0", "cascade0" }, "\\Xi^0", 3322 },
    [PARTICLE_XI_MINUS]   = { { "Xi-", "cascade-" }, "\\Xi^-", 3312 },
    [PARTICLE_LAMBDA_C]   = { { "Lambda_c", "Lambda_c+", "Lambdac" }, "\\Lambda_c^+", 4122 },
    [PARTICLE_LAMBDA_B]   = { { "Lambda_b", "Lambda_b0", "Lambdab" }, "\\Lambda_b^0", 5122 },
};

/* A Greek letter begins a name and a charge ends one, so "K⁺μ⁺μ⁻" needs no blanks. */
static const struct {
    const char *typed, *plain;
} symbols[] = {
    { "→", "->" }, { "⟶", "->" }, { "⁺", "+ " }, { "⁻", "- " }, { "⁰", "0 " }, { "−", "-" },
    { "′", "' " }, { "’", "' " }, { "∗", "*" }, { "ₛ", "s" }, { "\u00A0", " " }, { "\t", " " },
    { "γ", " gamma " }, { "μ", " mu" }, { "\u00B5", " mu" }, { "τ", " tau" }, { "π", " pi" },
    { "η", " eta" }, { "ρ", " rho" }, { "ω", " omega " }, { "φ", " phi " }, { "ϕ", " phi " },
    { "ψ", "psi " }, { "Υ", " Upsilon" }, { "ϒ", " Upsilon" }, { "ν", " nu " },
    { "Λ", " Lambda" }, { "Σ", " Sigma" }, { "Ξ", " Xi" },
};
// clang-format on

static void append(struct transition_text *out, const char *text)
{
    const size_t used = strlen(out->text);
    const size_t length = strnlen(text, sizeof out->text - used - 1);
    memcpy(out->text + used, text, length);
    out->text[used + length] = '\0';
}

static bool to_plain(const char *text, struct transition_text *plain, struct error *error)
{
    size_t used = 0;
    while (*text) {
        const char *piece = text;
        size_t length = 1, typed = 1;
        for (int i = 0; (*text & 0x80 || *text == '\t') && i < COUNT_OF(symbols); i++) {
            if (strncmp(text, symbols[i].typed, strlen(symbols[i].typed)) == 0) {
                piece = symbols[i].plain;
                length = strlen(piece);
                typed = strlen(symbols[i].typed);
            }
        }
        if (used + length >= sizeof plain->text)
            return failure(error, "the name is too long");
        memcpy(plain->text + used, piece, length);
        used += length;
        text += typed;
    }
    plain->text[used] = '\0';
    return true;
}

static int species_lookup(const char *name, bool explain, struct error *error)
{
    for (int id = 0; id < SPECIES_COUNT; id++)
        if (name_index(species[id].names, name) >= 0)
            return id;
    if (!explain)
        return -1;
    if (strcmp(name, "inv") == 0 || strcmp(name, "invisible") == 0) {
        error_set(error,
                  "'%s' is not a particle: whether an ALP goes unseen depends on the detector. "
                  "Write 'a', under which the invisible searches are filed, or 'dark' for decays "
                  "into the dark sector",
                  name);
        return -1;
    }
    struct suggestion suggestion = { .wanted = name };
    for (int id = 0; id < SPECIES_COUNT; id++)
        for (const char *const *alias = species[id].names; *alias; alias++)
            suggestion_offer(&suggestion, *alias);
    suggestion_report(&suggestion, "particle", error);
    return -1;
}

static bool read_side(const char *text, struct side *side, bool explain, struct error *error)
{
    struct transition_text plain;
    if (!to_plain(text, &plain, error))
        return false;
    *side = (struct side){ 0 };
    char *rest = plain.text;
    for (const char *name; (name = strsep(&rest, " "));) {
        if (!*name)
            continue;
        const int id = species_lookup(name, explain, error);
        if (id < 0)
            return false;
        if (side->count == SIDE_MAX)
            return failure(error, "more than %d particles on one side", SIDE_MAX);
        side->species[side->count++] = (unsigned char)id;
    }
    return side->count > 0 || failure(error, "a particle is missing");
}

bool side_parse(const char *text, struct side *side, struct error *error)
{
    return read_side(text, side, true, error);
}

static void conjugate(struct side *side)
{
    for (int i = 0; i < side->count; i++) {
        const int pdg = species[side->species[i]].pdg;
        for (int id = 0; pdg != 0 && id < SPECIES_COUNT; id++)
            if (species[id].pdg == -pdg)
                side->species[i] = (unsigned char)id;
    }
}

static bool read_transition(const char *text, struct transition *transition, bool explain,
                            struct error *error)
{
    *transition = (struct transition){ 0 };
    struct transition_text plain;
    bool parsed = to_plain(text, &plain, error);
    char *arrow = parsed ? strstr(plain.text, "->") : NULL;
    if (arrow)
        *arrow = '\0';
    if (arrow && strstr(arrow + 2, "->"))
        parsed = failure(error, "a process has one arrow. Leave out the ALP in between and name "
                                "all final particles, as in 'B+ -> K+ mu mu' or "
                                "'h -> mu mu mu mu'");
    parsed = parsed && read_side(plain.text, &transition->initial, explain, error) &&
             (!arrow || read_side(arrow + 2, &transition->final, explain, error));
    if (!parsed)
        return failure_in(error, "in '%.200s'", text);
    if (species[transition->initial.species[0]].pdg < 0) {
        conjugate(&transition->initial);
        conjugate(&transition->final);
    }
    return true;
}

bool transition_parse(const char *text, struct transition *transition, struct error *error)
{
    return read_transition(text, transition, true, error);
}

bool transition_recognise(const char *text, struct transition *transition)
{
    struct error ignored = { "" };
    return read_transition(text, transition, false, &ignored);
}

/* The species with the longest name that begins the text, or −1. */
static int leading_species(const char *text, size_t *length)
{
    int found = -1;
    *length = 0;
    for (int id = 0; id < SPECIES_COUNT; id++) {
        for (const char *const *name = species[id].names; *name; name++) {
            if (strlen(*name) > *length && strncmp(text, *name, strlen(*name)) == 0) {
                found = id;
                *length = strlen(*name);
            }
        }
    }
    return found;
}

static bool side_guess(const char *text, struct side *side)
{
    for (size_t length; *(text += strspn(text, " ")); text += length) {
        int copies = *text >= '1' && *text <= '9' ? *text++ - '0' : 1;
        const int id = leading_species(text += strspn(text, " "), &length);
        if (id < 0 || side->count + copies > SIDE_MAX)
            return false;
        while (copies-- > 0)
            side->species[side->count++] = (unsigned char)id;
    }
    return side->count > 0;
}

bool transition_guess(const char *text, struct transition *transition)
{
    *transition = (struct transition){ 0 };
    struct transition_text plain;
    struct error ignored;
    char *arrow = to_plain(text, &plain, &ignored) ? strstr(plain.text, "->") : NULL;
    if (!arrow)
        return false;
    *arrow = '\0';
    return side_guess(plain.text, &transition->initial) &&
           side_guess(arrow + 2, &transition->final);
}

bool side_append(struct side *side, const struct side *more)
{
    if (side->count + more->count > SIDE_MAX)
        return false;
    memcpy(side->species + side->count, more->species, (size_t)more->count);
    side->count += more->count;
    return true;
}

double species_mass(const struct sm *sm, int id)
{
    struct side side = side_of(id);
    if (species[id].pdg < 0)
        conjugate(&side);
    return side.species[0] < PARTICLE_COUNT ? sm->mass[side.species[0]] : NAN;
}

static struct side sorted(struct side side)
{
    for (int i = 1; i < side.count; i++) {
        for (int j = i; j > 0 && side.species[j] < side.species[j - 1]; j--) {
            const unsigned char moved = side.species[j];
            side.species[j] = side.species[j - 1];
            side.species[j - 1] = moved;
        }
    }
    return side;
}

bool side_equal(const struct side *a, const struct side *b)
{
    if (a->count != b->count)
        return false;
    const struct side x = sorted(*a), y = sorted(*b);
    return memcmp(x.species, y.species, (size_t)x.count) == 0;
}

static void append_names(struct transition_text *out, const struct side *side)
{
    for (int i = 0; i < side->count; i++) {
        append(out, i > 0 ? " " : "");
        append(out, species[side->species[i]].names[0]);
    }
}

struct transition_text transition_name(const struct transition *transition)
{
    struct transition_text out = { "" };
    append_names(&out, &transition->initial);
    append(&out, transition->final.count > 0 ? " -> " : "");
    append_names(&out, &transition->final);
    return out;
}

struct transition_text transition_key(const struct transition *transition)
{
    return transition_name(
        &(struct transition){ sorted(transition->initial), sorted(transition->final) });
}

static bool is_fermion(int id)
{
    return species[id].pdg > 0 && species[id].pdg <= PDG_LAST_FERMION;
}

/* These names stand for the antiparticle too. */
static bool is_neutral_and_strange(int id)
{
    return id == PARTICLE_K0 || id == PARTICLE_KSTAR0;
}

static int multiplicity(const struct side *side, int id)
{
    int count = 0;
    for (int i = 0; i < side->count; i++)
        count += side->species[i] == id;
    return count;
}

/* Two of the same fermion or neutral kaon are a particle and its antiparticle. */
static void append_tex(struct transition_text *out, const struct side *side)
{
    for (int i = 0; i < side->count; i++) {
        const int id = side->species[i];
        const bool paired =
            (is_fermion(id) || is_neutral_and_strange(id)) && multiplicity(side, id) == 2;
        const bool second = memchr(side->species, id, (size_t)i) != NULL;
        const bool barred = species[id].pdg <= PDG_LAST_QUARK || is_neutral_and_strange(id);
        append(out, i == 0 ? "" : id == SPECIES_HADRONS || id == SPECIES_DARK ? " + " : " ");
        const char *tex = species[id].tex;
        if (paired && barred && second) {
            char letter[sizeof "\\bar{x}"];
            snprintf(letter, sizeof letter, "\\bar{%c}", *tex++);
            append(out, letter);
        }
        append(out, tex);
        if (paired && !barred)
            append(out, second ? "^-" : "^+");
    }
}

struct transition_text transition_tex(const struct transition *transition)
{
    struct transition_text out = { "" };
    append_tex(&out, &transition->initial);
    append(&out, transition->final.count > 0 ? " \\to " : "");
    append_tex(&out, &transition->final);
    return out;
}

int side_pdg_code(const struct side *side, int index)
{
    const int id = side->species[index];
    const bool antiparticle =
        index % 2 == 1 && (is_fermion(id) || (is_neutral_and_strange(id) &&
                                              species[side->species[index - 1]].pdg > 0));
    return antiparticle ? -species[id].pdg : species[id].pdg;
}
