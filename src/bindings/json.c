#include "bindings/json.h"

#include "base/files.h"
#include "base/names.h"
#include "bindings/conversion.h"
#include "bindings/native.h"
#include "couplings/format.h"

#include <stdlib.h>
#include <string.h>

#define COMPLEX_TAG "complex"

static void delete_tree(void *tree)
{
    cJSON_Delete(tree);
}

struct guard *push_json_guard(lua_State *L)
{
    return push_guard(L, delete_tree);
}

/* The way from a file to a value in it. */
struct way {
    const struct way *outer; /* NULL for the file */
    const char *name;        /* of the file or the member; NULL in a list or without a file */
    lua_Integer index;
};

static _Noreturn void fail_in(lua_State *L, const struct way *way, struct error *error)
{
    for (; way; way = way->outer) {
        if (way->name)
            error_add_context(error, "%s", way->name);
        else if (way->outer)
            error_add_context(error, "item %lld", way->index);
    }
    fail(L, "%s", error->message);
}

struct guard *push_parsed_json(lua_State *L, int index, const char *source)
{
    const char *text = check_text(L, index, "the JSON text");
    struct guard *guard = push_json_guard(L);
    struct error error;
    guard->object = json_parse(text, &error);
    if (!guard->object)
        fail_in(L, &(struct way){ NULL, source }, &error);
    return guard;
}

void push_json_text(lua_State *L, const cJSON *json, bool indented)
{
    struct guard *guard = push_guard(L, free);
    guard->object = indented ? cJSON_Print(json) : cJSON_PrintUnformatted(json);
    if (!guard->object)
        fail(L, "not enough memory");
    lua_pushstring(L, guard->object);
    guard_release(guard);
    lua_remove(L, -2);
}

static void push_couplings_at(lua_State *L, const cJSON *json, const struct way *way)
{
    struct couplings couplings;
    struct error error;
    if (!couplings_from_json(host_runner(L), json, &couplings, &error))
        fail_in(L, way, &error);
    warn_if_not_hermitian(L, &couplings);
    *push_couplings(L) = couplings;
}

void push_couplings_from_json(lua_State *L, const cJSON *json, const char *source)
{
    push_couplings_at(L, json, &(struct way){ NULL, source });
}

static bool push_if_complex(lua_State *L, const cJSON *json, const struct way *way)
{
    const char *tag = cJSON_GetStringValue(json_member(json, "__class__"));
    if (!tag || strcmp(tag, COMPLEX_TAG) != 0)
        return false;
    const cJSON *re = json_member(json, "re"), *im = json_member(json, "im");
    if (!cJSON_IsNumber(re) || !cJSON_IsNumber(im) || cJSON_GetArraySize(json) != 3)
        fail_in(L, way,
                &(struct error){
                    "a complex number must have the numbers 're' and 'im', and nothing else" });
    push_complex(L, CMPLX(re->valuedouble, im->valuedouble));
    return true;
}

static void push_node(lua_State *L, const cJSON *json, const struct way *way);

/* A null member is left out; a null in a list is json.null, so that the list has no gap. */
static void push_collection(lua_State *L, const cJSON *json, const struct way *way)
{
    lua_newtable(L);
    lua_Integer count = 0;
    for (const cJSON *child = json->child; child; child = child->next) {
        if (cJSON_IsArray(json)) {
            push_node(L, child, &(struct way){ way, NULL, ++count });
            lua_rawseti(L, -2, count);
        } else if (!cJSON_IsNull(child)) {
            push_node(L, child, &(struct way){ way, child->string });
            lua_setfield(L, -2, child->string);
        }
    }
}

static void push_node(lua_State *L, const cJSON *json, const struct way *way)
{
    luaL_checkstack(L, 8, NULL);
    if (!json)
        fail(L, "not enough memory");
    if (cJSON_IsNumber(json) && json_is_integer(json) && fabs(json->valuedouble) <= 0x1p53)
        lua_pushinteger(L, (lua_Integer)json->valuedouble);
    else if (cJSON_IsNumber(json))
        lua_pushnumber(L, json->valuedouble);
    else if (cJSON_IsRaw(json))
        lua_pushnumber(L, strtod(json->valuestring, NULL));
    else if (cJSON_IsString(json))
        lua_pushstring(L, json->valuestring);
    else if (cJSON_IsBool(json))
        lua_pushboolean(L, cJSON_IsTrue(json));
    else if (cJSON_IsNull(json))
        lua_pushlightuserdata(L, NULL);
    else if (cJSON_IsObject(json) && couplings_is_tagged(json))
        push_couplings_at(L, json, way);
    else if (!cJSON_IsObject(json) || !push_if_complex(L, json, way))
        push_collection(L, json, way);
}

