#include "analysis/winners.h"

#include <stdlib.h>
#include <string.h>

const char *const statistic_names[] = { "chi2", "ratio", "likelihood", NULL };

static unsigned wanted_quantities(const struct outputs *outputs)
{
    const unsigned chi2 = quantity_bit(QUANTITY_CHI2) | quantity_bit(QUANTITY_DOF);
    const unsigned ratio = quantity_bit(QUANTITY_RATIO) | quantity_bit(QUANTITY_STRONGEST);
    const unsigned likelihood = quantity_bit(QUANTITY_LIKELIHOOD) | quantity_bit(QUANTITY_APPLIES);
    unsigned wanted = outputs->nonzero_terms ? ~0U : 0;
    for (int quantity = 0; quantity < QUANTITY_COUNT; quantity++)
        wanted |= outputs->map[quantity] ? quantity_bit(quantity) : 0;
    if (outputs->leader || outputs->wins)
        wanted |= quantity_bit(leading_quantity(outputs->statistic));
    /* Each pair is worked out together. */
    return (wanted & chi2 ? chi2 : 0) | (wanted & ratio ? ratio : 0) |
           (wanted & likelihood ? likelihood : 0);
}

/* The place of the first member so far whose rank is not below this one's. */
static int place_of(const struct reduction *reduction, const struct member *member)
{
    int low = 0, high = reduction->member_count;
    while (low < high) {
        const int middle = (low + high) / 2;
        if (reduction->member[middle]->rank < member->rank)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void list_members(struct reduction *reduction)
{
    const struct request *request = reduction->request;
    if (request->group_count > 0) {
        reduction->member_count = request->groups[0]->count;
        memcpy(reduction->member, request->groups[0]->member,
               (size_t)reduction->member_count * sizeof(struct member *));
    }
    for (int g = 1; g < request->group_count; g++) {
        for (int i = 0; i < request->groups[g]->count; i++) {
            const struct member *member = request->groups[g]->member[i];
            const int place = place_of(reduction, member), later = reduction->member_count - place;
            const struct member **slot = reduction->member + place;
            if (later > 0 && (*slot)->rank == member->rank)
                continue;
            memmove(slot + 1, slot, (size_t)later * sizeof(struct member *));
            *slot = member;
            reduction->member_count++;
        }
    }
}

/* `names` are those of the overlaps so far, of which this group's begin at `first`. */
static int overlap_of(struct reduction *reduction, const char **names, int first, int group,
                      const char *name)
{
    if (!name || !wants(reduction, QUANTITY_LIKELIHOOD))
        return -1;
    for (int overlap = first; overlap < reduction->overlap_count; overlap++)
        if (strcmp(names[overlap], name) == 0)
            return overlap;
    names[reduction->overlap_count] = name;
    reduction->overlap_group[reduction->overlap_count] = group;
    return reduction->overlap_count++;
}

/* Where a group's member is among all. */
static int place_in(const struct reduction *reduction, const struct group *group, int i)
{
    return group->count == reduction->member_count ? i : place_of(reduction, group->member[i]);
}

static void list_links(struct reduction *reduction, const char **overlap_names)
{
    const struct request *request = reduction->request;
    /* Counted two places on, the starts end up in their own places once all are filled. */
    for (int g = 0; g < request->group_count; g++)
        for (int i = 0; i < request->groups[g]->count; i++)
            reduction->first[place_in(reduction, request->groups[g], i) + 2]++;
    for (int m = 2; m < reduction->member_count + 2; m++)
        reduction->first[m] += reduction->first[m - 1];
    for (int g = 0; g < request->group_count; g++) {
        const struct group *group = request->groups[g];
        const int first_overlap = reduction->overlap_count;
        for (int i = 0; i < group->count; i++)
            reduction->link[reduction->first[place_in(reduction, group, i) + 1]++] =
                (struct link){ g, i + 1,
                               overlap_of(reduction, overlap_names, first_overlap, g,
                                          group->member[i]->overlap) };
    }
}

static bool plan(struct reduction *reduction, size_t threads, struct error *error)
{
    const struct request *request = reduction->request;
    size_t links = 1;
    for (int g = 0; g < request->group_count; g++)
        links += (size_t)request->groups[g]->count;
    const char **overlap_names = malloc(links * sizeof(char *));
    reduction->member = malloc(links * sizeof(struct member *));
    reduction->first = calloc(links + 1, sizeof(int));
    reduction->link = malloc(links * sizeof(struct link));
    reduction->overlap_group = malloc(links * sizeof(int));
    if (overlap_names && reduction->member && reduction->first && reduction->link &&
        reduction->overlap_group) {
        list_members(reduction);
        list_links(reduction, overlap_names);
        reduction->sums =
            aligned_alloc(_Alignof(struct sums),
                          (threads * (size_t)request->group_count + 1) * sizeof(struct sums));
        reduction->best =
            malloc((threads * (size_t)reduction->overlap_count + 1) * sizeof *reduction->best);
    }
    free(overlap_names);
    return (reduction->sums && reduction->best) || out_of_memory(error);
}

static void read_block(const struct source *source, const struct reduction *reduction, size_t first,
                       int count)
{
    uint32_t places[BLOCK_POINTS], stored_places[BLOCK_POINTS];
    for (int i = 0; i < count; i++) {
        places[i] = (uint32_t)first + (uint32_t)i;
        stored_places[i] =
            source->places ? (uint32_t)array_real(source->places, places[i]) : places[i];
    }
    struct tally tally;
    tally_start(&tally, reduction, 0, count);
    for (int m = 0; m < reduction->member_count; m++) {
        double values[TERM_QUANTITIES][BLOCK_POINTS];
        struct terms terms = { 0 };
        bool any = false;
        for (int quantity = 0; quantity < TERM_QUANTITIES; quantity++) {
            const struct term *term = reduction->member[m]->stored[quantity];
            if (term && wants(reduction, quantity) &&
                term_read(term, stored_places, count, values[quantity])) {
                terms.value[quantity] = values[quantity];
                any = true;
            }
        }
        if (any)
            tally_add(&tally, m, &terms);
    }
    tally_finish(&tally, places);
}

static void read_terms(const struct source *source, const struct reduction *reduction)
{
    const size_t count = shape_count(&source->shape);
    for (size_t first = 0; first < count; first += BLOCK_POINTS)
        read_block(source, reduction, first,
                   count - first < BLOCK_POINTS ? (int)(count - first) : BLOCK_POINTS);
}

bool reduce(const struct source *source, const struct request *request,
            const struct outputs *outputs, struct error *error)
{
    struct reduction reduction = { request, outputs, wanted_quantities(outputs) };
    if (outputs->wins)
        reduction.winners = winners_new(&source->shape, request->group_count, outputs->mode, error);
    bool done =
        (reduction.winners || !outputs->wins) &&
        plan(&reduction, source->grid ? (size_t)source->grid->engine->thread_count : 1, error);
    if (done && source->grid)
        done = compute_terms(source->grid, &reduction, error);
    else if (done)
        read_terms(source, &reduction);
    if (done && outputs->wins)
        winners_list(reduction.winners, outputs->wins);
    free(reduction.member);
    free(reduction.first);
    free(reduction.link);
    free(reduction.overlap_group);
    free(reduction.sums);
    free(reduction.best);
    free(reduction.winners);
    return done;
}
