#include "user/reference.h"

#include "reports/table.h"
#include "run/files.h"
#include "theory/channel.h"
#include "theory/shock.h"

#include <math.h>

/* ---- The files ---- */

/* A flow that varies along one axis. Its solver calls that axis x, or -x if `direction` is -1. */
typedef struct {
    esbgk_state (*state_at)(const void *solution, double x);
    const void *solution;
    int axis, direction;
    double origin; /* of the solver's x */
} profile;

static void turn_vector(const profile *line, double vector[2]) {
    double along = line->direction * vector[0], across = vector[1];
    vector[line->axis] = along;
    vector[1 - line->axis] = across;
}

static esbgk_state state_in_case(const profile *line, double position) {
    esbgk_state state = line->state_at(line->solution, line->direction * (position - line->origin));
    turn_vector(line, state.velocity);
    turn_vector(line, state.heat_flux);
    for (int m = 0; m < ESBGK_MAX_MODES; m++)
        turn_vector(line, state.mode_heat_flux[m]);
    if (line->axis == ESBGK_Y)
        state.stress =
            (esbgk_tensor){state.stress.yy, state.stress.xy, state.stress.xx, state.stress.zz};
    return state;
}

static esbgk_status write_fields(const esbgk_config *config, const profile *line,
                                 const char *directory, esbgk_error *error) {
    flow_fields fields = {0};
    esbgk_status status = fields_create(config, &fields, error);
    for (int j = 0; status == ESBGK_OK && j < fields.cells[1]; j++)
        for (int i = 0; i < fields.cells[0]; i++)
            fields.state[(size_t)j * (size_t)fields.cells[0] + (size_t)i] =
                state_in_case(line, fields_centre(&fields, line->axis, line->axis ? j : i));
    if (status == ESBGK_OK)
        status = write_file(directory, FIELDS_FILE, write_fields_csv, &fields, error);
    fields_free(&fields);
    return status;
}

static report_table *create_table(void) {
    return table_create("lrrl", (const char *[]){"quantity", "value", "uncertainty", "unit"});
}

static void add_row(report_table *table, const char *place, const char *name, double value,
                    double uncertainty, const char *unit) {
    table_add(table, "%s%s%s", place, *place ? "." : "", name);
    table_add(table, "%.9g", value);
    table_add(table, "%.1e", fabs(uncertainty));
    table_add(table, "%s", unit);
}

static void write_table_csv(FILE *out, const void *table) {
    table_write(out, TEXT_CSV, table);
}

/* Frees the table. */
static esbgk_status write_results(const esbgk_config *config, report_table *table,
                                  const profile *line, FILE *out, const char *directory,
                                  esbgk_error *error) {
    table_write(out, TEXT_PLAIN, table);
    esbgk_status status = write_file(directory, "fluxes.csv", write_table_csv, table, error);
    table_destroy(table);
    return status == ESBGK_OK ? write_fields(config, line, directory, error) : status;
}

/* ---- A channel. Each flow is solved on two grids: their difference bounds the finer's error. ----
 */

static esbgk_state channel_state(const void *solution, double x) {
    return channel_state_at(solution, x);
}

static report_table *channel_table(int axis, const channel_solution *coarse,
                                   const channel_solution *fine) {
    report_table *table = create_table();
    channel_flux imbalance = channel_imbalance(fine);
    for (int wall = 0; wall < 2; wall++) {
        const char *side = side_names[2 * axis + wall];
        channel_flux a = channel_wall_flux(fine, wall), b = channel_wall_flux(coarse, wall);
        add_row(table, side, "heat_flux", a.heat_flux,
                fabs(a.heat_flux - b.heat_flux) + fabs(imbalance.heat_flux), "W/m^2");
        add_row(table, side, "shear_stress", a.shear_stress,
                fabs(a.shear_stress - b.shear_stress) + fabs(imbalance.shear_stress), "Pa");
    }
    add_row(table, "", "mass_flow", channel_mass_flow(fine),
            channel_mass_flow(fine) - channel_mass_flow(coarse), "kg/(m s)");
    return table;
}

static esbgk_status solve_channel(const esbgk_config *config, FILE *out, const char *directory,
                                  esbgk_error *error) {
    channel_problem problem;
    channel_solution *coarse = NULL, *fine = NULL;
    esbgk_status status = channel_from_config(config, &problem, error);
    if (status == ESBGK_OK)
        status = channel_solve(&problem, 1, &coarse, error);
    if (status == ESBGK_OK)
        status = channel_solve(&problem, 2, &fine, error);
    if (status == ESBGK_OK) {
        profile line = {channel_state, fine, problem.axis, 1, config->origin[problem.axis]};
        fprintf(out, "Rarefaction parameter p H / (mu sqrt(2 R T)): %.4g\n",
                channel_rarefaction(&problem));
        status = write_results(config, channel_table(problem.axis, coarse, fine), &line, out,
                               directory, error);
        fprintf(out, "The model is %s\n", config->model->name);
    }
    channel_solution_free(coarse);
    channel_solution_free(fine);
    return status;
}

/* ---- A shock ---- */

static esbgk_state shock_state(const void *solution, double x) {
    return shock_at(solution, x);
}

static report_table *shock_table(const shock_problem *problem, const shock_place *place,
                                 const shock_solution *coarse, const shock_solution *fine) {
    report_table *table = create_table();
    shock_stream down = problem->downstream;
    double slope = shock_greatest_slope(fine);
    add_row(table, "", "greatest_slope", slope, slope - shock_greatest_slope(coarse),
            "of the density's rise per free path");
    add_row(table, "", "position", place->position, 0, "m");
    add_row(table, "upstream", "mach", problem->mach, 0, "");
    add_row(table, "upstream", "free_path", problem->free_path, 0, "m");
    add_row(table, "downstream", "density", down.density, 0, "kg/m^3");
    add_row(table, "downstream", "speed", down.velocity, 0, "m/s");
    add_row(table, "downstream", "temperature", down.temperature, 0, "K");
    return table;
}

static esbgk_status solve_shock(const esbgk_config *config, FILE *out, const char *directory,
                                esbgk_error *error) {
    shock_problem problem;
    shock_place place;
    shock_solution *coarse = NULL, *fine = NULL;
    esbgk_status status = shock_from_config(config, &problem, &place, error);
    if (status == ESBGK_OK)
        status = shock_solve(&problem, 0, &coarse, error);
    if (status == ESBGK_OK)
        status = shock_solve(&problem, 1, &fine, error);
    if (status == ESBGK_OK) {
        profile line = {shock_state, fine, place.axis, place.direction, place.position};
        fprintf(out, "A standing shock in an unbounded stream under the model %s\n",
                config->model->name);
        status = write_results(config, shock_table(&problem, &place, coarse, fine), &line, out,
                               directory, error);
    }
    shock_solution_free(coarse);
    shock_solution_free(fine);
    return status;
}

esbgk_status reference_solve(const esbgk_config *config, FILE *out, const char *directory,
                             esbgk_error *error) {
    return shock_is_in(config) ? solve_shock(config, out, directory, error)
                               : solve_channel(config, out, directory, error);
}
