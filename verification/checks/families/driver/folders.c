/* The commands that look at a run's files, or spoil them. */
#include "checks/families/driver/driver.h"

#include "case/csv.h"
#include "run/archive.h"

#include <dirent.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Appends the files below a folder, each with a space after it. */
/* NOLINTNEXTLINE(misc-no-recursion): folders nest */
static void add_files(char **names, const char *root, const char *below) {
    char *path = report_format("%s/%s", root, below);
    struct dirent **entries;
    const int count = scandir(path, &entries, NULL, alphasort);
    free(path);
    if (count < 0) {
        report_append(names, "%s ", below);
        return;
    }
    for (int k = 0; k < count; k++) {
        char *name = report_format("%s%s%s", below, *below ? "/" : "", entries[k]->d_name);
        if (entries[k]->d_name[0] != '.')
            add_files(names, root, name);
        free(name);
        free(entries[k]);
    }
    free(entries);
}

static char *files_in(const char *folder) {
    char *names = report_format("%s", "");
    add_files(&names, folder, "");
    return names;
}

/* list FOLDER */
void do_list(const command *c) {
    char *names = files_in(c->path[0]);
    fprintf(c->out, "%.*s\n", (int)strlen(names) - (*names != '\0'), names);
    free(names);
}

/* show FILE */
void do_show(const command *c) {
    report_error cause;
    char *text = report_read(c->path[0], NULL, &cause);
    fputs(text ? text : cause.message, c->out);
    free(text);
}

/* column FILE NAME: all its numbers, or of many the first three and the last two. */
void do_column(const command *c) {
    csv_table *table = NULL;
    esbgk_error error;
    int column = 0;
    if (csv_read(c->path[0], &table, &error) != ESBGK_OK ||
        csv_require(table, c->word[1], &column, &error) != ESBGK_OK) {
        command_report(c, ESBGK_BAD_INPUT, &error);
    } else {
        const int rows = csv_rows(table);
        fprintf(c->out, "%d rows:", rows);
        for (int row = 0; row < rows; row++)
            if (rows <= 12 || row < 3 || row >= rows - 2)
                fprintf(c->out, " %.5g", strtod(csv_text(table, row, column), NULL));
    }
    csv_free(table);
}

static json_t *read_summary(const char *folder) {
    char *path = report_format("%s/summary.json", folder);
    json_t *summary = json_load_file(path, 0, NULL);
    free(path);
    return summary;
}

static json_t *value_at(json_t *value, const char *key, size_t length) {
    for (size_t at = 0, step; at < length; at += step + 1) {
        step = strcspn(key + at, ".<>@");
        value = json_object_getn(value, key + at, step);
    }
    return value;
}

double summary_number(const char *folder, const char *key) {
    json_t *summary = read_summary(folder);
    const json_t *value = value_at(summary, key, strlen(key));
    const double number = json_is_number(value) ? json_number_value(value) : NAN;
    json_decref(summary);
    return number;
}

static bool ends_history(const command *c, const char *name, double value) {
    char *path = report_format("%s/history.csv", c->path[0]);
    csv_table *table = NULL;
    int column = 0;
    double last = NAN;
    if (csv_read(path, &table, NULL) == ESBGK_OK && csv_rows(table) > 0 &&
        csv_require(table, name, &column, NULL) == ESBGK_OK)
        csv_number(table, csv_rows(table) - 1, column, &last, NULL);
    csv_free(table);
    free(path);
    return fabs(last - value) <= 1e-5 * fabs(value);
}

/* summary FOLDER KEY...: prints the values. KEY<BOUND and KEY>BOUND ask for the size of one, and
 * KEY@COLUMN whether history.csv ends with it. */
void do_summary(const command *c) {
    json_t *summary = read_summary(c->path[0]);
    for (char *const *word = c->word + 1; *word && **word != '+' && !strchr(*word, '='); word++) {
        const char *test = *word + strcspn(*word, "<>@");
        const json_t *value = value_at(summary, *word, (size_t)(test - *word));
        const double number = json_is_number(value) ? json_number_value(value) : NAN;
        const bool holds = *test == '<'   ? fabs(number) < strtod(test + 1, NULL)
                           : *test == '>' ? number > strtod(test + 1, NULL)
                                          : *test == '@' && ends_history(c, test + 1, number);
        char *text = json_dumps(value, JSON_ENCODE_ANY);
        fputs(word > c->word + 1 ? " " : "", c->out);
        if (holds)
            fputs("yes", c->out);
        else if (json_is_number(value))
            fprintf(c->out, "%.5g", number);
        else
            fputs(text ? text : "absent", c->out);
        free(text);
    }
    json_decref(summary);
}

static bool same_summaries(const command *c) {
    json_t *summaries[2];
    for (int k = 0; k < 2; k++) {
        summaries[k] = read_summary(c->path[k]);
        json_object_del(summaries[k], "cost");
        json_object_del(json_object_get(summaries[k], "case"), "output");
    }
    const bool same = json_equal(summaries[0], summaries[1]);
    json_decref(summaries[0]);
    json_decref(summaries[1]);
    return same;
}

static bool same_bytes(const command *c, const char *name) {
    char *bytes[2];
    size_t size[2];
    for (int k = 0; k < 2; k++) {
        char *path = report_format("%s/%s", c->path[k], name);
        bytes[k] = report_read(path, &size[k], &(report_error){0});
        free(path);
    }
    const bool same =
        bytes[0] && bytes[1] && size[0] == size[1] && !memcmp(bytes[0], bytes[1], size[0]);
    free(bytes[0]);
    free(bytes[1]);
    return same;
}

/* same FOLDER OTHER [EXCEPTION...]: compares the files of the first bit for bit, but for
 * checkpoints and the summary's costs. */
