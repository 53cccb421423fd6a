#include "production/production.h"

#include "base/names.h"
#include "decays/loops.h"
#include "production/continuum.h"

#include <stdlib.h>

#define P(name) PARTICLE_##name

// clang-format off
const struct production_row productions[] = {
    { P(B_PLUS),  P(K_PLUS),     PRODUCTION_PSEUDOSCALAR, PAIR_SB, "f0_BK",    1 },
    { P(B0),      P(K0),         PRODUCTION_PSEUDOSCALAR, PAIR_SB, "f0_BK",    1 },
    { P(B_PLUS),  P(KSTAR_PLUS), PRODUCTION_VECTOR,       PAIR_SB, "A0_BKst",  1 },
    { P(B0),      P(KSTAR0),     PRODUCTION_VECTOR,       PAIR_SB, "A0_BKst",  1 },
    { P(BS),      P(PHI),        PRODUCTION_VECTOR,       PAIR_SB, "A0_Bsphi", 1 },
    { P(B_PLUS),  P(PI_PLUS),    PRODUCTION_PSEUDOSCALAR, PAIR_DB, "f0_Bpi",   1 },
    { P(B0),      P(PI0),        PRODUCTION_PSEUDOSCALAR, PAIR_DB, "f0_Bpi",   0.5 },
    { P(B_PLUS),  P(RHO_PLUS),   PRODUCTION_VECTOR,       PAIR_DB, "A0_Brho",  1 },
    { P(B0),      P(RHO0),       PRODUCTION_VECTOR,       PAIR_DB, "A0_Brho",  0.5 },
    { P(D_PLUS),  P(PI_PLUS),    PRODUCTION_PSEUDOSCALAR, PAIR_CU, "f0_Dpi",   1 },
    { P(D0),      P(PI0),        PRODUCTION_PSEUDOSCALAR, PAIR_CU, "f0_Dpi",   0.5 },
    { P(D0),      P(ETA),        PRODUCTION_PSEUDOSCALAR, PAIR_CU, "f0_Deta",  0.5 },
    { P(D0),      P(ETA_PRIME),  PRODUCTION_PSEUDOSCALAR, PAIR_CU, "f0_Detap", 0.5 },
    { P(D_PLUS),  P(RHO_PLUS),   PRODUCTION_VECTOR,       PAIR_CU, "A0_Drho",  1 },
    { P(D0),      P(RHO0),       PRODUCTION_VECTOR,       PAIR_CU, "A0_Drho",  0.5 },
    { P(DS_PLUS), P(K_PLUS),     PRODUCTION_PSEUDOSCALAR, PAIR_CU, "f0_DsK",   1 },
    { P(DS_PLUS), P(KSTAR_PLUS), PRODUCTION_VECTOR,       PAIR_CU, "A0_DsKst", 1 },

    { P(K_PLUS), P(PI_PLUS), PRODUCTION_KAON },
    { P(KL),     P(PI0),     PRODUCTION_KAON },
    { P(KS),     P(PI0),     PRODUCTION_KAON },

    { P(JPSI), P(PHOTON), PRODUCTION_QUARKONIUM, .quark = FERMION_C, .form_factor = "Ftilde_Jpsi" },
    { P(UPSILON_1S), P(PHOTON), PRODUCTION_QUARKONIUM, .quark = FERMION_B },
    { P(UPSILON_2S), P(PHOTON), PRODUCTION_QUARKONIUM, .quark = FERMION_B },
    { P(UPSILON_3S), P(PHOTON), PRODUCTION_QUARKONIUM, .quark = FERMION_B },
    { P(UPSILON_4S), P(PHOTON), PRODUCTION_QUARKONIUM, .quark = FERMION_B },

    { P(MUON), P(ELECTRON), PRODUCTION_LEPTON, PAIR_E_MU },
    { P(TAU),  P(ELECTRON), PRODUCTION_LEPTON, PAIR_E_TAU },
    { P(TAU),  P(MUON),     PRODUCTION_LEPTON, PAIR_MU_TAU },
};
// clang-format on
const int production_count = COUNT_OF(productions);

