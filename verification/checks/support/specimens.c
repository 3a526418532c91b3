#include "checks/support/specimens.h"

#include "reports/embedded.h"
#include "reports/system.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define ANY_TEXT '\x1F' /* what \* becomes */

typedef struct {
    const char *start, *end;
} span;

/* A line that starts with "=== " or "--- ", and the lines below it. */
typedef struct {
    span title, body;
} section;

typedef struct {
    const embedded_file *file;
    specimen_reader *reader;
    check_outcome *outcome;
    specimen sample;
    char *name, *input, *folder; /* those of `sample` */
    int readings, mismatches;
    bool unread; /* the specimen has had no reading yet */
} examination;

static bool starts(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static const char *next_line(const char *text) {
    text += strcspn(text, "\n");
    return text + (*text == '\n');
}

static const char *next_title(const char *line) {
    while (*line && !starts(line, "=== ") && !starts(line, "--- "))
        line = next_line(line);
    return line;
}

static section section_at(const char *title) {
    const char *body = next_line(title);
    return (section){{title, title + strcspn(title, "\n")}, {body, next_title(body)}};
}

static span title_after(section part, const char *keyword) {
    const char *start = part.title.start + strlen(keyword);
    return (span){start + (*start == ' '), part.title.end};
}

/* The "\}" that closes a repeat whose text begins at `at`, or NULL. */
static const char *end_of_repeat(const char *at, const char *end) {
    for (int depth = 1; at + 1 < end; at++)
        if (*at == '\\') {
            at++;
            depth += (*at == '{') - (*at == '}');
            if (depth == 0)
                return at - 1;
        }
    return NULL;
}

/* False if an escape is malformed. */
/* NOLINTNEXTLINE(misc-no-recursion): repeats and quoted inputs nest */
static bool expand(const char *file, span text, long count, FILE *out) {
    static const char letters[] = "nrt\\*", bytes[] = {'\n', '\r', '\t', '\\', ANY_TEXT};
    for (const char *at = text.start; at < text.end; at++) {
        if (*at != '\\') {
            fputc(*at, out);
        } else if (*++at && strchr(letters, *at)) {
            fputc(bytes[strchr(letters, *at) - letters], out);
        } else if (*at == 'x' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2])) {
            fputc((int)strtol((char[]){at[1], at[2], '\0'}, NULL, 16), out);
            at += 2;
        } else if (*at == '#') {
            fprintf(out, "%ld", count);
        } else if (*at == '{') {
            char *colon;
            const long times = strtol(at + 1, &colon, 10);
            const char *end = end_of_repeat(colon, text.end);
            if (*colon != ':' || !end)
                return false;
            for (long k = 1; k <= times; k++)
                if (!expand(file, (span){colon + 1, end}, k, out))
                    return false;
            at = end + 1;
        } else if (*at == '<') {
            const int length = (int)strcspn(at + 1, ">\n");
            char *title = report_format("\n=== %.*s\n", length, at + 1);
            const char *found = strstr(file, title);
            free(title);
            if (!found || found > at || section_at(found + 1).body.end > at ||
                !expand(file, section_at(found + 1).body, count, out))
                return false;
            at += length + 1;
        } else if (*at != '\n') {
            return false;
        }
    }
    return true;
}

/* From the heap, or NULL. `size` may be NULL. */
static char *expanded(const examination *exam, span text, size_t *size) {
    char *result = NULL;
    size_t unused;
    FILE *out = open_memstream(&result, size ? size : &unused);
    if (!out)
        return NULL;
    const bool ok = expand(exam->file->text, text, 0, out);
    if (fclose(out) == 0 && ok)
        return result;
    free(result);
    return NULL;
}

/* Compares the lines at which the two texts start. */
static bool same_line(const char *expected, const char *found) {
    const char *after_any = NULL, *retry = NULL;
    for (;;) {
        if (*expected == ANY_TEXT) {
            after_any = ++expected;
            retry = found;
        } else if (!*found || *found == '\n') {
            return !*expected || *expected == '\n';
        } else if (*expected == *found) {
            expected++, found++;
        } else if (after_any) {
            expected = after_any;
            found = ++retry;
        } else {
            return false;
        }
    }
}

/* Long lines are quoted from shortly before their first difference. */
static void note_mismatch(const examination *exam, int line, const char *expected,
                          const char *found) {
    enum { QUOTED = 170, LEAD = 60 };
    int same = 0;
    while (expected[same] && expected[same] != '\n' && expected[same] == found[same])
        same++;
    int skipped = same > QUOTED - LEAD ? same - LEAD : 0;
    while (skipped > 0 && found[skipped] & 0x80)
        skipped--;
    char quotes[2][QUOTED + 1];
    for (int k = 0; k < 2; k++) {
        const char *text = (k ? found : expected) + skipped;
        size_t length = strcspn(text, "\n");
        if (length > QUOTED)
            for (length = QUOTED; length > 0 && (text[length] & 0xC0) == 0x80;)
                length--;
        snprintf(quotes[k], sizeof quotes[k], "%.*s", (int)length, text);
        for (char *any = quotes[k]; (any = strchr(any, ANY_TEXT));)
            *any = '*';
    }
    check_note(exam->outcome, "\"%s\"%s%s, line %d: expected \"%s\", found \"%s\"", exam->name,
               *exam->sample.argument ? " " : "", exam->sample.argument, line, quotes[0],
               quotes[1]);
}

