cpdef bint listening() noexcept
