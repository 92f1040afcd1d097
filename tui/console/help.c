/* Fills the console's help dialog: the keys of the active keymap, and the pages on commands. */
#include "tui/console/help.h"

#include <string.h>

#include "common/help_pages.h"
#include "common/usage.h"

/* The columns inside a dialog on a terminal 80 wide. */
enum { PAGE_WIDTH = 76 };

static HelpPage new_page(Arena *arena, const Command *table)
{
    return (HelpPage){table, ":", PAGE_WIDTH, {arena}};
}

static bool applies(const Keymap *keymap, const Binding *binding, const char *context, bool with_global)
{
    if (!binding->line || strcmp(binding->context, context) == 0)
        return binding->line;
    return with_global && strcmp(binding->context, "global") == 0 &&
           !keymap_find(keymap, context, binding->keys);
}

static const char *meaning_of(const Keymap *keymap, const Binding *binding)
{
    const Request *request = &binding->request;
    if (action_of(keymap->table, request->command) == ACTION_OPEN)
        return request->command->parameters[0]->choices[request_choice(request, "pane")].meaning;
    return request->arguments.count ? binding->line : request->command->summary;
}

/* One line for each command, with all of its keys. */
static void add_keys(Dialog *dialog, const Keymap *keymap, const char *context, bool with_global)
{
    Names listed = {0};
    EACH (const Binding, binding, keymap->bindings) {
        if (!applies(keymap, binding, context, with_global) ||
            !names_add(&listed, &dialog->arena, binding->line))
            continue;
        Buffer keys = {.arena = &dialog->arena};
        EACH (const Binding, other, keymap->bindings)
            if (applies(keymap, other, context, with_global) && text_same(other->line, binding->line))
                buffer_join(&keys, ", ", other->keys);
        dialog_add_lines(dialog, EMPHASIS_NONE,
                         arena_printf(&dialog->arena, "  %-18s %s", keys.bytes, meaning_of(keymap, binding)));
    }
}

static void add_heading(Dialog *dialog, const char *heading)
{
    dialog_add_lines(dialog, EMPHASIS_NONE, "");
    dialog_add_prose(dialog, EMPHASIS_STRONG, heading);
}

void help_show_keys(Dialog *dialog, const Keymap *keymap, const char *pane, const char *address)
{
    dialog_open(dialog, "Help");
    dialog_add_prose(dialog, EMPHASIS_STRONG, arena_printf(&dialog->arena, "Keys (%s keymap)", keymap->name));
    add_keys(dialog, keymap, pane, true);
    add_heading(dialog, "In a preview, a result or the help");
    add_keys(dialog, keymap, "dialog", false);
    add_heading(dialog, "In a form, the prompt or the filter");
    add_keys(dialog, keymap, "edit", false);
    add_heading(dialog, "Commands for the prompt");
    HelpPage page = new_page(&dialog->arena, keymap->table);
    help_add_overview(&page);
    dialog_add_lines(dialog, EMPHASIS_NONE, buffer_text(&page.text));
    add_heading(dialog, "The backend");
    dialog_add_prose(dialog, EMPHASIS_NONE, arena_printf(&dialog->arena, "  %s", address));
}

void help_show_command(Dialog *dialog, const Command *command)
{
    dialog_open(dialog, command_spelling(command));
    Buffer text = {&dialog->arena};
    usage_add_command(&text, "", command, PAGE_WIDTH);
    dialog_add_lines(dialog, EMPHASIS_NONE, buffer_text(&text));
}

bool help_show_topic(Dialog *dialog, const Command *table, const Words *topic, Error *error)
{
    Arena scratch = {0};
    HelpPage page = new_page(&scratch, table);
    bool ok = help_add_topic(&page, topic, error);
    if (ok) {
        dialog_open(dialog,
                    arena_printf(&scratch, "Help: %s%s%s", topic->items[0], topic->count > 1 ? " " : "",
                                 topic->count > 1 ? topic->items[1] : ""));
        dialog_add_lines(dialog, EMPHASIS_NONE, buffer_text(&page.text));
    }
    arena_free(&scratch);
    return ok;
}
