/* Inlets, outlets and reservoirs, on each side of the domain. */
#include "checks/support/boundary_cases.h"
#include "theory/free_stream.h"
#include "theory/riemann.h"

#include <math.h>

static double sound_speed_at(const esbgk_config *config, double rt) {
    const model_equation gas = trial_theory(config);
    const double r = config->gas.gas_constant;
    return sqrt((1 + r / equation_heat_capacity(&gas, rt / r)) * rt);
}

static double sound_speed(const esbgk_config *config) {
    return sound_speed_at(config, TRIAL_SPEED * TRIAL_SPEED);
}

static esbgk_boundary open_end(esbgk_boundary_type type, double pressure, double temperature) {
    return (esbgk_boundary){.type = type,
                            .pressure = pressure * TRIAL_PRESSURE,
                            .temperature = temperature * TRIAL_TEMPERATURE};
}

/* A stream that enters at `side`, at these Mach numbers across that side and along it. */
static void set_stream(esbgk_config *config, int side, double across, double along) {
    config->initial.velocity[axis_of(side)] = inward_sign(side) * across * sound_speed(config);
    config->initial.velocity[1 - axis_of(side)] = along * sound_speed(config);
}

static esbgk_config uniform_stream(const check_variant *variant) {
    esbgk_config config = line_from(variant, variant->index, 10, open_end(ESBGK_INLET, 1, 1),
                                    open_end(ESBGK_OUTLET, 1, 0.8));
    set_stream(&config, variant->index, 0.4, 0.15);
    config.cfl = 1.7;
    return config;
}

static esbgk_status measure_uniform(const check_variant *variant, check_outcome *outcome,
                                    esbgk_error *error) {
    const esbgk_config config = uniform_stream(variant);
    return measure_stillness(&config, 30, outcome, error);
}

/* BDF2's first step is one of first order, so a flux is read before each of the first three. */
static esbgk_status measure_mass_flow(const check_variant *variant, check_outcome *outcome,
                                      esbgk_error *error) {
    const int side = variant->index, axis = axis_of(side);
    const esbgk_config config = uniform_stream(variant);
    const double exact = TRIAL_DENSITY * config.initial.velocity[axis] * config.length[1 - axis];
    trial run;
    outcome->measured = outcome->reference = 0;
    trial_open(&run, &config, error);
    for (int step = 0; step < 3 && run.status == ESBGK_OK; step++) {
        esbgk_flux fluxes[ESBGK_SIDES];
        esbgk_get_fluxes(run.solver, fluxes);
        for (int end = 2 * axis; end < 2 * axis + 2; end++)
            outcome->measured =
                trial_max(outcome->measured, fabs(fluxes[end].mass_flow / exact - 1));
        trial_advance(&run, 1);
    }
    return trial_close(&run);
}

/* ---- What a Maxwellian carries through a plane ---- */

typedef struct {
    double density, across, along, rt; /* `across` points into the domain; rt is R T_tr */
    double internal_lag;               /* R (T_tr - T_int), the same for every mode */
} stream;

typedef struct {
    double mass, energy;
} transport;

static double internal_energy(const model_equation *equation, double rt) {
    return equation_thermal_energy(equation, rt / equation->gas.gas_constant) - 1.5 * rt;
}

/* By the molecules that fly into the domain (sign +1) or out of it (-1). */
static transport half_flux(stream gas, double sign, const model_equation *equation) {
    const half_stream half =
        free_stream_half(equation, (free_stream){gas.density, gas.rt / equation->gas.gas_constant,
                                                 sign * gas.across, gas.along});
    const double lag =
        internal_energy(equation, gas.rt) - internal_energy(equation, gas.rt - gas.internal_lag);
    return (transport){half.mass_flux, half.energy_flux - half.mass_flux * lag};
}

