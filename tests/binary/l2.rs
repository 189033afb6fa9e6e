//! L2, through the real binary.
