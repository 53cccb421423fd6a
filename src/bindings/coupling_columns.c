/* Arrays of couplings, built set by set or from their columns (couplings/sets.h). */
#include "bindings/conversion.h"
#include "bindings/json.h"
#include "bindings/native.h"
#include "couplings/format.h"

enum { RECORDED_SETS = 1, RECORDED_COUNT };

static int record_couplings(lua_State *L)
{
    struct coupling_sets *sets = lua_touserdata(L, lua_upvalueindex(RECORDED_SETS));
    const size_t position = (size_t)lua_tointeger(L, lua_upvalueindex(RECORDED_COUNT));
    const struct couplings *set = luaL_checkudata(L, 1, COUPLINGS_TYPE);
    luaL_argcheck(L, position < shape_count(&sets->shape), 1, "the array is full");
    check_not_collected(L, sets);
    struct error error;
    check(L, sets_record(sets, position, set, &error), &error);
    lua_pushinteger(L, (lua_Integer)position + 1);
    lua_replace(L, lua_upvalueindex(RECORDED_COUNT));
    if (position + 1 < shape_count(&sets->shape))
        return 0;
    const struct values values = values_of_sets(sets);
    lua_pushvalue(L, lua_upvalueindex(RECORDED_SETS));
    publish_values(L, -1, &values, false);
    return 1;
}

/* couplings_recorder(shape) -> a function that takes the sets in row-major order, and returns their
 * array when it is given the last */
static int l_recorder(lua_State *L)
{
    const struct shape shape = check_shape(L, 1);
    push_sets(L, &shape);
    lua_pushinteger(L, 0);
    lua_pushcclosure(L, record_couplings, 2);
    return 1;
}

/* Pushes { places = {...}, values = array } for the column at this place and all that equal it. */
static void push_column(lua_State *L, const struct coupling_sets *sets, int place)
{
    lua_newtable(L);
    lua_newtable(L);
    for (int other = place, count = 0; other < SET_PLACES; other++) {
        if (sets_same_column(sets, place, other)) {
            lua_pushinteger(L, other);
            lua_rawseti(L, -2, ++count);
        }
    }
    lua_setfield(L, -2, "places");
    const struct array column = sets_column(sets, place), stored = array_compact(&column);
    const struct values copy = push_buffer(L, ELEMENT_REAL, &stored.shape);
    array_gather_reals(&stored, (double *)copy.array.data);
    publish_values(L, -1, &copy, false);
    lua_setfield(L, -2, "values");
}

/* coupling_columns(couplings) -> the first set (nil if there is none), the shape, and
 * { { places = {place, ...}, values = an array that broadcasts to the shape }, ... } */
static int l_columns(lua_State *L)
{
    const struct coupling_sets *sets = check_sets(L, 1, "the couplings");
    const bool empty = shape_count(&sets->shape) == 0;
    if (empty)
        lua_pushnil(L);
    else
        sets_get(sets, 0, push_couplings(L));
    push_shape(L, &sets->shape);
    lua_newtable(L);
    for (int place = 0, count = 0; !empty && place < SET_PLACES; place++) {
        int first = 0;
        while (!sets_same_column(sets, place, first))
            first++;
        if (sets->column_at[place] && first == place) {
            push_column(L, sets, place);
            lua_rawseti(L, -2, ++count);
        }
    }
    return 3;
}

/* Takes the column on top of the stack. */
static void read_column(lua_State *L, struct coupling_sets *sets)
{
    const int column = lua_gettop(L);
    check_table(L, column, "a column of couplings");
    lua_getfield(L, column, "values");
    const struct array values = check_reals(L, -1, "the array of a column of couplings");
    check_broadcasts_to(L, &values.shape, &sets->shape);
    lua_getfield(L, column, "places");
    check_table(L, -1, "the places of a column of couplings");
    int first = 0;
    for (lua_Integer n = 1; lua_rawgeti(L, -1, n) != LUA_TNIL; n++, lua_pop(L, 1)) {
        const int place = (int)check_integer(L, -1, "a column's place", 0, SET_PLACES - 1);
        struct error error;
        if (n == 1)
            check(L, sets_set_column(sets, first = place, &values, &error), &error);
        else
            sets_repeat_column(sets, place, first);
    }
    lua_settop(L, column - 1);
}

static void check_every_set(lua_State *L, const struct coupling_sets *sets)
{
    const struct shape distinct = sets_varying_shape(sets, 0, SET_PLACES);
    const struct array bases_given = sets_column(sets, PLACE_BASIS);
    for (size_t i = 0, count = shape_count(&distinct); i < count; i++) {
        const struct indices at = shape_indices(&distinct, i);
        const size_t position = shape_position(&sets->shape, &at);
        const double basis = array_real(&bases_given, position);
        if (!(basis >= 0 && basis < BASIS_COUNT && basis == floor(basis)))
            fail(L, "set %zu of the couplings: no basis has the number %g", position + 1, basis);
        struct couplings set;
        struct error error;
        sets_get(sets, position, &set);
        if (!couplings_check(&set, &error))
            fail(L, "set %zu of the couplings: %s", position + 1, error.message);
    }
}

/* couplings_from_columns(first, shape, columns) -> what coupling_columns took. The arguments may
 * come from a file, so every set is checked. */
static int l_from_columns(lua_State *L)
{
    const struct shape shape = check_shape(L, 2);
    check_table(L, 3, "the columns of the couplings");
    const struct couplings *first = luaL_testudata(L, 1, COUPLINGS_TYPE);
    if (!first && shape_count(&shape) > 0)
        fail(L, "the first set must be an ALPcouplings object, not %s", describe(L, 1));
    struct coupling_sets *sets = push_sets(L, &shape);
    sets_init(sets, &shape, first, sets->allocator);
    for (lua_Integer n = 1; lua_rawgeti(L, 3, n) != LUA_TNIL; n++)
        read_column(L, sets);
    lua_pop(L, 1);
    check_every_set(L, sets);
    const struct values values = values_of_sets(sets);
    publish_values(L, -1, &values, false);
    return 1;
}

/* complete_couplings(table) -> the couplings whose to_dict it is. It needs no physics, since it
 * takes no defaults. */
static int l_complete(lua_State *L)
{
    const cJSON *json = push_json_of(L, 1, JSON_TO_READ)->object;
    struct error error;
    check(L, couplings_from_json(NULL, json, push_couplings(L), &error), &error);
    return 1;
}

void open_coupling_columns(lua_State *L)
{
    static const luaL_Reg functions[] = {
        { "couplings_recorder", l_recorder },
        { "coupling_columns", l_columns },
        { "couplings_from_columns", l_from_columns },
        { "complete_couplings", l_complete },
        { NULL, NULL },
    };
    luaL_setfuncs(L, functions, 0);
}
