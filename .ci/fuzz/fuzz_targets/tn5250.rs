#![no_main]
libfuzzer_sys::fuzz_target!(|data: &[u8]| detscope::fuzz::tn5250(data));
