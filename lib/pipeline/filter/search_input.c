#include "pipeline/filter/search_input.h"

#include "pipeline/filter/rows.h"
#include "roots/moments/deflation.h"

#include <stdlib.h>

static bool read_row(struct job *job, const struct parsed_row *r, unsigned parts, struct search_input *input)
{
    struct pole pole;
    if (r->kind == KIND_REGION) {
        input->has_region = true;
        input->region_row = r->row;
        return job_shape(job, *r, &input->region);
    }
    if (r->kind == KIND_BRANCH) {
        input->cut.exists = true;
        return job_point(job, r->row, &input->cut.branch) &&
               job_number(job, r->row, COL_THETA, -PI, &input->cut.angle);
    }
    if (r->kind == KIND_POLE && parts & POLES)
        return job_point(job, r->row, &pole.z) && job_order(job, r->row, 1, &pole.order) &&
               (chain_append(&input->poles, pole) || complain_of_memory(&job->complaint));
    if (!is_contour(r->kind) || !(parts & CONTOURS))
        return true;
    input->contour_rows[input->contour_count] = r->row;
    return job_shape(job, *r, &input->contours[input->contour_count++]);
}

bool search_input_read(struct job *job, unsigned parts, struct search_input *input)
{
    *input = (struct search_input){0};
    if (parts & CONTOURS && (!(input->contours = malloc(job->row_count * sizeof *input->contours)) ||
                             !(input->contour_rows = malloc(job->row_count * sizeof *input->contour_rows))))
        return complain_of_memory(&job->complaint);
    for (size_t i = 0; i < job->row_count; i++)
        if (!read_row(job, &job->parsed[i], parts, input))
            return false;
    return true;
}

static bool read_roots(struct job *job, struct search_input *input)
{
    if (!(input->roots = malloc(job->row_count * sizeof *input->roots)) ||
        !(input->root_rows = malloc(job->row_count * sizeof *input->root_rows)))
        return complain_of_memory(&job->complaint);
    for (const struct parsed_row *r = job->parsed; r < job->parsed + job->row_count; r++)
        if (r->kind == KIND_ROOT) {
            input->root_rows[input->root_count] = r->row;
            if (!job_root(job, r->row, &input->roots[input->root_count++]))
                return false;
        }
    return true;
}

bool search_input_open(struct job *job, unsigned parts, bool derivative_free, struct search_input *input,
                       struct search *search)
{
    *input = (struct search_input){0};
    *search = (struct search){0};
    if (!job_open_function(job))
        return false;
    struct function *function = job->problem.function;
    search->function = function;
    search->budget = function->budget;
    search->derivative_free = derivative_free || !function->has_slope;
    if (!search_input_read(job, function->pole_free ? parts : parts | POLES, input))
        return false;
    if (input->has_region && input->region.kind == SHAPE_HALF_PLANE && !has_half_plane(function))
        return job_refuse(job, input->region_row, "this function has no guided region");
    if (!function->domain.cut.exists && function->type->opaque)
        function->domain.cut = input->cut;
    for (size_t i = 0; i < input->poles.count; i++)
        search_declare_pole(search, (struct pole){input->poles.z[i], input->poles.order[i]});
    return !(parts & ROOTS) || read_roots(job, input);
}

void search_input_free(struct search_input *input)
{
    chain_free(&input->poles);
    free(input->contours);
    free(input->roots);
    free(input->contour_rows);
    free(input->root_rows);
}