void push_json(lua_State *L, const cJSON *json, const char *source)
{
    push_node(L, json, &(struct way){ NULL, source });
}

/* Every node joins the guarded tree as soon as it is made, so an error leaks nothing. */
struct encoder {
    lua_State *L;
    enum json_purpose purpose;
};

struct place {
    cJSON *parent;
    const char *key; /* NULL in a list */
    int depth;
};

static cJSON *put(struct encoder *encoder, struct place place, cJSON *node)
{
    if (!json_add(place.parent, place.key, node))
        fail(encoder->L, "not enough memory");
    if (place.depth + (cJSON_IsArray(node) || cJSON_IsObject(node)) > JSON_MAX_DEPTH)
        fail(encoder->L, "the value is nested more than %d levels deep", JSON_MAX_DEPTH);
    return node;
}

static void put_real(struct encoder *encoder, struct place place, double x)
{
    cJSON *node =
        put(encoder, place,
            encoder->purpose == JSON_TO_PRINT ? json_create_float(x) : cJSON_CreateNumber(0));
    node->valuedouble = x;
}

static void put_values(struct encoder *encoder, struct place place, const struct values *values)
{
    if (values->array.shape.rank > 0) {
        const struct place inside = { put(encoder, place, cJSON_CreateArray()), NULL,
                                      place.depth + 1 };
        for (size_t i = 0; i < values->array.shape.extent[0]; i++) {
            const struct values row = values_row(values, i);
            put_values(encoder, inside, &row);
        }
    } else if (values->element == ELEMENT_COUPLINGS) {
        struct couplings set;
        couplings_at(values, 0, &set);
        put(encoder, place, couplings_to_json(&set, true));
    } else if (cimag(number_at(values, 0)) == 0) {
        put_real(encoder, place, creal(number_at(values, 0)));
    } else {
        cJSON *object = put(encoder, place, cJSON_CreateObject());
        put(encoder, (struct place){ object, "__class__" }, cJSON_CreateString(COMPLEX_TAG));
        put_real(encoder, (struct place){ object, "re" }, creal(number_at(values, 0)));
        put_real(encoder, (struct place){ object, "im" }, cimag(number_at(values, 0)));
    }
}

static void put_value(struct encoder *encoder, struct place place);

/* Keys are sorted, so that the same value always gives the same text. */
static void put_object(struct encoder *encoder, struct place place, int table, size_t count)
{
    lua_State *L = encoder->L;
    const char **keys = push_scratch(L, count, sizeof *keys);
    lua_createtable(L, (int)count, 0); /* keeps the keys alive */
    size_t found = 0;
    for (lua_pushnil(L); found < count && lua_next(L, table);) {
        lua_pop(L, 1);
        if (lua_type(L, -1) != LUA_TSTRING)
            fail(L, "a table must be a list without gaps or have only strings for keys, not %s",
                 describe(L, -1));
        keys[found++] = check_text(L, -1, "a key");
        lua_pushvalue(L, -1);
        lua_rawseti(L, -3, (lua_Integer)found);
    }
    qsort(keys, found, sizeof *keys, compare_names);
    cJSON *object = put(encoder, place, cJSON_CreateObject());
    for (size_t i = 0; i < found; i++) {
        lua_pushstring(L, keys[i]);
        lua_rawget(L, table);
        put_value(encoder, (struct place){ object, keys[i], place.depth + 1 });
    }
}

static void put_table(struct encoder *encoder, struct place place, int table)
{
    lua_State *L = encoder->L;
    const size_t count = count_keys(L, table);
    if (count != lua_rawlen(L, table)) {
        put_object(encoder, place, table, count);
        return;
    }
    cJSON *list = put(encoder, place, cJSON_CreateArray());
    for (size_t i = 1; i <= count; i++) {
        lua_rawgeti(L, table, (lua_Integer)i);
        put_value(encoder, (struct place){ list, NULL, place.depth + 1 });
    }
}

/* Takes the value on top of the stack. */
static void put_value(struct encoder *encoder, struct place place)
{
    lua_State *L = encoder->L;
    luaL_checkstack(L, 10, NULL);
    const int value = lua_gettop(L), type = lua_type(L, value);
    const bool named = type == LUA_TTABLE && luaL_getmetafield(L, value, "__name") != LUA_TNIL;
    if (lua_isinteger(L, value) && encoder->purpose == JSON_TO_PRINT) {
        put(encoder, place, cJSON_CreateRaw(lua_pushfstring(L, "%I", lua_tointeger(L, value))));
    } else if (type == LUA_TNUMBER) {
        put_real(encoder, place, lua_tonumber(L, value));
    } else if (type == LUA_TSTRING) {
        put(encoder, place, cJSON_CreateString(check_text(L, value, "a string in JSON")));
    } else if (type == LUA_TBOOLEAN) {
        put(encoder, place, cJSON_CreateBool(lua_toboolean(L, value)));
    } else if (type == LUA_TLIGHTUSERDATA && !lua_touserdata(L, value)) {
        put(encoder, place, cJSON_CreateNull());
    } else if (type == LUA_TTABLE && !named) {
        put_table(encoder, place, value);
    } else if (is_values(L, value)) {
        const struct values values = check_values(L, value, "the value");
        put_values(encoder, place, &values);
    } else {
        fail(L, "%s%s%sJSON cannot hold %s", place.key ? "'" : "", place.key ? place.key : "",
             place.key ? "': " : "", describe(L, value));
    }
    lua_settop(L, value - 1);
}

