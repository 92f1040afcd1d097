/* Lists each resource's reference levels, and takes requests to raise them (30.11). */
#include "backend/handlers/call.h"
#include "backend/handlers/records.h"
#include "backend/market/timeline.h"
#include "backend/operations/amended_case.h"
#include "backend/operations/reference.h"

static const char *basis_of(const Resource *unit, double deb)
{
    if (isnan(deb) || deb != unit->deb)
        return isnan(deb) ? NULL : "request";
    return unit->costs && !unit->costs->negotiated &&
                   !(isnan(unit->costs->heat_rate) && isnan(unit->costs->variable_cost))
               ? "variable-cost"
               : "negotiated";
}

bool handle_references(Call *call)
{
    static const Column columns[] = {
        {"resource"},
        {"deb", COLUMN_PRICE},
        {"basis"},
        {"threshold", COLUMN_PRICE},
        {"method"},
        {"start_cost", COLUMN_PRICE},
        {"proxy_start", COLUMN_PRICE},
        {"default_start", COLUMN_PRICE},
        {"min_load_cost", COLUMN_PRICE},
        {"proxy_min_load", COLUMN_PRICE},
        {"default_min_load", COLUMN_PRICE},
    };
    const Tariff *tariff = &call->grid->tariff;
    Instant at = call->now;
    if (!call_time(call, "at", &at))
        return false;
    Window interval = market_interval(MARKET_RTD, at);
    const Case *amended = desk_case(call->desk, call->arena, MARKET_RTD, interval.from);
    Overrides overrides = desk_overrides(call->desk, call->arena, MARKET_RTD, interval);
    const UnitOverrides *unit_overrides =
        unit_overrides_of(call->arena, call->grid, &overrides, interval, true);
    TABLE_START(call->table, columns);
    for (int r = 0; r < call->grid->resources.count; r++) {
        const Resource *unit = &call->grid->resources.items[r], *bid = &amended->resources.items[r];
        Levels bids = reference_levels(call->desk, r, interval),
               proxy = costs_proxy(tariff, unit, unit->costs ? unit->costs->fuel_price : 0);
        if (!resource_is_intertie(unit))
            TABLE_ADD(call->table, cell_text(unit->name), cell_number(bids.energy),
                      cell_text(basis_of(unit, bids.energy)),
                      cell_number(costs_thresholds(tariff, unit).energy),
                      cell_text(unit->costs && unit->costs->registered ? "registered" : "proxy"),
                      cell_number(bid->start_cost), cell_number(proxy.start), cell_number(bids.start),
                      cell_number(costs_rerated_min_load(bid->min_load_cost, unit->pmin,
                                                         unit_overrides[r].rerated_mw,
                                                         isnan(bids.energy) ? 0 : bids.energy)),
                      cell_number(proxy.min_load), cell_number(bids.min_load));
    }
    return true;
}

bool handle_reference_change(Call *call)
{
    static const Column columns[] = {{"id", COLUMN_INTEGER},
                                     {"resource"},
                                     {"level"},
                                     {"before", COLUMN_PRICE},
                                     {"asked", COLUMN_PRICE},
                                     {"granted", COLUMN_PRICE},
                                     {"to", COLUMN_TIME}};
    const Request *request = call->request;
    LevelRequest wanted = {request_number(request, "fuel", NAN),
                           {request_number(request, "energy", NAN), request_number(request, "start-up", NAN),
                            request_number(request, "min-load", NAN)},
                           request_text(request, "verified")};
    Record record;
    Levels asked;
    if (!record_from_request(call, RECORD_REFERENCE, &record) ||
        !reference_change(call->desk, record, wanted, call->now, &asked, &call->effect.change, call->error))
        return false;
    record = call->effect.change.record;
    Levels before = reference_levels(call->desk, record.resource, record.window);
    const struct {
        const char *name;
        double before, asked, granted;
    } rows[] = {{"deb", before.energy, asked.energy, record.reference.energy},
                {"start-up", before.start, asked.start, record.reference.start},
                {"min-load", before.min_load, asked.min_load, record.reference.min_load}};
    bool cut = false;
    TABLE_START(call->table, columns);
    for (int i = 0; i < COUNT(rows); i++) {
        cut = cut || rows[i].granted < rows[i].asked;
        if (!isnan(rows[i].asked))
            TABLE_ADD(call->table, cell_number(record.id),
                      cell_text(call->grid->resources.items[record.resource].name), cell_text(rows[i].name),
                      cell_number(rows[i].before), cell_number(rows[i].asked), cell_number(rows[i].granted),
                      cell_time(call->arena, record.window.to));
    }
    if (cut)
        notes_add(call->notes,
                  "Without --verified, the request is granted only up to the threshold (30.11.1). The "
                  "rest may be claimed after the market (30.12).");
    call_note_reach(call, &record, record.window);
    return true;
}
