/* The loop functions and phase space of doc/physics/precision.md. */
#include "support.h"

#include "families/precision/three_leptons.h"

static const double E = 0.00051099895, MU = 0.1056583755, TAU = 1.77693;

static struct lepton_loop lepton_loop(double m_i, double m_j, double m_k, double ma)
{
    struct arc arc;
    arc_init(&arc);
    return m_i == m_j ? diagonal_lepton_loop(m_j, m_k, ma)
                      : changing_lepton_loop(&arc, m_i, m_j, m_k, ma);
}

static double complex barr_zee(double complex (*h)(double), double m_f, double m_j, double ma)
{
    struct barr_zee loop;
    barr_zee_init(&loop, h, m_f, m_j);
    return barr_zee_at(&loop, square(ma / m_j), h(square(ma / m_j)));
}

TEST(values_of_the_photon_loop)
{
    const double *mass = test_physics()->sm.mass;
    assert_digits(creal(photon_loop_same(0.5)), "2.1377226");
    assert_digits(creal(photon_loop_same(10)), "4.0764553");
    assert_near(photon_loop_changing(0.5), 1 - I * M_PI / 4, 1e-15, 0);
    assert_digits(creal(photon_loop_changing(10)), "3.9046288");
    assert_digits(creal(barr_zee(photon_loop_same, mass[PARTICLE_TOP], MU, 1)), "12.243194");
    assert_digits(creal(barr_zee(photon_loop_same, TAU, MU, 1)), "3.2520977");
}

TEST(values_of_the_phase_space)
{
    struct rule rule;
    assert_succeeds(rule_init(&rule, &error));
    assert_digits(three_lepton_phase_space(&rule, 1).phi1, "0.500000");
    assert_digits(three_lepton_phase_space(&rule, 1).phi2, "0.144934");
    assert_digits(three_lepton_phase_space(&rule, 4).phi1, "6.491609e-3");
    assert_digits(three_lepton_phase_space(&rule, 4).phi2, "3.228457e-3");
    const double xi = 1e14; /* a contact interaction */
    assert_near(three_lepton_phase_space(&rule, xi).phi1, 1 / (12 * xi * xi), 1e-12, 0);
    assert_near(three_lepton_phase_space(&rule, xi).phi2, 1 / (24 * xi * xi), 1e-12, 0);
}

TEST(values_of_the_lepton_loop)
{
    const struct lepton_loop same = lepton_loop(MU, MU, MU, 0.1);
    assert_digits(creal(same.I_0), "36.72185");
    assert_digits(creal(same.I_i), "4.957142");
    assert_exactly(same.I_j, same.I_i);
    const struct lepton_loop changing = lepton_loop(MU, TAU, MU, 0.8);
    assert_near(changing.I_0, 0.1601 + 4.3910 * I, 1e-3, 0);
    assert_near(changing.I_i, 0.0875 + 0.2994 * I, 1e-3, 0);
    assert_near(changing.I_j, -0.1580 + 0.1748 * I, 1e-3, 0);
}

/* The closed forms as they are written, evaluated with 120 digits. Eight must be right; but on a
 * threshold, the last bit of m_a is worth 1e-6. */
