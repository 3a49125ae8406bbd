/* What Cython cannot say: single instructions, atomics and page mapping. */
#ifndef BDDCALC_INTRINSICS_H
#define BDDCALC_INTRINSICS_H
#include <stdint.h>
#include <stddef.h>

#ifdef _MSC_VER
#include <intrin.h>
__declspec(dllimport) int __stdcall SwitchToThread(void);
#define bdd_prefetch(p) _mm_prefetch((const char *)(p), _MM_HINT_T0)
#define bdd_prefetch_for_write(p) bdd_prefetch(p)
#define bdd_atomic_add(p, n) _InterlockedExchangeAdd64((volatile __int64 *)(p), (n))
#define bdd_atomic_swap(p, n) _InterlockedExchange64((volatile __int64 *)(p), (n))
#define bdd_atomic_load(p) (*(volatile int64_t *)(p))
#define bdd_spin_pause() _mm_pause()
#define bdd_yield_thread() SwitchToThread()
static __inline int bdd_lowest_bit(uint64_t x) { unsigned long k; _BitScanForward64(&k, x); return (int)k; }
static __inline int bdd_highest_bit(uint64_t x) { unsigned long k; _BitScanReverse64(&k, x); return (int)k; }
#define bdd_multiply_high(a, b) __umulh(a, b)
#else
#include <sched.h>
#define bdd_prefetch(p) __builtin_prefetch(p)
#define bdd_atomic_add(p, n) __atomic_fetch_add(p, n, __ATOMIC_SEQ_CST)
#define bdd_atomic_swap(p, n) __atomic_exchange_n(p, n, __ATOMIC_SEQ_CST)
#define bdd_atomic_load(p) __atomic_load_n(p, __ATOMIC_SEQ_CST)
#define bdd_yield_thread() sched_yield()
#define bdd_lowest_bit(x) __builtin_ctzll(x)
#define bdd_highest_bit(x) (63 - __builtin_clzll(x))
#define bdd_multiply_high(a, b) ((uint64_t)(((unsigned __int128)(a) * (b)) >> 64))
#ifdef __x86_64__
#define bdd_spin_pause() __builtin_ia32_pause()
#define bdd_prefetch_for_write(p) __asm__ volatile("prefetchw (%0)" : : "r"(p))
#else
#define bdd_spin_pause() ((void)0)
#define bdd_prefetch_for_write(p) __builtin_prefetch(p, 1)
#endif
#endif

/* The processor is asked directly, since not every compiler's library has what __builtin_cpu_supports needs. */
#if defined(__GNUC__) && defined(__x86_64__)
#include <cpuid.h>
static int bdd_has_popcnt;
__attribute__((constructor)) static void bdd_look_for_popcnt(void) {
    unsigned a, b, c, d;
    __cpuid(1, a, b, c, d);
    bdd_has_popcnt = c >> 23 & 1;
}
#endif

/* The popcnt instruction where the processor has it, without needing it at build time. */
static inline int bdd_popcount(uint64_t x) {
#if defined(__GNUC__) && defined(__x86_64__)
    if (__builtin_expect(bdd_has_popcnt, 1)) {
        __asm__("popcnt %0, %0" : "+r"(x) : : "cc");
        return (int)x;
    }
#endif
    x -= x >> 1 & 0x5555555555555555u;
    x = (x & 0x3333333333333333u) + (x >> 2 & 0x3333333333333333u);
    return (int)(((x + (x >> 4)) & 0x0f0f0f0f0f0f0f0fu) * 0x0101010101010101u >> 56);
}

/* Huge pages that can grow without a copy. The address sanitizer watches only malloc. */
#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__)
#include <sys/mman.h>
#define BDD_HAS_PAGES 1
static inline void *bdd_map_pages(void *old, size_t old_size, size_t size) {
    void *pages = old ? mremap(old, old_size, size, MREMAP_MAYMOVE)
                      : mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED) return NULL;
    if (!old) madvise(pages, size, MADV_HUGEPAGE);
    return pages;
}
#define bdd_unmap_pages(pages, size) munmap(pages, size)
#else
#define BDD_HAS_PAGES 0
#define bdd_map_pages(old, old_size, size) NULL
#define bdd_unmap_pages(pages, size) ((void)0)
#endif

#if defined(__GLIBC__)
#include <malloc.h>
#define bdd_trim_heap() malloc_trim(0)
#else
#define bdd_trim_heap() ((void)0)
#endif
#endif
