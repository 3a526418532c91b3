/* Places the panels and legends of a figure, so that nothing overlaps in any format. */
#include "reports/plot_parts.h"
#include "reports/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double edge = 1.5;           /* around each panel */
static const double legend_sample = 13;   /* an entry's line and the gaps beside it */
static const double default_aspect = 0.7; /* height over width */

typedef struct {
    double left, right;
} margins;

/* The name of a point on the right edge stands outside the box. */
static double names_outside(const plot_panel *panel, const plot_frame *frame) {
    double width = 0;
    for (const plot_series *series = panel->series; series < panel->series + panel->series_count;
         series++)
        for (int k = 0; series->names && k < series->count; k++)
            if (series->names[k] && series->x[k] == frame->x.max)
                width = fmax(width, PLOT_LETTER_WIDTH * text_width(series->names[k]));
    return width;
}

static margins margins_of(const plot_panel *panel, const plot_frame *frame) {
    double colour_bar = PLOT_COLOUR_BAR_GAP + PLOT_COLOUR_BAR_WIDTH + PLOT_TICK_ROOM +
                        frame->colour.label_width + PLOT_LINE_HEIGHT;
    return (margins){edge + (panel->axes.y_label ? PLOT_LINE_HEIGHT : 0) + frame->y.label_width +
                         PLOT_TICK_ROOM,
                     edge + (panel->map.values ? colour_bar : 2 + names_outside(panel, frame))};
}

/* The same for all panels, so that their boxes line up. */
static margins widest_margins(const plot *figure, const plot_page *page) {
    margins widest = {0};
    for (int k = 0; k < figure->panel_count; k++) {
        margins own = margins_of(&figure->panels[k], &page->frames[k]);
        widest = (margins){fmax(widest.left, own.left), fmax(widest.right, own.right)};
    }
    return widest;
}

static void size_box(const plot_layout *layout, const plot_panel *panel, plot_frame *frame) {
    plot_box *box = &frame->box;
    bool given = layout->panel_height > 0;
    box->height = given ? layout->panel_height : fmin(default_aspect * box->width, 80);
    if (panel->axes.y_names && !given)
        box->height = (panel->axes.y_name_count + 0.2) * PLOT_LINE_HEIGHT;
    if (panel->map.values && !panel->map.stretch) {
        double aspect = fabs((frame->y.max - frame->y.min) / (frame->x.max - frame->x.min));
        box->height = fmin(aspect * box->width, given ? box->height : fmin(box->width, 100));
        box->width = box->height / aspect;
    }
}

static void thin_ticks(const plot_panel *panel, plot_frame *frame) {
    double across = frame->box.width / (frame->x.label_width + 2.5), up = frame->box.height / 4;
    plot_choose_ticks(&frame->x, fmax(1.5, fmin(across, 7)));
    if (up < 7 && !panel->axes.y_names)
        plot_choose_ticks(&frame->y, fmax(1.5, up));
    if (up < 6 && panel->map.values)
        plot_choose_ticks(&frame->colour, fmax(2.5, up));
}

static bool same_entry(const plot_series *a, const plot_series *b) {
    return strcmp(a->label, b->label) == 0 && a->style == b->style && a->variant == b->variant &&
           a->symbol == b->symbol && a->mark == b->mark;
}

static void add_entry(plot_page *page, int first, const plot_series *series) {
    for (int k = first; k < page->legend_count; k++)
        if (same_entry(page->legend[k].series, series))
            return;
    page->legend =
        report_resize(page->legend, (size_t)page->legend_count + 1, sizeof(plot_legend_entry));
    page->legend[page->legend_count++] = (plot_legend_entry){.series = series};
}

/* Sets entries in columns of `rows`, from room.left. Returns the width that they take. */
static double set_columns(plot_legend_entry *entries, int count, int rows, plot_box room) {
    double start = 0, end = 0;
    for (int k = 0; k < count; k++) {
        start = k % rows == 0 ? end : start;
        entries[k].left = room.left + start;
        entries[k].middle = room.top + (k % rows + 0.5) * PLOT_LINE_HEIGHT;
        end = fmax(end, start + legend_sample +
                            0.9 * PLOT_LETTER_WIDTH * text_width(entries[k].series->label));
    }
    return end;
}

/* Centres the legend of some panels in as few rows as fit. Returns its height. */
static double add_legend(plot_page *page, const plot_panel *panels, int count, plot_box room) {
    int first = page->legend_count, rows = 1;
    for (const plot_panel *panel = panels; panel < panels + count; panel++)
        for (int k = 0; k < panel->series_count; k++)
            if (panel->series[k].label)
                add_entry(page, first, &panel->series[k]);
    int entries = page->legend_count - first;
    if (entries == 0)
        return 0;
    while (set_columns(page->legend + first, entries, rows, room) > room.width && rows < entries)
        rows++;
    room.left += fmax(0, room.width - set_columns(page->legend + first, entries, rows, room)) / 2;
    set_columns(page->legend + first, entries, rows, room);
    return rows * PLOT_LINE_HEIGHT + edge;
}

/* Returns the bottom of all that belongs to the panel. */
static double place_panel(const plot *figure, plot_page *page, int index, margins beside,
                          plot_box cell) {
    const plot_panel *panel = &figure->panels[index];
    plot_frame *frame = &page->frames[index];
    frame->box = (plot_box){.left = cell.left + beside.left,
                            .top = cell.top + edge + (panel->axes.title ? PLOT_LINE_HEIGHT + 1 : 1),
                            .width = fmax(10, cell.width - beside.left - beside.right)};
    size_box(&figure->layout, panel, frame);
    thin_ticks(panel, frame);
    cell.top = frame->box.top + frame->box.height + edge +
               PLOT_LINE_HEIGHT * (panel->axes.x_label ? 2.2 : 1.2);
    return cell.top + (figure->layout.legend_per_panel ? add_legend(page, panel, 1, cell) : 0);
}

/* The labels of the axes and colour bars of one column stand in line. */
static void align_labels(const plot *figure, plot_frame *frames) {
    const int columns = figure->layout.columns;
    for (int k = 0; k < figure->panel_count; k++)
        for (int other = k % columns; other < figure->panel_count; other += columns) {
            plot_frame *own = &frames[k];
            own->colour.label_width =
                fmax(own->colour.label_width, frames[other].colour.label_width);
            if (!figure->panels[other].axes.y_names)
                own->y.label_width = fmax(own->y.label_width, frames[other].y.label_width);
        }
}

plot_page plot_arrange(const plot *figure) {
    const plot_layout *layout = &figure->layout;
    plot_page page = {.width = layout->width,
                      .height = figure->notice ? edge + PLOT_LINE_HEIGHT : 0,
                      .frames = report_allocate((size_t)figure->panel_count, sizeof(plot_frame))};
    for (int k = 0; k < figure->panel_count; k++)
        page.frames[k] = plot_find_scales(&figure->panels[k]);
    margins beside = widest_margins(figure, &page);
    plot_box cell = {.width = page.width / layout->columns};
    for (int k = 0; k < figure->panel_count; k++) {
        cell.left = (k % layout->columns) * cell.width;
        cell.top = k % layout->columns == 0 ? page.height : cell.top;
        page.height = fmax(page.height, place_panel(figure, &page, k, beside, cell));
    }
    align_labels(figure, page.frames);
    if (!layout->legend_per_panel)
        page.height += add_legend(&page, figure->panels, figure->panel_count,
                                  (plot_box){.top = page.height, .width = page.width});
    return page;
}
