#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| pidbg::fuzzing::program("imp", bytes));
