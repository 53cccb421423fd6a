/* Operators and elementary functions for complex numbers, couplings and arrays.
 * Along an axis where every operand only repeats itself, so does the result: 1/y costs #y. */
#include "base/names.h"
#include "bindings/conversion.h"
#include "bindings/native.h"
#include "couplings/sets_arithmetic.h"

enum operation { ADD, SUBTRACT, MULTIPLY, DIVIDE, POWER };

static const char *const events[] = { "__add", "__sub", "__mul", "__div", "__pow" };
static const char *const operator_signs[] = { "+", "-", "*", "/", "^" };

static double real_operation(enum operation operation, double a, double b)
{
    switch (operation) {
    case ADD:
        return a + b;
    case SUBTRACT:
        return a - b;
    case MULTIPLY:
        return a * b;
    case DIVIDE:
        return a / b;
    default:
        return pow(a, b);
    }
}

/* Small whole powers by multiplication, so that I^2 is exactly −1. */
static double complex complex_power(double complex base, double complex exponent)
{
    const double n = creal(exponent);
    if (cimag(exponent) != 0 || n != round(n) || fabs(n) > 64)
        return cpow(base, exponent);
    double complex power = 1;
    for (int i = 0; i < (int)fabs(n); i++)
        power *= base;
    return n < 0 ? 1 / power : power;
}

static double complex complex_operation(enum operation operation, double complex a,
                                        double complex b)
{
    switch (operation) {
    case ADD:
        return a + b;
    case SUBTRACT:
        return a - b;
    case MULTIPLY:
        return a * b;
    case DIVIDE:
        return a / b;
    default:
        return complex_power(a, b);
    }
}

static struct set_operand set_operand_of(const struct values *values, const struct shape *shape)
{
    if (values->sets) {
        sets_broadcast(values->sets, shape);
        return (struct set_operand){ values->sets };
    }
    const struct values wide = { values->element, array_broadcast(&values->array, shape) };
    return (struct set_operand){ NULL, wide.array, imaginary_parts(&wide) };
}

static int operate_on_couplings(lua_State *L, enum operation operation, const struct values *a,
                                const struct values *b, const struct shape *shape)
{
    static const enum set_operation on_sets[] = { SETS_ADD, SETS_SUBTRACT, SETS_MULTIPLY,
                                                  SETS_DIVIDE };
    const bool left = a->sets, right = b->sets;
    const bool possible = left && right ? operation == ADD || operation == SUBTRACT
                                        : operation == MULTIPLY || (left && operation == DIVIDE);
    if (!possible && shape_count(shape) > 0)
        fail(L,
             "cannot compute %s %s %s: couplings can be added to couplings, and multiplied or "
             "divided by numbers",
             left ? "couplings" : "number", operator_signs[operation],
             right ? "couplings" : "number");
    const struct set_operand x = set_operand_of(left ? a : b, shape);
    const struct set_operand y = set_operand_of(left ? b : a, shape);
    const struct values result = push_buffer(L, ELEMENT_COUPLINGS, shape);
    struct error error;
    if (possible)
        check(L, sets_operate(on_sets[operation], x.sets, &y, result.sets, &error), &error);
    publish_values(L, -1, &result, false);
    return 1;
}

/* Replaces the buffer on top by the array of shape `shape` that repeats it. */
static int return_broadcast(lua_State *L, struct values result, const struct shape *shape)
{
    const bool repeats = !shape_equal(&result.array.shape, shape);
    result.array = array_broadcast(&result.array, shape);
    publish_values(L, -1, &result, repeats);
    return 1;
}

static int operate(lua_State *L, enum operation operation)
{
    struct values a = check_values(L, 1, "an operand"), b = check_values(L, 2, "an operand");
    struct shape shape = a.array.shape;
    struct error error;
    check(L, shape_broadcast(&shape, &b.array.shape, &error), &error);
    if (a.sets || b.sets)
        return operate_on_couplings(L, operation, &a, &b, &shape);
    a.array = array_compact(&a.array);
    b.array = array_compact(&b.array);
    struct shape distinct = a.array.shape;
    check(L, shape_broadcast(&distinct, &b.array.shape, &error), &error);
    a.array = array_broadcast(&a.array, &distinct);
    b.array = array_broadcast(&b.array, &distinct);

    const struct values result =
        push_buffer(L, a.element > b.element ? a.element : b.element, &distinct);
    const size_t count = shape_count(&distinct);
    for (size_t i = 0; i < count; i++) {
        void *item = result.array.data + i * element_size(result.element);
        if (result.element == ELEMENT_REAL)
            *(double *)item =
                real_operation(operation, array_real(&a.array, i), array_real(&b.array, i));
        else
            *(double complex *)item =
                complex_operation(operation, number_at(&a, i), number_at(&b, i));
    }
    return return_broadcast(L, result, &shape);
}

