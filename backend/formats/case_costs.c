/* Reads costs.csv and contracts.csv: what a resource has filed of its costs, and the limits of its RMR
 * contract. */
#include "backend/formats/case_costs.h"

#include <stddef.h>

#include "backend/formats/case_reader.h"
#include "backend/grid/costs.h"

#define COST(name, missing)                                                                                  \
    {                                                                                                        \
#name, offsetof(Costs, name), missing                                                                \
    }
#define TERM(name, missing)                                                                                  \
    {                                                                                                        \
#name, offsetof(Contract, name), missing                                                             \
    }

const NumberColumn cost_columns[] = {
    COST(variable_cost, NAN),
    COST(heat_rate, NAN),
    COST(fuel_price, 0),
    COST(ghg_rate, 0),
    COST(om_cost, 0),
    COST(bid_adder, 0),
    COST(opportunity_cost, 0),
    COST(start_fuel, NAN),
    COST(min_load_fuel, NAN),
    COST(start_power_cost, 0),
    COST(start_maintenance, 0),
    COST(hourly_maintenance, 0),
    COST(start_opportunity, 0),
    COST(min_load_opportunity, 0),
    {0},
};

const NumberColumn contract_columns[] = {
    TERM(max_starts, INFINITY), TERM(max_hours, INFINITY), TERM(max_mwh, INFINITY),     TERM(used_starts, 0),
    TERM(used_hours, 0),        TERM(used_mwh, 0),         TERM(availability_price, 0), {0},
};

enum { RESOURCE, USE_LIMITED, METHOD, DEB_OPTION, FIRST_COST };

/* Returns the first `count` columns, followed by an optional numeric column for each of `figures`. */
static const SheetColumn *columns_with(Arena *arena, const SheetColumn *first, int count,
                                       const NumberColumn *figures)
{
    LIST(SheetColumn) columns = {COPY(arena, first, count), count, count};
    for (; figures->name; figures++)
        PUSH(arena, columns, (SheetColumn){figures->name, SHEET_NUMBER, true});
    PUSH(arena, columns, (SheetColumn){0});
    return columns.items;
}

static bool read_numbers(const double *numbers, const NumberColumn *figures, void *into, Error *error)
{
    for (; figures->name; figures++, numbers++) {
        if (*numbers < 0)
            return FAIL(error, "%s cannot be negative", figures->name);
        *(double *)((char *)into + figures->offset) = or_else(*numbers, figures->missing);
    }
    return true;
}

/* Reads a cell that is empty or holds one of two words, and sets `second` if it holds the second. */
static bool read_either(const char *name, const char *text, const Choice *words, bool *second, Error *error)
{
    int choice = 0;
    bool ok = !*text || choice_require(words, name, text, &choice, error);
    *second = choice == 1;
    return ok;
}

static bool read_costs(const CaseReader *reader, const SheetRow *row)
{
    static const Choice methods[] = {{"proxy"}, {"registered"}, {0}};
    static const Choice options[] = {{"variable-cost"}, {"negotiated"}, {0}};
    Resource *resource = case_row_resource(reader, row);
    Costs *costs = NEW(reader->arena, Costs, 1);
    Error *error = reader->error;
    if (!resource || !read_numbers(row->numbers + FIRST_COST, cost_columns, costs, error) ||
        (*row->texts[USE_LIMITED] &&
         !sheet_switch("use_limited", row->texts[USE_LIMITED], &costs->use_limited, error)) ||
        !read_either("method", row->texts[METHOD], methods, &costs->registered, error) ||
        !read_either("deb_option", row->texts[DEB_OPTION], options, &costs->negotiated, error))
        return false;
    if (resource->costs)
        return FAIL(error, "%s is listed twice", resource->name);
    if (!isnan(costs->variable_cost) && !isnan(costs->heat_rate))
        return FAIL(error, "give variable_cost or heat_rate, not both");
    if (costs->fuel_price == 0 && (costs->heat_rate > 0 || costs->start_fuel > 0 || costs->min_load_fuel > 0))
        return FAIL(error, "a resource that uses fuel needs a fuel_price");
    return costs_adopt(&reader->grid->tariff, resource, costs, error);
}

bool case_read_costs(const CaseReader *reader, const File *file)
{
    static const SheetColumn first[] = {{"resource"},
                                        {"use_limited", SHEET_TEXT, true},
                                        {"method", SHEET_TEXT, true},
                                        {"deb_option", SHEET_TEXT, true}};
    return case_read_rows(reader, file, columns_with(reader->scratch, first, COUNT(first), cost_columns),
                          read_costs);
}

static bool read_contract(const CaseReader *reader, const SheetRow *row)
{
    Resource *resource = case_row_resource(reader, row);
    Contract *contract = NEW(reader->arena, Contract, 1);
    if (!resource || !read_numbers(row->numbers + 1, contract_columns, contract, reader->error))
        return false;
    if (!resource->rmr_condition)
        return FAIL(reader->error, "%s has no rmr_condition in resources.csv", resource->name);
    if (resource->contract)
        return FAIL(reader->error, "%s is listed twice", resource->name);
    resource->contract = contract;
    return true;
}

bool case_read_contracts(const CaseReader *reader, const File *file)
{
    return case_read_rows(reader, file,
                          columns_with(reader->scratch, &(SheetColumn){"resource"}, 1, contract_columns),
                          read_contract);
}
