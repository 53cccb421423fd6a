/* How large a signal an experiment allows at a confidence level (doc/physics/statistics.md). */
#pragma once

#include <stdbool.h>

/* In place of a confidence level: each limit at its own, and everything else at 95%. */
#define CL_PUBLISHED 0.0
#define CL_LOWEST 0.5
#define CL_HIGHEST 0.999999

struct level {
    bool published;
    double cl;
    double z;      /* Φ⁻¹((1 + cl)/2) */
    double events; /* −ln(1 − cl), the limit of a search that sees none */
};

extern const struct level LEVEL_95;

/* 0 < cl < 1, or CL_PUBLISHED. */
struct level confidence_level(double cl);

/* How a limit grows with the confidence level: as z, or without background as the events. */
enum scaling { SCALING_GAUSSIAN, SCALING_POISSON };
extern const char *const scaling_names[];

/* k, which takes a limit from the level it was published at to another. */
double limit_scale(enum scaling scaling, const struct level *published, const struct level *level);

/* The signal that a limit u on the whole leaves beside the Standard Model's part. */
double limit_on_signal(double u, double standard);

struct event_count {
    int observed;
    double background, background_error;
    double per_event; /* the value of the observable that gives one signal event */
};

double limit_from_count(const struct event_count *count, const struct level *level);

/* On one side of the Standard Model, towards which the measured value lies by `excess`. */
double limit_from_value(double excess, double sigma, const struct level *level);
