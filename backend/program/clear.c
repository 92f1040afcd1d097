/* Runs `gridcond clear`, which dispatches a case once, and prints its cost and the LMP of each bus. */
#include <stdio.h>

#include "backend/program/program.h"
#include "backend/runs/clear.h"
#include "common/render.h"

static void print_clearing(const Case *grid, const Clearing *clearing, bool as_json, Buffer *out)
{
    static const Column columns[] = {
        {"bus"}, {"lmp", COLUMN_PRICE}, {"energy", COLUMN_PRICE}, {"congestion", COLUMN_PRICE}};
    const DispatchResult *result = &clearing->result;
    Table table = {.arena = out->arena};
    TABLE_START(&table, columns);
    if (as_json)
        buffer_printf(out, "{\"cost\": %s, \"lmp\": {", number_plain(clearing->cost, 2, 2).text);
    else
        buffer_printf(out, "cost %s an hour\n\n", number_grouped(clearing->cost, 2).text);
    for (int b = 0; b < grid->buses.count; b++)
        if (as_json) {
            buffer_add(out, b ? ", " : "");
            render_json_string(grid->buses.items[b].name, out);
            buffer_add(out, ": ");
            buffer_add(out, number_plain(result->lmp[b], 1, 4).text);
        } else {
            TABLE_ADD(&table, cell_text(grid->buses.items[b].name), cell_number(result->lmp[b]),
                      cell_number(result->energy[b]), cell_number(result->lmp[b] - result->energy[b]));
        }
    if (as_json)
        buffer_add(out, "}}\n");
    else
        render_text(&table, out);
}

bool program_clear(const Request *request, Notes *notes, Error *error)
{
    const char *path = request_text(request, "case");
    Buffer out = {.arena = request->arena};
    Case grid;
    Clearing clearing;
    if (!source_case(request->arena, path, &grid, notes, error))
        return false;
    if (!clear_case(request->arena, &grid, request_text(request, "hard-limits"), &clearing, notes, error))
        return FAILED_AT(error, path, 0);
    clear_note_relaxations(&grid, &clearing.result, notes);
    print_clearing(&grid, &clearing, request_text(request, "json"), &out);
    fputs(out.bytes, stdout);
    return true;
}
