#include "cases.h"

#include "support.h"

#include <signal.h>
#include <sys/time.h>
#include <unistd.h>

static char overdue[100];
static size_t overdue_length;

static long from_environment(const char *name, long usual)
{
    const char *text = getenv(name);
    return text ? strtol(text, NULL, 10) : usual;
}

long case_count(long usual)
{
    return from_environment("WINDING_CASES", usual);
}

long first_case(void)
{
    return from_environment("WINDING_FIRST", 0);
}

static void run_out_of_time(int signal)
{
    (void)signal;
    _exit(write(STDOUT_FILENO, overdue, overdue_length) < 0 ? 2 : 1);
}

void run_cases(const char *name, long count, struct verdict (*one)(long number))
{
    long wrong = 0, unresolved = 0, seconds = from_environment("WINDING_SECONDS", 0);
    size_t roots = 0;
    signal(SIGPROF, run_out_of_time);
    for (long number = first_case(); number < first_case() + count; number++) {
        overdue_length =
            (size_t)snprintf(overdue, sizeof overdue, "case %ld of %s: OUT OF TIME\n", number, name);
        setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_sec = seconds}, NULL);
        seed(number);
        struct verdict verdict = one(number);
        wrong += verdict.wrong;
        unresolved += verdict.unresolved;
        roots += verdict.roots;
        fflush(stdout);
    }
    setitimer(ITIMER_PROF, &(struct itimerval){0}, NULL);
    printf("%s: %ld cases, %zu roots, %ld wrong, %ld unresolved\n", name, count, roots, wrong, unresolved);
    fflush(stdout);
    assert_int_equal(wrong, 0);
    assert_true(seconds > 0 || unresolved <= count / 500);
}
