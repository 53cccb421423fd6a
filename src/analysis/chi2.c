#include "analysis/chi2.h"

#include "measurements/comparison.h"
#include "measurements/full_tables.h"
#include "numerics/significance.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

static const double WINNING_SIGNIFICANCE = 2;

/* A group's sums over one block. Aligned, so that no two threads write to one cache line. */
struct sums {
    _Alignas(128) double chi2[BLOCK_POINTS];
    double dof[BLOCK_POINTS];
    bool started; /* if not, both are zero and unset */
};

struct job;
typedef void sums_consumer(struct job *job, struct sums *sums, const uint32_t *places, int count);

struct job {
    const struct chi2_request *request;
    struct question question;
    int entry_count;
    int *first, *member; /* entry e is in the groups member[first[e]] to member[first[e + 1] − 1] */
    struct sums *sums;   /* [thread * group_count + group] */
    sums_consumer *consume;
    void *results;
};

static struct search *search_of(struct worker *worker, const struct chi2_request *request,
                                int index)
{
    const struct measurement *entry = request->catalogue->entry[index];
    const struct points *points = &worker->points;
    struct search *search = &worker->searches[index];
    if (search->entry != entry || search->ma != points->ma ||
        search->table != measurement_table(entry, request->tier))
        search_init(search, entry, request->tier, &points->physics->sm.rule, points->ma);
    return search;
}

static struct predictions predictions_of(struct points *points, const struct measurement *entry,
                                         const double *value)
{
    static const double no_lifetime[BLOCK_POINTS];
    return (struct predictions){
        points->block.count,
        value,
        entry->signature == SIGNATURE_FLAT ? no_lifetime : points_decays(points)->ctau,
        points->block.br_dark,
    };
}

VECTORISED static void add_to(struct sums *sums, const struct comparison *term, int count)
{
    if (!sums->started) {
        FOR_EACH_POINT (i, count)
            sums->chi2[i] = sums->dof[i] = 0;
        sums->started = true;
    }
    FOR_EACH_POINT (i, count) {
        sums->chi2[i] += term->chi2[i];
        sums->dof[i] += term->dof[i];
    }
}

static void sum_block(struct worker *worker, const uint32_t *places, void *context)
{
    struct job *job = context;
    const struct chi2_request *request = job->request;
    struct points *points = &worker->points;
    struct sums *sums = job->sums + (ptrdiff_t)omp_get_thread_num() * request->group_count;
    for (int group = 0; group < request->group_count; group++)
        sums[group].started = false;

    /* The experiments of one observable are mostly neighbours, and then share a prediction. */
    const struct observable *predicted = NULL;
    bool open = false;
    double value[BLOCK_POINTS];
    for (int e = 0; e < job->entry_count; e++) {
        const struct measurement *entry = request->catalogue->entry[e];
        if (job->first[e] == job->first[e + 1])
            continue;
        struct search *search = search_of(worker, request, e);
        if (!search->applies)
            continue;
        if (!predicted || !observable_equal(predicted, &entry->observable))
            open = predict(points, &entry->observable, value);
        predicted = &entry->observable;
        if (entry->is_limit && !open)
            continue;

        const struct predictions predictions = predictions_of(points, entry, value);
        struct comparison term;
        if (compare_quickly(search, &predictions, &job->question, NULL, &term))
            for (int k = job->first[e]; k < job->first[e + 1]; k++)
                add_to(&sums[job->member[k]], &term, points->block.count);
    }
    job->consume(job, sums, places, points->block.count);
}

static void list_memberships(struct job *job)
{
    const struct chi2_request *request = job->request;
    /* Counted two places on, the starts end up in their own places once all are filled. */
    for (int g = 0; g < request->group_count; g++)
        for (int i = 0; i < request->groups[g].count; i++)
            job->first[request->groups[g].entries[i] + 2]++;
    for (int e = 2; e < job->entry_count + 2; e++)
        job->first[e] += job->first[e - 1];
    for (int g = 0; g < request->group_count; g++)
        for (int i = 0; i < request->groups[g].count; i++)
            job->member[job->first[request->groups[g].entries[i] + 1]++] = g;
}

static bool lacks_table(const struct job *job, int e)
{
    const struct measurement *entry = job->request->catalogue->entry[e];
    return job->first[e] < job->first[e + 1] && entry->file.path && entry->full.count == 0;
}

