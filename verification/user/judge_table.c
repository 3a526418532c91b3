/* Reads another solver's table: with a column x it holds profiles, otherwise fluxes. */
#include "user/judge.h"

#include "case/words.h"
#include "user/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SPELLINGS = 4, MAX_SERIES = 2000 };
enum { HEAT_FLUX = PROFILE_QUANTITIES, SHEAR_STRESS, QUANTITIES };

/* A quantity's column, and the stem of the one with its standard error. */
static const char *const spellings[QUANTITIES][MAX_SPELLINGS + 1] = {
    [PROFILE_DENSITY] = {"density", "density_kg_m3", "rho"},
    [PROFILE_VELOCITY] = {"velocity_y", "velocity_y_m_s", "velocity", "u"},
    [PROFILE_TRANSLATIONAL] = {"temperature_translational", "T_tr_K", "T_tr"},
    [PROFILE_INTERNAL] = {"temperature_internal", "T_int_K", "T_int"},
    [PROFILE_TEMPERATURE] = {"temperature", "temperature_K", "T_K", "T"},
    [HEAT_FLUX] = {"heat_flux", "heat_flux_W_m2", "heat_flux_x", "q"},
    [SHEAR_STRESS] = {"shear_stress", "shear_stress_Pa", "tau"}};

typedef struct {
    const char *path;
    const judge_options *options;
    csv_table *table;
    int flow, model, pressure, x; /* columns, or -1 */
    int value[QUANTITIES], standard_error[QUANTITIES];
    judged_series like; /* what the series of the current row have in common */
    double origin;      /* of their gap, m */
    judgement *result;
} reading;

/* In a profile, "pressure" is the local one, as in fields.csv. */
static void find_columns(reading *in) {
    in->flow = csv_find(in->table, "flow");
    in->model = csv_find(in->table, "model");
    in->x = user_find_column(in->table, (const char *[]){"x", "x_m", NULL}, "");
    const char *pressure[] = {"pressure_Pa", "initial.pressure", in->x < 0 ? "pressure" : NULL,
                              NULL};
    in->pressure = user_find_column(in->table, pressure, "");
    for (int q = 0; q < QUANTITIES; q++) {
        bool fits = (q < PROFILE_QUANTITIES) == (in->x >= 0);
        in->value[q] = fits ? user_find_column(in->table, spellings[q], "") : -1;
        in->standard_error[q] = user_find_column(in->table, spellings[q], "_se");
    }
}

/* From the row, the option, or the one flow whose main quantity the table has. */
static esbgk_status read_flow(const reading *in, int row, channel_flow *flow, esbgk_error *error) {
    const int *has = in->value;
    bool heated = has[HEAT_FLUX] >= 0 || has[PROFILE_TEMPERATURE] >= 0 ||
                  has[PROFILE_TRANSLATIONAL] >= 0 || has[PROFILE_INTERNAL] >= 0;
    bool sheared = has[SHEAR_STRESS] >= 0 || has[PROFILE_VELOCITY] >= 0;
    if (in->flow >= 0) {
        const char *word = csv_text(in->table, row, in->flow);
        *flow = words_equal(word, "couette") ? FLOW_COUETTE : FLOW_FOURIER;
        return words_equal(word, channel_flow_names[*flow])
                   ? ESBGK_OK
                   : user_refuse_row(in->path, in->table, row, error,
                                     "the flow must be fourier or couette");
    }
    *flow = in->options->flow >= 0 ? (channel_flow)in->options->flow
            : sheared              ? FLOW_COUETTE
                                   : FLOW_FOURIER;
    if (in->options->flow < 0 && heated == sheared)
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                          "%s could be Fourier or Couette flow: give --flow, or a column 'flow'",
                          in->path);
    return ESBGK_OK;
}

