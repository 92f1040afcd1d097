/* Converts between UTC instants and the case's local days, hours and labels. */
#include "common/calendar.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "common/names.h"

#define ZONE_FOLDER "/usr/share/zoneinfo/"

/* The C library reads an unknown zone as UTC without a word, so the name is checked against the zone list. */
static void list_zones(Names *zones, Arena *arena)
{
    char line[256], kind = 0, first[64], second[64];
    names_add(zones, arena, "UTC");
    FILE *list = fopen(ZONE_FOLDER "tzdata.zi", "re");
    while (list && fgets(line, sizeof line, list))
        if (strchr("ZL", line[0]) && sscanf(line, "%c %63s %63s", &kind, first, second) == 3)
            names_add(zones, arena, arena_text(arena, kind == 'Z' ? first : second));
    if (list)
        fclose(list);
}

bool calendar_use_zone(const char *name, Error *error)
{
    Arena scratch = {0};
    Names zones = {0};
    int zone = 0;
    list_zones(&zones, &scratch);
    bool known = names_require(&zones, "time zone", name, &zone, error);
    const char *present = getenv("TZ");
    if (known && !(present && strcmp(present, zones.list.items[zone]) == 0)) {
        setenv("TZ", zones.list.items[zone], 1);
        tzset();
    }
    arena_free(&scratch);
    return known;
}

static struct tm local_fields(Instant time)
{
    struct tm fields = {0};
    localtime_r(&(time_t){time}, &fields);
    return fields;
}

static Instant offset_at(Instant time)
{
    return local_fields(time).tm_gmtoff;
}

bool calendar_day(int year, int month, int day_of_month, Day *day)
{
    if (year < 1971 || year > 2999)
        return false;
    struct tm fields = {.tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day_of_month};
    *day = (Day)(timegm(&fields) / FULL_DAY);
    return fields.tm_mon == month - 1 && fields.tm_mday == day_of_month;
}

int calendar_instants(Day day, Instant seconds, Instant found[2])
{
    Instant shown = day * FULL_DAY + seconds;
    Instant before = offset_at(shown - FULL_DAY), after = offset_at(shown + FULL_DAY);
    int count = 0;
    if (offset_at(shown - before) == before)
        found[count++] = shown - before;
    if (after != before && offset_at(shown - after) == after)
        found[count++] = shown - after;
    return count;
}

Day trading_day(Instant time)
{
    return (Day)((time + offset_at(time)) / FULL_DAY);
}

Instant day_start(Day day)
{
    Instant found[2] = {0};
    /* Some zones skip midnight itself. */
    if (calendar_instants(day, 0, found) == 0)
        calendar_instants(day, HOUR, found);
    return found[0];
}

Instant hour_start(Instant time)
{
    return time - (time + offset_at(time)) % HOUR;
}

int local_year(Instant time)
{
    return local_fields(time).tm_year + 1900;
}

int hour_ending(Instant time)
{
    int hour = local_fields(time).tm_hour;
    return local_fields(time - HOUR).tm_hour == hour ? 25 : hour + 1;
}

Label day_label(Day day)
{
    Label label;
    struct tm fields;
    strftime(label.text, sizeof label.text, "%F", gmtime_r(&(time_t){day * FULL_DAY}, &fields));
    return label;
}

Label time_rfc3339(Instant time)
{
    Label label;
    struct tm fields = local_fields(time);
    size_t length = strftime(label.text, sizeof label.text, "%FT%T%z", &fields);
    memmove(label.text + length - 1, label.text + length - 2, 3);
    label.text[length - 2] = ':';
    return label;
}

Label time_label(Instant time)
{
    Label label;
    struct tm fields = local_fields(time);
    strftime(label.text, sizeof label.text, "%F %R", &fields);
    return label;
}

Label zone_label(Instant time)
{
    Label label;
    snprintf(label.text, sizeof label.text, "%s", local_fields(time).tm_zone);
    return label;
}

Label time_brief(Instant time, Instant now)
{
    Label label = time_label(time);
    if (trading_day(time) == trading_day(now))
        memmove(label.text, label.text + strlen("2026-08-14 "), sizeof "18:30");
    return label;
}

double stopwatch(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

Day month_start(Day day)
{
    double of_month = 1;
    number_parse(day_label(day).text + strlen("2026-08-"), &of_month);
    return day + 1 - (Day)of_month;
}
