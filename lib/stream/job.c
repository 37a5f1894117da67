#include "stream/job.h"

#include "stream/cell.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

static struct span cell_of(const struct job *job, struct row row, enum column_id id)
{
    return row_cell(row, job->binding.layout.at[id]);
}

static bool says(struct span cell, const char *word)
{
    return cell.length == strlen(word) && !strncasecmp(cell.bytes, word, cell.length);
}

static bool refuse_cell(struct job *job, struct row row, enum column_id id, const char *cause)
{
    struct span cell = cell_of(job, row, id);
    return complain(&job->complaint, "line %ld, column %d (%s=%.*s): %s", row.line,
                    job->binding.layout.at[id] + 1, column_names[id],
                    cell.length < 60 ? (int)cell.length : 60, cell.bytes, cause);
}

bool job_begin(struct job *job, size_t index, enum kind fallback)
{
    const struct batch *b = &job->batch;
    struct binding *binding = &job->binding;
    job->first = index ? b->end[index - 1] : 0;
    job->rows = b->end[index] - job->first;
    int column = binding->layout.header == b->header ? binding->layout.at[COL_FUNCTION]
                                                     : header_find(b->header, "function");
    struct thing *things = grow(job->things, &job->thing_capacity, job->rows, sizeof *things);
    job->things = things ? things : job->things;
    if (!things ||
        !binding_update(binding, b->header, row_cell(batch_row(b, job->first), column), job->command->plugin))
        return complain_of_memory(&job->complaint);
    job->writer.layout = &binding->layout;
    job->writer.out = &job->out;
    job->first_note = job->notes.length;
    for (size_t i = 0; i < job->rows; i++) {
        struct row row = batch_row(b, job->first + i);
        struct span cell = cell_of(job, row, COL_KIND);
        enum kind kind = KIND_NONE;
        while (kind < KINDS && !((cell.length == 0 || (cell.bytes[0] | ' ') == kind_names[kind][0]) &&
                                 says(cell, kind_names[kind])))
            kind++;
        if (kind == KINDS)
            return refuse_cell(job, row, COL_KIND, "there is no such kind of row; see winding-stream(5)");
        things[i] = (struct thing){kind == KIND_NONE ? fallback : kind, row};
    }
    return true;
}

static bool same_function(const char *a, const char *b)
{
    if (is_plugin_path(a) && is_plugin_path(b)) { /* the stream may have been made in another directory */
        a = strrchr(a, '/') ? strrchr(a, '/') + 1 : a;
        b = strrchr(b, '/') ? strrchr(b, '/') + 1 : b;
    }
    for (;; a++, b++) {
        a += strspn(a, " ");
        b += strspn(b, " ");
        if (*a != *b || !*a)
            return *a == *b;
    }
}

static bool check_operand(struct job *job, size_t index, size_t settings, long line)
{
    const struct family *family = &job->binding.family;
    const char *name = job->command->operand[index];
    struct operand operand;
    char hint[64];
    if (!family_operand(family, name, &operand))
        return complain(&job->complaint, "%.100s takes no operand %.60s%s", family->text, name,
                        family_suggest(family, name, hint));
    struct setting given = {&operand, job->command->value[index], 0, 0}, *s = job->settings;
    while (s < job->settings + settings && strcmp(s->operand->name, name) != 0)
        s++;
    if (s == job->settings + settings)
        return complain(&job->complaint, "%s=%.60s contradicts line %ld, where it is empty", name, given.text,
                        line);
    double complex a = 0, b = 0;
    bool unit, text = operand.role == MATERIAL || operand.role == UNIT;
    if (!text &&
        !(setting_parse(&given, &a, &unit, &job->complaint) && setting_parse(s, &b, &unit, &job->complaint)))
        return false;
    return (text ? !strcmp(given.text, s->text) : a == b) ||
           complain(&job->complaint, "%s=%.60s contradicts the stream, which has %.60s on line %ld", name,
                    given.text, s->text, line);
}

