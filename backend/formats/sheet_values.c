/* Numbers, dates and switches as spreadsheets write them. */
#include <ctype.h>
#include <math.h>
#include <string.h>

#include "backend/formats/sheet.h"
#include "common/names.h"
#include "common/text.h"

#define DIGITS "0123456789"

/* Nothing in a case is this large, and the solver's tolerances would not hold if it were. */
#define LARGEST_NUMBER 1e9

typedef struct {
    char text[64];
} BareNumber;

/* Drops a dollar sign, turns brackets and the Unicode minus into '-', and every kind of space into '\''. */
static BareNumber make_bare(const char *text)
{
    BareNumber bare = {""};
    size_t length = 0;
    bool bracketed = text[0] == '(' && text[strlen(text) - 1] == ')';
    while (*text && length + 1 < sizeof bare.text) {
        uint32_t c = utf8_next(&text);
        bool spacing = c == ' ' || c == 0xA0 || c == 0x202F || c == 0x2009 || c == 0x2019;
        bool within_digits =
            length > 0 && isdigit((unsigned char)bare.text[length - 1]) && isdigit((unsigned char)*text);
        if (c == '$' || (bracketed && c == ')') || (spacing && !within_digits))
            continue;
        c = c == 0x2212 || (bracketed && c == '(') ? '-' : c;
        bare.text[length++] = (char)(spacing ? '\'' : c < 0x80 ? c : '?');
    }
    return *text ? (BareNumber){"?"} : bare;
}

static char other_mark(char mark)
{
    return mark == '.' ? ',' : '.';
}

/* Reads the number with `mark` as its decimal mark. Any other mark must set off groups of three digits. */
static bool parse_with(const BareNumber *bare, char mark, double *value)
{
    BareNumber plain = *bare;
    const char *in = bare->text + (bare->text[0] == '-' || bare->text[0] == '+');
    size_t lead = strspn(in, DIGITS);
    bool may_group = lead >= 1 && lead <= 3 && *in != '0';
    in += lead;
    char *out = plain.text + (in - bare->text);
    for (; may_group && (*in == other_mark(mark) || *in == '\'') && strspn(in + 1, DIGITS) == 3;
         in += 4, out += 3)
        memcpy(out, in + 1, 3);
    if (strchr(in, other_mark(mark)))
        return false;
    memcpy(out, in, strlen(in) + 1);
    if (*out == mark)
        *out = '.';
    return number_parse(plain.text, value);
}

static bool is_number_cell(const Sheet *sheet, const SheetRow *row, int column)
{
    return sheet->columns[column].kind == SHEET_NUMBER && *row->texts[column];
}

/* Returns the decimal mark of the first number that can be read only one way, or 0 if there is none. */
static char find_decimal_mark(const Sheet *sheet, int *line)
{
    double value = 0;
    EACH (const SheetRow, row, sheet->rows)
        for (int c = 0; c < sheet->column_count; c++) {
            if (!is_number_cell(sheet, row, c) || !strpbrk(row->texts[c], ".,"))
                continue;
            BareNumber bare = make_bare(row->texts[c]);
            bool point = parse_with(&bare, '.', &value), comma = parse_with(&bare, ',', &value);
            *line = row->line;
            if (point != comma)
                return point ? '.' : ',';
        }
    return 0;
}

typedef struct {
    char mark; /* 0 if no number shows it */
    int shown_on_line;
    char delimiter;
} Convention;

