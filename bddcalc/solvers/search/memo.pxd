from bddcalc.kernel.runtime.intrinsics cimport u64

# An entry is its worth (0 when vacant), a key and a value.
cdef struct Memo:
    u64* entries
    size_t capacity
    size_t filled
    size_t key_words
    size_t value_words
    size_t most_bytes

cdef u64* find_entry(Memo* memo, u64* key) noexcept nogil
cdef void store_entry(Memo* memo, u64* key, u64* value, u64 worth) noexcept nogil
cdef void clear_memo(Memo* memo) noexcept nogil
cdef u64* _bucket(Memo* memo, u64* key) noexcept nogil
cdef u64* _least_worthy(Memo* memo, u64* key) noexcept nogil
cdef void _grow(Memo* memo) noexcept nogil
