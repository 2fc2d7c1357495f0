/* The libFuzzer target for the readers of matrices and vectors. */
#ifndef TESTS_FUZZ_READERS_H
#define TESTS_FUZZ_READERS_H

#include <stddef.h>
#include <stdint.h>

/* Reads the bytes as a matrix and as vectors, and aborts unless each gives a sound result or a clean message. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif
