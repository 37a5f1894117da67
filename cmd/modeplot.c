/* modeplot: draws the stream, through gnuplot. */
#include "pipeline/filter/filter.h"
#include "pipeline/plot/plot.h"

static struct plot plot;
static const struct picture *picture;

static const struct flag flags[] = {
    {"-o", "FILE", "write this .png, .svg or .pdf file (required)", &plot.path},
    {"--title", "TEXT", "put this above the picture", &plot.title},
    {"--case", "N", "portrait, field, structure: draw this case, not the first", &plot.case_number},
    {"--from", "Z", "portrait: a corner of the view", &plot.from},
    {"--to", "Z", "portrait: the opposite corner", &plot.to},
    {"--x", "COLUMN", "dispersion, scatter: the horizontal axis, if not the swept parameter", &plot.x},
    {"--y", "COLUMN", "dispersion, scatter: the vertical axis", &plot.y},
    {"--color", "COLUMN", "dispersion, scatter, field: the colour, or none", &plot.color},
    {"--log", "x,y,color", "dispersion, scatter, field: make these axes logarithmic", &plot.log},
    {"--xrange", "A:B", "show only this part of the horizontal axis", &plot.range[0]},
    {"--yrange", "A:B", "and of the vertical one", &plot.range[1]},
    {0}};

static struct command command = {
    .name = "modeplot",
    .operand_synopsis = "portrait|dispersion|scatter|field|structure [FUNCTION] [NAME=VALUE...]",
    .summary =
        "Draws the function with its roots, the modes as curves or points, a mode's field, or the guide.",
    .example = "singularities | contours | modeplot portrait -o portrait.png",
    .flags = flags,
    .takes_verb = true};

static bool process(struct job *job)
{
    return !plot_wants(&plot, job) || picture->draw_case(&plot, job);
}

static int draw_stream(void)
{
    static struct store store = {.reader.command = &command};
    store_read(&store, NULL);
    picture->draw_stream(&plot, &store);
    notes_close();
    return store.unresolved ? EXIT_UNRESOLVED : EXIT_DONE;
}

int main(int argc, char **argv)
{
    static const struct picture *const pictures[] = {&portrait_picture, &dispersion_picture, &scatter_picture,
                                                     &field_picture, &structure_picture};
    command_parse(&command, argc, argv);
    for (size_t i = 0; i < COUNT(pictures) && command.verb; i++)
        picture = strcmp(command.verb, pictures[i]->name) ? picture : pictures[i];
    if (!picture)
        quit(EXIT_USAGE, "the first operand must be portrait, dispersion, scatter, field or structure");
    plot_open(&plot);
    command_load_plugin(&command);
    struct filter filter = {.fallback = KIND_ROOT, .process = process, .writes_nothing = true};
    int status = picture->draw_case ? filter_run(&command, &filter) : draw_stream();
    plot_render(&plot);
    if (status == EXIT_UNRESOLVED)
        say("the stream has unresolved rows, so the picture may lack roots");
    return status;
}
