#!/usr/bin/env bash
# Chen and Sivan's figure 3: the modes of a lossy rod, frequency against Re β, coloured by Im β.
set -euo pipefail

singularities m=0:4 k=0.3:0.01:3 eps_c=12+1i | contours | apm | polish | modeinfo >figure3.csv
modeinfo --label 'HE*_1,TE0_1' <figure3.csv | modeplot dispersion --x beta_re --y k --color beta_im -o figure3.png
