/* Reads a specimen as the case "in.ini", and writes its warnings and its refusal. The argument is a
 * list of these items, with " | " between them:
 *
 *     section.key=value   an override
 *     +TEXT               more lines at the end of the file
 *     !COMMAND            changes or shows the list of models first; see model_list.c
 *     @PATH               reads this file of the specimen instead
 *     ~section.key=value  an override that varies the case once it has been read
 *     ?QUESTION           asks about the case; see questions.c
 *
 * An empty input is not read as a case, unless the argument adds to it. */
#include "case/models.h"
#include "checks/families/case/family.h"
#include "reports/system.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_ITEMS = 64 };

typedef struct {
    char *item[MOST_ITEMS];
    int count;
} item_list;

/* Cuts `text` in place. */
static item_list split_items(char *text) {
    item_list list = {0};
    while (text && *text && list.count < MOST_ITEMS) {
        char *bar = strstr(text, " | ");
        list.item[list.count++] = text;
        if (bar)
            *bar = '\0';
        text = bar ? bar + strlen(" | ") : NULL;
    }
    return list;
}

/* The items that start with `sign`, without it. Zero gives those that have no sign. */
static item_list items_with(const item_list *all, char sign) {
    item_list list = {0};
    for (int k = 0; k < all->count; k++)
        if (sign ? *all->item[k] == sign : !strchr("+!@~?", *all->item[k]))
            list.item[list.count++] = all->item[k] + (sign != 0);
    return list;
}

static void write_warning(void *out, const char *key, const char *message) {
    fprintf(out, "warning: %s\n", message);
    if (!*key || !strstr(message, key))
        fprintf(out, "with the key %s\n", key);
}

static case_options options_of(const item_list *overrides, FILE *out) {
    return (case_options){(const char *const *)overrides->item, overrides->count, write_warning,
                          out, NULL};
}

static esbgk_status read_case(const specimen *sample, const item_list *all, flow_case **flow,
                              FILE *out, esbgk_error *error) {
    const item_list overrides = items_with(all, 0), lines = items_with(all, '+');
    const item_list paths = items_with(all, '@');
    case_options options = options_of(&overrides, out);
    options.default_model = models_first_loaded();
    esbgk_status status = ESBGK_OK;
    char *text = report_format("%s", sample->input);
    for (int k = 0; k < lines.count; k++)
        report_append(&text, "%s\n", lines.item[k]);
    char *name = report_format("%s%s%s", sample->folder ? sample->folder : "",
                               sample->folder ? "/" : "", paths.count ? paths.item[0] : "in.ini");
    if (paths.count)
        status = case_read(name, &options, flow, error);
    else if (*text || overrides.count)
        status = case_parse(name, text, strlen(text), &options, flow, error);
    free(name);
    free(text);
    return status;
}

static esbgk_status vary_case(const item_list *overrides, flow_case **flow, FILE *out,
                              esbgk_error *error) {
    const case_options options = options_of(overrides, out);
    flow_case *first = *flow;
    const esbgk_status status = case_vary(first, &options, flow, error);
    case_free(first);
    return status;
}

void case_read_specimen(const specimen *sample, FILE *out) {
    char *argument = report_format("%s", sample->argument);
    const item_list all = split_items(argument), commands = items_with(&all, '!');
    const item_list variations = items_with(&all, '~'), questions = items_with(&all, '?');
    models_begin_private();
    for (int k = 0; k < commands.count; k++)
        if (!case_command_models(commands.item[k], out))
            fprintf(out, "unknown command: %s\n", commands.item[k]);
    flow_case *flow = NULL;
    esbgk_error error = {0};
    esbgk_status status = read_case(sample, &all, &flow, out, &error);
    if (flow && variations.count)
        status = vary_case(&variations, &flow, out, &error);
    if (status || *error.message)
        case_write_refusal(status, &error, out);
    else if (flow && questions.count == 0)
        fputs("accepted\n", out);
    if (status && flow)
        fputs("but a case was returned\n", out);
    for (int k = 0; k < questions.count && !status; k++)
        if (!case_answer_from_tables(questions.item[k], out) && flow)
            case_answer(flow, questions.item[k], out);
    if (!status)
        case_free(flow);
    models_end_private();
    free(argument);
}
