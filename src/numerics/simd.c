#include "numerics/simd.h"

VECTORISED int count_above(const double *value, int count, double threshold)
{
    long above = 0;
#pragma omp simd reduction(+ : above)
    for (int i = 0; i < count; i++)
        above += value[i] > threshold;
    return (int)above;
}
