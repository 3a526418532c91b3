#include "reports/page.h"

#include "reports/embedded.h"
#include "reports/text.h"

#include <stdlib.h>
#include <string.h>

void page_begin(FILE *out, const char *title) {
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
          "<link rel=\"icon\" href=\"data:,\">\n<title>",
          out);
    text_write(out, TEXT_HTML, title);
    fprintf(out, "</title>\n<style>\n%s</style>\n</head>\n<body>\n<main>\n",
            embedded_find("reports/page.css")->text);
}

void page_end(FILE *out) {
    fputs("</main>\n</body>\n</html>\n", out);
}

void page_element(FILE *out, const char *tag, const char *class_name, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = report_vformat(format, arguments);
    va_end(arguments);
    fprintf(out, "<%s", tag);
    if (class_name)
        fprintf(out, " class=\"%s\"", class_name);
    fputc('>', out);
    text_write_label(out, TEXT_HTML, text);
    fprintf(out, "</%s>\n", tag);
    free(text);
}

static void write_base64(FILE *out, const unsigned char *bytes, size_t size) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < size; at += 3) {
        unsigned group = 0;
        for (size_t k = 0; k < 3; k++)
            group = group << 8 | (at + k < size ? bytes[at + k] : 0);
        for (size_t k = 0; k < 4; k++)
            fputc(at + k <= size ? digits[group >> (18 - 6 * k) & 63] : '=', out);
    }
}

static const char *image_type(const char *bytes) {
    return strncmp(bytes, "\x89PNG", 4) == 0 ? "png"
           : strncmp(bytes, "GIF", 3) == 0   ? "gif"
                                             : "svg+xml";
}

bool page_image(FILE *out, const char *path, const char *description, report_error *error) {
    size_t size = 0;
    char *bytes = report_read(path, &size, error);
    if (!bytes)
        return false;
    fputs("<img alt=\"", out);
    text_write(out, TEXT_HTML, description);
    fprintf(out, "\" src=\"data:image/%s;base64,", image_type(bytes));
    write_base64(out, (const unsigned char *)bytes, size);
    fputs("\">\n", out);
    free(bytes);
    return true;
}
