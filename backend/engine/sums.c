#include <stdlib.h>
#include <string.h>

#include "backend/engine/internal.h"

void line_sum_add(LineSum *sum, const Line *line)
{
    *(line->cents > 0 ? &sum->charged_cents : &sum->paid_cents) += llabs(line->cents);
    sum->mwh += isnan(line->mwh) ? 0 : line->mwh;
    sum->count++;
    sum->quality = (Quality)max_int((int)sum->quality, line->quality);
}

static void add_to_instruction(Arena *arena, DaySum *day, const Line *line)
{
    while (day->by_instruction.count <= line->instruction)
        PUSH(arena, day->by_instruction, (InstructionSum){0});
    InstructionSum *sum = &day->by_instruction.items[line->instruction];
    sum->paid_cents -= line->charge == CHARGE_RMR_CREDIT ? 0 : line->cents;
    sum->uplift_cents += line->premium_cents;
    if (line->charge == CHARGE_FMM_EXCEPTIONAL || line->charge == CHARGE_RTD_EXCEPTIONAL)
        sum->up_mwh -= line->mwh;
}

/* RTD can take back what FMM moved, so the day's energy goes one way. */
static void add_up(Statements *statements, const Statement *statement, DaySum *day)
{
    day->through = statement->span.to;
    day->all = (LineSum){0};
    day->by_instruction.count = 0;
    memset(day->by_party, 0, (size_t)statements->parties.count * sizeof *day->by_party);
    EACH_LINE (line, statement) {
        line_sum_add(&day->all, line);
        line_sum_add(&day->by_party[line->sc], line);
        if (line->instruction)
            add_to_instruction(&statements->arena, day, line);
    }
    EACH (InstructionSum, sum, day->by_instruction) {
        sum->down_mwh = fmax(0, -sum->up_mwh);
        sum->up_mwh = fmax(0, sum->up_mwh);
    }
}

static DaySum *find_or_add(Statements *statements, StatementKey key)
{
    EACH (DaySum, each, statements->sums)
        if (each->key.day == key.day && each->key.version == key.version)
            return each;
    PUSH(&statements->arena, statements->sums,
         (DaySum){key, .by_party = NEW(&statements->arena, LineSum, statements->parties.count)});
    return &statements->sums.items[statements->sums.count - 1];
}

bool sums_of_day(Engine *engine, StatementKey key, DaySum *sum, Error *error)
{
    key.version = key.version ? key.version : statements_latest_version(engine, key.day);
    DaySum *day = find_or_add(&engine->statements, key);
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
bool sums_of_instruction(Engine *engine, const Record *instruction, InstructionSum *sum, Error *error)
{
    int id = instruction->id;
    Instant now = engine->clock.state.time;
    Day last = trading_day(
        earlier(earlier(now, case_span(&engine->world.grid).to - 1),
                earlier(earlier(now, instruction->window.to) + HOUR, instruction->planned_to - 1)));
    *sum = (InstructionSum){0};
    for (Day day = trading_day(later(instruction->issued, instruction->window.from)); day <= last; day++) {
        DaySum found;
        if (!sums_of_day(engine, (StatementKey){day}, &found, error))
            return false;
        InstructionSum own =
            id >= 0 && id < found.by_instruction.count ? found.by_instruction.items[id] : (InstructionSum){0};
        *sum = (InstructionSum){sum->up_mwh + own.up_mwh, sum->down_mwh + own.down_mwh,
                                sum->paid_cents + own.paid_cents, sum->uplift_cents + own.uplift_cents};
    }
    return true;
}
