#include "families/flavour/offshell.h"

#include "base/names.h"

#define P(name) PARTICLE_##name
#define LEPTON_KEYS "Straub:2018kue Bobeth:2013uxa"
#define PHOTON_KEYS "Straub:2018kue Bosch:2002bv"

// clang-format off
const struct offshell_row offshell_decays[] = {
    { P(BS), P(ELECTRON), LEPTON_KEYS " DeBruyn:2012wj" },
    { P(BS), P(MUON),     LEPTON_KEYS " DeBruyn:2012wj" },
    { P(BS), P(TAU),      LEPTON_KEYS " DeBruyn:2012wj" },
    { P(BS), P(PHOTON),   PHOTON_KEYS " DeBruyn:2012wj" },
    { P(B0), P(ELECTRON), LEPTON_KEYS },
    { P(B0), P(MUON),     LEPTON_KEYS },
    { P(B0), P(TAU),      LEPTON_KEYS },
    { P(B0), P(PHOTON),   PHOTON_KEYS },
    { P(D0), P(ELECTRON), "Burdman:2001tf" },
    { P(D0), P(MUON),     "Burdman:2001tf" },
    { P(D0), P(PHOTON),   "Burdman:2001tf" },
    { P(KS), P(ELECTRON), LEPTON_KEYS " Gorbahn:2006bm Ecker:1991ru" },
    { P(KS), P(MUON),     LEPTON_KEYS " Gorbahn:2006bm Ecker:1991ru" },
    { P(KS), P(PHOTON),   "Cirigliano:2011ny" },
    { P(KL), P(ELECTRON), LEPTON_KEYS " Gorbahn:2006bm Hoferichter:2023wiy" },
    { P(KL), P(MUON),     LEPTON_KEYS " Gorbahn:2006bm Hoferichter:2023wiy" },
};
// clang-format on
const int offshell_count = COUNT_OF(offshell_decays);

/* What the Standard Model amplitudes of one decay are made of. */
struct decay {
    const struct sm *sm;
    struct input short_distance, long_distance;
    struct offshell_row row;
    bool photons;
    double M, f, m, beta, alpha;
};

/* λ = V_kj V_ki*, for the up-type quark of generation k. */
static double complex ckm_factor(const struct sm *sm, int k, int i, int j)
{
    return sm->ckm.e[k][j] * conj(sm->ckm.e[k][i]);
}

/* G_F α f m / (√2 π), which multiplies λ C10. */
static double leptonic_amplitude(const struct decay *d, double alpha)
{
    return d->sm->GF * alpha * d->f * d->m / (M_SQRT2 * M_PI);
}

/* [Bobeth:2013uxa] for leptons, [Bosch:2002bv] for photons, [DeBruyn:2012wj] for y_s. */
static void set_b_meson(const struct decay *d, struct offshell_constants *out)
{
    const bool strange = d->row.parent == PARTICLE_BS;
    const double complex lambda_t = ckm_factor(d->sm, 2, strange ? 1 : 0, 2);
    out->interference = INTERFERENCE_AVERAGED;
    out->pair = strange ? PAIR_SB : PAIR_DB;
    out->transposed = strange ? PAIR_BS : PAIR_BD;
    if (d->photons) {
        out->sm = M_SQRT2 * d->sm->GF * d->alpha * d->f * d->M * lambda_t *
                  input_number(d->short_distance, "C7") /
                  (3 * M_PI * input_number(d->short_distance, "lambda_B"));
        out->B2 = abs2(out->sm);
    } else {
        out->sm =
            leptonic_amplitude(d, d->alpha) * lambda_t * input_number(d->short_distance, "C10");
    }
    if (strange)
        out->factor /= 1 - input_number(d->short_distance, "y_s");
}

/* The leptons come through two photons [Burdman:2001tf]. */
static void set_d_meson(const struct decay *d, struct offshell_constants *out)
{
    const double L = d->photons ? 1 : d->alpha * d->m * 2 * log(d->M / d->m);
    out->interference = INTERFERENCE_CONSTRUCTIVE;
    out->pair = out->transposed = PAIR_CU;
    out->B2 = square(d->beta * L * input_number(d->long_distance, "D0_B"));
    out->long_distance = L * input_number(d->long_distance, "D0_C");
}

