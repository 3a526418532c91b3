#include "checks/support/mapping.h"

mapping mapping_at(int index) {
    static const mapping mappings[MAPPINGS] = {
        [MAPPING_SWAP] = {true, {1, 1}, 1, 1, 1, 1},
        [MAPPING_MIRROR_X] = {false, {-1, 1}, 1, 1, 1, 1},
        [MAPPING_MIRROR_Y] = {false, {1, -1}, 1, 1, 1, 1},
        [MAPPING_UNITS] = {false, {1, 1}, 3e-7, 7e4, 1.3e-3, 2.1e-2},
    };
    return mappings[index];
}

mapping mapping_inverse(const mapping *m) {
    return (mapping){m->swap,      {m->sign[0], m->sign[1]}, 1 / m->density, 1 / m->length,
                     1 / m->speed, 1 / m->temperature};
}

void mapping_vector(const mapping *m, double v[2], double scale) {
    double x = v[m->swap], y = v[!m->swap];
    v[0] = m->sign[0] * scale * x;
    v[1] = m->sign[1] * scale * y;
}

static void map_sizes(const mapping *m, double v[2], double scale) {
    mapping_vector(&(mapping){m->swap, .sign = {1, 1}}, v, scale);
}

static void map_counts(const mapping *m, int n[2]) {
    int x = n[m->swap], y = n[!m->swap];
    n[0] = x;
    n[1] = y;
}

static double pressure_factor(const mapping *m) {
    return m->density * m->speed * m->speed;
}

void mapping_state(const mapping *m, esbgk_state *s) {
    const double pressure = pressure_factor(m);
    esbgk_tensor t = s->stress;
    s->density *= m->density;
    s->pressure *= pressure;
    s->temperature *= m->temperature;
    s->temperature_translational *= m->temperature;
    s->temperature_internal *= m->temperature;
    s->stress = (esbgk_tensor){pressure * (m->swap ? t.yy : t.xx),
                               pressure * m->sign[0] * m->sign[1] * t.xy,
                               pressure * (m->swap ? t.xx : t.yy), pressure * t.zz};
    mapping_vector(m, s->velocity, m->speed);
    mapping_vector(m, s->heat_flux, pressure * m->speed);
    for (int mode = 0; mode < ESBGK_MAX_MODES; mode++) {
        s->mode_temperature[mode] *= m->temperature;
        mapping_vector(m, s->mode_heat_flux[mode], pressure * m->speed);
    }
}

void mapping_gas(const mapping *m, esbgk_gas *gas) {
    gas->gas_constant *= m->speed * m->speed / m->temperature;
    gas->viscosity *= m->density * m->speed * m->length;
    gas->relaxation_time *= m->length / m->speed;
    gas->viscosity_temperature *= m->temperature;
    gas->parker_temperature *= m->temperature;
    gas->vibrational_temperature *= m->temperature;
}

/* It is its own inverse. */
static int map_side(const mapping *m, int side) {
    int axis = side / 2, end = side % 2;
    return side >= ESBGK_SIDES ? side : 2 * (axis ^ m->swap) + (end ^ (m->sign[axis] < 0));
}

static esbgk_boundary map_boundary(const mapping *m, esbgk_boundary b) {
    b.temperature *= m->temperature;
    b.pressure *= pressure_factor(m);
    b.heat_flux *= pressure_factor(m) * m->speed;
    mapping_vector(m, b.velocity, m->speed);
    return b;
}

static void map_box(const mapping *m, double min[2], double max[2]) {
    mapping_vector(m, min, m->length);
    mapping_vector(m, max, m->length);
    for (int axis = 0; axis < 2; axis++) {
        const double ends[2] = {min[axis], max[axis]};
        min[axis] = ends[m->sign[axis] < 0];
        max[axis] = ends[m->sign[axis] > 0];
    }
}

static void mapped_initial(void *context, double x, double y, esbgk_state *state) {
    const mapped_problem *image = context;
    const esbgk_config *source = image->source;
    const mapping back = mapping_inverse(&image->map);
    double point[2] = {x, y};
    mapping_vector(&back, point, back.length);
    *state = source->initial;
    source->initial_function(source->initial_context, point[0], point[1], state);
    mapping_state(&image->map, state);
}

