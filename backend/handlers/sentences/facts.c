/* The values that a sentence can name. A fact is read from the change wherever it can be, because the change
 * has the times and names as the backend resolved them, and the command only as they were typed. */
#include <string.h>

#include "backend/handlers/markets/orders.h"
#include "backend/handlers/sentences/templates.h"
#include "common/dollars.h"
#include "common/stamp.h"

enum { MOST_AREAS_NAMED = 6 };

#define TEXT(occasion, ...) arena_printf((occasion)->call->arena, __VA_ARGS__)

static const char *argument(const Occasion *occasion, const char *name)
{
    return occasion->request ? request_text(occasion->request, name) : NULL;
}

static const char *brief_time(const Occasion *occasion, Instant time)
{
    return TEXT(occasion, "%s", time_brief(time, occasion->time).text);
}

static const char *mw_text(const Occasion *occasion, double mw)
{
    return isfinite(mw) ? TEXT(occasion, "%s", number_mw(mw).text) : NULL;
}

/* Returns "a", "a and b" or "a, b and c", or NULL if there are no words. */
static const char *listed(const Occasion *occasion, Words words)
{
    Buffer text = {.arena = occasion->call->arena};
    for (int i = 0; i < words.count; i++)
        buffer_join(&text, i + 1 < words.count ? ", " : " and ", words.items[i]);
    return text.length ? text.bytes : NULL;
}

static const Record *record_of(const Occasion *occasion)
{
    return &occasion->change->record;
}

static const Annotation *first_annotation(const Occasion *occasion)
{
    static const Annotation none = {.deficiency_mw = NAN};
    return occasion->change->annotations.count ? occasion->change->annotations.items : &none;
}

static Window window_of(const Change *change)
{
    if (change->kind == CHANGE_OPEN)
        return change->record.window;
    if (change->kind == CHANGE_CORRECTION)
        return change->correction.window;
    if (change->deals.count)
        return change->deals.items[0].window;
    return change->bids.count ? change->bids.items[0].bid.window : (Window){0, NEVER};
}

/* "from 18:30 until 21:00". A start that is not in the future goes without saying, unless all is past. */
static const char *window(const Occasion *occasion)
{
    Window span = window_of(occasion->change);
    Buffer text = {.arena = occasion->call->arena};
    if (span.from > occasion->time || occasion->change->kind == CHANGE_CORRECTION)
        buffer_printf(&text, "from %s", brief_time(occasion, span.from));
    if (span.to != NEVER)
        buffer_join(&text, " ", TEXT(occasion, "until %s", brief_time(occasion, span.to)));
    return text.bytes;
}

/* The equipment, area or market that the record names, or NULL if it is about all of them. */
static const char *name_in(const Occasion *occasion, const Record *record)
{
    const char *name = order_subject(occasion->call, record);
    return text_same(name, "all") ? NULL : name;
}

static const char *named(const Occasion *occasion)
{
    return name_in(occasion, record_of(occasion));
}

static const char *subject(const Occasion *occasion)
{
    if (occasion->change->kind != CHANGE_OPEN)
        return NULL;
    return named(occasion) ? named(occasion) : "all areas";
}

/* The earlier record that the change ends, replaces or reads back: "outage 2 (PASS_1)". */
static const char *earlier_record(const Occasion *occasion)
{
    const Record *given = record_of(occasion);
    int id = occasion->change->kind == CHANGE_OPEN ? given->replaces : given->id;
    const Record *found = occasion->is_undone ? NULL : desk_find(occasion->call->desk, given->kind, id);
    const char *label = TEXT(occasion, "%s %d", record_kinds[given->kind].meaning, id);
    if (found && found->kind == RECORD_NOTICE)
        return TEXT(occasion, "%s (%s)", level_title(found->notice.level), label);
    return found && name_in(occasion, found) ? TEXT(occasion, "%s (%s)", label, name_in(occasion, found))
                                             : label;
}

static const char *level(const Occasion *occasion)
{
    return level_title(record_of(occasion)->notice.level);
}

static const char *options(const Occasion *occasion)
{
    static const char *const powers[] = {[OPTION_SUSPEND] = "the markets suspended",
                                         [OPTION_BLACK_START] = "black start authorized",
                                         [OPTION_MANUAL_SHED] = "control of manual load shedding",
                                         [OPTION_CURTAILABLE] = "curtailable demand called"};
    Words taken = {0};
    for (int option = 0; option < COUNT(powers); option++)
        if (notice_has_option(&record_of(occasion)->notice, (NoticeOption)option))
            PUSH(occasion->call->arena, taken, powers[option]);
    return listed(occasion, taken);
}

