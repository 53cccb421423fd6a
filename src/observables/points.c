#include "observables/points.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* What this thread last got for a function, a subject and an item. */
struct memo {
    struct memo *next;
    uintptr_t function;
    const void *subject;
    int item;
    double s;
    unsigned long serial; /* of the mass or the block; 0 for none */
    const void *table;
    _Alignas(64) char shared[];
};

void points_init(struct points *points, const struct physics *physics, struct mass_cache *cache)
{
    points->physics = physics;
    points->model = NULL;
    points->ma = 0;
    points->ratio_above_one = points->out_of_memory = false;
    points->masses_pass = false;
    points->cache = cache;
    mass_cache_init(&points->passing);
    points->mass_serial = points->block_serial = points->evictions = 0;
    memset(points->memos, 0, sizeof points->memos);
}

void points_free(struct points *points)
{
    mass_cache_free(&points->passing);
    for (int bucket = 0; bucket < MEMO_BUCKETS; bucket++) {
        for (struct memo *memo; (memo = points->memos[bucket]); free(memo))
            points->memos[bucket] = memo->next;
    }
}

void points_start_block(struct points *points, const struct decay_model *model, double ma)
{
    const bool same_mass = model == points->model && ma == points->ma;
    points->mass_serial += !same_mass || points->evictions != points->cache->evictions;
    points->evictions = points->cache->evictions;
    if (!same_mass)
        mass_cache_trim(&points->passing, 0);
    points->block_serial++;
    points->has_forms = same_mass && points->has_forms;
    points->has_decays = false;
    points->model = model;
    points->ma = ma;
}

void points_forget(struct points *points)
{
    points->out_of_memory = false;
    points->model = NULL;
}

static struct memo *memo_of(struct points *points, uintptr_t function, const void *subject,
                            int item, size_t size)
{
    const uint64_t hash = (function + (uintptr_t)subject + (uintptr_t)item) * 0x9E3779B97F4A7C15U;
    struct memo **bucket = &points->memos[hash >> (64 - MEMO_BITS)], *memo = *bucket;
    while (memo && (memo->item != item || memo->function != function || memo->subject != subject))
        memo = memo->next;
    if (memo)
        return memo;

    const size_t alignment = _Alignof(struct memo);
    memo = aligned_alloc(alignment, sizeof *memo + (size + alignment - 1) / alignment * alignment);
    if (memo) {
        *memo = (struct memo){ *bucket, function, subject, item };
        *bucket = memo;
    }
    points->out_of_memory |= !memo;
    return memo;
}

static const void *table_from(struct mass_cache *cache, struct points *points,
                              const struct mass_key *key, size_t size)
{
    struct memo *memo = memo_of(points, (uintptr_t)key->fill, key->subject, key->item, 0);
    if (memo && (memo->serial != points->mass_serial || memo->s != key->s || !memo->table)) {
        memo->table = mass_cache_get(cache, key, size);
        memo->serial = points->mass_serial;
        memo->s = key->s;
        points->out_of_memory |= !memo->table;
    }
    return memo ? memo->table : NULL;
}

const void *points_fixed_table(struct points *points, struct mass_key key, size_t size)
{
    return table_from(points->cache, points, &key, size);
}

const void *points_table(struct points *points, struct mass_key key, size_t size)
{
    key.model = points->model;
    key.ma = points->ma;
    return table_from(points->masses_pass ? &points->passing : points->cache, points, &key, size);
}

const void *points_shared(struct points *points, struct block_key key, size_t size)
{
    struct memo *memo = memo_of(points, (uintptr_t)key.fill, key.subject, key.item, size);
    if (memo && (memo->serial != points->block_serial || memo->s != key.s)) {
        key.fill(&key, points, memo->shared);
        memo->serial = points->block_serial;
        memo->s = key.s;
    }
    return points->out_of_memory ? NULL : memo->shared;
}

static void fill_three_mesons(const struct mass_key *key, void *table)
{
    const struct alp_at_mass alp = alp_at_mass(key->model, key->ma);
    three_meson_widths(&alp, table);
}

static void recall_three_mesons(void *points, struct width_matrix widths[CHANNEL_COUNT])
{
    const size_t size = CHANNEL_COUNT * sizeof *widths;
    const void *table = points_table(points, (struct mass_key){ fill_three_mesons }, size);
    if (table)
        memcpy(widths, table, size);
}

struct decay_forms *points_decay_forms(struct points *points)
{
    if (!points->has_forms) {
        decay_forms_init(&points->forms, points->model, points->ma);
        points->forms.memory = (struct three_meson_memory){ recall_three_mesons, points };
    }
    points->has_forms = true;
    return &points->forms;
}

/* Γ_total = Γ_SM/(1 − br_dark),   cτ = ħc/Γ_total */
VECTORISED static void add_dark_sector(const struct coupling_block *block, double hbar_c,
                                       struct alp_decays *decays)
{
    FOR_EACH_POINT (i, block->count) {
        const double visible = 1 - block->br_dark[i], unit = decays->widths.total[i];
        const double total = unit * block->inverse_fa2[i] / visible;
        const double length = hbar_c / total, ratio = visible / unit;
        decays->total_width[i] = visible > 0 ? total : FULLY_DARK_WIDTH;
        decays->ctau[i] = visible > 0 ? length : 0;
        decays->ratio_per_width[i] = ratio < INFINITY ? ratio : 0;
    }
}

const struct alp_decays *points_decays(struct points *points)
{
    if (!points->has_decays) {
        decay_widths(points_decay_forms(points), &points->block, &points->decays.widths);
        add_dark_sector(&points->block, points->physics->sm.hbar_c, &points->decays);
    }
    points->has_decays = true;
    return &points->decays;
}

const double *points_unit_width(struct points *points, enum channel channel)
{
    points_decays(points);
    return channel_width(&points->forms, &points->block, &points->decays.widths, channel);
}

VECTORISED void points_branching_ratio(struct points *points, enum channel channel, double *out)
{
    if (channel == CHANNEL_DARK) {
        FOR_EACH_POINT (i, points->block.count)
            out[i] = points->block.br_dark[i];
        return;
    }
    const double *width = points_unit_width(points, channel);
    FOR_EACH_POINT (i, points->block.count)
        out[i] = lesser(width[i] * points->decays.ratio_per_width[i], 1);
}

VECTORISED void points_add_rate(const struct points *points, const struct rate *rate, double factor,
                                double *out)
{
    if (rate->factor == 0)
        return;
    double unit[BLOCK_POINTS];
    rate_evaluate(rate, &points->block, unit);
    FOR_EACH_POINT (i, points->block.count)
        out[i] += factor * unit[i] * points->block.inverse_fa2[i];
}

void points_add_tabulated(struct points *points, struct mass_key key, double factor, double *out)
{
    const struct rate *rate = points_table(points, key, sizeof *rate);
    if (rate)
        points_add_rate(points, rate, factor, out);
}

VECTORISED void points_fill(const struct points *points, double value, double *out)
{
    FOR_EACH_POINT (i, points->block.count)
        out[i] = value;
}

bool predict(struct points *points, const struct observable *observable, double *out)
{
    /* The fields of a group that is not filled would be another set's. */
    if (observable->formula->needs & ~points->block.groups) {
        points_fill(points, NAN, out);
        return true;
    }
    const bool open = observable->formula->predict(observable, points, out);
    if (!open)
        points_fill(points, 0, out);
    else if (observable->formula->at_most_one && !points->ratio_above_one)
        points->ratio_above_one = count_above(out, points->block.count, 1) > 0;
    return open;
}
