#include "pipeline/filter/rows.h"

#include "base/csv/cell.h"
#include "roots/domain/membership.h"
#include "roots/truncated/converge.h"

#define FULL_NUMBER_BYTES 16 /* a shorter number has lost digits, unless it happens to end in zeros */

bool refuse_cell(struct job *job, struct row row, enum column_id id, const char *cause)
{
    struct span cell = cell_of(job, row, id);
    return complain(&job->complaint, "line %ld, column %d (%s=%.*s): %s", row.line,
                    job->binding.layout.at[id] + 1, column_names[id],
                    cell.length < 60 ? (int)cell.length : 60, cell.bytes, cause);
}

bool job_number(struct job *job, struct row row, enum column_id id, double fallback, double *x)
{
    struct span cell = cell_of(job, row, id);
    *x = fallback;
    if (cell.length == 0)
        return !isnan(fallback) || refuse_cell(job, row, id, "a number is needed here");
    return parse_real(cell, x) || refuse_cell(job, row, id, "it is not a finite real number");
}

bool job_point(struct job *job, struct row row, double complex *z)
{
    double re, im;
    if (!job_number(job, row, COL_RE, REQUIRED, &re) || !job_number(job, row, COL_IM, REQUIRED, &im))
        return false;
    *z = CMPLX(re, im);
    return true;
}

bool job_order(struct job *job, struct row row, int fallback, int *order)
{
    double x;
    if (!job_number(job, row, COL_ORDER, OPTIONAL, &x))
        return false;
    if (x != OPTIONAL && !(x == rint(x) && x >= 1 && x <= 1e6))
        return refuse_cell(job, row, COL_ORDER, "it must be a whole number from 1 to 1000000");
    *order = x == OPTIONAL ? fallback : (int)x;
    return true;
}

/*
 * The stream gives a rectangle by its centre and half-width, which round off the small edge of one like 1e-9
 * to 1e9. If the operands from and to describe the same rectangle, takes the exact corners from them.
 */
static void restore_corners(const struct job *job, struct box *box, double complex centre,
                            double complex half)
{
    const struct value *from = values_find(&job->problem.values, "from"),
                       *to = values_find(&job->problem.values, "to");
    struct box exact = from && to ? box_between(from->number, to->number) : *box;
    if (box_centre(exact) == centre && box_half(exact) == half)
        *box = exact;
}

bool job_shape(struct job *job, struct parsed_row parsed, struct shape *shape)
{
    double complex centre;
    double width, height;
    if (!job_point(job, parsed.row, &centre) || !job_number(job, parsed.row, COL_RADIUS, REQUIRED, &width) ||
        !job_number(job, parsed.row, COL_RADIUS_IM, width, &height))
        return false;
    if (width < 0 || height < 0)
        return refuse_cell(job, parsed.row, width < 0 ? COL_RADIUS : COL_RADIUS_IM,
                           "it must not be negative");
    *shape = (struct shape){parsed.kind == KIND_BOX ? SHAPE_BOX : SHAPE_ELLIPSE,
                            box_around(centre, width, height)};
    if (!(magnitude(centre) + width + height <= MAX_COORDINATE))
        return job_refuse(job, parsed.row, "the shape reaches past the limit of 1e300");
    if (parsed.kind != KIND_REGION)
        return true;
    struct span detail = cell_of(job, parsed.row, COL_DETAIL);
    if (cell_says(detail, "guided"))
        shape->kind = SHAPE_HALF_PLANE;
    else if (cell_says(detail, "box") || (!detail.length && cell_of(job, parsed.row, COL_RADIUS_IM).length))
        shape->kind = SHAPE_BOX;
    else if (detail.length && !cell_says(detail, "disc"))
        return refuse_cell(job, parsed.row, COL_DETAIL, "a region is a box, a disc or guided");
    if (shape->kind == SHAPE_BOX)
        restore_corners(job, &shape->box, centre, CMPLX(width, height));
    return true;
}

bool job_root(struct job *job, struct row row, struct root *root)
{
    const struct function *function = job->problem.function;
    double complex z;
    double log_r, theta, error;
    int order = 0;
    if (!job_point(job, row, &z) || !job_number(job, row, COL_LOG_R, OPTIONAL, &log_r) ||
        !job_number(job, row, COL_THETA, OPTIONAL, &theta) || !job_number(job, row, COL_ERROR, 0, &error) ||
        !job_order(job, row, 0, &order))
        return false;
    bool placed = unfolds(function) && log_r != OPTIONAL && theta != OPTIONAL;
    if (placed) {
        *root = root_at_log(function, CMPLX(log_r, theta));
        /* Either (re, im) or (log_r, theta) may have been rounded by a spreadsheet, or edited alone. */
        placed = magnitude(root->z - z) <= 1e-9 * (magnitude(z) + magnitude(root->offset));
    }
    if (!placed)
        *root = root_at(function, z);
    else if (magnitude(root->offset) > 1e-3 * magnitude(function->domain.cut.branch))
        root->offset = z - function->domain.cut.branch;
    root->z = z;
    root->order = order;
    root->error = fabs(error);
    struct span class = cell_of(job, row, COL_SYMMETRY);
    if (is_truncated(function) && class.length < FACTOR_NAME_BYTES) {
        char name[FACTOR_NAME_BYTES];
        cell_read(name, class);
        root->factor = function->type->truncation->named(function, name);
    }
    return true;
}

bool job_mode_root(struct job *job, struct row row, struct root *root)
{
    const struct function *function = job->problem.function;
    if (!job_root(job, row, root))
        return false;
    if (is_truncated(function)) { /* its modes are converged afresh in any case, but need their factor */
        if (!root->factor)
            root->factor =
                converge_root(&(struct search){.function = function}, *root, ROOT_TOLERANCE, &(int){0})
                    .factor;
        return true;
    }
    if (cell_of(job, row, COL_RE).length < FULL_NUMBER_BYTES && root->order <= 1 && function->has_slope &&
        root_is_true(function, root)) {
        struct root exact = root_polished(&(struct search){.function = function}, *root);
        *root = magnitude(exact.z - root->z) > exact.error + root->error ? exact : *root;
    }
    return true;
}

int job_guided_place(const struct job *job, struct row row)
{
    struct span cell = cell_of(job, row, COL_DETAIL);
    size_t word = sizeof GUIDED_PLACE - 1;
    double place;
    bool given = cell.length > word && !memcmp(cell.bytes, GUIDED_PLACE, word) &&
                 parse_real((struct span){cell.bytes + word, cell.length - word}, &place);
    return given && place >= 1 && place <= MAX_ROOTS ? (int)place : 0;
}

double job_lowest_root(const struct job *job)
{
    double lowest = INFINITY, re;
    for (const struct parsed_row *r = job->parsed; r < job->parsed + job->row_count; r++)
        if (r->kind == KIND_ROOT && parse_real(cell_of(job, r->row, COL_RE), &re))
            lowest = smaller(re, lowest);
    return lowest;
}
