#include "support.h"

#include "analysis/families.h"

#include "couplings/format.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void check_near(double complex got, double complex expected, double rtol, double atol,
                const char *what, const char *file, int line)
{
    const double size = cabs(expected); /* if infinite, anything would be near */
    if (got == expected || (isfinite(size) && cabs(got - expected) <= atol + rtol * size))
        return;
    print_error("# %s is %.17g%+.17gi, expected %.17g%+.17gi\n", what, creal(got), cimag(got),
                creal(expected), cimag(expected));
    _fail(file, line);
}

void check_digits(double got, const char *printed, const char *what, const char *file, int line)
{
    const char *point = strchr(printed, '.'), *exponent = strchr(printed, 'e');
    const double decimals = point ? (double)strspn(point + 1, "0123456789") : 0;
    const double last_place = pow(10, (exponent ? strtod(exponent + 1, NULL) : 0) - decimals);
    check_near(got, strtod(printed, NULL), 0, last_place / 2, what, file, line);
}

void check_at_most(double got, double most, const char *what, const char *file, int line)
{
    if (got <= most)
        return;
    print_error("# %s is %.17g, expected at most %.17g\n", what, got, most);
    _fail(file, line);
}

void assert_same_matrix(struct mat3 a, struct mat3 b, double atol)
{
    for (int n = 0; n < 9; n++)
        assert_near(a.e[n / 3][n % 3], b.e[n / 3][n % 3], 0, atol);
}

const char *source_path(const char *relative)
{
    static char path[PATH_MAX];
    const char *root = getenv("ALPACA_SOURCE");
    if (!root)
        fail_msg("run the tests through ./run --test");
    snprintf(path, sizeof path, "%s/%s", root ? root : ".", relative);
    return path;
}

const struct physics *test_physics(void)
{
    static struct physics physics;
    static bool loaded;
    if (!loaded)
        assert_succeeds(
            physics_load(&physics, source_path("data"), &error) &&
            decay_models_load_alpaca(&physics.decays, &physics.sm, source_path("data"), &error));
    loaded = true;
    return &physics;
}

const struct registry *test_registry(void)
{
    static struct registry registry;
    static char folder[PATH_MAX];
    if (!registry.states) {
        snprintf(folder, sizeof folder, "%s", source_path("data"));
        assert_succeeds(registry_init(&registry, test_physics(), families, folder, &error));
    }
    return &registry;
}

struct observable test_observable(const char *name, const char *measure)
{
    struct observable observable;
    assert_succeeds(
        observable_resolve(test_registry(), (struct query){ name, measure }, &observable, &error));
    return observable;
}

const struct decay_model *test_model(enum hadronic_model model)
{
    return &test_physics()->decays.of[model];
}

double uniform(double low, double high)
{
    static unsigned short seed[3] = { 2508, 8354, 1 };
    return low + (high - low) * erand48(seed);
}

double log_uniform(double low, double high)
{
    return exp(uniform(log(low), log(high)));
}

double case_number(const struct reference_case *reference, const char *key)
{
    double number = NAN;
    assert_succeeds(json_get_number(reference->json, key, REQUIRED, &number, &error));
    return number;
}

const char *case_text(const struct reference_case *reference, const char *key)
{
    const char *text = "";
    assert_succeeds(json_get_string(reference->json, key, REQUIRED, &text, &error));
    return text;
}

static void read_couplings(const cJSON *sets, struct reference_case *reference)
{
    static struct runner runner;
    runner_init(&runner, &test_physics()->running);
    const cJSON *options = json_member(reference->json, "options");
    assert_string_equal(cJSON_GetStringValue(json_member(options, "integrator")), "no_rge");
    const char *model = cJSON_GetStringValue(json_member(options, "hadronic_model"));
    reference->model = decay_model_of(
        &test_physics()->decays,
        json_member(options, "conventions") ? CONVENTIONS_ALPACA_1_1 : CONVENTIONS_DEFAULT,
        model ? name_index(hadronic_model_names, model) : HADRONS_CHIRAL);

    struct couplings couplings;
    assert_succeeds(couplings_from_json(
        &runner, json_member(sets, case_text(reference, "couplings")), &couplings, &error));
    couplings_translate_low(&couplings, BASIS_RL_BELOW);
    couplings_reduce(&couplings, &reference->couplings);
}

int check_reference(const char *part, const char *call,
                    void (*check)(const struct reference_case *reference))
{
    char relative[64];
    snprintf(relative, sizeof relative, "tests/reference/%s.json", part);
    cJSON *root = NULL;
    assert_succeeds((root = json_read(source_path(relative), &error)) != NULL);
    int count = 0;
    const cJSON *json;
    cJSON_ArrayForEach (json, json_member(root, "cases")) {
        struct reference_case reference = { .json = json };
        if (strcmp(case_text(&reference, "call"), call) != 0)
            continue;
        if (json_member(json, "couplings"))
            read_couplings(json_member(root, "couplings"), &reference);
        check(&reference);
        count++;
    }
    cJSON_Delete(root);
    return count;
}

void block_of_one(const struct reduced_couplings *couplings, struct coupling_block *block)
{
    block->count = 1;
    for (int i = 0; i < LANES; i++) {
        for (int field = 0; field < FIELDS; field++)
            block->field[field][i] = couplings->field[field];
        block->inverse_fa2[i] = 1;
        block->br_dark[i] = 0;
    }
}