TEST(lepton_loop_keeps_its_digits)
{
    // clang-format off
    const struct { double m_i, m_j, m_k, ma; double complex I_0, I_j; } exact[] = {
        { E, E, E, 1e-12, 3.829657923e+06, 9.574144778e+05 },
        { TAU, TAU, TAU, 1e-12, 3.167082384e-01, 7.917705959e-02 },
        { E, E, TAU, 1e-12, 1.583541236e-01, 2.639235430e-02 },
        { TAU, TAU, E, 1e-12, -4.848188377e+00, -7.917726008e-02 },
        { E, E, E, 100, 2.286862642e-03, 1.666666664e-05 },
        { E, E, TAU, 100, 6.567416488e-04, 1.656821561e-05 },
        { TAU, TAU, E, 100, 2.287542822e-03, 1.667061448e-05 },
        { MU, MU, MU, 2 * MU, 2.037061497e+01, 2.023409604e+00 },
        { MU, MU, E, MU + E, 1.773999257e+04, 1.310285016e+02 },
        { MU, MU, E, MU - E, 2.840413057e+08, 6.870282846e+05 },
        { E, E, TAU, TAU - E, 1.055845950e-01, 1.319921316e-02 },
        { E, E, TAU, TAU, 1.055694141e-01, 1.319617682e-02 },
        { TAU, TAU, MU, TAU - MU, 2.631673565e+05, 7.824280993e+03 },
        { E, MU, E, 1e-12, -3.990177336e+03 + 2.719402099e+03 * I, -4.487231599e+01 + 6.010536772e-02 * I },
        { E, TAU, TAU, 1e-12, 2.042559437e-01 + 1.511079542e-06 * I, 4.590178828e-02 + 7.611681116e-07 * I },
        { E, MU, TAU, 100, 6.567420802e-04 + 3.110090346e-09 * I, 1.656822828e-05 + 2.009012139e-10 * I },
        { E, TAU, E, 100, 2.287203180e-03 + 1.083386386e-08 * I, 1.666930185e-05 + 2.021426692e-10 * I },
        { E, MU, E, MU - E, 3.166315755e+03 + 1.230471344e+01 * I, 4.853178645e+01 + 6.110514969e-02 * I },
        { MU, TAU, MU, TAU - MU, 4.435765348e+00 + 1.147440539e-02 * I, 2.355313816e-01 + 6.837801946e-04 * I },
        { E, TAU, MU, TAU + MU, 2.026979947e+00 + 1.910665535e-05 * I, 8.901209955e-02 + 1.381693199e-06 * I },
    };
    // clang-format on
    for (int n = 0; n < COUNT_OF(exact); n++) {
        const typeof(*exact) *row = &exact[n];
        const struct lepton_loop loop = lepton_loop(row->m_i, row->m_j, row->m_k, row->ma);
        const double rtol = row->m_i == row->m_j && row->ma == row->m_j - row->m_k ? 1e-5 : 1e-8;
        assert_near(loop.I_0, row->I_0, rtol, 0);
        assert_near(loop.I_j, row->I_j, rtol, 0);
    }
}

/* Below every threshold the integrand is real and smooth. */
TEST(lepton_loop_is_its_integral)
{
    enum { NODES = 200 };
    double node[NODES], weight[NODES];
    assert_succeeds(gauss_points(NODES, node, weight, &error));
    const double m_i = 0.3, m_j = 1, m_k = 0.7, ma = 0.6;
    struct lepton_loop sum = { 0 };
    for (int a = 0; a < NODES; a++) {
        for (int b = 0; b < NODES; b++) {
            const double v = node[a], w = node[b], p = v * m_j * m_j + (1 - v) * m_i * m_i;
            const double term =
                weight[a] * weight[b] * w * w / ((1 - w) * (ma * ma - w * p) + w * m_k * m_k);
            sum.I_0 += term;
            sum.I_i += term * (1 - v) * (1 - w);
            sum.I_j += term * v * (1 - w);
        }
    }
    const struct lepton_loop loop = lepton_loop(m_i, m_j, m_k, ma);
    assert_near(loop.I_0, sum.I_0, 1e-4, 0);
    assert_near(loop.I_i, sum.I_i, 1e-4, 0);
    assert_near(loop.I_j, sum.I_j, 1e-4, 0);
}

/* Lost digits would show as noise between neighbouring masses. */
TEST(loops_are_smooth_from_the_lightest_to_the_heaviest_alp)
{
    const double mass[] = { E, MU, TAU };
    for (int step = 0; step <= 56; step++) {
        const double ma = 1e-12 * pow(10, step / 4.0), beside = ma * (1 + 1e-12);
        for (int n = 0; n < 27; n++) {
            const double m_i = mass[n / 9], m_j = mass[n / 3 % 3], m_k = mass[n % 3];
            if (m_i > m_j)
                continue;
            const struct lepton_loop loop = lepton_loop(m_i, m_j, m_k, ma);
            const struct lepton_loop next = lepton_loop(m_i, m_j, m_k, beside);
            assert_near(next.I_0, loop.I_0, 1e-9, 0);
            assert_near(next.I_i, loop.I_i, 1e-9, 0);
            assert_near(next.I_j, loop.I_j, 1e-9, 0);
            assert_near(barr_zee(photon_loop_same, m_k, m_j, beside),
                        barr_zee(photon_loop_same, m_k, m_j, ma), 1e-7, 0);
            assert_near(barr_zee(photon_loop_changing, m_k, m_j, beside),
                        barr_zee(photon_loop_changing, m_k, m_j, ma), 1e-7, 0);
        }
    }
}

