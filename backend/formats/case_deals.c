/* Reads a case's coordinators.csv and its tables of deals. */
#include "backend/formats/case_reader.h"
#include "backend/formats/deal_table.h"
#include "backend/grid/deal_query.h"
#include "backend/grid/deal_rules.h"

static bool read_coordinator(const CaseReader *reader, const SheetRow *row)
{
    names_add(&reader->grid->sc_names, reader->arena, arena_text(reader->arena, row->texts[0]));
    return !text_same(row->texts[0], "ISO") ||
           FAIL(reader->error, "the name ISO is kept for the ISO's own accounts");
}

bool case_read_coordinators(const CaseReader *reader, const File *file)
{
    static const SheetColumn columns[] = {{"sc"}, {0}};
    return case_read_rows(reader, file, columns, read_coordinator);
}

static bool take(void *context, Deal *deal, Error *error)
{
    const CaseReader *reader = context;
    Case *grid = reader->grid;
    deal->id = grid->deals.count + 1;
    if (deal_is_amount(deal) && !deal->window.from)
        return FAIL(error, "it needs from, the day of the statement that carries it");
    if (deal->kind == DEAL_AUCTION && !deal->window.from)
        deal->window.from = case_span(grid).from;
    deal_follow_auction(grid->deals, deal);
    if (!deal_check(grid, grid->deals, deal, error))
        return false;
    PUSH(reader->arena, grid->deals, *deal);
    return true;
}

static bool read_table(const CaseReader *reader, DealKind kind, const File *file)
{
    Case *grid = reader->grid;
    int before = grid->deals.count, outside = 0;
    if (file->size && !deal_read_file(reader->arena, grid, kind, file, case_span(grid).from + 12 * HOUR, take,
                                      (void *)reader, reader->notes, reader->error))
        return false;
    for (int i = before; i < grid->deals.count; i++)
        outside += !windows_overlap(grid->deals.items[i].window, case_span(grid));
    if (outside)
        notes_add(reader->notes, "%s: %d of its rows lie outside the case's days", file->path, outside);
    return true;
}

bool case_read_deals(const CaseReader *reader, const CaseFiles *files)
{
    const Case *grid = reader->grid;
    for (int order = 1; order <= DEAL_TABLE_COUNT; order++)
        for (int kind = 0; kind < DEAL_TABLE_COUNT; kind++)
            if (deal_traits[kind].read_order == order &&
                !read_table(reader, (DealKind)kind, &files->files[CASE_DEALS + kind]))
                return false;
    return deals_check_balance(grid, grid->deals, case_span(grid), reader->error) ||
           FAILED_AT(reader->error, files->files[CASE_DEALS + DEAL_SCHEDULE].path, 0);
}
