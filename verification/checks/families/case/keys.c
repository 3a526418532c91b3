/* The way from a case file to the run: each key against the same setting made in C. */
#include "case/keys.h"
#include "checks/families/case/family.h"
#include "checks/support/example.h"
#include "checks/support/outcome.h"
#include "checks/support/trial.h"

#include <math.h>
#include <string.h>

/* ---- One small flow in which every key matters, as a file and in C ---- */

#define R 290.0

static const char scene_text[] =
    "[gas]\n gas_constant = 290\n viscosity = 1e-3\n viscosity_temperature = 280\n"
    " viscosity_exponent = 0.7\n prandtl = 0.8\n internal_dof = 2\n collision_number = 6\n"
    " vibrational_temperature = 700\n vibrational_collision_number = 20\n"
    "[domain]\n length_x = 1e-3\n length_y = 8e-4\n cells_x = 8\n cells_y = 6\n"
    "[velocity]\n points = 10\n max = 1300\n"
    "[initial]\n pressure = 1740\n temperature = 300\n"
    "[boundary.left]\n type = wall\n temperature = 320\n"
    "[boundary.right]\n type = reservoir\n pressure = 1900\n temperature = 285\n"
    "[boundary.bottom]\n type = inlet\n pressure = 1800\n temperature = 310\n"
    "[boundary.top]\n type = outlet\n pressure = 1700\n"
    "[solid.a]\n x_min = 3.75e-4\n x_max = 6.25e-4\n y_min = 2.7e-4\n y_max = 5.3e-4\n"
    " temperature = 330\n"
    "[time]\n end = 1.6e-7\n";

static esbgk_config scene_config(esbgk_solid *solid) {
    *solid = (esbgk_solid){{3.75e-4, 2.7e-4}, {6.25e-4, 5.3e-4}, {ESBGK_WALL, .temperature = 330}};
    return (esbgk_config){
        .model = trial_vibrating_model(),
        .gas = {.gas_constant = R,
                .viscosity = 1e-3,
                .viscosity_temperature = 280,
                .viscosity_exponent = 0.7,
                .prandtl = 0.8,
                .internal_dof = 2,
                .collision_number = 6,
                .vibrational_temperature = 700,
                .vibrational_collision_number = 20},
        .length = {1e-3, 8e-4},
        .cells = {8, 6},
        .velocity = {.points = {10, 10}, .max = {1300, 1300}},
        .initial = {.density = 1740 / (R * 300), .temperature_translational = 300},
        .boundary = {{ESBGK_WALL, .temperature = 320},
                     {ESBGK_RESERVOIR, 285, .pressure = 1900},
                     {ESBGK_INLET, 310, .pressure = 1800},
                     {ESBGK_OUTLET, .pressure = 1700}},
        .solids = solid,
        .solid_count = 1,
        .end_time = 1.6e-7};
}

/* ---- The definitions of docs/cases.md ---- */

#define BOLTZMANN 1.380649e-23

static double sound(const esbgk_config *c, double temperature) {
    const model_equation gas = equation_of(c->model, &c->gas);
    return sqrt((1 + R / equation_heat_capacity(&gas, temperature)) * R * temperature);
}

/* The pressure at which mu sqrt(2 R T) / p is `path`. */
static double pressure_of_path(const esbgk_config *c, double temperature, double path) {
    return gas_viscosity(&c->gas, temperature) * sqrt(2 * R * temperature) / path;
}

/* Other free paths over that one. */
#define MAXWELL (sqrt(M_PI) / 2)
#define HARD_SPHERE (8 / (5 * sqrt(M_PI)))
#define VARIABLE_SPHERE ((5 - 2 * 0.7) * (7 - 2 * 0.7) / (15 * sqrt(M_PI)))

static void fill_to_path(esbgk_config *c, double path) {
    c->initial.density = pressure_of_path(c, 300, path) / (R * 300);
}

