/* The commands that run a case. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for ptsname_r */
#include "checks/families/driver/driver.h"
#include "checks/trace.h"
#include "run/files.h"
#include "run/halos.h"
#include "run/memory.h"

#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <termios.h>
#include <unistd.h>

/* Six steps of a periodic gas, on cells of 0.5 x 0.4 mm. */
static const char driver_case_text[] =
    "[gas]\npreset = nitrogen\n[model]\ntype = polyatomic-esbgk\n"
    "[domain]\norigin_x = 1e-3\norigin_y = -3e-3\nlength_x = 3e-3\n"
    "length_y = 1.6e-3\ncells_x = 6\ncells_y = 4\n"
    "[velocity]\npoints = 8\n"
    "[initial]\ndensity = 1e-4\ntemperature = 300\n"
    "[time]\nstep = 1e-7\nend = 6e-7\n";

#define BLOCK "solid.block.y_min=-2.6e-3 solid.block.y_max=-2.2e-3 solid.block.temperature=300 "

/* Words that stand for several settings. */
static const char *const scenes[][2] = {
    {"+line", "domain.cells_y=1"},
    {"+stirred",
     "initial.velocity_x=2e4*(y+2e-3) initial.velocity_y=1e4*x initial.temperature=290+5e3*x"},
    {"+walls", "boundary.left.type=wall boundary.left.temperature=280 boundary.right.type=wall "
               "boundary.right.temperature=330"},
    {"+open", "boundary.left.type=inlet boundary.left.pressure=9 boundary.left.temperature=300 "
              "boundary.right.type=outlet boundary.right.pressure=8.8"},
    {"+block", BLOCK "solid.block.x_min=2e-3 solid.block.x_max=3e-3"},
    {"+moving",
     BLOCK "solid.block.x_min=t<1.5e-7?2e-3:2.5e-3 solid.block.x_max=t<2.5e-7?3e-3:4e-3"},
    {"+probe", "probe.a.x_start=1e-3 probe.a.y_start=-2e-3 probe.a.x_end=4e-3 probe.a.y_end=-2e-3"},
    {"+steady", "time.end=steady steady.max_steps=3000 steady.tolerance=1e-4"},
};

static void add_setting(char **settings, const char *word) {
    for (size_t k = 0; k < sizeof scenes / sizeof *scenes; k++)
        if (strcmp(word, scenes[k][0]) == 0)
            report_append(settings, "%s ", scenes[k][1]);
    if (strchr(word, '=') && strcspn(word, ".") < strcspn(word, "="))
        report_append(settings, "%s ", word);
}

flow_case *command_case(const command *c, const char *more) {
    char *settings = NULL;
    for (int k = c->own; c->word[k]; k++)
        add_setting(&settings, c->word[k]);
    for (int k = 0; k < c->own; k++)
        add_setting(&settings, c->word[k]);
    report_append(&settings, "%s", more ? more : "");
    flow_case *flow = NULL;
    esbgk_error error;
    const esbgk_status status = example_parse(driver_case_text, NULL, settings, &flow, &error);
    free(settings);
    if (status != ESBGK_OK)
        command_report(c, status, &error);
    return flow;
}

/* ---- run FOLDER, or "-" for none ----
 *
 *     resume, keep     as `esbgk run --resume`; with a final checkpoint
 *     header           shows the log's lines on the grid and the memory
 *     grid             shows the warnings about the velocity grid
 *     terminal         the log is one
 *     ranks=N          on N threads as ranks; with other=SETTING, the last has another case
 *     stop             the last rank is asked to stop from the start
 *     snapshots        shows them; stop-at=K asks to stop at one, and crash-at=K fails there
 *     pace=S, tick=S   the clock stands still but for so much at each snapshot, or at each reading
 *     unwatched        has no function for snapshots
 *     locked           another command holds the folder
 *     from=FOLDER      starts from the fields there, of the case with other=SETTING */

