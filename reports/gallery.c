#include "reports/gallery.h"

#include "reports/page.h"
#include "reports/text.h"

#include <stdlib.h>
#include <unistd.h>

static const struct {
    const char *ending, *label;
} downloads[] = {{".pdf", "PDF"},
                 {".svg", "SVG"},
                 {".png", "PNG"},
                 {".gif", "GIF"},
                 {".csv", "data"},
                 {".gp", "gnuplot script"},
                 {".tex", "LaTeX"},
                 {"-table.tex", "LaTeX table"},
                 {"-table.csv", "CSV table"},
                 {".json", "record"}};

void gallery_remove(const char *directory, const char *name) {
    report_remove(directory, name, ".json"); /* first, as it vouches for the others */
    for (size_t k = 0; k < sizeof downloads / sizeof *downloads; k++)
        report_remove(directory, name, downloads[k].ending);
    report_remove(directory, name, "-table.html");
}

/* NULL if there is no such file. */
static char *existing_path(const char *directory, const char *name, const char *ending) {
    char *path = report_format("%s/%s%s", directory, name, ending);
    if (access(path, R_OK) == 0)
        return path;
    free(path);
    return NULL;
}

static void open_link(FILE *out, const char *prefix, const char *name, const char *ending) {
    fprintf(out, "<a href=\"%s", prefix);
    text_write(out, TEXT_HTML, name);
    fprintf(out, "%s\">", ending);
}

static void write_downloads(FILE *out, const char *directory, const char *name) {
    fputs("<nav>", out);
    for (size_t k = 0; k < sizeof downloads / sizeof *downloads; k++) {
        char *path = existing_path(directory, name, downloads[k].ending);
        if (path) {
            open_link(out, "", name, downloads[k].ending);
            fprintf(out, "%s</a>\n", downloads[k].label);
        }
        free(path);
    }
    fputs("</nav>\n", out);
}

/* A tap on the picture opens it alone, where a phone can enlarge it. */
static bool write_picture(FILE *out, const char *directory, const gallery_entry *entry,
                          report_error *error) {
    char *movie = existing_path(directory, entry->name, ".gif");
    char *path = movie ? movie : report_format("%s/%s.png", directory, entry->name);
    fputs("<figure>", out);
    open_link(out, "", entry->name, movie ? ".gif" : ".svg");
    bool shown = page_image(out, path, entry->title, error);
    fputs("</a><figcaption>", out);
    page_element(out, "p", NULL, "%s", entry->caption);
    fputs("</figcaption></figure>\n", out);
    free(path);
    return shown;
}

static void write_table(FILE *out, const char *directory, const char *name) {
    char *path = report_format("%s/%s-table.html", directory, name);
    char *table = report_read(path, NULL, &(report_error){0});
    if (table)
        fputs(table, out);
    free(table);
    free(path);
}

static bool write_entry(FILE *out, const char *directory, const gallery_entry *entry,
                        report_error *error) {
    fputs("<section id=\"", out);
    text_write(out, TEXT_HTML, entry->name);
    fputs("\">\n", out);
    page_element(out, "h2", NULL, "%s", entry->title);
    if (entry->failure)
        page_element(out, "p", "verdict fail", "Failed. %s", entry->failure);
    else if (!write_picture(out, directory, entry, error))
        return false;
    write_table(out, directory, entry->name);
    page_element(out, "p", "muted", "%s", entry->origin);
    write_downloads(out, directory, entry->name);
    fputs("</section>\n", out);
    return true;
}

static void write_contents(FILE *out, const gallery_entry *entries, int count) {
    fputs("<nav>", out);
    for (int k = 0; k < count; k++) {
        open_link(out, "#", entries[k].name, "");
        page_element(out, "span", entries[k].failure ? "fail" : NULL, "%s%s", entries[k].title,
                     entries[k].failure ? " (failed)" : "");
        fputs("</a>\n", out);
    }
    fputs("</nav>\n", out);
}

bool gallery_write(const char *directory, const char *title, const gallery_entry *entries,
                   int count, report_error *error) {
    report_file file;
    if (!report_open(&file, directory, "index.html", error))
        return false;
    page_begin(file.stream, title);
    page_element(file.stream, "h1", NULL, "%s", title);
    if (count > 1)
        write_contents(file.stream, entries, count);
    for (int k = 0; k < count; k++)
        if (!write_entry(file.stream, directory, &entries[k], error)) {
            report_discard(&file);
            return false;
        }
    page_end(file.stream);
    return report_commit(&file, error);
}
