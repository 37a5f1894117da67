#include "pipeline/filter/variant.h"

#include "base/csv/cell.h"
#include "base/number.h"

#include <stdlib.h>

bool is_derived(const struct binding *b, struct row row, int column)
{
    const struct operand *own = &b->operands[column];
    for (int i = 0; i < (int)b->layout.header->count && own->role == PARAMETER; i++) {
        const struct operand *o = &b->operands[i];
        if (o->role >= WAVELENGTH && o->role != PROFILE && !strcmp(o->target, own->name) &&
            row_cell(row, i).length)
            return true;
    }
    return false;
}

bool operand_number(const struct binding *b, struct row row, int column, double complex *number)
{
    char text[2 * NUMBER_BYTES];
    struct span cell = row_cell(row, column);
    if (cell.length >= sizeof text || is_text(&b->operands[column]))
        return false;
    cell_read(text, cell);
    return setting_is_number(&(struct setting){&b->operands[column], text, 0, 0}, number, &(bool){0}) &&
           b->operands[column].quantity != POLARISATION && is_finite(*number);
}

/*
 * Interpolates as variant_between does. If k is not 0, it replaces the operands k, wavelength and v_number.
 */
static const struct function *read_variant(struct variant *v, const struct binding *b, struct row from,
                                           struct row to, double share, double k)
{
    size_t columns = b->layout.header->count, count = 0;
    char *text = buffer_room(&v->text, from.start[columns] - from.start[0] + (columns + 1) * NUMBER_BYTES);
    if (!text)
        return complain_of_memory(&v->complaint), NULL;
    for (int i = 0; i < (int)columns; i++) {
        const struct operand *o = &b->operands[i];
        double complex first, second;
        bool frequency = o->role == WAVELENGTH || o->role == V_NUMBER || !strcmp(o->name, "k");
        if (o->role == NO_ROLE || !row_cell(from, i).length || (k != 0 && frequency) ||
            is_derived(b, from, i))
            continue;
        v->settings[count++] = (struct setting){o, text, from.line, i};
        if (!spans_equal(row_cell(from, i), row_cell(to, i)) && operand_number(b, from, i, &first) &&
            operand_number(b, to, i, &second))
            text += format_complex(text, share == 1 ? second : first + share * (second - first)) + 1;
        else
            text = cell_read(text, row_cell(from, i));
    }
    if (k != 0 && family_operand(&b->family, "k", &v->k)) {
        format_real(text, k);
        v->settings[count++] = (struct setting){&v->k, text, 0, 0};
    }
    return problem_read(&v->problem, &b->family, v->settings, count, &v->complaint) ? v->problem.function
                                                                                    : NULL;
}

const struct function *variant_at_wavenumber(struct variant *variant, const struct binding *binding,
                                             struct row row, double k)
{
    return read_variant(variant, binding, row, row, 0, k);
}

const struct function *variant_between(struct variant *variant, const struct binding *binding,
                                       struct row from, struct row to, double share)
{
    return read_variant(variant, binding, from, to, share, 0);
}

double complex operand_worked_out(struct variant *v, const struct binding *b, struct row row, int column)
{
    const struct operand *o = &b->operands[column];
    if (o->role == NO_ROLE || is_text(o) || o->quantity == POLARISATION || !row_cell(row, column).length ||
        operand_number(b, row, column, &(double complex){0}) || !variant_between(v, b, row, row, 0))
        return NAN;
    for (const struct step *step = v->problem.step; step < v->problem.step + v->problem.steps; step++)
        if ((step->graded || step->dispersive) &&
            !strcmp(parameter_of(step->setting->operand), parameter_of(o)))
            return NAN;
    return operand_value(&b->family, &v->problem.values, o->name);
}

void variant_free(struct variant *variant)
{
    problem_free(&variant->problem);
    free(variant->text.bytes);
}
