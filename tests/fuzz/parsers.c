/* The fuzzer's entry point, and the targets that are written in C. ALPACA_FUZZ names the target.
 * Beyond not crashing, whatever a parser accepts must be usable, and must read back if written. */
#include "fuzz.h"

#include "analysis/families.h"
#include "analysis/grid.h"
#include "base/names.h"
#include "base/text.h"
#include "base/yaml_json.h"
#include "couplings/format.h"
#include "measurements/search.h"
#include "measurements/sector.h"

#include <gsl/gsl_errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static struct host host = { .threads = 1 };
static const char *target;
static struct error error;

void require(bool holds, const char *what)
{
    if (holds)
        return;
    printf("SUMMARY: %s\n", what);
    fflush(stdout);
    abort();
}

static void fuzz_names(struct bytes *input)
{
    struct transition first, second;
    if (transition_parse(input->data, &first, &error)) {
        require(transition_parse(transition_name(&first).text, &second, &error), error.message);
        require(side_equal(&first.initial, &second.initial) &&
                    side_equal(&first.final, &second.final),
                "the usual name is another transition");
        require(*transition_tex(&first).text, "a transition has no TeX");
    }
    observable_key(input->data);
    static const char *const measures[] = { "cross_section", "decay_width", "branching_ratio",
                                            "meson_mixing", NULL };
    const size_t measure = input->size % COUNT_OF(measures);
    const struct query query = { input->data, measures[measure], measure == 0 ? 100 : 0 };
    struct observable observable;
    if (observable_resolve(&host.registry, query, &observable, &error))
        require(*observable_tex(&observable).text, "an observable has no TeX");
}

static void require_ascending(const struct table *table)
{
    for (size_t i = 1; i < table->count; i++)
        require(table->mass[i] >= table->mass[i - 1], "the masses are out of order");
}

static void fuzz_npy(struct bytes *input)
{
    struct table table = { 0 };
    if (table_from_npy(&table, input, &error))
        require_ascending(&table);
    table_free(&table);
}

/* The input's length chooses the keywords. */
static void fuzz_overlay(struct bytes *input)
{
    static const char *const keywords[] = {
        "{}",
        "{\"column\": \"obs\"}",
        "{\"column\": 3, \"block\": 1, \"mass_unit\": \"MeV\"}",
        "{\"columns\": [\"mass\", \"lower\", \"upper\"], \"limit_unit\": \"1/TeV\"}",
    };
    cJSON *json = json_parse(keywords[input->size % COUNT_OF(keywords)], &error);
    struct curve curve = { 0 };
    if (text_decode(input, &error) &&
        curve_parse(&curve, input->data, json, (struct curve_use){ 0 }, &error))
        require(curve.count > 0, "a curve has no points");
    curve_free(&curve);
    cJSON_Delete(json);
}

static void fuzz_table(struct bytes *input)
{
    struct sheet sheet = { 0 };
    if (text_decode(input, &error) && sheet_parse(input->data, &sheet, &error)) {
        for (enum layout layout = 0; layout < LAYOUT_MAP; layout++) {
            struct table table = { 0 };
            if (table_from_sheet(&table, &sheet, layout, 0, &error))
                require_ascending(&table);
            table_free(&table);
        }
    }
    sheet_free(&sheet);
}

static cJSON *parse_json(struct bytes *input)
{
    return text_decode(input, &error) ? json_parse(input->data, &error) : NULL;
}

/* Deletes the tree. */
static cJSON *printed_and_parsed(cJSON *json)
{
    char *text = cJSON_PrintUnformatted(json);
    cJSON *parsed = json_parse(text, &error);
    require(parsed, error.message);
    free(text);
    cJSON_Delete(json);
    return parsed;
}

static void fuzz_couplings(struct bytes *input)
{
    struct runner *runner = &host.engine.workers[0].runner;
    struct couplings first, second;
    cJSON *json = parse_json(input);
    if (json && couplings_from_json(runner, json, &first, &error)) {
        cJSON *copy = printed_and_parsed(couplings_to_json(&first, true));
        require(couplings_from_json(runner, copy, &second, &error), error.message);
        require(couplings_equal(&first, &second), "the couplings read back differently");
        cJSON_Delete(copy);
    }
    cJSON_Delete(json);
}

static void use_measurement(const struct measurement *entry)
{
    const double ctau[LANES] = { 0, 1e-3, 1, 1e3, INFINITY }, br_dark[LANES] = { 0 };
    const double masses[] = { 1e-3, 1, entry->mass[0], entry->mass[1], entry->figures.mass[0] };
    for (int m = 0; m < COUNT_OF(masses); m++) {
        if (!check_mass(masses[m], &error))
            continue;
        struct search search;
        double central[LANES], visible[LANES], P[LANES];
        search_init(&search, entry, TIER_SUMMARY, &host.physics->sm.rule, masses[m]);
        search_central(&search, ctau, LANES, central);
        search_probability(&search, CONVENTIONS_DEFAULT, ctau, br_dark, LANES, visible, P);
        for (int i = 0; i < LANES; i++) {
            require(P[i] >= 0 && P[i] <= 1, "a probability is outside [0, 1]");
            require(!entry->is_limit || !(central[i] < 0), "a limit is negative");
        }
    }
}

