/* What differs between systems. Meson tests for each feature; no file asks for a platform. */
#pragma once

#include <limits.h>
#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Include this file for OpenMP's functions: a build without it has one thread. */
#ifdef _OPENMP
#include <omp.h>
#else
#define omp_get_max_threads() 1
#define omp_get_thread_num() 0
#define omp_in_parallel() 0
#define omp_set_num_threads(count) ((void)(count))
#endif

/* False if the program was built for vector instructions that this processor lacks. */
bool processor_suffices(void);

/* The running program's file, with links resolved. */
bool find_program(char path[PATH_MAX]);

/* The bytes that malloc has set aside for a block; 0 for NULL. */
size_t allocated_size(void *block);

/* Asks for large pages on a range of whole ones, where the system takes such advice. */
void advise_large_pages(void *memory, size_t size);

/* Has the whole pages of a range mapped at once, where the system can. */
void advise_filling(void *memory, size_t size);

/* The processor that this thread is on, or −1. */
int current_processor(void);

/* Moves a thread off that processor, where the system can, and leaves it free to return. Linux
 * often keeps a new thread beside its parent for milliseconds, while another core idles. */
void move_thread_off(pthread_t thread, int processor);

/* Does the work with this thread in the locale "C", or not at all if memory runs out. */
void try_in_plain_locale(void (*work)(void *context), void *context);

struct sha256_ctx;
void sha256_finish(struct sha256_ctx *context, uint8_t *digest);
