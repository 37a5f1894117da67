/* Lines of text from a file, whatever its byte-order mark and line ends. UTF-16 comes out as UTF-8. */
#pragma once

#include "base/buffer.h"

#define MAX_LINE (1 << 20) /* bytes */
#define LINE_SLACK 16 /* bytes past the end of a line that may be read, so that it can be read in blocks */

enum encoding { UNSEEN, BYTES, UTF16_LITTLE, UTF16_BIG };

/* Start from {.fd = fd}, or for bytes in memory from {.fd = -1, .memory = bytes}. */
struct lines {
    int fd;
    struct span memory;
    long number; /* of the last line returned */
    enum encoding encoding;
    struct buffer raw, text;  /* `raw` is read but not yet decoded; `text` is decoded */
    size_t used;              /* bytes of `text` that have been returned */
    size_t clean;             /* there is no NUL in `text` from `used` to here */
    bool ended, after_return; /* the file has ended; the last byte decoded was a carriage return */
    bool lacks_newline;       /* the last line returned had no line end */
};

enum reading { READ_FAILED = -1, READ_END, READ_ONE };

/* The line, without its end, is valid until the next call. */
enum reading lines_next(struct lines *lines, struct span *line, struct complaint *complaint);
void lines_free(struct lines *lines);

/* Opens a file that every stage reads, and so cannot be a pipe. `what` names its contents. Returns −1 on
 * failure. */
int open_ordinary_file(const char *path, const char *what, struct complaint *complaint);
