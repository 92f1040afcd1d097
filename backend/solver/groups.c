/* Bounds on several resources together: least <= the sum of their outputs <= most, relaxed at a penalty.
 *
 * Imports at $10 and $20 behind a scheduling limit of 100 MW, in a $50 market, give 100 MW of the first. If
 * the first could give more, the limit's shadow price is $40, and the price at their bus is $10. */
#include "backend/solver/model.h"

static Link *enforce(const Model *model, Period *period, const Group *group, bool with_awards)
{
    double fixed_mw = 0;
    EACH (const int, r, group->resources)
        fixed_mw += period->fixed_mw[*r];
    Link *link = period_add_link(model, period, 0, with_awards ? -INFINITY : group->least_mw - fixed_mw,
                                 group->most_mw - fixed_mw);
    BidStep *beyond = NEW(model->arena, BidStep, 1);
    *beyond = (BidStep){UNLIMITED_MW, group->penalty, group->bus < 0 ? PRIORITY_SELF : PRIORITY_NONE};
    for (int sign = -1; sign <= 1; sign += 2)
        link_add(model, link, period_add_extra(model, period, beyond, 1), sign);
    EACH (const int, r, group->resources) {
        if (model->place_of[*r] < 0)
            continue;
        Position *position = model_position(model, period, *r);
        position_open(position, -INFINITY, INFINITY);
        period_activate(model, period, position);
        position->budgeted = true;
        link_add(model, link, position, 1);
        OfferAwards *offered = with_awards ? awards_of_resource(model, period, *r) : NULL;
        for (Service service = 0; offered && service <= SERVICE_NON_SPIN; service++)
            link_add(model, link, &offered->awards[service], 1);
    }
    return link;
}

/* Awards count towards a scheduling point's upper limit but not its lower, so it has a row for each. */
void groups_enforce(const Model *model, Period *period)
{
    period->groups = NEW(model->arena, GroupRows, period->input->groups.count);
    for (int i = 0; i < period->input->groups.count; i++) {
        Group group = period->input->groups.items[i];
        if (group.bus >= 0) {
            period->groups[i].with_awards = enforce(model, period, &group, true);
            group.most_mw = INFINITY;
        }
        period->groups[i].plain = enforce(model, period, &group, false);
    }
}

void groups_price(const Period *period, Arena *arena, DispatchResult *result)
{
    for (int i = 0; i < period->input->groups.count; i++) {
        int bus = period->input->groups.items[i].bus;
        double price = bus < 0 ? 0 : -period->groups[i].with_awards->dual - period->groups[i].plain->dual;
        if (fabs(price) <= PRICE_TOLERANCE)
            continue;
        result->lmp[bus] -= price;
        PUSH(arena, result->ties, (TiePrice){bus, price});
    }
}
