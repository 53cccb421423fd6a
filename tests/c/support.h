/* What the C tests share. Each is a cmocka program. */
#pragma once

#include "base/names.h"
#include "observables/family.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#define TEST(name) static void name(__attribute__((unused)) void **state)

/* |got − expected| ≤ atol + rtol |expected|, for real and complex numbers. NaN fails. */
#define assert_near(got, expected, rtol, atol)                                                     \
    check_near(got, expected, rtol, atol, #got, __FILE__, __LINE__)
void check_near(double complex got, double complex expected, double rtol, double atol,
                const char *what, const char *file, int line);

#define assert_exactly(got, expected) assert_near(got, expected, 0, 0)

/* `printed` is a number as a table shows it, such as "8.318e-9": all its digits must be right. */
#define assert_digits(got, printed) check_digits(got, printed, #got, __FILE__, __LINE__)
void check_digits(double got, const char *printed, const char *what, const char *file, int line);

#define assert_at_most(got, most) check_at_most(got, most, #got, __FILE__, __LINE__)
void check_at_most(double got, double most, const char *what, const char *file, int line);

/* Runs a call of the library that fills `error`, and fails with its message. */
#define assert_succeeds(call)                                                                      \
    do {                                                                                           \
        struct error error = { "" };                                                               \
        const bool succeeded = (call);                                                             \
        assert_string_equal(succeeded ? "" : error.message, "");                                   \
        assert_true(succeeded);                                                                    \
    } while (0)

/* The same for a call that must fail, with this piece in its message. */
#define assert_fails(call, piece)                                                                  \
    do {                                                                                           \
        struct error error = { "" };                                                               \
        assert_false(call);                                                                        \
        assert_string_equal(strstr(error.message, piece) ? (piece) : error.message, piece);        \
    } while (0)

/* Entry by entry. NaN fails. */
void assert_same_matrix(struct mat3 a, struct mat3 b, double atol);

/* A path within the source tree, valid until the next call. */
const char *source_path(const char *relative);

/* The inputs of data/, loaded once. */
const struct physics *test_physics(void);
const struct registry *test_registry(void);
struct observable test_observable(const char *name, const char *measure);

const struct decay_model *test_model(enum hadronic_model model);

/* The same sequence in every run. */
double uniform(double low, double high);
double log_uniform(double low, double high);

/* One case of tests/reference/. */
struct reference_case {
    const cJSON *json;
    struct reduced_couplings couplings; /* not run; zero if the case has none */
    const struct decay_model *model;
};

double case_number(const struct reference_case *reference, const char *key);
const char *case_text(const struct reference_case *reference, const char *key);

/* Checks every case of one call in tests/reference/PART.json, and returns their number. */
int check_reference(const char *part, const char *call,
                    void (*check)(const struct reference_case *reference));

/* A block of one point, for f_a = 1 GeV. */
void block_of_one(const struct reduced_couplings *couplings, struct coupling_block *block);
