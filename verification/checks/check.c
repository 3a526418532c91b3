#include "checks/check.h"

#include "checks/drawing.h"

#include <stdlib.h>

/* A model states its theory for a gas. Which kind of model it is does not depend on the gas. */
static esbgk_theory theory_of(const esbgk_model *model) {
    const esbgk_gas diatomic = {.gas_constant = 1,
                                .relaxation_time = 1,
                                .prandtl = 0.72,
                                .internal_dof = 2,
                                .collision_number = 10};
    return model->theory(&diatomic, 1);
}

const char *check_needs_polyatomic(const check_variant *variant) {
    return variant->model->polyatomic ? NULL : "The model has no internal energy.";
}

const char *check_needs_monatomic(const check_variant *variant) {
    return variant->model->polyatomic ? "The reference is for a monatomic gas." : NULL;
}

const char *check_needs_gaussian(const check_variant *variant) {
    return theory_of(variant->model).gaussian ? NULL : "The model does not relax to a Gaussian.";
}

const char *check_needs_h_theorem(const check_variant *variant) {
    return theory_of(variant->model).has_h_theorem ? NULL : "The model has no H-theorem.";
}

int check_model_style(const esbgk_model *model) {
    int index = 0;
    while (esbgk_model_at(index) && esbgk_model_at(index) != model)
        index++;
    return index;
}

void check_note(check_outcome *outcome, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(outcome->note, sizeof outcome->note, format, arguments);
    va_end(arguments);
}

static char *copy_text(const char *text) {
    return text ? report_format("%s", text) : NULL;
}

static void keep_numbers(check_drawing *drawing, const plot_series *series) {
    int count = series->count;
    double *x = drawing->numbers, *y = x + count, *low = y + count, *high = low + count;
    bool bars = series->error || (series->low && series->high);
    for (int k = 0; k < count; k++) {
        x[k] = series->x[k];
        y[k] = series->y[k];
        double centre = series->horizontal_bars ? x[k] : y[k];
        low[k] = series->error ? centre - series->error[k] : bars ? series->low[k] : centre;
        high[k] = series->error ? centre + series->error[k] : bars ? series->high[k] : centre;
    }
    drawing->series.x = x;
    drawing->series.y = y;
    drawing->series.low = bars ? low : NULL;
    drawing->series.high = bars ? high : NULL;
    drawing->series.error = NULL;
}

void check_plot(check_outcome *outcome, const plot_axes *axes, const plot_series *series) {
    check_drawing *drawing =
        report_allocate(1, sizeof *drawing + 4 * (size_t)series->count * sizeof(double));
    drawing->axes = *axes;
    drawing->series = *series;
    drawing->axes.title = drawing->texts[0] = copy_text(axes->title ? axes->title : "");
    drawing->axes.x_label = drawing->texts[1] = copy_text(axes->x_label);
    drawing->axes.y_label = drawing->texts[2] = copy_text(axes->y_label);
    drawing->series.label = drawing->texts[3] = copy_text(series->label);
    drawing->series.names = NULL;
    keep_numbers(drawing, series);
    check_drawing **end = &outcome->drawings;
    while (*end)
        end = &(*end)->next;
    *end = drawing;
}

void check_free_drawings(check_drawing *first) {
    while (first) {
        check_drawing *next = first->next;
        for (int k = 0; k < CHECK_COUNT(first->texts); k++)
            free(first->texts[k]);
        free(first);
        first = next;
    }
}