static void compare(examination *exam, const char *expected, const char *found) {
    for (int line = 1; *expected || *found; line++) {
        if (!same_line(expected, found)) {
            if (exam->mismatches++ == 0)
                note_mismatch(exam, line, expected, found);
            return;
        }
        expected = next_line(expected);
        found = next_line(found);
    }
}

static void remove_folder_name(char *text, const char *folder) {
    for (char *at = text; (at = strstr(at, folder));) {
        const char *rest = at + strlen(folder);
        rest += *rest == '/';
        memmove(at, rest, strlen(rest) + 1);
    }
}

static bool take_reading(examination *exam, section part) {
    char *argument = expanded(exam, title_after(part, "--- gives"), NULL);
    char *expected = expanded(exam, part.body, NULL), *found = NULL;
    size_t size;
    FILE *out = exam->input && argument && expected ? open_memstream(&found, &size) : NULL;
    bool ok = false;
    if (out) {
        exam->sample.argument = argument;
        exam->sample.folder = exam->folder;
        exam->reader(&exam->sample, out);
        ok = fclose(out) == 0;
    }
    if (ok) {
        if (exam->folder)
            remove_folder_name(found, exam->folder);
        compare(exam, expected, found);
        exam->readings++;
        exam->unread = false;
    }
    free(argument);
    free(expected);
    free(found);
    return ok;
}

static bool write_input(examination *exam, section part, report_error *cause) {
    if (!exam->folder)
        exam->folder = report_make_scratch(cause);
    if (!exam->folder)
        return false;
    const span name = title_after(part, "--- file");
    char *path = report_format("%s/%.*s", exam->folder, (int)(name.end - name.start), name.start);
    char *slash = strrchr(path, '/');
    *slash = '\0';
    bool ok = report_make_directory(path, cause);
    *slash = '/';
    FILE *out = ok ? fopen(path, "we") : NULL;
    ok = out && expand(exam->file->text, part.body, 0, out);
    if (!out || fclose(out) != 0)
        ok = report_fail(cause, "cannot write '%s'", path);
    free(path);
    return ok;
}

static void end_specimen(examination *exam) {
    free(exam->name);
    free(exam->input);
    report_remove_scratch(exam->folder);
    exam->name = exam->input = exam->folder = NULL;
}

static bool begin_specimen(examination *exam, section part, report_error *cause) {
    if (exam->unread)
        return report_fail(cause, "the specimen before it has no \"--- gives\"");
    end_specimen(exam);
    const span name = title_after(part, "===");
    exam->sample.name = exam->name =
        report_format("%.*s", (int)(name.end - name.start), name.start);
    exam->sample.input = exam->input = expanded(exam, part.body, &exam->sample.size);
    exam->unread = true;
    return exam->input != NULL;
}

static bool take_section(examination *exam, section part, report_error *cause) {
    if (starts(part.title.start, "=== "))
        return begin_specimen(exam, part, cause);
    if (starts(part.title.start, "--- file "))
        return write_input(exam, part, cause);
    return starts(part.title.start, "--- gives") && take_reading(exam, part);
}

esbgk_status specimens_measure(const check_variant *variant, check_outcome *outcome,
                               specimen_reader *reader, esbgk_error *error) {
    const char *id = variant->record->id;
    char path[256];
    snprintf(path, sizeof path, "verification/checks/specimens/%.*s/%s.txt", (int)strcspn(id, "/"),
             id, variant->name);
    examination exam = {.file = embedded_find(path), .reader = reader, .outcome = outcome};
    if (!exam.file)
        return esbgk_fail(error, ESBGK_FAILED, NULL, "%s is not built in", path);
    report_error cause = {"an unknown section or escape"};
    const char *title = next_title(exam.file->text);
    while (*title && take_section(&exam, section_at(title), &cause))
        title = section_at(title).body.end;
    end_specimen(&exam);
    if (*title)
        return esbgk_fail(error, ESBGK_FAILED, NULL, "%s, at \"%.*s\": %s", path,
                          (int)strcspn(title, "\n"), title, cause.message);
    if (exam.unread || exam.readings == 0)
        return esbgk_fail(error, ESBGK_FAILED, NULL, "%s ends without \"--- gives\"", path);
    outcome->reference = 0;
    outcome->measured = exam.mismatches;
    if (exam.mismatches == 0)
        check_note(outcome, "%d readings", exam.readings);
    return ESBGK_OK;
}
