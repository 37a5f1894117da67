/* The domain of a formula that has cuts. */
#ifndef CUTS_H
#define CUTS_H

#include "roots/function/domain.h"

extern const struct domain_type formula_cuts_domain;

#endif
