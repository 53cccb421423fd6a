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
    double chances[]; /* of one flight after the other */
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

static const struct yield *yield_of(const struct experiment *experiment, enum source source,
                                    struct points *points)
{
    const struct setup *setup =
        points_fixed_table(points, (struct mass_key){ fill_setup, experiment },
                           sizeof *setup + chances_before(experiment, STARTS) * sizeof(double));
    if (!setup)
        return NULL;
    const struct flight *flight = &experiment->flight[start_of(&experiment->dump, source)];
    const size_t numbers = tables_before(flight, experiment->dump.item_count);
    return points_table(points, (struct mass_key){ fill_yield, experiment, source, .base = setup },
                        sizeof(struct yield) + numbers * sizeof(double));
}

/* Per experiment and block. */
struct counting {
    const struct experiment *experiment;
    const struct fate *fate;
    struct share {
        double value[BLOCK_POINTS]; /* η_v BR_v */
        bool known, any;
    } share[MAX_ITEMS];
};

/* NULL if it is 0 at every point. For missing energy it is η (1 − br_dark). */
KERNEL_INLINE const double *item_share(struct counting *counting, int v, struct points *points)
{
    const struct dump *dump = &counting->experiment->dump;
    const struct item *item = &dump->item[v];
    const int count = points->block.count;
    struct share *share = &counting->share[v];
    if (!share->known) {
        FOR_EACH_POINT (i, count)
            share->value[i] =
                dump->missing_energy * item->efficiency * (1 - points->block.br_dark[i]);
        for (int n = 0; n < item->channel_count; n++) {
            double ratio[BLOCK_POINTS];
            points_branching_ratio(points, item->channel[n], ratio);
            FOR_EACH_POINT (i, count)
                share->value[i] += item->efficiency * ratio[i] * counting->fate->ratio_scale[i];
        }
        share->known = true;
        share->any = count_above(share->value, count, 0) > 0;
    }
    return share->any ? share->value : NULL;
}

/* out += min(S_s, 1) Σ_v η_v BR_v A_sv. Missing energy counts every decay to the dark sector too.
 */
KERNEL_INLINE void add_source(struct counting *counting, enum source source,
                              const struct stencil *stencil, struct points *points, double *out)
{
    const struct experiment *experiment = counting->experiment;
    const struct dump *dump = &experiment->dump;
    const struct strength *strength = source_strength(points, dump->inputs, source);
    const struct yield *yield =
        strength && strength->couples ? yield_of(experiment, source, points) : NULL;
    if (!yield || yield->flux == 0)
        return;

    const struct flight *flight = &experiment->flight[start_of(dump, source)];
    const double dark = dump->missing_energy ? dump->item[0].efficiency * yield->flux : 0;
    double seen[BLOCK_POINTS];
    FOR_EACH_POINT (i, points->block.count)
        seen[i] = dark * points->block.br_dark[i];
    for (int v = 0; v < dump->item_count; v++) {
        const double *share = yield->seen[v] ? item_share(counting, v, points) : NULL;
        if (share)
            acceptance_add(stencil, yield->tables + tables_before(flight, v), share, seen);
    }
    FOR_EACH_POINT (i, points->block.count)
        out[i] += lesser(strength->S[i], 1) * seen[i];
}

VECTORISED bool count_events(const struct experiment *experiment, int sources,
                             struct points *points, double *out)
{
    const struct dump *dump = &experiment->dump;
    if (points->ma >= dump->E[ENERGIES - 1])
        return false;
    const struct fate *fate = alp_fate(points, dump->inputs);
    if (!fate)
        return false;
    const int count = points->block.count;
    struct counting counting;
    counting.experiment = experiment;
    counting.fate = fate;
    for (int v = 0; v < MAX_ITEMS; v++)
        counting.share[v].known = false;

    points_fill(points, 0, out);
    for (int start = 0; start < STARTS && experiment->flight[start].nodes > 0; start++) {
        struct stencil stencil;
        const bool some_arrive = stencil_init(&stencil, dump, &experiment->flight[start],
                                              points->ma, fate->log_ctau, count);
        for (int s = 0; s < SOURCE_COUNT && (some_arrive || dump->missing_energy); s++)
            if (sources & 1 << s && dump_sources[s].in_beam[dump->beam] &&
                (int)start_of(dump, s) == start)
                add_source(&counting, s, &stencil, points, out);
    }

    double unabsorbed[BLOCK_POINTS];
    FOR_EACH_POINT (i, count)
        unabsorbed[i] = -fate->absorption[i] * dump->distance;
    vector_exp(unabsorbed, count);
    FOR_EACH_POINT (i, count)
        out[i] = lesser(dump->exposure * unabsorbed[i] * out[i], MOST_EVENTS);
    return true;
}
