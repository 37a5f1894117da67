#include "guide/layered/modes/tabulate.h"

#include "guide/layered/relation/integrals.h"

#include <stdlib.h>

#define PANEL_PHASE 5.0 /* γ times its width; sixteen nodes then leave 1e-12 */
#define MOST_PANELS 200000
#define NEGLIGIBLE 1e-17 /* share of the power, in a panel at which the background ends */
#define EDGE_SHARE 1e-3  /* likewise, of a field that is cut off */

/* Returns the sum of the sizes of the terms that it adds to the norm. */
static double fill_panel(struct field_table *t, struct table_panel *p, const struct layered_mode *mode,
                         int medium)
{
    static const int component[ACROSS] = {E_R, E_PHI, H_R, H_PHI};
    double r[PANEL_NODES], half = (p->to - p->from) / 2, size = 0;
    double complex f[PANEL_NODES][FIELD_COMPONENTS];
    for (int i = 0; i < PANEL_NODES; i++) /* the ends are moved a little, to the near side of any jump */
        r[i] =
            smaller(larger(p->from + half * (lobatto_node[i] + 1), p->from + 8 * DBL_EPSILON * fabs(p->from)),
                    p->to - 8 * DBL_EPSILON * fabs(p->to));
    mode_fields_in(mode, medium, PANEL_NODES, r, f);
    for (int i = 0; i < PANEL_NODES; i++) {
        double area = (t->flat ? 1 : 2 * PI * r[i]) * half * lobatto_weight(i);
        for (int c = 0; c < ACROSS; c++)
            p->value[i][c] = f[i][component[c]];
        t->norm += area * (f[i][E_R] * f[i][H_PHI] + (t->m ? 1 : -1) * f[i][E_PHI] * f[i][H_R]);
        size += area * (magnitude(f[i][E_R] * f[i][H_PHI]) + magnitude(f[i][E_PHI] * f[i][H_R]));
    }
    return size;
}

static struct table_panel plan_panel(const struct layered_mode *mode, int medium, double r)
{
    const struct layer *layer = &mode->stack.layer[medium];
    double order = mode->stack.m + 2, end = mode_medium_edge(mode, medium, OUTER);
    struct table_panel p = {r, .scale = PANEL_PHASE /
                                        hypot(mode_rate_from(mode, medium, r),
                                              mode->stack.geometry->flat
                                                  ? 1 / larger(stack_length(&mode->stack), 1e-3 * fabs(r)) *
                                                        (medium > 0 && medium < mode->stack.layers)
                                                  : 2 * order / (medium ? r : end))};
    double edge = smaller(stack_smooth_until(&mode->stack, medium, r), end);
    p.to = smaller(r + p.scale, edge);
    p.kink = p.to == edge;
    p.jump = p.to == end || (layer->medium.grading && p.kink &&
                             magnitude(grading_at(layer->medium.grading, edge) -
                                       grading_at(layer->medium.grading, nextafter(edge, 0))) > 1e-9);
    double gentle = layer->medium.grading ? grading_gentle_until(layer->medium.grading, r, p.to) : p.to;
    if (gentle < p.to) {
        p.to = gentle;
        p.kink = p.jump = true; /* so that the integrals break here too */
    }
    return p;
}

/*
 * A panel deep inside a thick barrier, where nothing is left of the field, runs on to the barrier's far side.
 */
static void skip_barrier(struct table_panel *p, const struct layered_mode *mode, int medium)
{
    const struct layer *layer = &mode->stack.layer[medium];
    double skin = 40 / creal(mode->gamma[medium]);
    if (!stack_is_stepped(&mode->stack, medium) && medium < mode->stack.layers && skin > 0 &&
        (medium > 0 || !mode->stack.geometry->has_substrate) &&
        (medium == 0 || p->from > layer[-1].radius + skin) && p->to < layer->radius - skin) {
        p->to = layer->radius - skin;
        p->scale = p->to - p->from;
    }
}

bool field_table_make(struct field_table *t, struct layered_mode *mode)
{
    int layers = mode->stack.layers;
    double r = 0, total = 0, last = 0;
    mode->stack.m = t->m = abs(mode->stack.m);
    t->panels = 0;
    t->norm = 0;
    double complex outside =
        1 - stack_density(&mode->stack, layers) * power(mode->stack.k / mode->stack.beta, 2);
    t->binding = mode->stack.conductor[OUTER] ? 1 : smaller(larger(creal(outside), 0), 1);
    t->flat = mode->stack.geometry->flat;
    t->mirror = mode->stack.turned ? stack_radius(&mode->stack) : NAN;
    bool bent = mode->stack.bend > 0;
    if (bent)
        r = mode->extent[INNER];
    else if (stack_has_open_substrate(&mode->stack) && mode_decays_in(mode, INNER))
        r = log(NEGLIGIBLE) / (2 * creal(mode->gamma[0]));
    for (int medium = 0; medium < layers + (mode_decays_in(mode, OUTER) && !mode->stack.conductor[OUTER]);
         medium++)
        while (r < mode_medium_edge(mode, medium, OUTER)) {
            struct table_panel *p = t->panels < MOST_PANELS && r < 1e100
                                        ? grow(t->panel, &t->capacity, t->panels + 1, sizeof *p)
                                        : NULL;
            if (!p)
                return false;
            t->panel = p;
            p += t->panels++;
            *p = plan_panel(mode, medium, r);
            skip_barrier(p, mode, medium);
            total += last = fill_panel(t, p, mode, medium);
            r = p->to;
            if (medium == layers && last < NEGLIGIBLE * total &&
                (t->m > 2 || magnitude(mode->gamma[medium]) * r > 1))
                break;
        }
    double complex f[FIELD_COMPONENTS];
    mode_interface_field(mode, layers - 1, true, f);
    if (bent)
        mode_field_in(mode, layers, r, f);
    t->cut_short =
        (bent || !mode_decays(mode)) &&
        (t->flat ? 1 : 2 * PI * r) * stack_radius(&mode->stack) * fabs(axial_flux(f)) > EDGE_SHARE * total;
    return is_finite(t->norm) && t->norm != 0;
}
