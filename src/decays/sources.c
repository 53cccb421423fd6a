#include "decays/sources.h"

#include "decays/electroweak.h"

void cite_mixing(const struct decay_model *model, struct citations *citations)
{
    cite(citations, model->formulas->mixing_keys);
    cite(citations, model->mixing_sources.keys);
    cite(citations, model->form_factor_sources.keys);
}

void cite_vector_dominance(const struct decay_model *model, struct citations *citations)
{
    cite(citations, "Aloni:2018vki Ovchynnikov:2025gpx");
    cite_mixing(model, citations);
    cite(citations, "Fujiwara:1984mp");
}

static void cite_channel(const struct decay_model *model, enum channel channel, double lightest,
                         double heaviest, struct citations *citations)
{
    switch (channels[channel].formula) {
    case FORMULA_LEPTONS:
        cite(citations, "Bauer:2017ris");
        break;
    case FORMULA_LEPTON_FLAVOUR:
        cite(citations, "Calibbi:2020jvd");
        break;
    case FORMULA_GLUONS:
        cite(citations, "Bauer:2017ris Bauer:2021mvw");
        if (lightest < model->hadron_ramp[1])
            cite(citations, model->crossover_sources.keys);
        cite_electroweak(model, heaviest, citations);
        break;
    case FORMULA_PHOTONS:
        cite(citations, "Bauer:2017ris Bauer:2020jbp");
        if (lightest < model->photon_ramp[1])
            cite_vector_dominance(model, citations);
        cite_electroweak(model, heaviest, citations);
        break;
    case FORMULA_PHOTON_Z:
        cite_electroweak(model, heaviest, citations);
        break;
    case FORMULA_QUARKS:
    case FORMULA_THREE_MESONS:
    case FORMULA_TWO_VECTORS:
        model->formulas->cite(model, channel, citations);
        break;
    default:
        break;
    }
}

static bool is_part_of(int part, int whole)
{
    if (whole == CHANNEL_COUNT || whole == CHANNEL_DARK)
        return true;
    if (whole == CHANNEL_HADRONS)
        return channels[part].group == GROUP_PARTONS || channels[part].group == GROUP_MESONS;
    return part >= whole && part <= whole + channels[whole].parts;
}

/* Whether a part adds to the whole at any mass in the range. */
static bool counts(const struct decay_model *model, int part, int whole, double lightest,
                   double heaviest)
{
    if (!is_part_of(part, whole) || heaviest <= model->threshold[part])
        return false;
    if (channels[part].group == GROUP_PARTONS)
        return heaviest > model->hadron_ramp[0];
    if (channels[part].group != GROUP_MESONS)
        return true;
    const bool all_hadrons =
        whole == CHANNEL_COUNT || whole == CHANNEL_DARK || whole == CHANNEL_HADRONS;
    return all_hadrons ? !hadrons_are_partons(model, lightest) : lightest < model->mesons_end[1];
}

void decay_cite(const struct decay_model *model, enum channel channel, double lightest,
                double heaviest, struct citations *citations)
{
    for (int part = 0; part < CHANNEL_COUNT; part++)
        if (counts(model, part, channel, lightest, heaviest))
            cite_channel(model, part, lightest, heaviest, citations);
}