static void set_viscosity_table(esbgk_gas *gas) {
    gas->viscosity_law = ESBGK_TABLE;
    gas->table_rows = 3;
    memcpy(gas->table_temperature, (double[]){200, 305, 400}, 3 * sizeof(double));
    memcpy(gas->table_viscosity, (double[]){6e-4, 7e-4, 12e-4}, 3 * sizeof(double));
}

static void set_stress(esbgk_config *c, double xx, double yy) {
    c->initial.stress = (esbgk_tensor){.xx = xx, .yy = yy, .zz = -xx - yy};
}

static void set_heat_flux(esbgk_boundary *wall, double heat_flux) {
    *wall = (esbgk_boundary){ESBGK_WALL, .has_heat_flux = true, .heat_flux = heat_flux};
}

static void sloping_gas(void *context, double x, double y, esbgk_state *state) {
    (void)context;
    state->temperature_translational = 300 + 2e4 * x - 3e4 * y;
    state->density = 1740 / (R * state->temperature_translational);
}

/* `context` is the boundary that varies. */
static void sloping_wall(void *context, int index, double x, double y, double t,
                         esbgk_boundary *wall) {
    if (index == *(const int *)context)
        wall->temperature = 300 + 2e4 * x - 3e4 * y + 1e7 * t;
}

static void slope_wall(esbgk_config *c, const int *index) {
    c->boundary_function = sloping_wall;
    c->boundary_context = (void *)index;
    c->boundaries_change = true;
}

static const int left_side = ESBGK_LEFT, first_solid = ESBGK_SIDES;

/* ---- The keys. RUN(key, settings, the same in C), where `c` is the configuration and `s` the
 * solid. A key that does not change the gas has READ(key, settings, what then holds of `flow`).
 * ---- */

#define GAS c->gas
#define WALL c->boundary[ESBGK_LEFT]
#define STREAM c->boundary[ESBGK_RIGHT]
#define NO_POWER_LAW "gas.viscosity_exponent= "
#define STEADY "time.end=steady "
#define PROBE "probe.p.x_start=1e-4 probe.p.y_start=2e-4 probe.p.x_end=9e-4 probe.p.y_end=7e-4 "

