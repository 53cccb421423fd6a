/* The conversion of muonium to antimuonium (doc/physics/precision.md, "Muonium"). */
#pragma once

#include "families/precision/vertices.h"

/* In the magnetic field of the search. */
struct muonium_inputs {
    double alpha;
    double X;                /* the Zeeman energy over the hyperfine splitting */
    double singlet, triplet; /* the populations of the two states with m = 0 */
    struct sources sources;
};

void muonium_inputs_read(struct muonium_inputs *inputs, double alpha, struct input_file *file);

/* The probability at the points of the block; false if memory runs out. */
bool muonium_conversion(const struct muonium_inputs *inputs, struct points *points, double *out);
