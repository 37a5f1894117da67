#include "base/csv/quoting.h"

bool check_quotes(char delimiter, struct span line, bool *open)
{
    enum { FRESH, BARE, CLOSED } field = FRESH;
    for (size_t i = 0; i < line.length; i++) {
        char c = line.bytes[i];
        if (*open && c == '"' && i + 1 < line.length && line.bytes[i + 1] == '"') {
            i++;
        } else if (*open) {
            *open = c != '"';
            field = CLOSED;
        } else if (c == delimiter) {
            field = FRESH;
        } else if (c != ' ' && c != '\t') {
            if (field == CLOSED)
                return false;
            *open = field == FRESH && c == '"';
            field = BARE;
        }
    }
    return true;
}
