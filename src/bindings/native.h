/* The module `alpaca.native`. Its functions take their arguments by position. Keywords, defaults
 * and documentation belong to the modules under lua/alpaca that call them. */
#pragma once

#include <lua.h>

struct host;

/* Opens the standard libraries and makes `require "alpaca"` work. */
void host_attach(lua_State *L, struct host *host);

/* Each adds its functions to the table on top of the stack. */
void open_arithmetic(lua_State *L);
void open_array_makers(lua_State *L);
void open_array_methods(lua_State *L);
void open_citations(lua_State *L);
void open_contour(lua_State *L);
void open_coupling_columns(lua_State *L);
void open_couplings(lua_State *L);
void open_curves(lua_State *L);
void open_files(lua_State *L);
void open_groups(lua_State *L);
void open_json(lua_State *L);
void open_maps(lua_State *L);
void open_measurement_type(lua_State *L);
void open_measurements(lua_State *L);
void open_minimiser(lua_State *L);
void open_observable(lua_State *L);
void open_options(lua_State *L);
void open_origin(lua_State *L);
void open_placement(lua_State *L);
void open_predictions(lua_State *L);
void open_results(lua_State *L);
void open_sandbox(lua_State *L);
void open_sector(lua_State *L);
void open_statistics(lua_State *L);
void open_system(lua_State *L);
