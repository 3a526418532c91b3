#include "studies/figure.h"

#include <math.h>
#include <stdlib.h>

const char *const paper_models[PAPER_MODELS] = {"bgk", "esbgk", "polyatomic-esbgk"};

const study_run *figure_use(figure_sheet *sheet, const study_run *run) {
    for (int k = 0; k < sheet->used_count; k++)
        if (sheet->used[k] == run)
            return run;
    if (run->start)
        figure_use(sheet, run->start);
    sheet->used = report_resize(sheet->used, (size_t)sheet->used_count + 1, sizeof(study_run *));
    return sheet->used[sheet->used_count++] = run;
}

const study_run *figure_run(figure_sheet *sheet, const char *example, const char *label,
                            const char *overrides, ...) {
    va_list arguments;
    va_start(arguments, overrides);
    char *lines = report_vformat(overrides, arguments);
    va_end(arguments);
    char *path = report_format("verification/examples/%s.ini", example);
    const study_run *run =
        study_add_example(sheet->runs, path, (study_case){.label = label, .overrides = lines});
    free(path);
    free(lines);
    return figure_use(sheet, run);
}

plot_series figure_model_pen(int model) {
    return (plot_series){.label = esbgk_model_named(paper_models[model])->label, .style = model};
}

plot_series figure_data_pen(const char *label) {
    return (plot_series){
        .label = label, .mark = PLOT_POINTS, .style = PLOT_REFERENCE, .variant = 1};
}

plot_series figure_theory_pen(const char *label, bool dotted) {
    return (plot_series){.label = label, .style = PLOT_REFERENCE, .variant = dotted};
}

plot *figure_plot(figure_sheet *sheet, const plot_layout *layout) {
    return sheet->picture = plot_create(layout);
}

void figure_curve(figure_sheet *sheet, plot_series pen, int count, const double *x,
                  const double *y) {
    pen.count = count;
    pen.x = x;
    pen.y = y;
    plot_add_series(sheet->picture, &pen);
}

void figure_note(figure_sheet *sheet, double x, double y, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = report_vformat(format, arguments);
    va_end(arguments);
    const char *names[] = {text};
    figure_curve(sheet, (plot_series){.style = PLOT_REFERENCE, .names = names}, 1, &x, &y);
    free(text);
}

void figure_say(figure_sheet *sheet, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report_vappend(&sheet->caption, format, arguments);
    va_end(arguments);
}

void figure_say_velocities(figure_sheet *sheet, const study_run *run) {
    const esbgk_config *config = &run->flow->config;
    figure_say(sheet, "%d × %d %s velocities, CFL %.2g", config->velocity.points[0],
               config->velocity.points[1],
               config->velocity.rule == ESBGK_UNIFORM ? "uniform" : "half-range Gauss",
               config->cfl);
}

void figure_say_resolution(figure_sheet *sheet, const study_run *run) {
    const esbgk_config *config = &run->flow->config;
    figure_say(sheet, "%s order, %d", config->order == 1 ? "First" : "Second", config->cells[0]);
    if (config->cells[1] > 1)
        figure_say(sheet, " × %d", config->cells[1]);
    figure_say(sheet, " cells, ");
    figure_say_velocities(sheet, run);
    figure_say(sheet, ". ");
}

double figure_worse(double worst, double error) {
    return isnan(worst) || fabs(error) <= worst ? worst : fabs(error);
}

void figure_judge(figure_sheet *sheet, double error, double limit) {
    bool resolved = fabs(error) <= limit;
    sheet->under_resolved |= !resolved;
    figure_say(sheet, resolved ? "Resolution: " : "Under-resolved: ");
}
