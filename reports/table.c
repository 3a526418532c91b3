#include "reports/table.h"

#include "reports/system.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    char *text, *class_name;
    bool has_bar;
    double share;
} table_cell;

struct report_table {
    char *alignment;
    int columns, count;
    table_cell *cells; /* row by row, the headings first */
};

report_table *table_create(const char *alignment, const char *const *headings) {
    report_table *table = report_allocate(1, sizeof *table);
    table->alignment = report_format("%s", alignment);
    table->columns = (int)strlen(alignment);
    for (int column = 0; headings && column < table->columns; column++)
        table_add(table, "%s", headings[column]);
    return table;
}

void table_destroy(report_table *table) {
    if (!table)
        return;
    for (int k = 0; k < table->count; k++) {
        free(table->cells[k].text);
        free(table->cells[k].class_name);
    }
    free(table->cells);
    free(table->alignment);
    free(table);
}

void table_add(report_table *table, const char *format, ...) {
    table->cells = report_resize(table->cells, (size_t)table->count + 1, sizeof(table_cell));
    va_list arguments;
    va_start(arguments, format);
    table->cells[table->count++] = (table_cell){.text = report_vformat(format, arguments)};
    va_end(arguments);
}

void table_set_class(report_table *table, const char *name) {
    table_cell *cell = &table->cells[table->count - 1];
    free(cell->class_name);
    cell->class_name = report_format("%s", name);
}

void table_set_bar(report_table *table, double share) {
    table->cells[table->count - 1].has_bar = true;
    table->cells[table->count - 1].share = share;
}

static void write_html_cell(FILE *out, const table_cell *cell, const char *tag, char alignment) {
    fprintf(out, "<%s class=\"%c ", tag, alignment);
    text_write(out, TEXT_HTML, cell->class_name ? cell->class_name : "");
    fputs("\">", out);
    text_write_label(out, TEXT_HTML, cell->text);
    if (cell->has_bar)
        fprintf(out, "<span class=\"bar\"><span style=\"width:%.0f%%\"></span></span>",
                100 * fmax(0, fmin(1, cell->share)));
    fprintf(out, "</%s>", tag);
}

static void write_html(FILE *out, const report_table *table) {
    fputs("<div class=\"scroll\"><table>\n", out);
    for (int k = 0; k < table->count; k++) {
        int column = k % table->columns;
        fputs(column == 0 ? "<tr>" : "", out);
        write_html_cell(out, &table->cells[k], k < table->columns ? "th" : "td",
                        table->alignment[column]);
        fputs(column == table->columns - 1 ? "</tr>\n" : "", out);
    }
    fputs("</table></div>\n", out);
}

static int column_width(const report_table *table, int column) {
    int widest = 0;
    for (int k = column; k < table->count; k += table->columns)
        if (text_width(table->cells[k].text) > widest)
            widest = text_width(table->cells[k].text);
    return widest;
}

static void write_plain(FILE *out, const report_table *table) {
    int *widths = report_allocate((size_t)table->columns, sizeof(int));
    for (int column = 0; column < table->columns; column++)
        widths[column] = column_width(table, column);
    for (int k = 0; k < table->count; k++) {
        int column = k % table->columns;
        int padding = widths[column] - text_width(table->cells[k].text);
        bool right = table->alignment[column] == 'r';
        fprintf(out, "%*s", right ? padding : 0, "");
        text_write_label(out, TEXT_PLAIN, table->cells[k].text);
        if (column == table->columns - 1)
            fputc('\n', out);
        else
            fprintf(out, "%*s  ", right ? 0 : padding, "");
    }
    free(widths);
}

typedef struct {
    const char *start, *between, *end;
} row_punctuation;

static void write_cells(FILE *out, text_language language, const report_table *table, int first,
                        int end) {
    static const row_punctuation punctuation[TEXT_SHELL + 1] = {
        [TEXT_MARKDOWN] = {"| ", " | ", " |\n"},
        [TEXT_LATEX] = {"", " & ", " \\\\\n"},
        [TEXT_CSV] = {"", ",", "\n"}};
    const row_punctuation *marks = &punctuation[language];
    for (int k = first; k < end; k++) {
        int column = k % table->columns;
        fputs(column == 0 ? marks->start : marks->between, out);
        text_write_label(out, language, table->cells[k].text);
        fputs(column == table->columns - 1 ? marks->end : "", out);
    }
}

static void write_markdown(FILE *out, const report_table *table) {
    write_cells(out, TEXT_MARKDOWN, table, 0, table->columns);
    for (int column = 0; column < table->columns; column++)
        fputs(table->alignment[column] == 'r' ? "|--:" : "|---", out);
    fputs("|\n", out);
    write_cells(out, TEXT_MARKDOWN, table, table->columns, table->count);
}

static void write_latex(FILE *out, const report_table *table) {
    fprintf(out, "\\begin{tabular}{%s}\n\\toprule\n", table->alignment);
    write_cells(out, TEXT_LATEX, table, 0, table->columns);
    fputs("\\midrule\n", out);
    write_cells(out, TEXT_LATEX, table, table->columns, table->count);
    fputs("\\bottomrule\n\\end{tabular}\n", out);
}

void table_write(FILE *out, text_language language, const report_table *table) {
    if (language == TEXT_HTML)
        write_html(out, table);
    else if (language == TEXT_MARKDOWN)
        write_markdown(out, table);
    else if (language == TEXT_LATEX)
        write_latex(out, table);
    else if (language == TEXT_CSV)
        write_cells(out, TEXT_CSV, table, 0, table->count);
    else
        write_plain(out, table);
}
