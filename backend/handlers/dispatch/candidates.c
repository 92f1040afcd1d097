/* Lists the units that an exceptional dispatch could use, for a line, a contingency or the system's
 * balance. */
#include "backend/analysis/candidates.h"

#include "backend/analysis/dispatch_reason.h"
#include "backend/analysis/post_contingency.h"
#include "backend/engine/solved_intervals.h"
#include "backend/handlers/call.h"
#include "backend/handlers/network/lines.h"
#include "backend/market/timeline.h"

/* For a line that is within its limit, candidates are ranked for relieving this share of its flow. */
#define TRIAL_SHARE 0.05

/* Returns the gravest need in RTD's last look-ahead: unmet load, or else a surplus, or else a reserve
 * shortfall. Sets `time` to when that need begins. */
static Need need_of_system(const Call *call, Instant *time)
{
    static const char *const troubles[] = {"load unmet", "a surplus", "reserve short"};
    const Run *run = engine_results(call->engine, MARKET_RTD)->latest;
    for (int trouble = 0; trouble < COUNT(troubles); trouble++) {
        Need need = {NO_LIMIT, trouble == 1 ? -1 : 1, 0, call->now, trouble == 2};
        EACH (const Outcome, outcome, *run) {
            double mw = trouble == 0   ? outcome->shortage_mw
                        : trouble == 1 ? outcome->surplus_mw
                                       : outcome->required_mw - outcome->reserve_mw;
            bool is_soon = need.mw == 0 || outcome->start < *time + HOUR / 2;
            *time = need.mw == 0 && mw > 0.05 ? outcome->start : *time;
            need.mw = is_soon && mw > 0.05 ? fmax(need.mw, mw) : need.mw;
        }
        if (need.mw > 0) {
            notes_add(call->notes, "RTD sees %s from %s, by up to %s MW in its first half hour.",
                      troubles[trouble], time_brief(*time, call->now).text, number_mw(need.mw).text);
            return need;
        }
    }
    notes_add(call->notes, "RTD sees no shortage. The units listed could add energy.");
    return (Need){NO_LIMIT, 1, INFINITY, call->now};
}

static Need need_of_flow(const Call *call, int limit, Loading loading)
{
    double excess_mw = loading_excess_mw(loading),
           trial_mw = fmax(1, round(TRIAL_SHARE * fabs(loading.flow_mw)));
    notes_add(call->notes, "%s carries %s MW, %s.", call_limit_name(call, limit),
              number_mw(fabs(loading.flow_mw)).text,
              excess_mw > 0
                  ? arena_printf(call->arena, "%s over its limit", number_mw(excess_mw).text)
                  : arena_printf(call->arena, "within its limit. The units listed would take %s MW off it",
                                 number_mw(request_number(call->request, "mw", trial_mw)).text));
    return (Need){limit, loading.flow_mw < 0 ? -1 : 1, excess_mw > 0 ? excess_mw : trial_mw, call->now};
}

/* Finds the need of the named line. Among its own limit and its binding post-contingency limits, the one that
 * is exceeded the most counts. */
static bool need_of_line(const Call *call, const FlowsNow *flows, Need *need)
{
    int limit = 0;
    if (!limit_named(call->grid, request_text(call->request, "line"), NULL, &limit, call->error))
        return false;
    Loading loading = loading_of(&flows->state, flows->flow_mw, limit);
    const char *name = limit_name(limit_numbered(call->grid, limit));
    EACH (const Constraint, each, flows->current->constraints) {
        if (limit_name(limit_numbered(call->grid, each->limit)) != name)
            continue;
        Loading other = loading_of(&flows->state, flows->flow_mw, each->limit);
        if (loading_excess_mw(other) > loading_excess_mw(loading)) {
            loading = other;
            limit = each->limit;
        }
    }
    *need = need_of_flow(call, limit, loading);
    return true;
}

static bool need_of_pocket(const Call *call, const PostContingency *post, Need *need)
{
    const char *lost = contingency_name(call->grid, post->contingency);
    const Pocket *worst = NULL;
    EACH (const Pocket, pocket, post->pockets)
        worst = !worst || pocket->stranded_mw > worst->stranded_mw ? pocket : worst;
    if (!worst)
        return FAIL(call->error, "the loss of %s would cut no load off; name the line to relieve", lost);
    notes_add(call->notes, "The loss of %s would leave %s %s MW short. Only units there can help.", lost,
              call->grid->buses.items[worst->bus].name, number_mw(worst->stranded_mw).text);
    *need = (Need){NO_LIMIT, 1, worst->stranded_mw, call->now,
                   .factors = post_contingency_pocket_factors(call->arena, post, worst)};
    return true;
}

