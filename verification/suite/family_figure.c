/* Gathers what a family's checks plotted into panels. Each panel is a figure of its own, so that
 * the page can flow them onto a phone. */
#include "checks/drawing.h"
#include "reports/page.h"
#include "suite/output.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const plot_layout panel_layout = {.width = 100, .panel_height = 52};

typedef struct {
    const check_drawing **items; /* NULL once drawn */
    int count;
} drawing_list;

static drawing_list gather(const suite_group *family) {
    drawing_list list = {0};
    for (const suite_entry *entry = family->first; entry < family->end; entry++)
        for (const check_drawing *d = entry->outcome.drawings; d && entry_ran(entry); d = d->next) {
            list.items = report_resize(list.items, (size_t)list.count + 1, sizeof(void *));
            list.items[list.count++] = d;
        }
    return list;
}

static bool same_panel(const check_drawing *a, const check_drawing *b) {
    return b && strcmp(a->axes.title, b->axes.title) == 0;
}

static bool same_pen(const plot_series *a, const plot_series *b) {
    return strcmp(a->label ? a->label : "", b->label ? b->label : "") == 0 &&
           a->style == b->style && a->variant == b->variant && a->mark == b->mark &&
           a->count == b->count;
}

static bool same_numbers(const check_drawing *a, const check_drawing *b) {
    for (int k = 0; k < 2 * a->series.count; k++)
        if (a->numbers[k] != b->numbers[k])
            return false;
    return true;
}

/* Inserts a single point into the columns x, y, low and high, in order of x. */
static void insert_point(double *const columns[4], int *count, const double point[4]) {
    int at = 0;
    for (; at < *count && columns[0][at] <= point[0]; at++)
        if (columns[0][at] == point[0] && columns[1][at] == point[1])
            return;
    for (int c = 0; c < 4; c++) {
        memmove(columns[c] + at + 1, columns[c] + at, (size_t)(*count - at) * sizeof(double));
        columns[c][at] = point[c];
    }
    ++*count;
}

/* Adds a drawing together with the later ones that repeat or continue it. */
static void add_joined(plot *figure, drawing_list *list, int index) {
    const check_drawing *first = list->items[index];
    double *x = report_allocate(4 * (size_t)list->count, sizeof(double));
    double *const columns[4] = {x, x + list->count, x + 2 * list->count, x + 3 * list->count};
    plot_series series = first->series;
    bool single = series.count == 1;
    int count = 0;
    for (int k = index; k < list->count; k++) {
        const check_drawing *other = list->items[k];
        if (!same_panel(first, other) || !same_pen(&first->series, &other->series))
            continue;
        if (single)
            insert_point(columns, &count, other->numbers);
        if (single || k == index || same_numbers(first, other))
            list->items[k] = NULL;
    }
    if (single) {
        series.count = count;
        series.x = columns[0];
        series.y = columns[1];
        series.low = series.low ? columns[2] : NULL;
        series.high = series.high ? columns[3] : NULL;
    }
    plot_add_series(figure, &series);
    free(x);
}

static plot *draw_panel(drawing_list *list, int index) {
    const check_drawing *first = list->items[index];
    plot *figure = plot_create(&panel_layout);
    plot_add_panel(figure, &first->axes);
    for (int references = 0; references <= 1; references++) /* last in the legend, and on top */
        for (int k = index; k < list->count; k++)
            if (same_panel(first, list->items[k]) &&
                (references || list->items[k]->series.style >= 0))
                add_joined(figure, list, k);
    return figure;
}

/* Every check of the family, as a point under the line of its tolerance. */
static plot *draw_shares(const suite_group *family) {
    plot *figure = plot_create(&panel_layout);
    size_t room = (size_t)(family->end - family->first);
    double *x = report_allocate(2 * room, sizeof(double)), *y = x + room;
    plot_add_panel(figure, &(plot_axes){"Error as a share of the tolerance", "check, in order",
                                        "share (shown from 10^{−4} to 10^{2})", .log_y = true,
                                        .x_range = {0, (double)room + 1}, .y_range = {5e-5, 200}});
    for (int failed = 0; failed <= 1; failed++) {
        int count = 0;
        for (size_t k = 0; k < room; k++)
            if (family->first[k].verdict == (failed ? VERDICT_FAIL : VERDICT_PASS)) {
                x[count] = (double)k + 1;
                y[count++] = fmax(1e-4, fmin(100, family->first[k].share));
            }
        plot_add_series(figure, &(plot_series){failed ? "failed" : "passed", PLOT_POINTS,
                                               failed ? 4 : 0, !failed, count, .x = x, .y = y});
    }
    plot_add_series(figure,
                    &(plot_series){"tolerance", PLOT_LINE, PLOT_REFERENCE, .count = 2,
                                   .x = (double[]){0, (double)room + 1}, .y = (double[]){1, 1}});
    free(x);
    return figure;
}

/* Takes the figure. */
static bool show(FILE *page, plot *figure, const char *title, const char *directory,
                 const check_family *family, int number, report_error *error) {
    char *name = report_format("%s-%d", family->name, number);
    for (char *letter = name; *letter; letter++)
        *letter = isalnum((unsigned char)*letter) ? *letter : (char)'-';
    char *path = report_format("%s/%s.svg", directory, name);
    bool ok = plot_write(figure, directory, name, PLOT_SVG, error) &&
              page_image(page, path, title, error);
    plot_destroy(figure);
    free(name);
    free(path);
    return ok;
}

bool write_family_figure(FILE *page, const suite_group *family, const char *directory,
                         report_error *error) {
    const check_family *owner = family->first->family;
    drawing_list list = gather(family);
    bool ok = true;
    int panels = 0;
    fputs("<div class=\"panels\">\n", page);
    for (int k = 0; ok && k < list.count; k++)
        if (list.items[k]) {
            const char *title = list.items[k]->axes.title;
            ok = show(page, draw_panel(&list, k), title, directory, owner, ++panels, error);
        }
    ok = ok && show(page, draw_shares(family), "Each error as a share of its tolerance", directory,
                    owner, ++panels, error);
    fputs("</div>\n", page);
    free(list.items);
    return ok;
}
