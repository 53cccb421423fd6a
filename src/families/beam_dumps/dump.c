#include "families/beam_dumps/dump.h"

#include "base/names.h"
#include "base/text.h"

#include <float.h>
#include <string.h>

/* Within these, no product of an experiment's figures overflows. */
static const double SMALLEST = 1e-30, LARGEST = 1e30;

#define KEYS(...) ((const char *const[]){ __VA_ARGS__, NULL })

static bool check_between(const char *key, double value, double low, double high,
                          struct error *error)
{
    if (value <= 0 && low > 0)
        return failure(error, "'%s' must be positive, not %g", key, value);
    const double rounding = 4 * DBL_EPSILON; /* a bound may be computed */
    return (value >= low * (1 - rounding) && value <= high * (1 + rounding)) ||
           failure(error, "'%s' must lie between %g and %g, not %s", key, low, high,
                   number_text(value).text);
}

static bool read_between(const cJSON *json, const char *key, double low, double high, double *out,
                         struct error *error)
{
    return json_get_number(json, key, REQUIRED, out, error) &&
           check_between(key, *out, low, high, error);
}

static bool read_positive(const cJSON *json, const char *key, double *out, struct error *error)
{
    return read_between(json, key, SMALLEST, LARGEST, out, error);
}

static bool read_or_zero(const cJSON *json, const char *key, double *out, struct error *error)
{
    return !json_member(json, key) || read_between(json, key, 0, LARGEST, out, error);
}

static bool read_efficiency(const cJSON *json, const char *key, double *out, struct error *error)
{
    return json_get_number(json, key, REQUIRED, out, error) &&
           ((*out > 0 && *out <= 1) || failure(error, "'%s' must be above 0 and at most 1, not %s",
                                               key, number_text(*out).text));
}

static bool exactly_one(const cJSON *json, const char *first, const char *second,
                        struct error *error)
{
    return !json_member(json, first) != !json_member(json, second) ||
           failure(error, "give exactly one of '%s' and '%s'", first, second);
}

static bool read_channel(const struct physics *physics, const char *name, struct item *item,
                         struct error *error)
{
    struct side particles;
    if (!side_parse(name, &particles, error))
        return false;
    const int channel = channel_to(physics, &particles);
    if (channel < 0)
        return failure(error, "the ALP has no channel '%.200s'", name);
    item->channel[item->channel_count++] = (unsigned char)channel;
    return channel != CHANNEL_DARK || failure(error, "decays to 'dark' cannot be seen");
}

static bool read_final(const struct physics *physics, const cJSON *final, struct item *item,
                       struct error *error)
{
    if (!final)
        return failure(error, "'final' is missing");
    bool valid = cJSON_IsArray(final) && final->child && cJSON_GetArraySize(final) <= CHANNEL_COUNT;
    for (const cJSON *name = final->child; name; name = name->next)
        valid = valid && cJSON_IsString(name);
    if (!valid)
        return failure(error, "'final' must be a list of 1 to %d channels, such as \"gamma gamma\"",
                       CHANNEL_COUNT);
    for (const cJSON *name = final->child; name; name = name->next)
        if (!read_channel(physics, name->valuestring, item, error))
            return failure_in(error, "'final'");
    if (item->channel_count == 1 && item->channel[0] == CHANNEL_MU_MU)
        item->product_mass = physics->sm.mass[PARTICLE_MUON];
    return true;
}

static bool read_product_energy(const cJSON *json, struct item *item, struct error *error)
{
    const cJSON *given = json_member(json, "product_energy");
    item->E_hi = INFINITY;
    if (!cJSON_IsArray(given))
        return read_or_zero(json, "product_energy", &item->E_lo, error);
    double range[2];
    if (!json_to_numbers(given, range, 2) || range[0] < 0 || range[0] >= range[1])
        return failure(error, "'product_energy' must be a number, or two finite ones with "
                              "0 ≤ low < high");
    item->E_lo = range[0];
    item->E_hi = range[1];
    return true;
}

