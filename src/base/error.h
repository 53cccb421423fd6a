/* The library's way to fail: fill a fixed buffer and return false. Nothing needs freeing. */
#pragma once

#include <stdarg.h>
#include <stdbool.h>

struct error {
    char message[1024];
};

#define PRINTF_LIKE(index) __attribute__((format(printf, (index), (index) + 1)))

/* A message is UTF-8: a character that "%.60s" or the buffer's end has cut becomes a '?'. */
void error_set(struct error *error, const char *format, ...) PRINTF_LIKE(2);
void error_set_from_list(struct error *error, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

/* Puts "context: " before the message that is already there. */
void error_add_context(struct error *error, const char *format, ...) PRINTF_LIKE(2);

/* Both are false, for use as `return failure(error, ...)`. */
#define failure(error, ...) (error_set(error, __VA_ARGS__), false)
#define failure_in(error, ...) (error_add_context(error, __VA_ARGS__), false)
#define out_of_memory(error) failure(error, "not enough memory")
