/* PSS/E RAW files, versions 32 to 35. gridcon-raw(5) lists what is read, and the conventions. */
#pragma once

#include "backend/formats/network_file.h"

/* Whether a network file is to be read as RAW rather than as MATPOWER's. */
bool psse_is_raw(const File *file);

NetworkReader psse_read;
