/* contours: circles round the poles, then one contour round the whole region. */
#include "pipeline/filter/filter.h"
#include "pipeline/filter/search_input.h"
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

static void write_contours(struct job *job, const struct search_input *input, const struct circle *circles,
                           size_t count)
{
    struct writer *w = &job->writer;
    for (size_t i = 0; i < job->row_count; i++)
        write_row(w, job->parsed[i].row);
    for (const struct circle *c = circles; c < circles + count; c++) {
        set_point(w, KIND_CIRCLE, c->centre);
        set_number(w, COL_RADIUS, c->radius);
        set_text(w, COL_RADIUS_IM, w->room[COL_RADIUS]);
        write_row(w, job->parsed[0].row);
    }
    if (input->has_region && !circles_only) {
        set_shape(w, KIND_BOX, input->region.box);
        set_text(w, COL_DETAIL, "closing");
        write_row(w, job->parsed[0].row);
    }
}

static bool process(struct job *job)
{
    struct search_input input;
    struct circle *circles = malloc(job->row_count * sizeof *circles);
    bool sound = search_input_read(job, POLES, &input) && (circles || complain_of_memory(&job->complaint));
    if (sound)
        write_contours(
            job, &input, circles,
            circles_place(input.poles.z, input.poles.count, &input.cut, input_region(&input), circles));
    search_input_free(&input);
    free(circles);
    return sound;
}

int main(int argc, char **argv)
{
    command_parse(&command, argc, argv);
    return output_close(filter_run(&command, &(struct filter){.fallback = KIND_POLE, .process = process}));
}
