/* Reads reserves.csv: the regions and their requirements, and the bids of the units that are eligible. */
#include <string.h>

#include "backend/formats/rts_reader.h"
#include "common/text.h"

enum { PRODUCT, REQUIREMENT, TIMEFRAME, REGIONS, CATEGORIES };
static const SheetColumn columns[] = {{"Reserve Product"},
                                      {"Requirement (MW)", SHEET_NUMBER},
                                      {"Timeframe (sec)", SHEET_NUMBER, true},
                                      {"Eligible Regions", SHEET_TEXT, true},
                                      {"Eligible Device SubCategories", SHEET_TEXT, true},
                                      {0}};

/* A kind of reserve, known by how a product's name starts. `seconds` is its timeframe if the table gives
 * none. */
typedef struct {
    const char *prefix;
    Service service;
    double seconds;
} Kind;

static const Kind kinds[] = {{"Spin_Up", SERVICE_SPIN, 600},
                             {"Reg_Up", SERVICE_REG_UP, 300},
                             {"Reg_Down", SERVICE_REG_DOWN, 300},
                             {"Flex_Up", SERVICE_FLEX_RAMP, 1200}};

static const Kind *kind_of(const char *name)
{
    for (int i = 0; i < COUNT(kinds); i++)
        if (text_starts(name, kinds[i].prefix))
            return &kinds[i];
    return NULL;
}

/* Returns the items of a cell such as "(1,2,3)". */
static Names list_items(Arena *arena, const char *text)
{
    Names items = {0};
    char *rest = arena_text(arena, text);
    for (char *item; (item = strsep(&rest, "(),;"));)
        if (*text_trim(item))
            names_add(&items, arena, text_trim(item));
    return items;
}

/* Reads a product's areas. With no Eligible Regions, a name such as Spin_Up_R2 means area 2, and any other
 * name means all areas. */
static bool read_areas(const RtsReader *reader, const SheetRow *row, const Kind *kind, bool *has_area)
{
    const char *suffix = row->texts[PRODUCT] + strlen(kind->prefix);
    bool by_name = !*row->texts[REGIONS] && text_starts(suffix, "_R");
    Names ids = list_items(reader->scratch, by_name ? suffix + strlen("_R") : row->texts[REGIONS]);
    for (int a = 0; a < reader->grid->areas.count; a++)
        has_area[a] = ids.list.count == 0;
    EACH (const char *, id, ids.list) {
        int area = 0;
        if (!names_require(&reader->grid->area_names, "area", rts_area_name(reader->scratch, *id), &area,
                           reader->error))
            return false;
        has_area[area] = true;
    }
    return true;
}

/* Products for the same areas share a region, which is named after the areas. */
static int region_of(const RtsReader *reader, const bool *has_area)
{
    Case *grid = reader->grid;
    size_t size = (size_t)grid->areas.count * sizeof *has_area;
    for (int r = 0; r < grid->regions.count; r++)
        if (memcmp(grid->regions.items[r].has_area, has_area, size) == 0)
            return r;
    Buffer name = {.arena = reader->arena};
    for (int a = 0; a < grid->areas.count; a++)
        if (has_area[a])
            buffer_join(&name, "+", grid->areas.items[a].name);
    memcpy(case_add_region(grid, reader->arena, buffer_text(&name))->has_area, has_area, size);
    return grid->regions.count - 1;
}

static bool read_product(RtsReader *reader, const SheetRow *row)
{
    const char *name = row->texts[PRODUCT];
    const Kind *kind = kind_of(name);
    if (!kind) {
        notes_add(reader->notes, "%s:%d: %s is left out; the market has no such product", reader->path,
                  row->line, name);
        names_add(&reader->left_out_products, reader->scratch, name);
        return true;
    }
    bool *has_area = NEW(reader->scratch, bool, reader->grid->areas.count);
    if (!read_areas(reader, row, kind, has_area))
        return false;
    RtsProduct product = {name,
                          row->line,
                          kind->service,
                          region_of(reader, has_area),
                          or_else(row->numbers[TIMEFRAME], kind->seconds) / 60,
                          list_items(reader->scratch, row->texts[CATEGORIES])};
    if (row->numbers[REQUIREMENT] < 0 || product.minutes <= 0)
        return FAIL(reader->error,
                    "Requirement (MW) cannot be negative, and Timeframe (sec) must be above zero");
    EACH (const RtsProduct, other, reader->products)
        if (text_same(other->name, name) ||
            (other->service == product.service && other->region == product.region))
            return FAIL(reader->error, "%s repeats %s on line %d", name, other->name, other->line);
    reader->grid->regions.items[product.region].min_mw[product.service] = row->numbers[REQUIREMENT];
    PUSH(reader->scratch, reader->products, product);
    return true;
}

bool rts_read_reserves(RtsReader *reader)
{
    Case *grid = reader->grid;
    if (rts_has_file(reader, "reserves.csv") && !rts_read_rows(reader, "reserves.csv", columns, read_product))
        return false;
    double *system_mw = grid->regions.items[SYSTEM_REGION].min_mw;
    grid->uses.reserves = grid->uses.flexible_ramp = false;
    EACH (const RtsProduct, product, reader->products) {
        *(product->service == SERVICE_FLEX_RAMP ? &grid->uses.flexible_ramp : &grid->uses.reserves) = true;
        /* The folder's own requirement replaces the tariff's share of load and generation. */
        for (Service service = SERVICE_SPIN; product->service == SERVICE_SPIN && service <= SERVICE_NON_SPIN;
             service++)
            system_mw[service] = or_else(system_mw[service], 0);
    }
    return true;
}

/* Returns the MW that a unit can ramp in the product's timeframe, or 0 if it is not eligible. */
static double eligible_mw(const RtsReader *reader, const RtsProduct *product, int index)
{
    const Resource *resource = &reader->grid->resources.items[index];
    const RtsUnit *unit = &reader->units.items[index];
    bool listed = product->categories.list.count ? names_find(&product->categories, unit->category) >= 0
                                                 : !unit->must_take;
    if (!listed || !reader->grid->regions.items[product->region].has_area[case_area_of(reader->grid, index)])
        return 0;
    return rts_round(fmin(resource->ramp_mw_per_min * product->minutes, resource->pmax - resource->pmin));
}

/* Adds a $0 bid for a service. A unit that could serve several products has one bid, for the largest MW. */
static void bid_service(Arena *arena, Resource *resource, Service service, double mw)
{
    Bid bid = {BID_MARKET_BOTH, service_product(service)};
    EACH (Bid, other, resource->bids)
        if (other->product == bid.product) {
            other->steps.items[0].mw = fmax(other->steps.items[0].mw, mw);
            return;
        }
    PUSH(arena, bid.steps, (BidStep){mw, 0});
    PUSH(arena, resource->bids, bid);
}

void rts_bid_reserves(RtsReader *reader)
{
    EACH (const RtsProduct, product, reader->products) {
        bool offered = product->service == SERVICE_FLEX_RAMP; /* every energy bid offers flexible ramp */
        for (int r = 0; r < reader->units.count && product->service != SERVICE_FLEX_RAMP; r++) {
            double mw = eligible_mw(reader, product, r);
            if (mw > 0)
                bid_service(reader->arena, &reader->grid->resources.items[r], product->service, mw);
            offered = offered || mw > 0;
        }
        if (!offered)
            notes_add(reader->notes, "%s:%d: no unit is eligible for %s", rts_path(reader, "reserves.csv"),
                      product->line, product->name);
    }
}
