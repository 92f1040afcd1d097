/* Opens an OASIS report: unpacks a zip, tells CSV from XML, and reads the CSV form. */
#include "backend/formats/oasis.h"

#include <math.h>
#include <string.h>
#include <zip.h>

#include "backend/formats/sheet.h"
#include "common/text.h"

enum { MOST_MEMBERS = 1000 };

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

/* Reads a report that is not zipped: as XML if its first character after any byte-order mark is '<', and
 * otherwise as CSV. */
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

/* Unpacks and reads one file of a zip. No more bytes are unpacked than the zip declares. */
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
