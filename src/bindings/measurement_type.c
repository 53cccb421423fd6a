/* The userdata Measurement: an entry of the catalogue, with a table of fields as its user value.
 * Its methods are in lua/alpaca/experimental_data/init.lua. */
#include "bindings/measurements.h"

#include "analysis/grid.h"
#include "base/text.h"
#include "bindings/conversion.h"
#include "bindings/fields.h"
#include "bindings/json.h"
#include "bindings/native.h"
#include "bindings/options.h"
#include "measurements/comparison.h"

#include <string.h>

#define MEASUREMENT_TYPE "Measurement"

static int check_index(lua_State *L)
{
    const int *entry = luaL_testudata(L, 1, MEASUREMENT_TYPE);
    if (!entry)
        fail(L, "expected a Measurement, not %s", describe(L, 1));
    return *entry;
}

static void push_name(lua_State *L, const struct measurement *entry)
{
    if (entry->observable.s == 0) {
        lua_pushstring(L, entry->name);
        return;
    }
    lua_createtable(L, 2, 0);
    lua_pushstring(L, entry->name);
    lua_rawseti(L, -2, 1);
    lua_pushnumber(L, entry->observable.s);
    lua_rawseti(L, -2, 2);
}

static void push_keys(lua_State *L, const char *keys)
{
    lua_newtable(L);
    for (int n = 1; *(keys += strspn(keys, " ")); n++) {
        const size_t length = strcspn(keys, " ");
        lua_pushlstring(L, keys, length);
        lua_rawseti(L, -2, n);
        keys += length;
    }
}

/* new_measurement(index) -> Measurement */
static int l_new(lua_State *L)
{
    const int index = check_entry(L, 1);
    const struct measurement *entry = loaded_entry(L, index, TIER_SUMMARY);
    if (entry->extras)
        push_json(L, entry->extras, NULL);
    else
        lua_newtable(L);
    push_name(L, entry);
    lua_setfield(L, -2, "observable");
    set_string(L, "experiment", entry->experiment);
    set_string(L, "decay_type", signature_names[entry->signature]);
    push_keys(L, entry->sources.keys);
    lua_setfield(L, -2, "cite");
    set_string(L, "note", entry->note);
    set_string(L, "validation", validation_name(entry));
    *(int *)take_fields(L, MEASUREMENT_TYPE, sizeof index, FIELDS_VALUE) = index;
    return 1;
}

/* measurement_index(measurement) -> its place in the catalogue */
static int l_place(lua_State *L)
{
    lua_pushinteger(L, check_index(L) + 1);
    return 1;
}

/* The arguments of a method, after the Measurement. ma, ctau and br_dark are broadcast. */
enum { TIER = 2, MA, CTAU, BR_DARK, OPTIONS, CL, LAST = CL };

struct call {
    const struct measurement *entry;
    enum tier tier;
    struct question question;
};

/* One point, as a block. */
struct point {
    struct search search;
    double ctau[LANES], br_dark[LANES];
};

enum { MAX_RESULTS = 3 };
typedef void method(struct point *point, const struct question *question,
                    double results[MAX_RESULTS]);

static struct call check_call(lua_State *L)
{
    lua_settop(L, LAST);
    const enum tier tier = check_choice(L, TIER, "tier", tier_names);
    const struct measurement *entry = loaded_entry(L, check_index(L), tier);
    const enum conventions conventions =
        lua_isnil(L, OPTIONS) ? CONVENTIONS_DEFAULT : check_theory_options(L, OPTIONS).conventions;
    return (struct call){ entry, tier, { WANT_RATIO, check_level(L, CL), conventions } };
}

static void default_to(lua_State *L, int index, double value)
{
    if (lua_isnil(L, index)) {
        lua_pushnumber(L, value);
        lua_replace(L, index);
    }
}