static const char *order(const Occasion *occasion)
{
    const Instruction *given = &record_of(occasion)->instruction;
    const char *least = mw_text(occasion, given->min_mw), *most = mw_text(occasion, given->max_mw);
    if (given->move != MOVE_BOUND)
        return given->move == MOVE_START ? "to start and stay on" : "to shut down and stay off";
    if (least && most)
        return given->min_mw == given->max_mw ? TEXT(occasion, "to exactly %s MW", least)
                                              : TEXT(occasion, "to between %s and %s MW", least, most);
    return TEXT(occasion, "to at %s %s MW", least ? "least" : "most", least ? least : most);
}

static const char *derate(const Occasion *occasion)
{
    const Derate *terms = &record_of(occasion)->derate;
    Arena *arena = occasion->call->arena;
    Words bounds = {0};
    if (isfinite(terms->max_mw))
        PUSH(arena, bounds, TEXT(occasion, "at most %s MW", number_mw(terms->max_mw).text));
    if (isfinite(terms->min_mw))
        PUSH(arena, bounds, TEXT(occasion, "a minimum of %s MW", number_mw(terms->min_mw).text));
    if (terms->ramp_mw_per_min > 0)
        PUSH(arena, bounds,
             TEXT(occasion, "a ramp of %s MW a minute", number_mw(terms->ramp_mw_per_min).text));
    return listed(occasion, bounds);
}

static const char *flow_limit(const Occasion *occasion)
{
    const LimitOrder *limit = &record_of(occasion)->limit_order;
    bool is_reverse = argument(occasion, "reverse") || isinf(limit->max_mw);
    return mw_text(occasion, fabs(is_reverse ? limit->min_mw : limit->max_mw));
}

static const char *limit_state(const Occasion *occasion)
{
    return flow_limit(occasion) ? TEXT(occasion, "is limited to %s MW", flow_limit(occasion))
                                : "has its limit released";
}

static const char *removed(const Occasion *occasion)
{
    const Removal *removal = &record_of(occasion)->removal;
    return TEXT(occasion, "%s %s", removal->market == BID_MARKET_DAM ? "day-ahead" : "real-time",
                products[removal->product].word);
}

static double figure_mw(const Occasion *occasion)
{
    return occasion->request ? request_number(occasion->request, "mw", NAN)
                             : or_else(record_mw(record_of(occasion)), 0);
}

static const char *size(const Occasion *occasion)
{
    return mw_text(occasion, fabs(figure_mw(occasion)));
}

static const char *signed_size(const Occasion *occasion)
{
    return size(occasion) ? TEXT(occasion, "%s%s", figure_mw(occasion) < 0 ? "-" : "+", size(occasion))
                          : NULL;
}

static const char *raises(const Occasion *occasion)
{
    return figure_mw(occasion) < 0 ? "lowers" : "raises";
}

/* "500 MW of load in NORTH", or "500 MW of load (NORTH 300, SOUTH 200)". */
static const char *load(const Occasion *occasion)
{
    const Case *grid = occasion->call->grid;
    Buffer shares = {.arena = occasion->call->arena};
    const char *last = NULL;
    double total_mw = 0;
    int count = 0;
    for (int a = 0; a < grid->areas.count && occasion->change->kind == CHANGE_SHED; a++) {
        double mw = fabs((double)occasion->change->shed.areas[a].shed / 10);
        if (mw == 0)
            continue;
        count++;
        total_mw += mw;
        last = grid->areas.items[a].name;
        buffer_join(&shares, ", ", TEXT(occasion, "%s %s", last, number_mw(mw).text));
    }
    if (!count)
        return NULL;
    Label total = number_mw(total_mw);
    if (count > MOST_AREAS_NAMED)
        return TEXT(occasion, "%s MW of load in %d areas", total.text, count);
    return count == 1 ? TEXT(occasion, "%s MW of load in %s", total.text, last)
                      : TEXT(occasion, "%s MW of load (%s)", total.text, shares.bytes);
}

static const char *verdict(const Occasion *occasion)
{
    return occasion->change->read_back.wrong ? "WRONG" : "correct";
}