static double flux_error(const trial *run, int side, stream entering, stream leaving,
                         esbgk_flux *found) {
    esbgk_flux fluxes[ESBGK_SIDES];
    esbgk_get_fluxes(run->solver, fluxes);
    *found = fluxes[side];
    const transport in = half_flux(entering, 1, &run->gas);
    const transport out = half_flux(leaving, -1, &run->gas);
    const double width = run->config->length[1 - axis_of(side)], sign = inward_sign(side);
    return trial_max(fabs(sign * found->mass_flow / width / (in.mass - out.mass) - 1),
                     fabs(sign * found->heat_flux / (in.energy - out.energy) - 1));
}

static stream stream_at_rest(const esbgk_config *config, esbgk_boundary boundary) {
    const double rt = config->gas.gas_constant * boundary.temperature;
    return (stream){.density = boundary.pressure / rt, .rt = rt};
}

static esbgk_status measure_effusion(const check_variant *variant, check_outcome *outcome,
                                     esbgk_error *error) {
    const esbgk_boundary near = open_end(ESBGK_RESERVOIR, 1.5, 1.2);
    const esbgk_boundary far = open_end(ESBGK_RESERVOIR, 0.7, 0.9);
    esbgk_config config = line_from(variant, variant->index, 4, near, far);
    config.gas.relaxation_time = INFINITY;
    config.cfl = 0.9;
    trial run;
    if (trial_open(&run, &config, error) &&
        trial_settle(&run, (esbgk_steady_options){.tolerance = 1e-6})) {
        esbgk_flux found;
        outcome->measured = flux_error(&run, variant->index, stream_at_rest(&config, near),
                                       stream_at_rest(&config, far), &found);
        outcome->reference = 0;
    }
    return trial_close(&run);
}

/* The variant's side is an outlet into a vacuum, and then an inlet before one. */
static esbgk_status measure_vacuum(const check_variant *variant, check_outcome *outcome,
                                   esbgk_error *error) {
    const int side = variant->index;
    trial_gap gap = {0};
    esbgk_status status = ESBGK_OK;
    for (int inlet = 0; inlet < 2 && status == ESBGK_OK; inlet++) {
        const esbgk_boundary end = open_end(inlet ? ESBGK_INLET : ESBGK_OUTLET, inlet, 1);
        esbgk_config config = line_from(variant, side, 8, end, end);
        config.initial.density *= !inlet;
        config.order = 1; /* whose stencil carries just what the ghosts hold */
        config.velocity.points[axis_of(side)] = 32;
        const free_stream gas = {TRIAL_DENSITY, TRIAL_TEMPERATURE,
                                 .towards = inlet * sound_speed(&config)};
        trial run;
        if (trial_open(&run, &config, error)) {
            esbgk_flux flux[ESBGK_SIDES];
            esbgk_get_fluxes(run.solver, flux);
            const double entering = inward_sign(side) * flux[side].mass_flow / flux[side].length;
            trial_widen(&gap, "the mass flux",
                        entering / free_stream_half(&run.gas, gas).mass_flux - (inlet ? 1 : -1));
            trial_widen(&gap, "the faces reported",
                        flux[side].reversed_faces + flux[side].supersonic_faces);
        }
        status = trial_close(&run);
    }
    outcome_gap(outcome, gap);
    return status;
}

/* The resting gas after a wave has changed its speed by `speed`: a shock if that is positive, else
 * a rarefaction. It is the middle state of two streams that collide or part. */
static euler_state behind_wave(const model_equation *gas, double speed) {
    const euler_state left = {TRIAL_DENSITY, speed, TRIAL_PRESSURE};
    const euler_state right = {TRIAL_DENSITY, -speed, TRIAL_PRESSURE};
    euler_state state = riemann_solve(gas, left, right).inner[0];
    state.velocity = fabs(speed);
    return state;
}

/* ---- The conditions themselves, in the first step from a uniform stream ---- */

/* The gas that enters. The first three lie behind a weak wave, which runs from the boundary into
 * the stream: with the boundary's temperature, with the stream's entropy, or held to the speed of
 * sound. */
