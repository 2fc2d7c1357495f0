/* One walk over a case both writes and reads it, so the two cannot disagree. */
#include "support/stored.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    FILE *file;
    bool writing;
} tape;

static void require(bool condition)
{
    if (!condition)
        abort();
}

static void line(const tape *t, char text[LONGEST_LINE])
{
    require(t->writing ? fprintf(t->file, "%s\n", text) > 0 : fgets(text, LONGEST_LINE, t->file) != NULL);
    text[strcspn(text, "\n")] = '\0';
}

/* Writes the value and returns it, or returns the one that is read. */
static double number(const tape *t, double value, char after)
{
    char word[32];
    require(t->writing ? fprintf(t->file, "%.17g%c", value, after) > 0 : fscanf(t->file, "%31s", word) == 1);
    return t->writing ? value : strtod(word, NULL);
}

static size_t whole(const tape *t, size_t value)
{
    return (size_t)number(t, (double)value, ' ');
}

static double complex scalar(const tape *t, bool is_complex, double complex value)
{
    const double re = number(t, creal(value), is_complex ? ' ' : '\n');
    return CMPLX(re, is_complex ? number(t, cimag(value), '\n') : 0);
}

static void walk_operator(const tape *t, random_operator *o)
{
    matrix *a = &o->a;
    const size_t n = whole(t, a->n), count = whole(t, a->count);
    const bool is_complex = whole(t, a->is_complex), reflected = whole(t, a->mirror != NULL);
    if (!t->writing)
        *a = matrix_new(n, is_complex);
    if (!t->writing && reflected)
        matrix_reflect(a);
    require((a->count = count) <= a->room);
    o->hermitian = whole(t, o->hermitian);
    o->phase = scalar(t, true, o->phase);
    for (matrix_entry *e = a->entries; e < a->entries + count; e++) {
        e->row = whole(t, e->row);
        e->column = whole(t, e->column);
        e->value = scalar(t, is_complex, e->value);
    }
}

static void walk_units(const tape *t, matrix *a)
{
    const bool has_units = number(t, a->units != NULL, '\n') != 0;
    for (size_t i = 0; has_units && i < a->n; i++) {
        const double unit = number(t, t->writing ? a->units[i] : 0, '\n');
        if (!t->writing)
            matrix_scale_unknown(a, i, unit);
    }
}

static void walk_settings(const tape *t, random_case *c)
{
    c->p = (int)whole(t, (size_t)c->p);
    c->sum = whole(t, c->sum);
    c->costly = whole(t, c->costly);
    c->declared = whole(t, c->declared);
    c->constant = whole(t, c->constant);
    c->backend = (kryphi_backend)whole(t, c->backend);
    c->vectors = whole(t, c->vectors);
    c->count = whole(t, c->count);
    require(c->p < MOST_TERMS && c->count <= MOST_TIMES);
    for (size_t i = 0; i < c->count; i++)
        c->t[i] = number(t, c->t[i], ' ');
    c->h = number(t, c->h, ' ');
    c->rtol = number(t, c->rtol, ' ');
    c->atol = number(t, c->atol, '\n');
}

static void walk_vectors(const tape *t, random_case *c)
{
    const matrix *a = &c->o.a;
    for (int k = 0; k <= c->p; k++) {
        if (number(t, c->v[k] != NULL, '\n') != 0 && !t->writing)
            c->v[k] = vector_new(a);
        for (size_t i = 0; c->v[k] && i < a->n; i++)
            vector_set(a, c->v[k], i, scalar(t, a->is_complex, vector_get(a, c->v[k], i)));
    }
    for (size_t i = 0; i < c->count && !t->writing; i++)
        c->w[i] = vector_new(a);
}

static void walk(const char *path, bool writing, random_case *c, case_notes *notes)
{
    const tape t = {fopen(path, writing ? "w" : "r"), writing};
    require(t.file != NULL);
    line(&t, notes->about);
    line(&t, notes->route);
    line(&t, notes->outcome);
    walk_settings(&t, c);
    walk_operator(&t, &c->o);
    walk_vectors(&t, c);
    walk_units(&t, &c->o.a);
    require(fclose(t.file) == 0);
}

void case_store(const char *path, random_case *c, const case_notes *notes)
{
    case_notes copy = *notes;
    walk(path, true, c, &copy);
}

random_case case_load(const char *path, case_notes *notes)
{
    random_case c = {.o.family = "stored"};
    walk(path, false, &c, notes);
    return c;
}

int note_route(void *user, const kryphi_stats *stats)
{
    char *route = ((case_notes *)user)->route, leg[LONGEST_LINE / 4];
    const size_t length = strlen(route);
    (void)snprintf(leg, sizeof leg, "%s/%s", kryphi_backend_name(stats->backend), kryphi_basis_name(stats->basis));
    const bool begun = stats->basis != KRYPHI_BASIS_NONE || stats->backend == KRYPHI_BACKEND_CONTOUR;
    if (begun && !strstr(route, leg))
        (void)snprintf(route + length, LONGEST_LINE - length, "%s%s", length > 0 ? " " : "", leg);
    return 0;
}