TEST(photon_loop_is_continuous_where_its_form_changes)
{
    const double edges[] = { 1, 4, 1000 };
    for (int n = 0; n < COUNT_OF(edges); n++) {
        for (int side = 0; side < 2; side++) {
            const double x = edges[n], beside = nextafter(x, side ? INFINITY : 0);
            assert_near(photon_loop_same(beside), photon_loop_same(x), 1e-7, 0);
            assert_near(photon_loop_changing(beside), photon_loop_changing(x), 1e-13, 0);
        }
    }
    assert_near(photon_loop_same(1e-30), 1, 1e-14, 0);
    assert_near(photon_loop_changing(1e-30), 1 - I * M_PI / 2, 1e-14, 0);
    assert_near(photon_loop_same(1e12), log(1e12) + 1.5, 1e-11, 0);
    assert_near(photon_loop_changing(1e12), log(1e12) + 1.5, 1e-11, 0);
}

TEST(barr_zee_is_smooth_across_its_nodes_and_threshold)
{
    struct barr_zee loop;
    barr_zee_init(&loop, photon_loop_same, TAU, MU);
    for (int n = -1; n < 20; n++) {
        const double x = n < 0 ? loop.threshold : loop.y[n];
        double complex B[3];
        for (int side = 0; side < 3; side++) {
            const double at = x * (1 + (side - 1) * 1e-4);
            B[side] = barr_zee_at(&loop, at, photon_loop_same(at));
        }
        assert_near(B[1], (B[0] + B[2]) / 2, 1e-5, 0);
    }
}

/* The tables per mass that a prediction asks for. */
static size_t tables_for(const char *name, const struct reduced_couplings *couplings)
{
    static struct points points;
    struct mass_cache cache;
    mass_cache_init(&cache);
    points_init(&points, test_physics(), &cache);
    block_of_one(couplings, &points.block);
    points.block.groups = DIPOLE_NEEDS;
    points_start_block(&points, NULL, 2);
    const struct observable observable = test_observable(name, NULL);
    double value[BLOCK_POINTS];
    assert_true(predict(&points, &observable, value));
    const size_t count = cache.count;
    points_free(&points);
    mass_cache_free(&cache);
    return count;
}

TEST(a_loop_is_skipped_without_its_couplings)
{
    struct reduced_couplings c = { 0 };
    for (int lepton = FERMION_E; lepton <= FERMION_TAU; lepton++)
        c.field[axial_field(lepton)] = 1;
    assert_int_equal(tables_for("delta_a_mu", &c), 2); /* its own loop, and the photon's */
    assert_int_equal(tables_for("mu -> e gamma", &c), 0);
    assert_int_equal(tables_for("tau -> e mu mu", &c), 0);

    c.field[pair_vector_field(PAIR_E_MU)] = 1;
    assert_int_equal(tables_for("delta_a_mu", &c), 3);
    assert_int_equal(tables_for("mu -> e gamma", &c), 3);
    assert_int_equal(tables_for("tau -> e mu mu", &c), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_of_the_photon_loop),
        cmocka_unit_test(values_of_the_phase_space),
        cmocka_unit_test(values_of_the_lepton_loop),
        cmocka_unit_test(lepton_loop_keeps_its_digits),
        cmocka_unit_test(lepton_loop_is_its_integral),
        cmocka_unit_test(loops_are_smooth_from_the_lightest_to_the_heaviest_alp),
        cmocka_unit_test(photon_loop_is_continuous_where_its_form_changes),
        cmocka_unit_test(barr_zee_is_smooth_across_its_nodes_and_threshold),
        cmocka_unit_test(a_loop_is_skipped_without_its_couplings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
