/* Builds the files of keymaps/ into the program, so that the console runs from any folder. The assembler
 * reads them, so the Makefile lists them as prerequisites of this object. */
#include "tui/input/keymap_files.h"

#define EMBED(symbol, path)                                                                                  \
    __asm__(".pushsection .rodata\n" #symbol ": .incbin \"" path "\"\n.byte 0\n.popsection");                \
    extern const char symbol[] /* NOLINT(bugprone-macro-parentheses) */

EMBED(default_keymap_text, "keymaps/default");
EMBED(vi_keymap_text, "keymaps/vi");
EMBED(emacs_keymap_text, "keymaps/emacs");

const Choice built_in_keymaps[] = {
    {"default", default_keymap_text}, {"vi", vi_keymap_text}, {"emacs", emacs_keymap_text}, {0}};
