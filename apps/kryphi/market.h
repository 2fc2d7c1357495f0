/* The entries of a Matrix Market file. */
#ifndef APPS_MARKET_H
#define APPS_MARKET_H

#include "entries.h"
#include "header.h"

/* Reads from after the size line to the end, and adds the entries that the symmetry implies. The caller releases the
 * list, also on failure. */
bool market_read(lines *file, const header *head, entries *list);

#endif