/* [Gorbahn:2006bm] at short distance; two photons in [Hoferichter:2023wiy] and [Ecker:1991ru]. */
static void set_kaon(const struct decay *d, const struct kaon_inputs *kaon,
                     struct offshell_constants *out)
{
    const struct sm *sm = d->sm;
    out->interference = INTERFERENCE_EIGENSTATE;
    out->state = kaon_eigenstate(kaon, d->row.parent);
    out->pair = PAIR_DS;
    out->transposed = PAIR_SD;
    if (d->photons) {
        out->extra = input_number(d->long_distance, "BR_KS_photons");
        return;
    }
    const char *lepton = particle_keys[d->row.daughter];
    const double alpha0 = 1 / input_number(d->long_distance, "inverse_alpha");
    out->sm = leptonic_amplitude(d, alpha0) *
              (ckm_factor(sm, 2, 0, 1) * input_number(d->short_distance, "C10_top") +
               ckm_factor(sm, 1, 0, 1) * input_number(d->short_distance, "C10_charm"));
    if (d->row.parent == PARTICLE_KL) {
        const double complex A =
            CMPLX(input_number(input_child(d->long_distance, "KL_ReA"), lepton),
                  M_PI / d->beta * log(2 * d->m / (d->M * (1 + d->beta))));
        out->long_distance = -4 * alpha0 * d->m * A *
                             sqrt(input_number(d->long_distance, "BR_KL_photons") *
                                  sm->width[PARTICLE_KL] / (M_PI * cube(d->M)));
    } else {
        const double complex B = leptonic_amplitude(d, alpha0) * alpha0 / M_PI * kaon->g8 *
                                 ckm_factor(sm, 0, 0, 1) *
                                 (1 - square(sm->mass[PARTICLE_PI0] / d->M)) *
                                 input_complex(input_child(d->long_distance, "KS_I"), lepton);
        out->B2 = square(d->beta) * abs2(B);
    }
}

static int daughter_field(enum particle daughter)
{
    for (int f = 0; f < FERMION_COUNT; f++)
        if (fermions[f].particle == daughter)
            return axial_field(f);
    return FIELD_GAMMA;
}

/*     BR(ℓℓ) = M β (β²|B|² + |C|²) / (8π Γ_M)      C_a = m c_ℓ E
 *     BR(γγ) = M³ (|B|² + |C|²) / (64π Γ_M)        C_a = (α/π) c_γ E       E = c^A f Π / (2f_a²) */
void offshell_read(struct offshell_constants *constants, const struct sm *sm,
                   const struct kaon_inputs *kaon, struct input_file *file)
{
    for (int i = 0; i < offshell_count; i++) {
        const struct offshell_row row = offshell_decays[i];
        const double M = sm->mass[row.parent], m = sm->mass[row.daughter];
        const struct decay d = {
            sm,
            input_block(file, "short_distance"),
            input_block(file, "long_distance"),
            row,
            .photons = row.daughter == PARTICLE_PHOTON,
            .M = M,
            .f = sm->decay_constant[row.parent],
            .m = m,
            .beta = sqrt(1 - square(2 * m / M)),
            .alpha = alpha_em(sm, M),
        };
        constants[i] = (struct offshell_constants){
            .M = M,
            .factor = (d.photons ? cube(M) / 8 : M * d.beta) / (8 * M_PI * sm->width[row.parent]),
            .alp = (d.photons ? d.alpha / M_PI : m) * d.f / 2,
            .daughter_field = daughter_field(row.daughter),
        };
        if (row.parent == PARTICLE_D0)
            set_d_meson(&d, &constants[i]);
        else if (row.parent == PARTICLE_KL || row.parent == PARTICLE_KS)
            set_kaon(&d, kaon, &constants[i]);
        else
            set_b_meson(&d, &constants[i]);
    }
}

/* `interference` is a constant at each call. */
KERNEL_INLINE void ratio_with(const struct offshell_constants *decay, int interference, double ma,
                              const struct coupling_block *block, const double *total_width,
                              double *out)
{
    const struct offshell_constants d = *decay;
    const int pair = pair_axial_field(d.pair), transposed = pair_axial_field(d.transposed);
    const double distance = square(d.M) - square(ma);
    FOR_EACH_POINT (i, block->count) {
        /* Π = M²/(M² − m_a² + i m_a Γ_a); it vanishes for an infinite width, and on a bare pole. */
        const double damping = ma * total_width[i], norm = square(distance) + square(damping);
        const double size = block->br_dark[i] < 1 ? square(d.M) : 0;
        const double scale = d.alp * block->field[d.daughter_field][i] * block->inverse_fa2[i] *
                             size / (norm > 0 ? norm : 1);
        const double complex exchange = CMPLX(scale * distance, -scale * damping);
        const double complex C_bar = d.sm + exchange * complex_field(block, pair, i);
        const double complex C = conj(d.sm) + exchange * complex_field(block, transposed, i);
        const double C2 =
            interference == INTERFERENCE_AVERAGED ? (abs2(C) + abs2(C_bar)) / 2
            : interference == INTERFERENCE_CONSTRUCTIVE
                ? square(creal(d.long_distance) + sqrt(abs2(C_bar)))
                : abs2(d.state.of_K0 * C + d.state.of_K0bar * C_bar + d.long_distance);
        out[i] = d.extra + d.factor * (d.B2 + C2);
    }
}

VECTORISED void offshell_branching_ratio(const struct offshell_constants *decay, double ma,
                                         const struct coupling_block *block,
                                         const double *total_width, double *out)
{
    if (decay->interference == INTERFERENCE_AVERAGED)
        ratio_with(decay, INTERFERENCE_AVERAGED, ma, block, total_width, out);
    else if (decay->interference == INTERFERENCE_CONSTRUCTIVE)
        ratio_with(decay, INTERFERENCE_CONSTRUCTIVE, ma, block, total_width, out);
    else
        ratio_with(decay, INTERFERENCE_EIGENSTATE, ma, block, total_width, out);
}
