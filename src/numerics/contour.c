/* A line is followed from cell to cell with the high ground always on the same hand, so every
 * crossed edge is entered exactly once. Open lines start on the border; what is left is closed. */
#include "numerics/contour.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

/* Side k of a cell runs from its corner k to corner k + 1. */
static const int corner_row[4] = { 0, 0, 1, 1 }, corner_column[4] = { 0, 1, 1, 0 };
static const int across_row[4] = { -1, 0, 1, 0 }, across_column[4] = { 0, 1, 0, -1 };

struct side {
    long row, column;
    int k;
};

struct tracer {
    const struct array *height;
    double level;
    long first, rows, columns; /* the cells' indices run from `first` up to these */
    unsigned char *entered;    /* per cell, a bit per side */
    struct contour *contour;
};

static struct node corner(struct side cell, int k)
{
    return (struct node){ cell.row + corner_row[k % 4], cell.column + corner_column[k % 4] };
}

static double corner_height(const struct tracer *tracer, struct side cell, int k)
{
    const struct node node = corner(cell, k);
    return node_is_in(tracer->height, node) ? node_value(tracer->height, node) : -INFINITY;
}

static bool is_high(const struct tracer *tracer, struct side cell, int k)
{
    return corner_height(tracer, cell, k) >= tracer->level;
}

static bool is_inside(const struct tracer *tracer, struct side cell)
{
    return cell.row >= tracer->first && cell.row < tracer->rows && cell.column >= tracer->first &&
           cell.column < tracer->columns;
}

/* The same edge, seen from the neighbouring cell. */
static struct side across(struct side side)
{
    return (struct side){ side.row + across_row[side.k], side.column + across_column[side.k],
                          (side.k + 2) % 4 };
}

static unsigned char *entered(const struct tracer *tracer, struct side side)
{
    return &tracer->entered[(side.row + 1) * (tracer->columns + 1) + side.column + 1];
}

static bool is_new_entrance(const struct tracer *tracer, struct side side)
{
    return is_high(tracer, side, side.k) && !is_high(tracer, side, side.k + 1) &&
           !(*entered(tracer, side) & 1 << side.k);
}

/* At a saddle this cuts off the low corners, so that excluded regions stay joined. */
static struct side exit_of(const struct tracer *tracer, struct side side)
{
    do
        side.k = (side.k + 1) % 4;
    while (!is_high(tracer, side, side.k + 1));
    return side;
}

static struct contour_point crossing(const struct tracer *tracer, struct side side)
{
    /* Always from the high end, so that both cells of an edge give the same point. */
    const bool falls = is_high(tracer, side, side.k);
    const int high = (side.k + !falls) % 4, low = (side.k + falls) % 4;
    const double top = corner_height(tracer, side, high), bottom = corner_height(tracer, side, low);
    double fraction = (top - tracer->level) / (top - bottom);
    if (isnan(fraction))
        fraction = bottom == -INFINITY ? 0 : 0.5;
    const struct node from = corner(side, high), to = corner(side, low);
    return (struct contour_point){
        (double)from.row + fraction * (double)(to.row - from.row),
        (double)from.column + fraction * (double)(to.column - from.column),
        from,
        to,
    };
}

static bool append(struct contour *contour, struct contour_point point)
{
    struct contour_point *grown = grown_by_one(contour->point, contour->count, sizeof *grown);
    if (!grown)
        return false;
    contour->point = grown;
    contour->point[contour->count++] = point;
    return true;
}

static bool follow(struct tracer *tracer, struct side side)
{
    if (tracer->contour->count > 0 && !append(tracer->contour, (struct contour_point){ NAN, NAN }))
        return false;
    if (!append(tracer->contour, crossing(tracer, side)))
        return false;
    do {
        *entered(tracer, side) |= 1 << side.k;
        side = exit_of(tracer, side);
        if (!append(tracer->contour, crossing(tracer, side)))
            return false;
        side = across(side);
    } while (is_inside(tracer, side) && is_new_entrance(tracer, side));
    return true;
}

static bool is_crossed(const struct tracer *tracer, struct side cell)
{
    int high = 0;
    for (int k = 0; k < 4; k++)
        high += is_high(tracer, cell, k);
    return high % 4 != 0;
}

static bool follow_from_cell(struct tracer *tracer, struct side side, bool from_border)
{
    for (side.k = 0; side.k < 4; side.k++)
        if (!(from_border && is_inside(tracer, across(side))) && is_new_entrance(tracer, side) &&
            !follow(tracer, side))
            return false;
    return true;
}

static bool follow_all(struct tracer *tracer, bool from_border)
{
    struct side cell = { 0 };
    for (cell.row = tracer->first; cell.row < tracer->rows; cell.row++) {
        const bool inner_row = cell.row > tracer->first && cell.row < tracer->rows - 1;
        const long step = from_border && inner_row && tracer->columns > 1 ? tracer->columns - 1 : 1;
        for (cell.column = tracer->first; cell.column < tracer->columns; cell.column += step)
            if (is_crossed(tracer, cell) && !follow_from_cell(tracer, cell, from_border))
                return false;
    }
    return true;
}

bool contour_trace(const struct array *height, double level, bool enclose, struct contour *contour,
                   struct error *error)
{
    *contour = (struct contour){ 0 };
    struct tracer tracer = {
        .height = height,
        .level = level,
        .first = enclose ? -1 : 0,
        .rows = (long)height->shape.extent[0] - !enclose,
        .columns = (long)height->shape.extent[1] - !enclose,
        .entered = calloc(height->shape.extent[0] + 1, height->shape.extent[1] + 1),
        .contour = contour,
    };
    const bool complete =
        tracer.entered && (enclose || follow_all(&tracer, true)) && follow_all(&tracer, false);
    free(tracer.entered);
    return complete || out_of_memory(error);
}
