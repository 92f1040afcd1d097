/* OASIS reports as XML, and the errors that the service sends in their place. */
#include <expat.h>
#include <math.h>
#include <string.h>

#include "backend/formats/oasis.h"
#include "common/text.h"

enum { LONGEST_TEXT = 400, DEEPEST = 32, PIECE_BYTES = 1 << 20 };

/* The elements that are read. Those before DATA_ITEM belong to a header, and keep their values from row to
 * row. */
enum {
    MKT_TYPE,
    EXECUTION_TYPE,
    ERR_CODE,
    ERR_DESC,
    DATA_ITEM,
    RESOURCE_NAME,
    TRADING_HUB,
    RENEWABLE_TYPE,
    START,
    END,
    VALUE,
    FIELD_COUNT
};

static const Choice fields[] = {{"MKT_TYPE"},         {"EXECUTION_TYPE"}, {"ERR_CODE"},
                                {"ERR_DESC"},         {"DATA_ITEM"},      {"RESOURCE_NAME"},
                                {"TRADING_HUB"},      {"RENEWABLE_TYPE"}, {"INTERVAL_START_GMT"},
                                {"INTERVAL_END_GMT"}, {"VALUE"},          {0}};

typedef struct {
    XML_Parser parser;
    Arena *arena;
    OasisReport *report;
    Error *error;
    bool failed, is_report;
    int depth, field; /* `field` is the element that is being read, or -1 */
    char texts[FIELD_COUNT][LONGEST_TEXT];
} Reader;

static const char *without_prefix(const char *name)
{
    return strchr(name, ':') ? strchr(name, ':') + 1 : name;
}

static void stop(Reader *reader)
{
    reader->failed = true;
    XML_StopParser(reader->parser, XML_FALSE);
}

static void on_start(void *context, const char *name, const char **attributes)
{
    Reader *reader = context;
    (void)attributes;
    reader->is_report |= strcmp(without_prefix(name), "OASISReport") == 0;
    reader->field = choice_find(fields, without_prefix(name));
    if (reader->field >= 0)
        reader->texts[reader->field][0] = '\0';
    if (!reader->is_report || ++reader->depth > DEEPEST) {
        error_set(reader->error, ERROR_REFUSED, "this is not an OASIS report");
        stop(reader);
    }
}

static void on_text(void *context, const char *text, int length)
{
    Reader *reader = context;
    if (reader->field < 0 || reader->failed)
        return;
    char *out = reader->texts[reader->field];
    size_t room = LONGEST_TEXT - 1 - strlen(out);
    strncat(out, text, (size_t)length < room ? (size_t)length : room);
    if ((size_t)length <= room)
        return;
    error_set(reader->error, ERROR_REFUSED, "%s is longer than %d bytes: '%s'", fields[reader->field].word,
              LONGEST_TEXT - 1, error_excerpt(out).text);
    stop(reader);
}

static bool take_row(Reader *reader)
{
    const char *texts[FIELD_COUNT];
    double value = NAN;
    for (int field = 0; field < FIELD_COUNT; field++)
        texts[field] = text_trim(reader->texts[field]);
    if (*texts[VALUE] && !number_parse(texts[VALUE], &value))
        return FAIL(reader->error, "VALUE: '%s' is not a number", error_excerpt(texts[VALUE]).text);
    bool is_load =
        text_starts(texts[DATA_ITEM], "SYS_FCST") && choice_find(oasis_runs, texts[EXECUTION_TYPE]) >= 0;
    return oasis_take_row(reader->arena,
                          (OasisRow){texts[START], texts[END],
                                     texts[*texts[TRADING_HUB] ? TRADING_HUB : RESOURCE_NAME],
                                     texts[DATA_ITEM], texts[is_load ? EXECUTION_TYPE : MKT_TYPE],
                                     texts[RENEWABLE_TYPE], value},
                          reader->report, reader->error);
}

static void on_end(void *context, const char *name)
{
    Reader *reader = context;
    reader->depth--;
    reader->field = -1;
    if (reader->failed || strcmp(without_prefix(name), "REPORT_DATA") != 0)
        return;
    if (!take_row(reader))
        stop(reader);
    for (int field = DATA_ITEM; field < FIELD_COUNT; field++)
        reader->texts[field][0] = '\0';
}

/* Refuses a DOCTYPE. No OASIS report has one, and its entities could expand without bound. */
static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_subset)
{
    Reader *reader = context;
    (void)name, (void)system, (void)public, (void)has_subset;
    error_set(reader->error, ERROR_REFUSED, "this has a DOCTYPE, and so is not an OASIS report");
    stop(reader);
}

static bool parse(Reader *reader, const File *file)
{
    size_t done = 0;
    do {
        size_t size = file->size - done < PIECE_BYTES ? file->size - done : PIECE_BYTES;
        if (XML_Parse(reader->parser, file->bytes + done, (int)size, done + size == file->size) !=
            XML_STATUS_OK) {
            if (!reader->failed)
                error_set(reader->error, ERROR_REFUSED, "the XML is not well formed: %s",
                          XML_ErrorString(XML_GetErrorCode(reader->parser)));
            return FAILED_AT(reader->error, file->path, (int)XML_GetCurrentLineNumber(reader->parser));
        }
        done += size;
    } while (done < file->size);
    return true;
}

bool oasis_read_xml(Arena *arena, const File *file, OasisReport *report, Error *error)
{
    Reader reader = {XML_ParserCreate(NULL), arena, report, error, .field = -1};
    double code = 0;
    XML_SetUserData(reader.parser, &reader);
    XML_SetElementHandler(reader.parser, on_start, on_end);
    XML_SetCharacterDataHandler(reader.parser, on_text);
    XML_SetStartDoctypeDeclHandler(reader.parser, on_doctype);
    bool ok = parse(&reader, file);
    XML_ParserFree(reader.parser);
    if (!ok || !*reader.texts[ERR_CODE])
        return ok;
    report->code = number_parse(text_trim(reader.texts[ERR_CODE]), &code) ? (int)clamp(code, 1, 1e6) : 1;
    return report->code == OASIS_NO_DATA || FAIL_AT(error, file->path, 0, "OASIS answered with error %d: %s",
                                                    report->code, text_trim(reader.texts[ERR_DESC]));
}
