/* The kernel's set-up: what it refuses, what it warns of, what it chooses and what it estimates. */
#include "checks/families/setup/setup.h"

#include "case/models.h"
#include "checks/support/mapping.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

esbgk_config *setup_scene(setup_row *row) {
    const esbgk_boundary wall = {ESBGK_WALL, .temperature = TRIAL_TEMPERATURE};
    *row = (setup_row){
        trial_config(esbgk_model_named("polyatomic-esbgk"), 2, 0.1),
        .solid = {{TRIAL_LENGTH * 3 / 8, 0}, {TRIAL_LENGTH * 5 / 8, TRIAL_LENGTH}, wall}};
    esbgk_config *c = &row->config;
    c->cells[ESBGK_X] = 8;
    LEFT = RIGHT = wall;
    c->solids = &row->solid;
    return c;
}

void setup_open(esbgk_boundary *side, esbgk_boundary_type type) {
    *side = (esbgk_boundary){type, TRIAL_TEMPERATURE, .pressure = TRIAL_PRESSURE};
}

void setup_periodic(esbgk_config *c) {
    LEFT = RIGHT = (esbgk_boundary){.type = ESBGK_PERIODIC};
}

static void swing_wall(void *context, int index, double x, double y, double t,
                       esbgk_boundary *wall) {
    (void)index, (void)x, (void)y;
    const wall_swing *swing = context;
    wall->temperature += swing->amplitude * sin(swing->frequency * t);
}

void setup_swing(setup_row *row, double amplitude, double frequency) {
    row->swing = (wall_swing){amplitude, frequency};
    row->config.boundary_function = swing_wall;
    row->config.boundary_context = &row->swing;
    row->config.boundaries_change = true;
}

/* ---- Both sides of a limit ---- */

void setup_keep_first_warning(void *context, const char *key, const char *message) {
    esbgk_error *said = context;
    if (!*said->message)
        esbgk_fail(said, ESBGK_OK, key, "%s", message);
}

/* The key of the same setting along the other axis, from the heap. */
static char *swapped_key(const char *key) {
    static const char *const pairs[] = {"left", "bottom", "right", "top", "_x", "_y", ".x_", ".y_"};
    char *swapped = report_format("%s", "");
    while (*key) {
        int k = 0;
        while (k < CHECK_COUNT(pairs) && strncmp(key, pairs[k], strlen(pairs[k])) != 0)
            k++;
        char *longer = k < CHECK_COUNT(pairs) ? report_format("%s%s", swapped, pairs[k ^ 1])
                                              : report_format("%s%c", swapped, *key);
        key += k < CHECK_COUNT(pairs) ? strlen(pairs[k]) : 1;
        free(swapped);
        swapped = longer;
    }
    return swapped;
}

/* With a NULL key, nothing may be said. */
static void demand_answer(esbgk_config *config, bool refused, const char *key, const char *quote,
                          check_outcome *outcome) {
    esbgk_error said = {0};
    const esbgk_status status =
        esbgk_resolve(config, refused ? NULL : setup_keep_first_warning, &said, &said);
    char *what =
        report_format("it says %s %s; but it says %s %.300s", key ? key : "nothing",
                      key ? quote : "", said.key, *said.message ? said.message : "nothing");
    outcome_demand(
        outcome,
        status == (key && refused ? ESBGK_BAD_INPUT : ESBGK_OK) &&
            (key ? strcmp(said.key, key) == 0 && *said.message && strstr(said.message, quote)
                 : !*said.message),
        what);
    free(what);
}

void setup_try_limit(setup_change *change, int index, const setup_limit *limit, bool refused,
                     check_outcome *outcome) {
    char *other_key = swapped_key(limit->key), *value = report_format("not %.9g", limit->value[1]);
    for (int bad = 0; bad < 2; bad++) {
        setup_row row;
        mapped_problem image;
        change(index, limit->value[bad], &row, setup_scene(&row));
        if (!row.keeps_axes) {
            mapping_problem(mapping_at(MAPPING_SWAP), &row.config, &image);
            demand_answer(&image.config, refused, bad ? other_key : NULL, "", outcome);
        }
        demand_answer(&row.config, refused, bad ? limit->key : NULL, row.quote ? row.quote : value,
                      outcome);
    }
    free(other_key);
    free(value);
}

/* ---- A model's parameters ---- */

