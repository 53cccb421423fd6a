#include "support.h"

#include "numerics/contour.h"

#include <stdlib.h>

/* What a traced contour amounts to, with columns for x and rows for y. */
struct outline {
    int lines, closed;
    double length, area; /* the area counts positive when it lies to the left */
};

static struct contour traced(double *height, size_t rows, size_t columns, double level,
                             bool enclose)
{
    const struct array array =
        array_dense(height, sizeof *height, &(struct shape){ 2, { rows, columns } });
    struct contour contour = { 0 };
    assert_succeeds(contour_trace(&array, level, enclose, &contour, &error));
    return contour;
}

static struct outline outline_of(double *height, size_t rows, size_t columns, double level,
                                 bool enclose)
{
    const struct contour contour = traced(height, rows, columns, level, enclose);
    struct outline outline = { 0 };
    size_t first = 0;
    for (size_t i = 0; i < contour.count; i++) {
        const struct contour_point p = contour.point[i];
        if (isnan(p.row)) {
            first = i + 1;
        } else if (i + 1 == contour.count || isnan(contour.point[i + 1].row)) {
            outline.lines++;
            outline.closed +=
                p.row == contour.point[first].row && p.column == contour.point[first].column;
        } else {
            const struct contour_point q = contour.point[i + 1];
            outline.length += hypot(q.row - p.row, q.column - p.column);
            outline.area += (p.column * q.row - q.column * p.row) / 2;
        }
    }
    free(contour.point);
    return outline;
}

TEST(a_plane_gives_one_straight_line)
{
    double height[5][7];
    for (int row = 0; row < 5; row++)
        for (int column = 0; column < 7; column++)
            height[row][column] = 2 * row + column;
    const struct contour contour = traced(height[0], 5, 7, 4.5, false);
    assert_int_equal(contour.count, 8);
    for (size_t i = 0; i < contour.count; i++)
        assert_near(2 * contour.point[i].row + contour.point[i].column, 4.5, 1e-15, 0);
    free(contour.point);

    assert_near(outline_of(height[0], 5, 7, 4.5, false).length, hypot(4.5, 2.25), 1e-14, 0);
    assert_near(outline_of(height[0], 5, 7, 4.5, true).area, 24 - 4.5 * 2.25 / 2, 1e-14, 0);
}

TEST(a_ring_gives_two_circles_of_opposite_sense)
{
    enum { SIDE = 101 };
    static double height[SIDE][SIDE];
    for (int row = 0; row < SIDE; row++)
        for (int column = 0; column < SIDE; column++)
            height[row][column] = -fabs(hypot(row - 50.2, column - 49.7) - 30);
    for (int enclose = 0; enclose < 2; enclose++) {
        const struct outline ring = outline_of(height[0], SIDE, SIDE, -10, enclose);
        assert_int_equal(ring.lines, 2);
        assert_int_equal(ring.closed, 2);
        assert_near(ring.length, 2 * M_PI * (40 + 20), 1e-3, 0);
        assert_near(ring.area, M_PI * (40 * 40 - 20 * 20), 1e-3, 0);
    }
}

TEST(level_ground_has_a_line_only_when_enclosed)
{
    double height[3][4] = { { 0 } };
    assert_int_equal(outline_of(height[0], 3, 4, 1, true).lines, 0);
    assert_int_equal(outline_of(height[0], 3, 4, 0, false).lines, 0);
    assert_exactly(outline_of(height[0], 3, 4, 0, true).area, 6);
}

TEST(a_saddle_keeps_the_high_ground_joined)
{
    double height[2][2] = { { 1, 0 }, { 0, 1 } };
    const struct outline outline = outline_of(height[0], 2, 2, 0.5, true);
    assert_int_equal(outline.lines, 1);
    assert_exactly(outline.area, 0.75);
}

TEST(nan_is_low_and_infinity_is_high)
{
    double hole[3][3] = { { 1, 1, 1 }, { 1, NAN, 1 }, { 1, 1, 1 } };
    assert_exactly(outline_of(hole[0], 3, 3, 0, false).area, -0.5);
    double peak[3][3] = { { 0 }, { 0, INFINITY, 0 } };
    assert_exactly(outline_of(peak[0], 3, 3, 1, false).area, 0.5);
}

static int crossed_edges(const double *height, int rows, int columns, double level)
{
    int crossed = 0;
    for (int n = 0; n < rows * columns; n++) {
        if (n % columns > 0)
            crossed += (height[n] >= level) != (height[n - 1] >= level);
        if (n >= columns)
            crossed += (height[n] >= level) != (height[n - columns] >= level);
    }
    return crossed;
}

TEST(noise_has_every_crossed_edge_on_exactly_one_line)
{
    enum { MOST = 9 };
    for (int trial = 0; trial < 4 * MOST * MOST; trial++) {
        const int rows = 1 + trial % MOST, columns = 1 + trial / MOST % MOST;
        double height[MOST * MOST];
        for (int n = 0; n < MOST * MOST; n++)
            height[n] = uniform(-1, 1);
        const struct outline enclosed = outline_of(height, rows, columns, 0, true);
        assert_int_equal(enclosed.closed, enclosed.lines);
        assert_near(enclosed.area, (rows - 1) * (columns - 1) / 2.0, 1, 1e-12);

        const struct outline open = outline_of(height, rows, columns, 0, false);
        const struct contour contour = traced(height, rows, columns, 0, false);
        free(contour.point);
        const int separators = open.lines > 0 ? open.lines - 1 : 0;
        assert_int_equal((int)contour.count - separators - open.closed,
                         rows > 1 && columns > 1 ? crossed_edges(height, rows, columns, 0) : 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_plane_gives_one_straight_line),
        cmocka_unit_test(a_ring_gives_two_circles_of_opposite_sense),
        cmocka_unit_test(level_ground_has_a_line_only_when_enclosed),
        cmocka_unit_test(a_saddle_keeps_the_high_ground_joined),
        cmocka_unit_test(nan_is_low_and_infinity_is_high),
        cmocka_unit_test(noise_has_every_crossed_edge_on_exactly_one_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
