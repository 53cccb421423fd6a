#include "couplings/rate.h"

void amplitude_add(struct amplitude *amplitude, int field, double complex coefficient)
{
    for (int n = 0; n < amplitude->count; n++) {
        if (amplitude->term[n].field == field) {
            amplitude->term[n].coefficient += coefficient;
            return;
        }
    }
    if (coefficient != 0)
        amplitude->term[amplitude->count++] = (struct amplitude_term){ field, coefficient };
}

void amplitude_add_complex(struct amplitude *amplitude, int field, double complex coefficient)
{
    amplitude_add(amplitude, field, coefficient);
    amplitude_add(amplitude, field + 1, I * coefficient);
}

/* At LANES points, from `first` on. */
KERNEL_INLINE void amplitude_at(const struct amplitude *amplitude,
                                const struct coupling_block *block, int first, double *restrict re,
                                double *restrict im)
{
    FOR_EACH_POINT (i, LANES)
        re[i] = im[i] = 0;
    for (int n = 0; n < amplitude->count; n++) {
        const double *c = block->field[amplitude->term[n].field] + first;
        const double complex k = amplitude->term[n].coefficient;
        FOR_EACH_POINT (i, LANES) {
            re[i] += creal(k) * c[i];
            im[i] += cimag(k) * c[i];
        }
    }
}

VECTORISED void amplitude_evaluate(const struct amplitude *amplitude,
                                   const struct coupling_block *block, double *re, double *im)
{
    for (int first = 0; first < block->count; first += LANES)
        amplitude_at(amplitude, block, first, re + first, im + first);
}

KERNEL_INLINE void add_squared(const struct amplitude *amplitude, double factor,
                               const struct coupling_block *block, double *out)
{
    for (int first = 0; first < block->count && amplitude->count > 0; first += LANES) {
        double re[LANES], im[LANES];
        amplitude_at(amplitude, block, first, re, im);
        FOR_EACH_POINT (i, LANES)
            out[first + i] += factor * (square(re[i]) + square(im[i]));
    }
}

VECTORISED void rate_evaluate(const struct rate *rate, const struct coupling_block *block,
                              double *out)
{
    FOR_EACH_POINT (i, block->count)
        out[i] = 0;
    add_squared(&rate->first, rate->factor, block, out);
    add_squared(&rate->second, rate->factor, block, out);
}
