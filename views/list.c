/* Builds the array of panes from the list in list.h, and looks panes up by number or by alias. */
#include "views/list.h"

#define VIEW_ADDRESS(name) &name##_view,
const View *const views[VIEW_COUNT] = {EACH_VIEW(VIEW_ADDRESS)};

const View *view_numbered(int number)
{
    static const View overview = {.title = "Overview",
                                  .name = "overview",
                                  .summary = "What is wrong now, what goes wrong next, and what is due"};
    return number ? views[number - 1] : &overview;
}

const char *view_current_name(const char *word)
{
    for (int v = 0; v < VIEW_COUNT; v++)
        for (int a = 0; a < MOST_ALIASES && views[v]->aliases[a]; a++)
            if (text_same(views[v]->aliases[a], word))
                return views[v]->name;
    return word;
}