/* The row's model and pressure come after the user's overrides. */
static esbgk_status load_case(const reading *in, int row, channel_flow flow, double pressure,
                              flow_case **result, esbgk_error *error) {
    const judge_options *options = in->options;
    channel_settings own[2] = {
        channel_format("model.type=%s", in->model < 0 ? "" : csv_text(in->table, row, in->model)),
        channel_format("initial.pressure=%.17g", pressure)};
    case_options all = options->overrides;
    const char **list = report_allocate((size_t)all.override_count + 2, sizeof(char *));
    for (int k = 0; k < all.override_count; k++)
        list[k] = all.overrides[k];
    if (in->model >= 0)
        list[all.override_count++] = own[0].text;
    if (in->pressure >= 0)
        list[all.override_count++] = own[1].text;
    all.overrides = list;
    esbgk_status status = options->case_path
                              ? case_read(options->case_path, &all, result, error)
                              : example_case("channel", channel_walls(flow), &all, result, error);
    free(list);
    return status;
}

/* DSMC was run for the shipped channel; it has no model, and the table has many pressures. */
static bool is_paper_case(const judge_options *options) {
    for (int k = 0; k < options->overrides.override_count; k++) {
        const char *text = options->overrides.overrides[k];
        if (strncmp(text, "model.type=", 11) != 0 && strncmp(text, "initial.pressure=", 17) != 0)
            return false;
    }
    return !options->case_path;
}

/* Fills in all of a series that does not depend on its quantity. */
static esbgk_status read_case(reading *in, int row, esbgk_error *error) {
    judged_series *series = &in->like;
    if (read_flow(in, row, &series->flow, error) ||
        (in->pressure >= 0 && csv_number(in->table, row, in->pressure, &series->pressure, error)))
        return ESBGK_BAD_INPUT;
    flow_case *flow = NULL;
    esbgk_error cause;
    esbgk_status status = load_case(in, row, series->flow, series->pressure, &flow, &cause);
    if (status == ESBGK_OK)
        status = channel_from_config(&flow->config, &series->problem, &cause);
    if (status == ESBGK_OK) {
        const esbgk_state *gas = &flow->config.initial;
        if (in->pressure < 0)
            series->pressure = series->problem.density * flow->config.gas.gas_constant *
                               gas->temperature_translational;
        series->model = flow->config.model;
        in->origin = flow->config.origin[series->problem.axis];
    }
    case_free(flow);
    series->options = in->options;
    series->has_dsmc = is_paper_case(in->options);
    return status == ESBGK_OK
               ? status
               : user_refuse_row(in->path, in->table, row, error, "%s", cause.message);
}

static judged_series *find_series(judgement *result, const judged_series *like, int quantity) {
    char *id = report_format("%s/%s/%s/%.9gPa", channel_flow_names[like->flow],
                             quantity < 0 ? "flux" : profile_names[quantity], like->model->name,
                             like->pressure);
    for (int k = result->count - 1; k >= 0; k--)
        if (strcmp(result->series[k].id, id) == 0) {
            free(id);
            return &result->series[k];
        }
    result->series = report_resize(result->series, (size_t)++result->count, sizeof *like);
    judged_series *series = &result->series[result->count - 1];
    *series = *like;
    series->id = id;
    series->quantity = quantity;
    return series;
}

static void append(double **array, int count, double value) {
    *array = report_resize(*array, (size_t)count + 1, sizeof(double));
    (*array)[count] = value;
}

/* Only what the walls drive is judged: nothing moves in Fourier flow. */
static bool is_driven(const judged_series *like, int q) {
    const channel_problem *problem = &like->problem;
    if (q >= PROFILE_QUANTITIES)
        return q == (like->flow == FLOW_FOURIER ? HEAT_FLUX : SHEAR_STRESS);
    if (q == PROFILE_INTERNAL)
        return problem->gas.internal_dof > 0;
    return q != PROFILE_VELOCITY || problem->acceleration != 0 ||
           problem->wall[0].velocity != problem->wall[1].velocity;
}

