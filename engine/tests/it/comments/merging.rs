//! Two or more people change comments apart, and merge.

use std::collections::BTreeSet;

use handover_engine::comments::{Comment, Comments, Place, Review};
use handover_engine::scenario::Changes;
use handover_engine::{Flow, Scenario, Trace};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{FILE, ON_TEST_CASE, remark, texts};
use crate::support::what_if;

fn merged(one: &Comments, other: &Comments) -> Comments {
    let mut merged = one.clone();
    merged.merge(other).unwrap();
    merged
}

fn listed(comments: &Comments) -> Vec<Comment> {
    comments.on(&Trace::default())
}

/// One comment, and two people's copies of it.
fn shared() -> (String, Comments, Comments) {
    let mut comments = Comments::default();
    let id = comments.add(remark(Place::default(), "first"), 1).unwrap();
    (id, comments.clone(), comments)
}

fn reword(comments: &mut Comments, id: &str, text: &str) {
    comments.revise(id, remark(Place::default(), text)).unwrap();
}

#[test]
fn a_change_replaces_the_old_version_even_if_it_goes_back_to_it() {
    let (id, mut mine, mut theirs) = shared();
    reword(&mut theirs, &id, "second");
    assert_eq!(texts(&merged(&mine, &theirs)), [["second"]]);
    mine = theirs.clone();
    reword(&mut theirs, &id, "first");
    assert_eq!(texts(&merged(&mine, &theirs)), [["first"]]);
}

#[test]
fn two_changes_are_both_kept_until_someone_settles_them() {
    let (id, mut mine, mut theirs) = shared();
    reword(&mut mine, &id, "mine");
    reword(&mut theirs, &id, "theirs");
    let mut both = merged(&mine, &theirs);
    let joined = listed(&both)[0].joined();
    assert_eq!(joined.text.split("\n\n").collect::<BTreeSet<_>>(), ["mine", "theirs"].into());
    both.revise(&id, joined.clone()).unwrap();
    assert_eq!(texts(&merged(&merged(&theirs, &both), &mine)), [[joined.text]]);
}

#[test]
fn a_deleted_comment_stays_deleted_and_leaves_no_text_behind() {
    let (id, mut mine, theirs) = shared();
    mine.delete(&id).unwrap();
    assert_eq!(listed(&merged(&theirs, &mine)), []);
    assert!(!Review::new("x", mine).to_file().contains("first"));
}

#[test]
fn a_change_to_a_deleted_comment_is_kept_aside_until_it_is_asked_for() {
    let (id, mut mine, mut theirs) = shared();
    mine.delete(&id).unwrap();
    reword(&mut theirs, &id, "changed");
    let mut both = merged(&mine, &theirs);
    assert!(texts(&both).is_empty());
    both.revise(&id, listed(&both)[0].joined()).unwrap();
    assert_eq!(texts(&merged(&mine, &both)), [["changed"]]);
}

#[test]
fn the_same_words_from_someone_else_are_not_taken_for_a_deleted_comment() {
    let (id, mut mine, _) = shared();
    mine.delete(&id).unwrap();
    let mut theirs = Comments::default();
    theirs.add(remark(Place::default(), "first"), 2).unwrap();
    assert_eq!(texts(&merged(&mine, &theirs)), [["first"]]);
}

#[test]
fn a_text_changed_by_hand_in_a_file_is_kept_beside_the_other() {
    let mut review = Review::read(FILE).unwrap();
    let notes = review.merge(Review::read(&FILE.replace("second one", "third one")).unwrap());
    assert_eq!(notes.unwrap(), ["Comments: 1 changed by both, with both versions kept."]);
    assert!(["second one", "third one"].iter().all(|text| review.to_file().contains(text)));
}

#[test]
fn a_merge_says_how_the_flows_or_the_edits_differ() {
    let with = |changes: &[&str]| {
        let mut scenario = Scenario::from_file(FILE).unwrap();
        scenario.changes = Changes::of(&what_if(changes));
        scenario
    };
    let notes = |ours: Scenario, theirs: Scenario| Review::from(ours).merge(theirs.into());
    let told = notes(with(&["drop RRCSetup"]), with(&["set pdn-type=ipv6"])).unwrap();
    assert!(told[1].ends_with("Only here: drop RRCSetup. Only in theirs: set pdn-type=ipv6."));

    let text = with(&[]).flow.text.replace("The WLAN goes off", "Wi-Fi goes off");
    let reworded = Scenario::new(Flow::parse(&text).unwrap().into());
    assert!(notes(with(&[]), reworded).unwrap()[1].starts_with("The flows differ"));

    let other = Scenario::new(Flow::built_in("nr-to-n3iwf").unwrap().into());
    let error = notes(with(&[]), other).unwrap_err();
    assert!(error.cause.ends_with("on \"nr-to-n3iwf\", not on \"n3iwf-to-nr\""), "{error}");
}

#[test]
fn comments_on_a_test_case_go_by_its_number() {
    let merge = |title: &str| {
        Review::new(title, Comments::default()).merge(Review::read(ON_TEST_CASE).unwrap())
    };
    assert!(merge("9.9.1 A new title").unwrap()[1].starts_with("The titles differ"));
    assert!(merge("9.9.2 Session moves from Wi-Fi to NR").is_err());
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(8), ..ProptestConfig::default() })]

    /// Three people add, change, delete and merge at random. Beside them runs a plain model: the
    /// texts that were written, and those that someone knowingly replaced.
    #[test]
    fn any_order_gives_the_same_and_loses_no_text(
        acts in prop::collection::vec((0..3_usize, 0..4_u8, 0..3_usize), 0..24),
    ) {
        let mut people: [Comments; 3] = Default::default();
        let (mut written, mut replaced) = (BTreeSet::new(), BTreeSet::new());
        for (number, (who, act, which)) in acts.into_iter().enumerate() {
            let (text, other) = (format!("text {number}"), people[which].clone());
            let own = &mut people[who];
            let target = listed(own).into_iter().nth(which);
            match (act, target) {
                (0, _) => own.merge(&other).unwrap(),
                (1 | 2, Some(comment)) => {
                    replaced.extend(comment.versions.into_iter().map(|version| version.text));
                    if act == 1 {
                        own.delete(&comment.id).unwrap();
                    } else {
                        reword(own, &comment.id, &text);
                        written.insert(text);
                    }
                }
                _ => {
                    own.add(remark(Place::default(), &text), 0).unwrap();
                    written.insert(text);
                }
            }
            *own = Review::read(&Review::new("x", own.clone()).to_file()).unwrap().comments;
        }
        let [a, b, c] = &people;
        let all = merged(&merged(a, b), c);
        prop_assert_eq!(&all, &merged(a, &merged(c, b)));
        prop_assert_eq!(&all, &merged(&merged(c, a), b));
        prop_assert_eq!(&all, &merged(&merged(&all, &all), a));
        let kept = listed(&all).into_iter().flat_map(|comment| comment.versions);
        prop_assert_eq!(kept.map(|version| version.text).collect::<BTreeSet<_>>(), &written - &replaced);
    }
}
