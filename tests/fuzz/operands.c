/* Any text as a command line: a function, then NAME=VALUE words, through sweeps to the first few cases. */
#include "fuzz.h"
#include "operand/learn.h"
#include "operand/problem.h"
#include "operand/sweep.h"

#define MOST 16

static size_t open_sweeps(struct family *family, char **rest, struct sweep *sweeps)
{
    struct complaint complaint;
    size_t count = 0;
    for (char *word; count < MOST && (word = strtok_r(NULL, " ", rest));) {
        char *equals = strchr(word, '=');
        struct operand operand;
        if (!equals)
            continue;
        *equals = '\0';
        if (!strcmp(word, "circles"))
            continue; /* it names a file, and has a fuzzer of its own */
        family_learn(family, word, equals + 1);
        if (!family_operand(family, word, &operand))
            family_suggest(family, word);
        else if (is_text(&operand) && (operand.role == PROFILE || strchr(equals + 1, '/')))
            continue; /* no files of the fuzzer's choosing */
        else if (sweep_open(&sweeps[count], &operand, equals + 1, &complaint))
            count++;
        else
            sweep_free(&sweeps[count]);
    }
    return count;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct family family;
    static struct problem problem;
    struct sweep sweeps[MOST];
    struct setting settings[MOST];
    struct complaint complaint;
    char *text = strndup((const char *)data, size), *rest, *function = strtok_r(text, " ", &rest);
    size_t count = function && family_open(&family, function, NULL, &complaint)
                       ? open_sweeps(&family, &rest, sweeps)
                       : 0;
    for (int round = 0; round < 3 && count; round++) {
        for (size_t i = 0; i < count; i++) {
            settings[i] = (struct setting){&sweeps[i].operand, sweep_value(&sweeps[i]), 0, 0};
            sweep_advance(&sweeps[i]);
        }
        require(problem_read(&problem, &family, settings, count, &complaint) ? problem.function != NULL
                                                                             : !complaint.system);
    }
    while (count > 0)
        sweep_free(&sweeps[--count]);
    problem_free(&problem);
    free(text);
    return 0;
}
