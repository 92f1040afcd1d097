/* Reads and writes numbers as text, the same in every locale. */
#pragma once

#include <math.h>
#include <stdbool.h>

/* Short text that is returned by value. It lasts to the end of the expression unless it is assigned. */
typedef struct {
    char text[48];
} Label;

/* Reads all of `text` as a finite decimal number, such as "-12.5" or "1e3". */
bool number_parse(const char *text, double *value);

/* As number_parse, but it also takes a number as the screens write it, such as "1,250.5". */
bool number_parse_typed(const char *text, double *value);

/* Formats a number for people, with grouped digits: "45,716.50". */
Label number_grouped(double value, int decimals);

/* Formats a number for programs: rounded to `most` decimals, with trailing zeros dropped down to `least`. */
Label number_plain(double value, int least, int most);

/* Formats MW for a sentence: "1,250" or "33.4". */
Label number_mw(double mw);

/* Returns the shortest text that reads back as exactly `value`. */
Label number_exact(double value);

static inline double clamp(double value, double low, double high)
{
    if (value > high)
        value = high;
    return value < low ? low : value;
}

static inline int min_int(int a, int b)
{
    return a < b ? a : b;
}

static inline int max_int(int a, int b)
{
    return a > b ? a : b;
}

/* Returns -1, 0 or 1 as `a` is below, equal to or above `b`, for sorting. */
static inline int number_compare(double a, double b)
{
    return (a > b) - (a < b);
}

/* Returns `number`, or `fallback` if the number is missing (NAN). */
static inline double or_else(double number, double fallback)
{
    return isnan(number) ? fallback : number;
}
