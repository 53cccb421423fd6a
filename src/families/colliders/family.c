#include "families/colliders/family.h"

#include "families/colliders/annihilation.h"
#include "families/colliders/heavy_decays.h"
#include "families/colliders/strengths.h"

/* The id of a width is the particle that decays. All else is a product of sources. */
struct colliders {
    struct heavy_inputs heavy;
    struct narrow_width sources;
    /* e⁺e⁻ → γa is ours only above this s in GeV², so it has a table of its own. */
    double z_exchange_above_s;
    struct narrow_width z_exchange;
};

static bool load(void *state, const struct physics *physics, struct input_file *file,
                 struct error *error)
{
    struct colliders *colliders = state;
    colliders->sources.physics = colliders->z_exchange.physics = physics;
    heavy_inputs_read(&colliders->heavy, &physics->sm, file);
    colliders->z_exchange_above_s =
        input_number(input_block(file, "regimes"), "z_exchange_above_s");
    return heavy_decays_add_sources(&colliders->sources, &colliders->heavy, error) &&
           narrow_width_add(&colliders->sources, muon_pair_source(&physics->sm), error) &&
           strengths_add_sources(&colliders->sources, error) &&
           narrow_width_add(&colliders->z_exchange, z_exchange_source(&physics->sm), error);
}

static void release(void *state)
{
    struct colliders *colliders = state;
    narrow_width_free(&colliders->sources);
    narrow_width_free(&colliders->z_exchange);
}

static bool takes_over(const struct query *query)
{
    const struct side electrons = side_of_pair(PARTICLE_ELECTRON);
    return side_equal(&query->transition.initial, &electrons);
}

static enum resolution resolve(void *state, const struct query *query,
                               struct observable *observable, struct error *error)
{
    struct colliders *colliders = state;
    enum resolution resolution = heavy_width_resolve(&colliders->heavy, query, observable);
    if (resolution == NOT_MINE && query->s > colliders->z_exchange_above_s)
        resolution = narrow_width_resolve(&colliders->z_exchange, query, observable, error);
    if (resolution == NOT_MINE)
        resolution = narrow_width_resolve(&colliders->sources, query, observable, error);
    return resolution;
}

static void list(const void *state, const struct lister *lister)
{
    const struct colliders *colliders = state;
    heavy_width_list(lister);
    narrow_width_list(&colliders->sources, lister);
}

const struct family colliders_family = {
    .name = "colliders",
    .data_file = "colliders.json",
    .state_size = sizeof(struct colliders),
    .load = load,
    .resolve = resolve,
    .list = list,
    .release = release,
    .takes_over = takes_over,
};
