cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u32, u64
from bddcalc.kernel.runtime.memory cimport Block


@cython.final
cdef class Arrangement:
    cdef Block memory
    cdef u32 count
    cdef double thin_bits
    cdef u32* starts  # the neighbours of v are neighbors[starts[v]] up to neighbors[starts[v + 1]]
    cdef u32* neighbors
    cdef u32* vertex_at
    cdef u32* place_of
    cdef u32* opener  # the earliest of a vertex and its neighbours
    cdef u32* widths  # of the frontier after each place
    cdef u32* met  # how many of a vertex's neighbours have been passed
    cdef double* prices  # by width
    cdef u64 noise
    cdef u64 work

    cdef double _set_prices(self) noexcept
    cdef void _wander(self, double temperature) noexcept
    cdef double _exchange(self, u32 place) noexcept
    cdef u32 _random(self, u32 bound) noexcept
