//! A measurement beside its peer's, and the target that it is held to.

use std::fmt;

/// Less is better in each.
#[derive(Debug, PartialEq)]
pub struct Figure {
    pub what: String,
    pub unit: &'static str,
    pub ours: f64,
    /// What it is compared with: another program, a smaller input or a budget.
    pub peer: String,
    pub theirs: f64,
    pub target: Target,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    /// The peer's figure is at least so many times ours.
    TimesLess(f64),
    /// Ours is at most so many times the peer's.
    AtMostTimes(f64),
    /// It explains another figure.
    None,
}

impl Figure {
    /// `None` if it has no target.
    pub fn is_met(&self) -> Option<bool> {
        match self.target {
            Target::TimesLess(times) => Some(self.ours * times <= self.theirs),
            Target::AtMostTimes(times) => Some(self.ours <= self.theirs * times),
            Target::None => None,
        }
    }
}

/// To three digits, or whole.
fn rounded(number: f64) -> String {
    let decimals = [100.0, 10.0].into_iter().filter(|limit| number < *limit).count();
    let decimals = if number.fract() == 0.0 { 0 } else { decimals };
    format!("{number:.decimals$}")
}

pub const HEADING: &str = "\
| What | Measured | Peer | Ratio | Target | Met |
|---|---|---|---|---|---|";

/// A row of a Markdown table, under [`HEADING`].
impl fmt::Display for Figure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Figure { what, unit, ours, peer, theirs, target } = self;
        let less = format!("{} times less", rounded(theirs / ours));
        let (ratio, target) = match target {
            Target::TimesLess(times) => (less, format!("{times} times less")),
            Target::AtMostTimes(times) => {
                (format!("{} times", rounded(ours / theirs)), format!("at most {times}"))
            }
            Target::None => (less, "none".to_owned()),
        };
        let met = self.is_met().map_or("", |is_met| if is_met { "yes" } else { "NO" });
        let (ours, theirs) = (rounded(*ours), rounded(*theirs));
        write!(
            out,
            "| {what} | {ours} {unit} | {peer}: {theirs} {unit} | {ratio} | {target} | {met} |"
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(ours: f64, theirs: f64, target: Target) -> String {
        Figure { what: "Edit".into(), unit: "ms", ours, peer: "Peer".into(), theirs, target }
            .to_string()
    }

    #[test]
    fn a_target_is_met_up_to_its_bound_and_no_further() {
        assert_eq!(
            row(12.5, 125.0, Target::TimesLess(10.0)),
            "| Edit | 12.5 ms | Peer: 125 ms | 10 times less | 10 times less | yes |"
        );
        assert!(row(12.6, 125.0, Target::TimesLess(10.0)).ends_with("| NO |"));
        assert!(row(4.0, 2.0, Target::AtMostTimes(2.0)).ends_with("| yes |"));
        assert_eq!(
            row(4.25, 2.0, Target::AtMostTimes(2.0)),
            "| Edit | 4.25 ms | Peer: 2 ms | 2.12 times | at most 2 | NO |"
        );
    }
}
