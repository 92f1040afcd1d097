/* The help, made from the active keymap and the command table. */
#pragma once

#include "tui/console/dialog.h"
#include "tui/input/keymap.h"

/* The keys that work in `pane`, in dialogs and while editing, then every command. */
void help_show_keys(Dialog *dialog, const Keymap *keymap, const char *pane, const char *address);

void help_show_command(Dialog *dialog, const Command *command);
