#include "numerics/simd.h"

#include <stdint.h>

VECTORISED int count_above(const double *value, int count, double threshold)
{
    /* OpenMP's reduction would keep its sums in memory. A true comparison is −1 here. */
    enum { WIDTH = 4 };
    typedef double numbers __attribute__((vector_size(WIDTH * sizeof(double)), aligned(8)));
    int64_t __attribute__((vector_size(WIDTH * sizeof(int64_t)))) sum = { 0 };
    int i = 0;
    for (; i + WIDTH <= count; i += WIDTH)
        sum -= *(const numbers *)(value + i) > threshold;
    int above = (int)(sum[0] + sum[1] + sum[2] + sum[3]);
    for (; i < count; i++)
        above += value[i] > threshold;
    return above;
}
