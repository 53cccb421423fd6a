#include "families/precision/muonium.h"

void muonium_inputs_read(struct muonium_inputs *inputs, double alpha, struct input_file *file)
{
    const struct input block = input_block(file, "muonium");
    *inputs = (struct muonium_inputs){
        alpha,
        input_number(block, "X"),
        input_number(block, "singlet"),
        input_number(block, "triplet"),
        input_block_sources(file, "muonium"),
    };
}

/*     P = singlet · 2Q₊/(Γ_μ² + 4Q₊) + triplet · 2Q₋/(Γ_μ² + 4Q₋)
 *     Q± = ρ² |(R + L)² − (1 ± b)(R − L)²|² / (16 D f_a⁴),   b = 1/√(1 + X²)
 *     ρ = [α m_e m_μ/(m_e + m_μ)]³/π,   D = (m_a² − m_μ²)² + (2 m_e m_μ)²
 * The last term merges the poles at m_a = m_μ ± m_e into one finite peak.
 * [Hou:1995np], [Endo:2020mev], [Fukuyama:2021iyw]. */
VECTORISED bool muonium_conversion(const struct muonium_inputs *inputs, struct points *points,
                                   double *out)
{
    const struct lepton_vertices *vertices = vertices_at_alp(points);
    if (!vertices)
        return false;
    const struct sm *sm = &points->physics->sm;
    const double m_e = sm->mass[PARTICLE_ELECTRON], m_mu = sm->mass[PARTICLE_MUON];
    const double rho = cube(inputs->alpha * m_e * m_mu / (m_e + m_mu)) / M_PI;
    const double D = square(square(points->ma) - square(m_mu)) + square(2 * m_e * m_mu);
    const double unit = square(rho / sm->width[PARTICLE_MUON]) / (16 * D); /* for Q/Γ_μ² */
    const double b = 1 / sqrt(1 + square(inputs->X));
    const double singlet = inputs->singlet, triplet = inputs->triplet;
    FOR_EACH_POINT (n, points->block.count) {
        const struct chiral vertex = chiral_at(&vertices->of[LEPTON_E][LEPTON_MU], n);
        const double complex sum = vertex.R + vertex.L, difference = vertex.R - vertex.L;
        const double factor = unit * square(points->block.inverse_fa2[n]);
        const double plus = factor * abs2(sum * sum - (1 + b) * (difference * difference));
        const double minus = factor * abs2(sum * sum - (1 - b) * (difference * difference));
        out[n] = singlet * 2 * plus / (1 + 4 * plus) + triplet * 2 * minus / (1 + 4 * minus);
    }
    return true;
}
