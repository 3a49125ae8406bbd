from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

ctypedef uint8_t u8
ctypedef uint32_t u32
ctypedef uint64_t u64
ctypedef int64_t i64

cdef extern from "intrinsics.h" nogil:
    void prefetch "bdd_prefetch"(const void* address)
    void prefetch_for_write "bdd_prefetch_for_write"(const void* address)
    i64 atomic_add "bdd_atomic_add"(i64* counter, i64 amount)  # gives the old value
    i64 atomic_swap "bdd_atomic_swap"(i64* cell, i64 value)
    i64 atomic_load "bdd_atomic_load"(i64* cell)
    void spin_pause "bdd_spin_pause"()
    void yield_thread "bdd_yield_thread"()
    int popcount "bdd_popcount"(u64 bits)
    int lowest_bit "bdd_lowest_bit"(u64 nonzero)
    int highest_bit "bdd_highest_bit"(u64 nonzero)
    u64 multiply_high "bdd_multiply_high"(u64 left, u64 right)

    const bint HAS_PAGES "BDD_HAS_PAGES"
    void* map_pages "bdd_map_pages"(void* old, size_t old_size, size_t size)
    void unmap_pages "bdd_unmap_pages"(void* pages, size_t size)
    void trim_heap "bdd_trim_heap"()


cdef inline u64 scramble(u64 key) noexcept nogil:
    # A hash whose high bits depend on the whole key.
    key *= 0x9E3779B97F4A7C15ULL
    return (key ^ (key >> 32)) * 0xD6E8FEB86659FD93ULL
