#include "families/astrophysics/transport.h"

#include "families/astrophysics/rates.h"

/* Optical depths below and above which a shell needs no exponential: three terms of its series are
 * exact to the last digit, or nothing gets through. */
static const double THIN = 1e-5, OPAQUE = 40;

/* One energy in one shell. The rates are the sums of the R that share a weight. */
struct cell_rates {
    double emitting[WEIGHTS], absorbing[WEIGHTS]; /* the second: only absorbing */
    double path;                                  /* 2Δr/v */
    double source;                                /* ½ V ω² p/(2π² (e^{ω/T} − 1)) */
};

struct star_at_mass {
    double omega[ENERGIES], d_omega[ENERGIES];
    struct virtual_loops loops;
    bool emits[WEIGHTS], absorbs[WEIGHTS]; /* in any cell */
    struct cell_rates cells[];             /* by energy, then by shell */
};

static size_t table_size(const struct star *star)
{
    return sizeof(struct star_at_mass) +
           ENERGIES * (size_t)star->shell_count * sizeof(struct cell_rates);
}

static void fill_cell(const struct cell *cell, struct cell_rates *rates)
{
    for (int n = 0; n < stellar_process_count; n++) {
        const struct process_row *process = &stellar_processes[n];
        if (cell->star->emits[n])
            rates->emitting[process->weight] += process->rate(cell);
        else if (cell->star->absorbs[n])
            rates->absorbing[process->weight] += process->rate(cell);
    }
    rates->absorbing[WEIGHT_OTHER_DECAYS] = cell->m / cell->omega;

    const double x = cell->omega / cell->shell->T, occupation = exp(-x) / -expm1(-x);
    rates->path = 2 * cell->shell->thickness * cell->omega / cell->p;
    rates->source =
        cell->shell->volume * square(cell->omega) * cell->p * occupation / (4 * M_PI * M_PI);
}

/* Below m/N an ALP is bound by gravity. The second limit stands in for the plasma frequency. */
static double lowest_energy(const struct star *star, double m)
{
    return greater(m / star->lapse, star->inputs->lowest_energy * star->hottest);
}

static void fill_star(const struct mass_key *key, void *out)
{
    const struct star *star = key->subject;
    const double m = key->ma;
    struct star_at_mass *table = out;
    struct cell_rates *rates = table->cells;
    table->loops = virtual_loops(star->inputs->sm, m, star->Q);
    for (int n = 0; n < ENERGIES; n++) {
        const double omega = lowest_energy(star, m) + star->hottest * star->inputs->node[n];
        const double p = sqrt((omega - m) * (omega + m));
        table->omega[n] = omega;
        table->d_omega[n] = star->hottest * star->inputs->weight[n];
        for (int shell = 0; shell < star->shell_count; shell++, rates++) {
            fill_cell(&(struct cell){ star, &star->shells[shell], m, omega, p }, rates);
            for (int weight = 0; weight < WEIGHTS; weight++) {
                table->emits[weight] |= rates->emitting[weight] > 0;
                table->absorbs[weight] |= rates->absorbing[weight] > 0;
            }
        }
    }
}

/* The weights that matter in a block. To leave out a zero changes no bit of a sum. */
struct block_weights {
    _Alignas(64) double W[WEIGHTS][BLOCK_POINTS];
    double least[WEIGHTS], most[WEIGHTS];
    struct weight_list {
        int count;
        enum weight weight[WEIGHTS];
    } emitting, absorbing;
};

static void find_extremes(const double *W, int count, double *least, double *most)
{
    double low = W[0], high = W[0];
    for (int i = 1; i < count; i++) {
        low = lesser(low, W[i]);
        high = greater(high, W[i]);
    }
    *least = low;
    *most = high;
}

static void find_weights(const struct star *star, const struct star_at_mass *table,
                         const struct effective_couplings *effective, struct points *points,
                         struct block_weights *weights)
{
    weights->emitting.count = weights->absorbing.count = 0;
    for (int weight = 0; weight < WEIGHTS; weight++) {
        if (!table->emits[weight] && !table->absorbs[weight])
            continue;
        weight_evaluate(weight, star->inputs, &table->loops, effective, points, weights->W[weight]);
        find_extremes(weights->W[weight], points->block.count, &weights->least[weight],
                      &weights->most[weight]);
        if (weights->most[weight] == 0)
            continue;
        if (table->emits[weight])
            weights->emitting.weight[weights->emitting.count++] = weight;
        if (table->absorbs[weight])
            weights->absorbing.weight[weights->absorbing.count++] = weight;
    }
}

/* Gives start + Σ W R, which is in `out` unless the list is empty. Two terms at a time halve the
 * traffic to memory. */
KERNEL_INLINE const double *add_rates(const struct block_weights *weights,
                                      const struct weight_list *list, const double *R,
                                      const double *start, int count, double *out)
{
    for (int n = 0; n < list->count; n += 2, start = out) {
        const bool pair = n + 1 < list->count;
        const enum weight first = list->weight[n], second = list->weight[n + pair];
        const double *W1 = weights->W[first], *W2 = weights->W[second];
        const double R1 = R[first], R2 = pair ? R[second] : 0;
        FOR_EACH_POINT (i, count)
            out[i] = start[i] + W1[i] * R1 + W2[i] * R2;
    }
    return start;
}