static bool read_products(const cJSON *json, struct item *item, struct error *error)
{
    int products = PRODUCTS_BOTH;
    if (!json_get_choice(json, "products", OPTIONAL, KEYS("both", "one", "none"), &products, error))
        return false;
    item->products = products;
    return (products == PRODUCTS_BOTH || json_refuse_keys(json, KEYS("separation_m", "bend"),
                                                          "needs products = \"both\"", error)) &&
           (products != PRODUCTS_NONE ||
            json_refuse_keys(json, KEYS("product_energy"), "does not go with products = \"none\"",
                             error));
}

static bool read_item(const struct physics *physics, const cJSON *json, struct item *item,
                      struct error *error)
{
    item->efficiency = 1;
    return json_check_keys(
               json,
               KEYS("final", "efficiency", "products", "product_energy", "separation_m", "bend"),
               error) &&
           read_final(physics, json_member(json, "final"), item, error) &&
           (!json_member(json, "efficiency") ||
            read_efficiency(json, "efficiency", &item->efficiency, error)) &&
           read_products(json, item, error) && read_product_energy(json, item, error) &&
           read_or_zero(json, "separation_m", &item->separation, error) &&
           read_or_zero(json, "bend", &item->bend, error);
}

static bool read_items(struct dump *dump, const cJSON *list, struct error *error)
{
    if (!cJSON_IsArray(list) || !list->child || cJSON_GetArraySize(list) > MAX_ITEMS)
        return failure(error, "'visible' must be a list of 1 to %d items", MAX_ITEMS);
    for (const cJSON *item = list->child; item; item = item->next)
        if (!read_item(dump->inputs->physics, item, &dump->item[dump->item_count++], error))
            return failure_in(error, "item %d of 'visible'", dump->item_count);
    return true;
}

static bool read_aperture(struct dump *dump, const cJSON *json, struct error *error)
{
    if (!exactly_one(json, "radius_m", "size_m", error))
        return false;
    if (json_member(json, "radius_m"))
        return read_positive(json, "radius_m", &dump->radius, error);
    double size[2];
    if (!json_to_numbers(json_member(json, "size_m"), size, 2))
        return failure(error, "'size_m' must be two finite numbers, the width and the height");
    dump->radius = sqrt(size[0] * size[1] / M_PI);
    return check_between("size_m", size[0], SMALLEST, LARGEST, error) &&
           check_between("size_m", size[1], SMALLEST, LARGEST, error);
}

static bool read_detector(struct dump *dump, const cJSON *json, struct error *error)
{
    if (!exactly_one(json, "visible", "missing_energy", error))
        return false;
    if (json_member(json, "visible"))
        return read_positive(json, "length_m", &dump->length, error) &&
               read_aperture(dump, json, error) && read_or_zero(json, "gap_m", &dump->gap, error) &&
               read_or_zero(json, "offset_m", &dump->offset, error) &&
               read_items(dump, json_member(json, "visible"), error);

    if (dump->beam != BEAM_ELECTRON)
        return failure(error, "'missing_energy' needs an electron beam");
    dump->missing_energy = true;
    dump->item_count = 1;
    dump->item[0].products = PRODUCTS_NONE;
    return read_efficiency(json, "missing_energy", &dump->item[0].efficiency, error) &&
           json_refuse_keys(json, KEYS("length_m", "radius_m", "size_m", "gap_m", "offset_m"),
                            "does not go with 'missing_energy'", error);
}

static bool read_target(struct dump *dump, const cJSON *json, struct error *error)
{
    if (!json)
        return failure(error, "'target' is missing");
    struct material *target = &dump->target;
    if (cJSON_IsString(json)) {
        const int row = name_lookup((const char *const *)dump->inputs->material_names,
                                    json->valuestring, "target", error);
        if (row >= 0)
            *target = dump->inputs->materials[row];
        return row >= 0;
    }
    return (json_check_keys(json, KEYS("Z", "A", "X0", "interaction_length_m"), error) &&
            read_positive(json, "Z", &target->Z, error) &&
            read_positive(json, "A", &target->A, error) &&
            read_positive(json, "X0", &target->X0, error) &&
            read_positive(json, "interaction_length_m", &target->interaction_length, error)) ||
           failure_in(error, "'target'");
}

