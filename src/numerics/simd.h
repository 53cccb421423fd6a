/* Loops over blocks of points, vectorised for the processor that the program finds itself on.
 *
 * A point's result must not depend on its place in a block. Plain arithmetic ensures that by
 * itself, since the build fuses no multiply-add unasked. Every block is padded to whole vectors,
 * so that no loop has a tail. */
#pragma once

/* An odd number of vectors, so that a block's arrays do not compete for the same cache sets. */
enum { LANES = 8, BLOCK_POINTS = 17 * LANES };

/* Meson finds the targets that the compiler can dispatch on; clang-tidy may not know them. */
#if defined(VECTOR_TARGETS) && !defined(__clang_analyzer__)
#define VECTORISED __attribute__((target_clones(VECTOR_TARGETS)))
#else
#define VECTORISED
#endif

/* For the helpers of a VECTORISED function, which must be compiled into each of its clones. */
#define KERNEL_INLINE static inline __attribute__((always_inline))

static inline int padded(int count)
{
    return (count + LANES - 1) & -LANES;
}

// NOLINTNEXTLINE(bugprone-macro-parentheses): the index is being declared
#define FOR_EACH_POINT(i, count) _Pragma("omp simd") for (int i = 0; i < padded(count); i++)

/* In place, on padded(count) numbers, and within 2.5 units of the last place. They treat NaN, zero
 * and infinity as the C library does, but e^x is 0 below x = −700 and infinite above 709. */
void vector_exp(double *x, int count);
void vector_expm1(double *x, int count);
void vector_log(double *x, int count);
void vector_log1p(double *x, int count);

/* How many of the first `count` values exceed the threshold. */
int count_above(const double *value, int count, double threshold);
