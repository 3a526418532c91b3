/* Writes a figure's CSV, and the gnuplot script that draws each series from its rows there. */
#include "reports/gnuplot.h"
#include "reports/plot_parts.h"
#include "reports/text.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    FILE *data, *script;
    plot_page page;
    bool two_palettes;       /* then each map sets its own */
    int panel;               /* its number */
    long rows, first, count; /* all that are written, and those that a clause reads */
} writer;

/* ---- The data ---- */

enum { X, Y, LOW, HIGH, VALUE, U, V, NUMBERS };
static const char header[] = "panel,x,y,low,high,value,u,v,series,name\n";

/* The columns whose bits are set in `used`; the others stay empty. */
static void write_row(writer *out, const double numbers[NUMBERS], unsigned used, const char *label,
                      const char *name) {
    fprintf(out->data, "%d,", out->panel);
    for (int k = 0; k < NUMBERS; k++)
        if (k > Y && !(used >> k & 1))
            fputc(',', out->data);
        else if (isfinite(numbers[k]))
            fprintf(out->data, "%.12g,", numbers[k]);
        else
            fputs("NaN,", out->data);
    text_write_label(out->data, TEXT_CSV, label ? label : "");
    fputc(',', out->data);
    text_write_label(out->data, TEXT_CSV, name ? name : "");
    fputc('\n', out->data);
    out->rows++;
}

/* Begins a clause of `plot`. */
static void begin_clause(const writer *out) {
    fprintf(out->script, ", \\\n        data skip %ld every ::0::%ld ", 1 + out->first,
            out->count - 1);
}

/* ---- Series ---- */

enum { SOLID_STYLE = 2 }; /* see style.gp */

static void write_pen(FILE *script, const plot_series *series) {
    int style = (series->style >= 0 ? series->style % PLOT_STYLES + 1
                                    : PLOT_STYLES + (series->style == PLOT_REFERENCE ? 1 : 2));
    fprintf(script, " linestyle %d", style);
    if (series->variant > 0 && series->mark != PLOT_POINTS)
        fprintf(script, " dashtype variant_dash[%d]", (series->variant - 1) % 4 + 1);
    if (series->symbol > 0)
        fprintf(script, " pointtype extra_symbol[%d %% |extra_symbol| + 1]%s", series->symbol - 1,
                series->mark == PLOT_LINE ? " pointnumber symbols_per_line" : "");
    else if (series->variant > 1 && series->mark == PLOT_POINTS && series->style == PLOT_REFERENCE)
        fprintf(script, " pointtype open_symbol[%d]", (series->variant - 2) % PLOT_STYLES + 1);
    else if (series->variant > 0 && series->mark != PLOT_LINE)
        fprintf(script, " pointtype open_symbol[%d]", style);
    if (series->mark != PLOT_LINE || series->symbol > 0)
        fprintf(script, " pointsize symbol_size(format)%s",
                series->symbol > 0 ? " * extra_size" : "");
}

static void write_mark(FILE *script, const plot_series *series) {
    static const char *const marks[] = {"lines", "points", "linespoints"};
    fprintf(
        script, "with %s",
        marks[series->symbol > 0 && series->mark == PLOT_LINE ? PLOT_LINE_POINTS : series->mark]);
    write_pen(script, series);
}

static void write_series(writer *out, const plot_series *series) {
    bool bars = series->low && series->high;
    for (int k = 0; k < series->count; k++)
        write_row(out,
                  (double[NUMBERS]){series->x[k], series->y[k], bars ? series->low[k] : 0,
                                    bars ? series->high[k] : 0},
                  bars ? 1 << LOW | 1 << HIGH : 0, series->id,
                  series->names ? series->names[k] : NULL);
}

static void draw_series(const writer *out, const plot_series *series) {
    if (series->low && series->high) {
        begin_clause(out);
        fprintf(out->script, "using 2:3:4:5 with %cerrorbars", series->horizontal_bars ? 'x' : 'y');
        write_pen(out->script, &(plot_series){.style = series->style});
        fputs(" dashtype solid linewidth 1 pointtype -1", out->script);
    }
    begin_clause(out);
    fputs("using 2:3 ", out->script);
    write_mark(out->script, series);
}

/* ---- Maps ---- */

static double cell_centre(const plot_map *map, int axis, int index) {
    return map->origin[axis] + (index + 0.5) * map->length[axis] / map->cells[axis];
}

