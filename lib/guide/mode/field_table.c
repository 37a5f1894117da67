#include "guide/mode/field_table.h"

#include <stdlib.h>
#include <string.h>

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
    double weight[PANEL_NODES];
    double complex sum[ACROSS] = {0};
    memset(value, 0, sizeof sum);
    if (!p || r < p->from)
        return;
    double x = (2 * r - p->from - p->to) / (p->to - p->from);
    for (int i = 0; i < PANEL_NODES; i++) /* the tiny term matters only if x is a node */
        weight[i] = 1 / (lobatto_legendre[i] * ((x - lobatto_node[i]) + 1e-100));
    for (int i = 0; i < PANEL_NODES; i++)
#pragma GCC unroll 4
        for (int c = 0; c < ACROSS; c++)
            sum[c] += weight[i] * p->value[i][c];
    double share = 1 / total_of(weight);
    for (int c = 0; c < ACROSS; c++)
        value[c] = share * sum[c];
}

void pattern_at(int m, double complex unit, double complex factor[PATTERNS][ACROSS])
{
    double complex turn = m ? sqrt(2) * power(unit, m) : 1;
    double c = creal(turn), s = cimag(turn);
    factor[0][ACROSS_E_R] = factor[0][ACROSS_H_PHI] = c;
    factor[0][ACROSS_E_PHI] = factor[0][ACROSS_H_R] = I * s;
    factor[1][ACROSS_E_R] = factor[1][ACROSS_H_PHI] = s;
    factor[1][ACROSS_E_PHI] = factor[1][ACROSS_H_R] = -I * c;
}

void field_table_free(struct field_table *table)
{
    free(table->panel);
    if (table->plane)
        table->plane->free(table->plane);
}