typedef enum {
    GIVEN_TEMPERATURE,
    SAME_ENTROPY,
    CHOKED,
    EXPANDED,
    SONIC,
    AT_REST,
    UNCHANGED
} entering_gas;

/* What that wave adds to the stream's Mach number. The kernel's conditions are linear in it, so
 * they differ from the exact wave by its square. */
#define WEAK_WAVE 1e-5

typedef struct {
    esbgk_boundary_type type;
    double mach;     /* of the stream into the domain */
    double wave;     /* +1 for a compression and -1 for a rarefaction; or else: */
    double pressure; /* of the boundary over the stream's */
    entering_gas expected;
    int reversed, supersonic;
} open_condition;

/* In the frame of the stream. */
static euler_state behind_weak_wave(const esbgk_config *config, const open_condition *condition) {
    const model_equation gas = trial_theory(config);
    return behind_wave(&gas, condition->wave * WEAK_WAVE * sound_speed(config));
}

static stream entering_stream(const esbgk_config *config, const open_condition *condition,
                              esbgk_boundary boundary, stream inside) {
    stream gas = stream_at_rest(config, boundary);
    if (condition->expected == AT_REST || condition->expected == UNCHANGED)
        return condition->expected == AT_REST ? gas : inside;
    gas.along = inside.along;
    if (condition->expected == SONIC) {
        gas.across = sound_speed_at(config, gas.rt);
        return gas;
    }
    if (condition->expected == EXPANDED) { /* T* / T = 2 / (gamma + 1) */
        gas.rt = 2 * inside.rt / (pow(sound_speed(config), 2) / inside.rt + 1);
        gas.density = boundary.pressure / gas.rt;
        gas.across = -sound_speed(config);
        return gas;
    }
    const euler_state behind = behind_weak_wave(config, condition);
    gas.across = condition->expected == CHOKED ? -sound_speed(config)
                                               : inside.across + condition->wave * behind.velocity;
    if (condition->expected != GIVEN_TEMPERATURE) {
        gas.density = behind.density;
        gas.rt = behind.pressure / behind.density;
    }
    return gas;
}

/* Moves energy from the internal motion to the translation, at the same T_eq. The conditions must
 * read T_eq, as the Euler equations do. */
static stream out_of_equilibrium(esbgk_config *config, stream gas) {
    const model_equation equation = trial_theory(config);
    const double r = config->gas.gas_constant, cooled = 0.95 * gas.rt;
    gas.rt += (internal_energy(&equation, gas.rt) - internal_energy(&equation, cooled)) / 1.5;
    gas.internal_lag = gas.rt - cooled;
    config->initial.temperature_translational = gas.rt / r;
    for (int m = 0; m < equation.modes; m++)
        config->initial.mode_temperature[m] = cooled / r;
    return gas;
}

static esbgk_status measure_condition(const check_variant *variant, check_outcome *outcome,
                                      esbgk_error *error) {
    const open_condition *condition = variant->record->data;
    const int side = variant->index;
    esbgk_boundary boundary = open_end(condition->type, condition->pressure, 1.15);
    esbgk_config config = line_from(variant, side, 8, boundary, open_end(ESBGK_INLET, 1.3, 1));
    if (condition->wave != 0)
        config.boundary[side].pressure = boundary.pressure =
            behind_weak_wave(&config, condition).pressure;
    set_stream(&config, side, condition->mach, 0.15);
    config.velocity.points[axis_of(side)] = 40;
    config.velocity.points[1 - axis_of(side)] = 12;
    config.order = 1; /* whose flux is exactly that of the two half-Maxwellians */
    const stream inside = {TRIAL_DENSITY, condition->mach * sound_speed(&config),
                           0.15 * sound_speed(&config), TRIAL_SPEED * TRIAL_SPEED, 0};
    const stream leaving = out_of_equilibrium(&config, inside);
    trial run;
    if (trial_open(&run, &config, error)) {
        esbgk_flux found;
        const stream entering = entering_stream(&config, condition, boundary, inside);
        outcome->measured = flux_error(&run, side, entering, leaving, &found);
        outcome->reference = 0;
        if (found.reversed_faces != condition->reversed ||
            found.supersonic_faces != condition->supersonic)
            run.status = esbgk_fail(error, ESBGK_FAILED, NULL,
                                    "%d reversed and %d supersonic faces were reported, not %d "
                                    "and %d",
                                    found.reversed_faces, found.supersonic_faces,
                                    condition->reversed, condition->supersonic);
    }
    return trial_close(&run);
}

