/* contours: circles round the poles, then one contour round the whole region. */
#include "pipeline/filter/filter.h"
#include "pipeline/filter/scene.h"
#include "roots/contour/circles.h"

#include <stdlib.h>

static const char *circles_only;

static const struct flag flags[] = {
    {"--circles-only", NULL, "leave out the contour that closes the region", &circles_only}, {0}};

static struct command command = {
    .name = "contours",
    .summary = "Adds a circle for each pole, clear of the branch cut, and a box that closes the region.",
    .example = "singularities | contours | apm | polish",
    .flags = flags};

static void write_contours(struct job *job, const struct scene *scene, const struct circle *circles,
                           size_t count)
{
    struct writer *w = &job->writer;
    for (size_t i = 0; i < job->rows; i++)
        write_row(w, job->parsed[i].row);
    for (const struct circle *c = circles; c < circles + count; c++) {
        set_point(w, KIND_CIRCLE, c->centre);
        set_number(w, COL_RADIUS, c->radius);
        set_text(w, COL_RADIUS_IM, w->room[COL_RADIUS]);
        write_row(w, job->parsed[0].row);
    }
    if (scene->region_row && !circles_only) {
        set_shape(w, KIND_BOX, scene->region.box);
        set_text(w, COL_DETAIL, "closing");
        write_row(w, job->parsed[0].row);
    }
}

static bool process(struct job *job, void *context)
{
    (void)context;
    struct scene scene;
    struct circle *circles = malloc(job->rows * sizeof *circles);
    bool sound = scene_read(job, POLES, &scene) && (circles || complain_of_memory(&job->complaint));
    if (sound)
        write_contours(
            job, &scene, circles,
            circles_place(scene.poles.z, scene.poles.count, &scene.cut, scene_region(&scene), circles));
    scene_free(&scene);
    free(circles);
    return sound;
}

int main(int argc, char **argv)
{
    command_parse(&command, argc, argv);
    return output_close(
        filter_run(&(struct filter){.command = &command, .fallback = KIND_POLE, .process = process}));
}
