#include "families/colliders/heavy_decays.h"

#include "base/names.h"
#include "decays/electroweak.h"

void heavy_inputs_read(struct heavy_inputs *inputs, const struct sm *sm, struct input_file *file)
{
    const struct input loops = input_block(file, "higgs_loops");
    const double v2 = 1 / (M_SQRT2 * sm->GF);
    const double mt = input_number(input_block(file, "constants"), "top_running_mass");
    *inputs = (struct heavy_inputs){
        .sm = sm,
        .v2 = v2,
        .kappa = 3 * square(mt / M_PI) / (8 * v2),
        .F0 = input_number(loops, "F0"),
        .F1 = input_number(loops, "F1"),
        .g1 = input_number(loops, "g1"),
        .loop_sources = input_block_sources(file, "higgs_loops"),
    };
}

/* The next four are widths in GeV for f_a = 1 GeV, in an open channel. */

/*     Γ(Z → γ a) = α₀ α_Z m_Z³ C_γZ(m_Z²)² (1 − m_a²/m_Z²)³ / (96π³ s_w² c_w²)
 * [Bauer:2017ris], [Bonilla:2021ufe]. */
static struct rate Z_to_photon(const struct heavy_inputs *inputs, double ma)
{
    const struct sm *sm = inputs->sm;
    const double mZ = sm->mass[PARTICLE_Z];
    return (struct rate){ sm->alpha_0 * sm->alpha_Z * cube((mZ - ma) * (mZ + ma) / (M_PI * mZ)) /
                              (96 * sm->s2w * (1 - sm->s2w)),
                          photon_Z_coupling(sm, ma, square(mZ)) };
}

/*     Γ(h → Z a) = C_Zh² (√λ)³ / (16π m_h³),   C_Zh = κ c_tt (F0 + F1 m_a²)
 * [Bauer:2016zfj], [Bauer:2017ris]. */
static struct rate higgs_to_Z(const struct heavy_inputs *inputs, double ma)
{
    const double mh = inputs->sm->mass[PARTICLE_HIGGS], mZ = inputs->sm->mass[PARTICLE_Z];
    struct rate width = { cube(root_kallen(mh, mZ, ma) / mh) / (16 * M_PI) };
    amplitude_add(&width.first, FIELD_TOP, inputs->kappa * (inputs->F0 + inputs->F1 * square(ma)));
    return width;
}

/* These two have the formula of the leptons' decays; [Bauer:2021mvw], [Carmona:2022jid]. */
static struct rate top_to_up(const struct heavy_inputs *inputs, double ma)
{
    const double *mass = inputs->sm->mass;
    return fermion_decay_width(mass[PARTICLE_TOP], mass[PARTICLE_UP], ma, FIELD_TOP_UP_VECTOR, 1,
                               1);
}

static struct rate top_to_charm(const struct heavy_inputs *inputs, double ma)
{
    const double *mass = inputs->sm->mass;
    return fermion_decay_width(mass[PARTICLE_TOP], mass[PARTICLE_CHARM], ma, FIELD_TOP_CHARM_VECTOR,
                               1, 1);
}

/*     Γ(h → a a) = v² m_h³ C_ah² (1 − 2x)² √(1 − 4x) / (32π f_a⁴),   x = m_a²/m_h²
 *     C_ah = κ c_min² max(0, ln(Λ²/m_t²) − g1)
 * The logarithm builds up between Λ and m_t, and c_min is the least top coupling on that way: the
 * lesser of |c_tt| and |c_tt^Λ|, or 0 if their signs differ. [Bauer:2017ris]. */
VECTORISED static void add_higgs_to_pair(const struct heavy_inputs *inputs, double ma,
                                         const struct coupling_block *block, double factor,
                                         double *out)
{
    const double mh = inputs->sm->mass[PARTICLE_HIGGS];
    const double log_mt = log(inputs->sm->mass[PARTICLE_TOP]);
    const double x = square(ma / mh);
    const double unit =
        factor * inputs->v2 * cube(mh) * square(1 - 2 * x) * sqrt(1 - 4 * x) / (32 * M_PI);
    FOR_EACH_POINT (i, block->count) {
        const double low = block->field[FIELD_TOP][i], high = block->field[FIELD_TOP_AT_CUTOFF][i];
        const double c_min2 = low * high > 0 ? lesser(square(low), square(high)) : 0;
        const double logarithm = 2 * (block->field[FIELD_LOG_CUTOFF][i] - log_mt) - inputs->g1;
        const double C_ah = inputs->kappa * c_min2 * greater(0, logarithm);
        out[i] += unit * square(C_ah * block->inverse_fa2[i]);
    }
}

static const char Z_KEYS[] = "Bauer:2017ris Bauer:2020jbp Bonilla:2021ufe";
static const char HIGGS_KEYS[] = "Bauer:2016zfj Bauer:2017ris";
static const char TOP_KEYS[] = "Bauer:2021mvw Carmona:2022jid";