static void mapped_boundary(void *context, int index, double x, double y, double t,
                            esbgk_boundary *values) {
    const mapped_problem *image = context;
    const esbgk_config *source = image->source;
    const mapping back = mapping_inverse(&image->map);
    double point[2] = {x, y};
    mapping_vector(&back, point, back.length);
    *values = map_boundary(&back, *values);
    source->boundary_function(source->boundary_context, map_side(&back, index), point[0], point[1],
                              t * back.length / back.speed, values);
    *values = map_boundary(&image->map, *values);
}

void mapping_problem(mapping m, const esbgk_config *source, mapped_problem *image) {
    *image = (mapped_problem){*source, m, .source = source};
    esbgk_config *c = &image->config;
    double far_corner[2] = {c->origin[0] + c->length[0], c->origin[1] + c->length[1]};
    mapping_gas(&m, &c->gas);
    mapping_state(&m, &c->initial);
    c->time_step *= m.length / m.speed;
    c->end_time *= m.length / m.speed;
    map_box(&m, c->origin, far_corner);
    map_sizes(&m, c->length, m.length);
    map_sizes(&m, c->velocity.max, m.speed);
    map_counts(&m, c->cells);
    map_counts(&m, c->velocity.points);
    mapping_vector(&m, c->acceleration, m.speed * m.speed / m.length);
    for (int side = 0; side < ESBGK_SIDES; side++)
        c->boundary[map_side(&m, side)] = map_boundary(&m, source->boundary[side]);
    for (int k = 0; k < c->solid_count && k < MAPPING_MOST_SOLIDS; k++) {
        esbgk_solid *solid = &image->solids[k];
        *solid = source->solids[k];
        solid->wall = map_boundary(&m, solid->wall);
        map_box(&m, solid->min, solid->max);
    }
    c->solids = image->solids;
    c->initial_function = source->initial_function ? mapped_initial : NULL;
    c->boundary_function = source->boundary_function ? mapped_boundary : NULL;
    c->initial_context = c->boundary_context = image;
}

static void compare_loads(const trial *source, const trial *image, const mapping *m,
                          trial_gap *gap) {
    esbgk_flux a[ESBGK_SIDES + MAPPING_MOST_SOLIDS], b[ESBGK_SIDES + MAPPING_MOST_SOLIDS];
    esbgk_get_fluxes(source->solver, a);
    esbgk_get_fluxes(image->solver, b);
    const double force = TRIAL_PRESSURE * TRIAL_LENGTH, scale = pressure_factor(m) * m->length;
    for (int k = 0; k < ESBGK_SIDES + source->config->solid_count; k++) {
        esbgk_flux *mapped = &b[map_side(m, k)];
        mapping_vector(m, mapped->force, 1 / scale);
        for (int axis = 0; axis < 2; axis++)
            trial_widen(gap, "a boundary's force",
                        (mapped->force[axis] - a[k].force[axis]) / force);
        trial_widen(gap, "a boundary's heat rate",
                    (mapped->heat_rate / (scale * m->speed) - a[k].heat_rate) /
                        (force * TRIAL_SPEED));
    }
}

void mapping_compare(const trial *source, const trial *image, const void *context, trial_gap *gap) {
    const mapping *m = context, back = mapping_inverse(m);
    const int *cells = source->config->cells;
    for (size_t cell = 0; cell < source->cells; cell++) {
        int index[2] = {(int)cell % cells[0], (int)cell / cells[0]};
        for (int axis = 0; axis < 2; axis++)
            index[axis] = m->sign[axis] < 0 ? cells[axis] - 1 - index[axis] : index[axis];
        map_counts(m, index);
        bool gas = esbgk_is_gas(image->solver, index[0], index[1]);
        trial_widen(gap, "the solid's place", gas != trial_is_gas(source, cell));
        if (!gas || !trial_is_gas(source, cell))
            continue;
        esbgk_state a = trial_state(source, cell),
                    b = esbgk_cell_state(image->solver, index[0], index[1]);
        mapping_state(&back, &b);
        trial_compare(gap, &a, &b);
    }
    compare_loads(source, image, m, gap);
}
