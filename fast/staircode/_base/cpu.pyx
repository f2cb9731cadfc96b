"""What the processor can run, and what a thread needs first."""

cdef extern from *:
    """
    #ifdef STAIRCODE_AVX
    #define HAS_AVX2 __builtin_cpu_supports("avx2")
    #define HAS_AVX512 (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq"))
    #define HAS_VNNI (__builtin_cpu_supports("avx512vnni") && __builtin_cpu_supports("avx512vpopcntdq"))
    #else
    #define HAS_VNNI 0
    #define HAS_AVX2 0
    #define HAS_AVX512 0
    #endif
    """
    bint HAS_AVX2, HAS_AVX512, HAS_VNNI


def instruction_sets():
    """The builds of the wide kernels that run here, from narrow to wide."""
    runs = {"baseline": True, "avx2": HAS_AVX2, "avx512": HAS_AVX512, "avx512vnni": HAS_AVX512 and HAS_VNNI}
    return [name for name in runs if runs[name]]


cdef extern from "<exception>" namespace "std":
    int uncaught_exceptions()


def prepare_thread():
    """Allocate this thread's C++ exception state now.

    Otherwise the first `bad_alloc` would do it, with no memory left, and the process would abort.
    """
    return uncaught_exceptions()
