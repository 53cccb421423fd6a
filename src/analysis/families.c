#include "analysis/families.h"

#include "families/alp/family.h"
#include "families/astrophysics/family.h"
#include "families/beam_dumps/family.h"
#include "families/colliders/family.h"
#include "families/flavour/family.h"
#include "families/precision/family.h"

// clang-format off
const struct family *const families[] = {
    &alp_family,
    &flavour_family,
    &beam_dumps_family,
    &astrophysics_family,
    &colliders_family,
    &precision_family,
    NULL,
};
// clang-format on
