#include "families/precision/dipoles.h"

#include "sm/light_quarks.h"

#include <string.h>

static const double LIGHTEST_ALP = 1e-15; /* GeV; the loops of a lighter one are the same */

/* The light quarks run in the loop with the masses of mesons. */
static const enum particle loop_masses[LOOP_FERMIONS] = {
    [FERMION_U] = PARTICLE_PI0,      [FERMION_D] = PARTICLE_PI0,    [FERMION_S] = PARTICLE_K_PLUS,
    [FERMION_C] = PARTICLE_CHARM,    [FERMION_B] = PARTICLE_BOTTOM, [LOOP_TOP] = PARTICLE_TOP,
    [FERMION_E] = PARTICLE_ELECTRON, [FERMION_MU] = PARTICLE_MUON,  [FERMION_TAU] = PARTICLE_TAU,
};

void dipole_inputs_read(struct dipole_inputs *inputs, const struct sm *sm, struct input_file *file)
{
    inputs->sm = sm;
    inputs->alpha = 1 / input_number(input_block(file, "dipoles"), "inverse_alpha");
    inputs->sources = input_block_sources(file, "dipoles");
    arc_init(&inputs->arc);
    for (int j = 0; j < LEPTON_COUNT; j++) {
        for (int f = 0; f < LOOP_FERMIONS; f++) {
            const double m_f = sm->mass[loop_masses[f]], m_j = lepton_mass(inputs->sm, j);
            barr_zee_init(&inputs->same[j][f], photon_loop_same, m_f, m_j);
            if (j != LEPTON_E)
                barr_zee_init(&inputs->changing[j][f], photon_loop_changing, m_f, m_j);
        }
    }
}

/* The leptons of a loop, and the same as the item of a key. */
struct leptons {
    int i, j, k;
};

static int item_of(int i, int j, int k)
{
    return (i * LEPTON_COUNT + j) * LEPTON_COUNT + k;
}

static struct leptons leptons_of(int item)
{
    return (struct leptons){ item / LEPTON_COUNT / LEPTON_COUNT, item / LEPTON_COUNT % LEPTON_COUNT,
                             item % LEPTON_COUNT };
}

/* The table has m_k I₀, m_i I_i and m_j I_j, in 1/GeV. */
static void fill_lepton_loop(const struct mass_key *key, void *table)
{
    const struct dipole_inputs *inputs = key->subject;
    const struct leptons l = leptons_of(key->item);
    const double m_i = lepton_mass(inputs->sm, l.i), m_j = lepton_mass(inputs->sm, l.j);
    const double m_k = lepton_mass(inputs->sm, l.k), ma = greater(key->ma, LIGHTEST_ALP);
    const struct lepton_loop loop = l.i == l.j
                                        ? diagonal_lepton_loop(m_j, m_k, ma)
                                        : changing_lepton_loop(&inputs->arc, m_i, m_j, m_k, ma);
    *(struct lepton_loop *)table =
        (struct lepton_loop){ m_k * loop.I_0, m_i * loop.I_i, m_j * loop.I_j };
}

/* The term k of F(R, L) and of F(L, R):
 *     F(X, Y) = Σ_k { X[i,k] X[k,j] m_k I₀ + X[i,k] Y[k,j] m_j I_j + Y[i,k] X[k,j] m_i I_i } */
VECTORISED static void add_lepton_loop(struct lepton_loop loop, const struct chiral_block *ik,
                                       const struct chiral_block *kj, int count,
                                       struct chiral_block *sum)
{
    FOR_EACH_POINT (n, count) {
        const struct chiral a = chiral_at(ik, n), b = chiral_at(kj, n), old = chiral_at(sum, n);
        const double complex RL = a.R * b.L, LR = a.L * b.R;
        chiral_set(sum, n, old.R + (a.R * b.R * loop.I_0 + (RL * loop.I_j + LR * loop.I_i)),
                   old.L + (a.L * b.L * loop.I_0 + (LR * loop.I_j + RL * loop.I_i)));
    }
}

/* w_f = N_c Q² */
static double loop_weight(int f)
{
    return photon_weight(f == LOOP_TOP ? FERMION_U : (enum fermion)f);
}

struct photon_loop {
    double complex G;                                   /* for μ_EW = 1 GeV */
    double complex of_fermion[LOOP_FERMIONS], of_gluon; /* w_f B_f, and Σ 2κ_f w_f B_f */
};

