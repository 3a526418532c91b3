/* The records of the driver, the reading of their commands, and the commands of a few lines. */
#include "checks/families/driver/driver.h"

#include "checks/support/specimens.h"
#include "run/archive.h"
#include "run/files.h"
#include "run/halos.h"
#include "run/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

const char *command_option(const command *c, const char *name) {
    const size_t length = strlen(name);
    for (char *const *word = c->word; *word; word++)
        if (strncmp(*word, name, length) == 0 && (!(*word)[length] || (*word)[length] == '='))
            return *word + length + ((*word)[length] == '=');
    return NULL;
}

double command_number(const command *c, const char *name, int index, double fallback) {
    const char *text = command_option(c, name);
    for (; text && index > 0; index--)
        text = strchr(text, ',') ? strchr(text, ',') + 1 : NULL;
    return text ? strtod(text, NULL) : fallback;
}

void command_report(const command *c, esbgk_status status, const esbgk_error *error) {
    if (status == ESBGK_OK)
        fputs("done\n", c->out);
    else
        fprintf(c->out, "%s: %s\n", status == ESBGK_BAD_INPUT ? "refused" : "failed",
                error->message);
}

void substitute(char **text, char *old, const char *new) {
    for (const char *at; (at = strstr(*text, old));) {
        char *changed = report_format("%.*s%s%s", (int)(at - *text), *text, new, at + strlen(old));
        free(*text);
        *text = changed;
    }
    free(old);
}

/* memory: what a machine offers whose proc/ and sys/ are in the folder. */
static void do_memory(const command *c) {
    struct rlimit limit;
    getrlimit(RLIMIT_AS, &limit);
    fprintf(c->out, "%.0f\n", memory_available(c->folder));
    if (memory_process_limit() !=
        (limit.rlim_cur == RLIM_INFINITY ? INFINITY : (double)limit.rlim_cur))
        fputs("the limit of the process is not that of getrlimit\n", c->out);
}

/* sizes BYTES... */
static void do_sizes(const command *c) {
    for (char *const *word = c->word; *word; word++)
        fprintf(c->out, "%s%s", word > c->word ? ", " : "", memory_text(strtod(*word, NULL)).text);
}

/* advice [converged] [stalled] [stagnant] */
static void do_advice(const command *c) {
    fputs(run_advice(&(esbgk_steady_report){.converged = command_option(c, "converged") != NULL,
                                            .stalled = command_option(c, "stalled") != NULL,
                                            .stagnant = command_option(c, "stagnant") != NULL}),
          c->out);
}

/* launched VARIABLE=VALUE... */
static void do_launched(const command *c) {
    fprintf(c->out, "%d\n", ranks_launched(c->word));
}

/* halo BYTES: makes the buffer of such a message. */
static void do_halo(const command *c) {
    halo_block block = {.message.bytes = strtoul(c->word[0], NULL, 10)};
    esbgk_error error;
    command_report(c, halos_allocate(&(halo_exchange){.blocks = &block, .count = 1}, &error),
                   &error);
    free(block.message.data);
}

typedef struct {
    const char *word;
    esbgk_status status;
    esbgk_error error;
} rank_verdict;

static void agree(const rank_group *ranks, void *verdicts) {
    rank_verdict *own = (rank_verdict *)verdicts + ranks->index;
    const bool keyed = strchr(own->word, '.') != NULL;
    if (strcmp(own->word, "ok") != 0)
        own->status = esbgk_fail(&own->error, keyed ? ESBGK_BAD_INPUT : ESBGK_FAILED,
                                 keyed ? own->word : NULL, "%s",
                                 strcmp(own->word, "mute") == 0 ? "" : own->word);
    own->status = group_agree(ranks, own->status, &own->error);
}

/* agree VERDICT...: each rank is `ok`, fails `mute`, fails with a word, or refuses a key. */
static void do_agree(const command *c) {
    rank_verdict verdicts[MOST_RANKS] = {0};
    int count = 0;
    for (; count < MOST_RANKS && c->word[count]; count++)
        verdicts[count].word = c->word[count];
    if (!on_threads_as_ranks(count, agree, verdicts))
        fputs("the messages of the ranks do not pair up\n", c->out);
    for (int k = 0; k < count; k++) {
        fprintf(c->out, "[%s] ", verdicts[k].error.key);
        command_report(c, verdicts[k].status, &verdicts[k].error);
    }
}

static void take_turn(const rank_group *ranks, void *closed) {
    archive *file = ranks->index == 0 ? archive_open("", "no such archive") : NULL;
    group_sum(ranks, &(double){0}, 1);
    if (ranks->index == 0)
        nanosleep(&(struct timespec){.tv_nsec = 20000000}, NULL);
    else
        file = archive_open("", "no such archive");
    atomic_compare_exchange_strong((atomic_int *)closed, &(int){ranks->index}, ranks->index + 1);
    archive_close(file, NULL);
}

/* turns: a thread opens an archive while another dawdles over one. */
static void do_turns(const command *c) {
    atomic_int closed = 0;
    on_threads_as_ranks(2, take_turn, &closed);
    fputs(closed == 2 ? "it waits\n" : "it does not wait\n", c->out);
}

