#include "studies/figure_files.h"

#include "reports/latex.h"
#include "run/files.h"

#include <stdlib.h>

static void write_snippet(FILE *out, const void *content) {
    const figure_sheet *sheet = content;
    latex_figure(out, sheet->subject->name, plot_width(sheet->picture), sheet->caption);
}

static void write_latex_table(FILE *out, const void *content) {
    const figure_sheet *sheet = content;
    latex_table(out, sheet->subject->name, sheet->table, sheet->table_caption);
}

static void write_csv_table(FILE *out, const void *content) {
    const figure_sheet *sheet = content;
    table_write(out, TEXT_CSV, sheet->table);
}

static void write_html_table(FILE *out, const void *content) {
    const figure_sheet *sheet = content;
    fputs("<details><summary>", out);
    text_write_label(out, TEXT_HTML, sheet->table_caption);
    fputs("</summary>\n", out);
    table_write(out, TEXT_HTML, sheet->table);
    fputs("</details>\n", out);
}

static esbgk_status write_texts(const figure_sheet *sheet, const char *directory,
                                esbgk_error *error) {
    static const struct {
        const char *ending;
        file_writer *writer;
    } texts[] = {{".tex", write_snippet},
                 {"-table.tex", write_latex_table},
                 {"-table.csv", write_csv_table},
                 {"-table.html", write_html_table}};
    const size_t count = sheet->table ? sizeof texts / sizeof *texts : 1;
    esbgk_status status = ESBGK_OK;
    for (size_t k = 0; k < count && status == ESBGK_OK; k++) {
        char *name = report_format("%s%s", sheet->subject->name, texts[k].ending);
        status = write_file(directory, name, texts[k].writer, sheet, error);
        free(name);
    }
    return status;
}

esbgk_status figure_write_files(const figure_sheet *sheet, const char *directory,
                                esbgk_error *error) {
    const char *name = sheet->subject->name;
    report_error cause;
    if (!(sheet->movie ? animation_write(sheet->movie, directory, name, &cause)
                       : plot_write(sheet->picture, directory, name, PLOT_ALL, &cause)))
        return esbgk_fail(error, ESBGK_FAILED, NULL, "%s", cause.message);
    return sheet->movie ? ESBGK_OK : write_texts(sheet, directory, error);
}
