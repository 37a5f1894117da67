#include "pipeline/filter/writer.h"

#include "base/csv/cell.h"
#include "roots/truncated/truncation.h"

/* Keeps the edits in the order of their columns. Setting a cell again replaces its text. */
void set_cell(struct writer *w, int column, struct span text)
{
    size_t i = w->count;
    if (column < 0)
        return;
    while (i > 0 && w->edit[i - 1].column >= column)
        i--;
    if (i < w->count && w->edit[i].column != column)
        memmove(w->edit + i + 1, w->edit + i, (w->count++ - i) * sizeof *w->edit);
    w->count += i == w->count;
    w->edit[i] = (struct edit){column, text};
}

static void set_span(struct writer *w, enum column_id id, struct span text)
{
    set_cell(w, w->layout->at[id], text);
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
    for (const struct edit *e = w->edit; e < w->edit + w->count && e->column < (int)header->moved_from; e++)
        late += (ptrdiff_t)e->text.length - (ptrdiff_t)row_cell(model, e->column).length;
    char *rest = late + model.start[header->moved_to] - model.start[header->moved_from];
    reverse(late, rest);
    reverse(rest, end);
    reverse(late, end);
}

void write_row(struct writer *w, struct row model)
{
    size_t end = model.start[w->layout->header->count], from = model.start[0], needed = end - from;
    for (size_t i = 0; i < w->count; i++)
        needed += w->edit[i].text.length;
    char *start = buffer_room(w->out, needed), *out = start;
    for (const struct edit *e = w->edit; start && e < w->edit + w->count; e++) {
        size_t kept = model.start[e->column] - from;
        if (kept == 1) /* just the comma between two changed cells */
            *out = ',';
        else
            memcpy(out, model.text + from, kept);
        out += kept;
        if (e->text.length)
            memcpy(out, e->text.bytes, e->text.length);
        out += e->text.length;
        from = model.start[e->column + 1] - 1;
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
