/* Any bytes as a measured profile: read, then evaluated across its radius. */
#include "fuzz.h"
#include "operand/profile_file.h"

#include <stdio.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static FILE *file;
    struct profile profile;
    struct complaint complaint;
    file = file ? file : tmpfile();
    require(file && !ftruncate(fileno(file), 0) && pwrite(fileno(file), data, size, 0) == (ssize_t)size &&
            !lseek(fileno(file), 0, SEEK_SET));
    bool parsed = profile_parse(&profile, fileno(file), &complaint);
    for (int i = 0; i <= 4 && parsed; i++)
        require(profile.radius > 0 &&
                grading_segment(&profile.grading, profile.radius / 4 * i, true)->to > 0);
    grading_free(&profile.grading);
    return 0;
}
