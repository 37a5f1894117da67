#include "guide/mode/label_list.h"

#include "guide/mode/mode.h"

#include <fnmatch.h>
#include <stdio.h>

#define DIGITS "0123456789"

bool list_next(const char **list, char item[MAX_ITEM])
{
    if (!*list)
        return false;
    size_t length = strcspn(*list, ",");
    snprintf(item, MAX_ITEM, "%.*s", (int)length, *list);
    *list = (*list)[length] ? *list + length + 1 : NULL;
    return true;
}

bool list_has(const char *list, const char *name)
{
    char pattern[MAX_ITEM];
    bool found = !list;
    while (!found && list_next(&list, pattern))
        found = !fnmatch(pattern, name, 0);
    return found;
}

static bool has_known_start(const char *item, enum list_kind kind)
{
    bool known = kind == LIST_OF_LP_LABELS && !strncmp(item, "LP", 2);
    for (int f = TE; f < MODE_FAMILIES && kind != LIST_OF_LP_LABELS; f++)
        known |= kind == LIST_OF_LABELS ? !strncmp(item, family_names[f], 2) : !strcmp(item, family_names[f]);
    return known;
}

/*
 * Splits a label such as HE112 into an order and a rank, neither with a leading zero: HE1_12 or HE11_2.
 * Returns how many ways there are.
 */
static int count_readings(const char *item, char readings[2][MAX_ITEM + 1])
{
    int count = 0;
    for (int at = 3; item[at] && (at == 3 || item[2] != '0') && count < 2; at++)
        if (item[at] != '0' && (item[0] == 'T' || item[0] == 'L' || item[2] != '0'))
            snprintf(readings[count++], MAX_ITEM + 1, "%.*s_%s", at, item, item + at);
    return count;
}

bool list_read(const char *list, enum list_kind kind, struct buffer *out, struct complaint *complaint)
{
    static const char *const wanted[] = {"a label like HE1_1, TM0_2 or a slab's TE0; --lp takes LP labels",
                                         "a label like LP0_1", "TE, TM, HE, EH or TEM"};
    char item[MAX_ITEM], readings[2][MAX_ITEM + 1];
    while (list_next(&list, item)) {
        bool known = has_known_start(item, kind);
        bool bare = known && kind != LIST_OF_FAMILIES && item[2] && !item[2 + strspn(item + 2, DIGITS)];
        int count = bare ? count_readings(item, readings) : 0;
        if (count == 2)
            return complain(complaint, "'%s' may be %s or %s; write the one you mean", item, readings[0],
                            readings[1]);
        const char *spelt = count ? readings[0] : item;
        bool of_slab = bare && item[0] == 'T';
        if (of_slab) { /* a slab's labels, such as TE0 and TM11, have no underscore */
            buffer_add(out, item, strlen(item));
            buffer_put(out, ',');
        }
        if (!strpbrk(item, "*?[") &&
            !(known && (of_slab || kind == LIST_OF_FAMILIES || !strcmp(item, "TEM") ||
                        !fnmatch("??[0-9]*_[1-9]*", spelt, 0))))
            return complain(complaint, "'%s' is not %s", item, wanted[kind]);
        buffer_add(out, spelt, strlen(spelt));
        buffer_put(out, list ? ',' : '\0');
    }
    return !out->failed || complain_of_memory(complaint);
}
