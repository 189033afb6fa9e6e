//! C and EZL, through the real binary.
