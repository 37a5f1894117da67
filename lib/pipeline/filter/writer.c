#include "pipeline/filter/writer.h"

#include "base/csv/cell.h"
#include "roots/truncated/truncation.h"

/* Setting a cell again replaces its text. */
static inline void put(struct writer *w, int column, struct span text)
{
    if (column < 0)
        return;
    for (int i = w->count; i < column; i++)
        w->cell[i].bytes = NULL;
    w->count = column < w->count ? w->count : column + 1;
    w->cell[column] = text;
}

void set_cell(struct writer *w, int column, struct span text)
{
    put(w, column, text.bytes ? text : span_of(""));
}

static inline void set_span(struct writer *w, enum column_id id, struct span text)
{
    put(w, w->layout->at[id], text);
}

void set_text(struct writer *w, enum column_id id, const char *text)
{
    set_span(w, id, span_of(text));
}

void set_number(struct writer *w, enum column_id id, double x)
{
    set_span(w, id, (struct span){w->room[id], isnan(x) ? 0 : format_real(w->room[id], x)});
}

void set_point(struct writer *w, enum kind kind, double complex z)
{
    set_text(w, COL_KIND, kind_names[kind]);
    set_number(w, COL_RE, creal(z));
    set_number(w, COL_IM, cimag(z));
    for (enum column_id id = COL_ORDER; id <= COL_DETAIL; id++)
        set_span(w, id, (struct span){"", 0});
}

void set_shape(struct writer *w, enum kind kind, struct box box)
{
    set_point(w, kind, box_centre(box));
    set_number(w, COL_RADIUS, creal(box_half(box)));
    set_number(w, COL_RADIUS_IM, cimag(box_half(box)));
}

void set_symmetry(struct writer *w, const struct function *function, const struct root *root)
{
    if (is_truncated(function) && root->factor) {
        function->type->truncation->name(function, root->factor, w->room[COL_SYMMETRY]);
        set_text(w, COL_SYMMETRY, w->room[COL_SYMMETRY]);
    }
}

void set_root(struct writer *w, const struct function *function, const struct root *root)
{
    set_point(w, KIND_ROOT, root->z);
    set_number(w, COL_ORDER, root->order);
    set_symmetry(w, function, root);
    if (function->domain.cut.exists) {
        set_number(w, COL_LOG_R, creal(root->log_offset));
        set_number(w, COL_THETA, cimag(root->log_offset));
    }
    set_span(w, COL_ERROR, (struct span){w->room[COL_ERROR], format_error(w->room[COL_ERROR], root->error)});
}

void set_gap(struct writer *w, const struct gap *gap)
{
    set_shape(w, KIND_UNRESOLVED, gap->box);
    set_text(w, COL_DETAIL, gap->reason);
}

static void reverse(char *from, char *to)
{
    for (; from + 1 < to; from++) {
        char c = *from;
        *from = *--to;
        *to = c;
    }
}

/*
 * Moves the header's late columns to the end of a row just written, by three reversals. The row's last cell
 * must still end with a comma, and no late cell may have been set.
 */
static void move_late_cells(const struct writer *w, struct row model, char *start, char *end)
{
    const struct header *header = w->layout->header;
    char *late = start + model.start[header->moved_from] - model.start[0];
    for (int i = 0; i < w->count && i < (int)header->moved_from; i++)
        if (w->cell[i].bytes)
            late += (ptrdiff_t)w->cell[i].length - (ptrdiff_t)row_cell(model, i).length;
    char *rest = late + model.start[header->moved_to] - model.start[header->moved_from];
    reverse(late, rest);
    reverse(rest, end);
    reverse(late, end);
}

void write_row(struct writer *w, struct row model)
{
    size_t end = model.start[w->layout->header->count], from = model.start[0], needed = end - from;
    int count = w->count;
    for (int i = 0; i < count; i++)
        needed += w->cell[i].bytes ? w->cell[i].length : 0;
    char *start = buffer_room(w->out, needed), *out = start;
    for (int i = 0; start && i < count; i++) {
        struct span text = w->cell[i];
        if (!text.bytes)
            continue;
        size_t kept = model.start[i] - from;
        if (kept == 1) /* just the comma between two changed cells */
            *out = ',';
        else
            memcpy(out, model.text + from, kept);
        out += kept;
        if (text.length)
            memcpy(out, text.bytes, text.length);
        out += text.length;
        from = model.start[i + 1] - 1;
    }
    if (start) {
        memcpy(out, model.text + from, end - from);
        out += end - from;
        if (w->layout->header->moved_to)
            move_late_cells(w, model, start, out);
        out[-1] = '\n';
        w->out->length += (size_t)(out - start);
    }
    w->count = 0;
}

void write_header(struct buffer *out, const struct header *header)
{
    for (size_t i = 0; i < header->count; i++) {
        size_t late = header->moved_to - header->moved_from, kept = header->count - late;
        size_t column = i < header->moved_from ? i : i < kept ? i + late : i - kept + header->moved_from;
        cell_write(out, span_of(header->name[column]));
        buffer_put(out, i + 1 < header->count ? ',' : '\n');
    }
}
