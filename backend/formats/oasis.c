#include "backend/formats/oasis.h"

#include <math.h>
#include <string.h>
#include <zip.h>

#include "backend/formats/sheet.h"
#include "common/text.h"

enum { MOST_MEMBERS = 1000 };

const Choice oasis_items[] = {{"lmp"},  {"energy"}, {"congestion"}, {"loss"}, {"ghg"},
                              {"load"}, {"solar"},  {"wind"},       {0}};
const Choice oasis_runs[] = {{"dam"}, {"fmm"}, {"rtd"}, {"hasp"}, {"actual"}, {"2da"}, {"7da"}, {0}};

/* Whatever a spreadsheet has made of it, the column is in GMT. */
static bool read_gmt(const char *text, Instant *time, Error *error)
{
    Stamp stamp;
    if (!stamp_parse(text, &stamp) && !sheet_stamp(text, (DayRange){0}, &stamp, error))
        return false;
    if (stamp.day_count != 1)
        return FAIL(error,
                    stamp.day_count
                        ? "'%.80s' can be read as two dates; write it as 2022-09-06T23:00:00-00:00"
                        : "'%.80s' has no date",
                    text);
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
    return found >= 0 || FAIL(error,
                              "'%.80s%s%.80s' is not a price, a load, wind or solar; the reports that are "
                              "read are PRC_LMP, PRC_RTPD_LMP, PRC_INTVL_LMP, SLD_FCST and SLD_REN_FCST",
                              row.item, *row.kind ? " " : "", row.kind);
}

/* RTM stands for both real-time markets, which their intervals tell apart. */
static bool read_run(const char *word, Window interval, int *run, Error *error)
{
    Instant length = interval.to - interval.from;
    *run = text_same(word, "RTPD") || text_same(word, "RTUC") ? MARKET_FMM
           : text_same(word, "RTM") || !*word                 ? (length >= HOUR          ? MARKET_DAM
                                                                 : length >= 15 * MINUTE ? MARKET_FMM
                                                                                         : MARKET_RTD)
                                                              : choice_find(oasis_runs, word);
    return *run >= 0 ||
           FAIL(error,
                "'%.80s' is not a market run that is read: DAM, RTPD, RTM, RTD, HASP, ACTUAL, 2DA or 7DA",
                word);
}