static void read_inputs(struct production_inputs *inputs, const struct sm *sm,
                        struct input_file *file)
{
    *inputs = (struct production_inputs){
        .sm = sm,
        .of = inputs->of,
        .eta_angle =
            radians(input_number(input_block(file, "eta_mixing"), "theta_deg")) + atan(M_SQRT2),
        .eta_sources = input_block_sources(file, "eta_mixing"),
        .kaon = kaon_inputs_read(input_block(file, "kaon")),
    };
    for (int i = 0; i < production_count; i++) {
        const struct production_row *row = &productions[i];
        if (row->form_factor)
            inputs->of[i].form_factor =
                form_factor_read(input_child(input_block(file, "form_factors"), row->form_factor));
        if (row->formula == PRODUCTION_QUARKONIUM) {
            const struct input state =
                input_child(input_block(file, "quarkonia"), particle_keys[row->parent]);
            inputs->of[i].B_ee = input_number(state, "Bee");
            inputs->of[i].resonant_fraction = input_number_or(state, "resonant_fraction", 0);
        }
    }
}

bool production_inputs_load(struct production_inputs *inputs, const struct sm *sm,
                            const char *data_folder, struct error *error)
{
    inputs->of = calloc((size_t)production_count, sizeof *inputs->of);
    if (!inputs->of)
        return out_of_memory(error);
    struct input_file file;
    if (!input_open(&file, data_folder, "production.json", error))
        return false;
    read_inputs(inputs, sm, &file);
    return input_close(&file);
}

void production_inputs_free(struct production_inputs *inputs)
{
    free(inputs->of);
    inputs->of = NULL;
}

double complex charm_loop_D(double tau)
{
    /* Below threshold the root is imaginary, and this is β (iπ − ln[(1+β)²/τ]). */
    return tau >= 1 ? -2 * sqrt(tau - 1) * loop_f(tau) : 2 * I * sqrt(1 - tau) * loop_f(tau);
}

/* sign · ℓ, the W loop that adds to the left-handed c → u coupling [Bauer:2021mvw]:
 *     ℓ = −G_F/(√2 π²) Σ_k V_ck V_uk* c_k m_k² [1 + D(4m_k²/m_a²) + ln(m_a²/m_k²)] */
static void add_charm_loop(struct amplitude *amplitude, const struct sm *sm, double ma, double sign)
{
    for (int f = 0; f < FERMION_COUNT; f++) {
        if (fermions[f].type != TYPE_DOWN)
            continue;
        const int k = fermions[f].generation;
        const double mk = sm->mass[fermions[f].particle];
        const double complex loop = 1 + charm_loop_D(square(2 * mk / ma)) + 2 * log(ma / mk);
        amplitude_add(amplitude, axial_field(f),
                      -sign * sm->GF / (M_SQRT2 * M_PI * M_PI) * sm->ckm.e[1][k] *
                          conj(sm->ckm.e[0][k]) * square(mk) * loop);
    }
}

/* The share of uū + dd̄ in the η and the η′. */
static double nonstrange_share(const struct production_inputs *inputs, enum particle meson)
{
    if (meson == PARTICLE_ETA)
        return square(cos(inputs->eta_angle));
    return meson == PARTICLE_ETA_PRIME ? square(sin(inputs->eta_angle)) : 1;
}

/*     pseudoscalar daughter:  Γ = w F² |c^V|² (M² − m²)² √λ / (64π M³)
 *     vector daughter:        Γ = w F² |c^A|² (√λ)³ / (64π M³)
 * Manual, section 5.2.2; [Bauer:2021mvw], [Izaguirre:2016dfi]. */
static struct rate heavy_meson_width(const struct production_inputs *inputs, int production,
                                     double ma)
{
    const struct production_row *row = &productions[production];
    const double M = inputs->sm->mass[row->parent], m = inputs->sm->mass[row->daughter];
    const double root = root_kallen(M, m, ma);
    const double F = form_factor_at(&inputs->of[production].form_factor, square(ma));
    const double w = row->weight * nonstrange_share(inputs, row->daughter);
    const bool vector = row->formula == PRODUCTION_VECTOR;

    struct rate width = { w * square(F * (vector ? root : M * M - m * m)) * root /
                          (64 * M_PI * cube(M)) };
    amplitude_add_complex(&width.first,
                          vector ? pair_axial_field(row->pair) : pair_vector_field(row->pair), 1);
    if (row->pair == PAIR_CU)
        add_charm_loop(&width.first, inputs->sm, ma, vector ? -1 : 1);
    return width;
}

