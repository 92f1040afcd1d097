/* The keymaps that are built into the program. */
#pragma once

#include "common/names.h"

/* Each `word` is the name of a keymap, and its `meaning` is the text of its file. */
extern const Choice built_in_keymaps[];