/* ---- What the conditions lead to ---- */

static esbgk_status measure_flushing(const check_variant *variant, check_outcome *outcome,
                                     esbgk_error *error) {
    const esbgk_boundary inlet = open_end(ESBGK_INLET, 1.1, 1.3);
    esbgk_config config =
        line_from(variant, variant->index, 8, inlet, open_end(ESBGK_OUTLET, 1.1, 0.8));
    set_stream(&config, variant->index, 0.5, 0);
    config.velocity.points[axis_of(variant->index)] = 16;
    config.cfl = 1.5;
    config.end_time = 20 * TRIAL_TIME;
    trial run;
    if (trial_open(&run, &config, error) && trial_finish(&run)) {
        outcome->measured = outcome->reference = 0;
        for (size_t cell = 0; cell < run.cells; cell++) {
            const esbgk_state gas = trial_state(&run, cell);
            const double ratios[] = {gas.pressure / inlet.pressure,
                                     gas.temperature_translational / inlet.temperature,
                                     gas.temperature_internal / inlet.temperature};
            for (int k = 0; k < CHECK_COUNT(ratios); k++)
                outcome->measured = trial_max(outcome->measured, fabs(ratios[k] - 1));
        }
    }
    return trial_close(&run);
}

/* Relative to the jump across the wave, in the cells first <= depth < last. */
static double plateau_error(const trial *run, int side, int first, int last, euler_state exact) {
    double worst = 0;
    for (int depth = first; depth < last; depth++) {
        const esbgk_state gas = line_state(run, side, depth);
        const double errors[] = {
            (gas.pressure - exact.pressure) / (exact.pressure - TRIAL_PRESSURE),
            (gas.density - exact.density) / (exact.density - TRIAL_DENSITY),
            inward_sign(side) * gas.velocity[axis_of(side)] / exact.velocity - 1};
        for (int k = 0; k < CHECK_COUNT(errors); k++)
            worst = trial_max(worst, fabs(errors[k]));
    }
    return worst;
}

enum { TUBE_CELLS = 96, PLATEAU_CELLS = 4 };

static void plot_waves(check_outcome *outcome, const check_variant *variant, const trial *run,
                       const euler_state behind[2]) {
    const plot_axes axes = {.title = "Waves from an inlet and an outlet",
                            .x_label = "distance from the inlet / length",
                            .y_label = "pressure / initial pressure"};
    double x[TUBE_CELLS], pressure[TUBE_CELLS];
    for (int i = 0; i < TUBE_CELLS; i++) {
        x[i] = (i + 0.5) / TUBE_CELLS;
        pressure[i] = line_state(run, variant->index, i).pressure / TRIAL_PRESSURE;
    }
    check_plot_curve(outcome, &axes, check_model_look(variant->model, PLOT_LINE), TUBE_CELLS, x,
                     pressure);
    const double ends[] = {0.05, 0.95};
    const double exact[] = {behind[0].pressure / TRIAL_PRESSURE,
                            behind[1].pressure / TRIAL_PRESSURE};
    const plot_series look = {"exact", PLOT_POINTS, .style = PLOT_REFERENCE};
    check_plot_curve(outcome, &axes, look, 2, ends, exact);
}

