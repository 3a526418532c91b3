#include "reports/animation.h"

#include "reports/embedded.h"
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

static void describe_maps(animation *movie, const plot_map *maps, int count) {
    FILE *out = movie->variables.stream;
    fprintf(out, "maps = %d\n", count);
    for (int axis = 0; axis < 2; axis++)
        fprintf(out, "%c_cells = %d; %c_origin = %e; %c_length = %e\n", "xy"[axis],
                maps -> cells[axis], "xy"[axis], maps -> origin[axis], "xy"[axis],
                maps -> length[axis]);
    for (int k = 0; k < count; k++) {
        set_text(movie, "label", k + 1, maps[k].label);
        fprintf(out, "low_%d = %e; high_%d = %e\n", k + 1, maps[k].range[0], k + 1,
                maps[k].range[1]);
    }
}

static void write_block(FILE *out, const plot_map *map) {
    for (int j = 0; j < map->cells[1]; j++)
        for (int i = 0; i < map->cells[0]; i++) {
            double value = map->values[(long)j * map->cells[0] + i];
            fprintf(out, "%.4g", isfinite(value) ? value : 1e30); /* gnuplot warns of each NaN */
            fputc(i + 1 < map->cells[0] ? ',' : '\n', out);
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

static void write_script(FILE *out, const animation *movie, const char *name) {
    fputs(
        "# Run gnuplot on this file, in its folder, to redraw the animation from the CSV.\nname = ",
        out);
    text_write(out, TEXT_GNUPLOT, name);
    fprintf(out, "\nframes = %d\n%swidth = %d; height = width\n\n%s\n%s", movie->frames,
            movie->variables.text, PLOT_TWO_COLUMNS, embedded_find("reports/style.gp")->text,
            embedded_find("reports/animation.gp")->text);
}

bool animation_write(const animation *movie, const char *directory, const char *name,
                     report_error *error) {
    if (movie->frames == 0 || fflush(movie->data.stream) || fflush(movie->variables.stream))
        return report_fail(error, "the animation '%s' has no frames, or no memory for them", name);
    char *data_name = report_format("%s.csv", name), *script_name = report_format("./%s.gp", name);
    report_file data = {0}, script = {0};
    bool ok = report_open(&data, directory, data_name, error) &&
              report_open(&script, directory, script_name, error);
    if (ok) {
        fputs(movie->data.text, data.stream);
        write_script(script.stream, movie, name);
    }
    ok = ok && report_commit(&data, error) && report_commit(&script, error) &&
         report_spawn(directory, (const char *[]){"gnuplot", "-d", script_name, NULL}, error);
    report_discard(&data);
    report_discard(&script);
    free(data_name);
    free(script_name);
    return ok;
}
