/* Runs `gridcond flow`, which solves one AC power flow of a case, and prints its voltages, flows and losses.
 */
#include <stdio.h>

#include "backend/powerflow/power_flow.h"
#include "backend/program/program.h"
#include "backend/runs/clear.h"
#include "common/render.h"

/* A case folder has no operating point of its own, so its units run as `gridcond clear` dispatches them. */
static bool dispatch_model(Arena *arena, const Case *grid, AcModel *model, Notes *notes, Error *error)
{
    Clearing clearing;
    bool holds_voltage = false;
    if (!clear_case(arena, grid, false, &clearing, notes, error))
        return false;
    clear_note_relaxations(grid, &clearing.result, notes);
    *model = ac_model_of_case(arena, grid);
    for (int r = 0; r < grid->resources.count; r++) {
        model->units.items[r].mw = clearing.result.mw[r];
        holds_voltage |= ac_holds_voltage(&grid->resources.items[r]);
    }
    if (holds_voltage)
        return true;
    notes_add(notes, "no resource has a setpoint_pu or a range of Mvar, so each is taken to hold 1 pu");
    EACH (AcUnit, unit, model->units)
        unit->setpoint_pu = 1;
    return true;
}

static bool take_out(const Case *grid, const char *name, AcModel *model, Error *error)
{
    int place = names_find(&grid->branch_names, name);
    double row = 0;
    bool is_row = place < 0 && number_parse(name, &row);
    for (int l = 0; is_row && l < model->branches.count; l++)
        place = model->branches.items[l].row == row ? l : place;
    if (is_row && place < 0)
        return FAIL(error, "no branch of the network is in row %s; rows are counted from 1",
                    error_excerpt(name).text);
    if (!is_row && !names_require(&grid->branch_names, "branch", name, &place, error))
        return false;
    model->branches.items[place].in_service = false;
    return true;
}

static bool check_mvar_limits(const Case *grid, Error *error)
{
    EACH (const Resource, resource, grid->resources)
        if (!ac_check_resource(resource, error))
            return FAILED_AT(error, resource->name, 0);
    return true;
}

static void note_islands(const AcModel *model, const AcSolution *solution, Notes *notes)
{
    bool *noted = NEW(notes->arena, bool, solution->islands.count);
    for (int b = 0; b < model->buses.count; b++) {
        const AcIsland *island = &solution->islands.items[solution->island_of[b]];
        const char *buses = island->bus_count == 1 ? "bus" : "buses";
        if (noted[solution->island_of[b]])
            continue;
        noted[solution->island_of[b]] = true;
        if (island->reference < 0)
            notes_add(notes, "the island of %d %s at bus %s is dark, with %s MW of load unserved",
                      island->bus_count, buses, model->buses.items[b].name,
                      number_mw(island->unserved_mw).text);
        else if (solution->islands.count > 1)
            notes_add(notes, "the island of %d %s at bus %s has its own balance, of %s MW", island->bus_count,
                      buses, model->buses.items[island->reference].name, number_mw(island->balance_mw).text);
    }
}

/* The balance has no bounds in a power flow, so a solution may ask more of the units than they have. */
static void note_overrun(const Case *grid, const AcModel *model, const AcSolution *solution, Notes *notes)
{
    double *spare_mw = NEW(notes->arena, double, solution->islands.count);
    for (int r = 0; r < grid->resources.count; r++)
        if (model->units.items[r].on)
            spare_mw[solution->island_of[model->units.items[r].bus]] +=
                grid->resources.items[r].pmax - model->units.items[r].mw;
    for (int i = 0; i < solution->islands.count; i++) {
        const AcIsland *island = &solution->islands.items[i];
        if (island->reference >= 0 && island->balance_mw > fmax(0, spare_mw[i]) + 0.05)
            notes_add(notes, "the balance at bus %s is %s MW, but the units joined to it have %s MW to spare",
                      model->buses.items[island->reference].name, number_mw(island->balance_mw).text,
                      number_mw(fmax(0, spare_mw[i])).text);
    }
}

typedef struct {
    const char *key;
    double value;
    int decimals;
} JsonNumber;

/* Adds "name": {"key": value, ...} to an object that has been opened. The figures end in a NULL key. */
static void add_member(const char *name, const JsonNumber *figures, Buffer *out)
{
    buffer_add(out, out->bytes[out->length - 1] == '{' ? "" : ", ");
    render_json_string(name, out);
    for (const JsonNumber *figure = figures; figure->key; figure++) {
        buffer_add(out, figure == figures ? ": {\"" : ", \"");
        buffer_add(out, figure->key);
        buffer_add(out, "\": ");
        buffer_add(out, number_plain(figure->value, 1, figure->decimals).text);
    }
    buffer_add(out, "}");
}

