#include "families/beam_dumps/inputs.h"

#include "base/names.h"
#include "base/text.h"

#include <stdlib.h>

enum { DECAY_NODES = 12 };

// clang-format off
#define PROTONS   { [BEAM_PROTON] = true }
#define ELECTRONS { [BEAM_ELECTRON] = true }
#define HADRONS   { [BEAM_PROTON] = true, [BEAM_LHC] = true }
#define ANY_BEAM  { true, true, true }

const struct source_row dump_sources[SOURCE_COUNT] = {
    [SOURCE_PRIMAKOFF] = { "primakoff", MECHANISM_PRIMAKOFF, ANY_BEAM, "photon",
        "Dobrich:2019dxc Tsai:1986tx" },
    [SOURCE_PI0] = { "pi0", MECHANISM_MIXING, HADRONS, "pi0", .meson = NEUTRAL_PION },
    [SOURCE_ETA] = { "eta", MECHANISM_MIXING, HADRONS, "eta", .meson = NEUTRAL_ETA },
    [SOURCE_ETA_PRIME] = { "eta_prime", MECHANISM_MIXING, HADRONS, "eta_prime",
        .meson = NEUTRAL_ETA_PRIME },
    [SOURCE_B] = { "B", MECHANISM_DECAY, HADRONS, "B", .parent = PARTICLE_B_PLUS, PARTICLE_B_PLUS },
    [SOURCE_D] = { "D", MECHANISM_DECAY, HADRONS, "D", .parent = PARTICLE_D_PLUS, PARTICLE_D_PLUS },
    [SOURCE_K] = { "K", MECHANISM_DECAY, PROTONS, "K", .parent = PARTICLE_K_PLUS, PARTICLE_KS },
    [SOURCE_BREMSSTRAHLUNG] = { "bremsstrahlung", MECHANISM_BREMSSTRAHLUNG, ELECTRONS,
        .keys = "Tsai:1986tx Liu:2017htz" },
    [SOURCE_ANNIHILATION] = { "annihilation", MECHANISM_ANNIHILATION, ELECTRONS,
        .keys = "Nardi:2018cxi" },
};

/* The blocks of the file that each beam reads. */
static const struct {
    const char *name;
    bool in_beam[BEAM_COUNT];
} blocks[] = {
    { "spectra",        PROTONS },
    { "proton",         PROTONS },
    { "spectra_LHC",    { [BEAM_LHC] = true } },
    { "LHC",            { [BEAM_LHC] = true } },
    { "decays",         HADRONS },
    { "heavier_states", HADRONS },
    { "shower",         ANY_BEAM },
    { "materials",      ANY_BEAM },
    { "absorption",     ANY_BEAM },
};
// clang-format on

static struct spectrum read_spectrum(struct input input)
{
    struct spectrum spectrum = {
        input_number(input, "C"),  input_number(input, "a"), input_number(input, "n"),
        input_number(input, "mu"), input_number(input, "b"),
    };
    const cJSON *pair;
    cJSON_ArrayForEach (pair, json_member(input.node, "gaussians")) {
        double figures[2];
        if (spectrum.gaussian_count == MAX_GAUSSIANS || !json_to_numbers(pair, figures, 2))
            break;
        spectrum.gaussian[spectrum.gaussian_count++] = (struct gaussian){ figures[0], figures[1] };
    }
    if (pair || spectrum.gaussian_count == 0)
        input_reject(input, "gaussians", "a list of one or two pairs [weight, σ]");
    return spectrum;
}

static struct knots read_pairs(struct input proton, const char *name)
{
    double energy[KNOTS_MAX], sigma[KNOTS_MAX];
    const int count = input_list(proton, "energy", energy, KNOTS_MAX);
    input_numbers(proton, name, sigma, count);
    struct knots pairs = { 0 };
    for (int n = 0; n < count; n++) {
        if (sigma[n] > 0) {
            pairs.x[pairs.count] = log(energy[n]);
            pairs.y[pairs.count++] = log(sigma[n] / input_number(proton, "pp"));
        }
    }
    return pairs;
}

static int production_named(const char *name)
{
    struct transition transition;
    if (!transition_recognise(name, &transition))
        return -1;
    for (int row = 0; row < production_count; row++) {
        const struct side final = { 2, { productions[row].daughter, SPECIES_ALP } };
        if (side_is(&transition.initial, productions[row].parent) &&
            side_equal(&transition.final, &final))
            return row;
    }
    return -1;
}