bool job_open_function(struct job *job)
{
    const struct binding *b = &job->binding;
    const struct command *command = job->command;
    struct row row = job->things[0].row;
    size_t columns = b->layout.header->count, count = 0;
    if (command->function && !same_function(command->function, b->family.text))
        return complain(&job->complaint,
                        "the function %.100s contradicts the stream, which has %.100s on line %ld",
                        command->function, b->family.text, row.line);
    if (!b->opened) {
        job->complaint = b->fault;
        return !command->function && complain_at(&job->complaint, "line %ld", row.line);
    }
    char *text = buffer_room(&job->scratch, row.start[columns] - row.start[0]);
    if (!text)
        return complain_of_memory(&job->complaint);
    for (int i = 0; i < (int)columns; i++)
        if (b->operands[i].role != NO_ROLE && row_cell(row, i).length) {
            job->settings[count++] = (struct setting){&b->operands[i], text, row.line, i};
            text = cell_read(text, row_cell(row, i));
        }
    for (size_t i = 0; i < command->operands; i++)
        if (!check_operand(job, i, count, row.line))
            return false;
    return problem_read(&job->problem, &b->family, job->settings, count, &job->complaint) &&
           (!job->problem.doubt.text[0] || job_warn(job, job->problem.doubt.text));
}

bool job_number(struct job *job, struct row row, enum column_id id, double fallback, double *x)
{
    struct span cell = cell_of(job, row, id);
    *x = fallback;
    if (cell.length == 0)
        return !isnan(fallback) || refuse_cell(job, row, id, "a number is needed here");
    return parse_real(cell, x) || refuse_cell(job, row, id, "it is not a finite real number");
}

bool job_point(struct job *job, struct row row, double complex *z)
{
    double re, im;
    if (!job_number(job, row, COL_RE, REQUIRED, &re) || !job_number(job, row, COL_IM, REQUIRED, &im))
        return false;
    *z = CMPLX(re, im);
    return true;
}

static bool job_order(struct job *job, struct row row, int fallback, int *order)
{
    double x;
    if (!job_number(job, row, COL_ORDER, OPTIONAL, &x))
        return false;
    if (x != OPTIONAL && !(x == rint(x) && x >= 1 && x <= 1e6))
        return refuse_cell(job, row, COL_ORDER, "it must be a whole number from 1 to 1000000");
    *order = x == OPTIONAL ? fallback : (int)x;
    return true;
}

bool job_declare_pole(struct job *job, struct row row, struct search *search)
{
    struct pole pole;
    if (!job_point(job, row, &pole.z) || !job_order(job, row, 1, &pole.order))
        return false;
    search_declare_pole(search, pole);
    return true;
}

/* A centre and a half-width round off the edge of a rectangle like 1e-9 to 1e9. Its operands do not. */
static void restore_corners(const struct job *job, struct box *box, double complex centre,
                            double complex half)
{
    const struct value *from = values_find(&job->problem.values, "from"),
                       *to = values_find(&job->problem.values, "to");
    struct box exact = from && to ? box_between(from->number, to->number) : *box;
    if (box_centre(exact) == centre && box_half(exact) == half)
        *box = exact;
}

bool job_shape(struct job *job, struct thing thing, struct shape *shape)
{
    double complex centre;
    double width, height;
    if (!job_point(job, thing.row, &centre) || !job_number(job, thing.row, COL_RADIUS, REQUIRED, &width) ||
        !job_number(job, thing.row, COL_RADIUS_IM, width, &height))
        return false;
    if (width < 0 || height < 0)
        return refuse_cell(job, thing.row, width < 0 ? COL_RADIUS : COL_RADIUS_IM, "it must not be negative");
    *shape =
        (struct shape){thing.kind == KIND_BOX ? SHAPE_BOX : SHAPE_ELLIPSE, box_around(centre, width, height)};
    if (!(magnitude(centre) + width + height <= MAX_COORDINATE))
        return job_refuse(job, thing.row, "the shape reaches past the limit of 1e300");
    if (thing.kind != KIND_REGION)
        return true;
    struct span detail = cell_of(job, thing.row, COL_DETAIL);
    if (says(detail, "guided"))
        shape->kind = SHAPE_GUIDED;
    else if (says(detail, "box") || (!detail.length && cell_of(job, thing.row, COL_RADIUS_IM).length))
        shape->kind = SHAPE_BOX;
    else if (detail.length && !says(detail, "disc"))
        return refuse_cell(job, thing.row, COL_DETAIL, "a region is a box, a disc or guided");
    if (shape->kind == SHAPE_BOX)
        restore_corners(job, &shape->box, centre, CMPLX(width, height));
    return true;
}

bool job_branch(struct job *job, struct row row, double complex *branch, double *cut)
{
    return job_point(job, row, branch) && job_number(job, row, COL_THETA, -PI, cut);
}

