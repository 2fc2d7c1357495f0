#include "common/array.h"

void array_write(FILE *stream, size_t rows, size_t columns, bool is_complex, const double *values)
{
    (void)fprintf(stream, "%%%%MatrixMarket matrix array %s general\n%zu %zu\n", is_complex ? "complex" : "real", rows,
                  columns);
    for (size_t i = 0; i < rows * columns && !ferror(stream); i++) {
        if (is_complex)
            (void)fprintf(stream, "%.17g %.17g\n", values[2 * i], values[2 * i + 1]);
        else
            (void)fprintf(stream, "%.17g\n", values[i]);
    }
}
