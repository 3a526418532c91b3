#include "reports/animation.h"

#include "reports/embedded.h"
#include "reports/gnuplot.h"
#include "reports/text.h"

#include <math.h>
#include <stdlib.h>

/* The data and the script's variables grow in memory, frame by frame. */
typedef struct {
    FILE *stream;
    char *text;
    size_t size;
} growing_text;

struct animation {
    growing_text data, variables;
    int frames;
};

static void set_text(animation *movie, const char *name, int index, const char *text) {
    fprintf(movie->variables.stream, "%s_%d = ", name, index);
    text_write_label(movie->variables.stream, TEXT_GNUPLOT, text ? text : "");
    fputc('\n', movie->variables.stream);
}

animation *animation_create(const char *x_label, const char *y_label) {
    animation *movie = report_allocate(1, sizeof *movie);
    movie->data.stream = open_memstream(&movie->data.text, &movie->data.size);
    movie->variables.stream = open_memstream(&movie->variables.text, &movie->variables.size);
    if (movie->data.stream && movie->variables.stream) {
        set_text(movie, "axis", 1, x_label);
        set_text(movie, "axis", 2, y_label);
    }
    return movie;
}

static void free_text(growing_text *grown) {
    if (grown->stream)
        fclose(grown->stream);
    free(grown->text);
}

void animation_destroy(animation *movie) {
    if (!movie)
        return;
    free_text(&movie->data);
    free_text(&movie->variables);
    free(movie);
}

/* The cells that are drawn along an axis. Gnuplot's time grows with them, and a frame is small. */
static int shown_cells(const plot_map *map, int axis) {
    enum { MOST_COLUMNS = 400 };
    int shown = map->cells[axis] / ((map->cells[0] - 1) / MOST_COLUMNS + 1);
    return shown < 2 ? 2 : shown;
}

static long sampled_cell(const plot_map *map, int axis, int index) {
    return (long)((index + 0.5) * map->cells[axis] / shown_cells(map, axis));
}

static void describe_maps(animation *movie, const plot_map *maps, int count) {
    FILE *out = movie->variables.stream;
    fprintf(out, "maps = %d\n", count);
    for (int axis = 0; axis < 2; axis++) {
        const char letter = axis ? 'y' : 'x';
        fprintf(out, "%c_cells = %d; %c_origin = %e; %c_length = %e\n", letter,
                shown_cells(maps, axis), letter, maps->origin[axis], letter, maps->length[axis]);
    }
    for (int k = 0; k < count; k++) {
        set_text(movie, "label", k + 1, maps[k].label);
        fprintf(out, "low_%d = %e; high_%d = %e\n", k + 1, maps[k].range[0], k + 1,
                maps[k].range[1]);
    }
}

static void write_block(FILE *out, const plot_map *map) {
    const int columns = shown_cells(map, 0), rows = shown_cells(map, 1);
    for (int j = 0; j < rows; j++)
        for (int i = 0; i < columns; i++) {
            double value =
                map->values[sampled_cell(map, 1, j) * map->cells[0] + sampled_cell(map, 0, i)];
            if (isfinite(value))
                fprintf(out, "%.4g", value);
            else
                fputs("NaN", out);
            fputc(i + 1 < columns ? ',' : '\n', out);
        }
    fputs("\n\n", out);
}

void animation_add_frame(animation *movie, const char *title, const plot_map *maps, int count) {
    if (!movie->data.stream || !movie->variables.stream)
        return;
    if (movie->frames++ == 0)
        describe_maps(movie, maps, count);
    set_text(movie, "title", movie->frames, title);
    for (int k = 0; k < count; k++)
        write_block(movie->data.stream, &maps[k]);
}

static void write_sources(FILE *data, FILE *script, const void *content) {
    const animation *movie = content;
    fputs(movie->data.text, data);
    fprintf(script, "frames = %d\n%s", movie->frames, movie->variables.text);
    gnuplot_write_style(script, PLOT_TWO_COLUMNS, PLOT_TWO_COLUMNS);
    fputs(embedded_find("reports/animation.gp")->text, script);
}

bool animation_write(const animation *movie, const char *directory, const char *name,
                     report_error *error) {
    if (movie->frames == 0 || fflush(movie->data.stream) || fflush(movie->variables.stream))
        return report_fail(error, "the animation '%s' has no frames, or no memory for them", name);
    return gnuplot_draw(directory, name, write_sources, movie, error);
}
