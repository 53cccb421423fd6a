/* The inner steps of the hadronic models: reference cases, and the checks that need them. */
#include "support.h"

#include "decays/loops.h"
#include "decays/vertices.h"
#include "decays/widths.h"
#include "observables/family.h"

#include <string.h>

enum { C_U = DIAGONAL_FERMION + FERMION_U, C_D = DIAGONAL_FERMION + FERMION_D, C_S };

static const struct decay_model *alpaca_model(void)
{
    return test_model(HADRONS_ALPACA);
}

static double mass_of(enum particle particle)
{
    return test_physics()->sm.mass[particle];
}

static struct alp_at_mass alp_of(const struct reference_case *reference)
{
    return alp_at_mass(reference->model, case_number(reference, "ma"));
}

static enum channel channel_of(const struct reference_case *reference)
{
    return test_observable(case_text(reference, "transition"), "decay_width").id;
}

static double complex value_of(struct amplitude amplitude, const struct reduced_couplings *c)
{
    struct coupling_block block;
    double re[BLOCK_POINTS], im[BLOCK_POINTS];
    block_of_one(c, &block);
    amplitude_evaluate(&amplitude, &block, re, im);
    return CMPLX(re[0], im[0]);
}

static double light_coupling(const struct alp_at_mass *alp, const struct reduced_couplings *c,
                             int n)
{
    struct amplitude coupling = { 0 };
    amplitude_add_light(&coupling, alp, n, 1);
    return creal(value_of(coupling, c));
}

static void check_alp_matrix(const struct reference_case *reference)
{
    const struct alp_at_mass alp = alp_of(reference);
    double expected[3], sum[3] = { 0 };
    assert_true(json_to_numbers(json_member(reference->json, "expect"), expected, 3));
    for (int n = 0; n < LIGHT_COUPLINGS; n++)
        for (int q = 0; q < 3; q++)
            sum[q] += light_coupling(&alp, &reference->couplings, n) * alp.content[n].X[q];
    for (int q = 0; q < 3; q++)
        assert_near(sum[q] / case_number(reference, "fa"), expected[q],
                    case_number(reference, "rtol"), 0);
}

TEST(reference_alp_matrix)
{
    assert_int_equal(check_reference("decays", "alp_matrix", check_alp_matrix), 6);
    assert_int_equal(check_reference("hadrons", "alp_matrix", check_alp_matrix), 6);
}

static double complex amplitude_at(const struct three_meson_amplitude *M,
                                   const struct reduced_couplings *c, double s, double t)
{
    struct dalitz_batch batch = { .count = 1 };
    batch.x[0][0] = s;
    batch.x[1][0] = t;
    batch.x[2][0] = M->ma2 + M->m2[0] + M->m2[1] + M->m2[2] - s - t;
    struct amplitude_values values;
    three_meson_amplitude_at(M, &batch, &values);
    double complex sum = 0;
    for (int n = 0; n < LIGHT_COUPLINGS; n++)
        sum += c->field[light_fields[n]] * CMPLX(values.re[n][0], values.im[n][0]);
    return sum;
}

static void check_amplitude(const struct reference_case *reference)
{
    const struct alp_at_mass alp = alp_of(reference);
    struct three_meson_amplitude M;
    three_meson_amplitude_init(&M, &alp, channel_of(reference));
    double expected[2];
    assert_true(json_to_numbers(json_member(reference->json, "expect"), expected, 2));
    const double complex got = amplitude_at(&M, &reference->couplings, case_number(reference, "s"),
                                            case_number(reference, "t"));
    assert_near(got / case_number(reference, "fa"), CMPLX(expected[0], expected[1]),
                case_number(reference, "rtol"), 0);
}

TEST(reference_amplitude)
{
    assert_int_equal(check_reference("decays", "amplitude", check_amplitude), 24);
    assert_int_equal(check_reference("hadrons", "amplitude", check_amplitude), 18);
}

static double bare_width(struct decay_forms *forms, enum channel channel,
                         const struct reduced_couplings *couplings)
{
    struct coupling_block block;
    double width[BLOCK_POINTS];
    block_of_one(couplings, &block);
    width_before_crossover(forms, channel, &block, width);
    return width[0];
}

