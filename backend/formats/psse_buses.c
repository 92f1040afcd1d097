/* Reads the areas and buses of a RAW file, and the loads and shunts at them. */
#include <ctype.h>
#include <string.h>

#include "backend/formats/psse_reader.h"
#include "common/text.h"

enum { LOAD_BUS = 1, PLANT_BUS, SWING_BUS, ISOLATED_BUS };
enum { HIGHEST_NUMBER = 9999999 };

const char *psse_word(Arena *arena, const char *text)
{
    char *word = text_make_safe(arena_text(arena, text)), *end = word;
    for (const char *c = word; *c; c++)
        if (isalnum((unsigned char)*c) || (unsigned char)*c >= 0x80)
            *end++ = *c;
        else if (end > word && end[-1] != '_')
            *end++ = '_';
    end[end > word && end[-1] == '_' ? -1 : 0] = '\0';
    return word;
}

const char *psse_id(Arena *arena, const RawLine *line, int field)
{
    const char *id = psse_word(arena, raw_text(line, field));
    return *id ? id : "1";
}

/* Many files give a bus or an area its own number for a name. */
static bool is_real_name(const char *word)
{
    return word[strspn(word, "0123456789_")] != '\0';
}

bool psse_read_area(RawReader *reader, const RawLine *line)
{
    double number = 0;
    if (!raw_code(line, (RawNumber){"I", 0, &number, NAN}, 1, HIGHEST_NUMBER, reader->error))
        return false;
    const char *key = arena_printf(reader->scratch, "%.0f", number),
               *name = psse_word(reader->scratch, raw_text(line, 4));
    if (!names_add(&reader->area_numbers, reader->scratch, key))
        return FAIL_LINE(reader->error, line, "area %s is listed twice", key);
    /* A name such as AREA2 could be that of another area, which has none of its own. */
    if (!is_real_name(name) || (text_starts(name, "AREA") && !is_real_name(name + strlen("AREA"))))
        name = arena_printf(reader->scratch, "AREA%s", key);
    while (!names_add(&reader->area_names, reader->scratch, name))
        name = arena_printf(reader->scratch, "%s_%s", name, key);
    return true;
}

static int area_numbered(RawReader *reader, double number)
{
    Label key = number_plain(number, 0, 0);
    int listed = names_find(&reader->area_numbers, key.text);
    return network_file_area(reader->arena, reader->grid,
                             listed >= 0 ? reader->area_names.list.items[listed]
                                         : arena_printf(reader->scratch, "AREA%s", key.text));
}

/* A bus is named NAME_NUMBER, because a file's names need not be unique. */
static void name_bus(Arena *arena, const char *number, const char *name, Bus *bus)
{
    const char *word = psse_word(arena, name);
    bus->name = is_real_name(word) ? arena_printf(arena, "%s_%s", word, number) : number;
    bus->label = bus->station = is_real_name(word) ? text_make_safe(arena_text(arena, name)) : NULL;
}

bool psse_read_bus(RawReader *reader, const RawLine *line)
{
    Error *error = reader->error;
    Bus bus = {0};
    AcBus stored = {0};
    double number = 0, type = 0, area = 0;
    if (!raw_code(line, (RawNumber){"I", 0, &number, NAN}, 1, HIGHEST_NUMBER, error) ||
        !raw_code(line, (RawNumber){"IDE", 3, &type, LOAD_BUS}, LOAD_BUS, ISOLATED_BUS, error) ||
        !raw_code(line, (RawNumber){"AREA", 4, &area, 1}, 0, HIGHEST_NUMBER, error) ||
        !RAW_NUMBERS(line, error, {"BASKV", 2, &bus.kv}, {"VM", 7, &stored.pu, 1},
                     {"VA", 8, &stored.degrees}) ||
        (reader->raw.version >= 33 &&
         !RAW_NUMBERS(line, error, {"NVHI", 9, &bus.max_pu}, {"NVLO", 10, &bus.min_pu})))
        return false;
    stored.number = arena_printf(reader->arena, "%.0f", number);
    if (!names_add(&reader->bus_numbers, reader->scratch, stored.number))
        return FAIL_LINE(error, line, "bus %s is listed twice", stored.number);
    PUSH(reader->scratch, reader->buses,
         (struct RawBus){type == ISOLATED_BUS ? -1 : reader->grid->buses.count, type != LOAD_BUS});
    reader->left_out[LEFT_ISOLATED_BUSES] += type == ISOLATED_BUS;
    if (type == ISOLATED_BUS)
        return true;
    if (stored.pu < 0 || stored.pu > 10)
        return FAIL_LINE(error, line, "VM, field 8, is %s, but it is per unit, such as 1.02",
                         number_exact(stored.pu).text);
    name_bus(reader->arena, stored.number, raw_text(line, 1), &bus);
    bus.area = area_numbered(reader, area);
    stored.name = bus.name;
    stored.is_reference = type == SWING_BUS;
    PUSH(reader->arena, reader->grid->buses, bus);
    PUSH(reader->arena, reader->model->buses, stored);
    names_add(&reader->grid->bus_names, reader->arena, bus.name);
    return ac_check_bus(&bus, error) || FAILED_AT(error, line->path, line->number);
}

