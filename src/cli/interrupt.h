/* Ctrl-C becomes a Lua error at the next instruction, or at the next pause of a long evaluation.
 * If the program does not get that far, a second Ctrl-C ends it. A notebook's kernel must
 * survive any number of them, and asks for that through the module alpaca.interrupts. */
#pragma once

#include "bindings/host.h"

void interrupts_attend(lua_State *L);
void interrupts_release(void);
