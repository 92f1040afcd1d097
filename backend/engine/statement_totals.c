/* Adds up a statement's lines for the day, for each party and for each instruction, and keeps the totals. */
#include <stdlib.h>
#include <string.h>

#include "backend/engine/internal.h"

void line_total_add(LineTotal *sum, const Line *line)
{
    *(line->cents > 0 ? &sum->charged_cents : &sum->paid_cents) += llabs(line->cents);
    sum->mwh += isnan(line->mwh) ? 0 : line->mwh;
    sum->count++;
    sum->quality = (Quality)max_int((int)sum->quality, line->quality);
}

static void add_to_instruction(Arena *arena, DayTotal *day, const Line *line)
{
    while (day->by_instruction.count <= line->instruction)
        PUSH(arena, day->by_instruction, (InstructionTotal){0});
    InstructionTotal *sum = &day->by_instruction.items[line->instruction];
    sum->paid_cents -= line->charge == CHARGE_RMR_CREDIT ? 0 : line->cents;
    sum->uplift_cents += line->premium_cents;
    if (line->charge == CHARGE_FMM_EXCEPTIONAL || line->charge == CHARGE_RTD_EXCEPTIONAL)
        sum->up_mwh -= line->mwh;
}

/* Adds up a statement. RTD can take back what FMM moved, so an instruction's energy is netted over the day
 * and counts as either up or down. */
static void add_up(Statements *statements, const Statement *statement, DayTotal *day)
{
    day->through = statement->span.to;
    day->all = (LineTotal){0};
    day->by_instruction.count = 0;
    memset(day->by_party, 0, (size_t)statements->parties.count * sizeof *day->by_party);
    EACH_LINE (line, statement) {
        line_total_add(&day->all, line);
        line_total_add(&day->by_party[line->sc], line);
        if (line->instruction)
            add_to_instruction(&statements->arena, day, line);
    }
    EACH (InstructionTotal, sum, day->by_instruction) {
        sum->down_mwh = fmax(0, -sum->up_mwh);
        sum->up_mwh = fmax(0, sum->up_mwh);
    }
}

static DayTotal *find_or_add(Statements *statements, StatementKey key)
{
    EACH (DayTotal, each, statements->totals)
        if (each->key.day == key.day && each->key.version == key.version)
            return each;
    PUSH(&statements->arena, statements->totals,
         (DayTotal){key, .by_party = NEW(&statements->arena, LineTotal, statements->parties.count)});
    return &statements->totals.items[statements->totals.count - 1];
}

bool statement_totals_of_day(Engine *engine, StatementKey key, DayTotal *sum, Error *error)
{
    key.version = key.version ? key.version : statements_latest_version(engine, key.day);
    DayTotal *day = find_or_add(&engine->statements, key);
    if (day->through != statements_span(engine, key.day).to) {
        const Statement *statement = statements_get(engine, key, error);
        if (!statement)
            return false;
        add_up(&engine->statements, statement, day);
    }
    *sum = *day;
    return true;
}

/* Runs that were published before an instruction ended go on binding for up to an hour. */
bool statement_totals_of_instruction(Engine *engine, const Record *instruction, InstructionTotal *sum,
                                     Error *error)
{
    int id = instruction->id;
    Instant now = engine->clock.state.time;
    Day last = trading_day(
        earlier(earlier(now, case_span(&engine->world.grid).to - 1),
                earlier(earlier(now, instruction->window.to) + HOUR, instruction->planned_to - 1)));
    *sum = (InstructionTotal){0};
    for (Day day = trading_day(later(instruction->issued, instruction->window.from)); day <= last; day++) {
        DayTotal found;
        if (!statement_totals_of_day(engine, (StatementKey){day}, &found, error))
            return false;
        InstructionTotal own = id >= 0 && id < found.by_instruction.count ? found.by_instruction.items[id]
                                                                          : (InstructionTotal){0};
        *sum = (InstructionTotal){sum->up_mwh + own.up_mwh, sum->down_mwh + own.down_mwh,
                                  sum->paid_cents + own.paid_cents, sum->uplift_cents + own.uplift_cents};
    }
    return true;
}
