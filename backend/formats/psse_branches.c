/* Reads the lines and switching devices of a RAW file, and adds any branch to the case and the model. */
#include "backend/formats/psse_reader.h"
#include "common/text.h"

/* The second rating is the emergency one. The third stands in if the second is 0. */
bool psse_ratings(const RawReader *reader, const RawLine *line, int field, RawRatings *ratings)
{
    double first = 0, second = 0, third = 0;
    if (!RAW_NUMBERS(line, reader->error, {"RATE1", field, &first}, {"RATE2", field + 1, &second},
                     {"RATE3", field + 2, &third}))
        return false;
    ratings->limit_mw = first > 0 ? first : INFINITY;
    ratings->emergency_mw = fmax(ratings->limit_mw, second > 0 ? second : third);
    return (first >= 0 && second >= 0 && third >= 0) ||
           FAIL_LINE(reader->error, line, "a rating cannot be negative");
}

/* Names a branch by the stations at its ends and its circuit, as in MALIN-OLINDA_1. If that is taken, or the
 * stations do not tell the ends apart, the name has the bus numbers too. A file's circuit ids can differ by
 * punctuation alone, so the row is the last resort. */
static const char *name_branch(const RawReader *reader, const AcBranch *branch, const char *circuit)
{
    const Bus *from = &reader->grid->buses.items[branch->from], *to = &reader->grid->buses.items[branch->to];
    const char *to_number = reader->model->buses.items[branch->to].number, *name = NULL;
    if (from->station && to->station && !text_same(from->station, to->station))
        name = arena_printf(reader->scratch, "%s-%s_%s", psse_word(reader->scratch, from->station),
                            psse_word(reader->scratch, to->station), circuit);
    if (!name || names_find(&reader->grid->branch_names, name) >= 0)
        name = arena_printf(reader->scratch, "%s-%s_%s", from->name, to_number ? to_number : "STAR", circuit);
    while (names_find(&reader->grid->branch_names, name) >= 0)
        name = arena_printf(reader->scratch, "%s_%d", name, branch->row);
    return arena_text(reader->arena, name);
}

/* A case has no shunts on its branches, so they go to the buses. */
static void add_end_shunt(const RawReader *reader, int bus, struct AcShunt shunt)
{
    psse_add_case_shunt(reader, bus, BASE_MVA * shunt.g, BASE_MVA * shunt.b);
}

bool psse_add_branch(RawReader *reader, const RawLine *line, const char *circuit, AcBranch branch,
                     RawRatings ratings)
{
    branch.row = ++reader->branch_rows;
    if (branch.from < 0 || branch.to < 0)
        return true;
    if (branch.from == branch.to)
        return FAIL_LINE(reader->error, line, "this branch starts and ends at bus %s",
                         reader->grid->buses.items[branch.from].name);
    branch.x = fabs(branch.x * branch.tap) < SMALLEST_X ? SMALLEST_X / branch.tap : branch.x;
    Branch added = {name_branch(reader, &branch, circuit),
                    branch.from,
                    branch.to,
                    branch.x * branch.tap,
                    branch.shift_degrees,
                    ratings.limit_mw,
                    branch.in_service,
                    ratings.emergency_mw,
                    fmax(0, branch.r),
                    branch.b,
                    branch.tap == 1 ? 0 : branch.tap};
    if (branch.in_service) {
        add_end_shunt(reader, branch.from, branch.at_from);
        add_end_shunt(reader, branch.to, branch.at_to);
    }
    PUSH(reader->arena, reader->model->branches, branch);
    PUSH(reader->arena, reader->grid->branches, added);
    names_add(&reader->grid->branch_names, reader->arena, added.name);
    return ac_check_branch(&added, reader->error) || FAILED_AT(reader->error, line->path, line->number);
}

static bool read_ends(const RawReader *reader, const RawLine *line, AcBranch *branch)
{
    struct RawBus from, to;
    if (!psse_bus(reader, line, "I", 0, &from) || !psse_bus(reader, line, "J", 1, &to))
        return false;
    *branch = (AcBranch){from.place, to.place, .tap = 1};
    return true;
}

/* Version 34 puts a name before the ratings, and has twelve of them instead of three. */
bool psse_read_branch(RawReader *reader, const RawLine *line)
{
    int rates = reader->raw.version >= 34 ? 7 : 6, shunts = reader->raw.version >= 34 ? 19 : 9;
    double status = 0, to_base = BASE_MVA / reader->raw.base_mva;
    AcBranch branch;
    RawRatings ratings;
    if (!read_ends(reader, line, &branch) ||
        !RAW_NUMBERS(line, reader->error, {"R", 3, &branch.r}, {"X", 4, &branch.x, NAN},
                     {"B", 5, &branch.b}) ||
        !psse_ratings(reader, line, rates, &ratings) ||
        !RAW_NUMBERS(line, reader->error, {"GI", shunts, &branch.at_from.g},
                     {"BI", shunts + 1, &branch.at_from.b}, {"GJ", shunts + 2, &branch.at_to.g},
                     {"BJ", shunts + 3, &branch.at_to.b}) ||
        !raw_code(line, (RawNumber){"ST", shunts + 4, &status, 1}, 0, 1, reader->error))
        return false;
    branch.in_service = status != 0;
    branch.r *= to_base;
    branch.x *= to_base;
    branch.b /= to_base;
    branch.at_from = (struct AcShunt){branch.at_from.g / to_base, branch.at_from.b / to_base};
    branch.at_to = (struct AcShunt){branch.at_to.g / to_base, branch.at_to.b / to_base};
    return psse_add_branch(reader, line, psse_id(reader->scratch, line, 2), branch, ratings);
}

/* A status of 2 is stuck closed. */
bool psse_read_switch(RawReader *reader, const RawLine *line)
{
    double status = 0;
    AcBranch branch;
    RawRatings ratings;
    if (!read_ends(reader, line, &branch) || !RAW_NUMBERS(line, reader->error, {"X", 3, &branch.x, 1e-4}) ||
        !psse_ratings(reader, line, 4, &ratings) ||
        !raw_code(line, (RawNumber){"STAT", 16, &status, 1}, 0, 2, reader->error))
        return false;
    branch.in_service = status != 0;
    branch.x *= BASE_MVA / reader->raw.base_mva;
    return psse_add_branch(reader, line, psse_id(reader->scratch, line, 2), branch, ratings);
}
