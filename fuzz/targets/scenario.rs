//! A link or a scenario file is refused, or it survives being saved both ways, and runs. The same
//! text is tried as a file of comments and of progress.
#![no_main]

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use handover_engine::Scenario;
use handover_engine::comments::Review;
use handover_engine::diagram::Diagram;
use handover_engine::training::Progress;

/// A changed link seldom passes its checksum, so its JSON is packed after it is changed.
fn link(json: &str) -> String {
    let body = URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec(json.as_bytes(), 0));
    let sum = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(body.as_bytes());
    format!("1.{body}.{sum:08x}")
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let read = match text {
        _ if Scenario::is_file(text) => Scenario::from_file(text),
        _ if text.starts_with('{') => Scenario::from_link(&link(text)),
        _ => Scenario::from_link(text),
    };
    let Ok(scenario) = read else {
        _ = (Review::read(text), Progress::from_file(text));
        return;
    };
    let file = scenario.to_file();
    // The dearer checks take turns.
    let again = match text.len() % 8 {
        0 => Scenario::from_file(&file),
        1 => Scenario::from_link(&scenario.to_link()),
        2 | 3 => {
            let Ok(trace) = scenario.run() else { return };
            _ = (scenario.problems(&trace), Diagram::new(&trace, &scenario.view, 800.0));
            return;
        }
        _ => return,
    };
    assert_eq!(again.map(|again| again.to_file()), Ok(file));
});