/* In parallel first. What fails there is tried again in order, so the error is always the same. */
static bool load_tables(struct engine *engine, const struct job *job, struct error *error)
{
    struct measurement **entry = job->request->catalogue->entry;
    const char *folder = job->request->tables_folder;
    int first = 0;
    while (first < job->entry_count && !lacks_table(job, first))
        first++;
    if (job->request->tier != TIER_FULL || first == job->entry_count)
        return true;
#pragma omp parallel for schedule(dynamic) num_threads(engine->thread_count)
    for (int e = first; e < job->entry_count; e++)
        if (lacks_table(job, e))
            measurement_load_table(entry[e], folder, &(struct error){ 0 });
    for (int e = first; e < job->entry_count; e++)
        if (lacks_table(job, e) && !measurement_load_table(entry[e], folder, error))
            return false;
    return true;
}

static unsigned needs_of(const struct job *job)
{
    unsigned needs = 0;
    for (int e = 0; e < job->entry_count; e++)
        if (job->first[e] < job->first[e + 1])
            needs |= job->request->catalogue->entry[e]->observable.formula->needs;
    return needs;
}

static bool visit_groups(const struct grid *grid, const struct chi2_request *request,
                         block_visitor *visitor, sums_consumer *consume, void *results,
                         struct error *error)
{
    size_t memberships = 0;
    for (int g = 0; g < request->group_count; g++)
        memberships += (size_t)request->groups[g].count;
    const size_t all_sums = (size_t)grid->engine->thread_count * (size_t)request->group_count;
    struct job job = {
        .request = request,
        .question = { WANT_CHI2, LEVEL_95, grid->conventions, request->min_probability },
        .entry_count = request->catalogue->count,
        .first = calloc((size_t)request->catalogue->count + 2, sizeof(int)),
        .member = malloc((memberships + 1) * sizeof(int)),
        .sums = aligned_alloc(_Alignof(struct sums), (all_sums + 1) * sizeof(struct sums)),
        .consume = consume,
        .results = results,
    };
    bool done = (job.first && job.member && job.sums) || out_of_memory(error);
    if (done)
        list_memberships(&job);
    done = done && load_tables(grid->engine, &job, error) &&
           engine_reserve_searches(grid->engine, job.entry_count, error) &&
           grid_visit(grid, needs_of(&job), visitor, &job, error);
    free(job.first);
    free(job.member);
    free(job.sums);
    return done;
}

struct totals {
    double *const *chi2, *const *dof;
};

static void store_totals(struct job *job, struct sums *sums, const uint32_t *places, int count)
{
    const struct totals *totals = job->results;
    for (int g = 0; g < job->request->group_count; g++) {
        for (int i = 0; i < count; i++) {
            totals->chi2[g][places[i]] = sums[g].started ? sums[g].chi2[i] : 0;
            totals->dof[g][places[i]] = sums[g].started ? sums[g].dof[i] : 0;
        }
    }
}

bool chi2_totals(const struct grid *grid, const struct chi2_request *request, double *const *chi2,
                 double *const *dof, struct error *error)
{
    return visit_groups(grid, request, sum_block, store_totals, &(struct totals){ chi2, dof },
                        error);
}

/* The first group with the largest χ² at each point, or -1. */
VECTORISED static void find_leaders(const struct sums *sums, int group_count, int count,
                                    double *leader)
{
    double largest[BLOCK_POINTS];
    FOR_EACH_POINT (i, count) {
        largest[i] = 0;
        leader[i] = -1;
    }
    for (int g = 0; g < group_count; g++) {
        if (!sums[g].started)
            continue;
        FOR_EACH_POINT (i, count) {
            leader[i] = sums[g].chi2[i] > largest[i] ? g : leader[i];
            largest[i] = greater(sums[g].chi2[i], largest[i]);
        }
    }
}

static void store_leaders(struct job *job, struct sums *sums, const uint32_t *places, int count)
{
    double leader[BLOCK_POINTS];
    find_leaders(sums, job->request->group_count, count, leader);
    for (int i = 0; i < count; i++)
        ((double *)job->results)[places[i]] = leader[i] + 1;
}

bool chi2_leaders(const struct grid *grid, const struct chi2_request *request, double *leader,
                  struct error *error)
{
    return visit_groups(grid, request, sum_block, store_leaders, leader, error);
}

/* For each column, the winners at the best rank so far. "Anywhere" is one column of one rank. */
struct winners {
    enum winner_mode mode;
    size_t rows, columns;
    size_t *rank; /* higher is better; 0 for none yet */
    bool *wins;   /* [column * group_count + group] */
};

