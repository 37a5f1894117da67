/* Any bytes as a measured profile of a fiber, or if their number is odd of a film: read, then evaluated
 * across its radius. */
#include "fuzz.h"
#include "operand/profile_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct profile profile;
    struct complaint complaint;
    bool parsed = profile_parse(&profile, file_holding(data, size), size % 2, &complaint);
    if (parsed && size % 2)
        grading_mirror(&profile.grading, 2 * profile.radius);
    for (int i = 0; i <= 4 && parsed; i++)
        require(profile.radius > 0 &&
                grading_segment(&profile.grading, profile.radius / 4 * i, true)->to > 0);
    profile_free(&profile);
    return 0;
}
