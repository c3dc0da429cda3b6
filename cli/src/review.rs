//! `handover comment`, `handover merge`, and the report on a test case.

use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;

use clap::{ArgGroup, Args};
use handover_engine::comments::{Comment, Comments, Kind, Place, Remark, Review};
use handover_engine::diagram::View;
use handover_engine::document::TestCase;
use handover_engine::report::Report;
use handover_engine::{Error, Trace};

use crate::arguments::RunArguments;
use crate::{input, output};

#[derive(Args)]
#[group(skip)]
#[command(group = ArgGroup::new("change").multiple(true))]
pub struct CommentArguments {
    #[command(flatten)]
    run: RunArguments,
    /// The words of a new comment, or new words for the one that --id names
    #[arg(long, group = "change", allow_hyphen_values = true)]
    text: Option<String>,
    /// The step that a new comment is on; without it, it is on the flow as a whole
    #[arg(long, requires = "text", conflicts_with = "id")]
    step: Option<String>,
    /// The IE of that step that it is on
    #[arg(long, requires = "step", value_name = "[MESSAGE/]IE")]
    ie: Option<String>,
    /// question (the default), defect or agreed
    #[arg(long, requires = "change")]
    kind: Option<String>,
    #[arg(long, value_name = "NAME", requires = "text")]
    author: Option<String>,
    /// The comment to change. Its versions become one, and a deleted one whose text is kept comes back
    #[arg(long, group = "change")]
    id: Option<String>,
    #[arg(long, requires = "change", conflicts_with = "reopen")]
    close: bool,
    #[arg(long, requires = "id")]
    reopen: bool,
    #[arg(long, requires = "id", conflicts_with_all = ["text", "kind", "close", "reopen"])]
    delete: bool,
    /// Write the scenario to this file, not to standard output
    #[arg(short, long, value_name = "FILE", requires = "change")]
    output: Option<PathBuf>,
}

#[derive(Args)]
pub struct MergeArguments {
    /// Scenario files, links or files of comments. The first gives the flow and the edits
    #[arg(required = true, num_args = 2.., value_name = "FILE")]
    files: Vec<String>,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn comment(arguments: &CommentArguments) -> Result<(), String> {
    let mut scenario = input::scenario(&arguments.run)?;
    let trace = input::run_scenario(&scenario)?;
    let comments = scenario.comments.on(&trace);
    let changed = match &arguments.id {
        None if arguments.text.is_none() => return output::print(listing(&comments)),
        None => add(&mut scenario.comments, &trace, arguments),
        Some(id) => {
            let unknown = format!("there is no comment {id}\n  hint: leave out --id to list them");
            let comment = comments.iter().find(|comment| comment.id == *id).ok_or(unknown)?;
            change(&mut scenario.comments, comment, arguments)
        }
    };
    changed.map_err(|error| error.to_string())?;
    output::save(scenario.to_file().as_bytes(), arguments.output.as_deref())
}

fn add(comments: &mut Comments, trace: &Trace, arguments: &CommentArguments) -> Result<(), Error> {
    let mut remark = Remark::default();
    if let Some(step) = &arguments.step {
        remark.place = Place::named(trace, step, arguments.ie.as_deref())?;
    }
    let id = comments.add(amended(remark, arguments)?, RandomState::new().hash_one(()))?;
    eprintln!("Added comment {id}.");
    Ok(())
}

fn change(
    comments: &mut Comments,
    comment: &Comment,
    arguments: &CommentArguments,
) -> Result<(), Error> {
    if arguments.delete {
        return comments.delete(&comment.id);
    }
    comments.revise(&comment.id, amended(comment.joined(), arguments)?)
}

fn amended(mut remark: Remark, arguments: &CommentArguments) -> Result<Remark, Error> {
    if let Some(text) = &arguments.text {
        remark.reword(text, arguments.author.as_deref().unwrap_or_default());
    }
    if let Some(kind) = &arguments.kind {
        remark.kind = Kind::named(kind)?;
    }
    remark.closed = (remark.closed || arguments.close) && !arguments.reopen;
    Ok(remark)
}

fn listing(comments: &[Comment]) -> String {
    let mut lines = Vec::new();
    for comment in comments {
        lines.push(format!("{}  {}", comment.id, comment.label));
        let deleted =
            comment.is_deleted.then_some("One person deleted it, and another changed it.");
        let rivals = (comment.versions.len() > 1).then_some("It has more than one version.");
        let notes = comment.caveat.as_deref().into_iter().chain(deleted).chain(rivals);
        lines.extend(notes.map(|note| format!("  {note}")));
        for Remark { kind, closed, author, text, .. } in &comment.versions {
            let state = if *closed { "closed" } else { "open" };
            let by = if author.is_empty() { String::new() } else { format!(", by {author}") };
            lines.push(format!("  {}, {state}{by}", kind.word()));
            lines.extend(text.lines().map(|line| format!("    {line}")));
        }
    }
    if lines.is_empty() {
        lines.push("No comments.".to_owned());
    }
    lines.iter().map(|line| printable(line) + "\n").collect()
}

/// Someone else's text must not steer the terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

pub fn merge(MergeArguments { files, output }: &MergeArguments) -> Result<(), String> {
    let Some((first, others)) = files.split_first() else { return Ok(()) };
    let merged = merged(input::review(first)?, others)?;
    output::save(merged.to_file().as_bytes(), output.as_deref())
}

/// What each one brings goes to standard error.
fn merged(mut review: Review, others: &[String]) -> Result<Review, String> {
    for other in others {
        let name = if other.contains("s=") { "link" } else { other };
        let notes =
            review.merge(input::review(other)?).map_err(|error| format!("{name}: {error}"))?;
        notes.iter().for_each(|note| eprintln!("{name}: {}", printable(note)));
    }
    Ok(review)
}

pub fn test_case_report(case: &TestCase, files: &[String]) -> Result<String, String> {
    let subject = Review::subject_of(None, &case.trace).unwrap_or_default();
    let review = merged(Review::new(&subject, Comments::default()), files)?;
    Ok(Report::of_test_case(case, &case.trace, &View::default(), &review.comments).markdown())
}