/* A row with no value is a gap. */
bool oasis_take_row(Arena *arena, OasisRow row, OasisReport *report, Error *error)
{
    OasisFigure figure = {.value = row.value};
    if (!read_gmt(row.start, &figure.interval.from, error) || !read_gmt(row.end, &figure.interval.to, error))
        return false;
    if (figure.interval.to <= figure.interval.from ||
        figure.interval.to > figure.interval.from + FULL_DAY + HOUR)
        return FAIL(error, "an interval cannot run from %.40s to %.40s", row.start, row.end);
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

enum { START, END, NODE, NODE_ID, AREA, HUB, DATA_ITEM, LMP_TYPE, RUN, KIND, PRC, VALUE, MW };

static const char *first_text(const SheetRow *row, int first, int last)
{
    while (first < last && !*row->texts[first])
        first++;
    return row->texts[first];
}

static bool read_csv(Arena *arena, const File *file, OasisReport *report, Error *error)
{
    static const SheetColumn columns[] = {
        {"INTERVALSTARTTIME_GMT"},           {"INTERVALENDTIME_GMT"},
        {"NODE", SHEET_TEXT, true},          {"NODE_ID", SHEET_TEXT, true},
        {"TAC_AREA_NAME", SHEET_TEXT, true}, {"TRADING_HUB", SHEET_TEXT, true},
        {"XML_DATA_ITEM", SHEET_TEXT, true}, {"LMP_TYPE", SHEET_TEXT, true},
        {"MARKET_RUN_ID", SHEET_TEXT, true}, {"RENEWABLE_TYPE", SHEET_TEXT, true},
        {"PRC", SHEET_NUMBER, true},         {"VALUE", SHEET_NUMBER, true},
        {"MW", SHEET_NUMBER, true},          {0}};
    Arena scratch = {0};
    Sheet sheet = {0};
    int value = PRC;
    bool ok = sheet_read(&scratch, file, columns, NULL, &sheet, error);
    while (ok && value <= MW && sheet.places[value] < 0)
        value++;
    ok = ok && (value <= MW ||
                FAIL_AT(error, file->path, sheet.header_line, "there is no column PRC, VALUE or MW"));
    EACH (const SheetRow, row, sheet.rows)
        ok = ok && (oasis_take_row(arena,
                                   (OasisRow){row->texts[START], row->texts[END], first_text(row, NODE, HUB),
                                              first_text(row, DATA_ITEM, LMP_TYPE), row->texts[RUN],
                                              row->texts[KIND], row->numbers[value]},
                                   report, error) ||
                    FAILED_AT(error, file->path, row->line));
    arena_free(&scratch);
    return ok;
}

static bool is_zip(const File *file)
{
    return file->size >= 4 && memcmp(file->bytes, "PK", 2) == 0 && file->bytes[2] < ' ';
}

/* By its first mark, in any encoding. */
static bool read_plain(Arena *arena, const File *file, OasisReport *report, Error *error)
{
    size_t first = 0;
    while (first < file->size &&
           ((unsigned char)file->bytes[first] <= ' ' || (unsigned char)file->bytes[first] >= 0xbb))
        first++;
    if (is_zip(file))
        return FAIL_AT(error, file->path, 0, "a zip within a zip is not read");
    return (first < file->size && file->bytes[first] == '<' ? oasis_read_xml : read_csv)(arena, file, report,
                                                                                         error);
}

/* No more is unpacked than the zip says that it holds. */
static bool read_member(Arena *arena, zip_t *zip, const zip_stat_t *member, const char *path,
                        OasisReport *report, Error *error)
{
    Arena scratch = {0};
    char *bytes = NEW(&scratch, char, member->size + 2);
    File file = {text_make_safe(arena_printf(&scratch, "%s (%s)", path, member->name)), bytes, member->size};
    zip_file_t *stream = zip_fopen_index(zip, member->index, 0);
    bool ok = stream && zip_fread(stream, bytes, member->size) == (zip_int64_t)member->size &&
              zip_fread(stream, bytes + member->size + 1, 1) == 0;
    ok = ok ? read_plain(arena, &file, report, error)
            : FAIL_AT(error, file.path, 0, "it cannot be unpacked: %s",
                      stream ? "it is damaged" : zip_strerror(zip));
    if (stream)
        zip_fclose(stream);
    arena_free(&scratch);
    return ok;
}

static bool read_members(Arena *arena, zip_t *zip, const char *path, OasisReport *report, Error *error)
{
    zip_int64_t count = zip_get_num_entries(zip, 0);
    zip_stat_t member;
    double megabytes = 0;
    int reports = 0;
    if (count > MOST_MEMBERS)
        return FAIL_AT(error, path, 0, "the zip holds more than the limit of %d files", MOST_MEMBERS);
    for (zip_int64_t i = 0; i < count; i++)
        megabytes +=
            zip_stat_index(zip, (zip_uint64_t)i, 0, &member) == 0 ? (double)member.size / (1 << 20) : 0;
    if (megabytes >= LARGEST_UNZIPPED_MB)
        return FAIL_AT(error, path, 0, "unzipped, it is larger than the limit of %d MB", LARGEST_UNZIPPED_MB);
    for (zip_int64_t i = 0; i < count; i++) {
        if (zip_stat_index(zip, (zip_uint64_t)i, 0, &member) != 0 || text_ends(member.name, "/") ||
            text_starts(member.name, "__MACOSX/") || *basename(member.name) == '.')
            continue;
        if (!read_member(arena, zip, &member, path, report, error))
            return false;
        reports++;
    }
    return reports || FAIL_AT(error, path, 0, "the zip holds no report");
}

bool oasis_read(Arena *arena, const File *file, OasisReport *report, Error *error)
{
    if (!is_zip(file))
        return read_plain(arena, file, report, error);
    zip_error_t fault;
    zip_error_init(&fault);
    zip_source_t *source = zip_source_buffer_create(file->bytes, file->size, 0, &fault);
    zip_t *zip = source ? zip_open_from_source(source, ZIP_RDONLY, &fault) : NULL;
    bool ok = zip ? read_members(arena, zip, file->path, report, error)
                  : FAIL_AT(error, file->path, 0, "the zip is damaged or cut short: %s",
                            zip_error_strerror(&fault));
    if (zip)
        zip_discard(zip);
    else
        zip_source_free(source);
    zip_error_fini(&fault);
    return ok;
}
