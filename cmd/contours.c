/* contours: circles round the poles, then one contour round the whole region. */
#include "contour/place.h"
#include "stream/filter.h"

#include <stdlib.h>

static const char *circles_only;

static const struct flag flags[] = {
    {"--circles-only", NULL, "leave out the contour that closes the region", &circles_only}, {0}};

static struct command command = {
    .name = "contours",
    .summary = "Adds a circle for each pole, clear of the branch cut, and a box that closes the region.",
    .example = "singularities | contours | apm | polish",
    .flags = flags};

struct scene {
    double complex *poles, branch;
    size_t pole_count;
    double cut;
    bool has_branch, has_region;
    struct shape region;
};

static bool read_scene(struct job *job, struct scene *s)
{
    bool sound = true;
    for (const struct thing *t = job->things; t < job->things + job->rows && sound; t++) {
        if (t->kind == KIND_POLE)
            sound = job_point(job, t->row, &s->poles[s->pole_count++]);
        if (t->kind == KIND_BRANCH)
            sound = s->has_branch = job_branch(job, t->row, &s->branch, &s->cut);
        if (t->kind == KIND_REGION)
            sound = s->has_region = job_shape(job, *t, &s->region);
        write_row(&job->writer, t->row);
    }
    if (s->has_region && s->region.kind == SHAPE_GUIDED)
        s->cut = -PI; /* guided fields decay, whichever sheet was named */
    return sound;
}

static void write_contours(struct job *job, const struct scene *s)
{
    struct row model = job->things[0].row;
    for (size_t i = 0; i < s->pole_count && s->pole_count > 1; i++) {
        struct circle c = circle_for_pole(s->poles, s->pole_count, i);
        if ((s->has_region && !circle_serves(c, &s->region)) ||
            (s->has_branch && !circle_trim(&c, s->branch, s->cut)))
            continue;
        set_point(&job->writer, KIND_CIRCLE, c.centre);
        set_number(&job->writer, COL_RADIUS, c.radius);
        set_text(&job->writer, COL_RADIUS_IM, job->writer.room[COL_RADIUS]);
        write_row(&job->writer, model);
    }
    if (s->has_region && !circles_only) {
        set_shape(&job->writer, KIND_BOX, s->region.box);
        set_text(&job->writer, COL_DETAIL, "closing");
        write_row(&job->writer, model);
    }
}

static bool process(struct job *job, void *context)
{
    (void)context;
    struct scene scene = {.poles = malloc(job->rows * sizeof *scene.poles)};
    bool sound = scene.poles ? read_scene(job, &scene) : complain_of_memory(&job->complaint);
    if (sound)
        write_contours(job, &scene);
    free(scene.poles);
    return sound;
}

int main(int argc, char **argv)
{
    command_parse(&command, argc, argv);
    return output_close(
        filter_run(&(struct filter){.command = &command, .fallback = KIND_POLE, .process = process}));
}
