/* Loops that are written once, compiled for each width of vector, and chosen at run time. */
#ifndef BDDCALC_VECTORS_H
#define BDDCALC_VECTORS_H
#include "intrinsics.h"

enum { BDD_PORTABLE, BDD_AVX2, BDD_AVX512 };
#define BDD_LIST(...) __VA_ARGS__

#if defined(__GNUC__) && defined(__x86_64__)
#include <immintrin.h>
#define BDD_HAS_VECTORS 1
#define BDD_INLINE static inline __attribute__((always_inline))
#define BDD_FOR_AVX2 static inline __attribute__((target("avx2,popcnt")))
#define BDD_FOR_AVX512 static inline __attribute__((target("avx512f,avx512vl,avx512dq,avx512bw,popcnt")))

/* The widest vectors that both the processor and the operating system can handle. */
static inline int bdd_widest_vectors(void) {
    unsigned a, b, c, d, saved;
    if (!__get_cpuid(1, &a, &b, &c, &d) || !(c & bit_OSXSAVE) || !(c & bit_POPCNT)) return BDD_PORTABLE;
    __asm__("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
    if (!__get_cpuid_count(7, 0, &a, &b, &c, &d) || (saved & 0x06) != 0x06 || !(b & bit_AVX2)) return BDD_PORTABLE;
    unsigned wanted = bit_AVX512F | bit_AVX512VL | bit_AVX512DQ | bit_AVX512BW;
    return (saved & 0xE0) == 0xE0 && (b & wanted) == wanted ? BDD_AVX512 : BDD_AVX2;
}

/* Begins the definition of `void name(int vectors, parameters)`. */
#define BDD_LOOP(name, parameters, arguments)                                \
    BDD_INLINE void name##_portable parameters;                              \
    BDD_FOR_AVX2 void name##_avx2 parameters { name##_portable arguments; }     \
    BDD_FOR_AVX512 void name##_avx512 parameters { name##_portable arguments; } \
    static inline void name(int vectors, BDD_LIST parameters) {              \
        if (vectors == BDD_AVX512) name##_avx512 arguments;                  \
        else if (vectors == BDD_AVX2) name##_avx2 arguments;                 \
        else name##_portable arguments;                                      \
    }                                                                        \
    BDD_INLINE void name##_portable parameters
#else
#define BDD_HAS_VECTORS 0
#define BDD_INLINE static inline
#define bdd_widest_vectors() BDD_PORTABLE
#define BDD_LOOP(name, parameters, arguments) static inline void name(int vectors, BDD_LIST parameters)
#endif
#endif
