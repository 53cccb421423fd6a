#include "families/astrophysics/signals.h"

#include "base/names.h"
#include "base/units.h"
#include "families/astrophysics/transport.h"

#include <string.h>

static const double SHORTEST_CTAU = 1e-100; /* cm; it keeps every exponent finite */

/* What a kind of signal works from. */
struct signal_source {
    const struct stellar_signal *signal;
    const struct effective_couplings *effective;
    const struct escaping *escaping; /* NULL without a star */
};

struct signal_kind {
    const char *name, *unit;
    bool has_star, decays_outside;
    void (*read)(struct stellar_signal *signal, struct input row); /* or NULL */
    /* Adds the signal at each point to zeros. */
    void (*add)(const struct signal_source *source, struct points *points, double *out);
};

/* In GeV s. */
static double hbar(const struct stellar_signal *signal)
{
    return signal->inputs->sm->hbar * SECONDS_PER_PS;
}

/*     L = N² Σ ℓ,  in erg/s */
VECTORISED static void add_cooling(const struct signal_source *source, struct points *points,
                                   double *out)
{
    const struct stellar_signal *signal = source->signal;
    const double unit = square(signal->star->lapse) * signal->inputs->erg_per_GeV / hbar(signal);
    for (int n = 0; n < ENERGIES; n++)
        FOR_EACH_POINT (i, points->block.count)
            out[i] += unit * source->escaping->luminosity[n][i];
}

/* The ALPs of one energy, far from the star. */
struct free_alps {
    double E, k;           /* GeV */
    double per_luminosity; /* their number over ℓ */
};

/*     E = Nω,    n = duration · N ℓ/(ħω) */
static struct free_alps free_alps(const struct signal_source *source, double m, int energy)
{
    const struct stellar_signal *signal = source->signal;
    const double N = signal->star->lapse, omega = source->escaping->omega[energy], E = N * omega;
    return (struct free_alps){ E, sqrt((E - m) * (E + m)),
                               signal->duration * N / (hbar(signal) * omega) };
}

/* 1/cτ in 1/cm, dark sector included. */
KERNEL_INLINE void find_decay_rates(struct points *points, double *rate)
{
    const double *ctau = points_decays(points)->ctau;
    FOR_EACH_POINT (i, points->block.count)
        rate[i] = 1 / greater(ctau[i], SHORTEST_CTAU);
}

/* The energy in erg that visible decays leave within `radius`; [Caputo:2022mah]. Inside the star,
 * of radius r, the transport has already counted all decays but the dark ones.
 *     (1 − b) Σ n E e^{−b r/λ} (1 − e^{−radius/λ}),    λ = cτ k/m,    b = BR(dark) */
VECTORISED static void add_deposition(const struct signal_source *source, struct points *points,
                                      double *out)
{
    const struct stellar_signal *signal = source->signal;
    const int count = points->block.count;
    const double m = points->ma, *b = points->block.br_dark;
    const bool any_dark = count_above(b, count, 0) > 0;
    double rate[BLOCK_POINTS], surviving[BLOCK_POINTS], decaying[BLOCK_POINTS];
    find_decay_rates(points, rate);
    for (int n = 0; n < ENERGIES; n++) {
        const struct free_alps alps = free_alps(source, m, n);
        const double core = signal->star->radius_cm * m / alps.k,
                     envelope = signal->radius * m / alps.k;
        FOR_EACH_POINT (i, count) {
            surviving[i] = any_dark ? -b[i] * core * rate[i] : 1;
            decaying[i] = -envelope * rate[i];
        }
        if (any_dark)
            vector_exp(surviving, count);
        vector_expm1(decaying, count);

        const double unit = signal->inputs->erg_per_GeV * alps.per_luminosity * alps.E;
        const double *luminosity = source->escaping->luminosity[n];
        FOR_EACH_POINT (i, count)
            out[i] -= unit * luminosity[i] * (1 - b[i]) * surviving[i] * decaying[i];
    }
}

/* φ = 1 − (1 − e⁻ʸ)/y, from y and e⁻ʸ − 1. */
KERNEL_INLINE double mean_saturation(double y, double expm1_y)
{
    const double series = y / 2 - square(y) / 6, closed = 1 + expm1_y / greater(y, 1e-4);
    return y < 1e-4 ? series : closed;
}

/* The share of the photons from ε₁ to ε₂ that are made beyond `radius` and arrive in time. One of
 * energy ε from a decay at the distance d is late by d m²/(2kεc).
 *     e⁻ᶻ [ 1 − e⁻ʰ + e⁻ʰ φ(y) ]
 *     z = radius/λ,    β = 2D/(m cτ),    h = max(βε₁ − z, 0),    y = β (ε₂ − ε₁)
 * The lengths in cm are z, h and y times cτ. */
