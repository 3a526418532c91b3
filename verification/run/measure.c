/* Reads a run's result off its solver. */
#include "reports/system.h"
#include "run/state.h"

#include <math.h>
#include <stdlib.h>
#include <sys/resource.h>

static bool side_is_open(const esbgk_config *config, int side) {
    esbgk_boundary_type type = config->boundary[side].type;
    return type == ESBGK_INLET || type == ESBGK_OUTLET || type == ESBGK_RESERVOIR;
}

bool has_open_sides(const esbgk_config *config) {
    for (int side = 0; side < ESBGK_SIDES; side++)
        if (side_is_open(config, side))
            return true;
    return false;
}

/* A run on one thread may have neighbours in its process, which must not be counted. */
static double cpu_clock(const run_state *run) {
    bool alone = esbgk_get_config(run->solver)->threads == 1;
    return report_seconds(alone ? CLOCK_THREAD_CPUTIME_ID : CLOCK_PROCESS_CPUTIME_ID);
}

void measure_start_clocks(run_state *run) {
    run->wall_start = run->last_checkpoint = progress_now(&run->progress);
    run->cpu_start = cpu_clock(run);
}

void measure_seconds(const run_state *run, double *wall, double *cpu) {
    double used = cpu_clock(run) - run->cpu_start;
    split_sum(&run->split, &used, 1);
    *cpu = run->record.cpu_seconds + used;
    *wall = run->record.wall_seconds + (progress_now(&run->progress) - run->wall_start);
}

double measure_peak_memory(const run_state *run) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    double *bytes = report_allocate((size_t)run->split.count, sizeof(double)), most = 0;
    bytes[run->split.index] = 1024 * (double)usage.ru_maxrss;
    split_sum(&run->split, bytes, run->split.count);
    for (int k = 0; k < run->split.count; k++)
        most = fmax(most, bytes[k]);
    free(bytes);
    return most;
}

/* Without a through-flow, inflow and outflow are both noise. So they are measured against no less
 * than a flow at this share of the thermal speed. */
static const double least_mach_number = 1e-5;

static double mass_imbalance(const esbgk_config *config, const esbgk_flux *flux) {
    double inflow = 0, outflow = 0, least = 0;
    double thermal_speed =
        sqrt(config->gas.gas_constant * config->initial.temperature_translational);
    for (int side = 0; side < ESBGK_SIDES; side++) {
        if (!side_is_open(config, side))
            continue;
        bool low = side == ESBGK_LEFT || side == ESBGK_BOTTOM;
        double inward = low ? flux[side].mass_flow : -flux[side].mass_flow;
        *(inward > 0 ? &inflow : &outflow) += fabs(inward);
        least +=
            least_mach_number * flux[side].length * config->boundary[side].pressure / thermal_speed;
    }
    return least > 0 ? fabs(inflow - outflow) / fmax(least, fmax(inflow, outflow)) : 0;
}

void measure_flows(run_state *run) {
    run_result *result = &run->result;
    esbgk_progress progress = esbgk_get_progress(run->solver);
    esbgk_get_fluxes(run->solver, result->flux);
    result->steps = progress.steps;
    result->time = progress.time;
    result->mass = esbgk_get_totals(run->solver).mass;
    result->mass_covered = progress.mass_covered;
    result->mass_uncovered = progress.mass_uncovered;
    result->mass_drift =
        (result->mass + progress.mass_covered - progress.mass_uncovered - progress.initial_mass) /
        (progress.initial_mass > 0 ? progress.initial_mass : result->mass);
    result->repaired_cells = progress.repaired_cells;
    result->uncollided_cells = progress.uncollided_cells;
    result->mass_imbalance = mass_imbalance(&run->flow->config, result->flux);
    result->residual = run->record.report.residual;
    result->error = run->record.report.error;
}

/* A mode that the gas lacks has the temperature of translation. */
static esbgk_state flow_state(const esbgk_solver *solver, int modes, int i, int j) {
    esbgk_state state = esbgk_cell_state(solver, i, j);
    for (int m = modes; m < ESBGK_MAX_MODES; m++)
        state.mode_temperature[m] = state.temperature_translational;
    return state.density == 0 ? fields_vacuum : state;
}

static void read_states(void *solver, esbgk_box cells, void *data) {
    const esbgk_config *config = esbgk_get_config(solver);
    const int modes = esbgk_mode_count(config->model, &config->gas);
    esbgk_state *state = data;
    for (int i = cells.min[0], j = cells.min[1]; i < cells.max[0]; i++)
        *state++ = esbgk_is_gas(solver, i, j) ? flow_state(solver, modes, i, j) : (esbgk_state){0};
}

/* The first rank holds these moments for the whole domain, but never the distributions. */
esbgk_status measure_fields(run_state *run, esbgk_error *error) {
    const esbgk_config *config = &run->flow->config;
    flow_fields *fields = &run->result.fields;
    esbgk_status status =
        run->first && !fields->state ? fields_create(config, fields, error) : ESBGK_OK;
    status = split_agree(&run->split, status, error);
    if (status != ESBGK_OK)
        return status;
    size_t width = (size_t)config->cells[0];
    esbgk_state *row = run->first ? NULL : report_allocate(width, sizeof *row);
    for (int j = 0; j < config->cells[1]; j++)
        split_move_row(&run->split, TO_FIRST_RANK, (esbgk_box){{0, j}, {config->cells[0], j + 1}},
                       sizeof *row, row ? row : fields->state + (size_t)j * width, read_states,
                       run->solver);
    free(row);
    fields->time = esbgk_get_progress(run->solver).time;
    return ESBGK_OK;
}
