/* Published curves and maps, in the layouts of doc/measurements.md. */
#pragma once

#include "base/files.h"
#include "curves/sheet.h"

enum layout { LAYOUT_BINS, LAYOUT_POINTS, LAYOUT_BAND, LAYOUT_BAND_UPPER_FIRST, LAYOUT_MAP };
extern const char *const layout_names[];

/* A result with its errors. NaN stands for a missing one, and a limit leaves the errors unused. */
struct result {
    double central, left, right;
};

/* Figures by mass, and for a map by lifetime too. Zeroed, it is empty. */
struct table {
    size_t count;
    double *mass;       /* GeV, ascending; or the lower ends of windows */
    double *window_end; /* NULL unless each figure holds throughout a window or a bin */

    struct result *result; /* not for a map; `left` and `right` are negative in a crossed band */

    size_t lifetime_count;
    double *ctau, *log_ctau; /* cm, ascending */
    double *log_limit;       /* ln(limit) at [mass index * lifetime_count + lifetime index] */

    char *fault; /* why its file could not be read, which leaves it empty; or NULL */
};

/* Leaves the figures for the caller to fill. After a failure the table must still be freed. */
bool table_allocate(struct table *table, size_t count, size_t lifetime_count, bool windows,
                    struct error *error);
void table_free(struct table *table);

/* Takes the first `rows` rows, or all if that is 0, and sorts them by mass. */
bool table_from_sheet(struct table *table, const struct sheet *sheet, enum layout layout,
                      size_t rows, struct error *error);

bool table_from_npy(struct table *table, const struct bytes *file, struct error *error);
