/* A plugin in C. It leaves the optional method out, so the host's body serves for that. */

#define SYNTH_ABI_IMPLEMENT
#include "synth.h"

#include <stdlib.h>

static AbiResult_unit_AbiString play(void *data, AbiSliceMut_u8 samples) {
    const uint8_t *gain = data;
    for (size_t i = 0; i < samples.len; i++) samples.ptr[i] = i % 2 ? 0 : *gain;
    return (AbiResult_unit_AbiString){.tag = AbiResult_unit_AbiString_Ok};
}

static const Voice clicks = {.abi_len = sizeof(Voice), .abi_drop = free, .play = play};

AbiString synth_name(void) { return (AbiString){.ptr = "clicks", .len = 6}; }

DynBox_Voice synth_voice(Ext_Options options, Shape shape, DynRef_Host host) {
    (void)shape;
    host.vtable->log(host.data, (AbiStr){.ptr = "clicking in C", .len = 13});
    uint8_t *gain = malloc(1);
    if (!gain) abort();
    *gain = Options_HAS(options, gain) ? options.ptr->gain : 1;
    return (DynBox_Voice){.data = gain, .vtable = &clicks};
}
