/* A name is a bar with round ends. It fits where the distance to the nearest pixel that is not
 * its shape's is, all along its axis, at least half its height. */
#include "numerics/placement.h"

#include "numerics/scalar.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { NOBODY = -1, TAKEN = -2 };
enum { ANGLE_STEP = 5, STEEPEST = 75, STEEPEST_FALL = 65 }; /* steeper names stand upright */

static const double CORNER_ROOM = 0.25; /* of the height, by which round ends reach beyond a name */
static const double PIXEL_ROOM = 1;     /* for what the pixels round off */
static const double PULL = 0.01;      /* to the middle of a shape, where places are equally good */
static const double SQUARE_BONUS = 1; /* by which a slanted name must beat a level or upright one */
static const double STRIP = 2;        /* the width beside an outline, in heights of its name */

struct board {
    struct raster frame;
    int *owner;  /* the shape that is visible, NOBODY or TAKEN */
    bool *lines; /* of all shapes, where no filled shape hides them */
    bool *inside, *open;
    float *clearance;
};

struct bar {
    double x, y, cos, sin, reach; /* the axis goes `reach` to both sides */
};

static double clearance_at(const struct board *board, double x, double y)
{
    const struct raster frame = board->frame;
    const bool is_in = x >= 0 && x < frame.width && y >= 0 && y < frame.height;
    return is_in ? board->clearance[(int)y * frame.width + (int)x] : 0;
}

/* The least along the bar, or some value below `needed`. The ends come first: they fail soonest. */
static double clearance_of(const struct board *board, struct bar bar, double needed)
{
    const int steps = 1 + (int)(bar.reach / 1.5);
    double least = INFINITY;
    for (int step = steps; step > 0 && least >= needed; step--) {
        const double dx = bar.cos * bar.reach * step / steps;
        const double dy = bar.sin * bar.reach * step / steps;
        least = lesser(least, lesser(clearance_at(board, bar.x + dx, bar.y + dy),
                                     clearance_at(board, bar.x - dx, bar.y - dy)));
    }
    return least;
}

static struct vertex middle_of_open(const struct board *board)
{
    double x_sum = 0, y_sum = 0, weight = 0;
    for (int y = 0; y < board->frame.height; y++) {
        for (int x = 0; x < board->frame.width; x++) {
            const double own = board->clearance[y * board->frame.width + x];
            x_sum += own * x;
            y_sum += own * y;
            weight += own;
        }
    }
    return weight > 0 ? (struct vertex){ x_sum / weight, y_sum / weight } : (struct vertex){ 0 };
}

struct search {
    struct setting setting;
    struct vertex middle;
    double best;
    struct place place;
};

static void try_angle(const struct board *board, struct search *search, const int *pixels,
                      int count, int angle)
{
    const struct setting setting = search->setting;
    const double needed = setting.height / 2 + PIXEL_ROOM;
    struct bar bar = {
        .cos = cos(radians(angle)),
        .sin = sin(radians(angle)),
        .reach = greater((setting.width - setting.height) / 2 + CORNER_ROOM * setting.height, 0),
    };
    for (int i = 0; i < count; i++) {
        const double centre = board->clearance[pixels[i]];
        if (centre < needed || 2 * centre <= search->best)
            continue;
        const div_t at = div(pixels[i], board->frame.width);
        bar.x = at.rem + 0.5;
        bar.y = at.quot + 0.5;
        const double least = clearance_of(board, bar, greater(needed, search->best - centre));
        if (least < needed)
            continue;
        const double score = lesser(least, centre) + centre -
                             PULL * hypot(bar.x - search->middle.x, bar.y - search->middle.y);
        if (score > search->best) {
            search->best = score;
            search->place = (struct place){ 0, bar.x, bar.y, angle };
        }
    }
}

static double lowest_setting(const struct named_shape *shape)
{
    double lowest = INFINITY;
    for (int s = 0; s < shape->setting_count; s++)
        lowest = lesser(lowest, shape->setting[s].height);
    return lowest;
}

/* By the board's clearances; its `setting` is −1 if none fits. `pixels` is working memory. */
static struct place best_place(const struct board *board, const struct named_shape *shape,
                               bool is_repeat, int *pixels)
{
    const double least = lowest_setting(shape) / 2;
    int count = 0;
    for (int i = 0; i < (int)raster_size(board->frame); i++)
        if (board->clearance[i] >= least)
            pixels[count++] = i;
    struct search search = { .middle = middle_of_open(board), -INFINITY, { -1 } };
    for (int s = 0; s < shape->setting_count; s++) {
        search.setting = shape->setting[s];
        if (is_repeat && !search.setting.may_repeat)
            continue;
        try_angle(board, &search, pixels, count, 0);
        if (search.setting.may_turn) {
            try_angle(board, &search, pixels, count, 90);
            search.best += SQUARE_BONUS;
            for (int angle = ANGLE_STEP; angle <= STEEPEST; angle += ANGLE_STEP) {
                try_angle(board, &search, pixels, count, angle);
                if (angle <= STEEPEST_FALL)
                    try_angle(board, &search, pixels, count, -angle);
            }
        }
        if (search.place.setting == 0) {
            search.place.setting = s;
            break;
        }
    }
    return search.place;
}

/* Spreads from the first `count` pixels through the `open` ones, which it closes, for so many
 * steps. Returns how many `pixels` then lists. A line of touching pixels stops it. */
