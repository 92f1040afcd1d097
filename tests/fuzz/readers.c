/* Feeds a fuzzer's input to one of gridcon's own parsers, chosen by name. */
#include "tests/fuzz/readers.h"

#include <stdlib.h>
#include <string.h>

#include "backend/drills/drill.h"
#include "backend/formats/bid_file.h"
#include "backend/formats/input_files.h"
#include "backend/formats/matpower.h"
#include "backend/formats/meter_file.h"
#include "backend/formats/oasis.h"
#include "backend/formats/pglib_uc.h"
#include "backend/formats/psse.h"
#include "backend/formats/script.h"
#include "backend/powerflow/power_flow.h"
#include "common/stamp.h"
#include "common/wire.h"
#include "tui/input/keymap.h"

typedef struct {
    Arena *arena;
    File file;
    Notes *notes;
    Error *error;
} Trial;

static CaseFiles base_files(Trial trial)
{
    CaseFiles files;
    if (!case_files_read(trial.arena, "cases/three-units", &files, trial.notes, trial.error))
        abort();
    return files;
}

static Case *base_case(Trial trial)
{
    CaseFiles files = base_files(trial);
    Case *grid = NEW(trial.arena, Case, 1);
    if (!case_parse(trial.arena, &files, grid, trial.notes, trial.error))
        abort();
    return grid;
}

/* Files that replace those of the base case. Each is led by a form feed, its name and a line end. */
static bool read_case(Trial trial)
{
    CaseFiles files = base_files(trial);
    Case grid;
    for (char *rest = arena_text(trial.arena, trial.file.bytes), *text; (text = strsep(&rest, "\f"));) {
        int which = choice_find(case_file_names, strsep(&text, "\n"));
        if (which >= 0 && text)
            files.files[which] = (File){case_file_names[which].word, text, strlen(text)};
    }
    return case_parse(trial.arena, &files, &grid, trial.notes, trial.error);
}

/* As a case, and then for a power flow, which need not have a solution. */
static bool read_network(Trial trial, NetworkReader *read)
{
    AcModel model = {0};
    if (!read(trial.arena, &trial.file, (NetworkOptions){0}, &(Case){0}, trial.notes, trial.error))
        return false;
    if (read(trial.arena, &trial.file, (NetworkOptions){.model = &model}, &(Case){0}, trial.notes,
             trial.error)) {
        PowerFlow *flow = power_flow_open(trial.arena, &model);
        power_flow_solve(flow, trial.arena, &model, (AcOptions){.mvar_limits = true}, &(AcSolution){0},
                         trial.error);
        power_flow_close(flow);
    }
    return true;
}

static bool read_matpower(Trial trial)
{
    return read_network(trial, matpower_read);
}

static bool read_raw(Trial trial)
{
    return read_network(trial, psse_read);
}

static bool read_fleet(Trial trial)
{
    return pglib_uc_read(trial.arena, &trial.file, &(Fleet){0}, trial.error);
}

/* As each kind of table that a running backend takes. */
static bool read_table(Trial trial)
{
    const Case *grid = base_case(trial);
    Window day = case_span(grid);
    Desk desk = desk_new(trial.arena, grid);
    InputReader reader = {trial.arena, &desk, day.from + 14 * HOUR, trial.notes, trial.error};
    return bid_file_read(trial.arena, grid, &trial.file, &(Submissions){0}, trial.notes, &(Problems){0},
                         trial.error) ||
           meter_file_read(trial.arena, grid, &trial.file, day, &(ReadingList){0}, trial.notes,
                           trial.error) ||
           telemetry_file_read(&reader, &trial.file, &(Change){0}) ||
           forecast_file_read(&reader, &trial.file, day.from, &(Change){0}) ||
           outage_file_read(&reader, &trial.file, &(Change){0});
}

/* As a line, which must read back as it is logged; as a script; as JSON; and as a time. */
static bool read_command(Trial trial)
{
    Request request, again;
    Reply reply = reply_new(trial.arena);
    const Case *grid = base_case(trial);
    if (request_parse_line(trial.arena, trial.file.bytes, &request, trial.error)) {
        const char *line = request_line(trial.arena, &request);
        if (request_parse_line(trial.arena, line, &again, trial.error) &&
            strcmp(line, request_line(trial.arena, &again)) != 0)
            abort();
        return true;
    }
    request = (Request){trial.arena, wire_command(trial.arena, "/v1/curtail/order", trial.error)};
    return script_read(trial.arena, &trial.file, case_span(grid), &(Script){0}, trial.error) ||
           wire_read_arguments(&request, trial.file.bytes, trial.error) ||
           wire_read_reply(trial.file.bytes, &reply, trial.error) ||
           time_parse(trial.file.bytes, case_span(grid).from, &(Instant){0}, trial.error);
}

static bool read_keymap(Trial trial)
{
    Keymap keymap = {trial.arena, "fuzz", actions_and_commands(trial.arena)};
    return keymap_read(&keymap, &trial.file, trial.error);
}

static bool read_drill(Trial trial)
{
    return drill_read(trial.arena, &trial.file, base_case(trial), &(Drill){0}, trial.error);
}

static bool read_oasis(Trial trial)
{
    return oasis_read(trial.arena, &trial.file, &(OasisReport){0}, trial.error);
}

bool reader_takes(const char *reader, const char *bytes, size_t size, Error *error)
{
    static const struct {
        const char *name;
        bool (*read)(Trial trial);
    } readers[] = {{"case", read_case},   {"command", read_command}, {"drill", read_drill},
                   {"fleet", read_fleet}, {"keymap", read_keymap},   {"matpower", read_matpower},
                   {"oasis", read_oasis}, {"raw", read_raw},         {"table", read_table}};
    for (int i = 0; i < COUNT(readers); i++)
        if (text_same(readers[i].name, reader)) {
            Arena arena = {0};
            bool taken = readers[i].read(
                (Trial){&arena, {"input", arena_slice(&arena, bytes, size), size}, &(Notes){&arena}, error});
            arena_free(&arena);
            return taken;
        }
    abort();
}
