#include "api/result.h"

#include "guide/mode/guide.h"

#include <stdio.h>
#include <stdlib.h>

void result_empty(struct winding_result *result)
{
    free(result->roots);
    free(result->gaps);
    *result = (struct winding_result){0};
}

enum winding_status result_refuse(struct winding_result *result, enum winding_status status,
                                  const char *message)
{
    result_empty(result);
    snprintf(result->message, sizeof result->message, "%.255s", message);
    return status;
}

enum winding_status result_take(struct winding_result *result, struct search *search)
{
    roots_sort(search->roots, search->root_count, is_of_beta(search->function));
    result->roots = calloc(search->root_count + 1, sizeof *result->roots);
    result->gaps = calloc(search->gap_count + 1, sizeof *result->gaps);
    result->evaluations = search->evaluations;
    bool failed = search->out_of_memory || !result->roots || !result->gaps;
    for (const struct root *r = search->roots; !failed && result->root_count < search->root_count; r++)
        result->roots[result->root_count++] =
            (struct winding_root){r->z, r->order, r->error, creal(r->log_offset), cimag(r->log_offset)};
    for (const struct gap *g = search->gaps; !failed && result->gap_count < search->gap_count; g++)
        result->gaps[result->gap_count++] = (struct winding_gap){g->box.lo, g->box.hi, g->reason};
    search_free(search);
    if (failed)
        return result_refuse(result, WINDING_NO_MEMORY, "out of memory");
    if (result->gap_count == 0)
        return WINDING_OK;
    snprintf(result->message, sizeof result->message, "%s", result->gaps[0].reason);
    return WINDING_UNRESOLVED;
}