static int flood(struct board *board, int *pixels, int count, int steps)
{
    const int width = board->frame.width, size = (int)raster_size(board->frame);
    for (int done = 0, step = 0; done < count && step < steps; step++) {
        for (const int end = count; done < end; done++) {
            const int at = pixels[done], x = at % width;
            const int next[] = { x > 0 ? at - 1 : -1, x + 1 < width ? at + 1 : -1, at - width,
                                 at + width };
            for (int k = 0; k < 4; k++) {
                if (next[k] >= 0 && next[k] < size && board->open[next[k]]) {
                    board->open[next[k]] = false;
                    pixels[count++] = next[k];
                }
            }
        }
    }
    return count;
}

/* Takes away the clearance of all that is joined to a place. */
static void close_part(struct board *board, struct place place, int *pixels)
{
    pixels[0] = (int)place.y * board->frame.width + (int)place.x;
    board->open[pixels[0]] = false;
    for (int i = flood(board, pixels, 1, INT_MAX) - 1; i >= 0; i--)
        board->clearance[pixels[i]] = 0;
}

static void measure_inside(struct board *board, int n, bool avoids_lines)
{
    for (size_t i = 0; i < raster_size(board->frame); i++)
        board->open[i] = board->owner[i] == n && !(avoids_lines && board->lines[i]);
    raster_distances(board->frame, board->open, board->clearance);
}

/* Clear of the lines if it can be, and else across them. */
static struct places place_inside(struct board *board, const struct named_shape *shapes, int n,
                                  int *pixels)
{
    measure_inside(board, n, true);
    struct place place = best_place(board, &shapes[n], false, pixels);
    measure_inside(board, n, false);
    if (place.setting < 0)
        place = best_place(board, &shapes[n], false, pixels);
    struct places places = { 0 };
    while (place.setting >= 0 && places.count < MOST_PLACES) {
        places.place[places.count++] = place;
        close_part(board, place, pixels);
        place = best_place(board, &shapes[n], true, pixels);
    }
    return places;
}

/* Opens a strip on one side of the line, as far as no other line comes between. */
static void open_strip(struct board *board, const struct named_shape *shape, bool side, int *pixels)
{
    const int size = (int)raster_size(board->frame);
    memset(board->open, false, (size_t)size);
    raster_stroke(board->frame, shape->rings, board->open);
    int on_line = 0;
    for (int i = 0; i < size; i++) {
        const bool is_free = board->owner[i] == NOBODY;
        if (board->open[i] && is_free)
            pixels[on_line++] = i;
        board->open[i] = is_free && !board->open[i] && !board->lines[i] && board->inside[i] == side;
    }
    const int count = flood(board, pixels, on_line, (int)(STRIP * shape->setting[0].height));
    memset(board->open, false, (size_t)size);
    for (int i = on_line; i < count; i++)
        board->open[pixels[i]] = true;
}

/* Along the visible part of the line: on its inner side, or else on the outer. */
static struct places place_beside(struct board *board, const struct named_shape *shape, int *pixels)
{
    raster_fill(board->frame, shape->rings, board->inside);
    struct place place = { -1 };
    for (int side = 1; side >= 0 && place.setting < 0; side--) {
        open_strip(board, shape, side, pixels);
        raster_distances(board->frame, board->open, board->clearance);
        place = best_place(board, shape, false, pixels);
    }
    return (struct places){ place.setting >= 0, { place } };
}

static void assign(struct board *board, struct rings rings, int owner)
{
    raster_fill(board->frame, rings, board->inside);
    for (size_t i = 0; i < raster_size(board->frame); i++) {
        if (board->inside[i]) {
            board->owner[i] = owner;
            board->lines[i] = false;
        }
    }
}

static void take(struct board *board, struct place place, struct setting setting)
{
    const double c = cos(radians(place.angle)), s = sin(radians(place.angle));
    struct vertex corner[4];
    for (int k = 0; k < 4; k++) {
        const double along = (k == 0 || k == 3 ? -1 : 1) * (setting.width + setting.height) / 2;
        const double across = (k < 2 ? -1 : 1) * (setting.height / 2 + PIXEL_ROOM);
        corner[k] =
            (struct vertex){ place.x + c * along - s * across, place.y + s * along + c * across };
    }
    assign(board, (struct rings){ 4, corner }, TAKEN);
}

static void place_all(struct board *board, int count, const struct named_shape *shapes,
                      struct places *places, int *pixels)
{
    for (size_t i = 0; i < raster_size(board->frame); i++)
        board->owner[i] = NOBODY;
    for (int n = 0; n < count; n++) {
        if (!shapes[n].is_outline)
            assign(board, shapes[n].rings, n);
        /* A slit may miss all centres. */
        raster_stroke(board->frame, shapes[n].rings, board->lines);
    }
    for (int n = count - 1; n >= 0; n--) { /* the foremost shapes are the smallest */
        const struct named_shape *shape = &shapes[n];
        places[n].count = 0;
        if (shape->setting_count > 0)
            places[n] = shape->is_outline ? place_beside(board, shape, pixels)
                                          : place_inside(board, shapes, n, pixels);
        for (int k = 0; k < places[n].count; k++)
            take(board, places[n].place[k], shape->setting[places[n].place[k].setting]);
    }
}

bool place_names(struct raster frame, int count, const struct named_shape *shapes,
                 struct places *places, struct error *error)
{
    const size_t size = raster_size(frame);
    int *numbers = malloc(2 * size * sizeof *numbers);
    bool *flags = calloc(3 * size, sizeof *flags);
    float *distances = malloc(size * sizeof *distances);
    const bool has_room = numbers && flags && distances;
    if (has_room) {
        struct board board = { frame, numbers, flags, flags + size, flags + 2 * size, distances };
        place_all(&board, count, shapes, places, numbers + size);
    }
    free(numbers);
    free(flags);
    free(distances);
    return has_room || out_of_memory(error);
}
