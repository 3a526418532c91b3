/* The scales and ranges of a panel's axes, and remarks on the points that they cannot show. */
#include "case/text.h"
#include "case/words.h"
#include "figures/panel.h"
#include "reports/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* 1 or -1 if the runs' values have that sign and suit a log scale, else 0. */
static int log_sign(const panel *shown, const panel_axis *axis) {
    const double log_span = 30; /* the least ratio of the values */
    double low = INFINITY, high = -INFINITY;
    for (const curve *line = shown->curves; line < shown->curves + shown->curve_count; line++)
        for (int k = 0; line->kind == OF_RUNS && k < line->count; k++) {
            low = fmin(low, axis == &shown->x ? line->x[k] : line->y[k]);
            high = fmax(high, axis == &shown->x ? line->x[k] : line->y[k]);
        }
    const double span = axis->scale == SCALE_LOG                                        ? 1
                        : axis->scale == SCALE_UNSAID && shown->kind == PANEL_PARAMETER ? log_span
                                                                                        : INFINITY;
    return low > 0 && high >= span * low ? 1 : high < 0 && low <= span * high ? -1 : 0;
}

void panel_choose_scales(panel *shown) {
    const int x_sign = log_sign(shown, &shown->x), y_sign = log_sign(shown, &shown->y);
    if ((shown->x.scale == SCALE_LOG && x_sign <= 0) || (shown->y.scale == SCALE_LOG && !y_sign))
        keys_fail(&shown->keys, x_sign > 0 ? "y_axis" : "x_axis",
                  "the values reach or cross zero, which a log scale cannot show");
    shown->x.scale = x_sign > 0 ? SCALE_LOG : SCALE_LINEAR;
    shown->y.scale = y_sign ? SCALE_LOG : SCALE_LINEAR;
}

/* Tells both the user and the reader of the caption. */
static void remark(panel *shown, const curve *line, int points, const char *fate) {
    if (points == 0)
        return;
    char *text =
        report_format("%s has %d point%s %s", line->label, points, points > 1 ? "s" : "", fate);
    report_append(&shown->remarks, "%s. ", text);
    const figure_sheet *sheet = shown->keys.sheet;
    if (sheet->log) {
        fprintf(sheet->log, "warning: %s: [%s]: ", sheet->subject->name, shown->keys.section);
        text_write_label(sheet->log, TEXT_PLAIN, text);
        fputc('\n', sheet->log);
    }
    free(text);
}

/* Gaps in a profile or a map are solids. */
void panel_remark_gaps(panel *shown) {
    for (const curve *line = shown->curves; line < shown->curves + shown->curve_count; line++) {
        int gaps = 0;
        for (int k = 0; k < line->count; k++)
            gaps += !isfinite(line->x[k] + line->y[k]);
        if (shown->drawn && (shown->kind == PANEL_PARAMETER || gaps == line->count))
            remark(shown, line, gaps, "without a value");
    }
}

/* A log scale shows negative values by their size, and has no place for zero. */
void panel_fit_log_scales(panel *shown) {
    const int sign = shown->y.scale == SCALE_LOG ? log_sign(shown, &shown->y) : 0;
    bool negative = false;
    for (curve *line = shown->curves; line < shown->curves + shown->curve_count; line++) {
        int opposed = 0, lost = 0;
        for (int k = 0; k < line->count; k++) {
            opposed += sign * line->y[k] < 0;
            lost += (sign && line->y[k] == 0) || (shown->x.scale == SCALE_LOG && line->x[k] <= 0);
            negative |= sign && line->y[k] < 0;
            line->y[k] = sign ? fabs(line->y[k]) : line->y[k];
        }
        remark(shown, line, opposed, "opposite in sign to the runs, shown by absolute value");
        remark(shown, line, shown->drawn ? lost : 0, "at or below zero, off the logarithmic axis");
    }
    char *name = shown->y.name;
    const char *blank =
        terms_find(&shown->y.formula.names, shown->y.formula.text) ? strrchr(name, ' ') : NULL;
    const int words = blank ? (int)(blank + 1 - name) : 0;
    if (negative && !keys_find(&shown->keys, "y_label")) {
        shown->y.name = report_format("%.*s|%s|", words, name, name + words);
        free(name);
    } else if (negative && !strchr(name, '|')) {
        report_append(&shown->remarks, "The ordinate shows absolute values. ");
    }
}

void panel_read_range(const key_list *keys, const char *key, double range[2]) {
    char *low = report_format("%s", keys_text(keys, key, "0:0")), *high = strchr(low, ':');
    if (high)
        *high++ = '\0';
    if (!high || number_parse(text_trim(low), MARK_POINT, &range[0]) ||
        number_parse(text_trim(high), MARK_POINT, &range[1]))
        keys_fail(keys, key, "write LOW : HIGH, in the unit of the axis");
    free(low);
}

plot_axes panel_axes(const panel *shown) {
    plot_axes axes = {.log_x = shown->x.scale == SCALE_LOG,
                      .log_y = shown->y.scale == SCALE_LOG && shown->kind != PANEL_MAP};
    panel_read_range(&shown->keys, "x_range", axes.x_range);
    panel_read_range(&shown->keys, "y_range", axes.y_range);
    return axes;
}
