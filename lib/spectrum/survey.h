/* What is known of the spectrum of direction * E^-1 M, where |direction| = 1. */
#ifndef KRY_SURVEY_H
#define KRY_SURVEY_H

#include "spectrum/arnoldi.h"

/* Those of twenty scales, each a hundredth of the one before. */
enum {
    KRY_MOST_POINTS = 20 * KRY_MOST_RITZ
};

typedef struct {
    size_t epoch; /* of the call; 0 if nothing is known */
    double complex direction;
    double radius, gain;              /* the largest modulus, and |Zx| / |x| for a random x */
    double left, right, beyond_right; /* from matvecs: the left end with its residual, the right without and with */
    double resolution;                /* the points describe the right end down to this scale */
    bool settled;                     /* the last of them has converged */
    size_t count;
    double complex point[KRY_MOST_POINTS];
} kry_survey;

/* The eigenvalues lie within the angle delta of the ray from gamma to the left. */
typedef struct {
    double gamma, delta;
} kry_sector;

/* weight E^-1 M + offset, as the context of a kry_map. */
typedef struct {
    kry_call *call;
    double complex weight;
    double offset;
} kry_affine;

kryphi_status kry_affine_apply(void *affine, const double *x, double *y);

size_t kry_survey_least_bytes(const kry_space *space);

/* The outline from one space of matvecs, unless it is known. */
kryphi_status kry_survey_outline(kry_call *call, kry_survey *survey, double complex direction);

/* Closes in on the right end by shifted solves, down to this resolution, or if it is 0 until that end has settled or is
 * too far off the axis to. */
kryphi_status kry_survey_refine(kry_call *call, kry_survey *survey, double resolution);

/* Unless the survey is full. */
void kry_survey_add(kry_survey *survey, double complex z);

/* The largest Re(conj(towards) z) over the points. */
double kry_survey_reach(const kry_survey *survey, double complex towards);

/* The narrowest of a few sectors that holds all the points, with its vertex at most slack to their right.
 * False if there is none; *sector then is the one of 45 degrees, whatever its vertex. Points that decay fast count too,
 * since a mode that does not may hide among them. */
bool kry_survey_sector(const kry_survey *survey, double slack, kry_sector *sector);

/* How far the vertex would have to move for the sector, a little wider, to hold z. Not positive if it does. */
double kry_sector_excess(kry_sector sector, double complex z);

#endif
