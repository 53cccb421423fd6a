#include "decays/two_body.h"

#include "decays/electroweak.h"
#include "decays/loops.h"

/*     c_eff = c_f − 12/(4π)² [Q_f² α² c_γ + (4/3) α_s² c̃] [ln(m_a²/m_f²) − 11/3 + g(τ)]
 * Manual, section 5.1.2; [Bauer:2017ris]. */
struct amplitude fermion_coupling(const struct alp_at_mass *alp, enum fermion f)
{
    const double ma = alp->ma, mf = fermion_mass(alp, f);
    const double complex loop =
        -12 * LOOP_FACTOR * (2 * log(ma / mf) - 11.0 / 3 + loop_g(square(2 * mf / ma)));
    struct amplitude c_eff = { 0 };
    amplitude_add(&c_eff, axial_field(f), 1);
    amplitude_add(&c_eff, FIELD_GAMMA, square(fermions[f].charge * alp->alpha) * loop);
    if (is_quark(f))
        amplitude_add_anomaly(&c_eff, alp, 4.0 / 3 * square(alp->alpha_s) * loop);
    return c_eff;
}

/*     Γ(f f̄) = N_f m_f² |c_eff|² √(m_a² − 4m_f²) / (8π) */
struct rate fermion_width(const struct alp_at_mass *alp, enum channel channel)
{
    const enum fermion f = channels[channel].fermion[0];
    const double ma = alp->ma, mf = fermion_mass(alp, f);
    return (struct rate){ fermions[f].colours * mf * mf * sqrt((ma - 2 * mf) * (ma + 2 * mf)) /
                              (8 * M_PI),
                          fermion_coupling(alp, f) };
}

/*     Γ(ℓ_i ℓ_j) = m_a √(z₊z₋) [ |c^V|² (m_i − m_j)² z₊ + |c^A|² (m_i + m_j)² z₋ ] / (16π)
 * with z± = 1 − (m_i ± m_j)²/m_a², both charge states; [Calibbi:2020jvd]. */
static struct rate lepton_flavour_width(const struct alp_at_mass *alp,
                                        const struct channel_row *row)
{
    const double ma = alp->ma;
    const double mi = fermion_mass(alp, row->fermion[0]), mj = fermion_mass(alp, row->fermion[1]);
    const double z_plus = (ma - (mi + mj)) * (ma + (mi + mj)) / square(ma);
    const double z_minus = (ma - (mi - mj)) * (ma + (mi - mj)) / square(ma);
    struct rate width = { ma * sqrt(z_plus * z_minus) / (16 * M_PI) };
    amplitude_add_complex(&width.first, pair_vector_field(row->pair), (mi - mj) * sqrt(z_plus));
    amplitude_add_complex(&width.second, pair_axial_field(row->pair), (mi + mj) * sqrt(z_minus));
    return width;
}

/*     Γ(g g) = α_s² m_a³ |C_gg|² (1 + (83/4) α_s/π) / (8π³)
 * Manual, section 5.1.3; [Bauer:2017ris], [Bauer:2021mvw]. */
static struct rate gluon_width(const struct alp_at_mass *alp)
{
    return (struct rate){ square(alp->alpha_s) * cube(alp->ma / (2 * M_PI)) *
                              (1 + 83.0 / 4 * alp->alpha_s / M_PI),
                          gluon_coupling(alp) };
}

/*     Γ(γγ) = α² m_a³ |C_γγ|² / (64π³)
 * Manual, section 5.1.1. */
static struct rate photon_width(const struct alp_at_mass *alp)
{
    return (struct rate){ square(alp->alpha) * cube(alp->ma / (4 * M_PI)), photon_coupling(alp) };
}

static struct rate open_width(const struct alp_at_mass *alp, enum channel channel)
{
    switch (channels[channel].formula) {
    case FORMULA_LEPTONS:
        return fermion_width(alp, channel);
    case FORMULA_LEPTON_FLAVOUR:
        return lepton_flavour_width(alp, &channels[channel]);
    case FORMULA_QUARKS:
        return alp->model->formulas->quarks(alp, channel);
    case FORMULA_GLUONS:
        return gluon_width(alp);
    case FORMULA_PHOTONS:
        return photon_width(alp);
    case FORMULA_PHOTON_Z:
        return photon_Z_width(alp);
    case FORMULA_TWO_VECTORS:
        return alp->model->formulas->two_vectors(alp, channel);
    default:
        return (struct rate){ 0 };
    }
}

struct rate two_body_width(const struct alp_at_mass *alp, enum channel channel)
{
    if (!channel_is_open(alp->model, channel, alp->ma))
        return (struct rate){ 0 };
    struct rate width = open_width(alp, channel);
    width.factor *= channel_factor(alp, channel);
    return width;
}
