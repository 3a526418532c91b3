#include "reading.h"

#include "reports/system.h"

#include <iconv.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static void keep_warning(void *context, const char *key, const char *message) {
    (void)key;
    reading *result = context;
    size_t used = strlen(result->warnings);
    snprintf(result->warnings + used, sizeof result->warnings - used, "%s\n", message);
}

reading read_case(const char *text, const char *const *overrides) {
    reading result = {0};
    case_options options = {.overrides = overrides, .warn = keep_warning, .warn_context = &result};
    while (overrides && overrides[options.override_count])
        options.override_count++;
    result.status = case_parse("in.ini", text, strlen(text), &options, &result.flow, &result.error);
    return result;
}

flow_case *good_case(const char *text, const char *const *overrides) {
    reading result = read_case(text, overrides);
    if (!result.flow) {
        fail_msg("%s", result.error.message);
        abort();
    }
    return result.flow;
}

char *source_file(const char *path) {
    const char *root = getenv("ESBGK_SOURCE");
    char *whole = report_format("%s/%s", root ? root : ".", path);
    report_error error;
    char *text = report_read(whole, NULL, &error);
    free(whole);
    if (!text) {
        fail_msg("%s", error.message);
        abort();
    }
    return text;
}

char *encoded(const char *text, const char *encoding, size_t *size) {
    size_t left = strlen(text), room = 4 * left + 4;
    char *bytes = report_allocate(room, 1), *in = (char *)text, *out = bytes;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    assert_int_equal(iconv(converter, &in, &left, &out, &room), 0);
    iconv_close(converter);
    *size = (size_t)(out - bytes);
    return bytes;
}

void assert_holds(const char *text, const char *part) {
    if (!strstr(text, part))
        fail_msg("no \"%s\" in \"%s\"", part, text);
}

void assert_near(double value, double expected, double tolerance) {
    if (!(fabs(value - expected) <= tolerance * fabs(expected)))
        fail_msg("%.17g is not %.17g", value, expected);
}