/* The optical depth x = path · Σ W R, for one number per weight. */
KERNEL_INLINE double depth(const struct cell_rates *cell, const struct block_weights *weights,
                           const double *W)
{
    double sum = 0;
    for (int n = 0; n < weights->emitting.count; n++)
        sum += W[weights->emitting.weight[n]] * cell->emitting[weights->emitting.weight[n]];
    for (int n = 0; n < weights->absorbing.count; n++)
        sum += W[weights->absorbing.weight[n]] * cell->absorbing[weights->absorbing.weight[n]];
    return cell->path * sum;
}

/* ALPs of one energy, from the centre up to some shell. Half of all that is emitted goes outwards.
 * Half goes to the centre, and then through the whole star. */
struct flow {
    _Alignas(64) double outwards[BLOCK_POINTS], inwards[BLOCK_POINTS], transmitted[BLOCK_POINTS];
};

/* A shell lets the share t through, and sends s each way. */
KERNEL_INLINE void add_shell(struct flow *flow, int i, double t, double s)
{
    flow->outwards[i] = flow->outwards[i] * t + s;
    flow->inwards[i] += s * flow->transmitted[i];
    flow->transmitted[i] *= t;
}

/* (1 − e⁻ˣ)/x for x < THIN */
KERNEL_INLINE double thin_share(double x)
{
    return 1 - x * (0.5 - x * (1.0 / 6));
}

/*     t = e⁻ˣ,    s = source · Γ (1 − t)/x,    x = path · total
 * where Γ is the rate of the processes that emit. The two shortcuts give a point the same bits as
 * the long way, so it does not matter which neighbours it has. */
KERNEL_INLINE void cross_shell(const struct cell_rates *cell, const struct block_weights *weights,
                               int count, struct flow *flow)
{
    static const _Alignas(64) double zeros[BLOCK_POINTS];
    _Alignas(64) double sums[2][BLOCK_POINTS], change[BLOCK_POINTS]; /* t − 1 */
    const double *Gamma =
        add_rates(weights, &weights->emitting, cell->emitting, zeros, count, sums[0]);
    const double *total =
        add_rates(weights, &weights->absorbing, cell->absorbing, Gamma, count, sums[1]);
    const double path = cell->path, source = cell->source;

    if (depth(cell, weights, weights->most) < THIN) {
        FOR_EACH_POINT (i, count) {
            const double x = path * total[i], share = thin_share(x);
            add_shell(flow, i, 1 - x * share, source * Gamma[i] * share);
        }
    } else if (depth(cell, weights, weights->least) > OPAQUE) {
        FOR_EACH_POINT (i, count)
            add_shell(flow, i, 0, source * Gamma[i] * (1 / (path * total[i])));
    } else {
        FOR_EACH_POINT (i, count)
            change[i] = -path * total[i];
        vector_expm1(change, count);
        FOR_EACH_POINT (i, count) {
            const double x = path * total[i], thin = thin_share(x), thick = -change[i] / x;
            const double t = x < THIN ? 1 - x * thin : 1 + change[i];
            add_shell(flow, i, t, source * Gamma[i] * (x < THIN ? thin : thick));
        }
    }
}

/* This is exact for a transparent star, and gives the black body for an opaque one. */
VECTORISED static void escape(const struct cell_rates *cells, int shell_count, double d_omega,
                              const struct block_weights *weights, int count, double *luminosity)
{
    struct flow flow;
    FOR_EACH_POINT (i, count) {
        flow.outwards[i] = flow.inwards[i] = 0;
        flow.transmitted[i] = 1;
    }
    for (int shell = 0; shell < shell_count; shell++)
        cross_shell(&cells[shell], weights, count, &flow);
    FOR_EACH_POINT (i, count)
        luminosity[i] = d_omega * (flow.outwards[i] + flow.inwards[i] * flow.transmitted[i]);
}

static void fill_escaping(const struct block_key *key, struct points *points, void *out)
{
    const struct star *star = key->subject;
    const struct star_at_mass *table =
        points_table(points, (struct mass_key){ fill_star, star }, table_size(star));
    const struct effective_couplings *effective =
        points_effective_couplings(points, &star->inputs->baryons);
    if (!table || !effective)
        return;

    struct block_weights weights;
    find_weights(star, table, effective, points, &weights);
    struct escaping *escaping = out;
    const struct cell_rates *cells = table->cells;
    for (int n = 0; n < ENERGIES; n++, cells += star->shell_count) {
        escaping->omega[n] = table->omega[n];
        escape(cells, star->shell_count, table->d_omega[n], &weights, points->block.count,
               escaping->luminosity[n]);
    }
}

const struct escaping *points_escaping(struct points *points, const struct star *star)
{
    return points_shared(points, (struct block_key){ fill_escaping, star },
                         sizeof(struct escaping));
}
