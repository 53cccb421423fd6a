/* The arrays that users hold: owners of a buffer, rows, and the matrices of couplings. */
#include "bindings/values.h"

#include <string.h>

/* The first user value is the buffer, the array or the couplings that the box looks into. An owner
 * of couplings has a second: a weak table of the items that have been handed out. */
struct box {
    enum { BOX_OWNER, BOX_ROW, BOX_MATRIX } kind;
    struct values values; /* of an owner */
    bool shared;
    size_t row;
    const struct slot *slot;
};

enum { TIE_ARRAY = 1, TIE_ROW };
enum { HANDED_OUT = 2 };

struct couplings *push_couplings(lua_State *L)
{
    struct couplings *couplings = lua_newuserdatauv(L, sizeof *couplings, TIE_ROW);
    memset(couplings, 0, sizeof *couplings);
    luaL_setmetatable(L, COUPLINGS_TYPE);
    return couplings;
}

/* Pushes a box that looks into the value at `target`. */
static void push_box(lua_State *L, int target, const struct box *box)
{
    target = lua_absindex(L, target);
    const int user_values = box->values.element == ELEMENT_COUPLINGS ? HANDED_OUT : 1;
    *(struct box *)lua_newuserdatauv(L, sizeof *box, user_values) = *box;
    lua_pushvalue(L, target);
    lua_setiuservalue(L, -2, 1);
    luaL_setmetatable(L, ARRAY_TYPE);
}

void publish_values(lua_State *L, int index, const struct values *values, bool shared)
{
    index = lua_absindex(L, index);
    luaL_checkstack(L, 3, NULL);
    if (values->array.shape.rank == 0) {
        push_item(L, values, 0);
    } else {
        if (values->sets) {
            allow_columns(L, index);
            report_sets_memory(L, values->sets);
        }
        push_box(L, index, &(struct box){ BOX_OWNER, *values, shared });
    }
    lua_replace(L, index);
}

void push_row(lua_State *L, int index, size_t row)
{
    push_box(L, index, &(struct box){ BOX_ROW, .row = row });
}

void push_matrix(lua_State *L, int index, const struct slot *slot)
{
    push_box(L, index, &(struct box){ BOX_MATRIX, .slot = slot });
}

/* The way from an array's root to a view of it. */
struct trail {
    struct box *root;
    int depth;
    size_t row[ARRAY_MAX_RANK]; /* innermost first */
};

/* Pushes the root. */
static struct trail find_root(lua_State *L, int index)
{
    luaL_checkstack(L, 6, NULL);
    struct trail trail = { luaL_testudata(L, index, ARRAY_TYPE) };
    if (!trail.root)
        fail(L, "expected an array, not %s (call methods with ':')", describe(L, index));
    lua_pushvalue(L, index);
    while (trail.root->kind == BOX_ROW) {
        trail.row[trail.depth++] = trail.root->row;
        lua_getiuservalue(L, -1, 1);
        lua_remove(L, -2);
        trail.root = lua_touserdata(L, -1);
    }
    if (trail.root->values.sets)
        check_not_collected(L, trail.root->values.sets);
    return trail;
}

/* `target` is what the root looks into. */
static struct values follow(const struct trail *trail, void *target)
{
    struct values values = trail->root->values;
    if (trail->root->kind == BOX_MATRIX) {
        const struct slot *slot = trail->root->slot;
        const ptrdiff_t step = sizeof(double complex);
        values = (struct values){
            ELEMENT_COMPLEX,
            { (char *)&((struct couplings *)target)->values[slot->first],
              { 2, { (size_t)slot->size, (size_t)slot->size } },
              { 3 * step, step } },
        };
    }
    for (int level = trail->depth - 1; level >= 0; level--)
        values = values_row(&values, trail->row[level]);
    return values;
}

struct values peek_array(lua_State *L, int index)
{
    const struct trail trail = find_root(L, index);
    lua_getiuservalue(L, -1, 1);
    const struct values values = follow(&trail, lua_touserdata(L, -1));
    lua_pop(L, 2);
    return values;
}

struct values hold_array(lua_State *L, int index)
{
    index = lua_absindex(L, index);
    const int top = lua_gettop(L);
    const struct trail trail = find_root(L, index);
    lua_getiuservalue(L, -1, 1);
    struct values values = follow(&trail, lua_touserdata(L, -1));
    if (values.sets && trail.depth == 0) {
        struct coupling_sets *own = push_sets(L, &values.array.shape);
        struct error error;
        check(L, sets_share(own, values.sets, &error), &error);
        report_sets_memory(L, own);
        values = values_of_sets(own);
    } else if (!values.sets && trail.root->kind == BOX_OWNER) {
        trail.root->shared = true;
    } else {
        values = push_copy(L, &values, &values.array.shape);
    }
    lua_replace(L, index);
    lua_settop(L, top);
    return values;
}

