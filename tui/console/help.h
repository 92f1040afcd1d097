/* The help, made from the active keymap and the command table. */
#pragma once

#include "tui/console/dialog.h"
#include "tui/input/keymap.h"

/* The keys that work in `pane`, in dialogs and while editing, then the everyday commands and the groups. */
void help_show_keys(Dialog *dialog, const Keymap *keymap, const char *pane, const char *address);

void help_show_command(Dialog *dialog, const Command *command);

/* Shows the page on a group, a noun, a command or "all". An unknown topic fails with a suggestion. */
bool help_show_topic(Dialog *dialog, const Command *table, const Words *topic, Error *error);