// clang-format off
static const struct heavy_decay {
    enum particle parent;
    int sibling; /* a species: the ALP itself for a pair */
    const char *keys;
    /* A width is quadratic in the couplings, or else has a kernel of its own. */
    struct rate (*quadratic)(const struct heavy_inputs *inputs, double ma);
    void (*kernel)(const struct heavy_inputs *inputs, double ma, const struct coupling_block *block,
                   double factor, double *out);
} heavy_decays[] = {
    { PARTICLE_Z,     PARTICLE_PHOTON, Z_KEYS,     Z_to_photon },
    { PARTICLE_HIGGS, PARTICLE_Z,      HIGGS_KEYS, higgs_to_Z },
    { PARTICLE_HIGGS, SPECIES_ALP,     HIGGS_KEYS, .kernel = add_higgs_to_pair },
    { PARTICLE_TOP,   PARTICLE_UP,     TOP_KEYS,   top_to_up },
    { PARTICLE_TOP,   PARTICLE_CHARM,  TOP_KEYS,   top_to_charm },
};
// clang-format on

static bool decay_is_open(const struct sm *sm, int row, double ma)
{
    const struct heavy_decay *decay = &heavy_decays[row];
    const double M = sm->mass[decay->parent];
    return ma < (decay->sibling == SPECIES_ALP ? M / 2 : M - sm->mass[decay->sibling]);
}

static void fill_width(const struct mass_key *key, void *table)
{
    *(struct rate *)table = heavy_decays[key->item].quadratic(key->subject, key->ma);
}

/* out += factor · Γ, with Γ in GeV, for an open channel. */
static void add_width(const struct heavy_inputs *inputs, int row, struct points *points,
                      double factor, double *out)
{
    if (heavy_decays[row].kernel)
        heavy_decays[row].kernel(inputs, points->ma, &points->block, factor, out);
    else
        points_add_tabulated(points, (struct mass_key){ fill_width, inputs, row }, factor, out);
}

static void cite_decay(const struct heavy_inputs *inputs, int row, struct citations *citations)
{
    cite(citations, heavy_decays[row].keys);
    if (heavy_decays[row].parent == PARTICLE_HIGGS) {
        cite(citations, inputs->loop_sources.keys);
        cite(citations, inputs->sm->higgs_sources.keys);
    }
}

static bool is_open(const struct alp_source *source, double ma, double s)
{
    (void)s;
    const struct heavy_inputs *inputs = source->subject;
    return decay_is_open(inputs->sm, source->row, ma);
}

static void add_ratio(const struct alp_source *source, struct points *points, double s, double *out)
{
    (void)s;
    const struct heavy_inputs *inputs = source->subject;
    const enum particle parent = heavy_decays[source->row].parent;
    add_width(inputs, source->row, points, 1 / inputs->sm->width[parent], out);
}

static void cite_source(const struct alp_source *source, const struct citing *citing)
{
    cite_decay(source->subject, source->row, citing->citations);
}

bool heavy_decays_add_sources(struct narrow_width *sources, const struct heavy_inputs *inputs,
                              struct error *error)
{
    static const struct formula ratio = {
        .measure = "branching_ratio",
        .unit = "1",
        .at_most_one = true,
        .needs = NEEDS_UNMATCHED,
        .predict = narrow_width_predict,
        .cite = narrow_width_cite,
    };
    static const struct source_kind kind = { &ratio, is_open, add_ratio, cite_source };
    for (int row = 0; row < COUNT_OF(heavy_decays); row++) {
        const struct heavy_decay *decay = &heavy_decays[row];
        const bool pair = decay->sibling == SPECIES_ALP;
        const struct side siblings = pair ? (struct side){ 0 } : side_of(decay->sibling);
        const struct alp_source source = {
            &kind, inputs, row, side_of(decay->parent), siblings, pair ? 2 : 1,
        };
        if (!narrow_width_add(sources, source, error))
            return false;
    }
    return true;
}

/* Whether a row adds to the width of the particle `id` at this mass. */
static bool adds_to(const struct observable *observable, int row, double ma)
{
    const struct heavy_inputs *inputs = observable->subject;
    return (int)heavy_decays[row].parent == observable->id && decay_is_open(inputs->sm, row, ma);
}

static bool predict_parent_width(const struct observable *observable, struct points *points,
                                 double *out)
{
    points_fill(points, 0, out);
    for (int row = 0; row < COUNT_OF(heavy_decays); row++)
        if (adds_to(observable, row, points->ma))
            add_width(observable->subject, row, points, 1, out);
    return true;
}

static void cite_parent_width(const struct observable *observable, const struct citing *citing)
{
    for (int row = 0; row < COUNT_OF(heavy_decays); row++)
        if (adds_to(observable, row, citing->lightest))
            cite_decay(observable->subject, row, citing->citations);
}

static const struct formula parent_width = {
    .measure = "decay_width",
    .unit = "GeV",
    .needs = NEEDS_UNMATCHED,
    .predict = predict_parent_width,
    .cite = cite_parent_width,
};

enum resolution heavy_width_resolve(const struct heavy_inputs *inputs, const struct query *query,
                                    struct observable *observable)
{
    for (int row = 0; query->transition.final.count == 0 && row < COUNT_OF(heavy_decays); row++)
        if (side_is(&query->transition.initial, heavy_decays[row].parent))
            return resolved(observable, &parent_width, inputs, heavy_decays[row].parent);
    return NOT_MINE;
}

void heavy_width_list(const struct lister *lister)
{
    for (int row = 0; row < COUNT_OF(heavy_decays); row++)
        list_transition(lister, side_of(heavy_decays[row].parent), (struct side){ 0 },
                        &parent_width);
}
