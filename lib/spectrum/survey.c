/* One Krylov space of a stiff operator shows only the eigenvalues within a factor of about 30 of the largest. The rest
 * look like one point, and an oscillating or growing mode can hide there. So the survey zooms in: a space of
 * (origin + scale - A)^-1 shows those at about that scale from the origin, the rightmost point so far. */
#include "spectrum/survey.h"

#include "operator/inverse.h"

/* A scale's Ritz values are kept out to SIGHT times it, and replace the earlier ones out to OVERRULE times it. The next
 * scale is then ZOOM times smaller. */
static const double SIGHT = 30, OVERRULE = 10, ZOOM = 100;

/* Without a goal, the zoom ends when the rightmost point is known to the first part of itself, or, as it may be 0, to
 * the second part of the scale. */
static const double OF_ITSELF = 1e-3, OF_SCALE = 1e-12;

/* Off the axis no closer look can confirm a point, and far from normal a modest residual means little. */
static const double OFF_AXIS = 1e-10;

/* The solves of a survey need no more accuracy than this. */
static const double ROUGH = 1e-4;

/* Ritz values understate an angle, so a sector has this much to spare, in radians. Less than the other is no angle. */
static const double SPARE_ANGLE = 0.09, NO_ANGLE = 0.01;

enum {
    MOST_ZOOMS = 24
};

size_t kry_survey_least_bytes(const kry_space *space)
{
    return kry_arnoldi_least_bytes(space) + kry_inverse_bytes(space, false);
}

kryphi_status kry_affine_apply(void *affine, const double *x, double *y)
{
    const kry_affine *a = affine;
    KRY_TRY(kry_matvec(a->call, x, y));
    kry_form(&a->call->space, (kry_combination){y, a->weight, 1, &x, &(double complex){a->offset}});
    return KRYPHI_OK;
}

static kryphi_status measure(kry_call *call, double *size)
{
    const size_t mark = call->arena.used;
    double *x = kry_vector_take(&call->space, &call->arena), *y = kry_vector_take(&call->space, &call->arena);
    kry_fill_random(&call->space, x);
    KRY_TRY(kry_matvec(call, x, y));
    *size = kry_norm(&call->space, y) / kry_norm(&call->space, x);
    call->arena.used = mark;
    return isfinite(*size) ? KRYPHI_OK : kry_matvec_not_finite(call);
}

kryphi_status kry_survey_outline(kry_call *call, kry_survey *survey, double complex direction)
{
    if (survey->epoch == call->epoch && survey->direction == direction)
        return KRYPHI_OK;
    double size;
    kry_ritz ritz = {.count = 1};
    survey->epoch = 0;
    KRY_TRY(measure(call, &size));
    if (size >= DBL_MIN)
        KRY_TRY(kry_arnoldi_ritz(call, &(kry_map){kry_affine_apply, &(kry_affine){call, direction / size, 0}, false},
                                 &ritz));

    *survey = (kry_survey){.epoch = call->epoch,
                           .direction = direction,
                           .gain = size,
                           .left = INFINITY,
                           .right = -INFINITY,
                           .beyond_right = -INFINITY,
                           .count = ritz.count};
    for (size_t i = 0; i < ritz.count; i++) {
        const double complex z = survey->point[i] = size * ritz.value[i];
        survey->radius = fmax(survey->radius, cabs(z));
        survey->left = fmin(survey->left, creal(z) - size * ritz.bound[i]);
        survey->right = fmax(survey->right, creal(z));
        survey->beyond_right = fmax(survey->beyond_right, creal(z) + size * ritz.bound[i]);
    }
    survey->resolution = survey->radius;
    return KRYPHI_OK;
}

double kry_survey_reach(const kry_survey *survey, double complex towards)
{
    double reach = -INFINITY;
    for (size_t i = 0; i < survey->count; i++)
        reach = fmax(reach, creal(conj(towards) * survey->point[i]));
    return reach;
}

void kry_survey_add(kry_survey *survey, double complex z)
{
    if (survey->count < KRY_MOST_POINTS)
        survey->point[survey->count++] = z;
}

/* Of the points with at least this real part. */
static double least_height(const kry_survey *survey, double right)
{
    double least = INFINITY;
    for (size_t i = 0; i < survey->count; i++)
        if (creal(survey->point[i]) >= right)
            least = fmin(least, fabs(cimag(survey->point[i])));
    return least;
}

/* weight (shift - E^-1 M)^-1. */
typedef struct {
    kry_inverse inverse;
    double complex weight;
} scaled_inverse;

