/* BLAKE2b, for the journal's chain and for tokens. */
#pragma once

#include <stddef.h>

typedef struct {
    char hex[65];
} Digest;

/* Of the digest before, which may be empty, and then the bytes. */
Digest digest_after(Digest before, const void *bytes, size_t size);
Digest digest_of_text(const char *text);

/* 256 random bits. */
Digest digest_random(void);
