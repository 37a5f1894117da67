/* singularities: for each case, the region to search and the poles and branch point near it. */
#include "operand/dispersive.h"
#include "operand/no_guidance.h"
#include "operand/region.h"
#include "pipeline/filter/source.h"
#include "pipeline/filter/writer.h"
#include "roots/contour/chain.h"

static const char *input, *shard;

static const struct flag flags[] = {
    {"-i", "FILE", "take one case from each row of a CSV file; - is standard input", &input},
    {"--shard", "I/N", "write only every Nth case, starting with the Ith", &shard},
    {0}};

static struct command command = {
    .name = "singularities",
    .operand_synopsis = "[FUNCTION] [NAME=VALUE...]",
    .summary = "Starts a search: writes the region, the poles and the branch point of each case.\n"
               "FUNCTION is fiber-, slab- or sphere- with beta, k, eps or mu; holey-beta; an expression\n"
               "in z; or a plugin's path. The default is fiber-beta. A VALUE may be a sweep or a formula.\n"
               "winding-functions(7) leads to the operands of each.",
    .example = "singularities m=0:3 k=2.5 eps_c=12+1i | contours | apm | polish",
    .flags = flags};

static void use_paper_example(void)
{
    static const char *const words[] = {"m", "1", "k", "2.5", "eps_c", "12+1i"};
    for (; command.operands < COUNT(words) / 2; command.operands++) {
        command.operand[command.operands] = words[2 * command.operands];
        command.value[command.operands] = words[2 * command.operands + 1];
    }
    say("no operands, so solving the paper's example: fiber-beta m=1 k=2.5 eps_c=12+1i");
}

static void parse_shard(long *first, long *every)
{
    char text[64] = "1/1";
    if (shard && (strlen(shard) >= sizeof text || !strchr(shard, '/')))
        quit(EXIT_USAGE, "--shard %.60s: it must be I/N, as in 2/8", shard);
    if (shard)
        memcpy(text, shard, strlen(shard) + 1);
    char *slash = text + strcspn(text, "/");
    *slash = '\0';
    *every = flag_whole("--shard I/N with N =", slash + 1, 1, MAX_SWEEP, 1);
    *first = flag_whole("--shard I/N with I =", text, 1, *every, 1);
}

/*
 * Warns if a guide has no guided mode, or hints at modes that are not listed. The second check takes a solve,
 * so only the first case gets it.
 */
static void explain_guidance(const struct function *function, long number)
{
    static bool examined, explained;
    struct complaint text;
    if (!explained && cannot_guide(function, &text)) {
        warn("case %ld has no guided mode, since %s", number, text.text);
        explained = true;
    } else if (!examined && (wall_hides_modes(function, &text) || core_only_leaks(function, &text))) {
        complain_at(&text, "case %ld", number);
        hint(text.text);
    }
    examined = true;
}

/*
 * Writes the case's region, branch points and poles. Returns false if it had to write an unresolved row too.
 */
static bool write_case(struct source *source, struct writer *w, long number)
{
    static const char *const shapes[] = {[SHAPE_BOX] = "box",
                                         [SHAPE_ELLIPSE] = "disc",
                                         [SHAPE_HALF_PLANE] = "guided",
                                         [SHAPE_RIGHT_PART] = "guided"};
    const struct function *function = source->problem.function;
    struct complaint complaint;
    struct shape region;
    struct chain chain = {0};
    bool sure;
    if (!region_of(&source->problem, &source->family, &region, &sure, &complaint))
        source_quit(source, &complaint);
    require_memory(chain_list(&chain, function, &region, 0));

    if (!dispersive_covers(&source->problem, region.box, &complaint))
        warn("%s", complaint.text);
    if (is_half_plane(&region))
        explain_guidance(function, number);

    struct row model = source_row(source, number);
    set_shape(w, KIND_REGION, region.box);
    set_text(w, COL_DETAIL, shapes[region.kind]);
    const char *reason = !sure ? STRAY_MODES
                         : source_stops_short(source)
                             ? "the orders stop here but higher ones may have roots too"
                             : NULL;
    set_number(w, COL_ERROR, reason ? 1 : NAN);
    write_row(w, model);
    /* Later stages take the cut from the last `branch` row, so the main cut is written last. */
    for (int i = 0; i < function->domain.cut.exists + function->domain.second.exists; i++) {
        const struct cut *cut =
            i < function->domain.second.exists ? &function->domain.second : &function->domain.cut;
        set_point(w, KIND_BRANCH, cut->branch);
        set_number(w, COL_THETA, cut->angle);
        write_row(w, model);
    }
    for (size_t i = 0; i < chain.count; i++) {
        set_point(w, KIND_POLE, chain.z[i]);
        set_number(w, COL_ORDER, chain.order[i]);
        write_row(w, model);
    }
    if (reason) {
        say("case %ld: unresolved: %s", number, reason);
        set_gap(w, &(struct gap){region.box, reason});
        write_row(w, model);
    }
    chain_free(&chain);
    return !reason;
}

int main(int argc, char **argv)
{
    static struct source source;
    static struct buffer out;
    static struct writer writer = {.layout = &source.layout, .out = &out};
    long first, every;
    command_parse(&command, argc, argv);
    parse_shard(&first, &every);
    command_load_plugin(&command);
    if (!command.function && !command.operands && !input)
        use_paper_example();
    source_open(&source, &command, input);

    int status = EXIT_DONE;
    write_header(&out, &source.header); /* sent with the first case, so that bad operands write nothing */
    for (long number = 1; source_next(&source, number == first); number++) {
        if (number != first)
            continue;
        first += every;
        if (!write_case(&source, &writer, number))
            status = EXIT_UNRESOLVED;
        output_add(&out);
        out.length = 0;
    }
    output_add(&out);
    source_free(&source);
    return output_close(status);
}