typedef struct {
    const command *c;
    const flow_case *flow;
    run_options options;
    double now, cpu_seconds, memory_before;
    run_result result;
    atomic_int stop;
    esbgk_status status;
    esbgk_error error;
} rank_run;

static void log_warning(void *context, const char *key, const char *message) {
    const rank_run *run = context;
    fprintf(run->options.log, "warning [%s] %s\n", key, message);
}

static double read_clock(void *context) {
    rank_run *run = context;
    return run->now += command_number(run->c, "tick", 0, 0);
}

static esbgk_status take_snapshot(void *context, int index, const flow_fields *fields,
                                  esbgk_error *error) {
    rank_run *run = context;
    if (command_option(run->c, "snapshots"))
        fprintf(run->options.log, "snapshot %d at %.6g s\n", index, fields->time);
    run->now += command_number(run->c, "pace", 0, 0);
    if (index == command_number(run->c, "stop-at", 0, -1))
        atomic_store(&run->stop, 1);
    if (index == command_number(run->c, "crash-at", 0, -1))
        return esbgk_fail(error, ESBGK_FAILED, NULL, "a crash");
    return ESBGK_OK;
}

static double peak_memory(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return 1024 * (double)usage.ru_maxrss;
}

static void run_rank(const rank_group *ranks, void *runs) {
    rank_run *run = (rank_run *)runs + ranks->index;
    run->options.split = ranks->count > 1;
    run->options.ranks = ranks;
    run->memory_before = peak_memory();
    const double start = report_seconds(CLOCK_THREAD_CPUTIME_ID);
    run->status = run_case(run->flow, &run->options, &run->result, &run->error);
    run->cpu_seconds = report_seconds(CLOCK_THREAD_CPUTIME_ID) - start;
}

/* The kernel's own estimates, the halos' buffers, and the fields that the first rank gathers. */
static double memory_of_rank(const flow_case *flow, int index, int count) {
    esbgk_config config = flow->config;
    config.threads = 1;
    domain_split split = {.index = index, .count = count};
    halo_exchange halos = {0};
    if (count > 1 && split_domain(&split, &config, NULL) == ESBGK_OK) {
        halos_plan(&halos, &split, &config);
        config.part = split.parts[index];
        config.exchange = &halos.exchange;
    }
    const double bytes =
        esbgk_memory_need(&config) + (double)halos.bytes +
        (flow->steady ? esbgk_steady_memory_need(&config, &flow->steady_options) : 0) +
        (index == 0 ? (double)sizeof(esbgk_state) * config.cells[0] * config.cells[1] : 0);
    halos_free(&halos);
    split_free(&split);
    return bytes;
}

/* Numbers that a sound change of the kernel may alter give way to names, if they are right. */
static void name_numbers(char **text, const rank_run *run, int ranks) {
    const run_result *result = &run->result;
    if (run->flow->steady && result->steps > 0) {
        substitute(text, report_format(" %ld steps", result->steps), " STEPS steps");
        substitute(text, report_format("error is %.2g ", result->error), "error is ERROR ");
        substitute(text, report_format("imbalance %.2g ", result->mass_imbalance),
                   "imbalance IMBALANCE ");
        substitute(text,
                   report_format("Step %ld, error %.1e, mass imbalance %.1e", result->steps,
                                 result->error, result->mass_imbalance),
                   "Step STEPS, error ERROR, mass imbalance IMBALANCE");
    }
    if (!command_option(run->c, "header"))
        return;
    double total = 0;
    for (int k = 0; k < ranks; k++)
        total += memory_of_rank(run->flow, k, ranks);
    substitute(text,
               report_format("holds %s", memory_text(memory_of_rank(run->flow, 0, ranks)).text),
               "holds OWN");
    substitute(text, report_format(" %s", memory_text(total).text), " TOTAL");
    substitute(text, report_format("%s on ", run->flow->config.model->label), "MODEL on ");
}

