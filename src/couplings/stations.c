#include "couplings/stations.h"

/* The factor in ln μ from one station to the next: about one step of the integrator. */
static const double SPACING = 1.2;

/* Up to this many spacings above the end, a run takes few steps anyway and needs no station. */
enum { FIRST_STATION = 4 };

/* How closely Yukawa matrices must be the Standard Model's. */
static const double STANDARD_TOLERANCE = 1e-9;

void stations_init(struct stations *stations, const struct running_inputs *inputs)
{
    stations->inputs = inputs;
    trajectory_nodes_init(&stations->nodes, &inputs->trajectory);
    for (int n = 0; n < STATIONS; n++) {
        stations->scale[n] = pow(inputs->default_ew_scale, pow(SPACING, FIRST_STATION + n));
        stations->ready[n] = false;
    }
}

/* The highest below the start, or -1 if none serves this evolution. */
static int next_station(const struct evolution *evolution)
{
    const struct stations *stations = evolution->stations;
    struct run_options usual = run_options_default();
    usual.match_tilde = evolution->options.match_tilde; /* these two act only further down */
    usual.low_factor = evolution->options.low_factor;
    if (evolution->to != stations->inputs->default_ew_scale ||
        !run_options_equal(&evolution->options, &usual))
        return -1;
    int n = STATIONS - 1;
    while (n >= 0 && stations->scale[n] >= evolution->from)
        n--;
    return n;
}

static bool set_up(struct stations *stations, int n, struct error *error)
{
    struct station *station = &stations->at[n];
    struct yukawas Y;
    if (!trajectory_yukawas(&stations->nodes, log(stations->scale[n]), &Y, error))
        return false;
    station->standard = mass_basis_of(&Y);
    for (int f = 0; f < FERMION_TYPE_COUNT; f++) {
        const double *y = station->standard.of[f].value;
        Y.Y[f] = mat3_diagonal(y[0], y[1], y[2]);
    }
    Y.Y[TYPE_DOWN] = mat3_product(station->standard.ckm, Y.Y[TYPE_DOWN]);
    const struct run_options options = run_options_default();
    evolution_init(&station->evolution, stations, &Y, stations->scale[n],
                   stations->inputs->default_ew_scale, &options);
    return stations->ready[n] = true;
}

static bool is_standard(const struct mass_basis *basis, const struct mass_basis *standard)
{
    for (int f = 0; f < FERMION_TYPE_COUNT; f++)
        for (int i = 0; i < 3; i++)
            if (!(fabs(basis->of[f].value[i] / standard->of[f].value[i] - 1) <= STANDARD_TOLERANCE))
                return false;
    return mat3_largest(mat3_combine(1, basis->ckm, -1, standard->ckm)) <= STANDARD_TOLERANCE;
}

static struct mat3 matrix_of_lane(const struct packed_lanes *packed, int lane)
{
    struct mat3 c;
    for (int i = 0; i < 3; i++) {
        c.e[i][i] = packed->e[i][i][lane];
        for (int j = i + 1; j < 3; j++) {
            c.e[i][j] = CMPLX(packed->e[i][j][lane], packed->e[j][i][lane]);
            c.e[j][i] = conj(c.e[i][j]);
        }
    }
    return c;
}

static void set_lane(struct packed_lanes *packed, int lane, struct mat3 c)
{
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            packed->e[i][j][lane] = packed_entry(&c, i, j);
}

/* Rotates the flow to the station's basis, evolves it, and rotates it back. */
static bool run_from(struct station *station, const struct mass_basis *basis, struct flow *flow,
                     struct error *error)
{
    const struct svd *of = basis->of;
    const struct mat3 U[MULTIPLETS] = {
        [MULTIPLET_QL] = of[TYPE_UP].left,      [MULTIPLET_UR] = of[TYPE_UP].right,
        [MULTIPLET_DR] = of[TYPE_DOWN].right,   [MULTIPLET_LL] = of[TYPE_LEPTON].left,
        [MULTIPLET_ER] = of[TYPE_LEPTON].right,
    };
    for (int n = 0; n < flow->count; n++) {
        const int lane = n % SETS_AT_ONCE;
        const struct boson_lanes *bosons = &flow->bosons[n / SETS_AT_ONCE];
        struct packed_lanes *packed = flow->state.c[n / SETS_AT_ONCE];
        struct unbroken_couplings c = { bosons->G[lane], bosons->B[lane], bosons->W[lane] };
        struct mat3 *matrix[MULTIPLETS] = { &c.qL, &c.uR, &c.dR, &c.lL, &c.eR };
        for (int m = 0; m < MULTIPLETS; m++)
            *matrix[m] = mat3_rotate(matrix_of_lane(&packed[m], lane), U[m]);
        if (!evolution_apply(&station->evolution, &c, error))
            return false;
        for (int m = 0; m < MULTIPLETS; m++)
            set_lane(&packed[m], lane, mat3_rotate(*matrix[m], mat3_adjoint(U[m])));
    }
    if (flow->count == 0 && /* the Yukawa matrices are still wanted */
        !evolution_apply(&station->evolution, &(struct unbroken_couplings){ 0 }, error))
        return false;
    for (int f = 0; f < FERMION_TYPE_COUNT; f++) {
        const struct mat3 left = U[f == TYPE_LEPTON ? MULTIPLET_LL : MULTIPLET_QL];
        flow->state.yukawas.Y[f] = mat3_product(mat3_product(left, station->evolution.end.Y[f]),
                                                mat3_adjoint(of[f].right));
    }
    return true;
}

bool stations_run(const struct evolution *evolution, struct flow *flow, struct error *error)
{
    struct stations *stations = evolution->stations;
    const struct trajectory *trajectory = &stations->inputs->trajectory;
    const struct run_options *options = &evolution->options;
    const int n = next_station(evolution);
    if (n < 0)
        return flow_run(flow, trajectory, options, evolution->from, evolution->to, error);

    if (!flow_run(flow, trajectory, options, evolution->from, stations->scale[n], error) ||
        !(stations->ready[n] || set_up(stations, n, error)))
        return false;
    const struct mass_basis basis = mass_basis_of(&flow->state.yukawas);
    if (is_standard(&basis, &stations->at[n].standard))
        return run_from(&stations->at[n], &basis, flow, error);
    return flow_run(flow, trajectory, options, stations->scale[n], evolution->to, error);
}
