#include "families/colliders/strengths.h"

#include "base/names.h"
#include "decays/electroweak.h"
#include "decays/sources.h"

/* The next three are for f_a = 1 GeV; [Bauer:2017ris]. */

/*     g_aγγ² = α₀² |C_γγ|² / π² */
static struct rate photon_fusion(const struct alp_at_mass *alp)
{
    return (struct rate){ square(alp->model->sm->alpha_0 / M_PI), photon_coupling(alp) };
}

/*     |C_gg|² */
static struct rate gluon_fusion(const struct alp_at_mass *alp)
{
    return (struct rate){ 1, gluon_coupling(alp) };
}

/*     c_tt² */
static struct rate top_pair(const struct alp_at_mass *alp)
{
    (void)alp;
    struct rate strength = { 1 };
    amplitude_add(&strength.first, FIELD_TOP, 1);
    return strength;
}

static const struct strength {
    int beam; /* the species of which two collide */
    struct rate (*rate)(const struct alp_at_mass *alp);
} strengths[] = {
    { PARTICLE_PHOTON, photon_fusion },
    { SPECIES_GLUON, gluon_fusion },
    { PARTICLE_TOP, top_pair },
};

static bool is_open(const struct alp_source *source, double ma, double s)
{
    (void)source;
    (void)ma;
    (void)s;
    return true;
}

static void fill_strength(const struct mass_key *key, void *table)
{
    const struct alp_at_mass alp = alp_at_mass(key->model, key->ma);
    *(struct rate *)table = strengths[key->item].rate(&alp);
}

static void add_strength(const struct alp_source *source, struct points *points, double s,
                         double *out)
{
    (void)s;
    points_add_tabulated(points, (struct mass_key){ fill_strength, .item = source->row }, 1, out);
}

static void cite_strength(const struct alp_source *source, const struct citing *citing)
{
    const int beam = strengths[source->row].beam;
    cite(citing->citations, "Bauer:2017ris");
    if (beam == PARTICLE_PHOTON)
        cite_width(CHANNEL_PHOTONS, citing);
    if (beam == SPECIES_GLUON)
        cite_electroweak(citing->model, citing->heaviest, citing->citations);
}

bool strengths_add_sources(struct narrow_width *sources, struct error *error)
{
    static const struct formula of_bosons = {
        .measure = "production_strength",
        .unit = "1/GeV^2",
        .predict = narrow_width_predict,
        .cite = narrow_width_cite,
    };
    static const struct formula of_tops = {
        .measure = "production_strength",
        .unit = "1/GeV^2",
        .needs = NEEDS_UNMATCHED,
        .predict = narrow_width_predict,
        .cite = narrow_width_cite,
    };
    static const struct source_kind fusion = { &of_bosons, is_open, add_strength, cite_strength };
    static const struct source_kind radiation = { &of_tops, is_open, add_strength, cite_strength };
    for (int row = 0; row < COUNT_OF(strengths); row++) {
        const int beam = strengths[row].beam;
        const struct alp_source source = {
            beam == PARTICLE_TOP ? &radiation : &fusion,
            .row = row,
            side_of_pair(beam),
            .alps = 1,
        };
        if (!narrow_width_add(sources, source, error))
            return false;
    }
    return true;
}
