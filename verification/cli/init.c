#include "case/case.h"
#include "case/words.h"
#include "cli/cli.h"
#include "reports/embedded.h"
#include "reports/system.h"
#include "run/files.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char folder[] = "verification/examples/", suffix[] = ".ini";

/* The name of an example case, to be freed; NULL for any other file. */
static char *example_name(const embedded_file *file) {
    if (strncmp(file->path, folder, strlen(folder)) != 0)
        return NULL;
    const char *name = file->path + strlen(folder), *end = strrchr(name, '.');
    return end && strcmp(end, suffix) == 0 ? report_format("%.*s", (int)(end - name), name) : NULL;
}

/* An example says what it is in the first sentence of its opening comment. */
static void list_examples(void) {
    const embedded_file *file;
    for (int i = 0; (file = embedded_at(i)); i++) {
        char *name = example_name(file);
        const char *about = file->text + strspn(file->text, "; ");
        const char *stop = strstr(about, ". "), *end = about + strcspn(about, "\n");
        if (name)
            printf("%-22s%.*s\n", name, (int)((stop && stop < end ? stop + 1 : end) - about),
                   about);
        free(name);
    }
}

static const embedded_file *find_example(const char *wanted) {
    const embedded_file *file;
    for (int i = 0; (file = embedded_at(i)); i++) {
        char *name = example_name(file);
        bool found =
            name && (words_equal(wanted, name) || words_equal(wanted, file->path + strlen(folder)));
        free(name);
        if (found)
            break;
    }
    return file;
}

static void write_text(FILE *out, const void *text) {
    fputs(text, out);
}

static esbgk_status write_example(const cli_arguments *arguments, esbgk_error *error) {
    const char *name = cli_text(arguments, "example", "start");
    const char *path = arguments->operands.count ? arguments->operands.words[0] : "case.ini";
    const embedded_file *example = find_example(name);
    if (!example)
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                          "no example is called '%s'; see esbgk init --list", name);
    if (strcmp(path, "-") == 0) {
        fputs(example->text, stdout);
        return ESBGK_OK;
    }
    struct stat facts;
    bool exists = lstat(path, &facts) == 0;
    if (!*path || (exists && !S_ISREG(facts.st_mode)))
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL, "'%s' is not the name of a plain file",
                          path);
    if (exists && !cli_flag(arguments, "force"))
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                          "%s exists; give another name, or --force to replace it", path);
    esbgk_status status = write_path(path, write_text, example->text, error);
    if (status == ESBGK_OK)
        printf("Wrote %s. Edit it, then give it to esbgk run.\n", path);
    return status;
}

static esbgk_status run(const cli_arguments *arguments, esbgk_error *error) {
    if (cli_flag(arguments, "list"))
        list_examples();
    else if (cli_flag(arguments, "keys"))
        case_write_reference(stdout);
    else
        return write_example(arguments, error);
    return ESBGK_OK;
}

const cli_command init_command = {
    .name = "init",
    .summary = "Write a commented case to start from",
    .operands = "[CASE.ini]",
    .max_operands = 1,
    .description = "The file is case.ini unless named; '-' is standard output.",
    .example = "esbgk init\n"
               "esbgk init orifice.ini --example orifice",
    .options = {{"example", "NAME", "Write this example instead"},
                {"list", NULL, "List the examples"},
                {"keys", NULL, "Describe every key and preset, as Markdown"},
                {"force", NULL, "Replace an existing file"}},
    .run = run,
};
