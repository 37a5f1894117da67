#!/usr/bin/env bash
# Chen and Sivan's figure 2: five circles round the poles, trimmed beside the branch cut.
set -euo pipefail

singularities m=1 k=2.5 eps_c=12+1i poles=5 | contours --circles-only >figure2-contours.csv
apm <figure2-contours.csv | polish >figure2.csv
modeplot portrait -o figure2.png <figure2-contours.csv
