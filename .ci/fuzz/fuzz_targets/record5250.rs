#![no_main]
libfuzzer_sys::fuzz_target!(|data: &[u8]| detscope::fuzz::record5250(data));
