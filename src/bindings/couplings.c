/* The userdata ALPcouplings. Its methods are in lua/alpaca/couplings.lua. */
#include "base/names.h"
#include "bindings/conversion.h"
#include "bindings/json.h"
#include "bindings/native.h"
#include "bindings/options.h"
#include "couplings/format.h"

static struct couplings *check_couplings(lua_State *L, int index)
{
    struct couplings *couplings = luaL_testudata(L, index, COUPLINGS_TYPE);
    if (!couplings)
        fail(L, "expected an ALPcouplings object, not %s (call methods with ':')",
             describe(L, index));
    return couplings;
}

static enum basis check_basis(lua_State *L, int index)
{
    enum basis basis;
    struct error error;
    check(L, basis_lookup(check_text(L, index, "basis"), &basis, &error), &error);
    return basis;
}

static bool is_square(const struct shape *shape, int size)
{
    return shape_equal(shape, &(struct shape){ 2, { (size_t)size, (size_t)size } });
}

/* A number given for a matrix multiplies the identity. */
static void read_slot(lua_State *L, int index, const struct slot *slot, struct couplings *couplings)
{
    char name[32];
    snprintf(name, sizeof name, "coupling '%s'", slot->name);
    const struct values value = check_numbers(L, index, name);
    const bool number = value.array.shape.rank == 0;
    if (!number && slot->size == 1)
        fail(L, "%s must be a number, not an array of shape %s", name,
             shape_text(&value.array.shape).text);
    if (!number && !is_square(&value.array.shape, slot->size))
        fail(L, "%s must be a number or a %d×%d matrix in basis '%s', not an array of shape %s",
             name, slot->size, slot->size, bases[couplings->basis].name,
             shape_text(&value.array.shape).text);
    for (int n = 0; n < slot->size * slot->size; n++) {
        const int i = n / slot->size, j = n % slot->size;
        const double complex entry = number && i != j ? 0 : number_at(&value, (size_t)n);
        struct error error;
        check(L, coupling_check_value(slot, entry, &error), &error);
        couplings->values[slot_entry(slot, i, j)] = entry;
    }
}

static const struct slot *check_slot(lua_State *L, int index, enum basis basis)
{
    struct error error;
    const struct slot *slot = slot_lookup(basis, check_text(L, index, "a coupling's name"), &error);
    check(L, slot != NULL, &error);
    return slot;
}

static const struct mat3 *read_rotation(lua_State *L, int options, const char *name, struct mat3 *V)
{
    if (lua_getfield(L, options, name) == LUA_TNIL)
        return NULL;
    const struct values value = check_numbers(L, -1, name);
    if (!is_square(&value.array.shape, 3))
        fail(L, "%s must be a 3×3 matrix, not of shape %s", name,
             shape_text(&value.array.shape).text);
    for (size_t n = 0; n < 9; n++)
        V->e[n / 3][n % 3] = number_at(&value, n);
    return V;
}

/* The options {ew_scale, VuL, ...} of the constructor. */
struct frame {
    double ew_scale;
    struct mat3 left[FERMION_TYPE_COUNT], right[FERMION_TYPE_COUNT];
    struct flavour_rotations rotations; /* point into the two above */
};

static void read_frame(lua_State *L, int options, struct frame *frame)
{
    check_table(L, options, "the options");
    frame->ew_scale = lua_getfield(L, options, "ew_scale") == LUA_TNIL
                          ? host_runner(L)->inputs->default_ew_scale
                          : check_real(L, -1, "ew_scale");
    for (int f = 0; f < FERMION_TYPE_COUNT; f++) {
        frame->rotations.left[f] =
            read_rotation(L, options, left_rotation_names[f], &frame->left[f]);
        frame->rotations.right[f] =
            read_rotation(L, options, right_rotation_names[f], &frame->right[f]);
    }
}

/* new_couplings(values, scale, basis, options) -> ALPcouplings */
static int l_new(lua_State *L)
{
    check_table(L, 1, "the values of the couplings");
    struct frame frame;
    read_frame(L, 4, &frame);
    const double scale = check_real(L, 2, "scale");
    struct couplings couplings;
    struct error error;
    check(L, couplings_init(&couplings, check_basis(L, 3), scale, frame.ew_scale, &error), &error);
    for (lua_pushnil(L); lua_next(L, 1); lua_pop(L, 1))
        read_slot(L, lua_gettop(L), check_slot(L, -2, couplings.basis), &couplings);
    check(L, set_standard_yukawas(host_runner(L), &frame.rotations, &couplings, &error), &error);
    warn_if_not_hermitian(L, &couplings);
    *push_couplings(L) = couplings;
    return 1;
}

