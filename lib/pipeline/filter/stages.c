#include "pipeline/filter/stages.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define KILLED 128 /* a shell's status for a program that a signal ended is this plus the signal's number */

extern char **environ;

void stages_begin(struct stages *s, const char *program)
{
    s->count++;
    s->words = 0;
    stages_add(s, program, NULL);
}

void stages_add(struct stages *s, const char *word, const char *value)
{
    size_t bytes = strlen(word) + (value ? strlen(value) : 0) + 2;
    char *copy = s->word[s->count - 1][s->words++] = allocate(bytes, 1);
    snprintf(copy, bytes, "%s%s%s", word, value ? "=" : "", value ? value : "");
}

static void show_word(const char *word)
{
    bool plain =
        *word &&
        !word[strspn(word, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_+-=.,:/")];
    fputs(plain ? "" : "'", stdout);
    for (; *word; word++)
        if (*word == '\'')
            fputs("'\\''", stdout);
        else
            putchar(*word);
    fputs(plain ? "" : "'", stdout);
}

void stages_show(const struct stages *s)
{
    for (int i = 0; i < s->count; i++) {
        for (char *const *word = s->word[i]; *word; word++) {
            show_word(*word);
            fputs(word[1] ? " " : "", stdout);
        }
        fputs(i + 1 < s->count ? " | " : "\n", stdout);
    }
}

/* The path that a program would have in the folder of this one. False if that is not known. */
static bool path_beside(const char *program, char path[PATH_MAX])
{
    ssize_t length = readlink("/proc/self/exe", path, PATH_MAX - strlen(program) - 1);
    while (length > 0 && path[length - 1] != '/')
        length--;
    if (length > 0)
        memcpy(path + length, program, strlen(program) + 1);
    return length > 0;
}

/* The first executable file of this name on PATH. It is the one to run, even if it then fails to start. */
static bool path_searched(const char *program, char path[PATH_MAX])
{
    struct stat file;
    for (const char *folder = getenv("PATH"); folder;
         folder = strchr(folder, ':') ? strchr(folder, ':') + 1 : NULL) {
        int length = (int)strcspn(folder, ":");
        if (snprintf(path, PATH_MAX, "%.*s/%s", length ? length : 1, length ? folder : ".", program) <
                PATH_MAX &&
            !stat(path, &file) && S_ISREG(file.st_mode) && !access(path, X_OK))
            return true;
    }
    return false;
}

/* Starts a stage between two descriptors. SIGPIPE gets its default action, so that it ends a stage quietly.
 */
static int start(const char *path, char *const *words, int input, int output, pid_t *child)
{
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGPIPE);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);
    posix_spawn_file_actions_init(&actions);
    if (input != STDIN_FILENO)
        posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    if (output != STDOUT_FILENO)
        posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    int error = posix_spawn(child, path, &actions, &attributes, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return error;
}

/* A stage that SIGPIPE ends has only lost its reader, so a later stage's status says more. */
static int wait_for(const struct stages *s, const pid_t *child)
{
    int failure = EXIT_DONE, otherwise = EXIT_DONE;
    for (int i = 0; i < s->count; i++) {
        int outcome = 0;
        while (waitpid(child[i], &outcome, 0) < 0 && errno == EINTR)
            continue;
        int status = WIFSIGNALED(outcome) ? KILLED + WTERMSIG(outcome) : WEXITSTATUS(outcome);
        if (status == KILLED + SIGPIPE || status == EXIT_UNRESOLVED) {
            otherwise = otherwise == EXIT_UNRESOLVED ? otherwise : status;
        } else if (!failure && status) {
            failure = status;
            if (WIFSIGNALED(outcome))
                say("%s was ended by a signal: %s", s->word[i][0], strsignal(WTERMSIG(outcome)));
        }
    }
    return failure ? failure : otherwise;
}

int stages_run(const struct stages *s)
{
    pid_t child[MOST_STAGES];
    int input = STDIN_FILENO;
    signal(SIGCHLD, SIG_DFL); /* were it ignored, the statuses would be lost */
    for (int i = 0; i < s->count; i++) {
        int ends[2] = {-1, STDOUT_FILENO};
        if (i + 1 < s->count &&
            (pipe(ends) || fcntl(ends[0], F_SETFD, FD_CLOEXEC) || fcntl(ends[1], F_SETFD, FD_CLOEXEC)))
            quit(EXIT_SYSTEM, "cannot make a pipe: %s", strerror(errno));
        char path[PATH_MAX];
        bool found = path_searched(s->word[i][0], path) || path_beside(s->word[i][0], path);
        int error = found ? start(path, s->word[i], input, ends[1], &child[i]) : ENOENT;
        if (error) {
            for (int earlier = 0; earlier < i; earlier++)
                kill(child[earlier], SIGTERM);
            quit(EXIT_SYSTEM, "cannot run %s: %s%s", found ? path : s->word[i][0], strerror(error),
                 found && !access(path, X_OK)
                     ? "; a script must begin with #! and the path of its interpreter"
                     : "");
        }
        if (i > 0)
            close(input);
        if (i + 1 < s->count)
            close(ends[1]);
        input = ends[0];
    }
    return wait_for(s, child);
}
