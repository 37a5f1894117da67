#include "guide/mode/beam.h"

#include <stdlib.h>

#define PANEL_WIDTH 0.7 /* in units of w */
#define PANELS 9        /* from the axis, after which the field is under 1e-17 */

bool beam_tabulate(struct field_table *t, double diameter, double index, bool flat)
{
    double w = diameter / 2, width = PANEL_WIDTH * w;
    *t = (struct field_table){flat ? 0 : BEAM_ORDER, flat, NAN, .panels = flat ? 2 * PANELS : PANELS};
    t->norm = index * (flat ? w * sqrt(PI / 2) : PI * w * w);
    t->panel = calloc(t->panels, sizeof *t->panel);
    for (int n = 0; n < (int)t->panels && t->panel; n++) {
        struct table_panel *p = &t->panel[n];
        int place = flat ? n - PANELS : n;
        *p = (struct table_panel){place * width, (place + 1) * width, .scale = width};
        for (int i = 0; i < PANEL_NODES; i++) {
            double r = p->from + width * (lobatto_node[i] + 1) / 2, e = exp(-r * r / (w * w));
            p->value[i][ACROSS_E_R] = e;
            p->value[i][ACROSS_E_PHI] = I * e;
            p->value[i][ACROSS_H_R] = -I * index * e;
            p->value[i][ACROSS_H_PHI] = index * e;
        }
    }
    return t->panel;
}
