#!/usr/bin/env bash
# Chen and Sivan's figure 4: permittivity modes. The steps miss β = k, where the relation is singular.
set -euo pipefail

for m in 0 1 2; do
    singularities fiber-eps m=$m k=1 beta=0.005:0.01:2 poles=3 | contours | apm | polish >figure4-m$m.csv
    modeplot dispersion --title "m = $m" -o figure4-m$m.png <figure4-m$m.csv
done
