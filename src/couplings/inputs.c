#include "couplings/inputs.h"

bool running_inputs_load(struct running_inputs *inputs, const struct sm *sm,
                         const char *data_folder, struct error *error)
{
    struct input_file file;
    if (!input_open(&file, data_folder, "running.json", error))
        return false;
    const struct input scales = input_block(&file, "scales");
    inputs->sm = sm;
    inputs->default_ew_scale = input_number(scales, "ew_scale");
    inputs->quark_stop = input_number(scales, "quark_stop");
    trajectory_read(&inputs->trajectory, &file);
    return input_close(&file);
}