static void check_width(const struct reference_case *reference)
{
    const struct alp_at_mass alp = alp_of(reference);
    struct decay_forms forms;
    decay_forms_init(&forms, alp.model, alp.ma);
    assert_near(bare_width(&forms, channel_of(reference), &reference->couplings) /
                    square(case_number(reference, "fa")),
                case_number(reference, "expect"), case_number(reference, "rtol"), 0);
}

TEST(reference_width_before_crossover)
{
    assert_int_equal(check_reference("decays", "width_before_crossover", check_width), 35);
    assert_int_equal(check_reference("hadrons", "width_before_crossover", check_width), 4);
}

TEST(loop_function_g)
{
    assert_digits(creal(loop_g(0.5)), "0.98081669");
    assert_digits(cimag(loop_g(0.5)), "2.61055978");
    assert_digits(creal(loop_g(1e-6)), "-36.7308070");
    assert_digits(cimag(loop_g(1e-6)), "15.9193003");
}

TEST(loop_functions_join_where_their_form_changes)
{
    assert_near(loop_B1(nextafter(1000, INFINITY)), loop_B1(1000), 1e-9, 0);
    assert_near(loop_B1(nextafter(1, 0)), loop_B1(1), 1e-7, 0);
    assert_near(loop_g(nextafter(1, 0)), loop_g(1 - 1e-10), 1e-8, 0);
    assert_near(loop_g(1 - 2e-14), loop_g(1 - 1e-10), 1e-8, 0);
}

static struct mat3 vertex_meson(enum neutral_meson meson)
{
    const double *E = alpaca_model()->alpaca.E[meson];
    return mat3_diagonal(E[0], E[1], E[2]);
}

static double vertex(enum particle scalar, enum neutral_meson P, enum neutral_meson Q)
{
    const struct decay_model *model = alpaca_model();
    return scalar_vertex(&model->hadronic, neutral_scalar_matrix(model, scalar), vertex_meson(P),
                         vertex_meson(Q));
}

TEST(flavour_traces_and_scalar_vertices)
{
    assert_digits(-6 * trace3(alpaca_model()->alpaca.kappa, quark_charges, quark_charges),
                  "-2.015579");
    assert_digits(vertex(PARTICLE_SIGMA, NEUTRAL_ETA, NEUTRAL_ETA_PRIME), "-1.718");
    assert_digits(vertex(PARTICLE_F0, NEUTRAL_ETA, NEUTRAL_ETA_PRIME), "9.540");
    assert_digits(vertex(PARTICLE_A0, NEUTRAL_PION, NEUTRAL_ETA), "6.487");
}

/* The meson takes the place of c_G = 1. */
static double width_of_meson(enum neutral_meson P, enum channel channel)
{
    const struct decay_model *model = alpaca_model();
    const double mass = mass_of(neutral_mesons[P]);
    struct decay_forms forms = { alp_at_mass(model, nextafter(mass, 0)) };
    struct alp_content *meson = &forms.alp.content[0];
    *meson = (struct alp_content){ 0 };
    meson->theta[P] = 1;
    for (int R = 0; R < NEUTRAL_MESONS; R++)
        if ((P == NEUTRAL_PION) != (R == NEUTRAL_PION))
            meson->theta[R] = model->alpaca.isospin_mixing[P == NEUTRAL_PION ? R : (int)P] /
                              (square(mass) - square(mass_of(neutral_mesons[R])));
    alpaca_content_from_angles(&forms.alp, 0, meson);
    forms.two_body[channel] = two_body_width(&forms.alp, channel);
    return bare_width(&forms, channel, &(struct reduced_couplings){ .field[FIELD_G] = 1 });
}

