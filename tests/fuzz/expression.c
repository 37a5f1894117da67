/* Any text as a formula: compiled, then evaluated at awkward points. */
#include "formula/formula.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct values names;
    const double complex z[] = {0, 1, -1, CMPLX(0.3, 2), CMPLX(-1e-300, 1e-300), CMPLX(1e300, 1e300)};
    struct sample samples[COUNT(z)];
    struct complaint complaint = {0};
    char *text = strndup((const char *)data, size);
    names.count = 0;
    function_free(
        expression_function(text, (struct vocabulary){"z", &names, true, .unit = NULL}, &complaint));
    struct function *function =
        expression_function(text, (struct vocabulary){"z", &names, false, .unit = NULL}, &complaint);
    require(function || complaint.text[0]);
    if (function) {
        function->type->evaluate(function, &(struct chart){.turn = 1}, COUNT(z), z, WANT_SLOPE, samples);
        function->type->rounding(function, &(struct chart){.turn = 1}, z[3]);
        function_free(function->type->divisor(function, 1));
    }
    function_free(function);
    free(text);
    return 0;
}
