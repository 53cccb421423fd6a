/* Who pays for the electroweak set. */
#include "decays/widths.h"
#include "measurements/catalogue.h"
#include "support.h"

#include <string.h>

TEST(flavour_needs_no_electroweak_set_up_to_10_GeV)
{
    const struct registry *registry = test_registry();
    struct catalogue catalogue;
    assert_succeeds(catalogue_load(&catalogue, registry, registry->data_folder, &error));
    unsigned flavour = 0, colliders = 0;
    for (int i = 0; i < catalogue.count; i++) {
        const struct measurement *entry = catalogue.entry[i];
        const unsigned needs = entry->observable.formula->needs;
        flavour |= strcmp(entry->family->name, "flavour") == 0 ? needs : 0;
        colliders |= strcmp(entry->family->name, "colliders") == 0 ? needs : 0;
    }
    assert_int_equal(flavour, 0);
    assert_int_equal(colliders, NEEDS_UNMATCHED);
    catalogue_free(&catalogue);

    for (int hadrons = 0; hadrons < HADRONIC_MODELS; hadrons++) {
        const struct decay_model *model = &test_physics()->decays.of[hadrons];
        assert_int_equal(decay_needs(model, 10), 0);
        assert_int_equal(decay_needs(model, 10.001), NEEDS_ELECTROWEAK);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(flavour_needs_no_electroweak_set_up_to_10_GeV),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
