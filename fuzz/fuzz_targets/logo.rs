#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| leona::fuzzing::front_end(leona::Language::Logo, bytes));
