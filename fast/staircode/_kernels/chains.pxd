from staircode._kernels.kdtree cimport MAX_LEVELS

cdef enum:
    ANCHORS = 128


cdef class Chains:
    cdef list storage
    cdef const double[:, ::1] between  # the chain keys between the anchors
    # All that a slot (level 0) or a box (above it) holds is joined to its anchor at its reach.
    cdef double* reaches[MAX_LEVELS + 1]
    cdef unsigned char* anchors[MAX_LEVELS + 1]