void do_same(const command *c) {
    char *names = files_in(c->path[0]), *rest = NULL;
    int count = 0;
    for (char *name = strtok_r(names, " ", &rest); name; name = strtok_r(NULL, " ", &rest)) {
        if (command_option(c, name) || strstr(name, ".h5"))
            continue;
        if (strcmp(name, "summary.json") == 0 ? same_summaries(c) : same_bytes(c, name))
            count++;
        else
            fprintf(c->out, "%s differs\n", name);
    }
    fprintf(c->out, "%d files agree\n", count);
    free(names);
}

/* damage FILE cut|flip[=WORD]|OLD NEW: halves it, changes a bit in its middle or in a word, or
 * replaces a word. */
void do_damage(const command *c) {
    size_t size = 0;
    char *bytes = report_read(c->path[0], &size, &(report_error){0});
    FILE *out = bytes ? fopen(c->path[0], "we") : NULL;
    const char *old = out ? strstr(bytes, c->word[1]) : NULL;
    const char *flipped = command_option(c, "flip");
    if (out && flipped) {
        size_t at = *flipped ? 0 : size / 2;
        while (at + 1 < size && strncmp(bytes + at, flipped, strlen(flipped)) != 0)
            at++;
        bytes[at] ^= 0x10;
    }
    if (out && (flipped || command_option(c, "cut")))
        fwrite(bytes, 1, command_option(c, "cut") ? size / 2 : size, out);
    else if (old)
        fprintf(out, "%.*s%s%s", (int)(old - bytes), bytes, c->word[2], old + strlen(c->word[1]));
    if (!out || fclose(out) != 0)
        fputs("cannot change it\n", c->out);
    free(bytes);
}

/* ---- checkpoint.h5, as docs/formats.md describes that of a run to a time ---- */

static const char *const attributes[] = {"format_version", "levels",           "steps",
                                         "time",           "time_step",        "initial_mass",
                                         "mass_covered",   "mass_uncovered",   "wall_seconds",
                                         "cpu_seconds",    "odd_sides",        "history_bytes",
                                         "repaired_cells", "uncollided_cells", "inherits"};

enum {
    VERSION,
    LEVELS,
    FIRST_RELEASE_ATTRIBUTES = 12,
    ATTRIBUTES = sizeof attributes / sizeof *attributes
};

typedef struct {
    double value[ATTRIBUTES], *distributions;
    char *text;
    archive_array array;
} checkpoint_copy;

static esbgk_status move_copy(const command *c, archive *file, checkpoint_copy *copy, bool writing,
                              esbgk_error *error) {
    for (int k = 0; k < (copy->value[VERSION] == 1 ? FIRST_RELEASE_ATTRIBUTES : ATTRIBUTES); k++)
        if (!writing || !isnan(copy->value[k]))
            archive_real(file, attributes[k], &copy->value[k]);
    if (!writing || !command_option(c, "without-case"))
        archive_text(file, "case",
                     writing && command_option(c, "failing") ? &(char *){NULL} : &copy->text);
    if (!writing)
        copy->array.shape[0] = (size_t)fmin(copy->value[LEVELS], ESBGK_MAX_LEVELS);
    archive_begin(file, &copy->array);
    archive_piece(file, (size_t[4]){0}, copy->array.shape, copy->distributions);
    archive_end(file);
    return archive_close(file, error);
}

static void print_copy(const command *c, const checkpoint_copy *copy, size_t nodes) {
    for (int k = 0; k < ATTRIBUTES; k++)
        fprintf(c->out, "%s=%.5g ", attributes[k], copy->value[k]);
    fputs("densities:", c->out);
    for (size_t cell = 0; cell < copy->array.shape[1] * copy->array.shape[2]; cell++) {
        double density = 0;
        for (size_t k = 0; k < nodes; k++)
            density += copy->distributions[cell * copy->array.shape[3] + k];
        fprintf(c->out, " %.3g", density);
    }
}

/* checkpoint FOLDER prints it. With `rewrite` it takes new values as ATTRIBUTE=VALUE, and loses
 * those that are nan; and it is `without-case`, `narrower` by a value, or `failing` to be written.
 */
void do_checkpoint(const command *c) {
    flow_case *flow = command_case(c, NULL);
    if (!flow)
        return;
    const esbgk_config *config = &flow->config;
    const size_t nodes = (size_t)config->velocity.points[0] * (size_t)config->velocity.points[1];
    const size_t size = nodes * (size_t)(2 + esbgk_mode_count(config->model, &config->gas));
    checkpoint_copy copy = {
        .array = {"distributions",
                  false,
                  4,
                  {0, (size_t)config->cells[1], (size_t)config->cells[0], size}}};
    copy.distributions = report_allocate(
        ESBGK_MAX_LEVELS * copy.array.shape[1] * copy.array.shape[2] * size, sizeof(double));
    esbgk_error error;
    esbgk_status status =
        move_copy(c, archive_open(c->path[0], "checkpoint.h5"), &copy, false, &error);
    if (status == ESBGK_OK && command_option(c, "rewrite")) {
        for (int k = 0; k < ATTRIBUTES; k++)
            copy.value[k] = command_number(c, attributes[k], 0, copy.value[k]);
        copy.array.shape[3] -= command_option(c, "narrower") != NULL;
        status = move_copy(c, archive_create(c->path[0], "checkpoint.h5"), &copy, true, &error);
    } else if (status == ESBGK_OK) {
        print_copy(c, &copy, nodes);
    }
    if (status != ESBGK_OK)
        command_report(c, status, &error);
    free(copy.text);
    free(copy.distributions);
    case_free(flow);
}
