/* A canvas over PLplot's cairo drivers: lines, polygons and text on a page, in points from the
 * lower left corner. It draws into memory, so PLplot never sees a file name, and it turns PLplot's
 * exits into Lua errors. PLplot has one current stream, so one canvas is open at a time. */
#include <lauxlib.h>
#include <math.h>
#include <plplot.h>
#include <setjmp.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define CANVAS_TYPE "canvas"

enum {
    PEN = 1,
    MAX_PIXELS = 20000,
    MAX_TEXT_BYTES = 180 /* the driver's markup buffer is small */
};

/* Pango takes the driver's points for 96ths of an inch. */
static const double MM_PER_EM = 25.4 / 96;
static const double BASELINE_DROP = 0.375; /* in em: the driver centres text on the given point */

struct canvas {
    double width, height; /* points */
    double scale;         /* device units per point */
    bool has_pixels;
    char *bytes;
    size_t size;
};

static struct canvas *open_canvas;
static jmp_buf recovery;
static PLINT error_code;
static char error_text[1024];

static int leave_plplot(const char *message)
{
    snprintf(error_text, sizeof error_text, "%s", message);
    longjmp(recovery, 1);
}

static void close_stream(void)
{
    const bool was_open = open_canvas != NULL;
    open_canvas = NULL;
    if (was_open && setjmp(recovery) == 0)
        plend1();
}

/* Runs PLplot calls, none of which may raise a Lua error. */
static void guarded(lua_State *L, void (*calls)(const void *), const void *arguments)
{
    error_code = 0;
    if (setjmp(recovery) == 0) {
        calls(arguments);
        if (error_code == 0)
            return;
    }
    close_stream();
    luaL_error(L, "PLplot: %s", error_text);
}

static struct canvas *check_canvas(lua_State *L)
{
    struct canvas *canvas = luaL_checkudata(L, 1, CANVAS_TYPE);
    luaL_argcheck(L, canvas == open_canvas, 1, "the canvas is closed");
    return canvas;
}

static double check_between(lua_State *L, int index, double low, double high)
{
    const double value = luaL_checknumber(L, index);
    luaL_argcheck(L, value >= low && value <= high, index, "out of range");
    return value;
}

static double number_in(lua_State *L, int table, lua_Integer i)
{
    lua_rawgeti(L, table, i);
    const double value = lua_tonumber(L, -1);
    luaL_argcheck(L, lua_type(L, -1) == LUA_TNUMBER && isfinite(value), table,
                  "finite numbers expected");
    lua_pop(L, 1);
    return value;
}

struct colour {
    PLINT red, green, blue;
    PLFLT alpha;
};

/* { red, green, blue, alpha }, each from 0 to 1 */
static struct colour check_colour(lua_State *L, int index)
{
    luaL_checktype(L, index, LUA_TTABLE);
    double part[4];
    for (int i = 0; i < 4; i++)
        part[i] = fmin(fmax(number_in(L, index, i + 1), 0), 1);
    return (struct colour){ (PLINT)lround(255 * part[0]), (PLINT)lround(255 * part[1]),
                            (PLINT)lround(255 * part[2]), part[3] };
}

static void use_colour(struct colour colour)
{
    plscol0a(PEN, colour.red, colour.green, colour.blue, colour.alpha);
    plcol0(PEN);
}

struct page {
    struct canvas *canvas;
    const char *device;
    FILE *file;
};

static void start_page(const void *arguments)
{
    const struct page *page = arguments;
    const struct canvas *canvas = page->canvas;
    plsError(&error_code, error_text);
    plsdev(page->device);
    plsfile(page->file);
    plspause(false);
    plspage(0, 0, (PLINT)lround(canvas->width * canvas->scale),
            (PLINT)lround(canvas->height * canvas->scale), 0, 0);
    /* With anti-aliasing the driver outlines every polygon; a vector format has no use for it. */
    plsetopt("drvopt", strcmp(page->device, "pngcairo") == 0 ? "graphics_anti_aliasing=0"
                                                             : "graphics_anti_aliasing=1");
    plscolbg(255, 255, 255);
    plinit();
    pladv(0);
    plvpor(0, 1, 0, 1);
    plwind(0, canvas->width, 0, canvas->height);
}

/* PLplot would ask on standard input for a device that it lacks. */
static bool has_device(const char *device)
{
    enum { MAX_DEVICES = 128 };
    const char *titles[MAX_DEVICES], *names[MAX_DEVICES], **title = titles, **name = names;
    int count = MAX_DEVICES;
    plgDevs(&title, &name, &count);
    while (count > 0 && strcmp(names[count - 1], device) != 0)
        count--;
    return count > 0;
}

