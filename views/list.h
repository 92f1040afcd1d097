/* The one list of panes. To add a pane, write views/NAME.c, which defines NAME_view, and add a line here. The
 * pane picker, `open` and keymap files then know it, and it needs no key of its own. */
#pragma once

#include "views/view.h"

/* The order is that of the tab bar and the pane picker. The first MISSION_COUNT have the keys 1 to 5. Left
 * and Right pass through the panes before `station`. From there on, they have a use within the pane. */
/* clang-format off */
#define EACH_VIEW(X) \
    X(notices) \
    X(curtailment) \
    X(removed_bids) \
    X(instructions) \
    X(prices) \
    X(markets) \
    X(network) \
    X(resources) \
    X(outlook) \
    X(alarms) \
    X(todo) \
    X(contingencies) \
    X(supply) \
    X(settlement) \
    X(deals) \
    X(drill) \
    X(instructor) \
    X(station) \
    X(diagram)
/* clang-format on */

#define DECLARE_VIEW(name) extern const View name##_view;
EACH_VIEW(DECLARE_VIEW)

#define NUMBER_VIEW(name) VIEW_NUMBER_##name,
enum { EACH_VIEW(NUMBER_VIEW) VIEW_COUNT, MISSION_COUNT = 5 };

extern const View *const views[VIEW_COUNT];

/* Returns views[number - 1], or for 0 a View that only names the overview. */
const View *view_numbered(int number);

/* Returns the name of the pane that has `word` as an alias, or else `word`. */
const char *view_current_name(const char *word);
