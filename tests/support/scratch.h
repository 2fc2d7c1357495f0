/* An empty working directory for each test, and whole files in it. */
#ifndef TESTS_SCRATCH_H
#define TESTS_SCRATCH_H

#include <stdio.h>

#include "suite.h"

/* Runs each test of the case in a new folder, which is removed with its files and empty folders if the test passes. */
void use_scratch_folder(TCase *tests);

/* How many names the working directory holds, hidden ones included. */
int count_files(void);

void write_bytes(const char *path, const void *bytes, size_t size);
void write_text(const char *path, const char *text);

/* All of a file that can seek, as a string that the caller frees. */
char *read_stream(FILE *stream);

void assert_file_holds(const char *path, const char *text);

#endif
