/* The terms of measurements, from the predictions over a grid. */
#include "analysis/reduction.h"
#include "base/system.h"
#include "measurements/comparison.h"
#include "measurements/full_tables.h"

#include <string.h>

struct job {
    const struct request *request;
    struct question question;
    int member_count;
    const struct member *const *member;
    void *results;
};

/* Only the catalogue's entries last long enough to be remembered. Any other's goes to `spare`. */
static struct search *search_of(struct worker *worker, const struct member *member, enum tier tier,
                                struct search *spare)
{
    const struct points *points = &worker->points;
    struct search *search = member->in_catalogue ? &worker->searches[member->rank] : spare;
    if (search == spare || search->entry != member->entry || search->ma != points->ma ||
        search->table != measurement_table(member->entry, tier))
        search_init(search, member->entry, tier, &points->physics->sm.rule, points->ma);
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

VECTORISED static void mark_applying(const double *limit, int count, double *applies)
{
    FOR_EACH_POINT (i, count)
        applies[i] = isnan(limit[i]) ? 0 : 1;
}

static void add_member(const struct job *job, struct tally *tally, int m, struct search *search,
                       const struct predictions *predictions)
{
    const unsigned wanted = job->question.wanted;
    const bool skips = (wanted & WANT_RATIO) && !(wanted & WANT_LIKELIHOOD);
    _Alignas(64) double to_beat[BLOCK_POINTS], applies[BLOCK_POINTS];
    if (skips)
        tally_ratio_to_beat(tally, m, to_beat);
    struct comparison found;
    if (!compare_quickly(search, predictions, &job->question, skips ? to_beat : NULL, &found))
        return;
    const bool competes = (wanted & WANT_LIKELIHOOD) && job->member[m]->overlap;
    if (competes)
        mark_applying(found.limit, predictions->count, applies);
    const struct terms terms = { {
        [QUANTITY_CHI2] = wanted & WANT_CHI2 ? found.chi2 : NULL,
        [QUANTITY_DOF] = wanted & WANT_CHI2 ? found.dof : NULL,
        [QUANTITY_RATIO] = wanted & WANT_RATIO ? found.ratio : NULL,
        [QUANTITY_LIKELIHOOD] = wanted & WANT_LIKELIHOOD ? found.likelihood : NULL,
        [QUANTITY_APPLIES] = competes ? applies : NULL,
    } };
    tally_add(tally, m, &terms);
}

static void reduce_block(struct worker *worker, const uint32_t *places, void *context)
{
    const struct job *job = context;
    struct points *points = &worker->points;
    struct tally tally;
    tally_start(&tally, job->results, omp_get_thread_num(), points->block.count);

    /* The experiments of one observable are mostly neighbours, and then share a prediction. */
    const struct observable *predicted = NULL;
    bool open = false;
    _Alignas(64) double value[BLOCK_POINTS];
    for (int m = 0; m < job->member_count; m++) {
        const struct measurement *entry = job->member[m]->entry;
        struct search spare;
        struct search *search = search_of(worker, job->member[m], job->request->tier, &spare);
        if (!search->applies)
            continue;
        if (!predicted || !observable_equal(predicted, &entry->observable))
            open = predict(points, &entry->observable, value);
        predicted = &entry->observable;
        /* Even a q of 0 outranks a negative one in its overlap. */
        if (!open && entry->is_limit && !(entry->overlap && job->question.wanted & WANT_LIKELIHOOD))
            continue;
        const struct predictions predictions = predictions_of(points, entry, value);
        add_member(job, &tally, m, search, &predictions);
    }
    tally_finish(&tally, places);
}

static bool lacks_table(const struct member *member)
{
    const struct measurement *entry = member->entry;
    return entry->file.path && entry->full.count == 0 && !entry->full.fault;
}

/* In parallel first. What fails there is tried again in order, so the error is always the same. */
static bool load_tables(struct engine *engine, const struct job *job, struct error *error)
{
    const struct member *const *member = job->member;
    const char *folder = job->request->tables_folder;
    int first = job->request->tier == TIER_FULL ? 0 : job->member_count;
    while (first < job->member_count && !lacks_table(member[first]))
        first++;
    if (first == job->member_count)
        return true;
#pragma omp parallel for schedule(dynamic) num_threads(engine->thread_count)
    for (int m = first; m < job->member_count; m++)
        if (lacks_table(member[m]))
            measurement_load_table(member[m]->entry, folder, &(struct error){ 0 });
    for (int m = first; m < job->member_count; m++)
        if (lacks_table(member[m]) && !measurement_load_table(member[m]->entry, folder, error))
            return false;
    return true;
}

static unsigned needs_of(const struct job *job)
{
    unsigned needs = 0;
    for (int m = 0; m < job->member_count; m++)
        needs |= job->member[m]->entry->observable.formula->needs;
    return needs;
}

static bool visit_members(const struct grid *grid, struct job *job, unsigned wanted,
                          block_visitor *visitor, struct error *error)
{
    const struct request *request = job->request;
    job->question = (struct question){ wanted, confidence_level(request->cl), grid->conventions,
                                       request->min_probability };
    int listed = job->member_count; /* those of the catalogue come first */
    while (listed > 0 && !job->member[listed - 1]->in_catalogue)
        listed--;
    const int searches = listed > 0 ? (int)job->member[listed - 1]->rank + 1 : 0;
    return load_tables(grid->engine, job, error) &&
           engine_reserve_searches(grid->engine, searches, error) &&
           grid_visit(grid, needs_of(job), visitor, job, error);
}

bool compute_terms(const struct grid *grid, struct reduction *reduction, struct error *error)
{
    struct job job = { reduction->request, .member_count = reduction->member_count,
                       reduction->member, reduction };
    const unsigned wanted = (wants(reduction, QUANTITY_CHI2) ? WANT_CHI2 : 0) |
                            (wants(reduction, QUANTITY_RATIO) ? WANT_RATIO : 0) |
                            (wants(reduction, QUANTITY_LIKELIHOOD) ? WANT_LIKELIHOOD : 0);
    return visit_members(grid, &job, wanted, reduce_block, error);
}

static void explain_block(struct worker *worker, const uint32_t *places, void *context)
{
    (void)places;
    const struct job *job = context;
    for (int m = 0; m < job->member_count; m++) {
        struct search spare;
        struct search *search = search_of(worker, job->member[m], job->request->tier, &spare);
        double value[BLOCK_POINTS];
        predict(&worker->points, &search->entry->observable, value);
        const struct predictions predictions =
            predictions_of(&worker->points, search->entry, value);
        struct comparison found;
        compare(search, &predictions, &job->question, &found);
        ((struct explanation *)job->results)[m] = (struct explanation){
            value[0],       found.probability[0], found.central[0],
            found.sigma[0], found.chi2[0],        found.dof[0],
            found.limit[0], found.ratio[0],       found.likelihood[0],
        };
    }
}

/* Of the rows of an overlap that apply, the first with the largest q counts. */
static bool is_outranked(const struct group *group, const struct explanation *rows, int m)
{
    const char *overlap = group->member[m]->overlap;
    for (int n = 0; overlap && n < group->count; n++) {
        const char *other = group->member[n]->overlap;
        const double lead = rows[n].likelihood - rows[m].likelihood;
        if (other && strcmp(other, overlap) == 0 && !isnan(rows[n].limit) &&
            (lead > 0 || (lead == 0 && n < m)))
            return true;
    }
    return false;
}

bool explain(const struct grid *grid, const struct request *request, struct explanation *rows,
             struct error *error)
{
    if (grid->count != 1)
        return failure(error, "only a single point can be explained, not an array of shape %s",
                       shape_text(&grid->shape).text);
    const struct group *group = request->groups[0];
    struct job job = { request, .member_count = group->count, group->member, rows };
    if (!visit_members(grid, &job, WANT_ALL, explain_block, error))
        return false;
    for (int m = 0; m < group->count; m++)
        rows[m].outranked = is_outranked(group, rows, m);
    return true;
}
