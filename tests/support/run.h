/* Runs a program, without a shell, and captures what it prints. */
#ifndef TESTS_RUN_H
#define TESTS_RUN_H

#include <string.h>

#include "suite.h"

typedef struct {
    const char *input; /* the file to give as standard input; NULL for an empty one */
    int output;        /* a descriptor to give as standard output; 0 to capture it */
} run_setup;

typedef struct {
    int code; /* the exit code, or 128 plus the signal that ended the program */
    char *out;
    char *err;
} run_result;

/* arguments follow the name of the program, and end with NULL. */
run_result run_program(const char *program, const char *const arguments[], run_setup setup);
void run_release(run_result *result);

#define ARGUMENTS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define RUN(program, ...) run_program(program, ARGUMENTS(__VA_ARGS__), (run_setup){0})

#define ASSERT_CONTAINS(text, part) ck_assert_msg(strstr(text, part) != NULL, "no \"%s\" in \"%.900s\"", part, text)

#endif