bool psse_bus(const RawReader *reader, const RawLine *line, const char *name, int field, struct RawBus *bus)
{
    double number = 0;
    if (!RAW_NUMBERS(line, reader->error, {name, field, &number, NAN}))
        return false;
    Label key = number_plain(fabs(number), 0, 4);
    int found = names_find(&reader->bus_numbers, key.text);
    if (found < 0)
        return FAIL_LINE(reader->error, line, "%s, field %d: there is no bus %s", name, field + 1, key.text);
    *bus = reader->buses.items[found];
    return true;
}

/* Sets `place` to the bus of a load or a shunt, or to -1 if the record is left out. */
static bool find_place(RawReader *reader, const RawLine *line, int status_field, LeftOut if_idle, int *place)
{
    struct RawBus bus;
    double status = 0;
    if (!psse_bus(reader, line, "I", 0, &bus) ||
        !raw_code(line, (RawNumber){"STATUS", status_field, &status, 1}, 0, 1, reader->error))
        return false;
    reader->left_out[if_idle] += status == 0 && bus.place >= 0;
    *place = status == 0 ? -1 : bus.place;
    return true;
}

/* A case's load does not vary with voltage, so it gets what the load draws at the voltage that the file
 * stores. YQ has the sign of a shunt, not of a load. */
bool psse_read_load(RawReader *reader, const RawLine *line)
{
    AcBus load = {0};
    double own_mw = 0, own_mvar = 0, own_is_on = 0;
    int place = 0;
    if (!find_place(reader, line, 2, LEFT_IDLE_LOADS, &place) ||
        !RAW_NUMBERS(line, reader->error, {"PL", 5, &load.load_mw}, {"QL", 6, &load.load_mvar},
                     {"IP", 7, &load.current_mw}, {"IQ", 8, &load.current_mvar}, {"YP", 9, &load.shunt_mw},
                     {"YQ", 10, &load.shunt_mvar}) ||
        (reader->raw.version >= 34 && !RAW_NUMBERS(line, reader->error, {"DGENP", 14, &own_mw},
                                                   {"DGENQ", 15, &own_mvar}, {"DGENF", 16, &own_is_on})))
        return false;
    if (place < 0)
        return true;
    AcBus *stored = &reader->model->buses.items[place];
    Bus *bus = &reader->grid->buses.items[place];
    double pu = stored->pu > 0 ? stored->pu : 1;
    load.load_mw -= own_is_on != 0 ? own_mw : 0;
    load.load_mvar -= own_is_on != 0 ? own_mvar : 0;
    stored->load_mw += load.load_mw;
    stored->load_mvar += load.load_mvar;
    stored->current_mw += load.current_mw;
    stored->current_mvar += load.current_mvar;
    stored->shunt_mw += load.shunt_mw;
    stored->shunt_mvar += load.shunt_mvar;
    bus->load_mw = psse_tidy(bus->load_mw + load.load_mw + pu * (load.current_mw + pu * load.shunt_mw));
    bus->load_mvar =
        psse_tidy(bus->load_mvar + load.load_mvar + pu * (load.current_mvar - pu * load.shunt_mvar));
    return true;
}

static void add_shunt(const RawReader *reader, int place, double mw, double mvar)
{
    if (place < 0)
        return;
    reader->model->buses.items[place].shunt_mw += mw;
    reader->model->buses.items[place].shunt_mvar += mvar;
    psse_add_case_shunt(reader, place, mw, mvar);
}

void psse_add_case_shunt(const RawReader *reader, int place, double mw, double mvar)
{
    Bus *bus = &reader->grid->buses.items[place];
    bus->load_mw = psse_tidy(bus->load_mw + mw);
    bus->shunt_mvar = psse_tidy(bus->shunt_mvar + mvar);
}

bool psse_read_fixed_shunt(RawReader *reader, const RawLine *line)
{
    double mw = 0, mvar = 0;
    int place = 0;
    if (!find_place(reader, line, 2, LEFT_IDLE_SHUNTS, &place) ||
        !RAW_NUMBERS(line, reader->error, {"GL", 3, &mw}, {"BL", 4, &mvar}))
        return false;
    add_shunt(reader, place, mw, mvar);
    return true;
}

/* Version 35 puts an id before MODSW, and a node before RMPCT. */
bool psse_read_switched_shunt(RawReader *reader, const RawLine *line)
{
    int added = reader->raw.version >= 35, place = 0;
    double mode = 0, mvar = 0;
    if (!find_place(reader, line, 3 + added, LEFT_IDLE_SHUNTS, &place) ||
        !RAW_NUMBERS(line, reader->error, {"MODSW", 1 + added, &mode, 1}, {"BINIT", 9 + 2 * added, &mvar}))
        return false;
    reader->left_out[LEFT_SHUNT_CONTROL] += place >= 0 && mode != 0;
    add_shunt(reader, place, 0, mvar);
    return true;
}