static esbgk_status measure_waves(const check_variant *variant, check_outcome *outcome,
                                  esbgk_error *error) {
    const int side = variant->index, axis = axis_of(side);
    esbgk_config config = resting_box(variant);
    const model_equation gas = trial_theory(&config);
    const double speed = 0.2 * sound_speed(&config);
    const euler_state behind[2] = {behind_wave(&gas, speed), behind_wave(&gas, -speed)};
    const double compression = behind[0].pressure / TRIAL_PRESSURE;
    config = line_from(
        variant, side, TUBE_CELLS,
        open_end(ESBGK_INLET, compression, compression * TRIAL_DENSITY / behind[0].density),
        open_end(ESBGK_OUTLET, behind[1].pressure / TRIAL_PRESSURE, 1));
    config.gas.relaxation_time = 1e-9 * TRIAL_TIME;
    config.velocity.points[axis] = 12;
    config.cfl = 0.9;
    config.end_time = 0.4 * config.length[axis] / sound_speed(&config);
    trial run;
    if (trial_open(&run, &config, error) && trial_finish(&run)) {
        const double inlet = plateau_error(&run, side, 0, PLATEAU_CELLS, behind[0]);
        const double outlet =
            plateau_error(&run, side, TUBE_CELLS - PLATEAU_CELLS, TUBE_CELLS, behind[1]);
        outcome->measured = trial_max(inlet, outlet);
        outcome->reference = 0;
        check_note(outcome, "%.2g at the inlet, %.2g at the outlet", inlet, outlet);
        if (side == ESBGK_LEFT)
            plot_waves(outcome, variant, &run, behind);
    }
    return trial_close(&run);
}

#define FIRST_STEP                                                                                 \
    .reference = "The mass and energy fluxes of two drifting half-Maxwellians. Where a wave "      \
                 "enters, it is the exact one of Riemann's problem.",                              \
    .metric = METRIC_ABSOLUTE, .tolerance = 2e-9,                                                  \
    .tolerance_reason = "The wave has a strength of 1e-5, and the conditions are linear: twenty "  \
                        "times its square. The velocities integrate to 1e-11.",                    \
    .covers = PAPER_OPEN_BOUNDARIES, .each_model = true, .parameter = EACH_SIDE,                   \
    .measure = measure_condition

