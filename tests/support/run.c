#include "run.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "scratch.h"

enum {
    MAX_ARGUMENTS = 64
};

extern char **environ;

static pid_t start(const char *program, const char *const arguments[], const char *input, int out, int err)
{
    char *argv[MAX_ARGUMENTS + 2] = {(char *)program};
    for (int i = 0; arguments[i]; i++) {
        ck_assert_int_lt(i, MAX_ARGUMENTS);
        argv[i + 1] = (char *)arguments[i];
    }
    posix_spawn_file_actions_t actions;
    ck_assert_int_eq(posix_spawn_file_actions_init(&actions), 0);
    ck_assert_int_eq(posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, input, O_RDONLY, 0), 0);
    ck_assert_int_eq(posix_spawn_file_actions_adddup2(&actions, out, STDOUT_FILENO), 0);
    ck_assert_int_eq(posix_spawn_file_actions_adddup2(&actions, err, STDERR_FILENO), 0);
    pid_t child = 0;
    const int error = posix_spawn(&child, program, &actions, NULL, argv, environ);
    ck_assert_msg(error == 0, "cannot run %s: %s", program, strerror(error));
    posix_spawn_file_actions_destroy(&actions);
    return child;
}

/* The streams are files, because a pipe would fill up while this process waits. */
run_result run_program(const char *program, const char *const arguments[], run_setup setup)
{
    FILE *out = tmpfile();
    FILE *err = tmpfile();
    ck_assert(out && err);
    const pid_t child = start(program, arguments, setup.input ? setup.input : "/dev/null",
                              setup.output ? setup.output : fileno(out), fileno(err));
    int status = 0;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    const run_result result = {.code = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                               .out = read_stream(out),
                               .err = read_stream(err)};
    (void)fclose(out);
    (void)fclose(err);
    return result;
}

void run_release(run_result *result)
{
    free(result->out);
    free(result->err);
    *result = (run_result){0};
}
