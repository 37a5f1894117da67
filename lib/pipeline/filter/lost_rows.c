/* Signs that a case has lost rows since an earlier stage wrote it. */
#include "pipeline/filter/notes.h"
#include "pipeline/filter/rows.h"

#include <stdio.h>

/* With --strict the case gets an unresolved row, which every later stage passes on. */
static bool warn_of_loss(struct job *job, const struct parsed_row *where, const char *text)
{
    struct shape shape = {0};
    job_note(job, "%s", text);
    if (!job->command->strict)
        return true;
    if (where->kind == KIND_REGION && !job_shape(job, *where, &shape))
        return false;
    set_gap(&job->writer, &(struct gap){shape.box, "rows of this case may have been lost between stages"});
    write_row(&job->writer, where->row);
    job->tally.unresolved = true;
    return true;
}

bool job_check_rows(struct job *job, bool takes_roots)
{
    const struct parsed_row *region = NULL, *last = &job->parsed[job->row_count - 1];
    double roots = 0, gaps = 0, counted_roots = 0, counted_gaps = 0, order;
    char text[200];
    for (const struct parsed_row *r = job->parsed; r <= last; r++) {
        region = r->kind == KIND_REGION ? r : region;
        gaps += r->kind == KIND_UNRESOLVED;
        if (r->kind == KIND_ROOT)
            roots += parse_real(cell_of(job, r->row, COL_ORDER), &order) ? order : 1;
    }
    if (region && takes_roots && parse_real(cell_of(job, region->row, COL_ORDER), &counted_roots) &&
        roots < counted_roots) {
        snprintf(text, sizeof text,
                 "apm counted %.0f roots, but %.0f are here: rows were removed, or the input was cut short",
                 counted_roots, roots);
        return warn_of_loss(job, region, text);
    }
    if (region && parse_real(cell_of(job, region->row, COL_ERROR), &counted_gaps) && gaps < counted_gaps)
        return warn_of_loss(
            job, region, "unresolved rows were removed, or the input was cut short, so roots may be missing");
    if (job->batch.doubt && job->batch.doubt_line >= job->parsed[0].row.line &&
        job->batch.doubt_line <= last->row.line && !job_warn(job, job->batch.doubt))
        return false;
    if (job->batch.cut_short && last->row.line == job->batch.line[job->batch.row_count - 1])
        return warn_of_loss(job, region ? region : last,
                            "the last line has no line end, so the input may have been cut short");
    return true;
}
