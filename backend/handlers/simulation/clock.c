/* Steps, pauses and resumes the simulation's clock, and sets its speed and whether it pauses on an alarm. */
#include "backend/handlers/simulation/clock.h"

#include "backend/engine/study_copy.h"
#include "backend/market/timeline.h"

void reply_with_clock(Call *call, const ClockState *clock)
{
    static const Column columns[] = {{"time", COLUMN_TIME}, {"clock"}, {"speed", COLUMN_NUMBER}};
    TABLE_START(call->table, columns);
    TABLE_ADD(call->table, cell_time(call->arena, clock->time), cell_text(call_clock_state(call, clock, 0)),
              cell_number(clock->speed));
}

static bool move_clock(Call *call, bool paused, double speed, Instant goal)
{
    call->effect = (Effect){.moves_clock = true,
                            .paused = paused,
                            .watches = engine_clock(call->engine)->watches,
                            .speed = speed,
                            .goal = goal};
    reply_with_clock(call, &(ClockState){.time = goal ? goal : call->now, .speed = speed, .paused = paused});
    return true;
}

static const char *what_is_played(const Call *call)
{
    if (engine_study(call->engine))
        return "study";
    return engine_is_replay(call->engine) ? "replay" : engine_drill(call->engine) ? "drill" : "case";
}

static bool go_to(Call *call, Instant goal)
{
    Instant end = engine_end(call->engine);
    if (goal < call->now)
        return FAIL(call->error,
                    "it is already %s, and the clock does not go back; to return to %s, use: sim rewind",
                    time_label(call->now).text, time_label(goal).text);
    if (goal > end)
        return FAIL(call->error, "the %s ends at %s, before %s", what_is_played(call), time_label(end).text,
                    time_label(goal).text);
    return move_clock(call, true, engine_clock(call->engine)->speed, goal);
}

/* Steps that are asked for while one is under way add up. */
bool handle_sim_step(Call *call)
{
    Instant from = later(call->now, engine_goal(call->engine)),
            intervals = (Instant)request_number(call->request, "intervals", 1);
    return go_to(call,
                 later(from, market_interval(MARKET_RTD, from).from + intervals * market_length(MARKET_RTD)));
}

bool handle_sim_until(Call *call)
{
    Instant goal = 0;
    return call_time(call, "time", &goal) && go_to(call, goal);
}

bool handle_sim_pause(Call *call)
{
    return move_clock(call, true, engine_clock(call->engine)->speed, 0);
}

bool handle_sim_resume(Call *call)
{
    if (call->now >= engine_end(call->engine))
        return FAIL(call->error, "the %s ended at %s", what_is_played(call), time_label(call->now).text);
    return move_clock(call, false, engine_clock(call->engine)->speed, 0);
}

bool handle_sim_speed(Call *call)
{
    double speed = request_number(call->request, "speed", 0);
    if (speed < SLOWEST_SPEED || speed > FASTEST_SPEED)
        return FAIL(call->error, "the speed must be from %g to %d; to stop the clock, use: sim pause",
                    SLOWEST_SPEED, FASTEST_SPEED);
    return move_clock(call, engine_clock(call->engine)->paused, speed, engine_goal(call->engine));
}

bool handle_sim_watch(Call *call)
{
    move_clock(call, engine_clock(call->engine)->paused, engine_clock(call->engine)->speed,
               engine_goal(call->engine));
    call->effect.watches = request_choice(call->request, "switch");
    return true;
}
