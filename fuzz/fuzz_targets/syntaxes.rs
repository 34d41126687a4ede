//! Any bytes, as a document in any syntax.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| oxowl::fuzzing::convert(bytes));
