/* Builds a case from the sections of a RAW file, and names what it leaves out. */
#include <ctype.h>
#include <string.h>

#include "backend/formats/psse_reader.h"
#include "common/text.h"

bool psse_is_raw(const File *file)
{
    const char *extension = strrchr(basename(file->path), '.'),
               *first = file->bytes + strspn(file->bytes, " \t\r\n");
    bool looks_raw = (extension && text_same(extension, ".raw")) || isdigit((unsigned char)*first) ||
                     text_starts(first, "@!");
    return looks_raw && !strstr(file->bytes, ".baseMVA");
}

/* The areas come first, because the buses take their names. */
static const struct {
    RawSection section;
    RawRecordReader *read;
} readers[] = {
    {RAW_AREAS, psse_read_area},
    {RAW_BUSES, psse_read_bus},
    {RAW_LOADS, psse_read_load},
    {RAW_FIXED_SHUNTS, psse_read_fixed_shunt},
    {RAW_MACHINES, psse_read_machine},
    {RAW_BRANCHES, psse_read_branch},
    {RAW_SWITCHES, psse_read_switch},
    {RAW_TRANSFORMERS, psse_read_transformer},
    {RAW_DC_LINES, psse_read_dc_line},
    {RAW_VSC_LINES, psse_read_vsc_line},
    {RAW_SWITCHED_SHUNTS, psse_read_switched_shunt},
};

static bool read_sections(RawReader *reader)
{
    for (int i = 0; i < COUNT(readers); i++)
        EACH (const RawLine *, record, reader->raw.sections[readers[i].section])
            if (!readers[i].read(reader, *record))
                return false;
    return true;
}

static bool is_read(RawSection section)
{
    bool found = false;
    for (int i = 0; i < COUNT(readers); i++)
        found |= readers[i].section == section;
    return found;
}

static void note_left_out(const RawReader *reader, const char *path)
{
    static const char *const what[LEFT_OUT_COUNT] = {
        [LEFT_ISOLATED_BUSES] = "isolated buses, with all that is at them",
        [LEFT_IDLE_LOADS] = "loads out of service",
        [LEFT_IDLE_SHUNTS] = "shunts out of service",
        [LEFT_IDLE_MACHINES] = "machines out of service",
        [LEFT_IDLE_TRANSFORMERS] = "three-winding transformers out of service",
        [LEFT_IDLE_DC_LINES] = "blocked DC lines",
        [LEFT_REMOTE_CONTROL] = "remote voltage control by machines",
        [LEFT_TAP_CONTROL] = "automatic control of taps",
        [LEFT_SHUNT_CONTROL] = "automatic control of switched shunts",
    };
    Buffer list = {.arena = reader->scratch};
    for (LeftOut kind = 0; kind < LEFT_OUT_COUNT; kind++)
        if (reader->left_out[kind])
            buffer_join(&list, "; ",
                        arena_printf(reader->scratch, "%s (%d)", what[kind], reader->left_out[kind]));
    for (RawSection section = 0; section < RAW_SECTION_COUNT; section++)
        if (!is_read(section) && reader->raw.sections[section].count)
            buffer_join(&list, "; ", raw_section_name(section));
    if (list.length)
        notes_add(reader->notes, "%s: these are left out: %s", path, list.bytes);
}

static void note_defaults(const RawReader *reader, const char *path)
{
    network_file_note_default_bids(path, reader->notes);
    if (reader->unbounded_machines)
        notes_add(reader->notes,
                  "%s: machines with no PT or PB (%d) run from 0 up to their MBASE, or to their PG if "
                  "that is beyond it",
                  path, reader->unbounded_machines);
}

static bool check_counts(const RawReader *reader, const char *path)
{
    const FuelList *fuels = reader->options.fuels;
    int machines = reader->raw.sections[RAW_MACHINES].count;
    if (!reader->raw.sections[RAW_BUSES].count)
        return FAIL_AT(reader->error, path, 1, "the file has no buses");
    return !fuels || fuels_check_count(fuels, path, machines, reader->error);
}

bool psse_read(Arena *arena, const File *file, NetworkOptions options, Case *grid, Notes *notes, Error *error)
{
    Arena scratch = {0};
    AcModel unused = {0};
    RawReader reader = {arena,
                        &scratch,
                        .options = options,
                        .grid = grid,
                        .model = options.model ? options.model : &unused,
                        .notes = notes,
                        .error = error};
    *grid = network_file_case(arena, file->path);
    file_note_encoding(file, notes);
    bool ok = raw_split(&scratch, file, &reader.raw, error) && check_counts(&reader, file->path) &&
              read_sections(&reader);
    const RawRecords *machines = &reader.raw.sections[RAW_MACHINES];
    if (ok && !grid->resources.count)
        ok = FAIL_AT(error, file->path, machines->count ? machines->items[0]->number : 1,
                     "no machine is in service");
    if (ok) {
        case_finish(grid, arena);
        note_left_out(&reader, file->path);
    }
    if (ok && !options.model)
        note_defaults(&reader, file->path);
    arena_free(&scratch);
    return ok;
}
