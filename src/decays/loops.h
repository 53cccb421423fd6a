/* Fermion-loop functions of τ = 4 m_f² / m_a² (manual, section 5.1; [Bauer:2017ris]). */
#pragma once

#include "numerics/scalar.h"

double complex loop_f(double tau);

/* B₁ = 1 − τ f² */
double complex loop_B1(double tau);

/* For τ < 1 only. */
double complex loop_g(double tau);
