#include "families/flavour/oscillations.h"

#include "base/names.h"

// clang-format off
const struct oscillation_row oscillations[] = {
    { "delta_mK0", "\\Delta m_{K^0}",              "1/ps", OSCILLATING_K0, QUANTITY_SIGNED_MASS_DIFFERENCE },
    { "epsK",      "\\epsilon_K",                  "1",    OSCILLATING_K0, QUANTITY_EPSILON },
    { "x_D0",      "x_{D^0}",                      "1",    OSCILLATING_D0, QUANTITY_X },
    { "phi12_D0",  "\\phi_{12}(D^0)",              "rad",  OSCILLATING_D0, QUANTITY_PHASE },
    { "delta_mB0", "\\Delta m_{B^0}",              "1/ps", OSCILLATING_B0, QUANTITY_MASS_DIFFERENCE },
    { "delta_mBs", "\\Delta m_{B_s}",              "1/ps", OSCILLATING_BS, QUANTITY_MASS_DIFFERENCE },
    { "ASL_B0",    "\\mathcal{A}_\\mathrm{SL}(B^0)","1",    OSCILLATING_B0, QUANTITY_ASYMMETRY },
    { "ASL_Bs",    "\\mathcal{A}_\\mathrm{SL}(B_s)","1",    OSCILLATING_BS, QUANTITY_ASYMMETRY },
};
// clang-format on
const int oscillation_count = COUNT_OF(oscillations);

static const struct {
    enum particle particle;
    enum flavour_pair pair;
    bool light_alp; /* whether the heavy-quark expansion gives a prediction for one */
} mesons[OSCILLATING_MESONS] = {
    [OSCILLATING_K0] = { PARTICLE_K0, PAIR_DS, false },
    [OSCILLATING_D0] = { PARTICLE_D0, PAIR_CU, false },
    [OSCILLATING_B0] = { PARTICLE_B0, PAIR_DB, true },
    [OSCILLATING_BS] = { PARTICLE_BS, PAIR_SB, true },
};

/* O₂ to O₅ in GeV⁴: as listed, or a bag parameter times its vacuum value in units of f²M²
 * (doc/physics/offshell.md, "Meson mixing"). */
static void read_matrix_elements(struct oscillating_constants *out, struct input entry, double M,
                                 double f)
{
    double O[4];
    if (input_has(entry, "elements")) {
        input_numbers(entry, "elements", O, 4);
    } else {
        const double r = square(M / (out->m1 + out->m2));
        const double vacuum[4] = { -5 * r / 12, r / 12, r / 2 + 1.0 / 12, r / 6 + 1.0 / 4 };
        input_numbers(entry, "bag", O, 4);
        for (int i = 0; i < 4; i++)
            O[i] *= vacuum[i] * square(f * M);
    }
    out->O2 = O[0];
    out->O3 = O[1];
    out->O4 = O[2];
    out->O5 = O[3];
}

void oscillation_inputs_read(struct oscillation_inputs *inputs, const struct sm *sm,
                             struct input_file *file)
{
    const struct input block = input_block(file, "mixing");
    inputs->sm = sm;
    for (int i = 0; i < OSCILLATING_MESONS; i++) {
        const enum particle meson = mesons[i].particle;
        const struct input entry = input_child(block, particle_keys[meson]);
        inputs->of[i] = (struct oscillating_constants){
            .M12 = input_complex(entry, "M12"),
            .Gamma12 = i == OSCILLATING_K0 ? 0 : input_complex(entry, "Gamma12"),
            .mu0 = input_number(entry, "mu0"),
            .m1 = input_number(entry, "m1"),
            .m2 = input_number(entry, "m2"),
            .sources = input_sources(entry),
        };
        read_matrix_elements(&inputs->of[i], entry, sm->mass[meson], sm->decay_constant[meson]);
    }
    inputs->kappa_epsilon = input_number(input_child(block, "K0"), "kappa_epsilon");
    inputs->kaon_delta_m = input_number(input_child(block, "K0"), "delta_m_measured");
    inputs->sources = input_block_sources(file, "mixing");
}

/* 2 m₁ − M, the mass that the t-channel ALP carries. */
static double t_channel_mass(const struct oscillation_inputs *inputs, enum oscillating_meson meson)
{
    return 2 * inputs->of[meson].m1 - inputs->sm->mass[mesons[meson].particle];
}

static bool is_light(const struct oscillation_inputs *inputs, enum oscillating_meson meson,
                     double ma)
{
    return mesons[meson].light_alp && ma < 0.8 * t_channel_mass(inputs, meson);
}

static bool is_heavy(const struct oscillation_inputs *inputs, enum oscillating_meson meson,
                     double ma)
{
    return ma > 1.2 * inputs->sm->mass[mesons[meson].particle];
}