struct photon_lengths {
    double z, h, y;
};

KERNEL_INLINE void photons_in_time(struct photon_lengths length, const double *rate, int count,
                                   double *share)
{
    double h[BLOCK_POINTS], y[BLOCK_POINTS];
    FOR_EACH_POINT (i, count) {
        share[i] = -length.z * rate[i];
        h[i] = -length.h * rate[i];
        y[i] = -length.y * rate[i];
    }
    vector_exp(share, count);
    vector_expm1(h, count);
    vector_expm1(y, count);
    FOR_EACH_POINT (i, count)
        share[i] *= (1 + h[i]) * mean_saturation(length.y * rate[i], y[i]) - h[i];
}

/* Photons per cm² within `window` and `delay`; [Jaeckel:2017tud], [Hoof:2022xbe].
 *     BR(γγ)/(4π distance²) Σ n · 2(ε₂ − ε₁)/k · (the share that is in time)
 *     ε₁ = max(window₁, m²/(2(E + k)), radius · m²/(2kD)),    ε₂ = min(window₂, (E + k)/2)
 * with D = c · delay. */
VECTORISED static void add_gamma_rays(const struct signal_source *source, struct points *points,
                                      double *out)
{
    const struct stellar_signal *signal = source->signal;
    const int count = points->block.count;
    const double m = points->ma, D = signal->delay * signal->inputs->sm->hbar_c / hbar(signal);
    double rate[BLOCK_POINTS], to_photons[BLOCK_POINTS], share[BLOCK_POINTS];
    find_decay_rates(points, rate);
    points_branching_ratio(points, CHANNEL_PHOTONS, to_photons);
    for (int n = 0; n < ENERGIES; n++) {
        const struct free_alps alps = free_alps(source, m, n);
        const double softest = square(m) / (2 * (alps.E + alps.k)),
                     latest = signal->radius * square(m) / (2 * alps.k * D);
        const double low = greater(signal->window[0], greater(softest, latest)),
                     high = lesser(signal->window[1], (alps.E + alps.k) / 2);
        if (high <= low)
            continue;
        const struct photon_lengths length = {
            .z = signal->radius * m / alps.k,
            .h = 2 * D / m * (low - latest),
            .y = 2 * D / m * (high - low),
        };
        photons_in_time(length, rate, count, share);

        const double unit =
            alps.per_luminosity * 2 * (high - low) / alps.k / (4 * M_PI * square(signal->distance));
        const double *luminosity = source->escaping->luminosity[n];
        FOR_EACH_POINT (i, count)
            out[i] += unit * luminosity[i] * to_photons[i] * share[i];
    }
}

/* How degenerate bremsstrahlung falls with z = m/T.
 *     S = 315/(124π⁶) ∫ dy (y² − z²)^{3/2} (y² + 4π²)/(eʸ − 1),  from y = z */
static void fill_suppression(const struct mass_key *key, void *table)
{
    const struct stellar_signal *signal = key->subject;
    const double z = key->ma / signal->T;
    double sum = 0;
    for (int n = 0; n < ENERGIES; n++) {
        const double kinetic = signal->inputs->node[n], y = z + kinetic;
        sum += signal->inputs->weight[n] * cube(sqrt(kinetic * (y + z))) *
               (square(y) + square(2 * M_PI)) / expm1(y);
    }
    *(double *)table = 315 / (124 * square(cube(M_PI))) * sum;
}

/* The luminosity over its limit; [Buschmann:2021juv].
 *     S Σ (g/limit)² */
VECTORISED static void add_neutron_stars(const struct signal_source *source, struct points *points,
                                         double *out)
{
    const struct stellar_signal *signal = source->signal;
    const double *S =
        points_table(points, (struct mass_key){ fill_suppression, signal }, sizeof *S);
    for (int n = 0; S && n < EFFECTIVE_COUPLINGS; n++) {
        if (signal->limit[n] == INFINITY)
            continue;
        const double unit = *S / square(signal->limit[n]), *g = source->effective->g[n];
        FOR_EACH_POINT (i, points->block.count)
            out[i] += unit * square(g[i]);
    }
}

/* An object with a number for some of the couplings. The others get infinity. */
static void read_by_coupling(struct input row, const char *key, double out[EFFECTIVE_COUPLINGS])
{
    const struct input values = input_child(row, key);
    struct error ignored;
    if (!json_check_keys(values.node, effective_names, &ignored))
        input_reject(row, key, "an object with couplings for keys");
    for (int n = 0; n < EFFECTIVE_COUPLINGS; n++)
        out[n] = input_number_or(values, effective_names[n], INFINITY);
}