static void draw_colours(writer *out, const plot_map *map) {
    out->first = out->rows;
    out->count = (long)map->cells[0] * map->cells[1];
    for (int j = 0; j < map->cells[1]; j++)
        for (int i = 0; i < map->cells[0]; i++)
            write_row(
                out,
                (double[NUMBERS]){
                    cell_centre(map, 0, i),
                    cell_centre(map, 1, j), [VALUE] = map->values[(long)j * map->cells[0] + i]},
                1 << VALUE, map->label, NULL);
    begin_clause(out);
    if (map->cells[0] > 1 && map->cells[1] > 1)
        fputs("using 2:3:6 with image", out->script);
    else /* An image needs two cells each way. */
        fprintf(out->script,
                "using 2:($6 == $6 ? $3 : NaN):(%.12g):(%.12g):6 with boxxyerror "
                "fillstyle solid linecolor palette",
                map->length[0] / map->cells[0] / 2, map->length[1] / map->cells[1] / 2);
}

/* The cell under a point, or -1 if it has no value. */
static long cell_under(const plot_map *map, double x, double y) {
    double i = floor((x - map->origin[0]) / map->length[0] * map->cells[0]);
    double j = floor((y - map->origin[1]) / map->length[1] * map->cells[1]);
    if (!(i >= 0 && i < map->cells[0] && j >= 0 && j < map->cells[1]))
        return -1;
    long cell = (long)j * map->cells[0] + (long)i;
    return isfinite(map->values[cell] + map->u[cell] + map->v[cell]) ? cell : -1;
}

/* Writes the vectors on a lattice of about `spacing` mm. Returns the greatest size there. */
static double sample_arrows(writer *out, const plot_map *map, const plot_frame *frame,
                            double spacing) {
    int across = (int)ceil(frame->box.width / spacing), up = (int)ceil(frame->box.height / spacing);
    double largest = 0;
    for (int j = 0; j < up; j++)
        for (int i = 0; i < across; i++) {
            double x = frame->x.min + (i + 0.5) / across * (frame->x.max - frame->x.min);
            double y = frame->y.min + (j + 0.5) / up * (frame->y.max - frame->y.min);
            long cell = cell_under(map, x, y);
            if (cell < 0 || hypot(map->u[cell], map->v[cell]) == 0)
                continue;
            largest = fmax(largest, hypot(map->u[cell], map->v[cell]));
            write_row(out, (double[NUMBERS]){x, y, [U] = map->u[cell], [V] = map->v[cell]},
                      1 << U | 1 << V, "arrows", NULL);
        }
    return largest;
}

static void draw_arrows(writer *out, const plot_map *map, const plot_frame *frame) {
    const double spacing = 3.6, longest = map->equal_arrows ? 2.4 : 3.2; /* mm */
    out->first = out->rows;
    double largest = sample_arrows(out, map, frame, spacing);
    out->count = out->rows - out->first;
    if (largest == 0)
        return;
    char *size =
        map->equal_arrows ? report_format("sqrt($7**2 + $8**2)") : report_format("%e", largest);
    double x_length = longest * (frame->x.max - frame->x.min) / frame->box.width;
    double y_length = longest * (frame->y.max - frame->y.min) / frame->box.height;
    for (int style = 2; style >= 1; style--) { /* a halo, then the arrow */
        begin_clause(out);
        fprintf(out->script,
                "using (dx = %e * $7 / %s, $2 - dx / 2):(dy = %e * $8 / %s, $3 - dy / 2):(dx):(dy) "
                "with vectors arrowstyle %d",
                x_length, size, y_length, size, style);
    }
    free(size);
}

/* ---- Frames ---- */

static void write_position(const writer *out, double left, double top) {
    fprintf(out->script, "screen %.5f, screen %.5f", left / out->page.width,
            1 - top / out->page.height);
}

static void write_label(const writer *out, const char *text, double left, double top,
                        const char *manner) {
    if (!text)
        return;
    fputs("    set label ", out->script);
    text_write_label(out->script, TEXT_GNUPLOT, text);
    fputs(" at ", out->script);
    write_position(out, left, top);
    fprintf(out->script, " %s\n", manner);
}

static void write_one_two_five(FILE *script, const plot_scale *scale) {
    static const int digits[] = {1, 2, 5};
    int first = (int)floor(log10(fmin(scale->min, scale->max)));
    for (int k = 0; k < 12; k++)
        fprintf(script, "%s%de%d", k ? ", " : "(", digits[k % 3], first + k / 3);
    fputs(") format '%h'\n", script);
}

