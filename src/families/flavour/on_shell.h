/* The observables of this family in which the ALP is real. */
#pragma once

#include "observables/narrow_width.h"

/* The rows of `productions`, and the continuum. */
bool on_shell_add_sources(struct narrow_width *sources, struct error *error);

enum resolution on_shell_resolve(struct narrow_width *sources, const struct query *query,
                                 struct observable *observable, struct error *error);
void on_shell_list(const struct narrow_width *sources, const struct lister *lister);
