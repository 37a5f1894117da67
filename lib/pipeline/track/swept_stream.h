/* A stream with its sweep found and its roots joined into curves. */
#pragma once

#include "pipeline/track/curves.h"

struct swept_stream {
    struct store store;
    struct series series;
    struct curves curves;
};
