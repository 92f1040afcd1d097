/* Builds the array of panes from the list in list.h. */
#include "views/list.h"

#define VIEW_ADDRESS(name) &name##_view,
const View *const views[VIEW_COUNT] = {EACH_VIEW(VIEW_ADDRESS)};
