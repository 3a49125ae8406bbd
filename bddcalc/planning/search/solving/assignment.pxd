cimport cython

from bddcalc.kernel.runtime.intrinsics cimport i64, u32, u64
from bddcalc.planning.search.solving.cofactors cimport Cofactors
from bddcalc.planning.search.solving.storage cimport Pool, Words

# The low two bits of a watcher, of a reason, and of the second word of a given constraint's record.
cdef enum:
    CLAUSE = 0
    PAIR = 1
    GROUP = 2
    TABLE = 3
    SUM = 1  # in a record, which a pair has not
    BY_SUM = 2  # in a reason, which a group gives as a pair
    ALONE = 2  # the reason of a learned unit, as if by sum 0, which does not exist

cdef enum:
    HEAD = 2  # words of a record before its literals

cdef struct Span:
    u32* data
    u32 size

cdef struct Residue:
    u64 open  # the positions on which the state depends
    u64 used  # those whose values led to it
    u32 state
    u32 table

# A sum has one too: its `used` is by how much it would pass its bound if all that is not false were true.
cdef struct Table:
    Residue now
    u32 root
    u32 record
    u32 examined, spared  # literals of its explanations
    i64* weights  # of a sum, falling
    i64 bound

cdef struct Origin:
    u64 used  # of the table that is the reason; or the literal's weight in the sum that is
    u32 reason
    u32 level
    u32 place  # on the trail

cdef struct Level:
    u32 trail_size
    size_t change_count


cdef inline u32 coded(int literal) noexcept nogil:
    return 2 * literal if literal > 0 else 1 - 2 * literal


cdef inline int signed_literal(u32 literal) noexcept nogil:
    return -<int>(literal >> 1) if literal & 1 else <int>(literal >> 1)


@cython.final
cdef class Assignment:
    cdef Pool pool
    cdef Cofactors cofactors
    cdef readonly u32 variable_count, trail_size, depth
    cdef public bint contradictory, is_learning
    cdef public u64 work
    cdef readonly u64 steps
    cdef signed char* values
    cdef Origin* origins
    cdef u32* trail
    cdef u32 propagated
    cdef Level* levels
    cdef Words* records
    cdef Words* watchers
    cdef Words* places
    cdef Words* terms
    cdef Words* scratch
    cdef Table* tables
    cdef Residue* changes
    cdef size_t change_count
    cdef Span conflict
    cdef u32* conflict_literals
    cdef int code(self, object literals) except -1
    cdef int _add_table(self, u32 index, u32 root, object literals) except -1
    cpdef int add_clause(self, object literals) except -1
    cdef int store(self, u32* literals, u32 size, u32 info) except -1 nogil
    cdef int attach(self, u32* literals, u32 size, u32 record) except -1 nogil
    cdef int _watch(self, u32 literal, u32 blocker, u32 what) except -1 nogil
    cdef void assign(self, u32 literal, u32 reason) noexcept nogil
    cdef void open_level(self) noexcept nogil
    cdef void back_to(self, u32 depth) noexcept nogil
    cdef int propagate(self) except -1 nogil
    cdef int _visit_watchers(self, u32 literal) except -1 nogil
    cdef bint _imply(self, u32 literal, u32 cause) noexcept nogil
    cdef int _visit_tables(self, u32 literal) except -1 nogil
    cdef int _follow(self, Table* table) except -1 nogil
    cdef int _add_sum(self, u32 index, object weights, object literals, i64 bound) except -1
    cdef bint _visit_sums(self, u32 literal) noexcept nogil
    cdef void _enforce(self, Table* table) noexcept nogil
    cdef Span _blame_sum(self, Table* table, u32 before, i64 lacking) noexcept nogil
    cdef int explain(self, u32 variable, bint briefly, u32* room, Span* cause) except -1 nogil
    cdef int _blame(self, Table* table, u64 used, int implied, bint briefly, u32* room) except -1 nogil
