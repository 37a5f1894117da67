#!/usr/bin/env bash
# An x-cut film of lithium niobate on oxide as it thickens. The crystal's axis lies in the film, across the guide, so
# TE modes see the lower, extraordinary index. TM0 therefore overtakes TE0.
set -euo pipefail

singularities slab-beta material1=LiNbO3-o material1_y=LiNbO3-e material_s=silica wavelength=1550nm d1=100:10:1200nm |
    contours | apm | polish | modeinfo >niobate.csv
modeplot dispersion --color none -o niobate.png <niobate.csv
