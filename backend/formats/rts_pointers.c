/* Reads timeseries_pointers.csv, which says where each series is, and simulation_objects.csv, which gives its
 * step.
 */
#include "backend/formats/rts_reader.h"
#include "common/text.h"

static const Choice simulations[] = {[RTS_DAY_AHEAD] = {"DAY-AHEAD"}, [RTS_REAL_TIME] = {"REAL-TIME"}, {0}};

/* Other rows of simulation_objects.csv hold dates and lists, so its cells are read as text. */
static const SheetColumn setting_columns[] = {
    {"Simulation_Parameters"}, {"DAY_AHEAD", SHEET_TEXT, true}, {"REAL_TIME", SHEET_TEXT, true}, {0}};

static bool read_setting(RtsReader *reader, const SheetRow *row)
{
    for (int s = 0; s < RTS_SIMULATION_COUNT && sheet_spells(row->texts[0], "Period_Resolution"); s++) {
        const char *text = row->texts[1 + s];
        double seconds = 0;
        if (!number_parse_typed(text, &seconds) || seconds < MINUTE || fmod(seconds, MINUTE) != 0 ||
            fmod(FULL_DAY, seconds) != 0)
            return FAIL(reader->error,
                        "%s: Period_Resolution must be the seconds in whole minutes that divide a day, such "
                        "as 300, not '%s'",
                        setting_columns[1 + s].name, text);
        reader->period_seconds[s] = (Instant)seconds;
    }
    return true;
}

enum { SIMULATION, CATEGORY, OBJECT, PARAMETER, DATA_FILE };
static const SheetColumn columns[] = {{"Simulation"}, {"Category"},  {"Object"},
                                      {"Parameter"},  {"Data File"}, {0}};

static bool is_for(const SheetRow *row, const char *parameter)
{
    return sheet_spells(row->texts[PARAMETER], parameter);
}

static bool leave_out(RtsReader *reader, const SheetRow *row)
{
    const char *kind =
        arena_printf(reader->scratch, "%s series of %s", row->texts[CATEGORY], row->texts[PARAMETER]);
    if (rts_first_mention(reader, kind))
        notes_add(reader->notes, "%s:%d: %s such as this are left out", reader->path, row->line, kind);
    return true;
}

/* Sets the profile that a pointer fills, for one category of object. It stays NULL if the series is left
 * out. */
typedef bool ProfileFinder(RtsReader *reader, const SheetRow *row, RtsPointer *pointer);

static bool find_area_profile(RtsReader *reader, const SheetRow *row, RtsPointer *pointer)
{
    int found = 0;
    if (!is_for(row, "MW Load"))
        return leave_out(reader, row);
    if (!names_require(&reader->grid->area_names, "area", rts_area_name(reader->scratch, row->texts[OBJECT]),
                       &found, reader->error))
        return false;
    Area *area = &reader->grid->areas.items[found];
    pointer->profile = &area->load;
    pointer->other_column = rts_id(reader->scratch, row->texts[OBJECT]);
    return area->load_mw > 0 ||
           FAIL(reader->error, "%s has no MW Load in bus.csv to spread its load by", area->name);
}

/* Finds a unit by the name of its store or by its own. An inflow pointer names the store. */
static bool find_unit(const RtsReader *reader, const char *name, int *found)
{
    for (*found = 0; *found < reader->units.count; ++*found)
        if (reader->units.items[*found].store && text_same(reader->units.items[*found].store, name))
            return true;
    return names_require(&reader->grid->resource_names, "generator or store", name, found, reader->error);
}

static bool find_unit_profile(RtsReader *reader, const SheetRow *row, RtsPointer *pointer)
{
    int found = 0;
    if (names_find(&reader->left_out_units, row->texts[OBJECT]) >= 0)
        return true;
    if (!find_unit(reader, row->texts[OBJECT], &found))
        return false;
    RtsUnit *unit = &reader->units.items[found];
    Resource *resource = &reader->grid->resources.items[found];
    bool is_inflow = is_for(row, "Natural_Inflow") && unit->type == RTS_CSP;
    pointer->is_minimum = is_for(row, "PMin MW") && unit->type != RTS_STORAGE;
    if (!is_for(row, "PMax MW") && !is_inflow && !pointer->is_minimum)
        return leave_out(reader, row);
    unit->must_take = unit->must_take || pointer->is_minimum;
    pointer->profile = &resource->available;
    pointer->other_column = resource->name;
    pointer->most_mw = is_inflow ? resource->pmax : INFINITY;
    return true;
}

