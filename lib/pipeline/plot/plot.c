/* The script's preamble, and running gnuplot on it. */
#include "pipeline/plot/plot.h"

#include <errno.h>
#include <spawn.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

static const struct {
    const char *ending, *terminal;
} formats[] = {{".png", "pngcairo size 1400,1000 font 'sans,11' fontscale 2 linewidth 2 pointscale 2"},
               {".svg", "svg size 700,500 font 'sans,14' background 'white'"},
               {".pdf", "pdfcairo size 7in,5in font 'sans,15'"}};

void plot_open(struct plot *plot)
{
    const char *ending = plot->path ? strrchr(plot->path, '.') : NULL, *terminal = NULL;
    for (size_t i = 0; i < COUNT(formats) && ending; i++)
        terminal = strcasecmp(ending, formats[i].ending) ? terminal : formats[i].terminal;
    if (!terminal)
        quit(EXIT_USAGE, "-o must name a file that ends in .png, .svg or .pdf");
    plot->script = open_memstream(&plot->text, &plot->length);
    require_memory(plot->script);
    /* The palette rises steadily in lightness, so it survives grey print and colour blindness. */
    fprintf(plot->script,
            "set encoding utf8\nset terminal %s\nset tics out nomirror scale 0.6\nunset key\n"
            "set palette defined (0 '#1b1b4d', 1 '#2f5a9e', 2 '#2a9d9a', 3 '#8fce5a', 4 '#f7e15c')\n",
            terminal);
    if (plot->title)
        plot_title(plot, plot->title);
}

bool plot_wants(struct plot *plot, struct job *job)
{
    for (size_t i = 0; i < job->row_count; i++)
        job->tally.unresolved |= job->parsed[i].kind == KIND_UNRESOLVED;
    if (plot->case_number)
        return !plot->drawn &&
               spans_equal(cell_of(job, job->parsed[0].row, COL_CASE), span_of(plot->case_number));
    if (plot->drawn && !plot->warned_of_other_cases)
        warn("the stream has several cases; drawing the first, unless --case picks another");
    plot->warned_of_other_cases = plot->drawn;
    return !plot->drawn;
}

/* Runs gnuplot with the script on its standard input and the picture on its standard output. */
static const char *run_gnuplot(const struct plot *plot, int picture)
{
    char program[] = "gnuplot", no_settings[] = "-d", *arguments[] = {program, no_settings, NULL};
    FILE *script = tmpfile();
    if (!script || fwrite(plot->text, 1, plot->length, script) != plot->length || fseek(script, 0, SEEK_SET))
        return strerror(errno);
    posix_spawn_file_actions_t actions;
    pid_t child;
    int status = 0;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fileno(script), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, picture, STDOUT_FILENO);
    int error = posix_spawnp(&child, program, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    fclose(script);
    if (error)
        return error == ENOENT ? "gnuplot is not installed; on Debian or Ubuntu: apt-get install gnuplot-nox"
                               : strerror(error);
    return waitpid(child, &status, 0) == child && status == 0 ? NULL : "gnuplot failed";
}

/* gnuplot does not report a failed write, so its picture goes to a scratch file and we do the writing. */
static bool copy_picture(FILE *from, const char *path)
{
    char bytes[65536];
    FILE *to = fseek(from, 0, SEEK_SET) ? NULL : fopen(path, "wb");
    if (!to)
        return false;
    for (size_t n; (n = fread(bytes, 1, sizeof bytes, from)) > 0;)
        fwrite(bytes, 1, n, to);
    bool failed = ferror(to) || ferror(from);
    return !fclose(to) && !failed;
}

void plot_render(struct plot *plot)
{
    if (!plot->drawn)
        quit(EXIT_USAGE,
             plot->case_number ? "the stream has no such --case" : "the stream holds nothing to draw");
    FILE *picture = tmpfile();
    const char *fault =
        fclose(plot->script) || !picture ? strerror(errno) : run_gnuplot(plot, fileno(picture));
    if (!fault && !copy_picture(picture, plot->path))
        fault = strerror(errno);
    if (fault)
        quit(EXIT_SYSTEM, "cannot make %s: %s", plot->path, fault);
    fclose(picture);
    free(plot->text);
}