static bool is_refused(esbgk_config config, int index, double value) {
    char key[sizeof((esbgk_error){0}).key];
    snprintf(key, sizeof key, "model.%s", config.model->parameter[index].name);
    config.gas.parameter[index] = value;
    esbgk_error said = {0};
    return esbgk_resolve(&config, NULL, NULL, &said) == ESBGK_BAD_INPUT &&
           strcmp(said.key, key) == 0;
}

static esbgk_status measure_ranges(const check_variant *variant, check_outcome *outcome,
                                   esbgk_error *error) {
    (void)error;
    const esbgk_config config = trial_config(variant->model, 2, 0.1);
    esbgk_config silent = config;
    memset(silent.gas.parameter, 0, sizeof silent.gas.parameter);
    memset(silent.gas.parameter_given, 0, sizeof silent.gas.parameter_given);
    esbgk_resolve(&silent, NULL, NULL, NULL); /* the defaults need not suit this gas */
    trial_gap gap = {0};
    for (int i = 0; i < esbgk_parameter_count(variant->model); i++) {
        const esbgk_parameter *own = &variant->model->parameter[i];
        const double below = isfinite(own->min) ? nextafter(own->min, -INFINITY) : NAN;
        const double above = isfinite(own->max) ? nextafter(own->max, INFINITY) : NAN;
        trial_widen(&gap, own->name,
                    (silent.gas.parameter[i] != own->default_value) +
                        !is_refused(config, i, below) + !is_refused(config, i, above));
    }
    outcome_gap(outcome, gap);
    return ESBGK_OK;
}

static const char *needs_built_in_parameters(const check_variant *variant) {
    return models_origin(variant->model)
               ? "A model of your own may refuse its parameters for other reasons."
               : check_needs_parameters(variant);
}

/* Energy is exchanged in nearly every collision, which is where parameters most often fail. */
static esbgk_status measure_admission(const check_variant *variant, check_outcome *outcome,
                                      esbgk_error *error) {
    enum { SETS = 400 };
    (void)error;
    esbgk_gas gas = trial_config(variant->model, 2, 0.1).gas;
    gas.collision_number = 1.1;
    int refused = 0;
    outcome->measured = outcome->reference = 0;
    for (int set = 1; set <= SETS; set++) {
        test_gas_set_parameters(variant->model, &gas, set);
        const model_equation equation = equation_of(variant->model, &gas);
        const gas_coefficients c = coefficients_of(&equation, TRIAL_DENSITY, TRIAL_TEMPERATURE);
        const bool decays = c.stress_rate > 0 && c.heat_flux.slowest > 0;
        const bool admitted = test_gas_admitted(variant->model, &gas, TRIAL_TEMPERATURE, NULL);
        refused += !admitted;
        outcome->measured += admitted != decays;
    }
    check_note(outcome, "%d of %d sets were refused", refused, SETS);
    return ESBGK_OK;
}

/* ---- Memory ---- */

enum { FIRST_ORDER, SECOND_ORDER, MONATOMIC, PLAIN, PART, WALLS, VARYING_WALLS };

/* On a large grid the distributions are nearly all. Nothing is allocated. */
static esbgk_status measure_memory(const check_variant *variant, check_outcome *outcome,
                                   esbgk_error *error) {
    enum { ROWS = 2000, VELOCITIES = 16 * 16 };
    const int kind = variant->index, columns = kind >= WALLS ? 8 : 3000,
              owned_rows = kind == PART ? ROWS / 2 : ROWS;
    setup_row row;
    esbgk_config config = *setup_scene(&row);
    config.cells[ESBGK_X] = columns;
    config.cells[ESBGK_Y] = ROWS;
    config.part = (esbgk_box){{0, ROWS - owned_rows}, {columns, ROWS}};
    config.order = kind == FIRST_ORDER ? 1 : 2;
    config.gas.internal_dof *= kind != MONATOMIC;
    config.backend = kind == PLAIN ? ESBGK_PLAIN : ESBGK_FASTEST;
    config.threads = 1;
    config.boundary_function = kind == VARYING_WALLS ? swing_wall : NULL;
    config.boundary_context = &row.swing;
    const esbgk_status status = esbgk_resolve(&config, NULL, NULL, error);
    const int copies = config.order + (kind == PLAIN), distributions = kind == MONATOMIC ? 2 : 3;
    /* Each face has two ghosts for each level and, if it varies, the cell that it emits. */
    const int beyond_walls = 2 * (2 * config.order + (kind == VARYING_WALLS));
    outcome->measured = status == ESBGK_OK ? esbgk_memory_need(&config) : NAN;
    outcome->reference = (double)sizeof(double) * (copies * columns + beyond_walls) *
                         distributions * VELOCITIES * owned_rows;
    return status;
}

