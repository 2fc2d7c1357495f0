#include "study.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static const char HEADER[] = "method,steps,error,order,matvecs,seconds", MORE[] = ",solves,factorisations\n";

static double next_number(char **at)
{
    ck_assert_int_eq(**at, ',');
    return strtod(*at + 1, at);
}

csv_table read_table(run_result run)
{
    csv_table table = {0};
    ck_assert_str_eq(run.err, "");
    ck_assert_int_eq(run.code, 0);
    ck_assert_int_eq(strncmp(run.out, HEADER, strlen(HEADER)), 0);
    const bool solves = strncmp(run.out + strlen(HEADER), MORE, strlen(MORE)) == 0;
    for (char *at = run.out + strlen(HEADER) + (solves ? strlen(MORE) : 1); *at; at++) {
        ck_assert_int_lt(table.count, COUNT(table.rows));
        csv_row *row = &table.rows[table.count++];
        const size_t length = strcspn(at, ",");
        (void)snprintf(row->method, sizeof row->method, "%.*s", (int)length, at);
        at += length;
        row->steps = next_number(&at);
        row->error = next_number(&at);
        row->order = next_number(&at);
        row->matvecs = next_number(&at);
        (void)next_number(&at);
        row->solves = solves ? next_number(&at) : 0;
        row->factorisations = solves ? next_number(&at) : 0;
        ck_assert_int_eq(*at, '\n');
    }
    run_release(&run);
    return table;
}

void assert_refused(run_result run, int code, const char *words)
{
    ASSERT_CONTAINS(run.err, words);
    ck_assert_int_eq(run.code, code);
    ck_assert_str_eq(run.out, "");
    run_release(&run);
}
