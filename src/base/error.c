#include "base/error.h"

#include "base/text.h"

#include <stdio.h>
#include <string.h>

void error_set_from_list(struct error *error, const char *format, va_list arguments)
{
    vsnprintf(error->message, sizeof error->message, format, arguments);
    text_mend(error->message);
}

void error_set(struct error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    error_set_from_list(error, format, arguments);
    va_end(arguments);
}

void error_add_context(struct error *error, const char *format, ...)
{
    const struct error cause = *error;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message / 2, format, arguments);
    va_end(arguments);
    const size_t used = strlen(error->message);
    const int room = (int)(sizeof error->message - used - sizeof ": ");
    snprintf(error->message + used, sizeof error->message - used, ": %.*s", room, cause.message);
    text_mend(error->message);
}
