/* The matvec by rows, which serves once it has been checked, and never among ranks. */
#ifndef KRY_ROWS_H
#define KRY_ROWS_H

#include "operator/operator.h"

bool kry_rows_need_check(const kry_call *call);

/* That the rows agree with a matvec that has this defect, and keep to their reach. It takes KRY_LINEARITY_VECTORS of
 * the arena, and three matvecs. */
kryphi_status kry_check_rows(kry_call *call, double defect);

/* The most stages that kry_fused_products takes, if they use this many vectors in all; 0 if it cannot serve. */
size_t kry_fused_depth(const kry_call *call, size_t vectors);

/* Counts a matvec for each stage, and reports each to the monitor. */
kryphi_status kry_fused_products(kry_call *call, kry_stage stages[], size_t depth);

#endif