struct oscillation_form oscillation_form(const struct oscillation_inputs *inputs,
                                         enum oscillating_meson meson, double ma)
{
    const struct sm *sm = inputs->sm;
    const struct oscillating_constants *k = &inputs->of[meson];
    const double M = sm->mass[mesons[meson].particle];
    if (is_heavy(inputs, meson, ma)) {
        /* Leading-log evolution from m_a to μ₀ [Bagger:1997gg], with that of the quark masses. */
        const double eta = pow(alpha_s(sm, greater(ma, k->mu0)) / alpha_s(sm, k->mu0), 6.0 / 23);
        const double slow = pow(eta, 1.58), fast = pow(eta, 6.75);
        return (struct oscillation_form){
            true,
            ((0.983 * slow + 0.017 * fast) * k->O2 + 0.064 * (fast - slow) * k->O3) / square(ma),
            k->O4 / square(ma),
        };
    }
    if (is_light(inputs, meson, ma)) { /* [Bauer:2021mvw] */
        const double P_s = 1 / (square(M) - square(ma));
        const double P_t = 1 / (square(t_channel_mass(inputs, meson)) - square(ma));
        return (struct oscillation_form){
            true,
            ((P_t - 9 * P_s) * k->O2 + 3 * (P_s - P_t) * k->O3) / 8,
            ((P_t - 9 * P_s) * k->O4 + 3 * (P_s - P_t) * k->O5) / 8,
        };
    }
    return (struct oscillation_form){ false, NAN, NAN };
}

/*     M12 = M12(SM) + [ (a² + b²)/2 · U + a b · Y ] / (2 M f_a²)
 *     a = c_R m₁ − c_L m₂,   b = c_L m₁ − c_R m₂ */
KERNEL_INLINE void mixing_amplitude(const struct oscillation_inputs *inputs,
                                    enum oscillating_meson meson,
                                    const struct oscillation_form *form,
                                    const struct coupling_block *block, double *re, double *im)
{
    const struct oscillating_constants *k = &inputs->of[meson];
    const double M = inputs->sm->mass[mesons[meson].particle];
    const double m1 = k->m1, m2 = k->m2, U = form->U / (4 * M), Y = form->Y / (2 * M);
    const double complex standard = k->M12;
    const enum flavour_pair pair = mesons[meson].pair;
    FOR_EACH_POINT (i, block->count) {
        const struct chiral c = pair_couplings(block, pair, i);
        const double complex a = c.R * m1 - c.L * m2, b = c.L * m1 - c.R * m2;
        const double complex M12 =
            standard + ((a * a + b * b) * U + a * b * Y) * block->inverse_fa2[i];
        re[i] = creal(M12);
        im[i] = cimag(M12);
    }
}

VECTORISED void oscillation_evaluate(const struct oscillation_inputs *inputs, int oscillation,
                                     const struct oscillation_form *form,
                                     const struct coupling_block *block, double *out)
{
    const struct oscillation_row *row = &oscillations[oscillation];
    const double complex Gamma12 = inputs->of[row->meson].Gamma12;
    const double hbar = inputs->sm->hbar;
    double re[BLOCK_POINTS], im[BLOCK_POINTS]; /* of M12 */
    mixing_amplitude(inputs, row->meson, form, block, re, im);

    switch (row->quantity) {
    case QUANTITY_SIGNED_MASS_DIFFERENCE:
        FOR_EACH_POINT (i, block->count)
            out[i] = 2 * re[i] / hbar;
        break;
    case QUANTITY_EPSILON:
        FOR_EACH_POINT (i, block->count)
            out[i] = inputs->kappa_epsilon * im[i] / (M_SQRT2 * inputs->kaon_delta_m);
        break;
    case QUANTITY_MASS_DIFFERENCE:
    case QUANTITY_X: {
        const double unit =
            row->quantity == QUANTITY_X ? inputs->sm->width[mesons[row->meson].particle] : hbar;
        FOR_EACH_POINT (i, block->count)
            out[i] = 2 * sqrt(square(re[i]) + square(im[i])) / unit;
        break;
    }
    case QUANTITY_PHASE: /* arg(M12/Γ12) */
        for (int i = 0; i < padded(block->count); i++)
            out[i] = carg(CMPLX(re[i], im[i]) * conj(Gamma12));
        break;
    case QUANTITY_ASYMMETRY: /* Im(Γ12/M12) */
        FOR_EACH_POINT (i, block->count)
            out[i] =
                (cimag(Gamma12) * re[i] - creal(Gamma12) * im[i]) / (square(re[i]) + square(im[i]));
        break;
    }
}

void oscillation_cite(const struct oscillation_inputs *inputs, int oscillation, double lightest,
                      double heaviest, struct citations *citations)
{
    const enum oscillating_meson meson = oscillations[oscillation].meson;
    if (!is_light(inputs, meson, lightest) && !is_heavy(inputs, meson, heaviest))
        return;
    cite(citations, inputs->sources.keys);
    cite(citations, inputs->of[meson].sources.keys);
    if (is_light(inputs, meson, lightest))
        cite(citations, "Bauer:2021mvw");
}
