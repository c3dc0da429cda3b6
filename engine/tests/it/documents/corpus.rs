//! The four real test cases. The expected rows were read off their tables.

use std::io::Write;
use std::path::Path;

use handover_engine::document::TestCase;

use super::{assert_findings, ids, open};

fn source(name: &str) -> Option<TestCase> {
    let Some(folder) = std::env::var_os("HANDOVER_CORPUS") else {
        _ = writeln!(std::io::stderr(), "skipped: {name} needs HANDOVER_CORPUS");
        return None;
    };
    Some(open(std::fs::read(Path::new(&folder).join("sources").join(name)).unwrap()))
}

fn contents_rows(case: &TestCase) -> Vec<usize> {
    case.contents.iter().map(|contents| contents.rows.len()).collect()
}

#[test]
fn the_epdg_case_has_no_finding() {
    let Some(case) = source("36523-1_13.6.2_epdg-to-eutran.txt") else { return };
    assert_eq!((ids(&case), contents_rows(&case)), ("1 2-18 19 20-22".to_owned(), vec![2]));
    assert_findings(&case, &[]);
}

#[test]
fn the_n3iwf_case_has_a_verdict_without_a_check() {
    let Some(case) = source("38523-1_11.8.2_n3iwf-to-nr.txt") else { return };
    assert_eq!((ids(&case), contents_rows(&case)), ("1 2 3 4".to_owned(), vec![1]));
    assert_findings(&case, &["3: it has the verdict P"]);
}

#[test]
fn the_ma_pdu_case_has_a_duplicate_table_and_a_wrong_message() {
    let Some(case) = source("38523-1_10.5.1.2_ma-pdu.txt") else { return };
    assert_eq!(ids(&case), "1 2 3 4 5 6-8 9 10-15 16-23");
    assert_eq!((case.purposes.len(), contents_rows(&case)), (2, vec![4, 6]));
    assert_findings(
        &case,
        &[
            "Table 10.5.1.2.3.3-1: duplicate table number",
            "1: Table 10.5.1.2.3.3-1 names PDN CONNECTIVITY REQUEST, but step 1 sends UL NAS",
        ],
    );
}

#[test]
fn the_fallback_case_has_numbers_run_together_and_misspelt_messages() {
    let Some(case) = source("38523-1_11.1.8_eps-fallback.txt") else { return };
    assert_eq!(
        ids(&case),
        "1 - 2 3 4-9 10 11 12 113 124-169 20 1721 - 1822 1923-239 2430-2733 2834 - \
         - 1a1-1a2 1a3-1a6 1a7 1b1-1b4 1b5 2935 3036 317 38 39 3240"
    );
    assert_eq!(contents_rows(&case), [3, 3, 5, 13, 0, 11]);
    assert_findings(
        &case,
        &[
            "113: two step numbers have run together; by the count it is 13",
            "it is 14-19",
            "124-169: the range 14-19 has 6 steps, but it cites 5",
            "it is 21",
            "it is 22",
            "it is 23-29",
            "it is 30-33",
            "it is 34",
            "it is 35",
            "it is 36",
            "it is 37",
            "it is 40",
            "39: it has the verdict P",
            "\"VoidRRCSetupRequest\"; the nearest known is \"RRCSetupRequest\"",
            "\"RRCConnectionRecgonfiguration\"; the nearest known is \"RRCConnectionReconfiguration\"",
        ],
    );
}
