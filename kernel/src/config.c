#include "config.h"
#include "gas.h"

double esbgk_cell_centre(const esbgk_config *config, int axis, int index) {
    return config->origin[axis] + (index + 0.5) * sl_cell_width(config, axis);
}

static int nearest_face(const esbgk_config *config, int axis, double position) {
    const double face = (position - config->origin[axis]) / sl_cell_width(config, axis);
    return face <= 0 ? 0 : face < config->cells[axis] ? (int)(face + 0.5) : config->cells[axis];
}

esbgk_box esbgk_solid_box(const esbgk_config *config, const esbgk_solid *solid) {
    esbgk_box box;
    for (int axis = 0; axis < 2; axis++) {
        box.min[axis] = nearest_face(config, axis, solid->min[axis]);
        box.max[axis] = nearest_face(config, axis, solid->max[axis]);
    }
    return box;
}

int sl_solid_at(const esbgk_config *config, int i, int j) {
    const int nx = config->cells[ESBGK_X], ny = config->cells[ESBGK_Y];
    i = (i % nx + nx) % nx;
    j = (j % ny + ny) % ny;
    for (int solid = config->solid_count - 1; solid >= 0; solid--) {
        const esbgk_box box = esbgk_solid_box(config, &config->solids[solid]);
        if (i >= box.min[0] && i < box.max[0] && j >= box.min[1] && j < box.max[1])
            return solid;
    }
    return -1;
}

int sl_boundary_at(const esbgk_config *config, int axis, int line, int place) {
    if (!sl_is_periodic(config, axis) && (place < 0 || place >= config->cells[axis]))
        return 2 * axis + (place >= 0);
    const int solid =
        axis == ESBGK_X ? sl_solid_at(config, place, line) : sl_solid_at(config, line, place);
    return solid < 0 ? SL_GAS : ESBGK_SIDES + solid;
}

double sl_relaxation_time(const esbgk_config *config, double density, double temperature) {
    const double rt = config->gas.gas_constant * temperature, delta = sl_internal_dof(config);
    const esbgk_moments gas = {.density = density,
                               .covariance = {.xx = rt, .yy = rt, .zz = rt},
                               .internal_energy =
                                   sl_internal_energy(&config->gas, delta, temperature)};
    return 1 / config->model->relax(&config->gas, &gas, 0).collision_rate;
}

int sl_reach(const esbgk_config *config, int axis, int steps) {
    if (!sl_is_active(config, axis))
        return 0;
    const double shift = steps * config->time_step * sl_crossing_rate(config, axis);
    return (int)(shift * (1 + 1e-12)) + config->order; /* errs upwards at a whole number */
}

esbgk_box esbgk_stored_box(const esbgk_config *config, esbgk_box part) {
    for (int axis = 0; axis < 2; axis++) {
        const int halo = sl_reach(config, axis, config->order);
        part.min[axis] -= halo;
        part.max[axis] += halo;
        if (!sl_is_periodic(config, axis)) {
            part.min[axis] = sl_max(part.min[axis], 0);
            part.max[axis] = sl_min(part.max[axis], config->cells[axis]);
        }
    }
    return part;
}
