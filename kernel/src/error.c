#include "error.h"

#include <stdarg.h>
#include <stdio.h>

esbgk_status esbgk_fail(esbgk_error *error, esbgk_status status, const char *key,
                        const char *format, ...) {
    if (!error)
        return status;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    snprintf(error->key, sizeof error->key, "%s", key ? key : "");
    return status;
}

void sl_warn(esbgk_warn *warn, void *context, const char *key, const char *format, ...) {
    if (!warn)
        return;
    esbgk_error warning;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(warning.message, sizeof warning.message, format, arguments);
    va_end(arguments);
    warn(context, key, warning.message);
}