/* Gives the owner on top a dense buffer that nothing else sees. */
static void make_writable(lua_State *L, struct box *owner, enum element element)
{
    /* A finaliser that runs during the allocation may write to the array as well. */
    while (owner->shared || element > owner->values.element) {
        const enum element wider =
            element > owner->values.element ? element : owner->values.element;
        const struct values copy = push_buffer(L, wider, &owner->values.array.shape);
        if (owner->values.element > wider) {
            lua_pop(L, 1);
            continue;
        }
        copy_values(&owner->values, &copy);
        lua_setiuservalue(L, -2, 1);
        owner->values = copy;
        owner->shared = false;
    }
}

static void store_in_matrix(lua_State *L, const struct trail *trail, const struct values *value)
{
    lua_getiuservalue(L, -1, 1);
    struct couplings changed = *(struct couplings *)lua_touserdata(L, -1);
    const struct values target = follow(trail, &changed);
    struct error error;
    for (size_t i = 0; i < shape_count(&value->array.shape); i++)
        check(L, coupling_check_value(trail->root->slot, number_at(value, i), &error), &error);
    copy_values(value, &target);
    assign_couplings(L, -1, &changed);
    lua_pop(L, 1);
}

static void store_sets(lua_State *L, const struct values *value, const struct values *target)
{
    const struct shape *shape = &target->array.shape;
    struct couplings set;
    struct error error;
    for (size_t i = 0, count = shape_count(shape); i < count; i++) {
        couplings_at(value, shape_source(&value->array.shape, shape, i), &set);
        check(L, sets_put(target->sets, target->first + i, &set, &error), &error);
    }
    report_sets_memory(L, target->sets);
}

void store_row(lua_State *L, int index, size_t row, const struct values *value)
{
    index = lua_absindex(L, index);
    const struct values whole = peek_array(L, index);
    const struct shape wanted = array_select(&whole.array, 0, row).shape;
    struct shape joint = wanted;
    struct error error;
    if (!shape_broadcast(&joint, &value->array.shape, &error) || !shape_equal(&joint, &wanted))
        fail(L, "cannot assign a value of shape %s to a place of shape %s",
             shape_text(&value->array.shape).text, shape_text(&wanted).text);
    if ((value->element == ELEMENT_COUPLINGS) != (whole.element == ELEMENT_COUPLINGS))
        fail(L, "an array cannot hold both numbers and couplings");

    struct trail trail = find_root(L, index);
    memmove(trail.row + 1, trail.row, (size_t)trail.depth++ * sizeof *trail.row);
    trail.row[0] = row;
    if (trail.root->kind == BOX_MATRIX) {
        store_in_matrix(L, &trail, value);
    } else if (whole.sets) {
        const struct values target = follow(&trail, NULL);
        store_sets(L, value, &target);
    } else {
        make_writable(L, trail.root, value->element);
        const struct values target = follow(&trail, NULL);
        copy_values(value, &target);
    }
    lua_pop(L, 1);
}

/* Of the owner on top. */
static void push_handed_out(lua_State *L)
{
    if (lua_getiuservalue(L, -1, HANDED_OUT) == LUA_TTABLE)
        return;
    lua_pop(L, 1);
    lua_newtable(L);
    lua_newtable(L);
    set_string(L, "__mode", "v");
    lua_setmetatable(L, -2);
    lua_pushvalue(L, -1);
    lua_setiuservalue(L, -3, HANDED_OUT);
}

/* An item is one object however often it is read, or assignments to a copy would be lost. */
void push_tied_couplings(lua_State *L, int index, size_t row)
{
    const struct values items = peek_array(L, index);
    const size_t place = items.first + row;
    find_root(L, index);
    push_handed_out(L);
    lua_rawgeti(L, -1, (lua_Integer)place);
    struct couplings item;
    couplings_at(&items, row, &item);
    if (lua_isnil(L, -1) || !couplings_equal(lua_touserdata(L, -1), &item)) {
        lua_pop(L, 1);
        *push_couplings(L) = item;
        lua_pushvalue(L, index);
        lua_setiuservalue(L, -2, TIE_ARRAY);
        lua_pushinteger(L, (lua_Integer)row);
        lua_setiuservalue(L, -2, TIE_ROW);
        lua_pushvalue(L, -1);
        lua_rawseti(L, -3, (lua_Integer)place);
    }
    lua_replace(L, -3);
    lua_pop(L, 1);
}

void assign_couplings(lua_State *L, int index, const struct couplings *changed)
{
    index = lua_absindex(L, index);
    luaL_checkstack(L, 4, NULL);
    const int top = lua_gettop(L);
    struct couplings *couplings = lua_touserdata(L, index);
    bool tied = lua_getiuservalue(L, index, TIE_ARRAY) == LUA_TUSERDATA;
    lua_getiuservalue(L, index, TIE_ROW);
    const size_t row = (size_t)lua_tointeger(L, -1);
    if (tied) { /* unless the array has been given other couplings there since */
        const struct values array = peek_array(L, top + 1);
        struct couplings item;
        couplings_at(&array, row, &item);
        tied = couplings_equal(&item, couplings);
    }
    *couplings = *changed;
    if (tied)
        store_row(L, top + 1, row, &(struct values){ ELEMENT_COUPLINGS, { (char *)changed } });
    lua_settop(L, top);
}
