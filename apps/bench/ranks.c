/* bench_ranks -side N -peclet P -time H -data FILE, under mpirun: times e^(hA) v as parallel.py asks. The file holds v
 * and the exact result, as doubles. Each line of input has the fields of an entry, and is answered by those of an
 * outcome. An entry without a time limit keeps its handle, so that its later runs are warm. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "entrant.h"

enum {
    LINE = 128,
    MOST_KEPT = 32
};

/* Long enough that waiting ranks do not disturb the timing of others. */
static const struct timespec NAP = {.tv_nsec = 10000000};

typedef struct {
    size_t count;
    char lines[MOST_KEPT][LINE];
    entrant entrants[MOST_KEPT];
} roster;

static PetscErrorCode load(const char *path, long offset, Vec x)
{
    PetscInt begin = 0, end = 0;
    double *entries = NULL;
    PetscCall(VecGetOwnershipRange(x, &begin, &end));
    PetscCall(VecGetArray(x, &entries));
    const size_t n = (size_t)(end - begin);
    FILE *file = fopen(path, "rb");
    const bool complete = file && fseek(file, (offset + begin) * (long)sizeof(double), SEEK_SET) == 0 &&
                          fread(entries, sizeof(double), n, file) == n;
    if (file)
        (void)fclose(file);
    PetscCheck(complete, PETSC_COMM_SELF, PETSC_ERR_FILE_READ, "cannot read %s", path);
    return VecRestoreArray(x, &entries);
}

static PetscErrorCode open_course(course *c)
{
    char path[PETSC_MAX_PATH_LEN] = "";
    PetscInt side = 0;
    double peclet = 0;
    PetscCall(PetscOptionsGetInt(NULL, NULL, "-side", &side, NULL));
    PetscCall(PetscOptionsGetReal(NULL, NULL, "-peclet", &peclet, NULL));
    PetscCall(PetscOptionsGetReal(NULL, NULL, "-time", &c->h, NULL));
    PetscCall(PetscOptionsGetString(NULL, NULL, "-data", path, sizeof path, NULL));
    PetscCall(slab_create(&c->grid, (int)side, peclet));
    PetscCall(slab_shell(&c->grid, &c->shell));
    PetscCall(slab_assemble(&c->grid, &c->assembled));
    PetscCall(MatCreateVecs(c->assembled, &c->v, &c->w));
    PetscCall(VecDuplicate(c->v, &c->exact));
    PetscCall(load(path, 0, c->v));
    return load(path, (long)side * side, c->exact);
}

static PetscErrorCode close_course(course *c)
{
    return MatDestroy(&c->shell) | MatDestroy(&c->assembled) | VecDestroy(&c->v) | VecDestroy(&c->w) |
           VecDestroy(&c->exact) | slab_destroy(&c->grid);
}

/* The line is empty at the end of the input. Ranks sleep while they wait, so that another run can have the cores. */
static PetscErrorCode receive(bool reads, char line[LINE])
{
    MPI_Request request = MPI_REQUEST_NULL;
    if (reads && !fgets(line, LINE, stdin))
        line[0] = '\0';
    int done = 0, code = MPI_Ibcast(line, LINE, MPI_CHAR, 0, PETSC_COMM_WORLD, &request);
    while (code == MPI_SUCCESS && !done) {
        nanosleep(&NAP, NULL);
        code = MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    }
    return (MPI_Wait(&request, MPI_STATUS_IGNORE) | code) == MPI_SUCCESS ? 0 : PETSC_ERR_MPI;
}

static PetscErrorCode parse(const char *line, entry *settings)
{
    int used = 0;
    char *rest = NULL;
    const int words = sscanf(line, "%15s %15s%n", settings->solver, settings->form, &used);
    settings->dimension = (int)strtol(line + used, &rest, 10);
    settings->tolerance = strtod(rest, &rest);
    settings->seconds = strtod(rest, &rest);
    PetscCheck(words == 2 && *rest == '\n', PETSC_COMM_WORLD, PETSC_ERR_ARG_WRONG, "not an entry: %s", line);
    return 0;
}

static PetscErrorCode answer(roster *r, course *c, const char line[LINE])
{
    entry settings = {0};
    outcome result = {0};
    size_t i = 0;
    PetscCall(parse(line, &settings));
    while (i < r->count && strcmp(r->lines[i], line) != 0)
        i++;
    PetscCheck(i < MOST_KEPT, PETSC_COMM_WORLD, PETSC_ERR_ARG_SIZ, "too many entries");
    if (i == r->count) {
        memcpy(r->lines[r->count++], line, LINE);
        PetscCall(entrant_create(&r->entrants[i], c, &settings));
    }
    PetscCall(entrant_run(&r->entrants[i], c, &result));
    if (settings.seconds > 0)
        PetscCall(entrant_destroy(&r->entrants[--r->count]));
    return PetscPrintf(PETSC_COMM_WORLD, "%.6e %.6e %zu %zu %s\n", result.seconds, result.error, result.matvecs,
                       result.sums, result.basis);
}

static PetscErrorCode serve(course *c)
{
    roster r = {0};
    char line[LINE] = "";
    PetscCall(receive(c->grid.first == 0, line));
    while (line[0]) {
        PetscCall(answer(&r, c, line));
        PetscCall(receive(c->grid.first == 0, line));
    }
    while (r.count > 0)
        PetscCall(entrant_destroy(&r.entrants[--r.count]));
    return 0;
}

int main(int argc, char **argv)
{
    course c = {0};
    PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
    PetscCall(PetscLogDefaultBegin());
    PetscCall(open_course(&c));
    PetscCall(serve(&c));
    PetscCall(close_course(&c));
    return SlepcFinalize();
}