static void read_decays(struct source_inputs *source, struct input decays)
{
    const cJSON *row;
    cJSON_ArrayForEach (row, decays.node) {
        const int production = row->string ? production_named(row->string) : -1;
        if (production < 0 || source->decay_count == MAX_PARENT_DECAYS) {
            input_reject(decays, row->string ? row->string : "a row",
                         "one of a few known two-body decays");
            return;
        }
        source->decay[source->decay_count++] =
            (struct parent_decay){ production, input_number(decays, row->string) };
    }
}

static void read_source(struct source_inputs *source, const struct source_row *row,
                        struct input_file *file)
{
    static const char *const spectra[BEAM_COUNT] = {
        [BEAM_PROTON] = "spectra",
        [BEAM_LHC] = "spectra_LHC",
    };
    for (int beam = 0; beam < BEAM_COUNT; beam++)
        if (spectra[beam] && row->in_beam[beam])
            source->spectrum[beam] =
                read_spectrum(input_child(input_block(file, spectra[beam]), row->spectrum));
    source->absorption = input_number_or(input_block(file, "absorption"), row->name, 0);
    if (input_has(input_block(file, "proton"), row->name))
        source->pairs = read_pairs(input_block(file, "proton"), row->name);
    if (row->mechanism == MECHANISM_DECAY)
        read_decays(source, input_child(input_block(file, "decays"), row->name));
}

static struct shower read_shower(struct input block)
{
    struct shower shower = {
        .alpha = 1 / input_number(block, "inverse_alpha"),
        .pt_photon = input_number(block, "pt_photon"),
        .pt_electron = input_number(block, "pt_electron"),
        .t_max = input_number(block, "t_max"),
        .atomic = input_number(block, "atomic"),
        .nuclear = input_number(block, "nuclear"),
        .atomic_mass_unit = input_number(block, "atomic_mass_unit_g"),
    };
    input_numbers(block, "photon", shower.photon, 3);
    input_numbers(block, "electron", shower.electron, 3);
    input_numbers(block, "positron", shower.positron, 3);
    return shower;
}

static bool read_materials(struct dump_inputs *inputs, struct input block, struct error *error)
{
    int count = 0;
    const cJSON *row;
    cJSON_ArrayForEach (row, block.node) {
        if (count == MAX_MATERIALS || !row->string) {
            input_reject(block, row->string ? row->string : "a row", "one of a few named rows");
            break;
        }
        const struct input material = input_child(block, row->string);
        inputs->materials[count] = (struct material){
            input_number(material, "Z"),
            input_number(material, "A"),
            input_number(material, "X0"),
            input_number(material, "interaction_length_m"),
        };
        if (!text_copy(row->string, &inputs->material_names[count++], error))
            return false;
    }
    return true;
}

static bool collect_papers(struct citations *papers, enum beam beam, struct input_file *file)
{
    for (int n = 0; n < COUNT_OF(blocks); n++)
        if (blocks[n].in_beam[beam])
            cite(papers, input_block_sources(file, blocks[n].name).keys);
    for (int source = 0; source < SOURCE_COUNT; source++)
        if (dump_sources[source].in_beam[beam] && dump_sources[source].keys)
            cite(papers, dump_sources[source].keys);
    return !papers->incomplete;
}

bool dump_inputs_read(struct dump_inputs *inputs, const struct physics *physics,
                      struct input_file *file, struct error *error)
{
    inputs->physics = physics;
    for (int source = 0; source < SOURCE_COUNT; source++)
        read_source(&inputs->of[source], &dump_sources[source], file);
    if (!read_materials(inputs, input_block(file, "materials"), error))
        return false;

    const struct input heavier = input_block(file, "heavier_states");
    inputs->heavier = (struct heavier_states){
        input_number(heavier, "count"),
        input_number(heavier, "weight"),
        input_number(heavier, "mass"),
    };
    inputs->shower = read_shower(input_block(file, "shower"));
    inputs->proton_mass = input_number(input_block(file, "proton"), "mass");
    const struct input lhc = input_block(file, "LHC");
    inputs->lhc_energy = input_number(lhc, "energy");
    inputs->lhc_absorber = input_number(lhc, "absorber_m");
    inputs->lhc_target = input_choice(lhc, "target", (const char *const *)inputs->material_names);

    for (int beam = 0; beam < BEAM_COUNT; beam++)
        if (!collect_papers(&inputs->papers[beam], beam, file))
            return out_of_memory(error);
    return gauss_rule_init(&inputs->rule, DECAY_NODES, error);
}

void dump_inputs_free(struct dump_inputs *inputs)
{
    for (int n = 0; n < MAX_MATERIALS; n++)
        free(inputs->material_names[n]);
    for (int beam = 0; beam < BEAM_COUNT; beam++)
        citations_free(&inputs->papers[beam]);
}
