/* Runs `gridcond commit`, which solves a PGLib-UC unit commitment case, and prints its cost, bound and
 * schedules. */
#include "backend/commitment/commit.h"

#include <stdio.h>

#include "backend/formats/pglib_uc.h"
#include "backend/program/program.h"
#include "common/render.h"

#define GOOD_ENOUGH 2e-3

/* The work allowed for improving the first commitment, which takes about ten seconds. */
enum { IMPROVING_WORK = 400000000 };

static void print_json(const Fleet *fleet, const Commitment *commitment, Buffer *out)
{
    buffer_printf(out, "{\"cost\": %s, \"bound\": %s, \"units\": {",
                  number_plain(commitment->cost, 2, 6).text, number_plain(commitment->bound, 2, 6).text);
    for (int u = 0; u < fleet->units.count; u++) {
        const Schedule *schedule = &commitment->schedules[u];
        buffer_add(out, u ? ",\n" : "\n");
        render_json_string(fleet->units.items[u].name, out);
        for (int t = 0; t < fleet->periods; t++) {
            buffer_add(out, t ? "," : ": {\"on\": [");
            buffer_add(out, schedule->on[t] ? "1" : "0");
        }
        for (int t = 0; t < fleet->periods; t++) {
            buffer_add(out, t ? "," : "], \"mw\": [");
            buffer_add(out, number_plain(schedule->mw[t], 0, 4).text);
        }
        buffer_add(out, "]}");
    }
    buffer_add(out, "\n}}\n");
}

/* Prints each unit that runs at all, with # for an hour on and . for an hour off. */
static void print_text(const Fleet *fleet, const Commitment *commitment, Buffer *out)
{
    static const Column columns[] = {{"unit"}, {"mwh", COLUMN_MW}, {"cost", COLUMN_PRICE}, {"hours_on"}};
    Table table = {.arena = out->arena};
    TABLE_START(&table, columns);
    for (int u = 0; u < fleet->units.count; u++) {
        const Schedule *schedule = &commitment->schedules[u];
        char *marks = NEW(out->arena, char, fleet->periods + 1);
        double mwh = 0;
        bool runs = false;
        for (int t = 0; t < fleet->periods; t++) {
            marks[t] = schedule->on[t] ? '#' : '.';
            mwh += schedule->mw[t];
            runs = runs || schedule->on[t];
        }
        if (runs)
            TABLE_ADD(&table, cell_text(fleet->units.items[u].name), cell_number(mwh),
                      cell_number(unit_schedule_cost(&fleet->units.items[u], fleet->periods, schedule->on,
                                                     schedule->mw)),
                      cell_text(marks));
    }
    buffer_printf(out, "cost %s; no schedule costs less than %s\n\n",
                  number_grouped(commitment->cost, 2).text, number_grouped(commitment->bound, 2).text);
    render_text(&table, out);
}

static void note_unmet(const Fleet *fleet, const Commitment *commitment, Notes *notes)
{
    for (int row = 0; row < 2 * fleet->periods; row++) {
        double mw = commitment->unmet_mw[row];
        if (mw != 0)
            notes_add(notes, "hour %d: %s MW %s", row % fleet->periods + 1, number_plain(fabs(mw), 0, 3).text,
                      row >= fleet->periods ? "of reserve is not held"
                      : mw > 0              ? "of demand is not met"
                                            : "is surplus");
    }
}

bool program_commit(const Request *request, Notes *notes, Error *error)
{
    const char *path = request_text(request, "fleet");
    Buffer out = {.arena = request->arena};
    File file;
    Fleet fleet;
    Commitment commitment;
    if (!file_read(request->arena, path, &file, error) ||
        !pglib_uc_read(request->arena, &file, &fleet, error))
        return false;
    if (!commit_fleet(request->arena, &fleet, (Effort){GOOD_ENOUGH, IMPROVING_WORK}, &commitment, error))
        return FAILED_AT(error, path, 0);
    note_unmet(&fleet, &commitment, notes);
    (request_text(request, "json") ? print_json : print_text)(&fleet, &commitment, &out);
    fputs(out.bytes, stdout);
    return true;
}
