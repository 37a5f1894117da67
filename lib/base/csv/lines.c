#include "base/csv/lines.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define READ_BYTES 65536

static void put_utf8(struct buffer *out, unsigned code)
{
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    buffer_put(out, (char)(more ? (0xFF80U >> more & 0xFF) | code >> 6 * more : code));
    while (more-- > 0)
        buffer_put(out, (char)(0x80 | (code >> 6 * more & 0x3F)));
}

static unsigned utf16_unit(const struct lines *lines, size_t i)
{
    const unsigned char *b = (const unsigned char *)lines->raw.bytes + i;
    return lines->encoding == UTF16_BIG ? (unsigned)b[0] << 8 | b[1] : (unsigned)b[1] << 8 | b[0];
}

/* Appends the raw UTF-16 to the text as UTF-8. Returns how many raw bytes made whole characters. */
static size_t decode_utf16(struct lines *lines)
{
    size_t i = 0;
    for (; i + 2 <= lines->raw.length; i += 2) {
        unsigned code = utf16_unit(lines, i);
        if (code >> 10 == 0xD800 >> 10) {
            if (i + 4 > lines->raw.length)
                break;
            if (utf16_unit(lines, i + 2) >> 10 == 0xDC00 >> 10)
                code = 0x10000 + ((code & 0x3FF) << 10) + (utf16_unit(lines, i += 2) & 0x3FF);
        }
        put_utf8(&lines->text, code);
    }
    return i;
}

/* UTF-16 shows itself by its byte-order mark, or by the zero byte of a first character in ASCII. */
static enum encoding detect(const struct buffer *raw)
{
    const unsigned char *b = (const unsigned char *)raw->bytes;
    if (raw->length < 2)
        return BYTES;
    if ((b[0] == 0xFF && b[1] == 0xFE) || (b[0] && !b[1]))
        return UTF16_LITTLE;
    return (b[0] == 0xFE && b[1] == 0xFF) || (!b[0] && b[1]) ? UTF16_BIG : BYTES;
}

/* Turns CR LF and a lone CR into LF, in the text from `from` on. */
static void unify_line_ends(struct lines *lines, size_t from)
{
    struct buffer *text = &lines->text;
    if (from == text->length ||
        (!lines->after_return && !memchr(text->bytes + from, '\r', text->length - from)))
        return;
    size_t kept = from;
    for (size_t i = from; i < text->length; i++) {
        char c = text->bytes[i];
        if (c != '\n' || !lines->after_return)
            text->bytes[kept++] = (char)(c == '\r' ? '\n' : c);
        lines->after_return = c == '\r';
    }
    text->length = kept;
}

static ssize_t read_memory(struct span *memory, char *room)
{
    size_t count = memory->length < READ_BYTES ? memory->length : READ_BYTES;
    if (count > 0) {
        memcpy(room, memory->bytes, count);
        *memory = (struct span){memory->bytes + count, memory->length - count};
    }
    return (ssize_t)count;
}

/* Drops the text that has been returned, and reads and decodes some more. */
static bool refill(struct lines *lines, struct complaint *complaint)
{
    struct buffer *text = &lines->text, *raw = &lines->raw, *target = lines->encoding == BYTES ? text : raw;
    if (lines->used)
        memmove(text->bytes, text->bytes + lines->used, text->length -= lines->used);
    lines->used = lines->clean = 0;
    size_t old = text->length;
    char *room = buffer_room(target, READ_BYTES);
    if (!room)
        return complain_of_memory(complaint);
    ssize_t count = lines->fd >= 0 ? read(lines->fd, room, READ_BYTES) : read_memory(&lines->memory, room);
    if (count < 0) {
        int cause = errno;
        complain(complaint, "cannot read: %s", strerror(cause));
        complaint->system = cause != EISDIR;
        return cause == EINTR;
    }
    target->length += (size_t)count;
    lines->ended = count == 0;
    if (lines->encoding == UNSEEN && (raw->length >= 2 || lines->ended))
        lines->encoding = detect(raw);
    if (lines->encoding == BYTES) {
        buffer_add(text, raw->bytes, raw->length);
        raw->length = 0;
    } else if (lines->encoding != UNSEEN) {
        size_t done = decode_utf16(lines);
        memmove(raw->bytes, raw->bytes + done, raw->length -= done);
    }
    unify_line_ends(lines, old);
    if (buffer_room(text, LINE_SLACK)) {
        memset(text->bytes + text->length, 0, LINE_SLACK);
        lines->clean = strlen(text->bytes);
    }
    if (lines->ended && raw->length)
        return complain(complaint, "line %ld: the UTF-16 text ends in half a character", lines->number + 1);
    return !text->failed || complain_of_memory(complaint);
}

enum reading lines_next(struct lines *lines, struct span *line, struct complaint *complaint)
{
    for (;;) {
        size_t left = lines->text.length - lines->used;
        const char *start = left ? lines->text.bytes + lines->used : "", *end = memchr(start, '\n', left);
        *line = (struct span){start, end ? (size_t)(end - start) : left};
        if (line->length > MAX_LINE) {
            complain(complaint, "line %ld is longer than the limit of %d bytes", lines->number + 1, MAX_LINE);
            return READ_FAILED;
        }
        if (end || (lines->ended && left)) {
            lines->used += line->length + (end != NULL);
            lines->lacks_newline = !end;
            break;
        }
        if (lines->ended)
            return READ_END;
        if (!refill(lines, complaint))
            return READ_FAILED;
    }
    lines->number++;
    /* A byte-order mark may start any line, since files get joined with cat. */
    while (line->length >= 3 && !memcmp(line->bytes, "\xEF\xBB\xBF", 3))
        *line = (struct span){line->bytes + 3, line->length - 3};
    if (lines->used <= lines->clean || !memchr(line->bytes, '\0', line->length))
        return READ_ONE;
    complain(complaint, "line %ld holds a NUL byte: this is not text, or its encodings are mixed",
             lines->number);
    return READ_FAILED;
}

void lines_free(struct lines *lines)
{
    free(lines->raw.bytes);
    free(lines->text.bytes);
}

int open_ordinary_file(const char *path, const char *what, struct complaint *complaint)
{
    struct stat status;
    int fd = open(path, O_RDONLY | O_NONBLOCK);
    if (fd < 0) {
        complain(complaint, "%s", strerror(errno));
    } else if (fstat(fd, &status) || !S_ISREG(status.st_mode)) {
        complain(complaint, "each stage reads %s again, so it must be an ordinary file", what);
        close(fd);
        fd = -1;
    }
    return fd;
}
