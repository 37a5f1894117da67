#!/usr/bin/env bash
# A silicon strip 220 nm high in oxide, by the effective index method. The film's TE mode gives the index of a second
# slab, as thick as the strip is wide, in which the same field is TM.
#
# The method is approximate, and errs more for a narrower strip. At a width of 500 nm it gives n_eff = 2.491, where
# finite elements (femwell, second order) give 2.445: it is 1.9% high. At 400 nm it gives 2.319 for 2.227, or 4.1%.
# The second slab's index is a constant, so its group index is not the strip's.
set -euo pipefail

singularities slab-beta pol=TE d1=220nm n1=3.476 n_b=1.444 wavelength=1550nm | contours | apm | polish |
    awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; print "n1"; next } { print $at["neff_re"] }' |
    singularities -i - slab-beta pol=TM d1=300:10:1000nm n_b=1.444 wavelength=1550nm |
    contours | apm | polish | modeinfo --columns label >silicon-strip.csv
modeplot dispersion --title 'A strip against its width: TM here is quasi-TE in the strip' -o silicon-strip.png <silicon-strip.csv
