/* Any text as each of modeinfo's lists of names: read, then matched against some labels. */
#include "base/base.h"
#include "fuzz.h"
#include "guide/mode/label_list.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = strndup((const char *)data, size);
    for (enum list_kind kind = LIST_OF_LABELS; kind <= LIST_OF_FAMILIES; kind++) {
        struct buffer list = {0};
        struct complaint complaint = {0};
        if (list_read(text, kind, &list, &complaint))
            require(!list_has(list.bytes, "HE12_3") || strpbrk(text, "hH*?["));
        else
            require(complaint.text[0]);
        free(list.bytes);
    }
    free(text);
    return 0;
}
