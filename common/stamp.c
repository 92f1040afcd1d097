/* Parses dates and times in the many forms that people and spreadsheets write. */
#include "common/stamp.h"

#include <ctype.h>
#include <string.h>

#include "common/text.h"

static const char *const months[] = {"january", "february", "march",     "april",   "may",      "june",
                                     "july",    "august",   "september", "october", "november", "december"};
static const char *const weekdays[] = {"monday", "tuesday",  "wednesday", "thursday",
                                       "friday", "saturday", "sunday"};

/* One of a date's three parts. A month's name has no digits. */
typedef struct {
    int value, digits;
} DatePart;

static bool skip(const char **text, const char *word)
{
    bool found = text_starts(*text, word);
    if (found)
        *text += strlen(word);
    return found;
}

static void skip_any(const char **text, const char *characters)
{
    do
        *text += strspn(*text, characters);
    while (skip(text, "\u00A0") || skip(text, "\u202F"));
}

/* Reads up to `most` digits and returns how many there were. */
static int read_digits(const char **text, int most, int *value)
{
    int digits = 0;
    for (*value = 0; digits < most && isdigit((unsigned char)**text); digits++)
        *value = *value * 10 + *(*text)++ - '0';
    return digits;
}

/* Reads a name from the list, whole or cut to three letters or more. Returns its place from 1, or 0. */
static int read_name(const char **text, const char *const *names, int count)
{
    size_t length = 0;
    while (isalpha((unsigned char)(*text)[length]))
        length++;
    for (int i = 0; length >= 3 && i < count; i++)
        if (strncasecmp(*text, names[i], length) == 0) {
            *text += length;
            return i + 1;
        }
    return 0;
}

static void offer_day(Stamp *stamp, DatePart year, DatePart month, DatePart day_of_month)
{
    Day day = 0;
    if ((year.digits != 2 && year.digits != 4) || day_of_month.digits == 0)
        return;
    int full_year = year.digits == 2 ? 2000 + year.value : year.value;
    if (calendar_day(full_year, month.value, day_of_month.value, &day) &&
        (stamp->day_count == 0 || stamp->days[0] != day))
        stamp->days[stamp->day_count++] = day;
}

static bool read_date(const char **text, Stamp *stamp)
{
    DatePart parts[3] = {0};
    bool dotted = false, packed = strspn(*text, "0123456789") == 8;
    read_name(text, weekdays, COUNT(weekdays));
    for (int i = 0; i < COUNT(parts); i++) {
        dotted = dotted || **text == '.';
        skip_any(text, "-/., ");
        parts[i].digits = read_digits(text, packed && i > 0 ? 2 : 4, &parts[i].value);
        if (parts[i].digits == 0)
            parts[i].value = read_name(text, months, COUNT(months));
    }
    if (parts[0].digits == 4) {
        offer_day(stamp, parts[0], parts[1], parts[2]);
    } else {
        if (!dotted || parts[0].digits == 0)
            offer_day(stamp, parts[2], parts[0], parts[1]);
        offer_day(stamp, parts[2], parts[1], parts[0]);
    }
    return stamp->day_count > 0;
}

static bool read_offset(const char **text, Stamp *stamp)
{
    int hours = 0, minutes = 0, sign = **text == '-' ? -1 : 1;
    stamp->has_offset = skip(text, "Z") || skip(text, "UTC") || skip(text, "GMT");
    if (stamp->has_offset || !(skip(text, "+") || skip(text, "-")))
        return true;
    bool read = read_digits(text, 2, &hours) == 2;
    skip(text, ":");
    read_digits(text, 2, &minutes);
    stamp->has_offset = true;
    stamp->offset = sign * (hours * HOUR + minutes * MINUTE);
    return read && hours < 24 && minutes < 60;
}

static bool read_clock(const char **text, Stamp *stamp)
{
    int hour = 0, minute = 0, second = 0;
    if (!read_digits(text, 2, &hour) || !skip(text, ":") || read_digits(text, 2, &minute) != 2)
        return false;
    if (skip(text, ":") && read_digits(text, 2, &second) != 2)
        return false;
    if (skip(text, "."))
        skip_any(text, "0123456789");
    skip_any(text, " ");
    bool afternoon = skip(text, "pm");
    if (afternoon || skip(text, "am")) {
        if (hour < 1 || hour > 12)
            return false;
        hour = hour % 12 + (afternoon ? 12 : 0);
    }
    skip_any(text, " ");
    stamp->has_time = true;
    stamp->seconds = hour * HOUR + minute * MINUTE + second;
    return minute < 60 && second < 60 && stamp->seconds <= FULL_DAY && read_offset(text, stamp);
}

bool stamp_parse(const char *text, Stamp *stamp)
{
    *stamp = (Stamp){0};
    if (text[strspn(text, "0123456789")] != ':' && !read_date(&text, stamp))
        return false;
    skip_any(&text, "Tt, ");
    return *text == '\0' || (read_clock(&text, stamp) && *text == '\0');
}

int stamp_instants(const Stamp *stamp, Day day, Instant found[2])
{
    if (stamp->has_offset)
        found[0] = day * FULL_DAY + stamp->seconds - stamp->offset;
    else if (stamp->seconds % FULL_DAY == 0)
        found[0] = day_start(day + (Day)(stamp->seconds / FULL_DAY));
    else
        return calendar_instants(day, stamp->seconds, found);
    return 1;
}

static bool read_relative(const char *text, Instant now, Instant *time)
{
    int amount = 0;
    if (text_same(text, "now")) {
        *time = now;
        return true;
    }
    if (!skip(&text, "+") || !read_digits(&text, 5, &amount) ||
        !(text_same(text, "m") || text_same(text, "h")))
        return false;
    *time = interval_start(now, MINUTE) + amount * (text_same(text, "h") ? HOUR : MINUTE);
    return true;
}

bool time_parse(const char *text, Instant now, Instant *time, Error *error)
{
    Stamp stamp;
    Instant found[2] = {0};
    if (read_relative(text, now, time))
        return true;
    if (!stamp_parse(text, &stamp) || stamp.day_count > 1)
        return FAIL(error, "'%s' is not a time; write 18:30, 2026-08-14 18:30, RFC 3339, now, +90m or +2h",
                    error_excerpt(text).text);
    int count = stamp_instants(&stamp, stamp.day_count ? stamp.days[0] : trading_day(now), found);
    if (count == 0)
        return FAIL(error, "there is no %s on that day: the clocks go forward", text);
    if (count == 2)
        return FAIL(error, "%s comes twice on that day; write %s or %s", text, time_rfc3339(found[0]).text,
                    time_rfc3339(found[1]).text);
    *time = found[0];
    return true;
}
