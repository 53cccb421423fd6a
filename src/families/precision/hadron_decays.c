#include "families/precision/hadron_decays.h"

#include "base/names.h"

#include <stdlib.h>

#define P(name) PARTICLE_##name

// clang-format off
const struct hadron_decay_row hadron_decays[] = {
    { P(LAMBDA),     { 1, { P(NEUTRON) } },     HADRON_BARYON, PAIR_DS },
    { P(SIGMA_PLUS), { 1, { P(PROTON) } },      HADRON_BARYON, PAIR_DS },
    { P(XI0),        { 1, { P(LAMBDA) } },      HADRON_BARYON, PAIR_DS },
    { P(XI0),        { 1, { P(SIGMA0) } },      HADRON_BARYON, PAIR_DS },
    { P(XI_MINUS),   { 1, { P(SIGMA_MINUS) } }, HADRON_BARYON, PAIR_DS },
    { P(LAMBDA_C),   { 1, { P(PROTON) } },      HADRON_BARYON, PAIR_CU },
    { P(LAMBDA_B),   { 1, { P(LAMBDA) } },      HADRON_BARYON, PAIR_SB },

    { P(K_PLUS), { 2, { P(PI_PLUS), P(PI0) } },           HADRON_TWO_PIONS, .S = 0,   .P = 2 },
    { P(KL),     { 2, { P(PI0),     P(PI0) } },           HADRON_TWO_PIONS, .S = 0.5, .P = 0 },
    { P(KL),     { 2, { P(PI_PLUS), SPECIES_PI_MINUS } }, HADRON_TWO_PIONS, .S = 1,   .P = 1 },
    { P(KS),     { 2, { P(PI0),     P(PI0) } },           HADRON_TWO_PIONS, .S = 0.5, .P = 0 },
    { P(KS),     { 2, { P(PI_PLUS), SPECIES_PI_MINUS } }, HADRON_TWO_PIONS, .S = 1,   .P = 1 },

    { P(PI_PLUS), { 2, { P(ELECTRON), P(NEUTRINO) } }, HADRON_LEPTONIC, .down = FERMION_D, FERMION_E },
    { P(PI_PLUS), { 2, { P(MUON),     P(NEUTRINO) } }, HADRON_LEPTONIC, .down = FERMION_D, FERMION_MU },
    { P(K_PLUS),  { 2, { P(ELECTRON), P(NEUTRINO) } }, HADRON_LEPTONIC, .down = FERMION_S, FERMION_E },
    { P(K_PLUS),  { 2, { P(MUON),     P(NEUTRINO) } }, HADRON_LEPTONIC, .down = FERMION_S, FERMION_MU },
};
// clang-format on
const int hadron_decay_count = COUNT_OF(hadron_decays);

static struct ke4_form_factors read_ke4(struct input_file *file)
{
    const struct input block = input_block(file, "ke4");
    struct ke4_form_factors ke4 = {
        .fe = input_number(block, "fe"),
        .fp = input_number(block, "fp"),
        .sources = input_block_sources(file, "ke4"),
    };
    input_numbers(block, "fs", ke4.fs, COUNT_OF(ke4.fs));
    input_numbers(block, "gp", ke4.gp, COUNT_OF(ke4.gp));
    return ke4;
}

bool hadron_inputs_read(struct hadron_inputs *inputs, const struct physics *physics,
                        const struct rule *rule, struct input_file *file, struct error *error)
{
    *inputs = (struct hadron_inputs){
        &physics->sm,
        &physics->production.kaon,
        rule,
        .of = calloc((size_t)hadron_decay_count, sizeof *inputs->of),
        .ke4 = read_ke4(file),
        .sources = { [HADRON_BARYON] = input_block_sources(file, "baryon_decays"),
                     [HADRON_TWO_PIONS] = input_block_sources(file, "two_pion_decays"),
                     [HADRON_LEPTONIC] = input_block_sources(file, "leptonic_decays") },
    };
    if (!inputs->of)
        return out_of_memory(error);
    for (int decay = 0; decay < hadron_decay_count; decay++) {
        const struct hadron_decay_row *row = &hadron_decays[decay];
        if (row->formula != HADRON_BARYON)
            continue;
        const struct transition baryons = { side_of(row->parent), row->siblings };
        const struct input entry =
            input_child(input_block(file, "baryon_decays"), transition_name(&baryons).text);
        inputs->of[decay].f = form_factor_read(input_child(entry, "f"));
        inputs->of[decay].g = form_factor_read(input_child(entry, "g"));
    }
    return true;
}

void hadron_inputs_free(struct hadron_inputs *inputs)
{
    free(inputs->of);
    inputs->of = NULL;
}

static double sibling_mass(const struct sm *sm, int decay, int sibling)
{
    const struct side *siblings = &hadron_decays[decay].siblings;
    return sibling < siblings->count ? species_mass(sm, siblings->species[sibling]) : 0;
}