/* zero_couplings(scales, basis, options) -> a set for each scale */
static int l_zero(lua_State *L)
{
    enum { SETS_PER_WAVE = 512 };
    const struct array scales = check_reals(L, 1, "scale");
    const enum basis basis = check_basis(L, 2);
    struct frame frame;
    read_frame(L, 3, &frame);
    const size_t count = shape_count(&scales.shape);
    const size_t most = count < SETS_PER_WAVE ? count : SETS_PER_WAVE;
    double *scale = push_scratch(L, most, sizeof *scale);
    struct couplings *sets = push_scratch(L, most, sizeof *sets);
    const struct zero_sets zero = {
        basis, array_dense(scale, sizeof *scale, &(struct shape){ 1, { most } }), frame.ew_scale,
        &frame.rotations
    };
    const struct values result = push_buffer(L, ELEMENT_COUPLINGS, &scales.shape);
    struct error error;
    for (size_t first = 0; first < count; first += most) {
        const size_t wave = count - first < most ? count - first : most;
        for (size_t i = 0; i < wave; i++)
            scale[i] = array_real(&scales, first + i);
        check(L, engine_zero_sets(host_engine(L), &zero, 0, wave, sets, &error), &error);
        for (size_t i = 0; i < wave; i++)
            check(L, sets_record(result.sets, first + i, &sets[i], &error), &error);
        if (host_of(L)->interrupted)
            fail(L, "interrupted");
    }
    publish_values(L, -1, &result, false);
    return 1;
}

struct entry {
    const struct slot *slot;
    int place;
    struct values values;
};

/* Keeps the values alive as item n of the table on top of the stack. */
static struct entry check_entry_values(lua_State *L, int list, lua_Integer n, enum basis basis)
{
    lua_rawgeti(L, list, n);
    check_table(L, -1, "an entry");
    for (int field = 1; field <= 4; field++)
        lua_rawgeti(L, -field, field);
    struct entry entry = { check_slot(L, -4, basis) };
    entry.place =
        slot_entry(entry.slot, (int)check_integer(L, -3, "a row", 1, entry.slot->size) - 1,
                   (int)check_integer(L, -2, "a column", 1, entry.slot->size) - 1);
    entry.values = check_numbers(L, -1, entry.slot->name);
    lua_rawseti(L, -6, n);
    lua_pop(L, 4);
    return entry;
}

static void fill_entry(lua_State *L, const struct entry *entry, struct coupling_sets *sets)
{
    const struct values distinct = { entry->values.element, array_compact(&entry->values.array) };
    struct error error;
    for (size_t i = 0, count = shape_count(&distinct.array.shape); i < count; i++)
        check(L, coupling_check_value(entry->slot, number_at(&distinct, i), &error), &error);
    const struct array re = distinct.array, im = imaginary_parts(&distinct);
    const int place = PLACE_VALUES + 2 * entry->place;
    check(L,
          sets_set_column(sets, place, &re, &error) &&
              sets_set_column(sets, place + 1, &im, &error),
          &error);
}

/* fill_couplings(sets, basis, { {name, row, column, values}, ... }) -> copies of the sets with
 * these entries replaced. The sets and all values broadcast against each other. */
static int l_fill(lua_State *L)
{
    const struct coupling_sets *sets = check_sets(L, 1, "the couplings");
    const enum basis basis = check_basis(L, 2);
    check_table(L, 3, "the entries");
    luaL_argcheck(L, lua_rawlen(L, 3) <= COUPLING_VALUES, 3, "more entries than a set has");
    const int count = (int)lua_rawlen(L, 3);
    struct entry entries[COUPLING_VALUES];
    struct shape shape = sets->shape;
    struct error error;
    lua_createtable(L, count, 0);
    for (int n = 0; n < count; n++) {
        entries[n] = check_entry_values(L, 3, n + 1, basis);
        check(L, shape_broadcast(&shape, &entries[n].values.array.shape, &error), &error);
    }
    const struct array column = sets_column(sets, PLACE_BASIS),
                       bases_given = array_compact(&column);
    for (size_t i = 0; i < shape_count(&bases_given.shape); i++)
        luaL_argcheck(L, array_real(&bases_given, i) == basis, 1, "another basis");

    const struct values result = push_buffer(L, ELEMENT_COUPLINGS, &shape);
    check(L, sets_share(result.sets, sets, &error), &error);
    for (int n = 0; n < count && shape_count(&shape) > 0; n++) {
        if (host_of(L)->interrupted)
            fail(L, "interrupted");
        fill_entry(L, &entries[n], result.sets);
    }
    publish_values(L, -1, &result, false);
    return 1;
}

/* match_run(couplings, scale_out, basis, options) -> ALPcouplings */
static int l_match_run(lua_State *L)
{
    const struct couplings *in = check_couplings(L, 1);
    const double scale = check_real(L, 2, "scale_out");
    const enum basis basis = check_basis(L, 3);
    const struct theory_options options = check_theory_options(L, 4);
    warn_if_not_hermitian(L, in);
    struct couplings out;
    struct error error;
    check(L, match_run(host_runner(L), in, scale, basis, &options.running, &out, &error), &error);
    *push_couplings(L) = out;
    return 1;
}