#define ROWS_OF(function) .parameter = {"", "", .name_at = (function)}
#define A_COUNT .metric = METRIC_ABSOLUTE, .tolerance_reason = "It is a count."

static const check checks[] = {
    {.id = "setup/refusal",
     .claim = "An impossible setting is refused under its own key, with its value, and a possible "
              "one beside it is accepted.",
     .reference = "No wrong answer, on either side of the limit and along either axis",
     A_COUNT,
     ROWS_OF(setup_refusal_at),
     .measure = setup_refusal},
    {.id = "setup/warning",
     .claim = "A doubtful setting draws a warning under its own key, with the right numbers, and a "
              "sound one beside it "
              "draws none.",
     .reference = "No wrong answer, on either side of the limit and along either axis",
     A_COUNT,
     ROWS_OF(setup_warning_at),
     .measure = setup_warning},
    {.id = "setup/grid-in-a-run",
     .claim = "During a run, the velocity grid draws a warning if it misses the moments of any "
              "cell by 1%, unless that gas is thin or does not collide.",
     .reference = "The moments of that cell's Maxwellian, summed on the grid",
     A_COUNT,
     .parameter = CHECK_NAMES("good", "fast", "cold", "thin", "too-thin", "collisionless"),
     .measure = setup_grid_in_a_run},
    {.id = "setup/failure",
     .claim = "A call that cannot be carried out returns the right status, and names the setting.",
     .reference = "No wrong answer",
     A_COUNT,
     ROWS_OF(setup_failure_at),
     .measure = setup_failure},
    {.id = "setup/default",
     .claim = "The time step, the velocities and the other defaults follow their documented rules.",
     .reference =
         "The rules of docs/method.md. They are choices, so this only guards against change",
     .tolerance = 1e-9,
     .tolerance_reason = "The differences that give a decay rate.",
     ROWS_OF(setup_default_at),
     .measure = setup_default},
    {.id = "setup/velocity-coverage",
     .claim = "The default velocity grid integrates the hottest, coldest and fastest gas that a "
              "flow is known to make.",
     .reference =
         "The moments of that Maxwellian; its state from the data, or from the Euler equations",
     .metric = METRIC_ABSOLUTE,
     .tolerance = 1e-4,
     .tolerance_reason =
         "Five times the 2e-5 that the grid is chosen for. Past a pressure ratio of 10 the kernel "
         "knows the states only roughly, and the bound is the 1% at which it warns.",
     ROWS_OF(setup_coverage_at),
     .measure = setup_coverage},
    {.id = "setup/images",
     .claim = "The defaults are the same in a mirror, along the other axis and in other units, and "
              "choosing them twice changes nothing.",
     .reference = "Each case of setup/default and setup/velocity-coverage, before the change",
     .metric = METRIC_ABSOLUTE,
     .tolerance = 1e-6,
     .tolerance_reason = "The differences that give a frequency.",
     .parameter = MAPPING_NAMES,
     .measure = setup_images},
    {.id = "setup/parameter-range",
     .claim = "A model's parameter takes its default, and is refused just outside its range.",
     .reference = "The model's declaration",
     A_COUNT,
     .each_model = true,
     .excuse = check_needs_parameters,
     .measure = measure_ranges},
    {.id = "setup/parameter-admission",
     .claim = "Within their ranges, a model refuses just those parameters with which a stress or a "
              "heat flux would not decay.",
     .reference = "The decay rates of its equation",
     A_COUNT,
     .each_model = true,
     .excuse = needs_built_in_parameters,
     .measure = measure_admission},
    {.id = "setup/memory",
     .claim = "The estimate of memory counts every time level, distribution and owned cell.",
     .reference = "Eight bytes for each value; the plain back end has one more copy",
     .unit = "bytes",
     .tolerance = 0.02,
     .tolerance_reason = "Halos, the lists of faces, and scratch.",
     .parameter = CHECK_NAMES("first-order", "second-order", "monatomic", "plain", "part", "walls",
                              "varying-walls"),
     .measure = measure_memory},
};

const check_family setup_family = {"setup", "Set-up",
                                   "Each check makes one small change to a channel, and reads what "
                                   "the kernel says or chooses. No flow is solved.",
                                   CHECK_LIST(checks)};