static const check checks[] = {
    {.id = "open/uniform-stream",
     .claim = "An oblique uniform stream passes an inlet and an outlet unchanged.",
     .reference = "The initial state.",
     .metric = METRIC_ABSOLUTE,
     .tolerance = 1e-11,
     .tolerance_reason = "Round-off over 30 steps.",
     .covers = PAPER_OPEN_BOUNDARIES,
     .each_order = true,
     .parameter = EACH_SIDE,
     .measure = measure_uniform},
    {.id = "open/uniform-mass-flow",
     .claim = "Both ends report the mass flow of a uniform stream, from the first step on.",
     .reference = "The density times the velocity times the width.",
     .metric = METRIC_ABSOLUTE,
     .tolerance = 1e-11,
     .tolerance_reason = "Round-off.",
     .covers = PAPER_OPEN_BOUNDARIES,
     .each_order = true,
     .parameter = EACH_SIDE,
     .measure = measure_mass_flow},
    {.id = "open/inlet",
     .claim = "An inlet emits gas of its own temperature, with the pressure and the speed behind "
              "the wave that it sends in.",
     FIRST_STEP,
     .data = &(const open_condition){ESBGK_INLET, 0.3, .wave = 1, .expected = GIVEN_TEMPERATURE}},
    {.id = "open/outlet",
     .claim = "An outlet emits the gas behind the wave that it sends in.",
     FIRST_STEP,
     .data = &(const open_condition){ESBGK_OUTLET, -0.3, .wave = -1, .expected = SAME_ENTROPY}},
    {.id = "open/reservoir",
     .claim = "A reservoir emits its Maxwellian at rest, whatever the flow.",
     FIRST_STEP,
     .data = &(const open_condition){ESBGK_RESERVOIR, 0.3, .pressure = 1.2, .expected = AT_REST}},
    {.id = "open/backflow",
     .claim = "Backflow at an outlet has the outlet's temperature, and is reported.",
     FIRST_STEP,
     .data = &(const open_condition){ESBGK_OUTLET, 0.2, .wave = 1, .expected = GIVEN_TEMPERATURE,
                                     .reversed = 1}},
    {.id = "open/supersonic-outflow",
     .claim = "Supersonic outflow ignores a lower pressure, and is reported.",
     FIRST_STEP,
     .data = &(const open_condition){ESBGK_OUTLET, -1.2, .pressure = 0.8, .expected = UNCHANGED,
                                     .supersonic = 1}},
    {.id = "open/choked-outflow",
     .claim = "A low outlet pressure draws a subsonic stream no faster than sound.",
     FIRST_STEP,
     .data =
         &(const open_condition){ESBGK_OUTLET, -1 + WEAK_WAVE / 2, .wave = -1, .expected = CHOKED}},
    {.id = "open/expanded-outflow",
     .claim = "However low the outlet pressure, the gas that leaves cools only to its sonic "
              "temperature.",
     FIRST_STEP,
     .data = &(const open_condition){ESBGK_OUTLET, -0.7, .pressure = 0.2, .expected = EXPANDED}},
    {.id = "open/inlet-reversed",
     .claim = "Flow out of an inlet is reported.",
     FIRST_STEP,
     .data = &(const open_condition){ESBGK_INLET, -0.2, .wave = -1, .expected = GIVEN_TEMPERATURE,
                                     .reversed = 1}},
    {.id = "open/supersonic-inflow",
     .claim = "Supersonic inflow is held to the speed of sound, and is reported.",
     FIRST_STEP,
     .data = &(const open_condition){ESBGK_INLET, 0.95, .pressure = 1.4, .expected = SONIC,
                                     .supersonic = 1}},
    {.id = "open/effusion",
     .claim = "Without collisions two reservoirs exchange mass and energy by effusion.",
     .reference = "The mass and energy fluxes of two half-Maxwellians at rest.",
     .metric = METRIC_ABSOLUTE,
     .tolerance = 1e-5,
     .tolerance_reason = "Ten times the tolerance of the steady state.",
     .covers = PAPER_OPEN_BOUNDARIES,
     .each_order = true,
     .parameter = EACH_SIDE,
     .measure = measure_effusion},
    {.id = "open/vacuum",
     .claim = "Gas effuses through an outlet into a vacuum, and an inlet feeds a vacuum at the "
              "speed of sound.",
     .reference = "The mass flux of a half-Maxwellian",
     .metric = METRIC_ABSOLUTE,
     .tolerance = 1e-6,
     .tolerance_reason = "The quadrature on 32 velocities.",
     .parameter = EACH_SIDE,
     .measure = measure_vacuum},
    {.id = "open/flushing",
     .claim = "A stream takes on the pressure and the temperatures that its inlet imposes.",
     .reference = "The inlet's pressure and temperature.",
     .metric = METRIC_ABSOLUTE,
     .tolerance = 1e-7,
     .tolerance_reason = "The gas is replaced ten times, which leaves under a tenth of this.",
     .covers = PAPER_OPEN_BOUNDARIES,
     .each_order = true,
     .parameter = EACH_SIDE,
     .measure = measure_flushing},
    {.id = "open/waves",
     .claim =
         "An inlet above the gas's pressure sends in a shock, an outlet below it a rarefaction.",
     .reference = "The exact states behind both waves, from Riemann's problem.",
     .metric = METRIC_ABSOLUTE,
     .tolerance = 3e-3,
     .tolerance_reason = "Five times the ripples that the sudden start leaves on 96 cells.",
     .covers = PAPER_OPEN_BOUNDARIES | PAPER_EULER_LIMIT,
     .each_model = true,
     .parameter = EACH_SIDE,
     .measure = measure_waves},
};

const check_family open_family = {
    "open", "Open boundaries",
    "Inlets, outlets and reservoirs on each side of the domain, against exact fluxes and waves.",
    CHECK_LIST(checks)};
