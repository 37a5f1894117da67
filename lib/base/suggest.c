#include "base/suggest.h"

#include "base/arith.h"
#include "base/values.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* The Damerau–Levenshtein distance: swapping two neighbours is one edit, and a change of case is none. */
static int edit_distance(const char *a, const char *b)
{
    int d[MAX_NAME + 1][MAX_NAME + 1], n = (int)strnlen(a, MAX_NAME), m = (int)strnlen(b, MAX_NAME);
    for (int i = 0; i <= n; i++)
        for (int j = 0; j <= m; j++) {
            int best = i + j;
            if (i && j) {
                best =
                    d[i - 1][j - 1] + (tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]));
                best = (int)smaller(best, 1 + smaller(d[i - 1][j], d[i][j - 1]));
            }
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = (int)smaller(best, d[i - 2][j - 2] + 1);
            d[i][j] = best;
        }
    return d[n][m];
}

void suggestion_consider(struct suggestion *best, const char *candidate, const char *typed)
{
    int distance = edit_distance(candidate, typed);
    if (distance < best->distance && (distance == 1 || distance < (int)strlen(candidate))) {
        best->distance = distance;
        snprintf(best->text, sizeof best->text, "; did you mean %s?", candidate);
    }
}
