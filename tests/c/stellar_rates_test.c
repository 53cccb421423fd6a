/* The rates of doc/physics/astrophysics.md, cell by cell. */
#include "support.h"

#include "families/astrophysics/rates.h"
#include "families/astrophysics/signals.h"

#include <string.h>

/* Shells count from 1. */
static struct cell cell_of(const char *observable, int shell, double m, double omega)
{
    const struct stellar_signal *signal = test_observable(observable, "stellar_signal").subject;
    return (struct cell){ signal->star, &signal->star->shells[shell - 1], m, omega,
                          sqrt(square(omega) - square(m)) };
}

static double rate(const char *process, struct cell cell)
{
    for (int n = 0; n < stellar_process_count; n++)
        if (strcmp(stellar_processes[n].name, process) == 0)
            return stellar_processes[n].rate(&cell);
    return NAN;
}

TEST(a_supernova_with_pions)
{
    const struct cell cell = cell_of("SN1987A_cooling_pions", 3, 0.12, 0.2);
    assert_digits(rate("primakoff", cell), "8.473e-7");
    assert_digits(rate("photon_pair", cell), "7.533e-6");
    assert_digits(rate("hot_compton", cell), "6.200e-5");
    assert_digits(rate("electron_pair", cell), "7.588e-4");
    assert_digits(rate("muon_compton", cell), "8.364e-7");
    assert_digits(rate("nucleons", cell), "4.210e-5");
    assert_digits(rate("hyperon", cell), "6.764e-2");
    assert_digits(rate("pion_contact", cell), "1.620e-4");
    assert_digits(rate("pion_pole", cell), "5.318e-5");
    assert_exactly(rate("muon_pair", cell), 0);
}

TEST(a_heavy_alp_in_a_supernova)
{
    const struct cell cell = cell_of("SN1987A_cooling", 3, 0.25, 0.4);
    assert_digits(rate("electron_pair", cell), "4.029e-3");
    assert_digits(rate("muon_pair", cell), "3.077e-3");
    assert_exactly(rate("hyperon", cell), 0);
}

TEST(a_horizontal_branch_star)
{
    const struct cell cell = cell_of("HB_cooling", 2, 2e-5, 4e-5);
    assert_digits(rate("primakoff", cell), "2.179e-16");
    assert_digits(rate("photon_pair", cell), "3.675e-17");
    assert_digits(rate("compton", cell), "2.053e-12");
    assert_digits(rate("bremsstrahlung", cell), "4.624e-13");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_supernova_with_pions),
        cmocka_unit_test(a_heavy_alp_in_a_supernova),
        cmocka_unit_test(a_horizontal_branch_star),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
