#include "bindings/groups.h"

#include "bindings/base64.h"
#include "bindings/conversion.h"
#include "bindings/fields.h"
#include "bindings/host.h"
#include "bindings/json.h"
#include "bindings/measurements.h"
#include "bindings/native.h"

#define MEMBER_TYPE "member of a group"
#define OWNER_TYPE "measurement of a saved result"
#define GROUP_TYPE "group of measurements"

enum { MEMBERS_VALUE = FIELDS_VALUE + 1 };

/* Ranks below this are indices in the catalogue. */
static const lua_Integer FIRST_FOREIGN_RANK = INT_MAX;

/* Its user value is a table of what it points to, which is left on top. */
static struct member *push_member(lua_State *L, int64_t rank)
{
    struct member *member = lua_newuserdatauv(L, sizeof *member, 1);
    *member = (struct member){ rank };
    luaL_setmetatable(L, MEMBER_TYPE);
    lua_newtable(L);
    lua_pushvalue(L, -1);
    lua_setiuservalue(L, -3, 1);
    return member;
}

/* Moves the value on top into that table. */
static void anchor(lua_State *L, int table)
{
    lua_rawseti(L, table, (lua_Integer)lua_rawlen(L, table) + 1);
}

static int64_t check_foreign_rank(lua_State *L, int index)
{
    return check_integer(L, index, "the rank", FIRST_FOREIGN_RANK, LUA_MAXINTEGER);
}

/* catalogue_member(index) -> member */
static int l_catalogue_member(lua_State *L)
{
    const int index = check_entry(L, 1);
    struct member *member = push_member(L, index);
    member->entry = host_catalogue(L)->entry[index];
    member->overlap = member->entry->overlap;
    member->in_catalogue = true;
    lua_pop(L, 1);
    return 1;
}

static int collect_measurement(lua_State *L)
{
    struct measurement *entry = luaL_checkudata(L, 1, OWNER_TYPE);
    measurement_free(entry);
    *entry = (struct measurement){ 0 };
    return 0;
}

/* own_member(rank, definition) -> a member that owns a user's entry, outside the catalogue */
static int l_own_member(lua_State *L)
{
    const int64_t rank = check_foreign_rank(L, 1);
    check_table(L, 2, "a definition");
    const cJSON *definition = push_json_of(L, 2, JSON_TO_READ)->object;
    const struct registry *registry = host_registry(L);
    struct member *member = push_member(L, rank);
    struct measurement *entry = member->entry = push_scratch(L, 1, sizeof *entry);
    *entry = (struct measurement){ 0 };
    luaL_setmetatable(L, OWNER_TYPE);
    anchor(L, lua_gettop(L) - 1);
    struct error error;
    check(L, measurement_from_json(entry, registry, NULL, definition, "", &error), &error);
    member->overlap = entry->overlap;
    lua_pop(L, 1);
    return 1;
}

/* Takes the Base64 on top of the stack. */
static const struct term *take_term(lua_State *L, int anchors, enum quantity quantity,
                                    size_t points)
{
    size_t size, runs;
    const void *bytes = push_decoded_base64(L, lua_gettop(L), &size);
    struct error error;
    check(L, term_decode(bytes, size, quantity, points, &runs, NULL, &error), &error);
    struct term *term = push_scratch(L, 1, sizeof *term + runs * sizeof *term->run);
    term_decode(bytes, size, quantity, points, &runs, term, &error);
    anchor(L, anchors);
    anchor(L, anchors);
    lua_pop(L, 1);
    return term;
}

/* stored_member(rank, overlap?, { [quantity] = a term in Base64 }, shape) -> member */
static int l_stored_member(lua_State *L)
{
    const char *overlap = lua_isnil(L, 2) ? NULL : check_text(L, 2, "overlap");
    check_table(L, 3, "the terms");
    const struct shape shape = check_shape(L, 4);
    struct member *member = push_member(L, check_foreign_rank(L, 1));
    const int anchors = lua_gettop(L);
    member->overlap = overlap;
    lua_pushvalue(L, 2);
    anchor(L, anchors);
    for (int quantity = 0; quantity < TERM_QUANTITIES; quantity++) {
        if (lua_getfield(L, 3, quantity_names[quantity]) != LUA_TNIL)
            member->stored[quantity] = take_term(L, anchors, quantity, shape_count(&shape));
        lua_settop(L, anchors);
    }
    lua_pop(L, 1);
    return 1;
}

/* encode_term(numbers) -> bytes, empty if all are zero */
static int l_encode_term(lua_State *L)
{
    const struct array values = check_reals(L, 1, "a term");
    const size_t count = shape_count(&values.shape);
    double *dense = push_scratch(L, count, sizeof *dense);
    array_gather_reals(&values, dense);
    void *bytes = push_scratch(L, count + 1, sizeof *dense);
    lua_pushlstring(L, bytes, term_encode(dense, count, bytes));
    return 1;
}

/* new_group({ member, ... } by rising rank) -> group */
static int l_new_group(lua_State *L)
{
    check_table(L, 1, "the members");
    const int count = (int)lua_rawlen(L, 1);
    struct group *group = push_with_fields(
        L, GROUP_TYPE, sizeof *group + (size_t)count * sizeof(struct member *), MEMBERS_VALUE);
    const struct member **member = (const struct member **)(group + 1);
    lua_createtable(L, count, 0);
    for (int i = 0; i < count; i++) {
        lua_rawgeti(L, 1, i + 1);
        member[i] = luaL_testudata(L, -1, MEMBER_TYPE);
        if (!member[i] || (i > 0 && member[i - 1]->rank >= member[i]->rank))
            fail(L, "a group takes members by rising rank");
        lua_rawseti(L, -2, i + 1);
    }
    lua_setiuservalue(L, -2, MEMBERS_VALUE);
    *group = (struct group){ count, member };
    return 1;
}

const struct group *check_group(lua_State *L, int index)
{
    const struct group *group = luaL_testudata(L, index, GROUP_TYPE);
    if (!group)
        fail(L, "expected a group of measurements, not %s", describe(L, index));
    return group;
}

void check_computable(lua_State *L, const struct group *group)
{
    /* An entry without a name has been collected; only a finaliser can still reach it. */
    for (int i = 0; i < group->count; i++)
        if (!group->member[i]->entry || !group->member[i]->entry->name)
            fail(L, "this measurement cannot be evaluated");
}

void open_groups(lua_State *L)
{
    static const luaL_Reg functions[] = {
        { "catalogue_member", l_catalogue_member },
        { "own_member", l_own_member },
        { "stored_member", l_stored_member },
        { "encode_term", l_encode_term },
        { "new_group", l_new_group },
        { NULL, NULL },
    };
    luaL_setfuncs(L, functions, 0);
    set_integer(L, "first_foreign_rank", FIRST_FOREIGN_RANK);
    luaL_newmetatable(L, MEMBER_TYPE);
    luaL_newmetatable(L, OWNER_TYPE);
    lua_pushcfunction(L, collect_measurement);
    lua_setfield(L, -2, "__gc");
    new_type_with_fields(L, GROUP_TYPE, NULL);
    lua_pop(L, 3);
}
