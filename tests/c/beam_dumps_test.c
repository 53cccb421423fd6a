/* The inner steps of doc/physics/beam-dumps.md. */
#include "support.h"

#include "families/beam_dumps/count.h"
#include "families/beam_dumps/fluxes.h"
#include "families/beam_dumps/pointing.h"
#include "families/beam_dumps/strengths.h"

#include <gsl/gsl_integration.h>
#include <gsl/gsl_sf_bessel.h>
#include <stdlib.h>
#include <string.h>

static struct input_file data;
static struct dump_inputs inputs;
static cJSON *reference_file;

static int load(__attribute__((unused)) void **state)
{
    static struct error error;
    const struct physics *physics = test_physics();
    reference_file = json_read(source_path("tests/reference/beam-dumps.json"), &error);
    return !(reference_file && input_open(&data, source_path("data"), "beam-dumps.json", &error) &&
             dump_inputs_read(&inputs, physics, &data, &error));
}

static int unload(__attribute__((unused)) void **state)
{
    cJSON_Delete(reference_file);
    dump_inputs_free(&inputs);
    return !input_close(&data);
}

static struct dump dump_of(const cJSON *entry)
{
    struct dump dump;
    assert_succeeds(dump_read(&dump, &inputs, json_member(entry, "dump"), &error));
    return dump;
}

static struct dump dump_named(const char *name)
{
    const cJSON *entry;
    cJSON_ArrayForEach (entry, json_member(data.root, "measurements"))
        if (strcmp(cJSON_GetStringValue(json_member(entry, "experiment")), name) == 0)
            return dump_of(entry);
    return dump_of(json_member(json_member(reference_file, "entries"), name));
}

static enum source source_named(const char *name)
{
    for (int source = 0; source < SOURCE_COUNT; source++)
        if (strcmp(dump_sources[source].name, name) == 0)
            return source;
    fail_msg("there is no source %s", name);
    return 0;
}

static void assert_expected(double got, const struct reference_case *reference)
{
    assert_near(got, case_number(reference, "expect"), case_number(reference, "rtol"), 0);
}

static double within(double r, double k, double sigma)
{
    double r2[ENERGIES] = { r * r }, k2[ENERGIES] = { k * k }, sigma2[ENERGIES], share[ENERGIES];
    for (int i = 0; i < ENERGIES; i++)
        sigma2[i] = sigma * sigma;
    share_within(r2, k > 0 ? k2 : NULL, sigma2, share);
    return share[0];
}

static void check_within(const struct reference_case *reference)
{
    assert_expected(within(case_number(reference, "r"), case_number(reference, "k"),
                           case_number(reference, "sigma")),
                    reference);
}

static void check_flux(const struct reference_case *reference)
{
    const struct dump dump = dump_named(case_text(reference, "experiment"));
    static struct flux_nodes nodes;
    flux_nodes_init(&nodes, &dump);
    double flux[ENERGIES], sum = 0;
    source_flux(&dump, &nodes, source_named(case_text(reference, "source")),
                case_number(reference, "ma"), flux);
    for (int i = 0; i < ENERGIES; i++)
        sum += flux[i];
    assert_expected(sum, reference);
}

static void check_strength(const struct reference_case *reference)
{
    static struct points points;
    struct mass_cache cache;
    mass_cache_init(&cache);
    points_init(&points, test_physics(), &cache);
    block_of_one(&reference->couplings, &points.block);
    points.block.inverse_fa2[0] = 1 / square(case_number(reference, "fa"));
    points_start_block(&points, reference->model, case_number(reference, "ma"));
    const enum source source = source_named(case_text(reference, "source"));
    assert_expected(points_strengths(&points, &inputs)->S[source][0], reference);
    points_free(&points);
    mass_cache_free(&cache);
}

TEST(reference_steps)
{
    assert_int_equal(check_reference("beam-dumps", "within", check_within), 5);
    assert_int_equal(check_reference("beam-dumps", "flux", check_flux), 36);
    assert_int_equal(check_reference("beam-dumps", "strength", check_strength), 9);
}

/* The density of p_T for σ = 1. */
static double rice_density(double p, void *kick)
{
    const double k = *(double *)kick;
    return 2 * p * exp(-square(p - k)) * gsl_sf_bessel_I0_scaled(2 * p * k);
}

TEST(within_is_the_integral_of_the_rice_density)
{
    for (int n = 0; n < 200; n++) {
        const double r = uniform(0.01, sqrt(12));
        double k = log_uniform(1e-3, 5), integral, error;
        size_t calls;
        gsl_integration_qng(&(gsl_function){ rice_density, &k }, 0, r, 0, 1e-8, &integral, &error,
                            &calls);
        assert_near(within(r, k, 1), integral, 0, 1e-6);
    }
}

