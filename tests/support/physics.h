/* Random operators from physics. Each is stored in natural units, and its units hold those that a user would choose. */
#ifndef TESTS_PHYSICS_H
#define TESTS_PHYSICS_H

#include "support/families.h"

/* These choose their own size, of at most that of o->a, which they replace. */
void second_order_system(generator *g, random_operator *o);
void one_way_chain(generator *g, random_operator *o);
void decay_chain(generator *g, random_operator *o);
void master_equation(generator *g, random_operator *o);
void circuit(generator *g, random_operator *o);
void lindblad(generator *g, random_operator *o);

#endif
