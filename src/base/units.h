/* Factors between units. They are exact; measured constants are in data/. */
#pragma once

#define CM_PER_METRE 100.0
#define CM_PER_KM 1e5
#define CM_PER_PS 0.0299792458 /* the speed of light */
#define SECONDS_PER_PS 1e-12
#define GEV_PER_MEV 1e-3