/* couplings_to_table(couplings) -> the structure of the JSON file */
static int l_to_table(lua_State *L)
{
    const struct couplings *couplings = check_couplings(L, 1);
    struct guard *guard = push_json_guard(L);
    guard->object = couplings_to_json(couplings, false);
    push_json(L, guard->object, NULL);
    guard_release(guard);
    return 1;
}

static int push_from_json(lua_State *L, struct guard *json, const char *source)
{
    push_couplings_from_json(L, json->object, source);
    guard_release(json);
    return 1;
}

/* couplings_from_table(t) -> ALPcouplings */
static int l_from_table(lua_State *L)
{
    check_table(L, 1, "the dictionary");
    return push_from_json(L, push_json_of(L, 1, JSON_TO_READ), NULL);
}

/* couplings_from_text(text, source) -> ALPcouplings */
static int l_from_text(lua_State *L)
{
    const char *source = check_text(L, 2, "the source");
    return push_from_json(L, push_parsed_json(L, 1, source), source);
}

/* coupling_slots(basis) -> { {name, size}, ... } */
static int l_slots(lua_State *L)
{
    const struct slot *slots = bases[check_basis(L, 1)].slots;
    lua_newtable(L);
    for (int i = 0; slots[i].name; i++) {
        lua_newtable(L);
        set_string(L, "name", slots[i].name);
        set_integer(L, "size", slots[i].size);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

enum { ATTRIBUTE_SCALE, ATTRIBUTE_EW_SCALE, ATTRIBUTE_BASIS };
static const char *const attributes[] = { "scale", "ew_scale", "basis", NULL };

/* The nearest name may be a method's or an attribute's rather than a coupling's. */
static _Noreturn void fail_unknown_member(lua_State *L, enum basis basis, const char *key)
{
    struct suggestion suggestion = { .wanted = key };
    for (const struct slot *slot = bases[basis].slots; slot->name; slot++)
        suggestion_offer(&suggestion, slot->name);
    const char *coupling = suggestion.nearest;
    for (int i = 0; attributes[i]; i++)
        suggestion_offer(&suggestion, attributes[i]);
    for (lua_pushnil(L); lua_next(L, lua_upvalueindex(1)); lua_pop(L, 1))
        if (lua_type(L, -2) == LUA_TSTRING)
            suggestion_offer(&suggestion, lua_tostring(L, -2));
    struct error error;
    if (suggestion.nearest == coupling)
        slot_lookup(basis, key, &error);
    else
        suggestion_report(&suggestion, "member of ALPcouplings", &error);
    fail(L, "%s", error.message);
}

static int l_index(lua_State *L)
{
    const struct couplings *couplings = check_couplings(L, 1);
    const char *key = check_text(L, 2, "a coupling's name");
    if (lua_getfield(L, lua_upvalueindex(1), key) != LUA_TNIL)
        return 1;
    const int attribute = name_index(attributes, key);
    const struct slot *slot = attribute < 0 ? slot_lookup(couplings->basis, key, NULL) : NULL;
    if (attribute == ATTRIBUTE_BASIS)
        lua_pushstring(L, bases[couplings->basis].name);
    else if (attribute >= 0)
        lua_pushnumber(L, attribute == ATTRIBUTE_SCALE ? couplings->scale : couplings->ew_scale);
    else if (!slot)
        fail_unknown_member(L, couplings->basis, key);
    else if (slot->size == 1)
        push_complex(L, couplings->values[slot->first]);
    else
        push_matrix(L, 1, slot);
    return 1;
}

static int l_newindex(lua_State *L)
{
    struct couplings changed = *check_couplings(L, 1);
    lua_settop(L, 3);
    const char *key = check_text(L, 2, "a coupling's name");
    if (name_index(attributes, key) >= 0)
        fail(L, "'%s' cannot be assigned; use match_run, or make new couplings", key);
    read_slot(L, 3, check_slot(L, 2, changed.basis), &changed);
    assign_couplings(L, 1, &changed);
    warn_if_not_hermitian(L, &changed);
    return 0;
}

void open_couplings(lua_State *L)
{
    static const luaL_Reg functions[] = {
        { "new_couplings", l_new },
        { "zero_couplings", l_zero },
        { "fill_couplings", l_fill },
        { "match_run", l_match_run },
        { "couplings_to_table", l_to_table },
        { "couplings_from_table", l_from_table },
        { "couplings_from_text", l_from_text },
        { "coupling_slots", l_slots },
        { NULL, NULL },
    };
    static const luaL_Reg metamethods[] = {
        { "__index", l_index },
        { "__newindex", l_newindex },
        { NULL, NULL },
    };
    luaL_setfuncs(L, functions, 0);
    luaL_newmetatable(L, COUPLINGS_TYPE);
    lua_newtable(L);
    lua_pushvalue(L, -1);
    lua_setfield(L, -4, "couplings_methods");
    luaL_setfuncs(L, metamethods, 1);
    lua_setfield(L, -2, "couplings_metatable");
}