TEST(an_alp_that_is_a_meson_has_its_widths)
{
    static const struct {
        enum neutral_meson meson;
        enum channel channel;
        double eV;
    } rows[] = {
        { NEUTRAL_PION, CHANNEL_PHOTONS, 8.318 },
        { NEUTRAL_ETA, CHANNEL_PHOTONS, 476.3 },
        { NEUTRAL_ETA_PRIME, CHANNEL_PHOTONS, 6.004e3 },
        { NEUTRAL_ETA_PRIME, CHANNEL_ETA_PI_PI_CHARGED, 76.90e3 },
        { NEUTRAL_ETA_PRIME, CHANNEL_ETA_PI_PI_NEUTRAL, 43.63e3 },
        { NEUTRAL_ETA, CHANNEL_GAMMA_PI_PI_CHARGED, 126.6 },
        { NEUTRAL_ETA_PRIME, CHANNEL_GAMMA_PI_PI_CHARGED, 82.68e3 },
        { NEUTRAL_ETA, CHANNEL_3PI_NEUTRAL, 711.2 },
        { NEUTRAL_ETA, CHANNEL_3PI_CHARGED, 592.9 },
        { NEUTRAL_ETA_PRIME, CHANNEL_3PI_NEUTRAL, 9.413e3 },
        { NEUTRAL_ETA_PRIME, CHANNEL_3PI_CHARGED, 10.01e3 },
    };
    for (int i = 0; i < COUNT_OF(rows); i++)
        assert_near(1e9 * width_of_meson(rows[i].meson, rows[i].channel), rows[i].eV, 1e-3, 0);
}

/* C_γγ, or the like for two gluons. */
static double complex effective_coupling(enum channel channel, double ma,
                                         const struct reduced_couplings *c)
{
    const struct alp_at_mass alp = alp_at_mass(alpaca_model(), ma);
    return value_of(channel == CHANNEL_PHOTONS ? photon_coupling(&alp) : gluon_coupling(&alp), c);
}

static const struct reduced_couplings gluons = { .field[FIELD_G] = 1 };
static const struct reduced_couplings isovector = { .field = { [C_U] = 1, [C_D] = -1 } };

static double pion_pole(double ma)
{
    return square(ma) / (square(mass_of(PARTICLE_PI0)) - square(ma));
}

/* C_γγ for c_G = 1 [Bauer:2020jbp]. */
static double two_flavour_coupling(double ma)
{
    const double mu = mass_of(PARTICLE_UP), md = mass_of(PARTICLE_DOWN);
    return -1.92 - pion_pole(ma) * (md - mu) / (md + mu);
}

TEST(photon_coupling_of_a_light_alp_is_that_of_two_flavours)
{
    for (int MeV = 1; MeV <= 130; MeV++) {
        const double ma = MeV * 1e-3;
        assert_near(effective_coupling(CHANNEL_PHOTONS, ma, &gluons), two_flavour_coupling(ma),
                    0.04, 0);
        assert_near(effective_coupling(CHANNEL_PHOTONS, ma, &isovector), -pion_pole(ma), 0.04, 0);
    }
    assert_digits(creal(effective_coupling(CHANNEL_PHOTONS, 1e-3, &gluons)), "-1.9628");
}

TEST(mesons_and_quark_masses_of_the_chiral_model)
{
    static const char *const e[NEUTRAL_MESONS][3] = {
        { "0.719163", "-0.694794", "-0.008145" },
        { "0.527907", "0.553969", "-0.643764" },
        { "0.451796", "0.458671", "0.765180" },
    };
    const struct decay_model *model = test_model(HADRONS_CHIRAL);
    for (int P = 0; P < NEUTRAL_MESONS; P++) {
        for (int q = 0; q < 3; q++)
            assert_digits(model->chiral.e[P][q], e[P][q]);
        /* They are orthogonal only if χ and a² belong to the measured masses. */
        assert_near(trace2(model->chiral.e[P], model->chiral.e[(P + 1) % 3]), 0, 0, 1e-9);
    }
    assert_digits(running_quark_mass(model, FERMION_S, 5), "0.0769553");
    assert_digits(running_quark_mass(model, FERMION_C, 5), "0.908370");
}

static double chiral_photon_coupling(double ma)
{
    const struct alp_at_mass alp = alp_at_mass(test_model(HADRONS_CHIRAL), ma);
    return creal(value_of(photon_coupling(&alp), &gluons));
}

TEST(photon_coupling_of_the_chiral_model)
{
    assert_digits(chiral_photon_coupling(1e-3), "-1.96566");
    double largest = 0; /* the deviation from two flavours, which peaks at 0.12 GeV */
    for (int MeV = 1; MeV <= 130; MeV++) {
        const double ma = MeV * 1e-3, C = chiral_photon_coupling(ma);
        largest = greater(fabs(C / two_flavour_coupling(ma) - 1), largest);
        assert_near(C, effective_coupling(CHANNEL_PHOTONS, ma, &gluons), 0.013, 0);
    }
    assert_digits(largest, "0.042");
}

