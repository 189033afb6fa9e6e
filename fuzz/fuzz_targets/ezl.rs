#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    pidbg::fuzzing::program("ezl", bytes);
    pidbg::fuzzing::program("c", bytes);
});
