#if defined(__x86_64__) && !defined(AMQFT_FINDS_WIDTH)
#define AMQFT_FINDS_WIDTH
/* The bits of the widest vectors that the processor has and the system saves, or 0 at first. */
static int AMQFT_width;

__attribute__((noinline)) static int AMQFT_find_width(void) {
    const unsigned fma_xsave_avx = 0x18001000, avx2 = 0x20, avx512_f_dq_vl = 0x80030000;
    const unsigned ymm_state = 0x06, zmm_state = 0xe6;
    unsigned last = 0, a = 0, b = 0, c = 0, d = 0;
    int bits = 128;
    __asm__("cpuid" : "=a"(last), "=b"(b), "=c"(c), "=d"(d) : "a"(0));
    __asm__("cpuid" : "=a"(a), "=b"(b), "=c"(c), "=d"(d) : "a"(1));
    if (last >= 7 && (c & fma_xsave_avx) == fma_xsave_avx) {
        __asm__("cpuid" : "=a"(a), "=b"(b), "=c"(c), "=d"(d) : "a"(7), "c"(0));
        __asm__ __volatile__("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
        if ((b & avx2) && (a & ymm_state) == ymm_state)
            bits = 256;
        if (bits == 256 && (b & avx512_f_dq_vl) == avx512_f_dq_vl && (a & zmm_state) == zmm_state)
            bits = 512;
    }
    __atomic_store_n(&AMQFT_width, bits, __ATOMIC_RELAXED);
    return bits;
}
#endif
