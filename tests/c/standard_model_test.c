/* The checks of doc/physics/standard-model.md, and of the Standard Model in running.md. */
#include "support.h"

TEST(gauge_couplings_at_low_energy)
{
    static const struct {
        double mu;
        const char *alpha_s, *inverse_alpha;
    } rows[] = {
        { 0.01, "0.4704128", "138.02303" }, { 1, "0.4704128", "134.11404" },
        { 2, "0.3026106", "133.30276" },    { 10, "0.1790821", "131.07801" },
        { 1000, "0.0886925", "124.06696" },
    };
    const struct sm *sm = &test_physics()->sm;
    for (int i = 0; i < COUNT_OF(rows); i++) {
        assert_digits(alpha_s(sm, rows[i].mu), rows[i].alpha_s);
        assert_digits(1 / alpha_em(sm, rows[i].mu), rows[i].inverse_alpha);
    }
}

TEST(gauge_couplings_are_continuous_at_the_thresholds)
{
    const struct sm *sm = &test_physics()->sm;
    for (int i = 0; i < FLAVOUR_REGIONS - 1; i++) {
        const double mu = sm->threshold[i], above = nextafter(mu, INFINITY);
        assert_near(alpha_s(sm, above), alpha_s(sm, mu), 1e-13, 0);
        assert_near(alpha_em(sm, above), alpha_em(sm, mu), 1e-13, 0);
    }
}

static void assert_standard_parametrisation(struct mat3 V)
{
    assert_same_matrix(mat3_product(mat3_adjoint(V), V), mat3_identity(), 1e-14);
    assert_near(mat3_determinant(V), 1, 1e-14, 0);
    const double complex positive[] = { V.e[0][0], V.e[0][1], V.e[1][2], V.e[2][2] };
    for (int i = 0; i < COUNT_OF(positive); i++)
        assert_near(positive[i], cabs(positive[i]), 1e-14, 0);
}

TEST(ckm_matrix_at_low_energy)
{
    const struct mat3 V = test_physics()->sm.ckm;
    assert_standard_parametrisation(V);
    assert_digits(creal(V.e[2][0]), "0.00798742");
    assert_digits(cimag(V.e[2][0]), "-0.00323457");
}

TEST(trajectory_above_the_electroweak_scale)
{
    static const struct {
        double mu;
        const char *inverse_alpha, *s2, *alpha3, *y_t, *y_b, *V_ts;
    } rows[] = {
        { 100, "127.84617", "0.2319745", "0.117074", "0.9657332", "0.01626055", "0.0414159" },
        { 4000 * M_PI, "125.02542", "0.2566929", "0.071805", "0.7829531", "0.01235660",
          "0.0428649" },
    };
    const struct trajectory *trajectory = &test_physics()->running.trajectory;
    for (int i = 0; i < COUNT_OF(rows); i++) {
        const struct gauge_couplings gauge = trajectory_gauge(trajectory, log(rows[i].mu));
        struct yukawas yukawas;
        struct trajectory_nodes nodes;
        trajectory_nodes_init(&nodes, trajectory);
        assert_succeeds(trajectory_yukawas(&nodes, log(rows[i].mu), &yukawas, &error));
        const struct mass_basis basis = mass_basis_of(&yukawas);
        assert_digits(1 / electromagnetic_coupling(&gauge), rows[i].inverse_alpha);
        assert_digits(weak_mixing(&gauge), rows[i].s2);
        assert_digits(gauge.alpha3, rows[i].alpha3);
        assert_digits(basis.of[TYPE_UP].value[2], rows[i].y_t);
        assert_digits(basis.of[TYPE_DOWN].value[2], rows[i].y_b);
        assert_digits(cabs(basis.ckm.e[2][1]), rows[i].V_ts);
        assert_standard_parametrisation(basis.ckm);
    }
}

static struct mat3 random_rotation(void)
{
    double x[7];
    for (int i = 0; i < COUNT_OF(x); i++)
        x[i] = uniform(-0.7, 0.7);
    return mat3_product(ckm_matrix(x[0], x[1], x[2], 4 * x[3]),
                        mat3_diagonal(cexp(4 * I * x[4]), cexp(4 * I * x[5]), cexp(4 * I * x[6])));
}

TEST(mass_basis_finds_the_ckm_phase_in_every_quadrant_and_flavour_basis)
{
    for (int step = 0; step < 24; step++) {
        const struct mat3 V = ckm_matrix(0.22, 0.0036, 0.042, radians(15 * step));
        const struct mat3 doublet = random_rotation();
        const struct mat3 left[] = { doublet, mat3_product(doublet, V), random_rotation() };
        struct yukawas yukawas;
        for (int f = 0; f < FERMION_TYPE_COUNT; f++)
            yukawas.Y[f] = mat3_product(mat3_product(left[f], mat3_diagonal(1e-5, 3e-3, 1)),
                                        random_rotation());
        const struct mass_basis basis = mass_basis_of(&yukawas);
        assert_same_matrix(basis.ckm, V, 1e-11);
        for (int f = 0; f < FERMION_TYPE_COUNT; f++) {
            const struct mat3 masses = mat3_product(
                mat3_product(mat3_adjoint(basis.of[f].left), yukawas.Y[f]), basis.of[f].right);
            assert_same_matrix(masses, mat3_diagonal(1e-5, 3e-3, 1), 1e-14);
        }
    }
}

TEST(mass_basis_of_massless_fermions_is_unitary)
{
    const struct mass_basis basis = mass_basis_of(&(struct yukawas){ 0 });
    assert_near(mat3_determinant(basis.ckm), 1, 1e-14, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gauge_couplings_at_low_energy),
        cmocka_unit_test(gauge_couplings_are_continuous_at_the_thresholds),
        cmocka_unit_test(ckm_matrix_at_low_energy),
        cmocka_unit_test(trajectory_above_the_electroweak_scale),
        cmocka_unit_test(mass_basis_finds_the_ckm_phase_in_every_quadrant_and_flavour_basis),
        cmocka_unit_test(mass_basis_of_massless_fermions_is_unitary),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