static bool read_number(const char *name, const char *text, Convention convention, double *value,
                        Error *error)
{
    BareNumber bare = make_bare(text);
    char mark = (char)(convention.mark ? convention.mark : '.');
    double other = 0;
    bool read = parse_with(&bare, mark, value), read_otherwise = parse_with(&bare, other_mark(mark), &other);
    if (!read && read_otherwise)
        return FAIL(error, "%s: '%s' does not use the decimal mark '%c' that line %d uses", name, text, mark,
                    convention.shown_on_line);
    if (!read)
        return FAIL(error, "%s: '%s' is not a number", name, error_excerpt(text).text);
    /* A point is taken as the decimal mark if the file's cells are separated by commas, or if they are not
     * separated by semicolons and this number has no comma. */
    bool settled =
        convention.mark || convention.delimiter == ',' || (convention.delimiter != ';' && !strchr(text, ','));
    if (!settled && read_otherwise && other != *value)
        return FAIL(error,
                    "%s: '%s' could be %s or %s; write it with no thousands mark or with a fourth decimal",
                    name, text, number_exact(*value).text, number_exact(other).text);
    return fabs(*value) <= LARGEST_NUMBER || FAIL(error, "%s: %s is beyond the limit of 1e9", name, text);
}

bool sheet_read_numbers(const Sheet *sheet, Arena *faults, Error *error)
{
    Convention convention = {.delimiter = sheet->delimiter};
    convention.mark = find_decimal_mark(sheet, &convention.shown_on_line);
    EACH (SheetRow, row, sheet->rows)
        for (int c = 0; c < sheet->column_count; c++) {
            row->numbers[c] = NAN;
            if (!is_number_cell(sheet, row, c) ||
                read_number(sheet->columns[c].name, row->texts[c], convention, &row->numbers[c], error))
                continue;
            if (!faults)
                return FAILED_AT(error, sheet->path, row->line);
            row->numbers[c] = NAN;
            row->fault = arena_text(faults, error->message);
        }
    return true;
}

/* Spreadsheets count days from 1899-12-30, with the time of day as the fraction. */
static bool read_serial(const char *text, Stamp *stamp)
{
    enum { SERIAL_OF_1970 = 25569 };
    BareNumber bare = make_bare(text);
    double serial = 0;
    if (strspn(text, DIGITS) != 5 || !(parse_with(&bare, '.', &serial) || parse_with(&bare, ',', &serial)) ||
        serial < SERIAL_OF_1970 + 365 || serial > 99999)
        return false;
    Instant seconds = llround((serial - SERIAL_OF_1970) * 24 * 60) * MINUTE;
    *stamp = (Stamp){1, {(Day)(seconds / FULL_DAY)}, .has_time = true, .seconds = seconds % FULL_DAY};
    return true;
}

bool sheet_stamp(const char *text, DayRange expected, Stamp *stamp, Error *error)
{
    if (!read_serial(text, stamp) && !stamp_parse(text, stamp))
        return FAIL(error, "'%s' is not a date or a time; write one such as 2026-08-14 or 2026-08-14 18:30",
                    error_excerpt(text).text);
    if (stamp->day_count < 2)
        return true;
    bool fits[2];
    for (int i = 0; i < 2; i++)
        fits[i] = expected.first <= stamp->days[i] && stamp->days[i] <= expected.last;
    if (fits[0] == fits[1])
        return FAIL(error, "'%s' could be %s or %s; write the date in that form", text,
                    day_label(stamp->days[0]).text, day_label(stamp->days[1]).text);
    stamp->days[0] = stamp->days[fits[1]];
    stamp->day_count = 1;
    return true;
}

bool sheet_switch(const char *name, const char *text, bool *value, Error *error)
{
    static const Choice words[] = {{"no"}, {"yes"}, {"false"}, {"true"}, {"off"}, {"on"},
                                   {"0"},  {"1"},   {"n"},     {"y"},    {0}};
    int found = choice_find(words, text);
    *value = found % 2 == 1;
    return found >= 0 || FAIL(error, "%s must be yes or no, not '%s'", name, error_excerpt(text).text);
}

bool sheet_time(const char *text, Instant now, Instant *time, Error *error)
{
    Stamp stamp;
    Instant found[2];
    Day today = trading_day(now);
    if (!sheet_stamp(text, (DayRange){today - 1, today + 14}, &stamp, error))
        return false;
    int count = stamp_instants(&stamp, stamp.day_count ? stamp.days[0] : today, found);
    if (count == 0)
        return FAIL(error, "there is no %s on that day: the clocks go forward", text);
    *time = found[count == 2 && now > (found[0] + found[1]) / 2];
    return true;
}