// clang-format off
#define KEYS(RUN, READ) \
    READ("case.format_version", "case.format_version=1", flow->config.cells[0] == 8) \
    RUN("model.type", "model.type=polyatomic-esbgk gas.vibrational_temperature= gas.vibrational_collision_number=", \
        c->model = esbgk_model_named("polyatomic-esbgk"); GAS.vibrational_temperature = 0) \
    READ("gas.preset", "gas.preset=argon gas.gas_constant=", \
         fabs(flow->config.gas.gas_constant * 0.039948 / 8.314463 - 1) < 1e-3) \
    RUN("gas.gas_constant", "gas.gas_constant=300", GAS.gas_constant = 300; c->initial.density *= R / 300) \
    RUN("gas.relaxation_time", "gas.relaxation_time=2e-7", GAS.relaxation_time = 2e-7) \
    RUN("gas.viscosity_law", NO_POWER_LAW "gas.viscosity_law=sutherland gas.sutherland_temperature=0", \
        GAS.viscosity_exponent = 0.5) \
    RUN("gas.viscosity", "gas.viscosity=2e-3", GAS.viscosity = 2e-3) \
    RUN("gas.viscosity_temperature", "gas.viscosity_temperature=200", GAS.viscosity_temperature = 200) \
    RUN("gas.viscosity_exponent", "gas.viscosity_exponent=1", GAS.viscosity_exponent = 1) \
    RUN("gas.sutherland_temperature", NO_POWER_LAW "gas.sutherland_temperature=400", \
        GAS.viscosity_law = ESBGK_SUTHERLAND; GAS.sutherland_temperature = 400) \
    RUN("gas.viscosity_table", NO_POWER_LAW "gas.viscosity= gas.viscosity_temperature= " \
        "gas.viscosity_table=200,0.6e-3,305,0.7e-3,400,1.2e-3", set_viscosity_table(&GAS)) \
    RUN("gas.prandtl", "gas.prandtl=0.9", GAS.prandtl = 0.9) \
    RUN("gas.internal_dof", "gas.internal_dof=3", GAS.internal_dof = 3) \
    RUN("gas.bulk_viscosity_ratio", "gas.collision_number= gas.bulk_viscosity_ratio=1.2", \
        GAS.collision_number = 0; GAS.bulk_viscosity_ratio = 1.2) \
    RUN("gas.collision_number", "gas.collision_number=12", GAS.collision_number = 12) \
    RUN("gas.parker_temperature", "gas.parker_temperature=5", GAS.parker_temperature = 5) \
    RUN("gas.vibrational_temperature", "gas.vibrational_temperature=900", GAS.vibrational_temperature = 900) \
    RUN("gas.vibrational_collision_number", "gas.vibrational_collision_number=10", \
        GAS.vibrational_collision_number = 10) \
    RUN("domain.length_x", "domain.length_x=1.05e-3", c->length[0] = 1.05e-3) \
    RUN("domain.length_y", "domain.length_y=8.4e-4", c->length[1] = 8.4e-4) \
    RUN("domain.cells_x", "domain.cells_x=9", c->cells[0] = 9) \
    RUN("domain.cells_y", "domain.cells_y=7", c->cells[1] = 7) \
    RUN("domain.origin_x", "domain.origin_x=1e-4", c->origin[0] = 1e-4) \
    RUN("domain.origin_y", "domain.origin_y=-1e-4", c->origin[1] = -1e-4) \
    RUN("scales.length", "scales.length=3e-3 initial.rarefaction=12", fill_to_path(c, 3e-3 / 12)) \
    RUN("scales.free_path", "scales.free_path=hard-sphere initial.knudsen=0.2", fill_to_path(c, 2e-4 / HARD_SPHERE)) \
    RUN("scales.free_path-variable", "scales.free_path=variable-hard-sphere initial.knudsen=0.2", \
        fill_to_path(c, 2e-4 / VARIABLE_SPHERE)) \
    RUN("force.acceleration_x", "force.acceleration_x=2e6", c->acceleration[0] = 2e6) \
    RUN("force.acceleration_y", "force.acceleration_y=-2e6", c->acceleration[1] = -2e6) \
    RUN("velocity.rule", "velocity.rule=uniform", c->velocity.rule = ESBGK_UNIFORM) \
    RUN("velocity.points_x", "velocity.points_x=12", c->velocity.points[0] = 12) \
    RUN("velocity.points_y", "velocity.points_y=12", c->velocity.points[1] = 12) \
    RUN("velocity.max_x", "velocity.max_x=1200", c->velocity.max[0] = 1200) \
    RUN("velocity.max_y", "velocity.max_y=1200", c->velocity.max[1] = 1200) \
    RUN("initial.pressure", "initial.pressure=1600", c->initial.density = 1600 / (R * 300)) \
    RUN("initial.pressure-unit", "initial.pressure=16mbar", c->initial.density = 1600 / (R * 300)) \
    RUN("initial.density", "initial.density=0.021", c->initial.density = 0.021) \
    RUN("initial.number_density", "initial.number_density=4e23", c->initial.density = 4e23 * BOLTZMANN / R) \
    RUN("initial.knudsen", "scales.free_path=maxwell initial.knudsen=0.2", fill_to_path(c, 2e-4 / MAXWELL)) \
    RUN("initial.rarefaction", "initial.rarefaction=4", fill_to_path(c, 1e-3 / 4)) \
    RUN("initial.temperature", "initial.temperature=310", \
        c->initial.temperature_translational = 310; c->initial.density = 1740 / (R * 310)) \
    RUN("initial.temperature-formula", "initial.temperature=300+2e4*x-3e4*y", c->initial_function = sloping_gas) \
    RUN("initial.temperature_internal", "initial.temperature_internal=250", c->initial.temperature_internal = 250) \
    RUN("initial.temperature_vibrational", "initial.temperature_vibrational=350", c->initial.mode_temperature[1] = 350) \
    RUN("initial.velocity_x", "initial.velocity_x=30", c->initial.velocity[0] = 30) \
    RUN("initial.velocity_y", "initial.velocity_y=30", c->initial.velocity[1] = 30) \
    RUN("initial.mach_x", "initial.mach_x=-0.1", c->initial.velocity[0] = -0.1 * sound(c, 300)) \
    RUN("initial.mach_y", "initial.mach_y=0.1", c->initial.velocity[1] = 0.1 * sound(c, 300)) \
    RUN("initial.stress_xx", "initial.stress_xx=90", set_stress(c, 90, 0)) \
    RUN("initial.stress_yy", "initial.stress_yy=90", set_stress(c, 0, 90)) \
    RUN("initial.stress_xy", "initial.stress_xy=90", c->initial.stress.xy = 90) \
    RUN("initial.heat_flux_x", "initial.heat_flux_x=2e4", c->initial.heat_flux[0] = 2e4) \
    RUN("initial.heat_flux_y", "initial.heat_flux_y=2e4", c->initial.heat_flux[1] = 2e4) \
    RUN("boundary.type", "boundary.bottom.type=reservoir", c->boundary[ESBGK_BOTTOM].type = ESBGK_RESERVOIR) \
    RUN("boundary.type-specular", "boundary.left.type=specular boundary.left.temperature=", \
        WALL = (esbgk_boundary){.type = ESBGK_SPECULAR}) \
    RUN("boundary.temperature", "boundary.left.temperature=280", WALL.temperature = 280) \
    RUN("boundary.temperature-formula", "boundary.left.temperature=300+2e4*x-3e4*y+1e7*t", slope_wall(c, &left_side)) \
    RUN("boundary.heat_flux", "boundary.left.heat_flux=2e4", set_heat_flux(&WALL, 2e4)) \
    RUN("boundary.heat_flux-adiabatic", "boundary.left.heat_flux=adiabatic", set_heat_flux(&WALL, 0)) \
    RUN("boundary.pressure", "boundary.top.pressure=1650", c->boundary[ESBGK_TOP].pressure = 1650) \
    RUN("boundary.density", "boundary.right.density=0.02", STREAM.pressure = 0.02 * R * 285) \
    RUN("boundary.number_density", "boundary.right.number_density=4e23", STREAM.pressure = 4e23 * BOLTZMANN * 285) \
    RUN("boundary.knudsen", "scales.free_path=equivalent boundary.right.knudsen=0.25", \
        STREAM.pressure = pressure_of_path(c, 285, 2.5e-4)) \
    RUN("boundary.rarefaction", "boundary.right.rarefaction=5", STREAM.pressure = pressure_of_path(c, 285, 1e-3 / 5)) \
    RUN("boundary.velocity_x", "boundary.right.velocity_x=-40", STREAM.velocity[0] = -40) \
    RUN("boundary.velocity_y", "boundary.left.velocity_y=40", WALL.velocity[1] = 40) \
    RUN("boundary.mach_x", "boundary.right.mach_x=-0.1", STREAM.velocity[0] = -0.1 * sound(c, 285)) \
    RUN("boundary.mach_y", "boundary.right.mach_y=0.1", STREAM.velocity[1] = 0.1 * sound(c, 285)) \
    RUN("boundary.accommodation", "boundary.left.accommodation=0.7", WALL.specular_fraction = 0.3) \
    RUN("solid.x_min", "solid.a.x_min=2.5e-4", s->min[0] = 2.5e-4) \
    RUN("solid.x_max", "solid.a.x_max=7.5e-4", s->max[0] = 7.5e-4) \
    RUN("solid.y_min", "solid.a.y_min=4e-4", s->min[1] = 4e-4) \
    RUN("solid.y_max", "solid.a.y_max=4e-4", s->max[1] = 4e-4) \
    RUN("solid.temperature", "solid.a.temperature=280", s->wall.temperature = 280) \
    RUN("solid.temperature-formula", "solid.a.temperature=300+2e4*x-3e4*y+1e7*t", slope_wall(c, &first_solid)) \
    RUN("solid.heat_flux", "solid.a.heat_flux=-2e4", set_heat_flux(&s->wall, -2e4)) \
    RUN("solid.velocity_x", "solid.a.velocity_x=40", s->wall.velocity[0] = 40) \
    RUN("solid.velocity_y", "solid.a.velocity_y=40", s->wall.velocity[1] = 40) \
    RUN("solid.accommodation", "solid.a.accommodation=0.7", s->wall.specular_fraction = 0.3) \
    RUN("time.end", "time.end=2e-7", c->end_time = 2e-7) \
    RUN("time.order", "time.order=1", c->order = 1) \
    RUN("time.rule", "time.rule=euler", c->time_rule = esbgk_time_rule_at(0)) \
    RUN("time.interpolation", "time.interpolation=linear", c->interpolation = esbgk_interpolation_at(0)) \
    RUN("time.limiter", "time.limiter=yes", c->limiter = true) \
    RUN("time.cfl", "time.cfl=0.3", c->cfl = 0.3) \
    RUN("time.step", "time.step=2e-8", c->time_step = 2e-8) \
    READ("steady.tolerance", STEADY "steady.tolerance=3e-3", flow->steady && flow->steady_options.tolerance == 3e-3) \
    READ("steady.mass_balance", STEADY "steady.mass_balance=0.02", flow->mass_balance == 0.02) \
    READ("steady.accelerate", STEADY "steady.accelerate=no", flow->steady_options.plain) \
    READ("steady.history", STEADY "steady.history=7", flow->steady_options.history == 7) \
    READ("steady.max_steps", STEADY "steady.max_steps=123", flow->max_steps == 123) \
    READ("solver.backend", "solver.backend=vector-128", flow->config.backend == ESBGK_VECTOR_128) \
    READ("solver.derived_step", "solver.derived_step=yes", flow->config.derived_step) \
    READ("output.snapshots", "output.snapshots=9e-8,3e-8", \
         flow->snapshot_count == 2 && flow->snapshot_times[0] == 3e-8 && flow->snapshot_times[1] == 9e-8) \
    READ("output.snapshot_interval", "output.snapshot_interval=7e-8", \
         flow->snapshot_count == 3 && flow->snapshot_times[0] == 0 && flow->snapshot_times[2] == 2 * 7e-8) \
    READ("output.checkpoint_interval", "output.checkpoint_interval=77", flow->checkpoint_interval == 77) \
    READ("probe.x_start", PROBE, flow->probe_count == 1 && flow->probes->start[0] == 1e-4) \
    READ("probe.y_start", PROBE, flow->probe_count == 1 && flow->probes->start[1] == 2e-4) \
    READ("probe.x_end", PROBE, flow->probe_count == 1 && flow->probes->end[0] == 9e-4) \
    READ("probe.y_end", PROBE, flow->probe_count == 1 && flow->probes->end[1] == 7e-4) \
    READ("probe.points", PROBE "probe.p.points=13", flow->probe_count == 1 && flow->probes->points == 13)
