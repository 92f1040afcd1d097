/* Makes things happen to the simulated grid: trips, stuck units, derates, changes of load or weather, failed
 * runs, frozen telemetry, relay action and messages. */
#include "backend/handlers/call.h"
#include "backend/handlers/markets/orders.h"
#include "backend/handlers/network/outages.h"
#include "backend/handlers/records.h"
#include "backend/handlers/simulation/clock.h"
#include "backend/market/timeline.h"
#include "backend/operations/curtailment.h"
#include "backend/operations/forecast_deviations.h"
#include "backend/operations/outage.h"

static bool reply_to_event(Call *call)
{
    const Record *record = &call->effect.change.record;
    reply_with_clock(call, engine_clock(call->engine));
    if (record->kind != RECORD_STUCK)
        call_note_reach(call, record,
                        call->effect.change.kind == CHANGE_END ? (Window){call->now, NEVER} : record->window);
    return true;
}

bool handle_sim_trip(Call *call)
{
    Record outage;
    return outage_from_request(call, &outage) &&
           outage_open(call->desk, outage, call->now, &call->effect.change, call->error) &&
           reply_to_event(call);
}

bool handle_sim_stick(Call *call)
{
    Record stuck;
    const Outcome *current = call_current(call, MARKET_RTD);
    if (!current || !order_from_request(call, RECORD_STUCK, &stuck))
        return false;
    stuck.stuck.output_mw = request_number(call->request, "mw", current->mw[stuck.resource]);
    return outage_stick(call->desk, stuck, call->now, &call->effect.change, call->error) &&
           reply_to_event(call);
}

bool handle_sim_return(Call *call)
{
    Record outage;
    return outage_from_request(call, &outage) &&
           outage_end(call->desk, outage, call->now, &call->effect.change, call->error) &&
           reply_to_event(call);
}

static bool open_event(Call *call, Record record)
{
    return desk_open(call->desk, record, call->now, &call->effect.change, call->error) &&
           reply_to_event(call);
}

/* A line's derate is stored as a limit order on the ground of an outage. Only that ground lowers the
 * simulated line's real rating. */
bool handle_sim_derate(Call *call)
{
    Record named;
    double mw = request_number(call->request, "mw", 0);
    if (!outage_from_request(call, &named))
        return false;
    if (named.kind == RECORD_OUTAGE) {
        Record record = record_recast(&named, RECORD_DERATE);
        record.derate.cause = CAUSE_FORCED;
        record.derate.max_mw = mw;
        return outage_derate(call->desk, record, call->now, &call->effect.change, call->error) &&
               reply_to_event(call);
    }
    double limit_mw = call->grid->branches.items[named.outage.branch].limit_mw;
    if (mw <= 0 || mw >= limit_mw)
        return FAIL(call->error, "a line's derate must be above 0%s%s", isinf(limit_mw) ? "" : " and below ",
                    isinf(limit_mw) ? "" : number_mw(limit_mw).text);
    Record order = record_recast(&named, RECORD_LIMIT);
    order.limit_order = (LimitOrder){named.outage.branch, LIMIT_OUTAGE, -mw, mw};
    return open_event(call, order);
}

static bool read_change(const Call *call, RecordKind kind, Record *change, double *mw, double *minutes)
{
    if (!order_from_request(call, kind, change) || !record_area_from_request(call, "area", change))
        return false;
    *mw = request_number(call->request, "mw", 0);
    *minutes = request_number(call->request, "over", 0);
    if (*minutes < 0 || *minutes > 24 * 60)
        return FAIL(call->error, "over: it must be from 0 to 1,440 minutes");
    return *mw != 0 || FAIL(call->error, "mw: give a change above or below zero");
}

