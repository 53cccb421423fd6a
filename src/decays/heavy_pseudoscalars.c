#include "decays/heavy_pseudoscalars.h"

static struct heavy_pseudoscalar read_row(const struct decay_model *model, struct input row)
{
    struct heavy_pseudoscalar R = {
        .pole = { input_number(row, "mass"), input_number(row, "width") },
        .grows_to = input_number(row, "grows_to"),
    };
    /* The file's source multiplies c̃, c_u, c_d and c_s. */
    input_numbers(row, "source", R.source, LIGHT_COUPLINGS);
    for (int n = LIGHT_UP; n < LIGHT_COUPLINGS; n++)
        R.source[n] += R.source[LIGHT_GLUON] * model->anomaly[n];

    const struct input decays = input_child(row, "decays");
    int known = 0;
    for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
        if (channels[channel].formula == FORMULA_THREE_MESONS &&
            input_has(decays, channels[channel].name)) {
            R.ratio[channel] = input_number(decays, channels[channel].name);
            known++;
        }
    }
    if (known != cJSON_GetArraySize(decays.node))
        input_reject(row, "decays", "the ratios of channels with three mesons");
    return R;
}

void heavy_pseudoscalars_read(struct decay_model *model, struct input rows)
{
    model->heavy_count = 0;
    const cJSON *row;
    cJSON_ArrayForEach (row, rows.node) {
        if (model->heavy_count == MAX_HEAVY_PSEUDOSCALARS || !row->string) {
            input_reject(rows, row->string ? row->string : "a row", "one of a few named rows");
            return;
        }
        model->heavy[model->heavy_count++] = read_row(model, input_child(rows, row->string));
    }
}

/*     ΔΓ = BR ε² (Σ σ_n c_n)² Γ_R z⁴ / [ (m_a² − M²)² + M² Γ_R² ]
 *     z = (min(m_a, grows_to) − m_th) / (M − m_th)
 * without interference; [Maltman:2001gc], [Novikov:1979uy]. */
void heavy_pseudoscalars_add(const struct alp_at_mass *alp, enum channel channel,
                             struct width_matrix *width)
{
    const struct decay_model *model = alp->model;
    const double ma = alp->ma, threshold = model->threshold[channel];
    for (int i = 0; i < model->heavy_count; i++) {
        const struct heavy_pseudoscalar *R = &model->heavy[i];
        if (R->ratio[channel] == 0)
            continue;
        const double M = R->pole.mass, Gamma = R->pole.width;
        const double z = greater(lesser(ma, R->grows_to) - threshold, 0) / (M - threshold);
        const double peak = R->ratio[channel] * square(model->F0) * Gamma * square(square(z)) /
                            (square(square(ma) - square(M)) + square(M * Gamma));
        for (int n = 0; n < LIGHT_COUPLINGS; n++)
            for (int m = 0; m < LIGHT_COUPLINGS; m++)
                width->W[n][m] += peak * R->source[n] * R->source[m];
    }
}