static void find_device(const void *device)
{
    if (!has_device(device))
        leave_plplot("it finds no cairo driver; it needs a PLplot built with cairo (with apt, the "
                     "package plplot-driver-cairo), and room for a temporary file");
}

/* open("pdf" | "svg" | "png", width, height, scale) -> canvas */
static int l_open(lua_State *L)
{
    static const char *const formats[] = { "pdf", "svg", "png", NULL };
    static const char *const devices[] = { "pdfcairo", "svgcairo", "pngcairo" };
    const char *device = devices[luaL_checkoption(L, 1, NULL, formats)];
    const double scale = check_between(L, 4, 0.1, 100);
    const double width = check_between(L, 2, 10, MAX_PIXELS / scale);
    const double height = check_between(L, 3, 10, MAX_PIXELS / scale);
    struct canvas *canvas = lua_newuserdatauv(L, sizeof *canvas, 0);
    *canvas = (struct canvas){ width, height, scale, strcmp(device, "pngcairo") == 0 };
    luaL_setmetatable(L, CANVAS_TYPE);

    close_stream();
    /* Pango takes each letter from the first of these that is installed and has it. */
    setenv("PLPLOT_FREETYPE_SERIF_FAMILY", "FreeSerif,STIX Two Text,Times New Roman,serif", false);
    plsexit(leave_plplot);
    guarded(L, find_device, device);
    const struct page page = { canvas, device, open_memstream(&canvas->bytes, &canvas->size) };
    if (!page.file)
        return luaL_error(L, "not enough memory");
    open_canvas = canvas; /* PLplot closes the file with its stream */
    guarded(L, start_page, &page);
    return 1;
}

struct path {
    PLINT count;
    PLFLT *x, *y;
    struct colour colour;
    double width; /* 0 to fill */
};

/* On pixels the driver outlines a polygon, which shows through a translucent one; a gradient it
 * does not outline. */
static void fill_without_outline(const struct path *path)
{
    const struct colour c = path->colour;
    plscmap1a((PLINT[]){ c.red, c.red }, (PLINT[]){ c.green, c.green }, (PLINT[]){ c.blue, c.blue },
              (PLFLT[]){ c.alpha, c.alpha }, 2);
    plgradient(path->count, path->x, path->y, 0);
}

static void draw_path(const void *arguments)
{
    const struct path *path = arguments;
    use_colour(path->colour);
    if (path->width > 0) {
        plwidth(path->width);
        plline(path->count, path->x, path->y);
    } else if (path->colour.alpha < 1 && open_canvas->has_pixels) {
        fill_without_outline(path);
    } else {
        plfill(path->count, path->x, path->y);
    }
}

/* canvas:path({x1, y1, x2, y2, ...}, colour, width?): a line, or with no width a filled polygon */
static int l_path(lua_State *L)
{
    luaL_checktype(L, 2, LUA_TTABLE);
    const size_t count = lua_rawlen(L, 2) / 2;
    const bool filled = lua_isnoneornil(L, 4);
    struct path path = { (PLINT)count, .colour = check_colour(L, 3),
                         .width = filled ? 0 : check_between(L, 4, 1e-3, 1e3) };
    path.x = lua_newuserdatauv(L, 2 * count * sizeof(PLFLT), 0);
    path.y = path.x + count;
    const struct canvas *canvas = check_canvas(L);
    path.width *= canvas->scale;
    /* PLplot's own clipping of polygons is unreliable, so nothing may reach the page's edge. */
    for (size_t i = 0; i < count; i++) {
        path.x[i] = fmin(fmax(number_in(L, 2, 2 * (lua_Integer)i + 1), 0.1), canvas->width - 0.1);
        path.y[i] = fmin(fmax(number_in(L, 2, 2 * (lua_Integer)i + 2), 0.1), canvas->height - 0.1);
    }
    if (count >= (filled ? 3U : 2U))
        guarded(L, draw_path, &path);
    return 0;
}

struct text {
    const struct canvas *canvas;
    char escaped[2 * MAX_TEXT_BYTES + 1];
    double size;
    bool italic, bold;
    double x, y, angle;
    struct colour colour;
    double *width;
};

