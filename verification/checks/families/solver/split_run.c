#include "checks/families/solver/split_run.h"

#include "checks/support/trial.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

enum { PARTS = 4 };

typedef struct {
    double *values; /* of the whole domain */
    const double *terms[PARTS];
} mailbox;

static esbgk_box one_cell(int i, int j) {
    return (esbgk_box){{i, j}, {i + 1, j + 1}};
}

static double *place_of(const mailbox *mail, const esbgk_solver *solver, int i, int j) {
    const int *cells = esbgk_get_config(solver)->cells;
    int column = (i % cells[0] + cells[0]) % cells[0], row = (j % cells[1] + cells[1]) % cells[1];
    return mail->values + (size_t)(row * cells[0] + column) * esbgk_cell_size(solver);
}

static void post_cells(void *mail, esbgk_solver *solver, int level) {
    esbgk_box part = esbgk_get_config(solver)->part;
    for (int j = part.min[1]; j < part.max[1]; j++)
        for (int i = part.min[0]; i < part.max[0]; i++)
            esbgk_read_cells(solver, level, one_cell(i, j), place_of(mail, solver, i, j));
}

static void fetch_halo(void *mail, esbgk_solver *solver, int level) {
    const esbgk_config *config = esbgk_get_config(solver);
    esbgk_box part = config->part, stored = esbgk_stored_box(config, part);
#pragma omp barrier
    for (int j = stored.min[1]; j < stored.max[1]; j++)
        for (int i = stored.min[0]; i < stored.max[0]; i++)
            if (i < part.min[0] || i >= part.max[0] || j < part.min[1] || j >= part.max[1])
                esbgk_write_cells(solver, level, one_cell(i, j), place_of(mail, solver, i, j));
#pragma omp barrier
}

static void sum(void *context, double *values, int count) {
    const double **terms = ((mailbox *)context)->terms;
    double *own = report_allocate((size_t)count, sizeof *own);
    terms[omp_get_thread_num()] = memcpy(own, values, (size_t)count * sizeof *own);
#pragma omp barrier
    for (int k = 0; k < count; k++)
        values[k] = terms[0][k] + terms[1][k] + terms[2][k] + terms[3][k];
#pragma omp barrier
    free(own);
}

static esbgk_status run_part(esbgk_config config, const int cut[2], long steps,
                             const esbgk_steady_options *steady, mailbox *mail,
                             esbgk_error *error) {
    if (omp_get_num_threads() != PARTS)
        return esbgk_fail(error, ESBGK_FAILED, NULL, "OpenMP does not allow %d threads", PARTS);
    for (int axis = 0; axis < 2; axis++) {
        bool upper = omp_get_thread_num() >> axis & 1;
        config.part.min[axis] = upper ? cut[axis] : 0;
        config.part.max[axis] = upper ? config.cells[axis] : cut[axis];
    }
    const esbgk_exchange exchange = {mail, post_cells, fetch_halo, sum};
    config.exchange = &exchange;
    trial run;
    if (trial_open(&run, &config, error) && steady)
        run.status = esbgk_solve_steady(run.solver, steady, steps, NULL, error);
    run.may_fall_back = true; /* the run that it is compared with tells */
    if (trial_advance(&run, steady ? 0 : steps))
        post_cells(mail, run.solver, 0);
    return trial_close(&run);
}

esbgk_status split_run(const esbgk_config *config, const int cut[2], long steps,
                       const esbgk_steady_options *steady, double *values, esbgk_error *error) {
    mailbox mail = {.values = values};
    esbgk_status status[PARTS] = {ESBGK_OK};
    omp_set_dynamic(0);
#pragma omp parallel num_threads(PARTS)
    status[omp_get_thread_num()] =
        run_part(*config, cut, steps, steady, &mail, omp_get_thread_num() == 0 ? error : NULL);
    return status[0]; /* the parts fail together */
}