static void print_json(const Case *grid, const AcModel *model, const AcSolution *solution, Buffer *out)
{
    buffer_printf(out, "{\"loss_mw\": %s, \"buses\": {", number_plain(solution->loss_mw, 1, 3).text);
    for (int b = 0; b < grid->buses.count; b++)
        if (model->buses.items[b].number)
            add_member(model->buses.items[b].number,
                       (JsonNumber[]){{"pu", solution->pu[b], 6}, {"degrees", solution->degrees[b], 4}, {0}},
                       out);
    buffer_add(out, "}, \"units\": {");
    for (int r = 0; r < grid->resources.count; r++)
        add_member(grid->resources.items[r].name,
                   (JsonNumber[]){{"mw", solution->unit_mw[r], 3}, {"mvar", solution->unit_mvar[r], 3}, {0}},
                   out);
    buffer_add(out, "}, \"branches\": {");
    for (int l = 0; l < grid->branches.count; l++) {
        AcFlow flow = solution->flows[l];
        add_member(grid->branches.items[l].name,
                   (JsonNumber[]){{"from_mw", flow.from_mw, 3},
                                  {"from_mvar", flow.from_mvar, 3},
                                  {"to_mw", flow.to_mw, 3},
                                  {"to_mvar", flow.to_mvar, 3},
                                  {0}},
                   out);
    }
    buffer_add(out, "}}\n");
}

static const char *state_of(const Bus *bus, double pu, MvarState mvar_state)
{
    static const char *const at_limit[] = {
        [MVAR_FREE] = "", [MVAR_AT_MIN] = "at min Mvar", [MVAR_AT_MAX] = "at max Mvar"};
    const double unseen_pu = 5e-5;
    if (pu == 0)
        return "dark";
    if (pu < bus->min_pu - unseen_pu)
        return "low";
    return bus->max_pu > 0 && pu > bus->max_pu + unseen_pu ? "high" : at_limit[mvar_state];
}

static void print_text(const Case *grid, const AcSolution *solution, Buffer *out)
{
    static const Column columns[] = {
        {"bus"}, {"kv", COLUMN_MW}, {"pu"}, {"degrees", COLUMN_PRICE}, {"state"}};
    Table table = {.arena = out->arena};
    TABLE_START(&table, columns);
    buffer_printf(out, "losses %s MW\n\n", number_grouped(solution->loss_mw, 3).text);
    for (int b = 0; b < grid->buses.count; b++) {
        const Bus *bus = &grid->buses.items[b];
        TABLE_ADD(&table, cell_text(bus->name), bus->kv > 0 ? cell_number(bus->kv) : cell_empty(),
                  cell_text(arena_text(out->arena, number_plain(solution->pu[b], 4, 4).text)),
                  cell_number(solution->degrees[b]),
                  cell_text(state_of(bus, solution->pu[b], solution->mvar_state[b])));
    }
    render_text(&table, out);
}

bool program_flow(const Request *request, Notes *notes, Error *error)
{
    const char *path = request_text(request, "case");
    Arena *arena = request->arena;
    Buffer out = {.arena = arena};
    Case grid;
    AcModel model = {0};
    AcSolution solution;
    if (!source_network(arena, path, &grid, &model, notes, error))
        return false;
    AcOptions options = {request_text(request, "mvar-limits"), .shares_balance = !model.buses.count};
    if ((!model.buses.count && !dispatch_model(arena, &grid, &model, notes, error)) ||
        (options.mvar_limits && !check_mvar_limits(&grid, error)))
        return FAILED_AT(error, path, 0);
    EACH (const Argument, argument, request->arguments)
        if (text_same(argument->parameter->name, "out") && !take_out(&grid, argument->value, &model, error))
            return FAILED_AT(error, "--out", 0);
    PowerFlow *flow = power_flow_open(arena, &model);
    bool solved = power_flow_solve(flow, arena, &model, options, &solution, error);
    power_flow_close(flow);
    if (!solved)
        return FAILED_AT(error, path, 0);
    note_islands(&model, &solution, notes);
    note_overrun(&grid, &model, &solution, notes);
    if (request_text(request, "json"))
        print_json(&grid, &model, &solution, &out);
    else
        print_text(&grid, &solution, &out);
    fputs(out.bytes, stdout);
    return true;
}
