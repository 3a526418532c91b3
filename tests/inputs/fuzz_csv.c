#include "properties.h"

#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    bool accepted;
    return abort_if_broken(csv_property_broken(bytes, size, &accepted));
}