/*     Γ(V → γ a) = α Q² M f_V² r |c_γ (α/π) r − k c_q|² / 24,   r = 1 − m_a²/M²
 * with k = 2, or F̃ M/f_V where the lattice gives F̃. Manual, section 5.2.1; [Merlo:2019anv]. */
static struct rate quarkonium_width(const struct production_inputs *inputs, int production,
                                    double ma)
{
    const struct production_row *row = &productions[production];
    const struct production_constants *state = &inputs->of[production];
    const double M = inputs->sm->mass[row->parent], alpha = alpha_em(inputs->sm, M);
    const double Q = fermions[row->quark].charge, r = (M - ma) * (M + ma) / (M * M);
    const double f_V2 =
        3 * M * state->B_ee * inputs->sm->width[row->parent] / (4 * M_PI * square(alpha * Q));
    const double k =
        row->form_factor ? form_factor_at(&state->form_factor, square(ma)) * M / sqrt(f_V2) : 2;

    struct rate width = { alpha * Q * Q * M * f_V2 * r / 24 };
    amplitude_add(&width.first, FIELD_GAMMA, alpha / M_PI * r);
    amplitude_add(&width.first, axial_field(row->quark), -k);
    return width;
}

/*     Γ = [ g² |c^A|² m₊² (m₋² − m_a²) + f² |c^V|² m₋² (m₊² − m_a²) ] √λ / (64π M³),   m± = M ± m
 * Manual, section 5.2.3; [Bauer:2021mvw]. */
struct rate fermion_decay_width(double M, double m, double ma, int vector_field, double f, double g)
{
    const double plus = M + m, minus = M - m;
    struct rate width = { root_kallen(M, m, ma) / (64 * M_PI * cube(M)) };
    amplitude_add_complex(&width.first, vector_field + 2,
                          g * plus * sqrt((minus - ma) * (minus + ma)));
    amplitude_add_complex(&width.second, vector_field, f * minus * sqrt((plus - ma) * (plus + ma)));
    return width;
}

bool production_is_open(const struct sm *sm, int production, double ma)
{
    return ma <
           sm->mass[productions[production].parent] - sm->mass[productions[production].daughter];
}

struct rate production_width(const struct production_inputs *inputs, int production, double ma)
{
    const struct production_row *row = &productions[production];
    if (!production_is_open(inputs->sm, production, ma))
        return (struct rate){ 0 };
    switch (row->formula) {
    case PRODUCTION_KAON:
        return kaon_width(inputs->sm, &inputs->kaon, row->parent, ma);
    case PRODUCTION_QUARKONIUM:
        return quarkonium_width(inputs, production, ma);
    case PRODUCTION_LEPTON:
        return fermion_decay_width(inputs->sm->mass[row->parent], inputs->sm->mass[row->daughter],
                                   ma, pair_vector_field(row->pair), 1, 1);
    default:
        return heavy_meson_width(inputs, production, ma);
    }
}

/* σ(M²) over the resonance's cross section, ρ · 12π B_ee/M². */
struct rate continuum_branching_ratio(const struct production_inputs *inputs, int production,
                                      double ma)
{
    const struct production_constants *state = &inputs->of[production];
    if (state->resonant_fraction == 0)
        return (struct rate){ 0 };
    const double s = square(inputs->sm->mass[productions[production].parent]);
    struct rate ratio = continuum_cross_section(inputs->sm, s, ma);
    ratio.factor /= state->resonant_fraction * 12 * M_PI * state->B_ee / s;
    return ratio;
}

void production_cite(const struct production_inputs *inputs, int production,
                     struct citations *citations)
{
    const struct production_row *row = &productions[production];
    if (row->formula == PRODUCTION_QUARKONIUM)
        cite(citations, "Merlo:2019anv DiLuzio:2024jip Hwang:1997ie");
    else if (row->parent == PARTICLE_K_PLUS)
        cite(citations, "Bauer:2021wjo Cornella:2023kjq");
    else
        cite(citations, "Bauer:2021mvw");
    cite(citations, inputs->of[production].form_factor.sources.keys);
    if (row->formula == PRODUCTION_KAON)
        cite(citations, "Cirigliano:2011ny");
    if (row->formula == PRODUCTION_VECTOR && row->pair != PAIR_CU)
        cite(citations, "Izaguirre:2016dfi");
    if (row->daughter == PARTICLE_ETA || row->daughter == PARTICLE_ETA_PRIME)
        cite(citations, inputs->eta_sources.keys);
}