/*     G = ln(μ_EW²/m_j²) − h(m_a²/m_j²) */
static void fill_photon_loop(const struct mass_key *key, void *table)
{
    const struct dipole_inputs *inputs = key->subject;
    const struct leptons l = leptons_of(key->item);
    const struct barr_zee *two_loop = l.i == l.j ? inputs->same[l.j] : inputs->changing[l.j];
    const double m_j = lepton_mass(inputs->sm, l.j),
                 x = square(greater(key->ma, LIGHTEST_ALP) / m_j);
    const double complex h = two_loop->h(x);
    struct photon_loop *loop = table;
    loop->G = -2 * log(m_j) - h;
    for (int f = 0; f < LOOP_FERMIONS; f++) {
        loop->of_fermion[f] = loop_weight(f) * barr_zee_at(&two_loop[f], x, h);
        if (f != LOOP_TOP && is_light_quark(f))
            loop->of_gluon +=
                2 * anomaly_share(inputs->sm, fermions[f].particle) * loop->of_fermion[f];
    }
}

/* The photon loop's logarithms, from the lepton to μ_EW and from there to Λ. */
struct logarithms {
    double low_re[BLOCK_POINTS], low_im[BLOCK_POINTS], high[BLOCK_POINTS];
};

static const double *loop_coupling(const struct coupling_block *block,
                                   const struct lepton_vertices *vertices, int f)
{
    if (f == LOOP_TOP)
        return block->field[FIELD_TOP];
    return is_quark(f) ? block->field[axial_field(f)] : vertices->axial[fermions[f].generation];
}

/*     T_low  = c_γ G + Σ_f w_f [ c_f G − (c_f + 2κ_f c_G) B_f ] + Z [ ln(μ_EW²/m_Z²) − 3/2 ]
 *     T_high = (c_γ + δ_W + δ_B + Z) ln(Λ²/μ_EW²)
 *     Z = (1 − 4s²)/(4s² (1 − s²)) · [ c_γZ + (1 − s²) δ_W − s² δ_B ]
 * [Bauer:2017ris], [Bauer:2021mvw], [Neubert:2024jal]. */
VECTORISED static void find_logarithms(const struct sm *sm, const struct photon_loop *loop,
                                       const struct coupling_block *block,
                                       const struct lepton_vertices *vertices, struct logarithms *T)
{
    const double s2 = sm->s2w, Z_weight = (1 - 4 * s2) / (4 * s2 * (1 - s2));
    const double Z_constant = 2 * log(sm->mass[PARTICLE_Z]) + 1.5;
    const double complex G = loop->G, of_gluon = loop->of_gluon;
    const double *log_ew = block->field[FIELD_LOG_EW_SCALE];
    FOR_EACH_POINT (n, block->count) {
        const double delta_W = block->field[FIELD_DELTA_W][n],
                     delta_B = block->field[FIELD_DELTA_B][n];
        const double Z =
            Z_weight * (block->field[FIELD_GAMMA_Z][n] + (1 - s2) * delta_W - s2 * delta_B);
        const double complex low = block->field[FIELD_GAMMA][n] * (2 * log_ew[n] + G) -
                                   block->field[FIELD_G][n] * of_gluon +
                                   Z * (2 * log_ew[n] - Z_constant);
        T->low_re[n] = creal(low);
        T->low_im[n] = cimag(low);
        T->high[n] = (block->field[FIELD_GAMMA][n] + delta_W + delta_B + Z) * 2 *
                     block->field[FIELD_LOG_ABOVE_EW][n];
    }
    for (int f = 0; f < LOOP_FERMIONS; f++) {
        const double *c = loop_coupling(block, vertices, f), w = loop_weight(f);
        const double complex rest = w * G - loop->of_fermion[f];
        FOR_EACH_POINT (n, block->count) {
            T->low_re[n] += c[n] * (2 * w * log_ew[n] + creal(rest));
            T->low_im[n] += c[n] * cimag(rest);
        }
    }
}

/* sum += (α/π) P
 *     i < j:   P_R = R[i,j] (T_low + T_high),   P_L = −L[i,j] (T_low + T_high)
 *     i = j:   P_R = P_L = m_j [ (c₁ + c₂) T_low + (c₃ + c₄) T_high ]/2
 * c₁ to c₄ are the lepton's coupling at the ends of the two logarithms. Their means give the double
 * logarithm of a coupling that the running induces. */
VECTORISED static void add_photon_loop(const struct dipole_inputs *inputs, int i, int j,
                                       const struct logarithms *T,
                                       const struct coupling_block *block,
                                       const struct lepton_vertices *vertices,
                                       struct chiral_block *sum)
{
    const double factor = inputs->alpha / M_PI, m_j = lepton_mass(inputs->sm, j);
    if (i == j) {
        const double *c1 = vertices->axial[j], *c2 = block->field[FIELD_LEPTON_BELOW_EW + j];
        const double *c3 = block->field[FIELD_LEPTON_ABOVE_EW + j];
        const double *c4 = block->field[FIELD_LEPTON_AT_CUTOFF + j];
        FOR_EACH_POINT (n, block->count) {
            const double P =
                m_j * ((c1[n] + c2[n]) * T->low_re[n] + (c3[n] + c4[n]) * T->high[n]) / 2;
            sum->R_re[n] += factor * P;
            sum->L_re[n] += factor * P;
        }
        return;
    }
    FOR_EACH_POINT (n, block->count) {
        const struct chiral vertex = chiral_at(&vertices->of[i][j], n), old = chiral_at(sum, n);
        const double complex both = factor * CMPLX(T->low_re[n] + T->high[n], T->low_im[n]);
        chiral_set(sum, n, old.R + vertex.R * both, old.L - vertex.L * both);
    }
}