static bool read_exposure(struct dump *dump, const cJSON *json, const char *key,
                          struct error *error)
{
    return read_between(json, key, DBL_TRUE_MIN, INFINITY, &dump->exposure, error);
}

static bool read_fixed_target(struct dump *dump, const cJSON *json, struct error *error)
{
    const double lowest = dump->beam == BEAM_PROTON ? 20 : 0.1, highest = 1000;
    return json_refuse_keys(json, KEYS("luminosity_fb"),
                            "does not go with a fixed target, which has 'particles'", error) &&
           read_between(json, "energy", lowest, highest, &dump->E0, error) &&
           read_exposure(dump, json, "particles", error) &&
           read_target(dump, json_member(json, "target"), error);
}

static bool read_collider(struct dump *dump, const cJSON *json, struct error *error)
{
    const struct dump_inputs *inputs = dump->inputs;
    dump->E0 = inputs->lhc_energy;
    dump->target = inputs->materials[inputs->lhc_target];
    return json_refuse_keys(json, KEYS("energy", "particles", "target"),
                            "does not go with the beam \"LHC\"", error) &&
           read_exposure(dump, json, "luminosity_fb", error) &&
           (dump->distance > inputs->lhc_absorber ||
            failure(error, "'distance_m' must lie beyond the LHC's absorber at %g m, not at %g",
                    inputs->lhc_absorber, dump->distance));
}

/*     E_i = E₀/(1 + e^(−v_i)),   w_i = h E_i (1 − E_i/E₀)
 * The nodes crowd towards E₀, most for electrons, which can give an ALP nearly all they have. */
static void place_energies(struct dump *dump, double energy_min)
{
    const double v1 = dump->beam == BEAM_ELECTRON ? 9 : 3;
    dump->v0 = log(energy_min / (dump->E0 - energy_min));
    dump->h = (v1 - dump->v0) / ENERGIES;
    for (int i = 0; i < ENERGIES; i++) {
        dump->E[i] = dump->E0 / (1 + exp(-dump->v0 - (i + 0.5) * dump->h));
        dump->weight[i] = dump->h * dump->E[i] * (1 - dump->E[i] / dump->E0);
    }
}

bool dump_read_beam(const cJSON *json, enum beam *beam, struct error *error)
{
    static const char *const keys[] = {
        "beam",       "energy",     "particles", "target",         "luminosity_fb",
        "distance_m", "energy_min", "visible",   "missing_energy", "length_m",
        "radius_m",   "size_m",     "gap_m",     "offset_m",       NULL,
    };
    int index = 0;
    if (!json_check_keys(json, keys, error) ||
        !json_get_choice(json, "beam", REQUIRED, KEYS("proton", "electron", "LHC"), &index, error))
        return false;
    *beam = index;
    return true;
}

bool dump_read(struct dump *dump, const struct dump_inputs *inputs, const cJSON *json,
               struct error *error)
{
    memset(dump, 0, sizeof *dump);
    dump->inputs = inputs;
    double energy_min = 0;
    if (!dump_read_beam(json, &dump->beam, error) ||
        !read_positive(json, "distance_m", &dump->distance, error) ||
        !(dump->beam == BEAM_LHC ? read_collider : read_fixed_target)(dump, json, error) ||
        !read_detector(dump, json, error) ||
        !read_between(json, "energy_min", dump->E0 / 1000, 0.9 * dump->E0, &energy_min, error))
        return false;
    place_energies(dump, energy_min);
    return true;
}

bool dump_equal(const struct dump *a, const struct dump *b)
{
    /* dump_read zeroes the padding, and equal bits are what is wanted of the numbers. */
    return memcmp((const char *)a, (const char *)b, sizeof *a) == 0;
}