static kryphi_status apply_inverse(void *context, const double *x, double *y)
{
    scaled_inverse *s = context;
    KRY_TRY(kry_inverse_apply(&s->inverse, &x, &y));
    kry_form(&s->inverse.call->space, (kry_combination){.out = y, .keep = s->weight});
    return KRYPHI_OK;
}

static kryphi_status zoom(kry_call *call, kry_survey *survey, double origin, double scale)
{
    const size_t mark = call->arena.used;
    scaled_inverse s = {.weight = scale * conj(survey->direction)};
    kry_ritz ritz;
    KRY_TRY(kry_inverse_open(&s.inverse, call, (origin + scale) * conj(survey->direction), survey->radius, ROUGH));
    KRY_TRY(kry_arnoldi_ritz(call, &(kry_map){apply_inverse, &s, true}, &ritz));
    kry_inverse_drop(&s.inverse);
    call->arena.used = mark;

    for (size_t i = survey->count; i-- > 0;)
        if (cabs(survey->point[i] - origin) < OVERRULE * scale)
            survey->point[i] = survey->point[--survey->count];
    size_t nearest = 0;
    for (size_t i = 1; i < ritz.count; i++)
        if (cabs(ritz.value[i]) > cabs(ritz.value[nearest]))
            nearest = i;
    double right = kry_survey_reach(survey, 1);
    survey->settled = false;
    for (size_t i = 0; i < ritz.count; i++) {
        if (ritz.value[i] == 0 || !(cabs(1 - 1 / ritz.value[i]) < SIGHT || (i == nearest && survey->count == 0)))
            continue;
        const double complex z = origin + scale * (1 - 1 / ritz.value[i]);
        kry_survey_add(survey, z);
        const double part = fabs(cimag(z)) > OF_ITSELF * fabs(creal(z)) ? OFF_AXIS : OF_ITSELF;
        if (creal(z) > right)
            survey->settled = scale * ritz.bound[i] / kry_abs2(ritz.value[i]) <= part * cabs(z) + OF_SCALE * scale;
        right = fmax(right, creal(z));
    }
    return KRYPHI_OK;
}

kryphi_status kry_survey_refine(kry_call *call, kry_survey *survey, double resolution)
{
    double scale = survey->resolution / (survey->resolution < survey->radius ? ZOOM : SIGHT);
    for (int zooms = 0; zooms < MOST_ZOOMS && survey->count + KRY_MOST_RITZ <= KRY_MOST_POINTS; zooms++) {
        const double origin = kry_survey_reach(survey, 1);
        const bool out_of_sight = zooms > 0 && SIGHT * scale < least_height(survey, origin);
        if (survey->resolution <= resolution || (resolution == 0 && (survey->settled || out_of_sight)))
            return KRYPHI_OK;
        scale = fmax(scale, resolution / 2);
        KRY_TRY(zoom(call, survey, origin, scale));
        if (fabs(kry_survey_reach(survey, 1) - origin) <= scale) { /* or the end was elsewhere, so look there */
            survey->resolution = scale;
            scale /= ZOOM;
        }
    }
    return kry_fail(&call->message, KRYPHI_NOT_CONVERGED,
                    "the right end of the spectrum, near %g, does not settle on closer looks; use the Krylov backend",
                    kry_survey_reach(survey, 1));
}

static double vertex_for(double angle, double complex z)
{
    return creal(z) + fabs(cimag(z)) / tan(angle);
}

double kry_sector_excess(kry_sector sector, double complex z)
{
    return vertex_for(fmin(sector.delta + SPARE_ANGLE, KRY_PI / 2), z) - sector.gamma;
}

static kry_sector sector_of(const kry_survey *survey, double degrees)
{
    kry_sector sector = {kry_survey_reach(survey, 1), degrees * KRY_PI / 180};
    for (size_t i = 0; i < survey->count; i++)
        sector.gamma = fmax(sector.gamma, vertex_for(fmax(sector.delta - SPARE_ANGLE, NO_ANGLE), survey->point[i]));
    return sector;
}

bool kry_survey_sector(const kry_survey *survey, double slack, kry_sector *sector)
{
    /* Beyond the last, a hyperbola needs more nodes than it is worth. */
    static const double angles[] = {0, 10, 20, 30, 45, 60, 70};
    for (size_t i = 0; i < sizeof angles / sizeof angles[0]; i++) {
        *sector = sector_of(survey, angles[i]);
        if (sector->gamma <= kry_survey_reach(survey, 1) + slack)
            return true;
    }
    *sector = sector_of(survey, 45);
    return false;
}
