#include "pipeline/filter/scene.h"

#include "pipeline/filter/rows.h"
#include "roots/moments/deflation.h"

#include <stdlib.h>

static bool read_thing(struct job *job, const struct parsed_row *t, unsigned parts, struct scene *s)
{
    struct pole pole;
    if (t->kind == KIND_REGION) {
        s->region_row = t;
        return job_shape(job, *t, &s->region);
    }
    if (t->kind == KIND_BRANCH) {
        s->cut.exists = true;
        return job_point(job, t->row, &s->cut.branch) &&
               job_number(job, t->row, COL_THETA, -PI, &s->cut.angle);
    }
    if (t->kind == KIND_POLE && parts & POLES)
        return job_point(job, t->row, &pole.z) && job_order(job, t->row, 1, &pole.order) &&
               (chain_append(&s->poles, pole) || complain_of_memory(&job->complaint));
    if (!is_contour(t->kind) || !(parts & CONTOURS))
        return true;
    s->contour_rows[s->contour_count] = t->row;
    return job_shape(job, *t, &s->contours[s->contour_count++]);
}

bool scene_read(struct job *job, unsigned parts, struct scene *scene)
{
    *scene = (struct scene){0};
    if (parts & CONTOURS && (!(scene->contours = malloc(job->rows * sizeof *scene->contours)) ||
                             !(scene->contour_rows = malloc(job->rows * sizeof *scene->contour_rows))))
        return complain_of_memory(&job->complaint);
    for (size_t i = 0; i < job->rows; i++)
        if (!read_thing(job, &job->parsed[i], parts, scene))
            return false;
    return true;
}

static bool read_roots(struct job *job, struct scene *s)
{
    if (!(s->roots = malloc(job->rows * sizeof *s->roots)) ||
        !(s->root_rows = malloc(job->rows * sizeof *s->root_rows)))
        return complain_of_memory(&job->complaint);
    for (const struct parsed_row *t = job->parsed; t < job->parsed + job->rows; t++)
        if (t->kind == KIND_ROOT) {
            s->root_rows[s->root_count] = t->row;
            if (!job_root(job, t->row, &s->roots[s->root_count++]))
                return false;
        }
    return true;
}

bool scene_open(struct job *job, unsigned parts, bool derivative_free, struct scene *scene,
                struct search *search)
{
    *scene = (struct scene){0};
    *search = (struct search){0};
    if (!job_open_function(job))
        return false;
    struct function *function = job->problem.function;
    search->function = function;
    search->derivative_free = derivative_free || !function->has_slope;
    if (!scene_read(job, function->pole_free ? parts : parts | POLES, scene))
        return false;
    if (scene->region_row && scene->region.kind == SHAPE_HALF_PLANE && !has_half_plane(function))
        return job_refuse(job, scene->region_row->row, "this function has no guided region");
    if (!function->domain.cut.exists && function->type->opaque)
        function->domain.cut = scene->cut;
    for (size_t i = 0; i < scene->poles.count; i++)
        search_declare_pole(search, (struct pole){scene->poles.z[i], scene->poles.order[i]});
    return !(parts & ROOTS) || read_roots(job, scene);
}

void scene_free(struct scene *scene)
{
    chain_free(&scene->poles);
    free(scene->contours);
    free(scene->roots);
    free(scene->contour_rows);
    free(scene->root_rows);
}
