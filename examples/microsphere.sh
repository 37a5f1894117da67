#!/usr/bin/env bash
# The whispering-gallery modes of a silica sphere of 20 µm radius, with the Q that radiation alone allows.
set -euo pipefail

singularities sphere-k a=20um material_c=silica wavelength_from=1540nm wavelength_to=1560nm q_min=1e6 |
    contours | apm | polish | modeinfo >microsphere.csv
modeplot scatter -o microsphere.png <microsphere.csv