double hadron_decay_threshold(const struct sm *sm, int decay)
{
    return sm->mass[hadron_decays[decay].parent] -
           (sibling_mass(sm, decay, 0) + sibling_mass(sm, decay, 1));
}

/* With the scalar and pseudoscalar form factors at q² = m_a² [MartinCamalich:2020dfe]. */
struct rate baryon_width(const struct hadron_inputs *inputs, int decay, double ma)
{
    const struct hadron_decay_row *row = &hadron_decays[decay];
    return fermion_decay_width(inputs->sm->mass[row->parent], sibling_mass(inputs->sm, decay, 0),
                               ma, pair_vector_field(row->pair),
                               form_factor_at(&inputs->of[decay].f, square(ma)),
                               form_factor_at(&inputs->of[decay].g, square(ma)));
}

/*     ∫ ds ρ β F_S²   and   ∫ ds ρ β F_P²/3,    in GeV⁸
 *     F_S = (M² − s − m_a²) [ f_s(q) + f_e m_a²/(4m_π²) ],   F_P = ρ [ f_p + β g_p(q) ]
 *     q = s/(4m_π²) − 1,   ρ = √λ(M², s, m_a²),   β = √λ(s, m₁², m₂²)/s
 * The axial current is that of K → ππeν [NA482:2012cho]. */
static void integrate_partial_waves(const struct hadron_inputs *inputs, int decay, double ma,
                                    double *s_wave, double *p_wave)
{
    const struct sm *sm = inputs->sm;
    const struct ke4_form_factors *ke4 = &inputs->ke4;
    const double M = sm->mass[hadron_decays[decay].parent], x = square(ma);
    const double m1 = sibling_mass(sm, decay, 0), m2 = sibling_mass(sm, decay, 1);
    const double unit = square(2 * sm->mass[PARTICLE_PI_PLUS]);
    const double room = hadron_decay_threshold(sm, decay) - ma;
    *s_wave = *p_wave = 0;
    for (int n = 0; n < RULE_POINTS; n++) {
        const struct mass_node node = rule_mass_node(inputs->rule, n, m1 + m2, room);
        const double s = node.s, q = s / unit - 1;
        const double rho = sqrt(node.below_high * (node.below_high + 4 * M * ma));
        const double beta = sqrt(node.above_low * (node.above_low + 4 * m1 * m2)) / s;
        const double F_S =
            (M * M - s - x) * (polynomial(ke4->fs, COUNT_OF(ke4->fs), q) + ke4->fe * x / unit);
        const double F_P = rho * (ke4->fp + beta * polynomial(ke4->gp, COUNT_OF(ke4->gp), q));
        *s_wave += node.ds * rho * beta * square(F_S);
        *p_wave += node.ds * rho * beta * square(F_P) / 3;
    }
}

static void add_kaon_coupling(struct amplitude *amplitude, struct kaon_eigenstate kaon,
                              double factor)
{
    amplitude_add_complex(amplitude, pair_axial_field(PAIR_SD), factor * kaon.of_K0);
    amplitude_add_complex(amplitude, pair_axial_field(PAIR_DS), factor * kaon.of_K0bar);
}

/*     Γ = ∫ ds ρ β [ S |c_S|² F_S² + P |c_P|² F_P²/3 ] / (4096π³ M (M² − m_a²)²)
 * [MartinCamalich:2020dfe]. The K⁺ has c_P = c^A_sd. A neutral kaon's S wave has its own mixture of
 * c^A_sd and c^A_ds, and its P wave that of the other eigenstate. */
struct rate two_pion_width(const struct hadron_inputs *inputs, int decay, double ma)
{
    const struct hadron_decay_row *row = &hadron_decays[decay];
    const double M = inputs->sm->mass[row->parent];
    double s_wave, p_wave;
    integrate_partial_waves(inputs, decay, ma, &s_wave, &p_wave);

    struct kaon_eigenstate of_S = { 1, 0 }, of_P = { 1, 0 };
    if (row->parent != PARTICLE_K_PLUS) {
        of_S = kaon_eigenstate(inputs->kaon, row->parent);
        of_P = (struct kaon_eigenstate){ of_S.of_K0, -of_S.of_K0bar };
    }
    struct rate width = { 1 / (4096 * cube(M_PI) * M * square((M - ma) * (M + ma))) };
    add_kaon_coupling(&width.first, of_S, sqrt(row->S * s_wave));
    add_kaon_coupling(&width.second, of_P, sqrt(row->P * p_wave));
    return width;
}

void hadron_decay_cite(const struct hadron_inputs *inputs, int decay, struct citations *citations)
{
    cite(citations, inputs->sources[hadron_decays[decay].formula].keys);
    cite(citations, inputs->of[decay].f.sources.keys);
    cite(citations, inputs->of[decay].g.sources.keys);
    if (hadron_decays[decay].formula == HADRON_TWO_PIONS)
        cite(citations, inputs->ke4.sources.keys);
}
