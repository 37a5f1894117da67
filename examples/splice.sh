#!/usr/bin/env bash
# The loss of a splice between two single-mode fibers whose cores are 1 µm out of line.
set -euo pipefail

singularities a=4.1um wavelength=1550nm n_c=1.4504 n_b=1.4447 | contours | apm | polish | modeinfo >smf.csv
# shellcheck disable=SC2094 # both are read
overlap smf.csv --offset 1um <smf.csv >splice.csv
