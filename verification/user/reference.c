#include "user/reference.h"

#include "reports/table.h"
#include "run/files.h"
#include "theory/channel.h"

#include <math.h>

/* Solved on two grids: their difference bounds the error of the finer. */
typedef struct {
    const esbgk_config *config;
    channel_problem problem;
    channel_solution *coarse, *fine;
} reference;

static esbgk_state state_at(const reference *r, double x) {
    channel_point gas = channel_at(r->fine, x);
    esbgk_state state = {.density = gas.density,
                         .temperature = gas.temperature,
                         .temperature_translational = gas.temperature_translational,
                         .temperature_internal = gas.temperature_internal,
                         .pressure = gas.pressure,
                         .stress.xy = gas.shear_stress};
    int across = r->problem.axis;
    state.velocity[1 - across] = gas.velocity;
    state.heat_flux[across] = gas.heat_flux;
    state.heat_flux[1 - across] = gas.heat_flux_along;
    return state;
}

static esbgk_status write_fields(const reference *r, const char *directory, esbgk_error *error) {
    flow_fields fields = {0};
    esbgk_status status = fields_create(r->config, &fields, error);
    int across = r->problem.axis;
    for (int j = 0; status == ESBGK_OK && j < fields.cells[1]; j++)
        for (int i = 0; i < fields.cells[0]; i++)
            fields.state[(size_t)j * (size_t)fields.cells[0] + (size_t)i] =
                state_at(r, fields_centre(&fields, across, across ? j : i) - fields.origin[across]);
    if (status == ESBGK_OK)
        status = write_file(directory, FIELDS_FILE, write_fields_csv, &fields, error);
    fields_free(&fields);
    return status;
}

static void add_row(report_table *table, const char *place, const char *name, double fine,
                    double coarse, const char *unit) {
    table_add(table, "%s%s%s", place, *place ? "." : "", name);
    table_add(table, "%.9g", fine);
    table_add(table, "%.1e", fabs(fine - coarse));
    table_add(table, "%s", unit);
}

static report_table *flux_table(const reference *r) {
    report_table *table =
        table_create("lrrl", (const char *[]){"quantity", "value", "uncertainty", "unit"});
    for (int wall = 0; wall < 2; wall++) {
        const char *side = side_names[2 * r->problem.axis + wall];
        channel_flux fine = channel_wall_flux(r->fine, wall);
        channel_flux coarse = channel_wall_flux(r->coarse, wall);
        add_row(table, side, "heat_flux", fine.heat_flux, coarse.heat_flux, "W/m^2");
        add_row(table, side, "shear_stress", fine.shear_stress, coarse.shear_stress, "Pa");
    }
    add_row(table, "", "mass_flow", channel_mass_flow(r->fine), channel_mass_flow(r->coarse),
            "kg/(m s)");
    return table;
}

static void write_table_csv(FILE *out, const void *table) {
    table_write(out, TEXT_CSV, table);
}

static esbgk_status write_results(const reference *r, FILE *out, const char *directory,
                                  esbgk_error *error) {
    report_table *table = flux_table(r);
    fprintf(out, "Rarefaction parameter p H / (mu sqrt(2 R T)): %.4g\n",
            channel_rarefaction(&r->problem));
    table_write(out, TEXT_PLAIN, table);
    esbgk_status status = write_file(directory, "fluxes.csv", write_table_csv, table, error);
    table_destroy(table);
    if (status == ESBGK_OK)
        status = write_fields(r, directory, error);
    return status;
}

esbgk_status reference_solve(const esbgk_config *config, FILE *out, const char *directory,
                             esbgk_error *error) {
    reference r = {.config = config};
    esbgk_status status = channel_from_config(config, &r.problem, error);
    if (status == ESBGK_OK)
        status = channel_solve(&r.problem, 1, &r.coarse, error);
    if (status == ESBGK_OK)
        status = channel_solve(&r.problem, 2, &r.fine, error);
    if (status == ESBGK_OK)
        status = write_results(&r, out, directory, error);
    channel_solution_free(r.coarse);
    channel_solution_free(r.fine);
    return status;
}
