#include "base/names.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { COMPARED_LENGTH = 80, EDIT = 4, SWAP = 3, CHANGE_OF_CASE = 1 };

static int smaller(int a, int b)
{
    return a < b ? a : b;
}

static int substitution_cost(unsigned char a, unsigned char b)
{
    if (a == b)
        return 0;
    return tolower(a) == tolower(b) ? CHANGE_OF_CASE : EDIT;
}

/* Damerau-Levenshtein distance, with the commonest slips of typing made cheaper. */
static int edit_distance(const char *a, const char *b)
{
    const int rows = (int)strnlen(a, COMPARED_LENGTH), columns = (int)strnlen(b, COMPARED_LENGTH);
    int cost[COMPARED_LENGTH + 1][COMPARED_LENGTH + 1] = { { 0 } };
    for (int i = 0; i <= rows; i++) {
        for (int j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = EDIT * (i + j);
                continue;
            }
            int best = smaller(cost[i - 1][j], cost[i][j - 1]) + EDIT;
            best = smaller(best, cost[i - 1][j - 1] + substitution_cost(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = smaller(best, cost[i - 2][j - 2] + SWAP);
            cost[i][j] = best;
        }
    }
    return cost[rows][columns];
}

void suggestion_offer(struct suggestion *suggestion, const char *candidate)
{
    int distance = edit_distance(suggestion->wanted, candidate);
    /* A name cut short is nearer than its missing letters suggest. */
    const size_t length = strlen(suggestion->wanted);
    if (length >= 3 && strncmp(suggestion->wanted, candidate, length) == 0)
        distance = smaller(distance, EDIT + 1);
    if (!suggestion->nearest || distance < suggestion->distance) {
        suggestion->nearest = candidate;
        suggestion->distance = distance;
    }
}

void suggestion_report(const struct suggestion *suggestion, const char *what, struct error *error)
{
    if (suggestion->nearest)
        error_set(error, "unknown %s '%.200s'; did you mean '%s'?", what, suggestion->wanted,
                  suggestion->nearest);
    else
        error_set(error, "unknown %s '%.200s'", what, suggestion->wanted);
}

int compare_names(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

int name_index(const char *const names[], const char *name)
{
    for (int i = 0; names[i]; i++)
        if (same_name(names[i], name))
            return i;
    return -1;
}

int name_lookup(const char *const names[], const char *name, const char *what, struct error *error)
{
    const int index = name_index(names, name);
    if (index >= 0)
        return index;

    struct suggestion suggestion = { .wanted = name };
    for (int i = 0; names[i]; i++)
        suggestion_offer(&suggestion, names[i]);
    suggestion_report(&suggestion, what, error);
    for (int i = 0; names[i]; i++) {
        const size_t used = strlen(error->message);
        snprintf(error->message + used, sizeof error->message - used, "%s%s%s",
                 i == 0 ? " (known: " : ", ", names[i], names[i + 1] ? "" : ")");
    }
    return -1;
}
