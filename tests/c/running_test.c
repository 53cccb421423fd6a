/* The check of doc/physics/running.md that needs other inputs than those of data/. */
#include "support.h"

#include "couplings/runner.h"

static void set_top_mass(struct running_inputs *inputs, double mass)
{
    struct input_file file;
    struct error problem;
    assert_true(input_open(&file, source_path("data"), "running.json", &problem));
    const cJSON *up = json_member(input_block(&file, "boundary").node, "up");
    cJSON_SetNumberHelper(cJSON_GetArrayItem(up, 2), mass);
    trajectory_read(&inputs->trajectory, &file);
    assert_true(input_close(&file));
}

/* Per unit of c_tt, c̃_G, c̃_W and c̃_B at 4π TeV: c_ee and cdL[2,3]/(V_ts* V_tb) at the top's mass.
 */
TEST(coefficients_of_bauer_et_al_with_their_top_yukawa)
{
    static const struct {
        struct unbroken_couplings couplings;
        const char *c_ee, *c_sb;
    } columns[] = {
        { { .uR.e[2][2] = 1, .G = -0.5, .B = -4.0 / 3 }, "0.1164", "0.01935" },
        { { .G = 1 }, "-3.73e-4", "-6.16e-5" },
        { { .W = 1 }, NULL, "-2.76e-5" },
        { { .B = 1 }, NULL, "-1.80e-7" },
    };
    static struct running_inputs inputs;
    static struct runner runner;
    inputs = test_physics()->running;
    set_top_mass(&inputs, 174.5);
    runner_init(&runner, &inputs);

    const double mt = inputs.sm->mass[PARTICLE_TOP];
    struct yukawas yukawas;
    struct trajectory_nodes nodes;
    trajectory_nodes_init(&nodes, &inputs.trajectory);
    assert_succeeds(trajectory_yukawas(&nodes, log(mt), &yukawas, &error));
    const struct mass_basis basis = mass_basis_of(&yukawas);
    assert_digits(basis.of[TYPE_UP].value[2], "0.970");

    const struct run_options options = run_options_default();
    for (int i = 0; i < COUNT_OF(columns); i++) {
        struct couplings high, low;
        assert_succeeds(couplings_init(&high, BASIS_DERIVATIVE_ABOVE, 4000 * M_PI, mt, &error));
        assert_succeeds(
            set_standard_yukawas(&runner, &(struct flavour_rotations){ 0 }, &high, &error));
        high.unbroken = columns[i].couplings;
        assert_succeeds(match_run(&runner, &high, mt, BASIS_RL_BELOW, &options, &low, &error));
        const double complex ckm = conj(basis.ckm.e[2][1]) * basis.ckm.e[2][2];
        assert_digits(creal(low.broken.L[TYPE_DOWN].e[1][2] / ckm), columns[i].c_sb);
        if (columns[i].c_ee)
            assert_digits(creal(diagonal_coupling(&low.broken, axial_field(FERMION_E))),
                          columns[i].c_ee);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(coefficients_of_bauer_et_al_with_their_top_yukawa),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
