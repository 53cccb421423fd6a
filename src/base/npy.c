#include "base/npy.h"

#include <stdlib.h>

enum { PREFIX_BYTES = 10, HEADER_MAX = 512 };

static bool read_shape(const char *header, struct npy_matrix *matrix)
{
    static const char key[] = "'shape': (";
    const char *shape = strstr(header, key);
    if (!shape)
        return false;
    char *end;
    matrix->rows = strtoul(shape + strlen(key), &end, 10);
    if (*end != ',')
        return false;
    matrix->columns = strtoul(end + 1, &end, 10);
    return *end == ')' && matrix->rows < FILE_MAX_BYTES && matrix->columns < FILE_MAX_BYTES;
}

bool npy_parse(const struct bytes *file, struct npy_matrix *matrix, struct error *error)
{
    if (file->size < PREFIX_BYTES || memcmp(file->data, "\x93NUMPY\x01\x00", 8) != 0)
        return failure(error, "not a .npy file of version 1.0");
    const size_t length = (unsigned char)file->data[8] + 256U * (unsigned char)file->data[9];
    if (length >= HEADER_MAX || length > file->size - PREFIX_BYTES)
        return failure(error, "the .npy header is cut short or too long");
    char header[HEADER_MAX] = "";
    memcpy(header, file->data + PREFIX_BYTES, length);

    matrix->fortran_order = strstr(header, "'fortran_order': True") != NULL;
    if (!strstr(header, "'descr': '<f8'") || !read_shape(header, matrix) ||
        !(matrix->fortran_order || strstr(header, "'fortran_order': False")))
        return failure(error, "the .npy file must hold a matrix of little-endian doubles");
    if (file->size - PREFIX_BYTES - length != matrix->rows * matrix->columns * sizeof(double))
        return failure(error, "the size of the .npy file does not match its shape");
    matrix->data = file->data + PREFIX_BYTES + length;
    return true;
}
