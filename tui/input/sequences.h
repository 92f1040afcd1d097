/* What the escape sequences of keys mean. This knows the forms of xterm, PuTTY, screen, tmux, rxvt and the
 * Linux console all at once, because TERM often names another terminal than the one in use. */
#pragma once

typedef struct {
    const char *key; /* a key's name without modifiers, or NULL if the sequence is unknown */
    int modifiers;   /* MODIFIER_ bits */
} SequenceKey;

/* `sequence` is one whole sequence without its ESC, such as "[1;5D" or "OP". */
SequenceKey sequence_key(const char *sequence);
