#include "couplings/low_energy.h"

#include "base/names.h"
#include "numerics/ode.h"

static const double STEP_TOLERANCE = 1e-12;

/* c̃ = Σ_n of_start[n] c_n(start) + Σ_f of_shift[f] δ_f */
struct tilde_coupling {
    double of_start[DIAGONALS], of_shift[FERMION_TYPE_COUNT];
};

/* An interval of scales with a fixed set of active fermions. */
struct stretch {
    const struct sm *sm;
    bool quarks_run;
    double factor;
    struct tilde_coupling G, gamma;
};

static void add_fermion(struct tilde_coupling *tilde, enum fermion f, double weight)
{
    tilde->of_start[DIAGONAL_FERMION + f] = weight;
    tilde->of_shift[fermions[f].type] += 2 * weight; /* c^A = c_R − c_L gains 2δ */
}

/* c̃_G = c_G + ½ Σ c_qq and c̃_γ = c_γ + Σ N_f Q_f² c_ff, over the fermions lighter than `top`. */
static struct stretch stretch_below(const struct sm *sm, double top, bool quarks_run, double factor)
{
    struct stretch stretch = {
        sm, quarks_run, factor, { { [DIAGONAL_G] = 1 } }, { { [DIAGONAL_GAMMA] = 1 } }
    };
    for (int f = 0; f < FERMION_COUNT; f++) {
        if (sm->mass[fermions[f].particle] < top) {
            add_fermion(&stretch.G, f, is_quark(f) / 2.0);
            add_fermion(&stretch.gamma, f, photon_weight(f));
        }
    }
    return stretch;
}

static inline double tilde_at(const struct tilde_coupling *tilde, const struct low_running *now,
                              int n)
{
    return tilde->of_start[n] + tilde->of_shift[TYPE_UP] * now->shift[TYPE_UP][n] +
           tilde->of_shift[TYPE_DOWN] * now->shift[TYPE_DOWN][n] +
           tilde->of_shift[TYPE_LEPTON] * now->shift[TYPE_LEPTON][n];
}

/*     dδ_q/dt = α_s² c̃_G/π² + 3 α² Q_q² c̃_γ/(4π²)          dδ_e/dt = 3 α² c̃_γ/(4π²)
 * Manual, section 3.2.1; [Bauer:2020jbp]. */
static int shift_slope(double t, const double *y, double *dydt, void *context)
{
    const struct stretch *stretch = context;
    const struct sm *sm = stretch->sm;
    const struct low_running *now = (const struct low_running *)y;
    struct low_running *slope = (struct low_running *)dydt;

    const double mu = exp(t);
    const double photon = stretch->factor * 3 * square(alpha_em(sm, mu) / (2 * M_PI));
    const double gluon = stretch->quarks_run ? stretch->factor * square(alpha_s(sm, mu) / M_PI) : 0;
    const double up = stretch->quarks_run * photon * square(fermions[FERMION_U].charge);
    const double down = stretch->quarks_run * photon * square(fermions[FERMION_D].charge);
#pragma omp simd
    for (int n = 0; n < DIAGONALS; n++) {
        const double tilde_G = tilde_at(&stretch->G, now, n);
        const double tilde_gamma = tilde_at(&stretch->gamma, now, n);
        slope->shift[TYPE_UP][n] = gluon * tilde_G + up * tilde_gamma;
        slope->shift[TYPE_DOWN][n] = gluon * tilde_G + down * tilde_gamma;
        slope->shift[TYPE_LEPTON][n] = photon * tilde_gamma;
    }
    return 0;
}

/* One Euler step for the types from `first` to `last`. */
static void euler_step(struct low_running *running, const struct running_inputs *inputs,
                       double from, double to, int first, int last)
{
    struct stretch stretch = stretch_below(inputs->sm, from, true, 1);
    const struct low_running start = { 0 };
    struct low_running slope;
    shift_slope(log(from), (const double *)&start, (double *)&slope, &stretch);
    for (int type = first; type <= last; type++)
        for (int n = 0; n < DIAGONALS; n++)
            running->shift[type][n] = (log(to) - log(from)) * slope.shift[type][n];
}