/* write FILE: a small JSON file. */
static void do_write(const command *c) {
    json_t *json = json_pack("{s:[i]}", "a", 1);
    esbgk_error error;
    command_report(c, write_path(c->path[0], write_json, json, &error), &error);
    json_decref(json);
}

/* vacant FOLDER: whether another command may write there. */
static void do_vacant(const command *c) {
    esbgk_error error;
    command_report(c, require_no_run_in(c->path[0], &error), &error);
}

/* move FILE NAME */
static void do_move(const command *c) {
    if (rename(c->path[0], c->path[1]) != 0)
        fputs("cannot move it\n", c->out);
}

static void obey(const specimen *sample, FILE *out) {
#define VERB(name)                                                                                 \
    { #name, do_##name }
    static const struct {
        const char *verb;
        command_action *action;
    } verbs[] = {VERB(run),    VERB(load),       {"esbgk", do_program}, VERB(list),
                 VERB(show),   VERB(column),     VERB(summary),         VERB(same),
                 VERB(damage), VERB(checkpoint), VERB(sample),          VERB(distance),
                 VERB(table),  VERB(vtk),        VERB(picture),         VERB(split),
                 VERB(memory), VERB(sizes),      VERB(advice),          VERB(launched),
                 VERB(halo),   VERB(agree),      VERB(turns),           VERB(write),
                 VERB(vacant), VERB(move)};
    command c = {.out = out, .folder = sample->folder};
    char *own = report_format("%s", sample->argument), *shared = report_format("%s", sample->input),
         *rest = NULL;
    const char *verb = strtok_r(own, " ", &rest);
    int count = 0;
    while (count < MOST_WORDS && (c.word[count] = strtok_r(NULL, " ", &rest)))
        count++;
    c.own = count;
    for (char *text = shared; count < MOST_WORDS && (c.word[count] = strtok_r(text, " \n", &rest));
         text = NULL)
        count++;
    for (int k = 0; k < 2 && c.folder && c.word[k]; k++)
        c.path[k] = report_format("%s/%s", c.folder, c.word[k]);
    int k = 0;
    while (k < CHECK_COUNT(verbs) && !(verb && strcmp(verb, verbs[k].verb) == 0))
        k++;
    if (k < CHECK_COUNT(verbs))
        verbs[k].action(&c);
    else
        fputs("no such command\n", out);
    free(c.path[0]);
    free(c.path[1]);
    free(own);
    free(shared);
}

static esbgk_status measure(const check_variant *variant, check_outcome *outcome,
                            esbgk_error *error) {
    return specimens_measure(variant, outcome, obey, error);
}

#define PINNED " The wording of messages is pinned, as a guard against change"

static const check checks[] = {
    {.id = "driver/fields",
     .claim = "Fields are sampled, compared, written, read back and laid out as a picture.",
     .reference = "Arithmetic on linear fields; docs/formats.md and VTK's format. The picture's "
                  "layout is pinned, as a guard against change",
     SPECIMEN_COUNTS,
     .parameter = CHECK_NAMES("sampling", "tables", "vtk", "picture"),
     .measure = measure},
    {.id = "driver/run",
     .claim = "A run starts, ends, warns and keeps its folder as documented, and its files read "
              "back as its result.",
     .reference = "docs/running.md and docs/formats.md; steps, cells and bytes, counted." PINNED,
     SPECIMEN_COUNTS,
     .parameter = CHECK_NAMES("memory", "start", "folder", "history", "ending", "warnings",
                              "loading", "log"),
     .measure = measure},
    {.id = "driver/terminal",
     .claim = "On a terminal one line shows the progress and the time left.",
     .reference = "Arithmetic on a clock that the check moves." PINNED,
     SPECIMEN_COUNTS,
     .parameter = CHECK_NAMES("progress"),
     .excuse = driver_needs_terminal,
     .measure = measure},
    {.id = "driver/checkpoint",
     .claim = "A resumed run ends bit for bit as if left alone, and a checkpoint that is damaged "
              "or of another case is refused.",
     .reference = "The run that was left alone; docs/running.md and docs/formats.md." PINNED,
     SPECIMEN_COUNTS,
     .parameter = CHECK_NAMES("archive", "resume", "same-case"),
     .measure = measure},
    {.id = "driver/ranks",
     .claim = "Ranks share the gas evenly, agree on failures, and write the files of one rank bit "
              "for bit.",
     .reference = "The run on one rank; cells, counted. Threads stand in for MPI." PINNED,
     SPECIMEN_COUNTS,
     .parameter = CHECK_NAMES("agreement", "split", "halos", "gathering"),
     .measure = measure},
    {.id = "driver/program",
     .claim = "`esbgk run` obeys its options, prints the flows at the boundaries, and has the "
              "documented exit status.",
     .reference = "docs/running.md; the fluxes of half-Maxwellians." PINNED,
     SPECIMEN_COUNTS,
     .parameter = CHECK_NAMES("command"),
     .excuse = driver_needs_program,
     .measure = measure},
};

const check_family driver_family = {
    "driver", "The driver of a run",
    "Runs of a few steps on a few cells are started, stopped, resumed, split and spoilt. All that "
    "they say and leave behind is compared with the expected text.",
    CHECK_LIST(checks)};
