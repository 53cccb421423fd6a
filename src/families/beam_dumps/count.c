#include "families/beam_dumps/count.h"

#include "families/beam_dumps/fluxes.h"
#include "families/beam_dumps/strengths.h"

#include <string.h>

static const double MOST_EVENTS = 1e300;

static enum start start_of(const struct dump *dump, enum source source)
{
    return dump->beam == BEAM_LHC && source == SOURCE_PRIMAKOFF ? START_AT_ABSORBER
                                                                : START_AT_TARGET;
}

void experiment_init(struct experiment *experiment, const struct dump *dump)
{
    memset(experiment, 0, sizeof *experiment);
    memcpy(&experiment->dump, dump, sizeof *dump);
    experiment->flight[START_AT_TARGET] = flight_from(dump, 0);
    if (dump->beam == BEAM_LHC)
        experiment->flight[START_AT_ABSORBER] = flight_from(dump, dump->inputs->lhc_absorber);
}

/* Per experiment. */
struct setup {
    struct flux_nodes nodes;
    _Alignas(64) double chances[]; /* of one flight after the other */
};

static size_t chances_before(const struct experiment *experiment, int start)
{
    size_t count = 0;
    for (int earlier = 0; earlier < start; earlier++)
        count += flight_chance_count(&experiment->flight[earlier]);
    return count;
}

static void fill_setup(const struct mass_key *key, void *table)
{
    const struct experiment *experiment = key->subject;
    struct setup *setup = table;
    flux_nodes_init(&setup->nodes, &experiment->dump);
    for (int start = 0; start < STARTS; start++)
        flight_chances(&experiment->dump, &experiment->flight[start],
                       setup->chances + chances_before(experiment, start));
}

/* Per experiment, mass and source. */
struct yield {
    double flux;          /* Σ Φ_i */
    bool seen[MAX_ITEMS]; /* whether the item has a table */
    double tables[];      /* of one item after the other */
};

static size_t tables_before(const struct flight *flight, int item)
{
    return (size_t)item * (size_t)padded(flight->nodes);
}

static bool item_is_open(const struct item *item, const struct decay_model *model, double ma)
{
    for (int n = 0; n < item->channel_count; n++)
        if (channel_is_open(model, item->channel[n], ma))
            return true;
    return false;
}

static void fill_yield(const struct mass_key *key, void *table)
{
    const struct experiment *experiment = key->subject;
    const struct dump *dump = &experiment->dump;
    const struct setup *setup = key->base;
    struct yield *yield = table;
    double flux[ENERGIES];
    source_flux(dump, &setup->nodes, key->item, key->ma, flux);
    for (int i = 0; i < ENERGIES; i++)
        yield->flux += flux[i];

    const enum start start = start_of(dump, key->item);
    const struct flight *flight = &experiment->flight[start];
    const double *chances = setup->chances + chances_before(experiment, start);
    for (int v = 0; v < dump->item_count && yield->flux > 0; v++)
        if (dump->missing_energy || item_is_open(&dump->item[v], key->model, key->ma))
            yield->seen[v] = acceptance_tabulate(dump, flight, chances, &dump->item[v], key->ma,
                                                 flux, yield->tables + tables_before(flight, v));
}

static const struct setup *setup_of(const struct experiment *experiment, struct points *points)
{
    const size_t numbers = chances_before(experiment, STARTS);
    return points_fixed_table(points, (struct mass_key){ fill_setup, experiment },
                              sizeof(struct setup) + numbers * sizeof(double));
}

static const struct yield *yield_of(const struct experiment *experiment, const struct setup *setup,
                                    enum source source, struct points *points)
{
    const struct flight *flight = &experiment->flight[start_of(&experiment->dump, source)];
    const size_t numbers = tables_before(flight, experiment->dump.item_count);
    return points_table(points, (struct mass_key){ fill_yield, experiment, source, .base = setup },
                        sizeof(struct yield) + numbers * sizeof(double));
}

/* Per experiment and block. */
struct counting {
    const struct experiment *experiment;
    const struct setup *setup;
    const struct strengths *strengths;
    double (*share)[BLOCK_POINTS]; /* η_v BR_v, for each item that is known */
    bool known[MAX_ITEMS], open[MAX_ITEMS];
};

