#!/usr/bin/env bash
# Like Chen and Sivan's figure 1: three roots and two poles, one root in the shadow of a pole.
set -euo pipefail

singularities m=1 k=2.5 eps_c=12+1i from=40-8i to=80+20i | contours | apm | polish >figure1.csv
modeplot portrait -o figure1.png <figure1.csv
