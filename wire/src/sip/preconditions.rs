//! QoS preconditions with segmented status (RFC 3312 4 and 5), as plain values.

use super::{CONFIRM_STATUS, CURRENT_STATUS, DESIRED_STATUS};
use crate::schema::Ie;
use crate::tree::Field;

/// Whose access network, as the writer of the description sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Segment {
    Local,
    Remote,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    None,
    Send,
    Recv,
    SendRecv,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strength {
    Mandatory,
    Optional,
    None,
    Failure,
    Unknown,
}

/// In the order of the variants.
const SEGMENTS: [&str; 2] = ["local", "remote"];
const DIRECTIONS: [(Direction, &str); 4] = [
    (Direction::None, "none"),
    (Direction::Send, "send"),
    (Direction::Recv, "recv"),
    (Direction::SendRecv, "sendrecv"),
];
const STRENGTHS: [(Strength, &str); 5] = [
    (Strength::Mandatory, "mandatory"),
    (Strength::Optional, "optional"),
    (Strength::None, "none"),
    (Strength::Failure, "failure"),
    (Strength::Unknown, "unknown"),
];

/// What a stream says of one segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precondition {
    pub segment: Segment,
    pub current: Direction,
    pub strength: Strength,
    pub desired: Direction,
    pub confirm: Option<Direction>,
}

impl Precondition {
    /// `None` unless the stream has a current and a desired status for the segment. Where each direction
    /// has its own desired status, this is the first.
    pub fn read(media: &Field, segment: Segment) -> Option<Self> {
        // The strength, if any, and the direction on the line for this segment.
        let status = |attribute: &'static Ie<String>| {
            media.values(attribute).iter().find_map(|line| {
                let line = line.to_ascii_lowercase();
                let words: Vec<&str> = line.split_whitespace().collect();
                let ["qos", strength @ .., named, direction] = words.as_slice() else {
                    return None;
                };
                let direction = named_by(&DIRECTIONS, direction)
                    .filter(|_| *named == SEGMENTS[segment as usize])?;
                Some((strength.first().and_then(|word| named_by(&STRENGTHS, word)), direction))
            })
        };
        let (strength, desired) = status(&DESIRED_STATUS)?;
        let confirm = status(&CONFIRM_STATUS).map(|(_, direction)| direction);
        Some(Precondition {
            segment,
            current: status(&CURRENT_STATUS)?.1,
            strength: strength?,
            desired,
            confirm,
        })
    }

    /// Its attributes, to add to a stream.
    pub fn lines(self) -> impl Iterator<Item = Field> {
        let tail = |direction: Direction| {
            format!("{} {}", SEGMENTS[self.segment as usize], DIRECTIONS[direction as usize].1)
        };
        let current = CURRENT_STATUS.of(&format!("qos {}", tail(self.current)));
        let desired = DESIRED_STATUS.of(&format!(
            "qos {} {}",
            STRENGTHS[self.strength as usize].1,
            tail(self.desired)
        ));
        let confirm =
            self.confirm.map(|direction| CONFIRM_STATUS.of(&format!("qos {}", tail(direction))));
        [current, desired].into_iter().chain(confirm)
    }

    /// Whether what is reserved covers what is desired, however strongly.
    pub fn is_met(self) -> bool {
        self.desired == Direction::None
            || self.current == self.desired
            || self.current == Direction::SendRecv
    }
}

fn named_by<T: Copy>(names: &[(T, &str)], word: &str) -> Option<T> {
    names.iter().find(|(_, name)| *name == word).map(|(value, _)| *value)
}