// clang-format on

#define NAME(key, settings, code) key,
#define RUN_ROW(key, settings, code) {settings, true},
#define READ_ROW(key, settings, code) {settings, false},
#define IGNORE(key, settings, code)

static const char *const key_names[] = {KEYS(NAME, NAME)};
static const struct {
    const char *settings;
    bool changes_gas;
} rows[] = {KEYS(RUN_ROW, READ_ROW)};

const char *case_checked_key_at(int index) {
    return index < CHECK_COUNT(key_names) ? key_names[index] : NULL;
}

static void set_in_c(const char *name, esbgk_config *c, esbgk_solid *s) {
#define APPLY(key, settings, code)                                                                 \
    if (strcmp(name, key) == 0) {                                                                  \
        code;                                                                                      \
    }
    KEYS(APPLY, IGNORE)
}

static bool was_read(const char *name, const flow_case *flow) {
#define TEST(key, settings, code)                                                                  \
    if (strcmp(name, key) == 0)                                                                    \
        return code;
    KEYS(IGNORE, TEST)
    return false;
}

/* ---- Comparing ---- */

/* Between the fields from the file and those of the scene in C with the key `name` set. */
static esbgk_status compare_with_c(const char *name, const flow_fields *fields, trial_gap *gap,
                                   esbgk_error *error) {
    esbgk_solid solid;
    esbgk_config config = scene_config(&solid);
    set_in_c(name, &config, &solid);
    if (memcmp(config.cells, fields->cells, sizeof config.cells) != 0) {
        trial_widen(gap, "the number of cells", 1);
        return ESBGK_OK;
    }
    trial run;
    if (trial_open(&run, &config, error) && trial_finish(&run))
        for (size_t cell = 0; cell < run.cells; cell++) {
            const esbgk_state *found =
                fields_at(fields, (int)cell % config.cells[0], (int)cell / config.cells[0]);
            const esbgk_state wanted = trial_state(&run, cell);
            trial_widen(gap, "the place of the solid", (found != NULL) != trial_is_gas(&run, cell));
            if (found && trial_is_gas(&run, cell))
                trial_compare(gap, found, &wanted);
        }
    return trial_close(&run);
}

