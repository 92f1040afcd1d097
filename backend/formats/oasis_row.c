/* Turns one row of an OASIS report into a figure. The CSV and XML readers share this. */
#include <math.h>
#include <string.h>

#include "backend/formats/oasis.h"
#include "backend/formats/sheet.h"
#include "common/text.h"

const Choice oasis_items[] = {{"lmp"},  {"energy"}, {"congestion"}, {"loss"}, {"ghg"},
                              {"load"}, {"solar"},  {"wind"},       {0}};
const Choice oasis_runs[] = {{"dam"}, {"fmm"}, {"rtd"}, {"hasp"}, {"actual"}, {"2da"}, {"7da"}, {0}};

/* Reads a time in GMT. The column is in GMT even if a spreadsheet has dropped its offset. */
static bool read_gmt(const char *text, Instant *time, Error *error)
{
    Stamp stamp;
    if (!stamp_parse(text, &stamp) && !sheet_stamp(text, (DayRange){0}, &stamp, error))
        return false;
    if (stamp.day_count != 1)
        return FAIL(error,
                    stamp.day_count ? "'%s' can be read as two dates; write it as 2022-09-06T23:00:00-00:00"
                                    : "'%s' has no date",
                    error_excerpt(text).text);
    *time = stamp.days[0] * FULL_DAY + stamp.seconds - (stamp.has_offset ? stamp.offset : 0);
    return true;
}

static bool read_item(OasisRow row, OasisItem *item, Error *error)
{
    static const Choice types[] = {{"LMP"}, {"MCE"}, {"MCC"}, {"MCL"}, {"MGHG"}, {0}};
    static const Choice items[] = {{"LMP_PRC"},      {"LMP_ENE_PRC"}, {"LMP_CONG_PRC"},
                                   {"LMP_LOSS_PRC"}, {"LMP_GHG_PRC"}, {0}};
    int found = max_int(choice_find(items, row.item), choice_find(types, row.item));
    if (found < 0 && text_starts(row.item, "SYS_FCST"))
        found = OASIS_LOAD;
    if (found < 0 && text_starts(row.item, "RENEW_FCST"))
        found = text_same(row.kind, "solar") ? OASIS_SOLAR : text_same(row.kind, "wind") ? OASIS_WIND : -1;
    *item = (OasisItem)max_int(0, found);
    return found >= 0 ||
           FAIL(error,
                "'%s%s%s' is not a price, a load, wind or solar; the reports that are "
                "read are PRC_LMP, PRC_RTPD_LMP, PRC_INTVL_LMP, SLD_FCST and SLD_REN_FCST",
                error_excerpt(row.item).text, *row.kind ? " " : "", error_excerpt(row.kind).text);
}

/* Reads the market run. OASIS writes RTM for both real-time markets, so the interval's length decides. */
static bool read_run(const char *word, Window interval, int *run, Error *error)
{
    Instant length = interval.to - interval.from;
    *run = text_same(word, "RTPD") || text_same(word, "RTUC") ? MARKET_FMM
           : text_same(word, "RTM") || !*word                 ? (length >= HOUR          ? MARKET_DAM
                                                                 : length >= 15 * MINUTE ? MARKET_FMM
                                                                                         : MARKET_RTD)
                                                              : choice_find(oasis_runs, word);
    return *run >= 0 ||
           FAIL(error, "'%s' is not a market run that is read: DAM, RTPD, RTM, RTD, HASP, ACTUAL, 2DA or 7DA",
                error_excerpt(word).text);
}

/* A row with no value is checked, and then skipped. */
bool oasis_take_row(Arena *arena, OasisRow row, OasisReport *report, Error *error)
{
    OasisFigure figure = {.value = row.value};
    if (!read_gmt(row.start, &figure.interval.from, error) || !read_gmt(row.end, &figure.interval.to, error))
        return false;
    if (figure.interval.to <= figure.interval.from ||
        figure.interval.to > figure.interval.from + FULL_DAY + HOUR)
        return FAIL(error, "an interval cannot run from %s to %s", error_excerpt(row.start).text,
                    error_excerpt(row.end).text);
    if (!*row.name || !text_is_safe(row.name))
        return FAIL(error, "the node, area or hub has no name that can be shown");
    if (fabs(row.value) > 1e9)
        return FAIL(error, "the value is more than a billion");
    if (!read_item(row, &figure.item, error) || !read_run(row.run, figure.interval, &figure.run, error))
        return false;
    const char *last = report->figures.count ? report->figures.items[report->figures.count - 1].name : "";
    figure.name = strcmp(last, row.name) == 0 ? last : arena_text(arena, row.name);
    if (!isnan(row.value))
        PUSH(arena, report->figures, figure);
    return true;
}
