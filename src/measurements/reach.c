#include "measurements/reach.h"

#include "numerics/scalar.h"

/* The masses of the products of the ALP's decay, where they are known; else 0. */
static double lightest_possible(const struct measurement *m, const struct sm *sm)
{
    const struct side *final = &m->observable.transition.final;
    if (m->observable.alps != 1 || m->observable.parent_mass == 0)
        return 0;
    double sum = m->threshold - m->observable.parent_mass;
    for (int i = 0; i < final->count; i++)
        sum += species_mass(sm, final->species[i]);
    return sum > 0 ? sum : 0;
}

static bool has_limit(const struct curve *curve)
{
    for (size_t i = 0; i < curve->count; i++)
        if (!isnan(curve->point[i].limit))
            return true;
    return curve->count == 0;
}

static bool is_all_vetoed(const struct measurement *m, double low, double high)
{
    for (int pass = 0; pass < m->veto_count; pass++)
        for (int i = 0; i < m->veto_count; i++)
            low = m->veto[i][0] < low ? greater(low, m->veto[i][1]) : low;
    return low > high;
}

bool reach_check(struct measurement *m, const struct sm *sm, struct error *error)
{
    struct curve *curve = &m->curve;
    const struct table *table = &m->figures;
    const double first = table->mass[0];
    double last = table->mass[table->count - 1], start = first;
    for (size_t i = 0; table->window_end && i < table->count; i++) {
        start = lesser(start, table->mass[i]);
        last = greater(last, table->window_end[i]);
    }
    const int line = curve->count > 0 ? curve->point[0].line : 0;
    const char *advice = curve->count > 0 ? "if they are not in GeV, give 'mass_unit', such as "
                                            "mass_unit = \"MeV\""
                                          : "'mass' is in GeV";
    if (!has_limit(curve))
        return curve_report(curve, WARNING, line, error,
                            "the search can never apply: every limit is missing; 'column' chooses "
                            "another column");
    const double low = greater(start, m->mass[0]), high = lesser(last, m->mass[1]);
    if (low > high && !table->window_end)
        return curve_report(
            curve, WARNING, line, error,
            "the masses, %g to %g GeV, lie outside 'mass', so only the limit at one "
            "end can apply; %s",
            start, last, advice);
    if (low > high || is_all_vetoed(m, low, high))
        return curve_report(
            curve, WARNING, line, error,
            "the search can never apply: 'mass' and 'veto', which are in GeV, leave "
            "none of its masses");
    if (m->signature == SIGNATURE_FLAT)
        return true;
    const double lightest = lightest_possible(m, sm);
    if (low >= m->threshold || high <= lightest)
        return curve_report(curve, WARNING, line, error,
                            "the search can never apply: it has masses from %g to %g GeV, but the "
                            "process allows only %g to %g GeV; %s",
                            low, high, lightest, m->threshold, advice);
    const bool far_beyond =
        curve->count > 0 && high > 2 * m->observable.parent_mass && isfinite(m->threshold);
    return !far_beyond ||
           curve_report(curve, WARNING, curve->point[curve->count - 1].line, error,
                        "the masses reach %g GeV, but the search cannot apply above %g GeV; %s",
                        high, m->threshold, advice);
}