/* The arguments text, size, italic and bold. */
static struct text check_text(lua_State *L)
{
    size_t length;
    const char *plain = luaL_checklstring(L, 2, &length);
    luaL_argcheck(L, length <= MAX_TEXT_BYTES, 2, "too long");
    struct text text = { check_canvas(L), "", check_between(L, 3, 0.1, 1e3), lua_toboolean(L, 4),
                         lua_toboolean(L, 5) };
    for (char *out = text.escaped; *plain; plain++) {
        *out++ = *plain;
        if (*plain == '#') /* PLplot's escape character */
            *out++ = '#';
    }
    return text;
}

static void use_font(const struct text *text)
{
    plschr(text->size * text->canvas->scale * MM_PER_EM, 1);
    plsfont(PL_FCI_SERIF, text->italic ? PL_FCI_ITALIC : PL_FCI_UPRIGHT,
            text->bold ? PL_FCI_BOLD : PL_FCI_MEDIUM);
}

static void draw_text(const void *arguments)
{
    const struct text *text = arguments;
    const double dx = cos(text->angle), dy = sin(text->angle), lift = BASELINE_DROP * text->size;
    use_font(text);
    use_colour(text->colour);
    plptex(text->x - lift * dy, text->y + lift * dx, dx, dy, 0, text->escaped);
}

/* canvas:text(text, size, italic, bold, x, y, degrees, colour), from the start of the baseline */
static int l_text(lua_State *L)
{
    struct text text = check_text(L);
    text.x = luaL_checknumber(L, 6);
    text.y = luaL_checknumber(L, 7);
    text.angle = check_between(L, 8, -360, 360) * M_PI / 180;
    text.colour = check_colour(L, 9);
    if (text.x >= 0 && text.x <= text.canvas->width && text.y >= 0 && text.y <= text.canvas->height)
        guarded(L, draw_text, &text);
    return 0;
}

/* PLplot tells the width of a text only as that of a legend, here an invisible one. */
static double legend_width(const char *text)
{
    const PLINT option = PL_LEGEND_NONE, colour = PEN;
    PLFLT width = 0, height = 0;
    pllegend(&width, &height, 0, PL_POSITION_LEFT | PL_POSITION_TOP | PL_POSITION_INSIDE, 0, 0, 0,
             PEN, PEN, 1, 1, 1, 1, &option, 0, 1, 1, 0, &colour, &text, NULL, NULL, NULL, NULL,
             NULL, NULL, NULL, NULL, NULL, NULL, NULL);
    return width;
}

static void measure_text(const void *arguments)
{
    const struct text *text = arguments;
    use_font(text);
    use_colour((struct colour){ 0 });
    char fenced[sizeof text->escaped + 2]; /* an empty text has no width to subtract */
    snprintf(fenced, sizeof fenced, "|%s|", text->escaped);
    *text->width = (legend_width(fenced) - legend_width("||")) * text->canvas->width;
}

/* canvas:width(text, size, italic, bold) -> points. It leaves invisible text on the page. */
static int l_width(lua_State *L)
{
    double width = 0;
    struct text text = check_text(L);
    text.width = &width;
    guarded(L, measure_text, &text);
    lua_pushnumber(L, width);
    return 1;
}

static int l_close(lua_State *L)
{
    struct canvas *canvas = luaL_checkudata(L, 1, CANVAS_TYPE);
    if (canvas == open_canvas)
        close_stream();
    free(canvas->bytes);
    canvas->bytes = NULL;
    return 0;
}

/* canvas:finish() -> the file's bytes */
static int l_finish(lua_State *L)
{
    const struct canvas *canvas = check_canvas(L);
    close_stream();
    if (!canvas->bytes || canvas->size == 0)
        return luaL_error(L, "PLplot drew nothing");
    lua_pushlstring(L, canvas->bytes, canvas->size);
    return 1;
}

int luaopen_alpaca_plplot(lua_State *L);

int luaopen_alpaca_plplot(lua_State *L)
{
    static const luaL_Reg methods[] = {
        { "path", l_path },  { "text", l_text },     { "width", l_width }, { "finish", l_finish },
        { "__gc", l_close }, { "__close", l_close }, { NULL, NULL },
    };
    luaL_newmetatable(L, CANVAS_TYPE);
    luaL_setfuncs(L, methods, 0);
    lua_pushvalue(L, -1);
    lua_setfield(L, -2, "__index");
    lua_newtable(L);
    lua_pushcfunction(L, l_open);
    lua_setfield(L, -2, "open");
    return 1;
}