static int apply(lua_State *L, const struct call *call, method *evaluate, int result_count)
{
    default_to(L, BR_DARK, 0);
    struct array inputs[] = { check_reals(L, MA, "ma"), { 0 }, { 0 } };
    inputs[1] = check_reals(L, CTAU, "ctau");
    inputs[2] = check_reals(L, BR_DARK, "br_dark");
    struct shape shape = inputs[0].shape;
    struct error error;
    for (int n = 1; n < 3; n++)
        check(L, shape_broadcast(&shape, &inputs[n].shape, &error), &error);
    for (int n = 0; n < 3; n++)
        inputs[n] = array_broadcast(&inputs[n], &shape);

    struct values outputs[MAX_RESULTS];
    for (int n = 0; n < result_count; n++)
        outputs[n] = push_buffer(L, ELEMENT_REAL, &shape);
    for (size_t i = 0; i < shape_count(&shape); i++) {
        const double ma = array_real(&inputs[0], i), ctau = array_real(&inputs[1], i);
        const double br_dark = array_real(&inputs[2], i);
        check(L, check_mass(ma, &error) && check_br_dark(br_dark, &error), &error);
        if (!(ctau >= 0))
            fail(L, "ctau must be a length in cm, zero or more, not %s", number_text(ctau).text);
        struct point point;
        search_init(&point.search, call->entry, call->tier, &host_physics(L)->sm.rule, ma);
        for (int lane = 0; lane < LANES; lane++) {
            point.ctau[lane] = fabs(ctau);
            point.br_dark[lane] = br_dark;
        }
        double results[MAX_RESULTS];
        evaluate(&point, &call->question, results);
        for (int n = 0; n < result_count; n++)
            ((double *)outputs[n].array.data)[i] = results[n];
    }
    for (int n = 0; n < result_count; n++)
        publish_values(L, n - result_count, &outputs[n], false);
    return result_count;
}

static void require_lifetime(lua_State *L, const struct measurement *entry)
{
    if (lua_isnil(L, CTAU))
        fail(L, "the limit of %s (%s) depends on the lifetime: ctau is missing", entry->name,
             entry->experiment);
}

static void values_at(struct point *point, const struct question *question,
                      double results[MAX_RESULTS])
{
    (void)question;
    double central[LANES];
    search_central(&point->search, point->ctau, 1, central);
    const struct result result = search_result(&point->search, central[0]);
    results[0] = result.central;
    results[1] = result.left;
    results[2] = result.right;
}

/* measured_values(measurement, tier, ma, ctau?) -> central, sigma_left, sigma_right */
static int l_values(lua_State *L)
{
    const struct call call = check_call(L);
    if (call.entry->is_map && call.entry->signature == SIGNATURE_DISPLACED)
        require_lifetime(L, call.entry);
    default_to(L, CTAU, INFINITY);
    return apply(L, &call, values_at, 3);
}

static void probability_at(struct point *point, const struct question *question,
                           double results[MAX_RESULTS])
{
    double visible[LANES], probability[LANES];
    search_probability(&point->search, question->conventions, point->ctau, point->br_dark, 1,
                       visible, probability);
    results[0] = probability[0];
}

/* decay_probability(measurement, tier, ma, ctau, br_dark?, options?) -> probability */
static int l_probability(lua_State *L)
{
    const struct call call = check_call(L);
    return apply(L, &call, probability_at, 1);
}

static void limits_at(struct point *point, const struct question *question,
                      double results[MAX_RESULTS])
{
    const struct allowed allowed =
        allowed_change(&point->search, point->ctau, point->br_dark, question);
    results[0] = allowed.above;
    results[1] = allowed.below;
}

/* measured_limits(measurement, tier, ma, ctau?, br_dark?, options?, cl?) -> above, below */
static int l_limits(lua_State *L)
{
    const struct call call = check_call(L);
    if (call.entry->signature == SIGNATURE_DISPLACED)
        require_lifetime(L, call.entry);
    default_to(L, CTAU, call.entry->signature == SIGNATURE_PROMPT ? 0 : INFINITY);
    return apply(L, &call, limits_at, 2);
}

void open_measurement_type(lua_State *L)
{
    static const luaL_Reg functions[] = {
        { "new_measurement", l_new },    { "measurement_index", l_place },
        { "measured_values", l_values }, { "decay_probability", l_probability },
        { "measured_limits", l_limits }, { NULL, NULL },
    };
    luaL_setfuncs(L, functions, 0);
    new_type_with_fields(L, MEASUREMENT_TYPE, NULL);
    lua_newtable(L);
    lua_pushvalue(L, -1);
    lua_setfield(L, -4, "measurement_methods");
    lua_setfield(L, -2, "__methods");
    lua_setfield(L, -2, "measurement_metatable");
}
