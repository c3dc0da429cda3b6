//! A flow file is refused, or it runs.
#![no_main]

use handover_engine::{Flow, WhatIf, read_text};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    if let Ok(flow) = read_text(file).and_then(|text| Flow::parse(&text)) {
        flow.run(&WhatIf::default()).unwrap();
    }
});
