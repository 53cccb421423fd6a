/* Loops over blocks of points, vectorised for the processor that the program finds itself on.
 *
 * A point's result must not depend on its place in a block. Plain arithmetic ensures that by
 * itself, since the build fuses no multiply-add unasked. glibc's vector functions differ from the
 * scalar ones in the last bit, so every block is padded to whole vectors and none has a tail. */
#pragma once

enum { LANES = 8, BLOCK_POINTS = 64 };

/* Sanitizers gain nothing from the clones, and would triple the time to build. */
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__) &&                \
    !defined(__SANITIZE_THREAD__)
#define VECTORISED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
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

/* In place, on padded(count) numbers. The exponentials take x < 700, and exp(x < -700) is 0. */
void vector_exp(double *x, int count);
void vector_expm1(double *x, int count);
void vector_log(double *x, int count);
void vector_log1p(double *x, int count);

/* How many of the first `count` values exceed the threshold. */
int count_above(const double *value, int count, double threshold);