/* A without cuts, from the chance to decay anywhere in the volume. */
static double plain_sum(const struct dump *dump, const double *flux, double ma, double ctau)
{
    double A = 0;
    for (int i = 0; i < ENERGIES; i++) {
        const double lambda = ctau * dump->E[i] / ma;
        A += flux[i] * exp(-dump->distance / lambda) *
             (dump->missing_energy ? 1 : -expm1(-dump->length / lambda));
    }
    return A;
}

static void check_table(const struct dump *dump, const double *flux, double ma)
{
    const struct flight flight = flight_from(dump, 0);
    assert_in_range(flight.nodes, 50, 72);
    double *chances = calloc(flight_chance_count(&flight), sizeof *chances), table[72];
    flight_chances(dump, &flight, chances);
    const struct item uncut = { .products = PRODUCTS_NONE };
    const bool seen = acceptance_tabulate(dump, &flight, chances, &uncut, ma, flux, table);
    free(chances);
    assert_true(seen);

    double log_ctau[BLOCK_POINTS], ones[BLOCK_POINTS], sums[BLOCK_POINTS], peak = 0;
    for (int i = 0; i < BLOCK_POINTS; i++) {
        const double xi = uniform(flight.xi0 - 3, 5);
        log_ctau[i] = log(dump->distance * ma / dump->E[ENERGIES - 1]) - xi;
        ones[i] = 1;
        sums[i] = plain_sum(dump, flux, ma, exp(log_ctau[i]));
        peak = greater(peak, sums[i]);
    }
    struct stencil stencil;
    double A[BLOCK_POINTS] = { 0 };
    assert_true(stencil_init(&stencil, dump, &flight, ma, log_ctau, BLOCK_POINTS));
    acceptance_add(&stencil, table, ones, A);
    for (int i = 0; i < BLOCK_POINTS; i++)
        assert_near(A[i], sums[i], 0.01, 1e-10 * peak);
}

TEST(the_table_is_within_a_percent_of_the_sum)
{
    int checked = 0;
    const cJSON *entry;
    cJSON_ArrayForEach (entry, json_member(data.root, "measurements")) {
        const struct dump dump = dump_of(entry);
        static struct flux_nodes nodes;
        flux_nodes_init(&nodes, &dump);
        for (int source = 0; source < SOURCE_COUNT; source++) {
            const double ma = log_uniform(0.002, 0.3);
            double flux[ENERGIES] = { 0 };
            if (dump_sources[source].in_beam[dump.beam])
                source_flux(&dump, &nodes, source, ma, flux);
            if (count_above(flux, ENERGIES, 0) > 0) {
                check_table(&dump, flux, ma);
                checked++;
            }
        }
    }
    assert_true(checked > 14); /* more than one source for each experiment */
}

/* The tables that one coupling adds to those of an ALP that no source makes. */
static size_t tables_for(const struct experiment *experiment, int field)
{
    static struct points points;
    struct mass_cache cache;
    mass_cache_init(&cache);
    points_init(&points, test_physics(), &cache);
    size_t before = 0;
    for (int coupling = 0; coupling <= 1; coupling++) {
        struct reduced_couplings couplings = { 0 };
        couplings.field[pair_axial_field(PAIR_E_MU)] = 1e-8;
        couplings.field[field] = 1e-6 * coupling;
        block_of_one(&couplings, &points.block);
        points_start_block(&points, test_physics()->decays.of, 0.2);
        before = cache.count;
        double N[BLOCK_POINTS];
        assert_true(count_events(experiment, ~0, &points, N));
    }
    const size_t added = cache.count - before;
    points_free(&points);
    mass_cache_free(&cache);
    return added;
}

TEST(a_source_that_does_not_couple_has_no_table)
{
    static struct experiment experiment;
    const struct dump dump = dump_named("SHiP");
    experiment_init(&experiment, &dump);
    assert_int_equal(tables_for(&experiment, pair_vector_field(PAIR_MU_TAU)), 0);
    assert_int_equal(tables_for(&experiment, FIELD_GAMMA), 2); /* the set-up, and primakoff */
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reference_steps),
        cmocka_unit_test(within_is_the_integral_of_the_rice_density),
        cmocka_unit_test(the_table_is_within_a_percent_of_the_sum),
        cmocka_unit_test(a_source_that_does_not_couple_has_no_table),
    };
    return cmocka_run_group_tests(tests, load, unload);
}