static void write_scale(FILE *script, const char *axis, const plot_scale *scale) {
    fprintf(script, "    unset logscale %s; set %srange [%.12e:%.12e]", axis, axis, scale->min,
            scale->max);
    if (scale->log)
        fprintf(script, "; set logscale %s", axis);
    /* Gnuplot misplaces the minor ticks of a step of several decades. */
    bool sparse = !scale->even && scale->step > 10;
    fprintf(script, sparse ? "; unset m%stics" : "; set m%stics default", axis);
    fprintf(script, "\n    set %stics autofreq; set %stics ", axis, axis);
    if (scale->even)
        fprintf(script, "%e nologscale format '%%h'\n", scale->step);
    else if (scale->step > 0)
        fprintf(script, "%e logscale format '10^{%%L}'\n", scale->step);
    else
        write_one_two_five(script, scale);
}

/* The names are labels, since gnuplot would read a tick's text as a format. */
static void write_named_scale(FILE *script, const plot_axes *axes, const plot_scale *scale) {
    fprintf(script, "    unset logscale y; set yrange [%g:%g]; set ytics 1 nologscale format ''\n",
            scale->min, scale->max);
    for (int k = 0; k < axes->y_name_count; k++) {
        fputs("    set label ", script);
        text_write_label(script, TEXT_GNUPLOT, axes->y_names[k]);
        fprintf(script, " at graph 0, first %d right offset -1, 0\n", k);
    }
}

static void write_colour_bar(const writer *out, const plot_map *map, const plot_frame *frame) {
    const plot_box *box = &frame->box;
    double left = box->left + box->width + PLOT_COLOUR_BAR_GAP;
    if (out->two_palettes)
        fprintf(out->script, "    eval %s_palette\n", map->diverging ? "difference" : "map");
    write_scale(out->script, "cb", &frame->colour);
    fputs("    set colorbox user origin ", out->script);
    write_position(out, left, box->top + box->height);
    fprintf(out->script, " size screen %.5f, screen %.5f\n",
            PLOT_COLOUR_BAR_WIDTH / out->page.width, box->height / out->page.height);
    fputs("    set object 1 rectangle from graph 0, 0 to graph 1, 1 behind "
          "fillstyle solid noborder fillcolor rgb missing_colour\n",
          out->script);
    left += PLOT_COLOUR_BAR_WIDTH + PLOT_TICK_ROOM + frame->colour.label_width;
    write_label(out, map->label, left + PLOT_LINE_HEIGHT / 2, box->top + box->height / 2,
                "center rotate by 90");
}

static void write_frame(const writer *out, const plot_axes *axes, const plot_frame *frame) {
    const plot_box *box = &frame->box;
    double right = box->left + box->width, bottom = box->top + box->height;
    fprintf(out->script,
            "    set lmargin at screen %.5f; set rmargin at screen %.5f\n"
            "    set tmargin at screen %.5f; set bmargin at screen %.5f\n",
            box->left / out->page.width, right / out->page.width, 1 - box->top / out->page.height,
            1 - bottom / out->page.height);
    write_scale(out->script, "x", &frame->x);
    if (axes->y_names)
        write_named_scale(out->script, axes, &frame->y);
    else
        write_scale(out->script, "y", &frame->y);
    double outside = box->left - PLOT_TICK_ROOM - frame->y.label_width - PLOT_LINE_HEIGHT / 2;
    bool long_title = axes->title && 0.9 * PLOT_LETTER_WIDTH * text_width(axes->title) > box->width;
    write_label(out, axes->title, long_title ? outside : box->left,
                box->top - 0.75 * PLOT_LINE_HEIGHT, "left");
    write_label(out, axes->x_label, right - box->width / 2, bottom + 1.85 * PLOT_LINE_HEIGHT,
                "center");
    write_label(out, axes->y_label, outside, bottom - box->height / 2, "center rotate by 90");
}

/* From 0 at one end of the axis to 1 at the other. */
static double place_on(const plot_scale *scale, double value) {
    return scale->log ? log(value / scale->min) / log(scale->max / scale->min)
                      : (value - scale->min) / (scale->max - scale->min);
}

static void write_names(FILE *script, const plot_series *series, const plot_frame *frame) {
    for (int k = 0; series->names && k < series->count; k++) {
        double x = place_on(&frame->x, series->x[k]), y = place_on(&frame->y, series->y[k]);
        if (!series->names[k] || !(x >= 0 && x <= 1 && y >= 0 && y <= 1))
            continue;
        double width = PLOT_LETTER_WIDTH * (text_width(series->names[k]) + 1) / frame->box.width;
        fputs("    set label ", script);
        text_write_label(script, TEXT_GNUPLOT, series->names[k]);
        fprintf(script, " at %e, %e front %s\n", series->x[k], series->y[k],
                x + width > 1 && x > 0.5 && x < 1 ? "right offset -1, 0" : "left offset 1, 0");
    }
}

