/* Fermion-loop functions of τ = 4 m_f² / m_a² (manual, section 5.1; [Bauer:2017ris]). */
#pragma once

#include "numerics/scalar.h"

/* f = arcsin(1/√τ), and for τ < 1:  π/2 + (i/2) ln[(1 + β)/(1 − β)],  β = √(1 − τ) */
double complex loop_f(double tau);

/* B₁ = 1 − τ f² */
double complex loop_B1(double tau);

/* The triangle with one real photon, of a fermion of mass m: −1 if it is heavy, and 0 if it is
 * light. T_m(q²) = 4m²/(q² − m_a²) [f(4m²/m_a²)² − f(4m²/q²)²],   for q² ≥ 0 and q² ≠ m_a² */
double complex loop_triangle(double m, double ma, double q2);

/* For τ < 1 only, with y = (1 − β)/(1 + β):
 *     g = 7/3 − 2/(3β) [ (ln y)²/4 + π²/12 + Li₂(−y) + (iπ/2) ln y ] */
double complex loop_g(double tau);
