//! `handover open`, for a test case.

use std::io::Read;

use clap::Args;
use handover_engine::Trace;
use handover_engine::document::{MAX_BYTES, Options, TestCase};

#[derive(Args)]
pub struct DocumentArguments {
    /// Read a .docx file as it was before its tracked changes
    #[arg(long)]
    before_changes: bool,
    /// Which of several test cases to open: its clause number
    #[arg(long, value_name = "NUMBER")]
    case: Option<String>,
    /// Print the review report, in Markdown
    #[arg(long, conflicts_with = "json")]
    report: bool,
    /// Put these comments in the report; repeat it to merge several people's
    #[arg(long, value_name = "FILE", requires = "report")]
    comments: Vec<String>,
}

impl DocumentArguments {
    pub fn are_given(&self) -> bool {
        self.before_changes || self.case.is_some() || self.report
    }

    /// What to print.
    pub fn open(
        self,
        source: impl Read,
        reference: Option<&Trace>,
        json: bool,
    ) -> Result<String, Box<dyn std::error::Error>> {
        let mut file = Vec::new();
        source.take(MAX_BYTES as u64 + 1).read_to_end(&mut file)?;
        let mut options = Options::default();
        (options.before_changes, options.case) = (self.before_changes, self.case);
        let test_case = TestCase::read(&file, &options, reference)?;
        if options.before_changes && !test_case.has_tracked_changes {
            return Err("it has no tracked changes\n  hint: leave out --before-changes".into());
        }
        if self.report {
            return Ok(crate::review::test_case_report(&test_case, &self.comments)?);
        }
        Ok(if json { test_case.to_json() + "\n" } else { test_case.to_string() })
    }
}
