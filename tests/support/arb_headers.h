/* Arb's headers, which from FLINT 3 on are among FLINT's. */
#ifndef ARB_HEADERS_H
#define ARB_HEADERS_H

#include <complex.h>

#undef I /* they use the name */
#if __has_include(<flint/acb.h>)
#include <flint/acb.h>
#include <flint/acb_hypgeom.h>
#include <flint/acb_mat.h>
#include <flint/fmpz.h>
#else
#include <acb_hypgeom.h>
#include <acb_mat.h>
#endif
#define I _Complex_I

#endif