static const char *coordinators(const Occasion *occasion)
{
    int count = occasion->change->annotations.count;
    return count == 1 ? first_annotation(occasion)->subject : TEXT(occasion, "%d coordinators", count);
}

static const char *alarms(const Occasion *occasion)
{
    const char *kind = argument(occasion, "kind"), *about = argument(occasion, "subject");
    const char *which = text_same(kind, "all") ? "all alarms" : TEXT(occasion, "the %s alarms", kind);
    return about ? TEXT(occasion, "%s of %s", which, about) : which;
}

static const char *shelved_to(const Occasion *occasion)
{
    Instant until = first_annotation(occasion)->until;
    return until > occasion->time ? brief_time(occasion, until) : NULL;
}

static const char *deficiency_mw(const Occasion *occasion)
{
    return mw_text(occasion, first_annotation(occasion)->deficiency_mw);
}

static const char *outgoing(const Occasion *occasion)
{
    return first_annotation(occasion)->subject;
}

static const char *minutes(const Occasion *occasion)
{
    return mw_text(occasion, 5 * request_number(occasion->request, "intervals", 1));
}

/* A rewind's entry has the time that it went back to, so a relative time cannot be resolved again. */
static const char *moment(const Occasion *occasion)
{
    const char *typed = argument(occasion, "time");
    return *typed == '-' ? brief_time(occasion, occasion->time) : typed;
}

static const char *product_or_energy(const Occasion *occasion)
{
    return argument(occasion, "product") ? argument(occasion, "product") : "energy";
}

static const char *node_or_all(const Occasion *occasion)
{
    return text_same(argument(occasion, "node"), "all") ? "energy" : argument(occasion, "node");
}

static const struct {
    const char *name;
    const char *(*value)(const Occasion *occasion);
} facts[] = {
    {"window", window},
    {"subject", subject},
    {"named", named},
    {"record", earlier_record},
    {"level", level},
    {"options", options},
    {"order", order},
    {"derate", derate},
    {"flow_limit", flow_limit},
    {"limit_state", limit_state},
    {"removed", removed},
    {"size", size},
    {"signed", signed_size},
    {"raises", raises},
    {"load", load},
    {"verdict", verdict},
    {"coordinators", coordinators},
    {"alarms", alarms},
    {"shelved_to", shelved_to},
    {"deficiency_mw", deficiency_mw},
    {"outgoing", outgoing},
    {"minutes", minutes},
    {"moment", moment},
    {"product_or_energy", product_or_energy},
    {"node_or_all", node_or_all},
};

static int find_fact(const char *name)
{
    for (int i = 0; i < COUNT(facts); i++)
        if (strcmp(facts[i].name, name) == 0)
            return i;
    return -1;
}

static const char *choice_text(const Occasion *occasion, const Parameter *parameter, const char *word)
{
    int choice = request_choice(occasion->request, parameter->name);
    if (parameter->choices == markets)
        return market_title((Market)choice);
    if (parameter->choices == bid_markets)
        return choice == BID_MARKET_DAM ? "day-ahead" : "real-time";
    return word;
}

/* A flag reads as its name. */
static const char *argument_text(const Occasion *occasion, const Argument *given, bool is_dollars)
{
    const Parameter *parameter = given->parameter;
    double number = 0;
    Instant time = 0;
    if (parameter->kind == VALUE_FLAG)
        return parameter->name;
    if (parameter->kind == VALUE_CHOICE)
        return choice_text(occasion, parameter, given->value);
    if (parameter->kind == VALUE_TIME && time_parse(given->value, occasion->time, &time, &(Error){0}))
        return brief_time(occasion, time);
    if (parameter->kind == VALUE_NUMBER && number_parse_typed(given->value, &number))
        return TEXT(occasion, "%s", is_dollars ? dollars_grouped(number, 2).text : number_mw(number).text);
    return given->value;
}

const char *fact_value(const Occasion *occasion, const char *name)
{
    int fact = find_fact(name);
    bool is_dollars = *name == '$';
    Words values = {0};
    if (fact >= 0)
        return facts[fact].value(occasion);
    if (occasion->request)
        EACH (const Argument, given, occasion->request->arguments)
            if (strcmp(given->parameter->name, name + is_dollars) == 0)
                PUSH(occasion->call->arena, values, argument_text(occasion, given, is_dollars));
    return listed(occasion, values);
}

bool fact_exists(const Command *command, const char *name)
{
    return find_fact(name) >= 0 || command_parameter(command, name + (*name == '$'));
}
