/* Not a part of the library: meson.build runs it to learn the width of LAPACK's integers, which it prints in bits. */
#include <stdio.h>

#include "projected/lapack.h"

int main(void)
{
    /* The order is 0 at either width, and the routine then only sets info to 0. */
    _Alignas(8) int order[2] = {0, 0}, info[2] = {-1, -1};
    double unused[2] = {0, 0};
    dsterf_(order, unused, unused + 1, info);
    return puts(info[1] == 0 ? "64" : "32") < 0;
}
