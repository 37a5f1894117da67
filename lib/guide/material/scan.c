#include "guide/material/scan.h"

#include "base/buffer.h"

#define SAME_RADIUS 1e-12 /* of the largest radius: a spreadsheet's rounding between r and −r */

/*
 * The scan's two halves may differ in the mean by UNEQUAL of the profile's range without a warning, and by
 * LOPSIDED without being refused.
 */
#define UNEQUAL 1e-6
#define LOPSIDED 0.2

/* One half of the scan, as it is walked outwards from the axis. */
struct half {
    const struct scan *scan;
    int side;  /* 1 or −1 */
    long next; /* the first row beyond the radius reached; outside the rows if there is none */
};

bool scan_add_row(struct scan *scan, struct scan_row row, struct complaint *complaint)
{
    if (scan->count == MAX_PROFILE_ROWS)
        return complain(complaint, "line %ld: more rows than the limit of %d", row.line, MAX_PROFILE_ROWS);
    if (scan->of_depth && row.r < 0)
        return complain(complaint, "line %ld: a depth cannot be negative; for a height, name the column x",
                        row.line);
    struct scan_row *rows = grow(scan->row, &scan->capacity, scan->count + 1, sizeof *rows);
    if (!rows)
        return complain_of_memory(complaint);
    scan->row = rows;
    rows[scan->count++] = row;
    return true;
}

static bool has_row(const struct half *h, long i)
{
    return i >= 0 && i < (long)h->scan->count;
}

static double next_radius(const struct half *h)
{
    return has_row(h, h->next) ? h->side * h->scan->row[h->next].r : INFINITY;
}

/* Inside the first row the profile is level. */
static double complex value_at(const struct half *h, double r)
{
    const struct scan_row *far = &h->scan->row[h->next];
    if (!has_row(h, h->next - h->side))
        return far->value;
    const struct scan_row *near = far - h->side;
    return near->value + (far->value - near->value) * ((h->side * r - near->r) / (far->r - near->r));
}

static bool put_in_order(struct scan *scan, bool flat, struct complaint *complaint)
{
    struct scan_row *row = scan->row;
    size_t n = scan->count;
    bool leftwards = row[n - 1].r < row[0].r;
    for (size_t i = 1; i < n; i++)
        if (leftwards ? row[i].r > row[i - 1].r : row[i].r < row[i - 1].r)
            return complain(complaint, "line %ld: the %s must all rise or all fall, but %.10g follows %.10g",
                            row[i].line, flat ? "positions" : "radii", row[i].r, row[i - 1].r);
    for (size_t i = 0; leftwards != scan->of_depth && i < n / 2; i++) {
        struct scan_row swapped = row[i];
        row[i] = row[n - 1 - i];
        row[n - 1 - i] = swapped;
    }
    if (scan->of_depth && row[n - 1].r > 0) { /* the shallowest row holds up to the top */
        if (!scan_add_row(scan, (struct scan_row){0, row[n - 1].value, row[n - 1].line}, complaint))
            return false;
        row = scan->row;
        n++;
    }
    /* A film begins at its deepest row, or at its first if that is below x = 0. */
    double bottom = scan->of_depth ? row->r : flat ? smaller(row->r, 0) : 0;
    for (size_t i = 0; i < n && flat; i++)
        row[i].r = scan->of_depth ? bottom - row[i].r : row[i].r - bottom;
    return row[n - 1].r > 0 || complain(complaint, "line %ld: the %s must be positive", row[n - 1].line,
                                        flat ? "film's thickness" : "last radius");
}

static bool judge_halves(const struct scan *scan, double mean_difference, struct complaint *doubt,
                         struct complaint *complaint)
{
    double range = 0;
    for (size_t i = 0; i < scan->count; i++)
        range = larger(magnitude(scan->row[i].value - scan->row[0].value), range);
    if (mean_difference > LOPSIDED * range + 4 * DBL_EPSILON)
        return complain(
            complaint,
            "its halves at negative and positive r differ by %.2g in the mean, so r = 0 may not be "
            "the axis; centre the scan, or keep one half",
            mean_difference);
    if (mean_difference > UNEQUAL * range + 4 * DBL_EPSILON)
        complain(doubt, "its halves at negative and positive r are averaged; they differ by %.2g in the mean",
                 mean_difference);
    return true;
}

bool scan_to_grading(struct scan *scan, struct grading *grading, struct complaint *doubt,
                     struct complaint *complaint)
{
    if (scan->count < 2)
        return complain(complaint, "a profile needs at least two rows");
    if (!put_in_order(scan, grading->flat, complaint))
        return false;
    struct half halves[2] = {{scan, 1, 0}, {scan, -1, (long)scan->count - 1}};
    double last = larger(scan->row[scan->count - 1].r, -scan->row[0].r), r = 0, difference = 0, shared = 0;
    while (r < last) {
        for (struct half *h = halves; h < halves + 2; h++)
            while (next_radius(h) <= r + SAME_RADIUS * last)
                h->next += h->side;
        double to = smaller(next_radius(&halves[0]), next_radius(&halves[1]));
        to = to >= last * (1 - SAME_RADIUS) ? last : to;
        bool present[2] = {has_row(&halves[0], halves[0].next), has_row(&halves[1], halves[1].next)};
        if (!present[0] && !present[1])
            break;
        double complex ends[2];
        for (int end = 0; end < 2; end++) {
            double complex right = value_at(&halves[!present[0]], end ? to : r);
            double complex left = value_at(&halves[present[1]], end ? to : r);
            ends[end] = (left + right) / 2;
            difference += magnitude(right - left) * (to - r) / 2;
        }
        shared += present[0] && present[1] ? to - r : 0;
        if (!grading_add_line(grading, r, to, ends, scan->of_index, complaint))
            return false;
        r = to;
    }
    return shared == 0 || judge_halves(scan, difference / shared, doubt, complaint);
}
