#include "guide/mode/field_table.h"

const struct table_panel *field_table_panel(const struct field_table *t, double r)
{
    size_t low = 0, high = t->panels;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (r >= t->panel[middle].to)
            low = middle + 1;
        else
            high = middle;
    }
    return low < t->panels ? &t->panel[low] : NULL;
}

/* The barycentric formula, whose weights at Lobatto's nodes are 1/P_15. */
void field_table_at(const struct field_table *t, double r, double complex value[ACROSS])
{
    const struct table_panel *p = field_table_panel(t, r);
    double sum = 0;
    for (int c = 0; c < ACROSS; c++)
        value[c] = 0;
    if (!p || r < p->from)
        return;
    double x = (2 * r - p->from - p->to) / (p->to - p->from);
    for (int i = 0; i < PANEL_NODES; i++) {
        double weight = 1 / (lobatto_legendre[i] * (x == lobatto_node[i] ? 1e-100 : x - lobatto_node[i]));
        sum += weight;
        for (int c = 0; c < ACROSS; c++)
            value[c] += weight * p->value[i][c];
    }
    for (int c = 0; c < ACROSS; c++)
        value[c] *= 1 / sum;
}