/* Replaces each χ² by its significance, or by 0 where it cannot win, and gives the largest.
 * Since Z ≤ √χ², few of them need the tail of the distribution. */
static void rank_groups(struct sums *sums, int group_count, int count, double *best)
{
    double leader[BLOCK_POINTS];
    find_leaders(sums, group_count, count, leader);
    for (int i = 0; i < count; i++) {
        const struct sums *first = leader[i] >= 0 ? &sums[(int)leader[i]] : NULL;
        best[i] = greater(first ? significance(first->chi2[i], (int)first->dof[i]) : 0,
                          WINNING_SIGNIFICANCE);
    }
    for (struct sums *group = sums; group < sums + group_count; group++) {
        for (int i = 0; group->started && i < count; i++) {
            const bool contends = group->chi2[i] >= square(best[i]) * (1 - 1e-9);
            group->chi2[i] = contends ? significance(group->chi2[i], (int)group->dof[i]) : 0;
            best[i] = greater(group->chi2[i], best[i]);
        }
    }
}

static void record_win(struct winners *winners, size_t group_count, int group, size_t place)
{
    const size_t row = place / winners->columns, column = place % winners->columns;
    const size_t rank = winners->mode == WINNERS_ANYWHERE   ? 1
                        : winners->mode == WINNERS_LAST_ROW ? row + 1
                                                            : winners->rows - row;
    bool *wins = winners->wins + column * group_count;
    if (rank > winners->rank[column]) {
        winners->rank[column] = rank;
        memset(wins, 0, group_count * sizeof *wins);
    }
    if (rank == winners->rank[column])
        wins[group] = true;
}

static void store_winners(struct job *job, struct sums *sums, const uint32_t *places, int count)
{
    const int group_count = job->request->group_count;
    double best[BLOCK_POINTS];
    rank_groups(sums, group_count, count, best);
#pragma omp critical(chi2_winners)
    for (int g = 0; g < group_count; g++)
        for (int i = 0; sums[g].started && i < count; i++)
            if (sums[g].chi2[i] == best[i])
                record_win(job->results, (size_t)group_count, g, places[i]);
}

bool chi2_winners(const struct grid *grid, const struct chi2_request *request,
                  enum winner_mode mode, bool *wins, struct error *error)
{
    if (mode != WINNERS_ANYWHERE && grid->shape.rank != 2)
        return failure(error,
                       "this mode needs a two-dimensional grid, not one of shape %s; use 'grid'",
                       shape_text(&grid->shape).text);
    const size_t groups = (size_t)request->group_count;
    const size_t columns = mode == WINNERS_ANYWHERE ? 1 : grid->shape.extent[1];
    struct winners winners = { mode, grid->shape.extent[0], columns,
                               calloc(columns + 1, sizeof(size_t)),
                               calloc(columns * groups + 1, sizeof(bool)) };
    const bool done = ((winners.rank && winners.wins) || out_of_memory(error)) &&
                      visit_groups(grid, request, sum_block, store_winners, &winners, error);
    memset(wins, 0, groups * sizeof *wins);
    for (size_t i = 0; done && i < columns * groups; i++)
        wins[i % groups] |= winners.wins[i];
    free(winners.rank);
    free(winners.wins);
    return done;
}

static void explain_block(struct worker *worker, const uint32_t *places, void *context)
{
    (void)places;
    const struct job *job = context;
    const struct group *group = &job->request->groups[0];
    for (int n = 0; n < group->count; n++) {
        struct search *search = search_of(worker, job->request, group->entries[n]);
        double value[BLOCK_POINTS];
        predict(&worker->points, &search->entry->observable, value);
        const struct predictions predictions =
            predictions_of(&worker->points, search->entry, value);
        struct comparison term;
        compare(search, &predictions, &job->question, &term);
        ((struct explanation *)job->results)[n] = (struct explanation){
            value[0],      term.probability[0], term.central[0],
            term.sigma[0], term.chi2[0],        term.dof[0],
        };
    }
}

bool chi2_explain(const struct grid *grid, const struct chi2_request *request,
                  struct explanation *rows, struct error *error)
{
    if (grid->count != 1)
        return failure(error, "only a single point can be explained, not an array of shape %s",
                       shape_text(&grid->shape).text);
    return visit_groups(grid, request, explain_block, NULL, rows, error);
}
