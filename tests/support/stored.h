/* Cases as text files, which no change to the random draws can turn into other problems.
 *
 * The first line says what is hard about the case. The second names the legs of the route that it must begin with,
 * each as backend/basis. The third is "solved", or "doubtful" if a refusal is right too. Numbers follow. */
#ifndef TESTS_STORED_H
#define TESTS_STORED_H

#include "support/cases.h"

enum {
    LONGEST_LINE = 256
};

typedef struct {
    char about[LONGEST_LINE], route[LONGEST_LINE], outcome[LONGEST_LINE];
} case_notes;

/* Both abort on a file that they cannot handle. */
void case_store(const char *path, random_case *c, const case_notes *notes);
random_case case_load(const char *path, case_notes *notes);

/* A monitor that appends each new leg to the route of the case_notes in user. */
int note_route(void *user, const kryphi_stats *stats);

#endif
