/* The version of both programs. The Makefile reads it from here for the packages. */
#pragma once

#define GRIDCON_VERSION "0.1.0"
