#include "sm/trajectory.h"

#include "numerics/ode.h"
#include "sm/sm.h"

static const double STEP_TOLERANCE = 1e-11;

/* 1/α_i(t) = 1/α_i(t₀) − b_i (t − t₀)/(2π) */
static double run_gauge(double alpha0, double b, double dt)
{
    return 1 / (1 / alpha0 - b * dt / (2 * M_PI));
}

struct gauge_couplings trajectory_gauge(const struct trajectory *trajectory, double t)
{
    const double dt = t - trajectory->t0;
    return (struct gauge_couplings){
        run_gauge(trajectory->gauge0.alpha1, 41.0 / 6, dt),
        run_gauge(trajectory->gauge0.alpha2, -19.0 / 6, dt),
        run_gauge(trajectory->gauge0.alpha3, -7, dt),
    };
}

/* 16π² dY_f/dt = [ (3/2)(H_f − H_partner) + T − Σ k_i g_i² ] Y_f,   H_f = Y_f Y_f† */
void yukawa_slope(const struct yukawas *Y, const struct yukawas *loops,
                  const struct gauge_couplings *gauge, struct yukawas *slope)
{
    static const double k[FERMION_TYPE_COUNT][3] = {
        [TYPE_UP] = { 17.0 / 12, 9.0 / 4, 8 },
        [TYPE_DOWN] = { 5.0 / 12, 9.0 / 4, 8 },
        [TYPE_LEPTON] = { 15.0 / 4, 9.0 / 4, 0 },
    };
    struct mat3 H[FERMION_TYPE_COUNT];
    for (int f = 0; f < FERMION_TYPE_COUNT; f++)
        H[f] = mat3_product(loops->Y[f], mat3_adjoint(loops->Y[f]));
    const double T = creal(3 * mat3_trace(H[TYPE_UP]) + 3 * mat3_trace(H[TYPE_DOWN]) +
                           mat3_trace(H[TYPE_LEPTON]));
    const struct mat3 partner[FERMION_TYPE_COUNT] = { H[TYPE_DOWN], H[TYPE_UP] };

    for (int f = 0; f < FERMION_TYPE_COUNT; f++) {
        const double gauge_term =
            4 * M_PI *
            (k[f][0] * gauge->alpha1 + k[f][1] * gauge->alpha2 + k[f][2] * gauge->alpha3);
        const struct mat3 flavour =
            mat3_combine(1.5 * LOOP_FACTOR, H[f], -1.5 * LOOP_FACTOR, partner[f]);
        slope->Y[f] = mat3_product(mat3_shift(flavour, LOOP_FACTOR * (T - gauge_term)), Y->Y[f]);
    }
}

static int slope_at(double t, const double *y, double *dydt, void *trajectory)
{
    const struct gauge_couplings gauge = trajectory_gauge(trajectory, t);
    const struct yukawas *Y = (const struct yukawas *)y;
    yukawa_slope(Y, Y, &gauge, (struct yukawas *)dydt);
    return 0;
}

static double node_time(const struct trajectory *trajectory, int node)
{
    return trajectory->t0 + (node - TRAJECTORY_BOUNDARY_NODE);
}

static bool run_from_node(const struct trajectory_nodes *nodes, int node, double t,
                          struct yukawas *yukawas, struct error *error)
{
    const struct ode ode = { slope_at,       (void *)nodes->trajectory, YUKAWA_REALS, YUKAWA_REALS,
                             STEP_TOLERANCE, .first_step = 1.1 };
    *yukawas = nodes->at[node];
    return ode_solve(&ode, node_time(nodes->trajectory, node), t, (double *)yukawas, error);
}

void trajectory_nodes_init(struct trajectory_nodes *nodes, const struct trajectory *trajectory)
{
    nodes->trajectory = trajectory;
    nodes->lowest = nodes->highest = TRAJECTORY_BOUNDARY_NODE;
    nodes->at[TRAJECTORY_BOUNDARY_NODE] = trajectory->yukawas0;
}

bool trajectory_yukawas(struct trajectory_nodes *nodes, double t, struct yukawas *yukawas,
                        struct error *error)
{
    const int nearest =
        (int)clamp(round(t - node_time(nodes->trajectory, 0)), 0, TRAJECTORY_NODES - 1);
    while (nearest < nodes->lowest || nearest > nodes->highest) {
        int *end = nearest < nodes->lowest ? &nodes->lowest : &nodes->highest;
        const int next = nearest < *end ? *end - 1 : *end + 1;
        if (!run_from_node(nodes, *end, node_time(nodes->trajectory, next), &nodes->at[next],
                           error))
            return false;
        *end = next;
    }
    return run_from_node(nodes, nearest, t, yukawas, error);
}

static struct mat3 read_diagonal_yukawa(struct input boundary, const char *key, double v)
{
    double m[3];
    input_numbers(boundary, key, m, 3);
    return mat3_diagonal(M_SQRT2 * m[0] / v, M_SQRT2 * m[1] / v, M_SQRT2 * m[2] / v);
}

/* At m_Z, with masses in GeV; [Aebischer:2018bkb], [Straub:2018kue]:
 *     v = (√2 G_F)^(−1/2),   1/α₂ = π v²/m_W²,   1/α₁ = 1/α_em − 1/α₂
 *     Y_f = (√2/v) diag(m_f), and for the down quarks V times that */
void trajectory_read(struct trajectory *trajectory, struct input_file *file)
{
    const struct input boundary = input_block(file, "boundary");
    const double v = 1 / sqrt(M_SQRT2 * input_number(boundary, "GF"));
    const double inverse_alpha2 = M_PI * square(v / input_number(boundary, "mW"));
    trajectory->t0 = log(input_number(boundary, "mZ"));
    trajectory->gauge0 = (struct gauge_couplings){
        1 / (input_number(boundary, "inverse_alpha_em") - inverse_alpha2),
        1 / inverse_alpha2,
        input_number(boundary, "alpha_s"),
    };
    const struct mat3 V =
        ckm_matrix(input_number(boundary, "Vus"), input_number(boundary, "Vub"),
                   input_number(boundary, "Vcb"), input_number(boundary, "delta"));
    trajectory->yukawas0 = (struct yukawas){ {
        [TYPE_UP] = read_diagonal_yukawa(boundary, "up", v),
        [TYPE_DOWN] = mat3_product(V, read_diagonal_yukawa(boundary, "down", v)),
        [TYPE_LEPTON] = read_diagonal_yukawa(boundary, "lepton", v),
    } };
    trajectory->sources = input_block_sources(file, "boundary");
}