static esbgk_status judge_run(const char *name, example_run *run, check_outcome *outcome,
                              esbgk_error *error) {
    const double least_effect = 1e3 * outcome->tolerance;
    trial_gap gap = {0}, effect = {0};
    esbgk_status status = example_execute(run, NULL, error);
    if (status == ESBGK_OK)
        status = compare_with_c(name, &run->result.fields, &gap, error);
    if (status == ESBGK_OK)
        status = compare_with_c("", &run->result.fields, &effect, error);
    outcome_gap(outcome, gap);
    if (status == ESBGK_OK && !(effect.size > least_effect))
        return esbgk_fail(error, ESBGK_FAILED, NULL, "%s changes the gas by only %.2g", name,
                          effect.size);
    return status;
}

esbgk_status case_measure_key(const check_variant *variant, check_outcome *outcome,
                              esbgk_error *error) {
    example_run run = {0};
    esbgk_status status = example_parse(scene_text, trial_vibrating_model(),
                                        rows[variant->index].settings, &run.flow, error);
    if (status == ESBGK_OK && rows[variant->index].changes_gas)
        status = judge_run(variant->name, &run, outcome, error);
    else if (status == ESBGK_OK)
        outcome_gap(outcome,
                    (trial_gap){!was_read(variant->name, run.flow), "the case as it was read"});
    example_free(&run);
    return status;
}

