/* Parses and formats numbers in the same way in every locale. */
#include "common/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

bool number_parse(const char *text, double *value)
{
    char *end = NULL;
    if (text[strspn(text, DIGITS "+-.eE")] != '\0')
        return false;
    *value = strtod(text, &end);
    return end != text && *end == '\0' && isfinite(*value);
}

bool number_parse_typed(const char *text, double *value)
{
    Label plain = {""};
    const char *digits = text + (*text == '-'), *rest = digits + strspn(digits, DIGITS);
    if (*rest != ',' || rest == digits || rest > digits + 3 || *digits == '0' ||
        strlen(text) >= sizeof plain.text)
        return number_parse(text, value);
    char *out = mempcpy(plain.text, text, (size_t)(rest - text));
    for (; *rest == ',' && strspn(rest + 1, DIGITS) == 3; rest += 4)
        out = mempcpy(out, rest + 1, 3);
    memcpy(out, rest, strlen(rest) + 1);
    return number_parse(plain.text, value);
}

/* Writes the digits backwards, rounding a half away from zero. */
static Label write_digits(double value, int least, int most, bool grouped)
{
    static const double scales[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6};
    Label label;
    double scaled = round(fabs(value) * scales[most] + 1e-7);
    if (!(scaled < 1e18))
        return number_exact(value);
    long long units = (long long)scaled;
    int decimals = most;
    for (; decimals > least && units % 10 == 0; decimals--)
        units /= 10;
    char *end = label.text + sizeof label.text, *out = end;
    *--out = '\0';
    for (int place = -decimals; units > 0 || place <= 0; place++, units /= 10) {
        if (place == 0 && decimals > 0)
            *--out = '.';
        if (grouped && place > 0 && place % 3 == 0)
            *--out = ',';
        *--out = (char)('0' + units % 10);
    }
    if (value < 0 && scaled > 0)
        *--out = '-';
    memmove(label.text, out, (size_t)(end - out));
    return label;
}

Label number_grouped(double value, int decimals)
{
    return write_digits(value, decimals, decimals, true);
}

Label number_plain(double value, int least, int most)
{
    return write_digits(value, least, most, false);
}

Label number_mw(double mw)
{
    return write_digits(mw, 0, 1, true);
}

Label number_exact(double value)
{
    Label label;
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(label.text, sizeof label.text, "%.*g", digits, value);
        if (strtod(label.text, NULL) == value)
            break;
    }
    return label;
}
