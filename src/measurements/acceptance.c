#include "measurements/acceptance.h"

#include <stdlib.h>

static const double BOOST_MAX = 1e12;

/* [low, high] with 0 ≤ low ≤ high; a missing or null high keeps its default. */
static bool read_range(const cJSON *json, const char *key, double range[2], struct error *error)
{
    const cJSON *list = json_member(json, key);
    if (!list)
        return true;
    const cJSON *low = cJSON_IsArray(list) ? list->child : NULL, *high = low ? low->next : NULL;
    if (!low || !cJSON_IsNumber(low) ||
        (high && (high->next || !(cJSON_IsNumber(high) || cJSON_IsNull(high)))))
        return failure(error, "'%s' must be [low, high]", key);
    range[0] = low->valuedouble;
    if (high && cJSON_IsNumber(high))
        range[1] = high->valuedouble;
    return (range[0] >= 0 && range[0] <= range[1]) ||
           failure(error, "'%s' must have 0 <= low <= high, not [%g, %g]", key, range[0], range[1]);
}

/* A collision of no fixed energy gives the ALP's momentum, and a decay its parent's boost. */
static bool read_flight(struct measurement *m, const cJSON *detector, struct error *error)
{
    const bool by_momentum = m->observable.parent_mass == 0;
    const char *other = by_momentum ? "boost" : "momentum";
    if (json_member(detector, other))
        return failure(error, "'%s' does not go with '%s', which takes '%s'", other, m->name,
                       by_momentum ? "momentum" : "boost");
    if (!by_momentum)
        return json_get_number(detector, "boost", OPTIONAL, &m->boost, error);
    return json_get_number(detector, "momentum", REQUIRED, &m->momentum, error) &&
           (m->momentum > 0 || failure(error, "'momentum' must be positive, not %g", m->momentum));
}

static bool read_detector(struct measurement *m, const cJSON *detector, struct error *error)
{
    static const char *const keys[] = { "r_min", "r_max", "boost", "momentum", NULL };
    const bool inner = m->signature != SIGNATURE_INVISIBLE;
    const bool outer = m->signature != SIGNATURE_PROMPT;
    if (!json_check_keys(detector, keys, error) ||
        !json_get_number(detector, "r_min", inner ? REQUIRED : OPTIONAL, &m->r_min, error) ||
        !json_get_number(detector, "r_max", outer ? REQUIRED : OPTIONAL, &m->r_max, error) ||
        !read_flight(m, detector, error))
        return false;
    if (m->r_min < 0 || m->r_max < 0 || m->boost < 0 || m->boost > BOOST_MAX)
        return failure(error, "radii and boost must not be negative, nor the boost above %g",
                       BOOST_MAX);
    if (json_member(detector, "r_max") && m->r_min > m->r_max)
        return failure(error, "r_min = %g exceeds r_max = %g", m->r_min, m->r_max);
    return true;
}

static double threshold_of(const struct observable *observable, int siblings)
{
    if (observable->parent_mass == 0)
        return INFINITY;
    if (observable->alps == 2)
        return observable->parent_mass / 2;
    return observable->parent_mass -
           (siblings == 2 ? observable->pair_mass : observable->sibling_mass);
}

static bool read_siblings(struct measurement *m, const cJSON *json, struct error *error)
{
    const struct observable *observable = &m->observable;
    double siblings = 1;
    if (!json_get_number(json, "siblings", OPTIONAL, &siblings, error))
        return false;
    if (siblings != 1 && siblings != 2)
        return failure(error, "'siblings' must be 1 or 2, not %g", siblings);
    if (siblings == 2 && !(observable->alps == 1 && observable->transition.final.count > 2 &&
                           observable->pair_mass < observable->parent_mass))
        return failure(error,
                       "'siblings' is 2, but '%s' does not begin with two particles that "
                       "can recoil against an ALP",
                       m->name);
    m->siblings = (int)siblings;
    m->threshold = threshold_of(observable, m->siblings);
    return true;
}

bool acceptance_read(struct measurement *m, const cJSON *json, struct error *error)
{
    const cJSON *detector = json_member(json, "detector");
    const cJSON *ctau = json_member(json, "ctau");
    const bool may_be_map =
        m->signature == SIGNATURE_DISPLACED || m->signature == SIGNATURE_INVISIBLE;
    m->is_map = ctau || (may_be_map && !detector && json_member(json, "curve"));
    if (!read_siblings(m, json, error) ||
        !json_get_flag(json, "displaced_only", &m->displaced_only, error))
        return false;
    if (json_member(json, "displaced_only") && !(m->is_map && m->signature == SIGNATURE_DISPLACED))
        return failure(error, "'displaced_only' is for a displaced map, which has 'ctau'");
    if (m->signature == SIGNATURE_FLAT)
        return !(detector || m->is_map) ||
               failure(error, "a flat signature takes neither 'detector' nor 'ctau'");
    if (m->observable.alps == 0)
        return failure(error, "'%s' has no on-shell ALP, so its signature must be 'flat'", m->name);
    if (m->is_map == (detector != NULL))
        return failure(error, "this signature needs either 'detector' or, for a map, 'ctau'");
    if (detector)
        return read_detector(m, detector, error) || failure_in(error, "detector");
    if (m->signature == SIGNATURE_PROMPT || !m->is_limit)
        return failure(error, "a map must be a displaced or invisible limit");
    if (!ctau) /* the curve gives the lifetimes */
        return true;
    if (!json_to_numbers(ctau, m->ctau, 2) || m->ctau[1] <= 0)
        return failure(error, "'ctau' must be [shortest, longest] in cm");
    return read_range(json, "ctau", m->ctau, error);
}

static bool read_vetoes(struct measurement *m, const cJSON *list, struct error *error)
{
    m->veto = calloc((size_t)cJSON_GetArraySize(list) + 1, sizeof *m->veto);
    if (!m->veto)
        return out_of_memory(error);
    bool valid = cJSON_IsArray(list);
    for (const cJSON *window = list->child; valid && window; window = window->next) {
        double *range = m->veto[m->veto_count++];
        valid = json_to_numbers(window, range, 2) && range[0] >= 0 && range[0] < range[1];
    }
    return valid || failure(error, "'veto' must be a list of [low, high], with 0 <= low < high");
}

bool masses_read(struct measurement *m, const cJSON *json, struct error *error)
{
    m->mass[1] = m->signature == SIGNATURE_FLAT ? INFINITY : m->threshold;
    if (json_member(json, "curve")) { /* unless "mass" says otherwise, its own span */
        m->mass[0] = m->figures.mass[0];
        m->mass[1] = 0;
        for (size_t i = 0; i < m->curve.count; i++)
            m->mass[1] = fmax(m->mass[1], m->curve.point[i].mass_high);
    }
    const cJSON *vetoes = json_member(json, "veto");
    return read_range(json, "mass", m->mass, error) && (!vetoes || read_vetoes(m, vetoes, error));
}
