#include "families/beam_dumps/acceptance.h"

#include <string.h>

enum { SLICES = 6, NODES_PER_UNIT = 4 };

static const double XI_END = 2 * M_LN10; /* 100 decay lengths of shield let nothing through */
static const double LEAST_ACCEPTANCE = 1e-300;

/* The table starts where even the slowest ALP decays on its way with a chance of 1e-3. */
struct flight flight_from(const struct dump *dump, double start)
{
    const double shield = dump->distance - start;
    const double xi0 =
        log(1e-3 * dump->E[0] / dump->E[ENERGIES - 1] * shield / (shield + dump->length));
    return (struct flight){ shield, xi0, (int)floor((XI_END - xi0) * NODES_PER_UNIT) + 2 };
}

static int slice_count(const struct dump *dump)
{
    return dump->missing_energy ? 1 : SLICES;
}

/* ℓ_l: slice l runs from ℓ_l to ℓ_(l+1) before the end of the decay volume. */
static double slice_edge(const struct dump *dump, int l)
{
    return dump->length * square(1 - (double)l / SLICES);
}

size_t flight_chance_count(const struct flight *flight)
{
    return (size_t)SLICES * ENERGIES * (size_t)padded(flight->nodes);
}

/*     P_il = exp(−(L − L₀ + D − ℓ_l)/λ_i) · (1 − exp(−(ℓ_l − ℓ_(l+1))/λ_i))
 * Missing energy needs the first factor alone. The order in memory is slice, energy, node. */
void flight_chances(const struct dump *dump, const struct flight *flight, double *chances)
{
    const int stride = padded(flight->nodes);
    for (int first = 0; first < stride; first += LANES) {
        double inverse_lambda[LANES]; /* at the highest energy */
        for (int j = 0; j < LANES; j++)
            inverse_lambda[j] =
                exp(flight->xi0 + (double)(first + j) / NODES_PER_UNIT) / flight->shield;

        double *out = chances + first;
        for (int l = 0; l < slice_count(dump); l++) {
            const double before = flight->shield + (dump->length - slice_edge(dump, l));
            const double depth = slice_edge(dump, l) - slice_edge(dump, l + 1);
            for (int i = 0; i < ENERGIES; i++, out += stride) {
                const double slower = dump->E[ENERGIES - 1] / dump->E[i];
                double lost[LANES];
                FOR_EACH_POINT (j, LANES) {
                    out[j] = -before * slower * inverse_lambda[j];
                    lost[j] = -depth * slower * inverse_lambda[j];
                }
                vector_exp(out, LANES);
                vector_expm1(lost, LANES);
                for (int j = 0; j < LANES && !dump->missing_energy; j++)
                    out[j] *= -lost[j];
            }
        }
    }
}

/* A decay gives two products with the shares y and 1 − y of the energy E, and y is uniform. They
 * land √(Q/(y (1 − y))) apart. This is the y ≤ ½ at which y (1 − y) = q. */
KERNEL_INLINE double energy_share(double q)
{
    return 0.5 - sqrt(greater(0.25 - q, 0));
}

/* Both land closer than R to each other, after the magnet's kick, and farther than δ. */
KERNEL_INLINE double both_products(const struct item *item, double R, double E, double Q)
{
    const double apart = (Q + sqrt(Q * Q + square(2 * R * item->bend / E))) / (2 * R * R);
    const double y_lo = greater(greater(item->E_lo / E, 1 - item->E_hi / E), energy_share(apart));
    const double resolved = energy_share(Q / square(item->separation));
    return 2 * greater((item->separation > 0 ? resolved : 0.5) - y_lo, 0);
}

/* At least one lands within R of the ALP's line of flight. */
KERNEL_INLINE double one_product(const struct item *item, double R, double E, double Q)
{
    const double p = greater(item->E_lo / E, Q / (Q + R * R)), q = lesser(item->E_hi / E, 1);
    return 2 * greater(q - p, 0) - greater(lesser(q, 1 - p) - greater(p, 1 - q), 0);
}

/* ε, the share of the decays in slice l that pass the cuts, with
 *     Q = (m_a² − 4m_f²) (distance to the aperture/E)² */
KERNEL_INLINE void pass_cuts(const struct dump *dump, const struct item *item, double ma, int l,
                             double *out)
{
    const double arm = dump->gap + (slice_edge(dump, l) + slice_edge(dump, l + 1)) / 2;
    const double Q_E2 = greater(ma * ma - 4 * square(item->product_mass), 0) * square(arm);
    const double R = dump->radius, *E = dump->E;
    FOR_EACH_POINT (i, ENERGIES)
        out[i] = 1;
    if (item->products == PRODUCTS_BOTH)
        FOR_EACH_POINT (i, ENERGIES)
            out[i] = both_products(item, R, E[i], Q_E2 / square(E[i]));
    if (item->products == PRODUCTS_ONE)
        FOR_EACH_POINT (i, ENERGIES)
            out[i] = one_product(item, R, E[i], Q_E2 / square(E[i]));
}