bool handle_sim_load(Call *call)
{
    Record change;
    double load_mw = 0;
    if (!read_change(call, RECORD_LOAD_CHANGE, &change, &change.load_change.mw,
                     &change.load_change.ramp_minutes))
        return false;
    for (int a = 0; a < call->grid->areas.count; a++)
        load_mw += change.area == ALL_AREAS || change.area == a
                       ? curtailment_area_load(call->desk, a, call->now)
                       : 0;
    return (fabs(change.load_change.mw) <= load_mw ||
            FAIL(call->error, "mw: the change can be at most the load itself, %s MW",
                 number_mw(load_mw).text)) &&
           open_event(call, change);
}

static bool change_weather(Call *call, ResourceType type)
{
    Record change;
    double usual_mw = 0, present_mw = 0, most_mw = 0;
    Window interval = market_interval(MARKET_RTD, call->now);
    const Case *deviated = forecast_deviations_case(call->desk, call->arena);
    if (!read_change(call, RECORD_WEATHER, &change, &change.weather.mw, &change.weather.ramp_minutes))
        return false;
    EACH (const Resource, unit, call->grid->resources)
        if (unit->type == type) {
            usual_mw += case_available(call->grid, unit, BID_MARKET_RTM, interval);
            present_mw += case_available(deviated, unit, BID_MARKET_RTM, interval);
            most_mw += unit->pmax;
        }
    if (usual_mw <= 0)
        return FAIL(call->error, "there is no %s now to change", resource_types[type].word);
    if (present_mw + change.weather.mw < -0.05 || present_mw + change.weather.mw > most_mw)
        return FAIL(call->error, "mw: %s can give %s MW now, so the change must be from -%s to %s",
                    resource_types[type].word, number_mw(present_mw).text, number_mw(present_mw).text,
                    number_mw(most_mw - present_mw).text);
    change.weather.type = type;
    change.weather.share = change.weather.mw / usual_mw;
    return open_event(call, change);
}

bool handle_sim_wind(Call *call)
{
    return change_weather(call, RESOURCE_WIND);
}

bool handle_sim_sun(Call *call)
{
    return change_weather(call, RESOURCE_SOLAR);
}

bool handle_sim_fail(Call *call)
{
    Record fault;
    if (!order_from_request(call, RECORD_FAULT, &fault))
        return false;
    fault.fault.market = (Market)request_choice(call->request, "market");
    return open_event(call, fault);
}

bool handle_sim_freeze(Call *call)
{
    Record freeze;
    return order_from_request(call, RECORD_FREEZE, &freeze) && open_event(call, freeze);
}

bool handle_sim_end(Call *call)
{
    int id = 0;
    if (!record_id_from_request(call, &id))
        return false;
    const Record *record = desk_find_numbered(call->desk, RECORD_FAULT, id);
    if (!record || !record_is_disturbance(record->kind))
        return FAIL(call->error,
                    "there is no change of load or weather, failure or freeze %d; see: event list", id);
    return desk_end(call->desk, record->kind, id, call->now, &call->effect.change, call->error) &&
           reply_to_event(call);
}

bool handle_sim_relay(Call *call)
{
    Change *change = &call->effect.change;
    if (!curtailment_plan(call->desk, call->arena, request_number(call->request, "mw", 0),
                          NEW(call->arena, double, call->grid->areas.count), call->now, change, call->error))
        return false;
    change->shed.mode = SHED_RELAY;
    change->shed.reason = "under-frequency relays";
    reply_with_clock(call, engine_clock(call->engine));
    return true;
}

bool handle_sim_say(Call *call)
{
    Annotation message = {ANNOTATION_MESSAGE, .subject = request_text(call->request, "sender"),
                          .text = request_text(call->request, "text"),
                          .until = request_text(call->request, "stay") ? engine_end(call->engine)
                                                                       : call->now + 10 * MINUTE};
    call->effect.change = (Change){CHANGE_ANNOTATIONS, .annotations = {COPY(call->arena, &message, 1), 1}};
    reply_with_clock(call, engine_clock(call->engine));
    return true;
}