TEST(a_chiral_rotation_trades_gluons_for_quarks)
{
    const double *kappa = alpaca_model()->alpaca.kappa;
    const struct reduced_couplings rotated = {
        .field = { [FIELD_GAMMA] = -2.0156,
                   [C_U] = 2 * kappa[0],
                   [C_D] = 2 * kappa[1],
                   [C_S] = 2 * kappa[2] },
    };
    for (int step = 30; step <= 300; step++) {
        const double ma = step / 100.0;
        if (ma <= 1.4 && (ma < 0.63 || ma > 0.72))
            assert_near(effective_coupling(CHANNEL_PHOTONS, ma, &rotated),
                        effective_coupling(CHANNEL_PHOTONS, ma, &gluons), 0.04, 0);
        assert_near(abs2(effective_coupling(CHANNEL_GLUONS, ma, &rotated)),
                    abs2(effective_coupling(CHANNEL_GLUONS, ma, &gluons)), 0.01, 0);
    }
    assert_digits(cabs(effective_coupling(CHANNEL_PHOTONS, 1.2, &gluons)), "1.786");
    assert_digits(cabs(effective_coupling(CHANNEL_PHOTONS, 1.2, &rotated)), "1.841");
}

struct contact_rates {
    struct three_meson_amplitude M;
    bool charged;
    double contact, leading_order;
};

static void add_contact_rates(const struct dalitz_batch *batch, void *context)
{
    struct contact_rates *rates = context;
    const double pion = square(mass_of(PARTICLE_PI0)), ma2 = rates->M.ma2;
    for (int i = 0; i < batch->count; i++) {
        const double s = batch->x[0][i], z = rates->charged ? s - pion : ma2;
        rates->contact +=
            batch->weight[i] * abs2(amplitude_at(&rates->M, &isovector, s, batch->x[1][i]));
        rates->leading_order +=
            batch->weight[i] * square(pion * z / (alpaca_model()->F0 * (ma2 - pion)));
    }
}

TEST(contact_term_gives_the_leading_order_three_pion_rates)
{
    static const double masses[] = { 0.45, 0.5, 0.6, 0.7 };
    const struct decay_model *model = alpaca_model();
    for (int n = 0; n < 2 * COUNT_OF(masses); n++) {
        struct contact_rates rates = { .charged = n % 2 };
        const enum channel channel = rates.charged ? CHANNEL_3PI_CHARGED : CHANNEL_3PI_NEUTRAL;
        const struct alp_at_mass alp = alp_at_mass(model, masses[n / 2]);
        three_meson_amplitude_init(&rates.M, &alp, channel);
        memset(rates.M.exchange, 0, sizeof rates.M.exchange);
        const enum particle *meson = channels[channel].meson;
        const double m[3] = { mass_of(meson[0]), mass_of(meson[1]), mass_of(meson[2]) };
        dalitz_integrate(model, alp.ma, m, add_contact_rates, &rates);
        assert_near(rates.contact / model->alpaca.three_pion_enhancement, rates.leading_order, 0.1,
                    0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reference_alp_matrix),
        cmocka_unit_test(reference_amplitude),
        cmocka_unit_test(reference_width_before_crossover),
        cmocka_unit_test(loop_function_g),
        cmocka_unit_test(loop_functions_join_where_their_form_changes),
        cmocka_unit_test(flavour_traces_and_scalar_vertices),
        cmocka_unit_test(an_alp_that_is_a_meson_has_its_widths),
        cmocka_unit_test(photon_coupling_of_a_light_alp_is_that_of_two_flavours),
        cmocka_unit_test(mesons_and_quark_masses_of_the_chiral_model),
        cmocka_unit_test(photon_coupling_of_the_chiral_model),
        cmocka_unit_test(a_chiral_rotation_trades_gluons_for_quarks),
        cmocka_unit_test(contact_term_gives_the_leading_order_three_pion_rates),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
