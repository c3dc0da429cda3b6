//! The names of the built-in flows, for a list that needs no more of them.

use super::{Flow, library};

impl Flow {
    /// The id and title of each of [`Flow::all`], without the time that it takes to read the files.
    pub fn titles() -> Vec<(&'static str, &'static str)> {
        let value = |text: &'static str, key| text.lines().find_map(|line| line.strip_prefix(key));
        let mut flows = library::FLOWS.to_vec();
        flows.sort_by_key(|(_, text)| value(text, "order: ")?.parse::<u32>().ok());
        flows.into_iter().map(|(id, text)| (id, value(text, "title: ").unwrap_or(id))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_title_and_order_is_written_plainly_on_one_line() {
        let all = Flow::all().unwrap();
        let read: Vec<_> = all.iter().map(|flow| (&*flow.id, &*flow.title)).collect();
        assert_eq!(Flow::titles(), read);
    }
}
