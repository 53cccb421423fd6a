#include "families/astrophysics/star.h"

#include "base/names.h"
#include "base/units.h"

static const double HIGHEST_ROOT = 4.2; /* of energy over temperature, where the rule ends */

bool stellar_inputs_read(struct stellar_inputs *inputs, const struct sm *sm,
                         struct input_file *file, struct error *error)
{
    const struct input rates = input_block(file, "rates");
    *inputs = (struct stellar_inputs){
        .sm = sm,
        .baryons = baryon_inputs_read(sm, file),
        .erg_per_GeV = input_number(input_block(file, "constants"), "erg_per_GeV"),
        .pion_factor = input_number(rates, "pion_factor"),
        .lowest_energy = input_number(rates, "lowest_energy"),
        .rate_sources = input_block_sources(file, "rates"),
    };
    input_numbers(rates, "nucleon_form", inputs->nucleon_form, COUNT_OF(inputs->nucleon_form));

    struct gauss_rule rule;
    if (!gauss_rule_init(&rule, ENERGIES, error))
        return false;
    for (int n = 0; n < ENERGIES; n++) {
        const double u = HIGHEST_ROOT * rule.node[n];
        inputs->node[n] = square(u);
        inputs->weight[n] = 2 * u * HIGHEST_ROOT * rule.weight[n];
    }
    return true;
}

/* The row itself if it has the key, or else the star that it is `like`. */
static struct input holder_of(struct input row, const char *key)
{
    const cJSON *like = json_member(row.node, "like"), *other;
    if (input_has(row, key) || !like)
        return row;
    cJSON_ArrayForEach (other, json_member(row.file->root, "stars"))
        if (cJSON_Compare(json_member(other, "name"), like, true))
            return (struct input){ row.file, other };
    input_reject(row, "like", "the name of a star");
    return row;
}

static double star_number(struct input row, const char *key)
{
    return input_number(holder_of(row, key), key);
}

static void read_processes(struct input row, const char *key, const char *const names[],
                           bool listed[MAX_PROCESSES])
{
    const cJSON *item;
    cJSON_ArrayForEach (item, json_member(holder_of(row, key).node, key)) {
        const int process = cJSON_IsString(item) ? name_index(names, item->valuestring) : -1;
        if (process < 0)
            input_reject(row, key, "a list of processes");
        else
            listed[process] = true;
    }
}

/* The columns of a shell in the file. */
enum { RADIUS_KM, DENSITY, T_MEV, Y_E, KINETIC_MU_E_MEV, F_E, F_MU, SHELL_COLUMNS };

/*     γ = γ₀ (ρ/ρ₀) √(T/T₀) / (1 + ρ/ρ_saturation),  with ρ in g/cm³ */
static double spin_rate(struct input rates, double rho, double T)
{
    return input_number(rates, "spin_rate") * rho / input_number(rates, "rho_0") *
           sqrt(T / input_number(rates, "T_0")) / (1 + rho / input_number(rates, "rho_saturation"));
}

/*     κ² = 4πα Z_screen n_e/T,    M² = (α/π)(μ_e² + π²T²) */
static struct shell shell_of(const struct sm *sm, struct input row, double inner_cm,
                             const double column[SHELL_COLUMNS])
{
    const struct input rates = input_block(row.file, "rates");
    const double m_u = input_number(input_block(row.file, "constants"), "m_u_gram");
    const double inner = inner_cm / sm->hbar_c, outer = column[RADIUS_KM] * CM_PER_KM / sm->hbar_c;
    const double T = column[T_MEV] * GEV_PER_MEV, n_B = column[DENSITY] * cube(sm->hbar_c) / m_u;
    const double mu_e = sm->mass[PARTICLE_ELECTRON] + column[KINETIC_MU_E_MEV] * GEV_PER_MEV;
    return (struct shell){
        .thickness = outer - inner,
        .volume = 4 * M_PI * (cube(outer) - cube(inner)) / 3,
        .T = T,
        .mu_e = mu_e,
        .mu_mu = input_number(rates, "muon_potential") * mu_e,
        .n_B = n_B,
        .n_e = column[Y_E] * n_B,
        .n_n = (1 - column[Y_E]) * n_B,
        .free_electrons = column[F_E] * n_B,
        .free_muons = column[F_MU] * n_B,
        .kappa2 = 4 * M_PI * sm->alpha_0 * star_number(row, "Z_screen") * column[Y_E] * n_B / T,
        .M2 = sm->alpha_0 / M_PI * (square(mu_e) + square(M_PI * T)),
        .spin_rate = spin_rate(rates, column[DENSITY], T),
    };
}

static bool read_shells(struct star *star, struct input row)
{
    const cJSON *item;
    cJSON_ArrayForEach (item, json_member(holder_of(row, "shells").node, "shells")) {
        double column[SHELL_COLUMNS];
        if (star->shell_count == MAX_SHELLS || !json_to_numbers(item, column, SHELL_COLUMNS))
            return false;
        const struct shell shell = shell_of(star->inputs->sm, row, star->radius_cm, column);
        if (!(shell.thickness > 0 && shell.T > 0 && shell.n_e > 0))
            return false;
        star->shells[star->shell_count++] = shell;
        star->radius_cm = column[RADIUS_KM] * CM_PER_KM;
        star->hottest = greater(star->hottest, shell.T);
    }
    if (star->shell_count < 2)
        return false;
    star->shells[star->shell_count - 1].volume = 0;
    return true;
}

void star_read(struct star *star, const struct stellar_inputs *inputs,
               const char *const process_names[], struct input row)
{
    *star = (struct star){
        .inputs = inputs,
        .lapse = star_number(row, "lapse"),
        .Z = star_number(row, "Z"),
        .Q = star_number(row, "Q"),
        .sources = input_sources(holder_of(row, "cite")),
    };
    input_text(row, "name", star->name, sizeof star->name);
    read_processes(row, "emits", process_names, star->emits);
    read_processes(row, "absorbs", process_names, star->absorbs);
    if (!read_shells(star, row))
        input_reject(row, "shells", "2 to 16 shells of hot matter, from the centre outwards");
}
