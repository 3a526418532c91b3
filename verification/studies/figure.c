#include "studies/figure.h"

#include "reports/embedded.h"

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
    const embedded_file *file = embedded_find(path);
    study_case request = {
        .label = label, .text = file ? file->text : "", .overrides = lines, .file = path};
    const study_run *run = study_add(sheet->runs, &request);
    free(path);
    free(lines);
    return figure_use(sheet, run);
}

plot *figure_plot(figure_sheet *sheet, const plot_layout *layout) {
    plot_layout sized = *layout;
    if (sized.width == 0)
        sized.width = sized.columns > 1 ? PLOT_TWO_COLUMNS : PLOT_ONE_COLUMN;
    sheet->width = sized.width;
    return sheet->picture = plot_create(&sized);
}

void figure_note(plot *picture, double x, double y, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = report_vformat(format, arguments);
    va_end(arguments);
    const char *names[] = {text};
    plot_add_series(
        picture,
        &(plot_series){.style = PLOT_REFERENCE, .count = 1, .x = &x, .y = &y, .names = names});
    free(text);
}

void figure_say(figure_sheet *sheet, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *more = report_vformat(format, arguments);
    va_end(arguments);
    report_append(&sheet->caption, "%s", more);
    free(more);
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

void figure_judge(figure_sheet *sheet, double error, double limit) {
    bool resolved = fabs(error) <= limit;
    sheet->under_resolved |= !resolved;
    figure_say(sheet, resolved ? "Resolution: " : "Under-resolved: ");
}