static int l_binary(lua_State *L)
{
    const enum operation operation = (int)lua_tointeger(L, lua_upvalueindex(1));
    lua_settop(L, 2);
    /* An expression on the right knows better what to do. */
    if (lua_istable(L, 2) && luaL_getmetafield(L, 2, events[operation]) != LUA_TNIL &&
        lua_tocfunction(L, -1) != l_binary) {
        lua_insert(L, 1);
        lua_call(L, 2, 1);
        return 1;
    }
    return operate(L, operation);
}

static int l_negate(lua_State *L)
{
    lua_settop(L, 1);
    lua_pushnumber(L, -1);
    return operate(L, MULTIPLY);
}

static bool all_equal(const struct values *a, const struct values *b)
{
    if (a->sets || b->sets)
        return a->sets && b->sets && sets_equal(a->sets, b->sets);
    if (!shape_equal(&a->array.shape, &b->array.shape))
        return false;
    for (size_t i = 0; i < shape_count(&a->array.shape); i++)
        if (number_at(a, i) != number_at(b, i))
            return false;
    return true;
}

static int l_equal(lua_State *L)
{
    bool equal = is_values(L, 1) && is_values(L, 2);
    if (equal) {
        const struct values a = check_values(L, 1, "an operand");
        const struct values b = check_values(L, 2, "an operand");
        equal = all_equal(&a, &b);
    }
    lua_pushboolean(L, equal);
    return 1;
}

static double complex complex_log10(double complex z)
{
    return clog(z) / M_LN10;
}

static double complex complex_conjugate(double complex z)
{
    return conj(z);
}

static double real_part(double complex z)
{
    return creal(z);
}

static double imaginary_part(double complex z)
{
    return cimag(z);
}

/* A function gives either a real number for any argument, or a result of its argument's kind. */
static const struct elementary {
    const char *name;
    double (*to_real)(double complex);
    double (*of_real)(double);
    double complex (*of_complex)(double complex);
} elementary[] = {
    { "real", real_part },
    { "imag", imaginary_part },
    { "abs", cabs },
    { "angle", carg },
    { "sqrt", NULL, sqrt, csqrt },
    { "exp", NULL, exp, cexp },
    { "log", NULL, log, clog },
    { "log10", NULL, log10, complex_log10 },
    { "sin", NULL, sin, csin },
    { "cos", NULL, cos, ccos },
    { "tan", NULL, tan, ctan },
    { "asin", NULL, asin, casin },
    { "acos", NULL, acos, cacos },
    { "atan", NULL, atan, catan },
    { "conj", NULL, NULL, complex_conjugate },
};

static int l_elementary(lua_State *L)
{
    const struct elementary *f = &elementary[lua_tointeger(L, lua_upvalueindex(1))];
    struct values x = check_numbers(L, 1, "the argument");
    const struct shape shape = x.array.shape;
    x.array = array_compact(&x.array);
    const struct values result =
        push_buffer(L, f->to_real ? ELEMENT_REAL : x.element, &x.array.shape);
    const size_t count = shape_count(&x.array.shape);
    for (size_t i = 0; i < count; i++) {
        const double complex z = number_at(&x, i);
        if (result.element == ELEMENT_COMPLEX)
            ((double complex *)result.array.data)[i] = f->of_complex(z);
        else if (f->to_real)
            ((double *)result.array.data)[i] = f->to_real(z);
        else
            ((double *)result.array.data)[i] = f->of_real ? f->of_real(creal(z)) : creal(z);
    }
    return return_broadcast(L, result, &shape);
}

static void set_closure(lua_State *L, const char *name, lua_CFunction function, int row)
{
    lua_pushinteger(L, row);
    lua_pushcclosure(L, function, 1);
    lua_setfield(L, -2, name);
}

void open_arithmetic(lua_State *L)
{
    static const char *const types[] = { ARRAY_TYPE, COMPLEX_TYPE, COUPLINGS_TYPE };
    for (int type = 0; type < COUNT_OF(types); type++) {
        luaL_getmetatable(L, types[type]);
        for (int operation = 0; operation < COUNT_OF(events); operation++)
            set_closure(L, events[operation], l_binary, operation);
        set_closure(L, "__unm", l_negate, 0);
        set_closure(L, "__eq", l_equal, 0);
        lua_pop(L, 1);
    }
    lua_newtable(L);
    for (int i = 0; i < COUNT_OF(elementary); i++)
        set_closure(L, elementary[i].name, l_elementary, i);
    lua_setfield(L, -2, "elementary");
}
