/* Writes matrices for the kryphi command, and reads what it prints. */
#ifndef TESTS_COMMAND_H
#define TESTS_COMMAND_H

#include <complex.h>

#include "run.h"

#define BANNER "%%MatrixMarket matrix coordinate "

enum {
    CHAIN = 200
};

/* tridiag(beside, diagonal, beside) of order CHAIN, whose eigenvectors are sines. */
void write_chain(const char *path, int diagonal, int beside);

/* The eigenvalue of a mode, from 1, for A = tridiag(1, -2, 1) and the mass matrix tridiag(mass, 1 + 3 mass, mass). */
double chain_eigenvalue(int mode, int mass);

/* phi_1(t E^-1 A) times a vector of ones, for those two. */
void chain_phi_1_of_ones(double complex t, int mass, double complex w[CHAIN]);

/* Checks the whole output of a run, and releases it. */
void assert_result(run_result run, const char *field, int n, const double complex expected[], double tolerance);

/* The number that follows a label in a report. */
double number_after(const char *text, const char *label);

#endif