static void print_log(const command *c, char *text) {
    char *rest = NULL;
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        const char *only =
            strstr(line, " velocities, time step ") || strncmp(line, "Memory: ", 8) == 0 ? "header"
            : strstr(line, "the velocity grid along")                                    ? "grid"
                                                                                         : NULL;
        if (!only || command_option(c, only))
            fprintf(c->out, "%s\n", line);
    }
}

/* A terminal that passes bytes on unchanged, or NULL. What it is given is read from `*far_end`. */
static FILE *open_terminal(int *far_end) {
    char name[64];
    struct termios modes;
    *far_end = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
    const bool ready = *far_end >= 0 && grantpt(*far_end) == 0 && unlockpt(*far_end) == 0 &&
                       ptsname_r(*far_end, name, sizeof name) == 0;
    const int near_end = ready ? open(name, O_WRONLY | O_NOCTTY | O_CLOEXEC | O_NONBLOCK) : -1;
    if (near_end < 0 || tcgetattr(near_end, &modes) != 0) {
        close(*far_end);
        return NULL;
    }
    modes.c_oflag &= ~(tcflag_t)OPOST;
    tcsetattr(near_end, TCSANOW, &modes);
    return fdopen(near_end, "w");
}

static void copy_terminal(FILE *terminal, int far_end, FILE *out) {
    fclose(terminal);
    char bytes[256];
    for (ssize_t count; (count = read(far_end, bytes, sizeof bytes)) > 0;)
        fwrite(bytes, 1, (size_t)count, out);
    close(far_end);
}

const char *driver_needs_terminal(const check_variant *variant) {
    (void)variant;
    int far_end;
    FILE *terminal = open_terminal(&far_end);
    if (!terminal)
        return "this system offers no pseudo-terminal";
    fclose(terminal);
    close(far_end);
    return NULL;
}

static bool same_result(const flow_case *flow, const run_result *a, const run_result *b) {
#define SAME(member)                                                                               \
    (a->member == b->member || (!isfinite((double)a->member) && isnan((double)b->member)))
    bool same = SAME(converged) && SAME(steps) && SAME(time) && SAME(mass_drift) && SAME(mass) &&
                SAME(mass_covered) && SAME(mass_uncovered) && SAME(mass_imbalance) &&
                SAME(residual) && SAME(error) && SAME(wall_seconds) && SAME(cpu_seconds) &&
                SAME(repaired_cells) && SAME(uncollided_cells) && SAME(warning_count) &&
                SAME(fields.time);
    for (int k = 0; k < ESBGK_SIDES + flow->config.solid_count; k++)
        same = same && SAME(flux[k].length) && SAME(flux[k].force[0]) && SAME(flux[k].force[1]) &&
               SAME(flux[k].heat_rate) &&
               (k >= ESBGK_SIDES ||
                (SAME(flux[k].heat_flux) && SAME(flux[k].shear_stress) && SAME(flux[k].mass_flow) &&
                 SAME(flux[k].reversed_faces) && SAME(flux[k].supersonic_faces)));
#undef SAME
    for (int cell = 0; cell < a->fields.cells[0] * a->fields.cells[1]; cell++)
        for (int k = 0; k < FIELD_COUNT; k++)
            same &= field_value(&field_columns[k], &a->fields.state[cell]) ==
                    field_value(&field_columns[k], &b->fields.state[cell]);
    return same;
}

