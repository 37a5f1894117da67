#include "pipeline/filter/job.h"

#include "base/csv/cell.h"
#include "pipeline/filter/notes.h"
#include "pipeline/filter/rows.h"

#include <stdio.h>
#include <stdlib.h>

bool job_begin(struct job *job, size_t index, enum kind fallback)
{
    const struct batch *b = &job->batch;
    struct binding *binding = &job->binding;
    size_t first = index ? b->end[index - 1] : 0;
    job->row_count = b->end[index] - first;
    struct parsed_row *parsed = grow(job->parsed, &job->parsed_capacity, job->row_count, sizeof *parsed);
    job->parsed = parsed ? parsed : job->parsed;
    if (!parsed || !binding_update(binding, b->header, batch_row(b, first), job->command->plugin))
        return complain_of_memory(&job->complaint);
    job->writer.layout = &binding->layout;
    job->writer.out = &job->out;
    job->first_note = job->notes.length;
    for (size_t i = 0; i < job->row_count; i++) {
        struct row row = batch_row(b, first + i);
        struct span cell = cell_of(job, row, COL_KIND);
        enum kind kind = KIND_NONE;
        while (kind < KINDS && !cell_says(cell, kind_names[kind]))
            kind++;
        if (kind == KINDS)
            return refuse_cell(job, row, COL_KIND, "there is no such kind of row; see winding-stream(5)");
        parsed[i] = (struct parsed_row){kind == KIND_NONE ? fallback : kind, row};
    }
    return true;
}

/* Compares two functions' texts, ignoring spaces and a plugin's directory. */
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

/* Checks that operand `index` of the command line agrees with the stream's first `settings` settings. */
static bool check_operand(struct job *job, size_t index, size_t settings, long line)
{
    const struct family *family = &job->binding.family;
    const char *name = job->command->operand[index];
    struct operand operand;
    if (!family_operand(family, name, &operand))
        return family_refuse(family, name, &job->complaint);
    struct setting given = {&operand, job->command->value[index], 0, 0}, *s = job->settings;
    while (s < job->settings + settings && strcmp(s->operand->name, name) != 0)
        s++;
    if (s == job->settings + settings)
        return complain(&job->complaint, "%s=%.60s contradicts line %ld, where it is empty", name, given.text,
                        line);
    double complex a = 0, b = 0;
    bool unit, text = is_text(&operand) || !strcmp(given.text, s->text);
    if (!text &&
        !(setting_parse(&given, &a, &unit, &job->complaint) && setting_parse(s, &b, &unit, &job->complaint)))
        return false;
    return (text ? !strcmp(given.text, s->text) : a == b) ||
           complain(&job->complaint, "%s=%.60s contradicts the stream, which has %.60s on line %ld", name,
                    given.text, s->text, line);
}

static bool warn_of_column(struct job *job, const char *name, const char *cause)
{
    char note[NOTE_BYTES];
    if (name)
        snprintf(note, sizeof note, "the column '%.40s' %s, so it is carried along and is no operand", name,
                 cause);
    return !name || job_warn(job, note);
}

bool job_open_function(struct job *job)
{
    const struct binding *b = &job->binding;
    const struct command *command = job->command;
    struct row row = job->parsed[0].row;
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
    for (int i = b->first_operand; i < (int)columns; i++)
        if (b->operands[i].role != NO_ROLE && row_cell(row, i).length) {
            job->settings[count++] = (struct setting){&b->operands[i], text, row.line, i};
            text = cell_read(text, row_cell(row, i));
        }
    for (size_t i = 0; i < command->operands; i++)
        if (!check_operand(job, i, count, row.line))
            return false;
    if (!warn_of_column(job, b->carried, "follows the parameters") ||
        !warn_of_column(job, b->respelt, "lacks its underscore") ||
        !warn_of_column(job, b->with_unit, "has a unit in its name, which only singularities -i reads"))
        return false;
    return problem_read(&job->problem, &b->family, job->settings, count, &job->complaint) &&
           (!job->problem.warning.text[0] || job_warn(job, job->problem.warning.text));
}

void job_free(struct job *job)
{
    batch_free(&job->batch);
    binding_free(&job->binding);
    problem_free(&job->problem);
    variant_free(&job->variant);
    free(job->out.bytes);
    free(job->notes.bytes);
    free(job->scratch.bytes);
    free(job->cell.bytes);
    free(job->numbers.bytes);
    free(job->parsed);
}
