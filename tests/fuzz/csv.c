/* Any bytes as a stream: read case by case, every row interpreted and written out again. */
#include "fuzz.h"
#include "pipeline/filter/rows.h"

#include <stdio.h>
#include <unistd.h>

static void interpret(struct job *job)
{
    bool has_function = job_open_function(job);
    for (const struct parsed_row *t = job->parsed; t < job->parsed + job->row_count; t++) {
        struct shape shape;
        struct root root;
        if (job_shape(job, *t, &shape))
            set_shape(&job->writer, KIND_BOX, shape.box);
        if (has_function && job_root(job, t->row, &root))
            set_root(&job->writer, job->problem.function, &root);
        job->out.length = 0;
        write_row(&job->writer, t->row);
        require(job->out.length > 0 && job->out.bytes[0] != '=' && job->out.bytes[0] != '@');
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct command command = {.name = "fuzz"};
    static struct case_reader reader;
    static struct job job;
    for (size_t i = 0; i + 2 < size;
         i++) /* a material's name is a path, and we open no files of the fuzzer's choosing */
        if ((data[i] | ' ') == 'm' && ((data[i + 1] | ' ') == 'a' || (data[i + 2] | ' ') == 'a'))
            return 0;
    for (size_t i = 0; i + 2 < size; i++) /* and so is a profile's */
        if ((data[i] | ' ') == 'p' && ((data[i + 1] | ' ') == 'r' || (data[i + 2] | ' ') == 'r'))
            return 0;
    for (size_t i = 0; i + 2 < size; i++) /* and that of a holey fiber's circles */
        if ((data[i] | ' ') == 'h' && ((data[i + 1] | ' ') == 'o' || (data[i + 2] | ' ') == 'o'))
            return 0;

    reader = (struct case_reader){.command = &command};
    job = (struct job){.command = &command};
    enum reading reading =
        case_reader_open(&reader, file_holding(data, size), &job.complaint) ? READ_ONE : READ_FAILED;
    while (reading == READ_ONE) {
        reading = case_reader_next(&reader, &job.batch, 2, &job.complaint);
        for (size_t i = 0; i < job.batch.case_count; i++)
            if (job_begin(&job, i, KIND_CIRCLE))
                interpret(&job);
    }
    job_free(&job);
    case_reader_free(&reader);
    return 0;
}
