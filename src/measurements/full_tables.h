/* The installed files of the full tables: finding, verifying and reading them. */
#pragma once

#include "measurements/catalogue.h"

/* Whether the folder holds any of the full tables. */
bool catalogue_has_tables(const struct catalogue *catalogue, const char *tables_folder);

/* Whether the bytes are those that the catalogue pins. */
bool table_file_verify(const struct table_file *file, const void *data, size_t size,
                       struct error *error);

/* Reads and verifies an entry's full table, once. If that is missing or changed, the summary stands
 * in for good, and `full.fault` says why. Only a lack of memory is an error. */
bool measurement_load_table(struct measurement *measurement, const char *tables_folder,
                            struct error *error);