bool job_adopt_branch(struct job *job, struct row row)
{
    struct function *function = job->problem.function;
    if (function->has_branch || !function->opaque)
        return true;
    function->has_branch = true;
    return job_branch(job, row, &function->branch, &function->cut);
}

bool job_root(struct job *job, struct row row, struct root *root)
{
    const struct function *function = job->problem.function;
    double complex z;
    double log_r, theta, error;
    int order = 0;
    if (!job_point(job, row, &z) || !job_number(job, row, COL_LOG_R, OPTIONAL, &log_r) ||
        !job_number(job, row, COL_THETA, OPTIONAL, &theta) || !job_number(job, row, COL_ERROR, 0, &error) ||
        !job_order(job, row, 0, &order))
        return false;
    bool placed = function->unfolds && log_r != OPTIONAL && theta != OPTIONAL;
    if (placed) {
        *root = root_at_log(function, CMPLX(log_r, theta));
        /* Either pair may have been rounded by a spreadsheet, or edited while the other was left. */
        placed = magnitude(root->z - z) <= 1e-9 * (magnitude(z) + magnitude(root->offset));
    }
    if (!placed)
        *root = root_at(function, z);
    else if (magnitude(root->offset) > 1e-3 * magnitude(function->branch))
        root->offset = z - function->branch;
    root->z = z;
    root->order = order;
    root->error = fabs(error);
    return true;
}

void job_note(struct job *job, const char *format, ...)
{
    char text[NOTE_BYTES];
    struct span number = cell_of(job, job->things[0].row, COL_CASE);
    int length = snprintf(text, sizeof text, "case %.*s: ", number.length < 30 ? (int)number.length : 30,
                          number.bytes);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + length, sizeof text - (size_t)length, format, arguments);
    va_end(arguments);
    for (size_t at = job->first_note; at < job->notes.length; at += strlen(job->notes.bytes + at) + 1)
        if (!strcmp(job->notes.bytes + at, text))
            return;
    buffer_add(&job->notes, text, strlen(text) + 1);
}

bool job_warn(struct job *job, const char *text)
{
    if (job->command->strict)
        return job_refuse(job, job->things[0].row, text);
    job_note(job, "%s", text);
    return true;
}

/* With --strict the case gets an unresolved row, which every later stage passes on. */
static bool warn_of_loss(struct job *job, const struct thing *where, const char *text)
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

bool job_end(struct job *job, bool takes_roots)
{
    const struct thing *region = NULL, *last = &job->things[job->rows - 1];
    double roots = 0, gaps = 0, counted_roots = 0, counted_gaps = 0, order;
    char text[200];
    for (const struct thing *t = job->things; t <= last; t++) {
        region = t->kind == KIND_REGION ? t : region;
        gaps += t->kind == KIND_UNRESOLVED;
        if (t->kind == KIND_ROOT)
            roots += parse_real(cell_of(job, t->row, COL_ORDER), &order) ? order : 1;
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
    if (job->batch.doubt && job->batch.doubt_line >= job->things[0].row.line &&
        job->batch.doubt_line <= last->row.line && !job_warn(job, job->batch.doubt))
        return false;
    if (job->batch.cut_short && last->row.line == job->batch.line[job->batch.rows - 1])
        return warn_of_loss(job, region ? region : last,
                            "the last line has no line end, so the input may have been cut short");
    return true;
}

void job_copy(struct job *job, struct thing thing)
{
    job->tally.unresolved |= thing.kind == KIND_UNRESOLVED;
    write_row(&job->writer, thing.row);
}

void job_write_gaps(struct job *job, const struct gap *gaps, size_t count, struct row model)
{
    for (size_t i = 0; i < count; i++) {
        set_gap(&job->writer, &gaps[i]);
        write_row(&job->writer, model);
    }
    if (count == 0)
        return;
    double complex z = box_centre(gaps->box);
    job_note(job, "unresolved near %.6g%+.6gi%s: %s", creal(z), cimag(z), count > 1 ? " and elsewhere" : "",
             gaps->reason);
    job->tally.unresolved = true;
}

void job_free(struct job *job)
{
    batch_free(&job->batch);
    binding_free(&job->binding);
    problem_free(&job->problem);
    free(job->out.bytes);
    free(job->notes.bytes);
    free(job->scratch.bytes);
    free(job->things);
}
