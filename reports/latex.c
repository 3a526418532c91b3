#include "reports/latex.h"

#include "reports/plot.h"

static void write_caption(FILE *out, const char *caption, const char *kind, const char *name) {
    fputs("  \\caption{", out);
    text_write_label(out, TEXT_LATEX, caption);
    fprintf(out, "}\n  \\label{%s:%s}\n", kind, name);
}

void latex_figure(FILE *out, const char *name, double width, const char *caption) {
    const char *kind = width > PLOT_ONE_COLUMN ? "figure*" : "figure";
    fprintf(out, "%% Needs \\usepackage{graphicx}.\n\\begin{%s}[tbp]\n  \\centering\n", kind);
    fprintf(
        out,
        "  \\includegraphics[width=\\ifdim\\linewidth<%.0fmm\\linewidth\\else%.0fmm\\fi]{%s.pdf}\n",
        width, width, name);
    write_caption(out, caption, "fig", name);
    fprintf(out, "\\end{%s}\n", kind);
}

void latex_table(FILE *out, const char *name, const report_table *table, const char *caption) {
    fputs("% Needs \\usepackage{graphicx,booktabs}.\n\\begin{table*}[tbp]\n  \\centering\\small\n",
          out);
    write_caption(out, caption, "tab", name);
    fputs("  \\smallskip\n  "
          "\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%\n",
          out);
    table_write(out, TEXT_LATEX, table);
    fputs("  }\n\\end{table*}\n", out);
}

void latex_begin(FILE *out) {
    fputs("\\documentclass[a4paper]{article}\n\\usepackage[margin=10mm,includefoot]{geometry}\n"
          "\\usepackage{graphicx,booktabs}\n\\renewcommand{\\topfraction}{0.95}\n"
          "\\begin{document}\n",
          out);
}

void latex_end(FILE *out) {
    fputs("\\clearpage\n\\end{document}\n", out);
}