/* Finds the need after a contingency: the overload of the named line, or with no line the load that would be
 * cut off. */
static bool need_after(const Call *call, const FlowsNow *flows, Need *need)
{
    const char *line = request_text(call->request, "line"), *after = request_text(call->request, "after");
    int contingency = 0, limit = 0;
    if (!limit_contingency_named(call->grid, after, &contingency, call->error) ||
        (line && !limit_named(call->grid, line, after, &limit, call->error)))
        return false;
    Separator separator = separator_new(call->arena, &flows->state);
    PostContingency post = post_contingency(call->arena, &separator, flows->flow_mw, contingency);
    if (!line)
        return need_of_pocket(call, &post, need);
    if (!post.flow_mw)
        return FAIL(
            call->error,
            "the flows after the loss of %s cannot be found, because the reactances that are left cancel out",
            after);
    int branch = limit - limit_after(call->grid, contingency, 0);
    double limit_mw = limit_emergency_mw(call->grid, flows->state.ratings, contingency, branch);
    *need = need_of_flow(call, limit, (Loading){post.flow_mw[branch], .limit_mw = limit_mw});
    need->factors = post_contingency_branch_factors(call->arena, &post, branch);
    return true;
}

static bool need_from_request(const Call *call, Need *need, Instant *time)
{
    FlowsNow flows;
    if (!request_text(call->request, "line") && !request_text(call->request, "after")) {
        *need = need_of_system(call, time);
        return true;
    }
    return call_flows_now(call, &flows) &&
           (request_text(call->request, "after") ? need_after : need_of_line)(call, &flows, need);
}

static void add_candidate(const Call *call, const SolvedInterval *solved, const Candidate *each, int rank,
                          double total_mw, Need need)
{
    const Resource *unit = &call->grid->resources.items[each->resource];
    double move_mw = each->to_mw - each->from_mw;
    TABLE_ADD(call->table, cell_number(rank), cell_text(unit->name), cell_text(move_mw > 0 ? "min" : "max"),
              cell_number(each->to_mw), cell_number(published(move_mw)),
              cell_number(round(1000 * each->effectiveness) / 1000),
              cell_number(published(fabs(move_mw) * each->effectiveness)), cell_number(published(total_mw)),
              cell_number(published(each->price)), cell_number(published(each->cost)),
              cell_number(ceil(each->minutes)), cell_text(candidate_sources[each->source].word),
              cell_text(whys[dispatch_reason(solved, each->resource).why].word),
              cell_text(need.limit == NO_LIMIT ? NULL : limit_name(limit_numbered(call->grid, need.limit))));
}

bool handle_candidates(Call *call)
{
    static const Column columns[] = {
        {"rank", COLUMN_INTEGER},
        {"resource"},
        {"bound"},
        {"mw", COLUMN_MW},
        {"move_mw", COLUMN_MW},
        {"effectiveness", COLUMN_NUMBER},
        {"relief_mw", COLUMN_MW},
        {"total_mw", COLUMN_MW},
        {"price", COLUMN_PRICE},
        {"cost", COLUMN_PRICE},
        {"minutes", COLUMN_INTEGER},
        {"source"},
        {"why"},
        {"line"},
    };
    Instant time = earlier(call->now, case_span(call->grid).to - 1);
    Need need = {NO_LIMIT};
    SolvedInterval solved;
    if (!need_from_request(call, &need, &time))
        return false;
    need.mw = request_number(call->request, "mw", need.mw);
    if (need.mw <= 0)
        return FAIL(call->error, "--mw must be above 0");
    if (!engine_solved_interval_now(call->engine, call->arena, time, &solved, call->error))
        return false;
    Candidates ranked = candidates_rank(&solved, need);
    double total_mw = 0;
    TABLE_START(call->table, columns);
    EACH (const Candidate, each, ranked)
        add_candidate(call, &solved, each, (int)(each - ranked.items) + 1,
                      total_mw += fabs(each->to_mw - each->from_mw) * each->effectiveness, need);
    if (isfinite(need.mw) && total_mw < need.mw - 0.05)
        notes_add(call->notes, "All the units together give only %s MW of the relief that is needed.",
                  number_mw(total_mw).text);
    return true;
}
