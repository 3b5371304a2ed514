/* QEMU's mps2-an385 has more. The stack is at the bottom, so that an overflow is a fault. */
MEMORY {
    FLASH : ORIGIN = 0x00000000, LENGTH = 1M
    STACK : ORIGIN = 0x20000000, LENGTH = 32K
    RAM   : ORIGIN = 0x20008000, LENGTH = 224K
}
_stack_start = ORIGIN(STACK) + LENGTH(STACK);
_stack_end = ORIGIN(STACK);
