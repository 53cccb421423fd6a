/* The subset of NumPy's .npy format that the tables use: version 1.0, a matrix of '<f8'. */
#pragma once

#include "base/files.h"

#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "doubles are copied as they are");

/* Points into the file's bytes. */
struct npy_matrix {
    size_t rows, columns;
    bool fortran_order;
    const char *data;
};

bool npy_parse(const struct bytes *file, struct npy_matrix *matrix, struct error *error);

static inline double npy_at(const struct npy_matrix *matrix, size_t row, size_t column)
{
    const size_t place =
        matrix->fortran_order ? column * matrix->rows + row : row * matrix->columns + column;
    double value;
    memcpy(&value, matrix->data + place * sizeof value, sizeof value);
    return value;
}
