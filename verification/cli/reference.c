#include "checks/support/channel_run.h"
#include "cli/cli.h"
#include "reports/table.h"
#include "run/files.h"

#include <math.h>

/* ---- The table of the paper's channels ---- */

static esbgk_status print_row(channel_flow flow, const char *model, double pressure,
                              esbgk_error *error) {
    exact_row row;
    esbgk_status status = channel_solve_row(flow, esbgk_model_named(model), pressure, &row, error);
    if (status != ESBGK_OK)
        return status;
    bool couette = flow == FLOW_COUETTE;
    printf("%s,%s,%g,%.6g,%.6g,%.6g,%.4f,", channel_flow_names[flow], model, pressure,
           couette ? row.flux : 0, couette ? 0 : row.flux, row.velocity, row.translational);
    if (!isnan(row.internal))
        printf("%.4f", row.internal);
    putchar('\n');
    return ESBGK_OK;
}

static esbgk_status print_table(esbgk_error *error) {
    puts("flow,model,pressure_Pa,shear_stress_Pa,heat_flux_W_m2,velocity_quarter_m_s,"
         "T_tr_quarter_K,T_int_quarter_K");
    esbgk_status status = ESBGK_OK;
    for (channel_flow flow = FLOW_FOURIER; flow <= FLOW_COUETTE; flow++)
        for (int m = 0; m < EXACT_MODEL_COUNT; m++)
            for (int k = 0; status == ESBGK_OK && k < CHANNEL_PRESSURE_COUNT; k++)
                status = print_row(flow, exact_models[m], channel_pressures[k], error);
    return status;
}

/* ---- A user's case, solved on two grids: their difference bounds the error of the finer ---- */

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

static esbgk_status write_results(const reference *r, const char *directory, esbgk_error *error) {
    report_table *table = flux_table(r);
    printf("Rarefaction parameter p H / (mu sqrt(2 R T)): %.4g\n",
           channel_rarefaction(&r->problem));
    table_write(stdout, TEXT_PLAIN, table);
    esbgk_status status = write_file(directory, "fluxes.csv", write_table_csv, table, error);
    table_destroy(table);
    if (status == ESBGK_OK)
        status = write_fields(r, directory, error);
    if (status == ESBGK_OK)
        printf("Results are in %s\n", directory);
    return status;
}

static esbgk_status solve_case(const cli_arguments *arguments, esbgk_error *error) {
    case_options options = cli_overrides(arguments);
    options.warn = NULL; /* warnings are about the kernel's grids */
    flow_case *flow = NULL;
    reference r = {0};
    esbgk_status status = case_read(arguments->operands.words[0], &options, &flow, error);
    if (status == ESBGK_OK)
        status = channel_from_config(r.config = &flow->config, &r.problem, error);
    if (status == ESBGK_OK)
        status = channel_solve(&r.problem, 1, &r.coarse, error);
    if (status == ESBGK_OK)
        status = channel_solve(&r.problem, 2, &r.fine, error);
    if (status == ESBGK_OK)
        status = write_results(&r, cli_text(arguments, "out", "results/reference"), error);
    channel_solution_free(r.coarse);
    channel_solution_free(r.fine);
    case_free(flow);
    return status;
}

static esbgk_status run(const cli_arguments *arguments, esbgk_error *error) {
    if (!cli_flag(arguments, "table"))
        return arguments->operands.count == 1 ? solve_case(arguments, error)
                                              : esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                                                           "reference needs CASE.ini or --table");
    if (arguments->operands.count > 0 || cli_flag(arguments, "set") || cli_flag(arguments, "out"))
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                          "--table takes no case and no other option");
    return print_table(error);
}

const cli_command reference_command = {
    .name = "reference",
    .summary = "Solve a steady channel without the kernel, to about six digits",
    .operands = "[CASE.ini]",
    .max_operands = 1,
    .description = "The case has walls on two opposite sides and is periodic along them. Writes\n"
                   "fluxes.csv, and fields.csv at the centres of the case's cells.",
    .example = "esbgk reference verification/examples/channel.ini --set initial.pressure=100",
    .options = {{"set", "SECTION.KEY=VALUE", "Override a key of the case; may be repeated"},
                {"out", "DIR", "Where the results go (default: results/reference)"},
                {"table", NULL, "Print reference-data/channel/channel-exact.csv, computed afresh"}},
    .run = run,
};
