/* Finds the shortfalls in an outlook, and the notice that they support. */
#include "backend/analysis/shortfall.h"

#include "backend/analysis/restoration.h"
#include "backend/operations/notice.h"

/* A smaller shortfall is rounding. */
#define LEAST_SHORT_MW 0.5

#define SHORTFALL_ENDS_AFTER (30 * MINUTE)
#define GAP_REACH (30 * MINUTE)

static double margin_mw(const OutlookPoint *point)
{
    return point->capacity_mw - point->load_mw;
}

/* Returns the first shortfall among the points from `first`, that begins before `begins_by`. */
static Shortfall find_shortfall(const OutlookPoint *first, const OutlookPoint *end, Instant begins_by)
{
    Shortfall found = {{NEVER, NEVER}, first, NEVER};
    for (const OutlookPoint *each = first; each < end; each++) {
        bool has_begun = shortfall_exists(&found);
        if (has_begun ? each->window.from - SHORTFALL_ENDS_AFTER >= found.window.to
                      : each->window.from >= begins_by)
            break;
        if (outlook_short_mw(each) < LEAST_SHORT_MW) {
            if (!has_begun && margin_mw(each) < margin_mw(found.deepest))
                found.deepest = each;
            continue;
        }
        if (!has_begun || outlook_short_mw(each) > outlook_short_mw(found.deepest))
            found.deepest = each;
        found.window = (Window){earlier(found.window.from, each->window.from), each->window.to};
        if (each->unmet_mw < LEAST_SHORT_MW)
            continue;
        found.unmet_from = earlier(found.unmet_from, each->window.from);
        if (!found.most_unmet || each->unmet_mw > found.most_unmet->unmet_mw)
            found.most_unmet = each;
    }
    return found;
}

/* Until an emergency releases its resources the markets count without them. So the figures call for no
 * outages before one is declared. docs/tariff.md lists the thresholds. */
static int supported_level(const Assessment *assessment, const Desk *desk, bool overloaded)
{
    const Tariff *tariff = &desk->grid->tariff;
    const Shortfall *first = &assessment->first;
    const OutlookPoint *present = assessment->present;
    Instant now = assessment->now;
    const Record *notice = notice_highest(desk, now);
    bool is_released = notice && level_is_emergency(notice->notice.level);
    if (desk_shed_mw(desk) > 0 || (is_released && first->unmet_from <= now + 10 * MINUTE))
        return LEVEL_EEA3_ORDERED;
    if (is_released && (first->unmet_from <= now + 30 * MINUTE ||
                        present->reserve_mw < tariff->spin_share * present->required_mw))
        return LEVEL_EEA3;
    if (first->window.from <= now + HOUR)
        return first->window.from <= now ? LEVEL_EEA2 : LEVEL_EEA1;
    if (overloaded)
        return LEVEL_TRANSMISSION_EMERGENCY;
    if (shortfall_exists(first) || shortfall_exists(&assessment->next))
        return LEVEL_EEA_WATCH;
    return margin_mw(first->deepest) < tariff->flex_alert_margin * first->deepest->required_mw
               ? LEVEL_FLEX_ALERT
               : -1;
}

/* Load comes back higher than it left, so the spare capacity must carry that pickup too. It also comes back
 * before RTD can follow, so one step must not take the frequency down to the relays' setting. */
static double carried_mw(const Assessment *assessment, const Desk *desk, Instant first_open)
{
    double spare_mw = INFINITY;
    EACH (const OutlookPoint, point, assessment->outlook)
        if (point->window.from >= first_open && point->window.from < first_open + HOUR)
            spare_mw = fmin(spare_mw, point->spare_mw);
    if (!case_responds(desk->grid, assessment->now))
        return floor(spare_mw);
    const Tariff *tariff = &desk->grid->tariff;
    double mw_per_hz = 10 * tariff->frequency_response_share * assessment->present->load_mw;
    return floor(fmin(spare_mw, (NOMINAL_HZ - tariff->relay_hz) * mw_per_hz) / (1 + tariff->pickup_share));
}

Assessment assess_outlook(Outlook outlook, const Desk *desk, Instant now, Instant first_open, bool overloaded)
{
    const OutlookPoint *present = outlook.items, *end = outlook.items + outlook.count;
    while (present + 1 < end && present[1].window.from <= now)
        present++;
    Instant near_end = present->window.from + OUTLOOK_NEAR;
    Assessment assessment = {now, outlook, present, find_shortfall(present, end, near_end)};
    bool is_short = shortfall_exists(&assessment.first);
    const OutlookPoint *after = present;
    while (after < end && after->window.from < (is_short ? assessment.first.window.to : near_end))
        after++;
    assessment.next = find_shortfall(after, end, NEVER);
    assessment.level = supported_level(&assessment, desk, overloaded);
    assessment.until = hour_start(
        later(is_short ? earlier(assessment.first.window.to, near_end) : 0, now + HOUR) + HOUR - 1);
    for (const OutlookPoint *point = present; point < end; point++)
        if (point->window.from >= first_open && point->window.from < first_open + GAP_REACH)
            assessment.gap_mw = fmax(assessment.gap_mw, point->unmet_mw);
    assessment.carried_mw = carried_mw(&assessment, desk, first_open);
    assessment.restorable_mw = restoration_most_mw(desk, assessment.carried_mw, now);
    return assessment;
}