static void read_deposition(struct stellar_signal *signal, struct input row)
{
    signal->duration = input_number(row, "duration");
    signal->radius = input_number(row, "radius");
}

static void read_gamma_rays(struct stellar_signal *signal, struct input row)
{
    read_deposition(signal, row);
    signal->delay = input_number(row, "delay");
    signal->distance = input_number(row, "distance");
    input_numbers(row, "window", signal->window, 2);
}

static void read_neutron_stars(struct stellar_signal *signal, struct input row)
{
    signal->T = input_number(row, "T");
    read_by_coupling(row, "limits", signal->limit);
}

// clang-format off
static const struct signal_kind kinds[] = {
    { "cooling",       "erg/s",  true,  false, NULL,               add_cooling },
    { "deposition",    "erg",    true,  true,  read_deposition,    add_deposition },
    { "gamma_rays",    "1/cm^2", true,  true,  read_gamma_rays,    add_gamma_rays },
    { "neutron_stars", "1",      false, false, read_neutron_stars, add_neutron_stars },
};
// clang-format on

static const struct signal_kind *read_kind(struct input row)
{
    const char *names[COUNT_OF(kinds) + 1] = { NULL };
    for (int n = 0; n < COUNT_OF(kinds); n++)
        names[n] = kinds[n].name;
    return &kinds[input_choice(row, "type", names)];
}

static const struct star *find_star(const struct star *stars, int count, struct input row)
{
    char name[MAX_STELLAR_NAME];
    input_text(row, "star", name, sizeof name);
    for (int n = 0; n < count; n++)
        if (strcmp(stars[n].name, name) == 0)
            return &stars[n];
    input_reject(row, "star", "the name of a star");
    return NULL;
}

void signal_read(struct stellar_signal *signal, const struct stellar_inputs *inputs,
                 const struct star *stars, int star_count, struct input row)
{
    const struct signal_kind *kind = read_kind(row);
    *signal = (struct stellar_signal){
        .kind = kind,
        .inputs = inputs,
        .star = kind->has_star ? find_star(stars, star_count, row) : NULL,
        .unit = kind->unit,
        .sources = input_sources(row),
    };
    input_text(row, "observable", signal->name, sizeof signal->name);
    input_text(row, "tex", signal->tex, sizeof signal->tex);
    input_numbers(row, "mass", signal->mass, 2);
    read_by_coupling(row, "ceiling", signal->ceiling);
    if (kind->read)
        kind->read(signal, row);
}

static bool is_open(const struct stellar_signal *signal, double lightest, double heaviest)
{
    return heaviest >= signal->mass[0] && lightest <= signal->mass[1];
}

/* 1 at the points that are below every ceiling, and 0 at the others. */
KERNEL_INLINE void find_judged(const struct signal_source *source, int count, double *judged)
{
    FOR_EACH_POINT (i, count)
        judged[i] = 1;
    for (int n = 0; n < EFFECTIVE_COUPLINGS; n++) {
        const double ceiling = source->signal->ceiling[n], *g = source->effective->g[n];
        FOR_EACH_POINT (i, count)
            judged[i] = fabs(g[i]) > ceiling ? 0 : judged[i];
    }
}

VECTORISED bool signal_predict(const struct observable *observable, struct points *points,
                               double *out)
{
    const struct stellar_signal *signal = observable->subject;
    const int count = points->block.count;
    if (!is_open(signal, points->ma, points->ma))
        return false;
    struct signal_source source = { signal,
                                    points_effective_couplings(points, &signal->inputs->baryons) };
    if (!source.effective)
        return false;

    double judged[BLOCK_POINTS];
    find_judged(&source, count, judged);
    points_fill(points, 0, out);
    if (count_above(judged, count, 0) == 0) /* spares the star */
        return true;
    if (signal->star && !(source.escaping = points_escaping(points, signal->star)))
        return false;
    signal->kind->add(&source, points, out);
    FOR_EACH_POINT (i, count)
        out[i] = judged[i] > 0 ? out[i] : 0;
    return true;
}

void signal_cite(const struct observable *observable, const struct citing *citing)
{
    const struct stellar_signal *signal = observable->subject;
    if (!is_open(signal, citing->lightest, citing->heaviest))
        return;
    struct citing open = *citing;
    open.heaviest = lesser(citing->heaviest, signal->mass[1]);

    cite(citing->citations, signal->sources.keys);
    if (signal->star)
        cite(citing->citations, signal->star->sources.keys);
    cite(citing->citations, signal->inputs->rate_sources.keys);
    cite(citing->citations, signal->inputs->baryons.sources.keys);
    if (signal->kind->decays_outside)
        cite_total_width(&open);
    cite_width(CHANNEL_PHOTONS, &open);
}
