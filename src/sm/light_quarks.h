/* How the light quarks share the gluon coupling, once a chiral rotation has removed it. */
#pragma once

#include "sm/sm.h"

/*     κ_q = (1/m_q)/(1/m_u + 1/m_d + 1/m_s)    for q = u, d, s */
static inline double anomaly_share(const struct sm *sm, enum particle quark)
{
    const double *m = sm->mass;
    return 1 / m[quark] / (1 / m[PARTICLE_UP] + 1 / m[PARTICLE_DOWN] + 1 / m[PARTICLE_STRANGE]);
}
