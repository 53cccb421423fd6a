/* From χ² to standard deviations. */
#pragma once

#define CHI2_MAX 1e300

/* Z = Φ⁻¹(1 − p/2), with p the upper tail of the χ² distribution (manual, section 7).
 * Finite and non-decreasing for every χ² ≥ 0; zero without degrees of freedom. */
double significance(double chi2, int dof);