/* The items that the value on top will make, which it takes. A table that occurs many times is
 * counted once, in the table at `counts`. Too deep a nesting is left for the encoder to refuse. */
static double count_items(lua_State *L, int counts, int depth)
{
    enum { ITEMS_PER_COUPLINGS = 280 }; /* at most */
    luaL_checkstack(L, 4, NULL);
    double count = 1;
    if (luaL_testudata(L, -1, ARRAY_TYPE)) {
        const struct values values = peek_array(L, -1);
        count = (double)shape_count(&values.array.shape) *
                (values.element == ELEMENT_COUPLINGS ? ITEMS_PER_COUPLINGS : 1);
    } else if (luaL_testudata(L, -1, COUPLINGS_TYPE)) {
        count = ITEMS_PER_COUPLINGS;
    } else if (lua_type(L, -1) == LUA_TSTRING) {
        count += floor((double)lua_rawlen(L, -1) / sizeof(cJSON)); /* by the memory that it takes */
    } else if (luaL_getmetafield(L, -1, "__name") != LUA_TNIL) {
        lua_pop(L, 1); /* no part of JSON, as the encoder will say */
    } else if (lua_istable(L, -1) && depth <= JSON_MAX_DEPTH) {
        const void *table = lua_topointer(L, -1);
        const int known = lua_rawgetp(L, counts, table);
        if (known == LUA_TBOOLEAN)
            fail(L, "JSON cannot hold a table that contains itself");
        count = known == LUA_TNUMBER ? lua_tonumber(L, -1) : 1;
        lua_pop(L, 1);
        if (known == LUA_TNIL) {
            lua_pushboolean(L, true); /* under way */
            lua_rawsetp(L, counts, table);
            for (lua_pushnil(L); lua_next(L, -2);)
                count += count_items(L, counts, depth + 1);
            lua_pushnumber(L, count);
            lua_rawsetp(L, counts, table);
        }
    }
    lua_pop(L, 1);
    return count;
}

struct guard *push_json_of(lua_State *L, int index, enum json_purpose purpose)
{
    index = lua_absindex(L, index);
    lua_newtable(L);
    lua_pushvalue(L, index);
    if (count_items(L, lua_gettop(L) - 1, 0) > JSON_MAX_ITEMS)
        fail(L, "the value is too large for JSON: the limit is %d items", JSON_MAX_ITEMS);
    lua_pop(L, 1);

    struct guard *guard = push_json_guard(L);
    cJSON *holder = guard->object = cJSON_CreateArray();
    lua_pushvalue(L, index);
    put_value(&(struct encoder){ L, purpose }, (struct place){ holder });
    guard->object = cJSON_DetachItemFromArray(holder, 0);
    cJSON_Delete(holder);
    return guard;
}

/* json_encode(value, indented) -> string */
static int l_encode(lua_State *L)
{
    lua_settop(L, 2);
    struct guard *guard = push_json_of(L, 1, JSON_TO_PRINT);
    push_json_text(L, guard->object, lua_toboolean(L, 2));
    guard_release(guard);
    if (lua_rawlen(L, -1) >= FILE_MAX_BYTES)
        warn_once(L, "this JSON exceeds %d MiB, so alpaca cannot read it back",
                  FILE_MAX_BYTES >> 20);
    return 1;
}

/* json_decode(text, source?) -> value */
static int l_decode(lua_State *L)
{
    const char *source = lua_isnoneornil(L, 2) ? NULL : check_text(L, 2, "the source");
    struct guard *guard = push_parsed_json(L, 1, source);
    push_json(L, guard->object, source);
    guard_release(guard);
    return 1;
}

void open_json(lua_State *L)
{
    static const luaL_Reg functions[] = {
        { "json_encode", l_encode },
        { "json_decode", l_decode },
        { NULL, NULL },
    };
    luaL_setfuncs(L, functions, 0);
    lua_pushlightuserdata(L, NULL);
    lua_setfield(L, -2, "json_null");
}