static esbgk_status add_values(const reading *in, int row, double x, esbgk_error *error) {
    const judged_series *like = &in->like;
    for (int q = 0; q < QUANTITIES; q++) {
        double value, scatter;
        if (csv_optional_number(in->table, row, in->value[q], &value, error) ||
            csv_optional_number(in->table, row, in->standard_error[q], &scatter, error))
            return ESBGK_BAD_INPUT;
        bool absent = in->value[q] < 0 || !*csv_text(in->table, row, in->value[q]);
        if (absent || !is_driven(like, q))
            continue; /* but a NaN that a solver wrote is kept, and fails */
        judged_series *series = find_series(in->result, like, q < PROFILE_QUANTITIES ? q : -1);
        append(&series->x, series->count, x);
        append(&series->value, series->count, value);
        append(&series->standard_error, series->count++, fmax(scatter, 0));
    }
    return ESBGK_OK;
}

/* As a share of the gap. A flux is taken in the middle. */
static esbgk_status read_position(const reading *in, int row, double *share, esbgk_error *error) {
    double x, gap = in->like.problem.gap;
    *share = 0.5;
    if (in->x < 0)
        return ESBGK_OK;
    if (csv_number(in->table, row, in->x, &x, error))
        return ESBGK_BAD_INPUT;
    *share = (x - in->origin) / gap;
    if (fabs(*share - 0.5) <= 0.5 + 1e-9)
        return ESBGK_OK;
    return user_refuse_row(in->path, in->table, row, error, "x = %g m is outside the gap of %g m",
                           x, gap);
}

static bool same_cells(const reading *in, int row, int column) {
    return column < 0 ||
           strcmp(csv_text(in->table, row, column), csv_text(in->table, row - 1, column)) == 0;
}

static bool same_case(const reading *in, int row) {
    return row > 0 && same_cells(in, row, in->flow) && same_cells(in, row, in->model) &&
           same_cells(in, row, in->pressure);
}

static esbgk_status read_row(reading *in, int row, esbgk_error *error) {
    double x;
    if (!same_case(in, row) && read_case(in, row, error))
        return ESBGK_BAD_INPUT;
    if (in->options->flow >= 0 && (int)in->like.flow != in->options->flow)
        return ESBGK_OK;
    if (read_position(in, row, &x, error) || add_values(in, row, x, error))
        return ESBGK_BAD_INPUT;
    if (in->result->count > MAX_SERIES)
        return user_refuse_row(in->path, in->table, row, error,
                               "a table may hold at most %d fluxes or profiles", MAX_SERIES);
    return ESBGK_OK;
}

static bool has_values(const reading *in) {
    for (int q = 0; q < QUANTITIES; q++)
        if (in->value[q] >= 0)
            return true;
    return false;
}

esbgk_status judge_read(const char *path, const judge_options *options, judgement *result,
                        esbgk_error *error) {
    reading in = {.path = path, .options = options, .result = result};
    esbgk_status status = csv_read(path, &in.table, error);
    if (status != ESBGK_OK)
        return status;
    find_columns(&in);
    for (int row = 0; status == ESBGK_OK && has_values(&in) && row < csv_rows(in.table); row++)
        status = read_row(&in, row, error);
    csv_free(in.table);
    if (status == ESBGK_OK && result->count == 0)
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                          "%s holds nothing to judge. Fluxes need pressure_Pa and heat_flux or "
                          "shear_stress; profiles need x and temperature, velocity_y or density",
                          path);
    if (status == ESBGK_OK)
        judge_make_records(result);
    return status;
}

void judge_free(judgement *result) {
    for (judged_series *series = result->series; series < result->series + result->count;
         series++) {
        free(series->id);
        free(series->x);
        free(series->value);
        free(series->standard_error);
    }
    free(result->series);
    free(result->records);
    *result = (judgement){0};
}
