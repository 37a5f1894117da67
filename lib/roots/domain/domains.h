/* The kinds of domain that have straight cuts or none. See roots/function/domain.h. */
#pragma once

#include "roots/count/cover.h"

extern const struct domain_type plain_domain, branch_point_domain, two_square_roots_domain;

/* The hooks of branch_point_domain, which two_square_roots_domain uses too. */
bool branch_point_cover(const struct cover *c);
bool branch_point_on_sheet(struct search *search, struct root *root);
double branch_point_knot(const struct search *search, double complex a, double complex b);