static bool find_reserve_profile(RtsReader *reader, const SheetRow *row, RtsPointer *pointer)
{
    if (!is_for(row, "Requirement"))
        return leave_out(reader, row);
    pointer->is_reserve = true;
    EACH (const RtsProduct, product, reader->products)
        if (text_same(product->name, row->texts[OBJECT]))
            pointer->profile = &reader->grid->regions.items[product->region].minimum[product->service];
    return pointer->profile || names_find(&reader->left_out_products, row->texts[OBJECT]) >= 0 ||
           FAIL(reader->error, "there is no product %s in reserves.csv", row->texts[OBJECT]);
}

static ProfileFinder *finder_of(const char *category)
{
    static const struct {
        const char *category;
        ProfileFinder *find_profile;
    } finders[] = {
        {"Area", find_area_profile}, {"Generator", find_unit_profile}, {"Reserve", find_reserve_profile}};
    for (int i = 0; i < COUNT(finders); i++)
        if (sheet_spells(category, finders[i].category))
            return finders[i].find_profile;
    return NULL;
}

/* Adds a pointer. Each series keeps only one, and a PMax pointer replaces a PMin pointer. */
static bool add_pointer(RtsReader *reader, const RtsPointer *pointer)
{
    EACH (RtsPointer, other, reader->pointers) {
        if (other->profile != pointer->profile || other->simulation != pointer->simulation)
            continue;
        if (other->is_minimum == pointer->is_minimum && !text_same(other->path, pointer->path))
            return FAIL(reader->error, "line %d names another file for this series", other->line);
        if (other->is_minimum)
            *other = *pointer;
        return true;
    }
    PUSH(reader->scratch, reader->pointers, *pointer);
    return true;
}

static bool read_pointer(RtsReader *reader, const SheetRow *row)
{
    ProfileFinder *find_profile = finder_of(row->texts[CATEGORY]);
    int simulation = 0;
    if (!choice_require(simulations, "Simulation", row->texts[SIMULATION], &simulation, reader->error))
        return false;
    if (!find_profile)
        return leave_out(reader, row);
    RtsPointer pointer = {row->line, (RtsSimulation)simulation, .column = row->texts[OBJECT],
                          .other_column = row->texts[OBJECT], .most_mw = INFINITY};
    pointer.exists = rts_find(reader->scratch, reader->folder, row->texts[DATA_FILE], &pointer.path);
    return find_profile(reader, row, &pointer) && (!pointer.profile || add_pointer(reader, &pointer));
}

static const RtsPointer *find_pointer(const RtsReader *reader, const Profile *profile,
                                      RtsSimulation simulation)
{
    EACH (const RtsPointer, pointer, reader->pointers)
        if (pointer->profile == profile && pointer->simulation == simulation)
            return pointer;
    return NULL;
}

/* Checks that the series files exist. Only a real-time file may be missing, with a warning. A reserve with no
 * real-time pointer gets no warning, because some reserves are bought only a day ahead. */
static bool check_files(RtsReader *reader)
{
    EACH (const RtsPointer, pointer, reader->pointers) {
        const RtsPointer *forecast = find_pointer(reader, pointer->profile, RTS_DAY_AHEAD);
        if (!pointer->exists && (!forecast || forecast == pointer))
            return FAIL_AT(reader->error, reader->path, pointer->line, "there is no file %s", pointer->path);
        if (!pointer->exists && forecast->exists && rts_first_mention(reader, pointer->path))
            notes_add(reader->notes, "%s is missing; the day-ahead series are interpolated in its place",
                      pointer->path);
        if (!pointer->is_reserve && pointer->exists &&
            !find_pointer(reader, pointer->profile, RTS_REAL_TIME) &&
            rts_first_mention(reader, pointer->path))
            notes_add(reader->notes,
                      "%s:%d: %s has no REAL_TIME series; it and any others in its file are interpolated",
                      reader->path, pointer->line, pointer->column);
    }
    return true;
}

bool rts_read_pointers(RtsReader *reader)
{
    if (!rts_read_rows(reader, "simulation_objects.csv", setting_columns, read_setting))
        return false;
    if (!reader->period_seconds[RTS_DAY_AHEAD])
        return FAIL_AT(reader->error, reader->path, 1, "there is no row for Period_Resolution");
    return rts_read_rows(reader, "timeseries_pointers.csv", columns, read_pointer) && check_files(reader);
}
