/* `esbgk history`: the stored timings as a list and a plot. */
#include "benchmarks/history.h"

#include "reports/plot.h"
#include "reports/table.h"

#include <fnmatch.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_RUNS_DRAWN = 40 };

static void list_runs(const char *machine, const json_t *runs) {
    static const char *const headings[] = {"Date", "Commit", "Compiler", "Benchmarks"};
    report_table *table = table_create("lllr", headings);
    for (size_t k = 0; k < json_array_size(runs); k++) {
        const json_t *run = json_array_get(runs, k);
        table_add(table, "%s", history_text(run, "date"));
        table_add(table, "%s", history_text(run, "commit"));
        table_add(table, "%s", history_text(run, "compiler"));
        table_add(table, "%zu", json_object_size(json_object_get(run, "seconds")));
    }
    text_write(stdout, TEXT_PLAIN, machine);
    putchar('\n');
    table_write(stdout, TEXT_PLAIN, table);
    putchar('\n');
    table_destroy(table);
}

/* The set of benchmarks that match, as an object's keys. */
static json_t *matching_names(json_t *machines, const char *only) {
    json_t *names = json_object(), *runs, *run, *value;
    const char *machine, *name;
    size_t k;
    json_object_foreach(machines, machine, runs) {
        json_array_foreach(runs, k, run) {
            json_object_foreach(json_object_get(run, "seconds"), name, value) {
                if (fnmatch(only, name, 0) == 0)
                    json_object_set_new(names, name, json_true());
            }
        }
    }
    return names;
}

/* The runs of one machine that are drawn: its latest that hold a matching benchmark. */
typedef struct {
    const json_t *runs[MAX_RUNS_DRAWN];
    int count;
} run_window;

static run_window latest_runs(const json_t *runs, json_t *names) {
    run_window window = {0};
    for (size_t k = json_array_size(runs); k-- > 0 && window.count < MAX_RUNS_DRAWN;) {
        const json_t *run = json_array_get(runs, k), *value;
        const char *name;
        bool matches = false;
        json_object_foreach(names, name, value) {
            matches |= json_object_get(json_object_get(run, "seconds"), name) != NULL;
        }
        if (matches)
            window.runs[window.count++] = run;
    }
    return window;
}

static void add_benchmark(plot *figure, const run_window *window, const char *name, int index) {
    double x[MAX_RUNS_DRAWN], y[MAX_RUNS_DRAWN], oldest = NAN;
    int count = 0;
    for (int k = window->count - 1; k >= 0; k--) {
        const json_t *times = json_object_get(window->runs[k], "seconds");
        const double seconds = json_number_value(json_object_get(times, name));
        if (seconds > 0 && count == 0)
            oldest = seconds;
        x[count] = seconds / oldest;
        y[count] = k;
        count += seconds > 0;
    }
    if (count > 0)
        plot_add_series(figure, &(plot_series){.label = name,
                                               .mark = PLOT_LINE_POINTS,
                                               .style = index % PLOT_STYLES,
                                               .variant = index / PLOT_STYLES,
                                               .count = count,
                                               .x = x,
                                               .y = y});
}

static char *run_label(const run_window *window, int k) {
    const json_t *run = window->runs[k];
    const bool changed =
        k + 1 < window->count &&
        strcmp(history_text(run, "compiler"), history_text(window->runs[k + 1], "compiler")) != 0;
    return report_format("%.10s  %.18s%s", history_text(run, "date"), history_text(run, "commit"),
                         changed ? " (other compiler)" : "");
}

static void add_machine(plot *figure, const char *machine, const run_window *window,
                        json_t *names) {
    char *labels[MAX_RUNS_DRAWN];
    for (int k = 0; k < window->count; k++)
        labels[k] = run_label(window, k);
    plot_add_panel(figure, &(plot_axes){.title = machine,
                                        .x_label = "Time / time in the oldest run shown",
                                        .y_names = (const char *const *)labels,
                                        .y_name_count = window->count});
    for (int k = 0; k < window->count; k++)
        free(labels[k]);
    const char *name;
    json_t *value;
    int index = 0;
    json_object_foreach(names, name, value) {
        add_benchmark(figure, window, name, index++);
    }
}

static bool draw(json_t *machines, json_t *names, const char *out, report_error *error) {
    const char *machine;
    json_t *runs;
    double rows = 8;
    json_object_foreach(machines, machine, runs) {
        rows = fmax(rows, latest_runs(runs, names).count);
    }
    plot *figure =
        plot_create(&(plot_layout){.width = PLOT_TWO_COLUMNS, .panel_height = 4.5 * rows});
    json_object_foreach(machines, machine, runs) {
        list_runs(machine, runs);
        const run_window window = latest_runs(runs, names);
        if (window.count > 0)
            add_machine(figure, machine, &window, names);
    }
    const bool written = plot_write(figure, out, "history", PLOT_ALL, error);
    plot_destroy(figure);
    if (json_object_size(machines) > 1)
        printf("These runs come from %zu machines. Each has a panel of its own, and no time is "
               "compared with another machine's.\n",
               json_object_size(machines));
    if (written)
        printf("The plot is %s/history.png\n", out);
    return written;
}

esbgk_status history_show(const char *directory, const char *only, const char *out,
                          esbgk_error *error) {
    report_error cause;
    json_t *machines = json_object();
    const bool loaded = history_load(directory, machines, &cause);
    json_t *names = matching_names(machines, only);
    esbgk_status status = ESBGK_OK;
    if (!loaded)
        status = esbgk_fail(error, ESBGK_BAD_INPUT, NULL, "%s", cause.message);
    else if (json_object_size(names) == 0)
        status = esbgk_fail(error, ESBGK_BAD_INPUT, NULL, "no stored benchmark matches '%s'", only);
    else if (!draw(machines, names, out, &cause))
        status = esbgk_fail(error, ESBGK_FAILED, NULL, "%s", cause.message);
    json_decref(names);
    json_decref(machines);
    return status;
}
