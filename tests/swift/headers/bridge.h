#include "niflheim.h"
#include "sailfin.h"
#include "swift.h"
#include "synoema.h"
#include "x07_abi_v2.h"

static inline bool is_the_hash(uint64_t hash) { return hash == EMBEDDED_SWIFT_ABI_H; }