/* NULL if it is 0 at every point. For missing energy it is η (1 − br_dark). */
KERNEL_INLINE const double *item_share(struct counting *counting, int v, struct points *points)
{
    const struct dump *dump = &counting->experiment->dump;
    const struct item *item = &dump->item[v];
    const int count = points->block.count;
    double *share = counting->share[v];
    if (!counting->known[v]) {
        const double of_any_decay = dump->missing_energy ? item->efficiency : 0;
        FOR_EACH_POINT (i, count)
            share[i] = of_any_decay * (1 - points->block.br_dark[i]);
        for (int n = 0; n < item->channel_count; n++) {
            double ratio[BLOCK_POINTS];
            points_branching_ratio(points, item->channel[n], ratio);
            FOR_EACH_POINT (i, count)
                share[i] += item->efficiency * ratio[i] * counting->strengths->ratio_scale[i];
        }
        counting->known[v] = true;
        counting->open[v] = count_above(share, count, 0) > 0;
    }
    return counting->open[v] ? share : NULL;
}

/* out += min(S_s, 1) Σ_v η_v BR_v A_sv. Missing energy counts every dark decay too. */
KERNEL_INLINE void add_source(struct counting *counting, enum source source,
                              const struct stencil *stencil, struct points *points, double *out)
{
    const struct experiment *experiment = counting->experiment;
    const struct dump *dump = &experiment->dump;
    const struct yield *yield = yield_of(experiment, counting->setup, source, points);
    if (!yield || yield->flux == 0)
        return;

    const struct flight *flight = &experiment->flight[start_of(dump, source)];
    const double dark = dump->missing_energy ? dump->item[0].efficiency * yield->flux : 0;
    _Alignas(64) double seen[BLOCK_POINTS];
    FOR_EACH_POINT (i, points->block.count)
        seen[i] = dark * points->block.br_dark[i];
    for (int v = 0; v < dump->item_count; v++) {
        const double *share = yield->seen[v] ? item_share(counting, v, points) : NULL;
        if (share)
            acceptance_add(stencil, yield->tables + tables_before(flight, v), share, seen);
    }
    FOR_EACH_POINT (i, points->block.count)
        out[i] += lesser(counting->strengths->S[source][i], 1) * seen[i];
}

/* A bit for each source of the beam whose ALPs start there. */
static int sources_from(const struct dump *dump, enum start start)
{
    int sources = 0;
    for (int s = 0; s < SOURCE_COUNT; s++)
        sources |= (dump_sources[s].in_beam[dump->beam] && start_of(dump, s) == start) << s;
    return sources;
}

VECTORISED bool count_events(const struct experiment *experiment, int sources,
                             struct points *points, double *out)
{
    const struct dump *dump = &experiment->dump;
    const int count = points->block.count;
    if (points->ma >= dump->E[ENERGIES - 1])
        return false;
    const struct strengths *strengths = points_strengths(points, dump->inputs);
    if (!strengths)
        return false;

    _Alignas(64) double shares[MAX_ITEMS][BLOCK_POINTS];
    struct counting counting = { experiment, .strengths = strengths, shares };
    points_fill(points, 0, out);
    for (int start = 0; start < STARTS; start++) {
        const int active = sources & strengths->coupled & sources_from(dump, start);
        if (!active)
            continue;
        struct stencil stencil;
        const bool some_arrive = stencil_init(&stencil, dump, &experiment->flight[start],
                                              points->ma, strengths->log_ctau, count);
        if (!some_arrive && !dump->missing_energy)
            continue;
        counting.setup = setup_of(experiment, points);
        for (int s = 0; s < SOURCE_COUNT && counting.setup; s++)
            if (active & 1 << s)
                add_source(&counting, s, &stencil, points, out);
    }

    double unabsorbed[BLOCK_POINTS];
    FOR_EACH_POINT (i, count)
        unabsorbed[i] = -strengths->absorption[i] * dump->distance;
    vector_exp(unabsorbed, count);
    FOR_EACH_POINT (i, count)
        out[i] = lesser(dump->exposure * unabsorbed[i] * out[i], MOST_EVENTS);
    return true;
}
