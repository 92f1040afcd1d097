/* Lists what the operator has to do next, and the timers of disturbance recovery and load rotation. */
#include "backend/analysis/todo.h"

#include "backend/engine/disturbance_recovery.h"
#include "backend/handlers/markets/orders.h"
#include "backend/handlers/shift/situation.h"
#include "backend/handlers/shift/todo_orders.h"
#include "backend/operations/rotation.h"
#include "backend/simulator/trip_times.h"

bool handle_todo(Call *call)
{
    static const Column columns[] = {
        {"due", COLUMN_TIME}, {"what"}, {"command"}, {"minutes_left", COLUMN_INTEGER}, {"kind"}, {"subject"}};
    Situation situation;
    if (!call_situation(call, &situation) ||
        !trip_times_find(call->engine, situation.frequency.time, situation.overloads, call->error))
        return false;
    Tasks tasks = todo_with_orders(call, &situation, todo_list(call->arena, &situation));
    TABLE_START(call->table, columns);
    EACH (const Task, task, tasks)
        TABLE_ADD(call->table, cell_time(call->arena, task->due), cell_text(task->what),
                  cell_text(task->command), cell_number(ceil((double)(task->due - call->now) / MINUTE) + 0.0),
                  cell_text(task_kinds[task->kind].word), cell_text(task->subject));
    return true;
}

static void add_timer(const Call *call, const char *const names[2], double mw, Window span, Instant met)
{
    bool running = met == NEVER && call->now <= span.to;
    TABLE_ADD(call->table, cell_text(names[0]), cell_text(names[1]), cell_number(mw),
              cell_time(call->arena, span.from), cell_time(call->arena, span.to),
              cell_number(met == NEVER ? ceil((double)(span.to - call->now) / MINUTE) : NAN),
              cell_text(running          ? "running"
                        : met == NEVER   ? "overdue"
                        : met <= span.to ? "met"
                                         : "met-late"),
              cell_time(call->arena, met));
}

bool handle_timers(Call *call)
{
    static const Column timer_columns[] = {{"timer"},
                                           {"subject"},
                                           {"mw", COLUMN_MW},
                                           {"started", COLUMN_TIME},
                                           {"due", COLUMN_TIME},
                                           {"minutes_left", COLUMN_INTEGER},
                                           {"state"},
                                           {"met", COLUMN_TIME}};
    Rotation rotation = rotation_at(call->desk, call->arena, call->now);
    DisturbanceRecoveries recoveries;
    if (!disturbance_recoveries(call->arena, call->desk, engine_results(call->engine, MARKET_RTD),
                                (Window){call->now - SITUATION_MEMORY, NEVER}, call->now, &recoveries,
                                call->error))
        return false;
    TABLE_START(call->table, timer_columns);
    EACH (const DisturbanceRecovery, each, recoveries)
        add_timer(call,
                  (const char *[]){each->of_reserve ? "reserve" : "balance", order_subject(call, each->trip)},
                  each->lost_mw, (Window){each->trip->window.from, each->due}, each->met);
    for (int a = 0; a < call->grid->areas.count; a++) {
        Instant since = rotation_out_since(&rotation, a);
        if (since != NEVER)
            add_timer(call, (const char *[]){"rotation", call->grid->areas.items[a].name},
                      rotation_out_mw(&rotation, a), (Window){since, rotation_deadline(&rotation, a)}, NEVER);
    }
    return true;
}