/* The first scale on the way at which the slope has a step or a kink, or else the end. */
static double end_of_stretch(const struct running_inputs *inputs, double from, double to)
{
    double edges[FERMION_COUNT + FLAVOUR_REGIONS] = { inputs->quark_stop };
    for (int f = 0; f < FERMION_COUNT; f++)
        edges[1 + f] = inputs->sm->mass[fermions[f].particle];
    for (int i = 0; i < FLAVOUR_REGIONS - 1; i++)
        edges[1 + FERMION_COUNT + i] = inputs->sm->threshold[i];
    for (int i = 0; i < COUNT_OF(edges); i++)
        if (edges[i] > lesser(from, to) && edges[i] < greater(from, to))
            to = edges[i];
    return to;
}

static bool run_stretch(struct low_running *running, const struct running_inputs *inputs,
                        double from, double to, double factor, struct error *error)
{
    const bool quarks_run = greater(from, to) > inputs->quark_stop;
    struct stretch stretch = stretch_below(inputs->sm, greater(from, to), quarks_run, factor);
    const size_t reals = sizeof *running / sizeof(double);
    const struct ode ode = { shift_slope, &stretch,       reals,
                             reals,       STEP_TOLERANCE, .first_step = quarks_run ? 0.7 : 10 };
    return ode_solve(&ode, log(from), log(to), (double *)running, error);
}

bool low_running_solve(struct low_running *running, const struct running_inputs *inputs,
                       struct low_memory *memory, double from, double to,
                       const struct run_options *options, struct error *error)
{
    *running = (struct low_running){ 0 };
    if (options->integrator == INTEGRATOR_NO_RGE)
        return true;
    if (options->integrator == INTEGRATOR_LEADING_LOG) {
        euler_step(running, inputs, greater(from, inputs->quark_stop),
                   greater(to, inputs->quark_stop), TYPE_UP, TYPE_DOWN);
        euler_step(running, inputs, from, to, TYPE_LEPTON, TYPE_LEPTON);
        return true;
    }
    if (memory->count == 0 || memory->from != from ||
        !run_options_equal(&memory->options, options)) {
        memory->from = from;
        memory->options = *options;
        memory->count = 0;
    }
    for (int n = 0; from != to; n++) {
        const double end = end_of_stretch(inputs, from, to);
        struct low_stop *stop = &memory->stops[n];
        if (n >= memory->count || stop->scale != end) {
            if (!run_stretch(running, inputs, from, end, options->low_factor, error))
                return false;
            *stop = (struct low_stop){ end, *running };
            memory->count = n + 1;
        }
        *running = stop->running;
        from = end;
    }
    return true;
}

double complex diagonal_coupling(const struct broken_couplings *c, int n)
{
    if (n < DIAGONAL_FERMION)
        return n == DIAGONAL_G ? c->G : c->gamma;
    const struct fermion_row *fermion = &fermions[n - DIAGONAL_FERMION];
    const int i = fermion->generation;
    return c->R[fermion->type].e[i][i] - c->L[fermion->type].e[i][i];
}

void low_running_apply(const struct low_running *running, struct broken_couplings *c)
{
    double complex delta[FERMION_TYPE_COUNT] = { 0 };
    for (int type = 0; type < FERMION_TYPE_COUNT; type++)
        for (int n = 0; n < DIAGONALS; n++)
            delta[type] += running->shift[type][n] * diagonal_coupling(c, n);
    for (int f = 0; f < FERMION_COUNT; f++) {
        const int i = fermions[f].generation;
        c->R[fermions[f].type].e[i][i] += delta[fermions[f].type];
        c->L[fermions[f].type].e[i][i] -= delta[fermions[f].type];
    }
}