VECTORISED static void normalise(const struct coupling_block *block, struct chiral_block *A)
{
    FOR_EACH_POINT (n, block->count) {
        const struct chiral sum = chiral_at(A, n);
        const double factor = block->inverse_fa2[n] / square(4 * M_PI);
        /* Subtracted from 0, so that no coupling gives 0 and not −0. */
        chiral_set(A, n, CMPLX(0 - factor * creal(sum.R), -factor * cimag(sum.R)), -factor * sum.L);
    }
}

/*     A_R = −[ F(R, L) + (α/π) P_R ]/(16π² f_a²),   A_L = −[ F(L, R) + (α/π) P_L ]/(16π² f_a²)
 * in 1/GeV. A loop is worked out only if some point has both its vertices. */
static void fill_dipole(const struct block_key *key, struct points *points, void *out)
{
    const struct dipole_inputs *inputs = key->subject;
    const int i = leptons_of(key->item).i, j = leptons_of(key->item).j;
    const struct lepton_vertices *vertices = vertices_at_lepton(points, j);
    struct chiral_block *A = memset(out, 0, sizeof *A);
    if (!vertices)
        return;
    for (int k = 0; k < LEPTON_COUNT; k++) {
        if (!vertices->exists[i][k] || !vertices->exists[k][j])
            continue;
        const struct mass_key loop_key = { fill_lepton_loop, inputs, item_of(i, j, k) };
        const struct lepton_loop *loop = points_table(points, loop_key, sizeof *loop);
        if (loop)
            add_lepton_loop(*loop, &vertices->of[i][k], &vertices->of[k][j], points->block.count,
                            A);
    }
    if (vertices->exists[i][j]) {
        /* The loop neglects m_i, so τ → e and τ → μ share a table. */
        const struct mass_key loop_key = { fill_photon_loop, inputs,
                                           item_of(i == j ? j : LEPTON_E, j, 0) };
        const struct photon_loop *loop = points_table(points, loop_key, sizeof *loop);
        if (!loop)
            return;
        struct logarithms T;
        find_logarithms(inputs->sm, loop, &points->block, vertices, &T);
        add_photon_loop(inputs, i, j, &T, &points->block, vertices, A);
    }
    normalise(&points->block, A);
}

static const struct chiral_block *dipole(const struct dipole_inputs *inputs, struct points *points,
                                         int i, int j)
{
    return points_shared(points, (struct block_key){ fill_dipole, inputs, item_of(i, j, 0) },
                         sizeof(struct chiral_block));
}

/*     Δa = 2 m_j Re A_R */
bool anomalous_moment(const struct dipole_inputs *inputs, struct points *points, int j, double *out)
{
    const struct chiral_block *A = dipole(inputs, points, j, j);
    if (!A)
        return false;
    const double m_j = lepton_mass(inputs->sm, j);
    FOR_EACH_POINT (n, points->block.count)
        out[n] = 2 * m_j * A->R_re[n];
    return true;
}

/*     |d| = |Im A_R| ħc */
bool electric_dipole_moment(const struct dipole_inputs *inputs, struct points *points, int j,
                            double *out)
{
    const struct chiral_block *A = dipole(inputs, points, j, j);
    if (!A)
        return false;
    const double hbar_c = inputs->sm->hbar_c;
    FOR_EACH_POINT (n, points->block.count)
        out[n] = fabs(A->R_im[n]) * hbar_c;
    return true;
}

/*     Γ = α (m_j² − m_i²)³ (|A_R|² + |A_L|²)/(4m_j³) */
VECTORISED bool radiative_ratio(const struct dipole_inputs *inputs, struct points *points, int i,
                                int j, double *out)
{
    const struct chiral_block *A = dipole(inputs, points, i, j);
    if (!A)
        return false;
    const double m_i = lepton_mass(inputs->sm, i), m_j = lepton_mass(inputs->sm, j);
    const double factor = inputs->alpha * cube((m_j * m_j - m_i * m_i) / m_j) /
                          (4 * inputs->sm->width[lepton_particle(j)]);
    FOR_EACH_POINT (n, points->block.count)
        out[n] = factor * chiral_norm(chiral_at(A, n));
    return true;
}
