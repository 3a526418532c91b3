#include "studies/orifice.h"

#include <math.h>

/* A centred plate would end on two cell centres, and snap to 13 cells for the paper's 12. */
#define PAPER_GRID                                                                                 \
    "domain.cells_x=815\ndomain.cells_y=83\ntime.cfl=0.49\n"                                       \
    "solid.plate.x_min=246.626e-6\nsolid.plate.x_max=253.988e-6"

#define DENSE_PRESSURE 25000 /* Pa */

enum { OVERRIDES_SIZE = 2048, LABEL_SIZE = 128 };

/* Seven gaps of 7.229 micrometres make the half channel 1.2% higher than the paper's, which lets
 * every grid keep the gap. The flow depends far more on the gap than on that height. */
static void describe_grid(char *text, size_t size, int gap_cells) {
    if (gap_cells == ORIFICE_PAPER)
        snprintf(text, size, PAPER_GRID);
    else
        snprintf(text, size,
                 "domain.cells_x=%d\ndomain.cells_y=%d\ndomain.length_y=50.603e-6\n"
                 "solid.plate.y_max=43.374e-6",
                 68 * gap_cells, 7 * gap_cells);
}

/* Near the continuum few velocities suffice, and the ringing of the ends makes each digit dear. */
static const char *accuracy(const orifice_case *request, int gap_cells) {
    if (gap_cells == ORIFICE_PAPER)
        return "steady.tolerance=1e-3";
    /* A small pressure step dwarfs the slow flow that it drives, which then needs another digit. */
    const bool slow = request->inlet < 1.6 * request->outlet && gap_cells >= ORIFICE_STANDARD;
    if (request->outlet < DENSE_PRESSURE)
        return slow ? "steady.tolerance=1e-4" : "steady.tolerance=1e-3";
    return "velocity.points=8\nsteady.tolerance=5e-3\nsteady.mass_balance=3e-3";
}

static const study_run *add_on_grid(study *runs, const orifice_case *request, int gap_cells,
                                    const study_run *start) {
    char grid[LABEL_SIZE * 2], label[LABEL_SIZE], overrides[OVERRIDES_SIZE];
    describe_grid(grid, sizeof grid, gap_cells);
    snprintf(label, sizeof label, "orifice, %s, %g to %g Pa, %d cells in the gap", request->model,
             request->inlet, request->outlet, gap_cells);
    snprintf(overrides, sizeof overrides,
             "model.type=%s\nboundary.left.pressure=%.17g\nboundary.right.pressure=%.17g\n"
             "initial.pressure=x < 0.25e-3 ? %.17g : %.17g\n%s\n%s\n%s",
             request->model, request->inlet, request->outlet, request->inlet, request->outlet,
             accuracy(request, gap_cells), grid, request->overrides ? request->overrides : "");
    return study_add_example(runs, "verification/examples/orifice.ini",
                             (study_case){.label = label, .overrides = overrides, .start = start});
}

const study_run *orifice_add(study *runs, const orifice_case *request) {
    const study_run *start = NULL;
    for (int coarser = ORIFICE_QUICK; coarser < request->gap_cells; coarser *= 2)
        start = add_on_grid(runs, request, coarser, start);
    return add_on_grid(runs, request, request->gap_cells, start);
}

const study_run *orifice_add_moving(study *runs, int gap_cells, const char *overrides) {
    char grid[LABEL_SIZE * 2] = PAPER_GRID, label[LABEL_SIZE], all[OVERRIDES_SIZE];
    if (gap_cells != ORIFICE_PAPER)
        snprintf(grid, sizeof grid, "domain.cells_x=%d\ndomain.cells_y=%d", 68 * gap_cells,
                 7 * gap_cells);
    snprintf(label, sizeof label, "moving orifice, grid %d", gap_cells);
    snprintf(all, sizeof all, "%s\n%s", grid, overrides ? overrides : "");
    return study_add_example(runs, "verification/examples/moving-orifice.ini",
                             (study_case){.label = label, .overrides = all});
}

double orifice_mass_flow(const run_result *result) {
    return (result->flux[ESBGK_LEFT].mass_flow + result->flux[ESBGK_RIGHT].mass_flow) / 2;
}

static double column_backflow(const flow_fields *fields, int i) {
    double net = 0, backwards = 0;
    for (int j = 0; j < fields->cells[ESBGK_Y]; j++) {
        const esbgk_state *gas = fields_at(fields, i, j);
        const double flux = gas ? gas->density * gas->velocity[ESBGK_X] : 0;
        net += flux;
        backwards -= fmin(flux, 0);
    }
    return backwards / fabs(net);
}

double orifice_backflow(const flow_fields *fields) {
    double most = 0;
    for (int i = fields->cells[ESBGK_X] / 2; i < fields->cells[ESBGK_X]; i++) {
        const double share = column_backflow(fields, i);
        if (share > most || isnan(share))
            most = share;
    }
    return most;
}

void orifice_centreline_of(const flow_fields *fields, orifice_centreline *line) {
    const int columns = fields->cells[ESBGK_X];
    const int stride = (columns + ORIFICE_MAX_POINTS - 1) / ORIFICE_MAX_POINTS;
    *line = (orifice_centreline){0};
    for (int i = 0; i < columns; i += stride) {
        const esbgk_state *gas = fields_at(fields, i, fields->cells[ESBGK_Y] - 1);
        if (!gas)
            continue;
        const int point = line->count++;
        line->x[point] = fields_centre(fields, ESBGK_X, i);
        line->value[ORIFICE_VELOCITY][point] = gas->velocity[ESBGK_X];
        line->value[ORIFICE_PRESSURE][point] = gas->pressure;
        line->value[ORIFICE_TEMPERATURE][point] = gas->temperature_translational;
    }
}