/* What must hold of every run; a line is printed only where it does not. */
static void audit(const command *c, const rank_run *runs, int count) {
    for (int k = 1; k < count; k++)
        if (runs[k].status != runs->status || runs[k].result.steps != runs->result.steps)
            fprintf(c->out, "rank %d ends otherwise than the first\n", k);
    if (runs->status != ESBGK_OK || !runs->options.directory)
        return;
    double cpu_seconds = 0;
    for (int k = 0; k < count; k++) {
        cpu_seconds += runs[k].cpu_seconds;
        if (runs[k].result.cpu_seconds != runs->result.cpu_seconds)
            fprintf(c->out, "rank %d reports another processor time\n", k);
    }
    if (!runs->options.resume && !(runs->result.cpu_seconds <= cpu_seconds))
        fputs("it reports more processor time than it took\n", c->out);
    /* Linux counts resident memory only roughly. */
    const double memory = summary_number(runs->options.directory, "cost.peak_memory_bytes");
    if (!(memory > runs->memory_before / 1.5 && memory < 1.5 * peak_memory() &&
          fmod(memory, 1024) == 0))
        fputs("its peak memory is not that of the process\n", c->out);
    run_result loaded;
    if (run_load(runs->flow, runs->options.directory, &loaded, NULL) != ESBGK_OK ||
        !same_result(runs->flow, &runs->result, &loaded))
        fputs("its files do not read back as its result\n", c->out);
    run_result_free(&loaded);
}

static void run_ranks(const command *c, run_options options, const flow_case *flow,
                      const flow_case *of_last) {
    const int count = (int)fmin(command_number(c, "ranks", 0, 1), MOST_RANKS);
    char *text = NULL;
    size_t size;
    int far_end = -1;
    FILE *log = open_memstream(&text, &size);
    FILE *terminal = command_option(c, "terminal") ? open_terminal(&far_end) : NULL;
    options.log = terminal ? terminal : log;
    rank_run runs[MOST_RANKS] = {0};
    for (int k = 0; k < count; k++) {
        runs[k] = (rank_run){c, k == count - 1 ? of_last : flow, options, .now = 1000,
                             .stop = k == count - 1 && command_option(c, "stop")};
        runs[k].options.stop = &runs[k].stop;
        runs[k].options.context = &runs[k];
    }
    const bool paired = on_threads_as_ranks(count, run_rank, runs);
    if (terminal)
        copy_terminal(terminal, far_end, log);
    command_report(&(command){.out = log}, runs->status, &runs->error);
    fclose(log);
    name_numbers(&text, runs, count);
    print_log(c, text);
    free(text);
    if (!paired)
        fputs("the messages of the ranks do not pair up\n", c->out);
    audit(c, runs, count);
    for (int k = 0; k < count; k++)
        run_result_free(&runs[k].result);
}

void do_run(const command *c) {
    run_options options = {.directory = strcmp(c->word[0], "-") != 0 ? c->path[0] : NULL,
                           .resume = command_option(c, "resume") != NULL,
                           .final_checkpoint = command_option(c, "keep") != NULL,
                           .threads = 1,
                           .warn = log_warning,
                           .snapshot = command_option(c, "unwatched") ? NULL : take_snapshot,
                           .clock = read_clock};
    const char *other = command_option(c, "other"), *from = command_option(c, "from");
    flow_case *flow = command_case(c, NULL), *second = other ? command_case(c, other) : NULL;
    run_result start = {0};
    char *source = from ? report_format("%s/%s", c->folder, from) : NULL;
    if (second && source && run_load(second, source, &start, NULL) == ESBGK_OK)
        options.start = &start.fields;
    int lock = -1;
    if (command_option(c, "locked"))
        lock_folder(options.directory, &lock, NULL);
    if (flow) {
        trace_run(&flow->config, TRAIT_CASE_FILE | (flow->steady ? TRAIT_STEADY : 0));
        run_ranks(c, options, flow, second && !from ? second : flow);
    }
    unlock_folder(lock);
    free(source);
    run_result_free(&start);
    case_free(flow);
    case_free(second);
}

/* load FOLDER */
void do_load(const command *c) {
    flow_case *flow = command_case(c, NULL);
    run_result result = {0};
    esbgk_error error;
    if (flow)
        command_report(c, run_load(flow, c->path[0], &result, &error), &error);
    if (!isfinite(result.mass_drift))
        fprintf(c->out, "mass_drift = %g\n", result.mass_drift);
    run_result_free(&result);
    case_free(flow);
}
