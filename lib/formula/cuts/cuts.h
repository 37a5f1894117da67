/* The domain of a formula that has cuts. */
#pragma once

#include "roots/function/domain.h"

extern const struct domain_type formula_cuts_domain;
