/* MATPOWER case files, format version 2. gridcon-case(5) lists the conventions and the defaults. */
#pragma once

#include "backend/formats/network_file.h"

NetworkReader matpower_read;