/* An error bar blanks out its middle, which suits only a symbol there. */
static void write_bar_gap(FILE *script, const plot_panel *panel) {
    bool symbols = false;
    for (int k = 0; k < panel->series_count; k++)
        symbols |= panel->series[k].low && panel->series[k].mark != PLOT_LINE;
    fprintf(script, "    set pointintervalbox %s\n", symbols ? "symbol_size(format)" : "1e-3");
}

static void draw_panel(writer *out, const plot_panel *panel, const plot_frame *frame) {
    const plot_map *map = &panel->map;
    out->panel = panel->number;
    fprintf(out->script, "\n    # Panel %d\n    unset label; unset object; %s\n", out->panel,
            map->values ? "unset grid" : "set grid back linestyle 11");
    write_frame(out, &panel->axes, frame);
    if (map->values)
        write_colour_bar(out, map, frame);
    for (int k = 0; k < panel->series_count; k++)
        write_names(out->script, &panel->series[k], frame);
    write_bar_gap(out->script, panel);
    fputs("    plot NaN", out->script);
    if (map->values)
        draw_colours(out, map);
    if (map->values && map->u && map->v)
        draw_arrows(out, map, frame);
    const plot_series *end = panel->series + panel->series_count;
    const long first_row = out->rows;
    for (const plot_series *series = panel->series; series < end; series++)
        write_series(out, series);
    /* Where curves coincide, dashes show only if they lie on top of the solid line. */
    for (int solid = 1; solid >= 0; solid--) {
        out->first = first_row;
        for (const plot_series *series = panel->series; series < end; series++) {
            out->count = series->count;
            if ((series->style == SOLID_STYLE && series->mark != PLOT_POINTS) == solid)
                draw_series(out, series);
            out->first += series->count;
        }
    }
    fputc('\n', out->script);
}

/* Each entry is the key of an empty plot: gnuplot's own columns differ between terminals. */
static void draw_legend(const writer *out, const char *notice) {
    fputs("\n    # Legend\n"
          "    unset label; unset object; unset grid; unset border; unset tics; unset colorbox\n",
          out->script);
    write_label(out, notice, out->page.width / 2, PLOT_LINE_HEIGHT * 0.8,
                "center textcolor rgb notice_colour");
    if (notice)
        fputs("    plot NaN; unset label\n", out->script);
    for (int k = 0; k < out->page.legend_count; k++) {
        const plot_legend_entry *entry = &out->page.legend[k];
        fputs("    set key on left center at ", out->script);
        write_position(out, entry->left, entry->middle);
        fputs("\n    plot NaN ", out->script);
        write_mark(out->script, entry->series);
        fputs(" title ", out->script);
        text_write_label(out->script, TEXT_GNUPLOT, entry->series->label);
        fputc('\n', out->script);
    }
}

typedef struct {
    const plot *figure;
    int formats;
} drawing;

static void write_sources(FILE *data, FILE *script, const void *content) {
    const plot *figure = ((const drawing *)content)->figure;
    const int formats = ((const drawing *)content)->formats;
    writer out = {.data = data, .script = script, .page = plot_arrange(figure)};
    for (int k = 0; k < figure->panel_count; k++)
        out.two_palettes |= figure->panels[k].map.diverging;
    fputs(header, data);
    fprintf(script, "formats = '%s%s%s'\n", formats & PLOT_PDF ? " pdf" : "",
            formats & PLOT_SVG ? " svg" : "", formats & PLOT_PNG ? " png" : "");
    gnuplot_write_style(script, out.page.width, out.page.height);
    fputs("do for [format in formats] {\n"
          "    eval terminal(format)\n"
          "    set output './' . name . '.' . format\n"
          "    set multiplot\n"
          "    eval frame\n",
          script);
    for (int k = 0; k < figure->panel_count; k++)
        draw_panel(&out, &figure->panels[k], &out.page.frames[k]);
    draw_legend(&out, figure->notice);
    fputs("    unset multiplot\n    unset output\n}\n", script);
    free(out.page.frames);
    free(out.page.legend);
}

void plot_remove(const char *directory, const char *name) {
    report_remove(directory, name, ".pdf");
    report_remove(directory, name, ".svg");
    report_remove(directory, name, ".png");
}

bool plot_write(const plot *figure, const char *directory, const char *name, int formats,
                report_error *error) {
    plot_remove(directory, name);
    if (figure->panel_count == 0)
        return report_fail(error, "the figure '%s' has no panel", name);
    bool drawn = gnuplot_draw(directory, name, write_sources, &(drawing){figure, formats}, error);
    if (!drawn)
        plot_remove(directory, name);
    return drawn;
}
