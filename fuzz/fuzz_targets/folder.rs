#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| leona::fuzzing::folder(bytes));