/* The fuzzer is not to read whatever file it happens to name. */
static bool names_a_file(const cJSON *json)
{
    for (const cJSON *child = json->child; child; child = child->next)
        if (names_a_file(child))
            return true;
    return cJSON_IsString(json_member(json, "curve"));
}

static void fuzz_measurements(struct bytes *input)
{
    struct catalogue catalogue = { .registry = &host.registry };
    cJSON *json = parse_json(input);
    if (json && !names_a_file(json) && !catalogue_add(&catalogue, json, "", &error))
        require(catalogue.count == 0, "a refused file left an entry behind");
    for (int i = 0; i < catalogue.count; i++)
        use_measurement(catalogue.entry[i]);
    catalogue_free(&catalogue);
    cJSON_Delete(json);
}

static bool same_numbers(const double *a, const double *b, size_t count)
{
    return !a == !b && (!a || memcmp(a, b, count * sizeof *a) == 0);
}

/* What is stored of a user's curve must give the same table again. */
static void require_same_again(const struct measurement *entry)
{
    struct measurement again;
    require(measurement_from_json(&again, &host.registry, NULL, entry->definition, "", &error),
            error.message);
    const struct table *a = &entry->figures, *b = &again.figures;
    require(a->count == b->count && a->lifetime_count == b->lifetime_count &&
                same_numbers(a->mass, b->mass, a->count) &&
                same_numbers(a->window_end, b->window_end, a->count) &&
                same_numbers(a->ctau, b->ctau, a->lifetime_count),
            "the curve reads back differently");
    measurement_free(&again);
}

/* The input is the file of a measurement, and its length chooses the keywords. */
static void fuzz_curve(struct bytes *input)
{
    static const char *const keywords[] = {
        "\"detector\": {\"r_min\": 1, \"r_max\": 9}",
        "\"detector\": {\"r_min\": 1, \"r_max\": 9}, \"column\": \"obs\"",
        "\"repeats\": \"lowest\"",
        "\"ctau\": [1, 9], \"repeats\": \"keep\", \"block\": 1",
    };
    char text[400];
    snprintf(text, sizeof text,
             "{\"observable\": \"B+ -> K+ mu mu\", \"experiment\": \"Mine\", \"kind\": \"limit\", "
             "\"signature\": \"displaced\", \"curve\": \"curve/input\", %s}",
             keywords[input->size % COUNT_OF(keywords)]);
    FILE *file = fopen("curve/input", "wb");
    require(file && fwrite(input->data, 1, input->size, file) == input->size && fclose(file) == 0,
            "cannot write the input");
    struct catalogue catalogue = { .registry = &host.registry };
    cJSON *json = json_parse(text, &error);
    if (catalogue_add(&catalogue, json, "", &error)) {
        require_ascending(&catalogue.entry[0]->figures);
        use_measurement(catalogue.entry[0]);
        require_same_again(catalogue.entry[0]);
    }
    catalogue_free(&catalogue);
    cJSON_Delete(json);
}

static void fuzz_sector(struct bytes *input)
{
    if (!text_decode(input, &error))
        return;
    struct sector first = { 0 }, second = { 0 };
    cJSON *json = (*input->data == '{' ? json_parse : yaml_parse)(input->data, &error);
    if (json && sector_from_json(&first, json, &error)) {
        cJSON *copy = printed_and_parsed(sector_to_json(&first));
        require(sector_from_json(&second, copy, &error), error.message);
        require(first.count == second.count, "the sector reads back differently");
        cJSON_Delete(copy);
    }
    sector_free(&first);
    sector_free(&second);
    cJSON_Delete(json);
}

static void start(void)
{
    const char *root = getenv("ALPACA_SOURCE");
    target = getenv("ALPACA_FUZZ");
    require(root && target, "run the fuzzer through tests/fuzz/run");
    snprintf(host.folders.lua, PATH_MAX, "%s/lua", root);
    snprintf(host.folders.data, PATH_MAX, "%s/data", root);
    gsl_set_error_handler_off();
    host.physics = malloc(sizeof *host.physics);
    require(host.physics && physics_load(host.physics, host.folders.data, &error) &&
                registry_init(&host.registry, host.physics, families, host.folders.data, &error) &&
                engine_init(&host.engine, host.physics, host.threads, &error),
            error.message);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const names[] = { "names",  "npy",   "table",   "couplings", "measurements",
                                         "sector", "curve", "overlay", NULL };
    static void (*const targets[])(struct bytes *) = {
        fuzz_names,        fuzz_npy,    fuzz_table, fuzz_couplings,
        fuzz_measurements, fuzz_sector, fuzz_curve, fuzz_overlay,
    };
    if (!target)
        start();
    struct bytes input = { calloc(size + 1, 1), size };
    require(input.data, "not enough memory");
    memcpy(input.data, data, size);
    const int index = name_index(names, target);
    if (index >= 0)
        targets[index](&input);
    else
        fuzz_in_lua(&host, target, &input);
    free(input.data);
    return 0;
}
