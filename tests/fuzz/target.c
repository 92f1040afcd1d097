/* For libFuzzer. FUZZ_READER names the reader. A refusal must have a message that is safe to show. */
#include <stdlib.h>

#include "common/text.h"
#include "tests/fuzz/readers.h"

int LLVMFuzzerTestOneInput(const char *bytes, size_t size);

int LLVMFuzzerTestOneInput(const char *bytes, size_t size)
{
    Error error = {0};
    if (!reader_takes(getenv("FUZZ_READER"), bytes, size, &error) &&
        (!*error.message || !text_is_safe(error.message)))
        abort();
    return 0;
}
