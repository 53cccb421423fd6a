/* Arithmetic on arrays of coupling sets, column by column. The bits and the errors are those of
 * couplings_add, couplings_multiply and couplings_divide on each set in turn. */
#pragma once

#include "couplings/sets.h"

enum set_operation { SETS_ADD, SETS_SUBTRACT, SETS_MULTIPLY, SETS_DIVIDE };

/* The right operand: sets for a sum or a difference, else the two parts of complex numbers. */
struct set_operand {
    const struct coupling_sets *sets;
    struct array re, im;
};

/* `result` is newly initialised, with the shape that both operands have. */
bool sets_operate(enum set_operation operation, const struct coupling_sets *left,
                  const struct set_operand *right, struct coupling_sets *result,
                  struct error *error);

/* Gives the first set of which couplings_find_non_hermitian complains, if there is one. */
bool sets_find_non_hermitian(const struct coupling_sets *sets, struct couplings *found);
