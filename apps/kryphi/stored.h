/* A stored matrix as an operator of the library, which takes starts and columns of one width. */
#ifndef APPS_STORED_H
#define APPS_STORED_H

#include <kryphi/operator.h>

#include "csr.h"

/* Whether the matrix has too many entries for 32-bit indices. */
bool stored_needs_wide(const csr *a);

/* The operator borrows the values, and unless it is wide the columns too, so the matrix must outlive it. It owns its
 * copies of the other indices. Fails as the library's constructors do. */
kryphi_status stored_operator(kryphi_operator **op, const csr *a, kryphi_field field, bool wide);

#endif
