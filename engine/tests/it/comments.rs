//! Comments: their stored form, merging, and staying in place. The fixtures' stamps and link were
//! made with Python's hashlib and zlib, and must open in every later release.

mod merging;
mod places;

use handover_engine::comments::{Comments, Kind, Place, Remark, Review};
use handover_engine::{Scenario, Trace};

pub const FILE: &str = include_str!("../fixtures/scenarios/format-1-comments.json");
const EARLIER: &str = include_str!("../fixtures/scenarios/format-1-comments-earlier.json");
const LINK: &str = include_str!("../fixtures/scenarios/format-1-comments.link");
pub const ON_TEST_CASE: &str =
    include_str!("../fixtures/scenarios/format-1-test-case-comments.json");

pub fn remark(place: Place, text: &str) -> Remark {
    let mut remark = Remark::default();
    (remark.place, remark.text) = (place, text.to_owned());
    remark
}

/// The texts of each comment that is not deleted.
fn texts(comments: &Comments) -> Vec<Vec<String>> {
    let live = comments.on(&Trace::default()).into_iter().filter(|comment| !comment.is_deleted);
    live.map(|comment| comment.versions.into_iter().map(|own| own.text).collect()).collect()
}

#[test]
fn stored_comments_open_with_all_that_they_hold() {
    let scenario = Scenario::from_file(FILE).unwrap();
    for other in [
        Scenario::from_link(LINK),
        Scenario::from_link(&scenario.to_link()),
        Scenario::from_file(&scenario.to_file()),
    ] {
        assert_eq!(other.unwrap().comments, scenario.comments);
    }
    let comments = scenario.comments.on(&scenario.run().unwrap());
    let labels: Vec<&str> = comments.iter().map(|comment| &*comment.label).collect();
    assert_eq!(labels.len(), 4, "{labels:?}");
    assert_eq!(labels[0], "Preamble · UE → N3IWF: PDU SESSION ESTABLISHMENT REQUEST");
    assert_eq!(labels[1], "Step 3 · UL NAS TRANSPORT › Request type");
    assert_eq!(labels[2..], ["Step N", "After step N · N3IWF → UE: INFORMATIONAL request"]);
    assert!(comments.iter().all(|comment| comment.caveat.is_none()), "{comments:?}");
    let Remark { kind, closed, author, text, .. } = &comments[1].versions[0];
    assert_eq!((*kind, *closed, &**author), (Kind::Defect, false, "Reviewer A"));
    assert_eq!(text, "The table lacks “existing PDU session” – add it.\nSee step 4 too.");
    assert!(comments[2].is_disputed() && comments[2].is_open());
}

#[test]
fn a_stored_stamp_still_names_the_version_that_it_replaced() {
    let mut review = Review::read(FILE).unwrap();
    let before = review.comments.clone();
    let notes = review.merge(Review::read(EARLIER).unwrap()).unwrap();
    assert_eq!(review.comments, before);
    assert_eq!(notes, ["Comments: 1 deleted here and not brought back."]);
}

#[test]
fn a_scenario_without_comments_is_written_as_before() {
    let file = include_str!("../fixtures/scenarios/format-1.json");
    assert!(!Scenario::from_file(file).unwrap().to_file().contains("comments"));
}

#[test]
fn a_file_may_be_written_by_hand_with_its_members_in_any_order() {
    let file = r#"{ "comments": [{ "kind": "defect", "at": { "step": "4" }, "text": "Late." }],
                    "flow": "n3iwf-to-nr", "format": 1, "kind": "scenario" }"#;
    let mut review = Review::read(file).unwrap();
    review.merge(Review::read(file).unwrap()).unwrap();
    assert_eq!(texts(&review.comments), [["Late."]]);
    for (right, wrong, message) in [
        ("Late.", " ", "item 1 of \"comments\" has no text"),
        ("defect", "bug", "unknown variant `bug`"),
        ("\"step\"", "\"stop\"", "unknown field `stop`"),
    ] {
        let error = Review::read(&file.replace(right, wrong)).unwrap_err();
        assert!(error.cause.contains(message), "{error}");
    }
}

#[test]
fn comments_past_the_limit_are_refused_and_change_nothing() {
    let mut comments = Scenario::from_file(FILE).unwrap().comments;
    let before = comments.clone();
    let error = comments.add(remark(Place::default(), &"x".repeat(1 << 20)), 0).unwrap_err();
    assert_eq!((&*error.cause, &comments), ("there are too many comments", &before));
    let many = format!("\"comments\": [{}", "{\"text\": \"x\"},".repeat(2000));
    assert_eq!(Scenario::from_file(&FILE.replace("\"comments\": [", &many)).unwrap_err(), error);
}
