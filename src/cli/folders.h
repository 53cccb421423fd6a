/* Where the program's own files are. Everything is found from the executable's place, so an
 * installed prefix can be moved. */
#pragma once

#include "bindings/host.h"

bool folders_find(struct folders *folders, struct error *error);