/* ---- A model's own keys ---- */

esbgk_status case_measure_parameters(const check_variant *variant, check_outcome *outcome,
                                     esbgk_error *error) {
    const esbgk_model *model = variant->model;
    const esbgk_gas gas = trial_config(model, 2, 1).gas;
    flow_case *flow = NULL;
    const esbgk_status status =
        example_case("channel", test_gas_settings(model, &gas).text, NULL, &flow, error);
    trial_gap gap = {0};
    for (int i = 0; status == ESBGK_OK && i < esbgk_parameter_count(model); i++)
        trial_widen(&gap, model->parameter[i].name,
                    flow->config.gas.parameter[i] - gas.parameter[i]);
    outcome_gap(outcome, gap);
    case_free(flow);
    return status;
}

/* ---- No key is left out ---- */

static bool has_row(const char *section, const char *key) {
    char name[128];
    snprintf(name, sizeof name, "%.*s.%s", (int)strcspn(section, "."), section, key);
    for (int k = 0; k < CHECK_COUNT(key_names); k++)
        if (strcmp(key_names[k], name) == 0)
            return true;
    return strcmp(name, "model.file_digest") ==
           0; /* it needs a model that was loaded from a file */
}

esbgk_status case_count_unchecked(const check_variant *variant, check_outcome *outcome,
                                  esbgk_error *error) {
    (void)variant, (void)error;
    outcome->measured = outcome->reference = 0;
    for (const section_kind *section = case_sections; section->name; section++)
        for (const case_key *key = section->keys; key->name; key++)
            if (!has_row(section->name, key->name)) {
                outcome->measured++;
                check_note(outcome, "Add %s.%s to checks/families/case/keys.c", section->name,
                           key->name);
            }
    return ESBGK_OK;
}