/* Four at once, since the time goes into reading and writing the sums. */
KERNEL_INLINE void add_four_energies(const double alps[4], const double *chances, int stride,
                                     double *sum)
{
    const double a = alps[0], b = alps[1], c = alps[2], d = alps[3];
    if (a + b + c + d > 0)
        FOR_EACH_POINT (j, stride)
            sum[j] = sum[j] + a * chances[j] + b * chances[j + stride] +
                     c * chances[j + 2 * stride] + d * chances[j + 3 * stride];
}

/*     A = Σ_i Φ_i Σ_l P_il ε_il */
VECTORISED bool acceptance_tabulate(const struct dump *dump, const struct flight *flight,
                                    const double *chances, const struct item *item, double ma,
                                    const double flux[ENERGIES], double *table)
{
    const int nodes = flight->nodes;
    const int stride = padded(nodes);
    memset(table, 0, (size_t)stride * sizeof *table);
    for (int l = 0; l < slice_count(dump); l++) {
        double alps[ENERGIES];
        pass_cuts(dump, item, ma, l, alps);
        FOR_EACH_POINT (i, ENERGIES)
            alps[i] = flux[i] * alps[i] > 0 ? flux[i] * alps[i] : 0;
        for (int i = 0; i < ENERGIES; i += 4, chances += 4 * (ptrdiff_t)stride)
            add_four_energies(alps + i, chances, stride, table);
    }
    if (count_above(table, nodes, 0) == 0)
        return false;
    FOR_EACH_POINT (j, nodes)
        table[j] = greater(table[j], LEAST_ACCEPTANCE);
    vector_log(table, nodes);
    return true;
}

KERNEL_INLINE void bound_points(struct stencil *stencil, const double *place)
{
    int from = BLOCK_POINTS, to = 0;
#pragma omp simd reduction(min : from) reduction(max : to)
    for (int i = 0; i < padded(stencil->count); i++) {
        const int low = place[i] > 0 ? i : BLOCK_POINTS, high = place[i] > 0 ? i + 1 : 0;
        from = low < from ? low : from;
        to = high > to ? high : to;
    }
    stencil->from = to > 0 ? from / LANES * LANES : 0;
    stencil->to = padded(to);
}

/* Below ξ₀, decays in the volume fall as 1/cτ, and all ALPs get past it. A point past either end
 * reads the first node. */
VECTORISED bool stencil_init(struct stencil *stencil, const struct dump *dump,
                             const struct flight *flight, double ma, const double *log_ctau,
                             int count)
{
    const double xi_at_one_metre = log(flight->shield / dump->E[ENERGIES - 1]) + log(ma);
    const double xi0 = flight->xi0, last_first = flight->nodes - 4;
    const double least_gain = dump->missing_energy ? 0 : -INFINITY;
    double place[BLOCK_POINTS];
    FOR_EACH_POINT (i, count) {
        const double xi = xi_at_one_metre - log_ctau[i];
        const double steps = greater(xi - xi0, 0) * NODES_PER_UNIT;
        const double gain = clamp(xi - xi0, least_gain, 0);
        place[i] = xi > XI_END ? 0 : steps;
        stencil->tail[i] = xi > XI_END ? -INFINITY : gain;
    }
    if (count_above(stencil->tail, count, -INFINITY) == 0) {
        memset(stencil, 0, sizeof *stencil);
        return false;
    }
    vector_exp(stencil->tail, count);
    FOR_EACH_POINT (i, count) {
        const int first = (int)clamp(place[i] - 1, 0, last_first);
        const double t = place[i] - first;
        stencil->first[i] = first;
        stencil->weight[0][i] = (t - 1) * (t - 2) * (t - 3) * (-1.0 / 6);
        stencil->weight[1][i] = t * (t - 2) * (t - 3) * 0.5;
        stencil->weight[2][i] = t * (t - 1) * (t - 3) * -0.5;
        stencil->weight[3][i] = t * (t - 1) * (t - 2) * (1.0 / 6);
    }
    stencil->count = count;
    bound_points(stencil, place);
    return true;
}

VECTORISED void acceptance_add(const struct stencil *stencil, const double *table,
                               const double *factor, double *out)
{
    const int count = stencil->count, from = stencil->from, within = stencil->to - from;
    _Alignas(64) double A[BLOCK_POINTS];
    if (within < count) {
        memcpy(A, table, LANES * sizeof *A);
        vector_exp(A, LANES);
        const double at_first_node = A[0];
        FOR_EACH_POINT (i, count)
            A[i] = at_first_node;
    }
    FOR_EACH_POINT (n, within) {
        const int i = from + n, j = stencil->first[i];
        A[i] = stencil->weight[0][i] * table[j] + stencil->weight[1][i] * table[j + 1] +
               stencil->weight[2][i] * table[j + 2] + stencil->weight[3][i] * table[j + 3];
    }
    vector_exp(A + from, within);
    FOR_EACH_POINT (i, count)
        out[i] += factor[i] * A[i] * stencil->tail[i];
}
