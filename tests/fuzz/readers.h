/* Every parser of our own, behind one function, for libFuzzer and for the test of its finds. */
#pragma once

#include "common/file.h"

/* Returns whether the reader took the input. It ends the process if there is no such reader. */
bool reader_takes(const char *reader, const char *bytes, size_t size, Error *error);
