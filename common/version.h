#pragma once

#define GRIDCON_VERSION "0.1.0"
