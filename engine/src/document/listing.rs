//! A test case in plain text.

use std::fmt::{self, Display, Formatter};

use super::TestCase;
use crate::export::ladder;

impl Display for TestCase {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(&ladder(&self.trace, false))?;
        if self.trace.findings.is_empty() {
            writeln!(f, "No findings.")?;
        }
        if !self.unchecked.is_empty() {
            writeln!(f, "Not checked, for want of a description: {}", self.unchecked.join("; "))?;
        }
        for purpose in &self.purposes {
            let steps =
                if purpose.steps.is_empty() { "none".into() } else { purpose.steps.join(", ") };
            writeln!(f, "\nTest purpose {} (steps: {steps})\n  {}", purpose.id, purpose.text)?;
        }
        for contents in &self.contents {
            writeln!(f, "\nTable {}: {}", contents.table, contents.title)?;
            for row in &contents.rows {
                let equals = if row.value.is_empty() { "" } else { " = " };
                let indent = " ".repeat(row.indent);
                writeln!(f, "  {indent}{}{equals}{}", row.ie, row.value)?;
            }
        }
        if let Some(alignment) = &self.against {
            let found = alignment.pairs.iter().filter(|pair| pair.run_event.is_some()).count();
            let (all, flow) = (alignment.pairs.len(), super::block::plain(&alignment.flow));
            writeln!(f, "\nAgainst \"{flow}\": {found} of {all} messages are in the run")?;
            for pair in &alignment.pairs {
                writeln!(f, "  Step {}: {}", pair.step, pair.found)?;
            }
        }
        if self.has_tracked_changes {
            let version = if self.before_changes { "before" } else { "with" };
            writeln!(f, "\nThis is the document {version} its tracked changes.")?;
        }
        if self.cases.len() > 1 {
            writeln!(f, "\nThe document has several test cases: {}.", self.cases.join(", "))?;
        }
        Ok(())
    }
}
