/* Reads what kryphi-heat and kryphi-nonlocal print. */
#ifndef TESTS_STUDY_H
#define TESTS_STUDY_H

#include "run.h"

typedef struct {
    char method[16];
    double steps, error, order, matvecs; /* the order is 0 where the table has none */
    double solves, factorisations;       /* likewise */
} csv_row;

typedef struct {
    int count;
    csv_row rows[16];
} csv_table;

/* Requires a quiet success, and releases the run. */
csv_table read_table(run_result run);

/* Requires this exit code, no table, and the words in the message, and releases the run. */
void assert_refused(run_result run, int code, const char *words);

#endif
