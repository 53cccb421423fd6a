#include "bindings/conversion.h"

bool is_values(lua_State *L, int index)
{
    return luaL_testudata(L, index, ARRAY_TYPE) || luaL_testudata(L, index, COMPLEX_TYPE) ||
           luaL_testudata(L, index, COUPLINGS_TYPE);
}

/* A single value or an array, in place; false for anything else. `number` may hold the item. */
static bool peek_values(lua_State *L, int index, double complex *number, struct values *values)
{
    struct couplings *couplings;
    if (to_complex(L, index, number))
        *values = (struct values){ cimag(*number) == 0 ? ELEMENT_REAL : ELEMENT_COMPLEX,
                                   { (char *)number } };
    else if ((couplings = luaL_testudata(L, index, COUPLINGS_TYPE)))
        *values = (struct values){ ELEMENT_COUPLINGS, { (char *)couplings } };
    else if (luaL_testudata(L, index, ARRAY_TYPE))
        *values = peek_array(L, index);
    else
        return false;
    return true;
}

static bool is_plain_table(lua_State *L, int index)
{
    if (!lua_istable(L, index))
        return false;
    if (luaL_getmetafield(L, index, "__name") == LUA_TNIL)
        return true;
    lua_pop(L, 1);
    return false;
}

/* The shape that nested lists have if they are as regular as their first items. */
static struct shape guess_shape(lua_State *L, int index, const char *name)
{
    struct shape shape = { 0 };
    lua_pushvalue(L, index);
    for (;;) {
        const bool list = is_plain_table(L, -1);
        struct shape inner = { list, { list ? lua_rawlen(L, -1) : 0 } };
        if (luaL_testudata(L, -1, ARRAY_TYPE))
            inner = peek_array(L, -1).array.shape;
        if (shape.rank + inner.rank > ARRAY_MAX_RANK)
            fail(L, "%s is nested more than %d levels deep, or contains itself", name,
                 ARRAY_MAX_RANK);
        for (int axis = 0; axis < inner.rank; axis++)
            shape.extent[shape.rank++] = inner.extent[axis];
        if (!list)
            break;
        lua_rawgeti(L, -1, 1);
        lua_remove(L, -2);
    }
    lua_pop(L, 1);
    struct error error;
    check(L, shape_check_size(&shape, &error), &error);
    return shape;
}

/* The first pass only looks, and finds the kind of the items. The second copies them. */
struct walk {
    const char *name;
    bool copying, started;
    enum element element;
    struct coupling_sets *sets; /* what couplings are copied to */
    size_t recorded;
};

static void record_sets(lua_State *L, struct walk *walk, const struct values *item)
{
    struct couplings set;
    struct error error;
    for (size_t i = 0, count = shape_count(&item->array.shape); i < count; i++) {
        couplings_at(item, i, &set);
        check(L, sets_record(walk->sets, walk->recorded++, &set, &error), &error);
    }
}

static void walk_item(lua_State *L, struct walk *walk, const struct values *item,
                      const struct array *target)
{
    if (!shape_equal(&item->array.shape, &target->shape))
        fail(L, "%s is ragged: its rows differ in length or depth", walk->name);
    if (walk->started &&
        (item->element == ELEMENT_COUPLINGS) != (walk->element == ELEMENT_COUPLINGS))
        fail(L, "%s mixes numbers and couplings", walk->name);
    walk->started = true;
    if (walk->sets)
        record_sets(L, walk, item);
    else if (walk->copying)
        copy_values(item, &(struct values){ walk->element, *target });
    else if (item->element > walk->element)
        walk->element = item->element;
}

/* Takes the value on top of the stack. */
static void walk_nested(lua_State *L, struct walk *walk, const struct array *target)
{
    luaL_checkstack(L, 4, NULL);
    double complex number;
    struct values item;
    if (peek_values(L, -1, &number, &item)) {
        walk_item(L, walk, &item, target);
    } else if (!is_plain_table(L, -1)) {
        fail(L, "%s must consist of numbers or couplings, not %s", walk->name, describe(L, -1));
    } else if (count_keys(L, -1) != lua_rawlen(L, -1)) {
        fail(L, "%s must be a list without gaps or named keys", walk->name);
    } else if (target->shape.rank == 0 || lua_rawlen(L, -1) != target->shape.extent[0]) {
        fail(L, "%s is ragged: its rows differ in length or depth", walk->name);
    } else {
        for (size_t i = 0; i < target->shape.extent[0]; i++) {
            const struct array row = array_select(target, 0, i);
            lua_rawgeti(L, -1, (lua_Integer)i + 1);
            walk_nested(L, walk, &row);
        }
    }
    lua_pop(L, 1);
}

struct values check_values(lua_State *L, int index, const char *name)
{
    index = lua_absindex(L, index);
    luaL_checkstack(L, 6, NULL);
    if (lua_isnoneornil(L, index))
        fail(L, "%s is missing", name);
    if (lua_istable(L, index) &&
        luaL_callmeta(L, index, "__value")) /* symbolic, if no symbol is left */
        lua_replace(L, index);
    if (luaL_testudata(L, index, ARRAY_TYPE))
        return hold_array(L, index);

    char nowhere; /* all strides are zero in the first pass */
    const struct array outline = { &nowhere, guess_shape(L, index, name) };
    struct walk walk = { name };
    lua_pushvalue(L, index);
    walk_nested(L, &walk, &outline);

    const struct values values = push_buffer(L, walk.element, &outline.shape);
    walk.copying = true;
    walk.sets = values.sets;
    lua_pushvalue(L, index);
    walk_nested(L, &walk, &values.array);
    if (values.sets)
        report_sets_memory(L, values.sets);
    lua_replace(L, index);
    return values;
}

struct values check_numbers(lua_State *L, int index, const char *name)
{
    const struct values values = check_values(L, index, name);
    if (values.element == ELEMENT_COUPLINGS)
        fail(L, "%s must consist of numbers, not couplings", name);
    return values;
}

struct array check_reals(lua_State *L, int index, const char *name)
{
    index = lua_absindex(L, index);
    const struct values values = check_numbers(L, index, name);
    if (values.element == ELEMENT_REAL)
        return values.array;
    for (size_t i = 0; i < shape_count(&values.array.shape); i++)
        if (cimag(number_at(&values, i)) != 0)
            fail(L, "%s must be real, not complex", name);
    return values.array; /* a complex number begins with its real part */
}

struct coupling_sets *check_sets(lua_State *L, int index, const char *name)
{
    index = lua_absindex(L, index);
    if (lua_istable(L, index) && lua_rawlen(L, index) == 0) {
        lua_pushnil(L);
        if (lua_next(L, index))
            fail(L, "%s must be an ALPcouplings object with numbers for values, not %s", name,
                 describe(L, index));
    }
    const struct values values = check_values(L, index, name);
    if (values.sets)
        return values.sets;
    if (shape_count(&values.array.shape) > 0)
        fail(L, "%s must be an ALPcouplings object or an array of them, not numbers", name);
    struct coupling_sets *none = push_sets(L, &values.array.shape);
    lua_replace(L, index);
    return none;
}
