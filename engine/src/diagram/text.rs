//! Lines of text, and how wide they come out.

/// [`Style::width`] is an upper bound for each of these.
pub const FONT_FAMILY: &str = "Inter, Arial, 'Liberation Sans', Helvetica, sans-serif";

/// Hundredths of an em for the printable ASCII characters: the wider of Inter and Arial.
const REGULAR: [u8; 95] = [
    29, 28, 41, 64, 64, 89, 67, 23, 37, 37, 50, 66, 28, 47, 28, 36, 63, 56, 61, 64, 65, 61, 63, 58,
    62, 63, 28, 28, 66, 66, 66, 56, 102, 68, 67, 73, 73, 67, 62, 78, 75, 28, 55, 67, 57, 89, 76,
    78, 67, 78, 73, 67, 65, 75, 68, 95, 67, 67, 63, 37, 36, 37, 47, 56, 50, 57, 63, 56, 63, 59, 37,
    61, 60, 24, 24, 55, 24, 87, 59, 60, 61, 61, 38, 53, 37, 59, 56, 82, 54, 56, 55, 37, 33, 37, 66,
];
const SEMIBOLD: [u8; 95] = [
    28, 34, 48, 65, 65, 89, 73, 24, 40, 40, 55, 68, 30, 47, 30, 38, 67, 56, 63, 66, 67, 64, 65, 59,
    65, 65, 34, 34, 68, 68, 68, 62, 100, 73, 73, 75, 73, 67, 62, 78, 75, 28, 57, 73, 62, 91, 75,
    78, 67, 78, 73, 67, 66, 74, 73, 101, 70, 71, 66, 40, 38, 40, 59, 56, 50, 58, 64, 58, 64, 60,
    38, 63, 62, 28, 28, 57, 28, 90, 62, 62, 63, 63, 40, 56, 38, 62, 58, 84, 57, 58, 57, 40, 36, 40,
    68,
];
const SEPARATOR: u8 = 39;
const ANY_OTHER: u8 = 105;

/// What a piece of text is, which decides its size, weight and colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    Group,
    Lane,
    Step,
    Interface,
    /// A message's name.
    Title,
    /// The IE that matters.
    Key,
    /// What a message travels in, and other asides.
    Aside,
    NoteTitle,
    Note,
    /// A check that holds.
    Good,
    /// A reject, a loss, or a check that does not hold.
    Bad,
    Edited,
    Erratum,
}

impl Style {
    pub fn size(self) -> f32 {
        match self {
            Style::Title => 13.0,
            Style::Lane | Style::Key | Style::NoteTitle | Style::Note | Style::Step => 12.0,
            Style::Group | Style::Interface => 10.5,
            _ => 11.0,
        }
    }

    pub fn weight(self) -> u16 {
        if matches!(self, Style::Key | Style::Aside | Style::Note) { 400 } else { 600 }
    }

    /// A word for a class name.
    pub fn id(self) -> &'static str {
        match self {
            Style::Group => "group",
            Style::Lane => "lane",
            Style::Step => "step",
            Style::Interface => "interface",
            Style::Title => "title",
            Style::Key => "key",
            Style::Aside => "aside",
            Style::NoteTitle => "note-title",
            Style::Note => "note",
            Style::Good => "good",
            Style::Bad => "bad",
            Style::Edited => "edited",
            Style::Erratum => "erratum",
        }
    }

    pub fn width(self, text: &str) -> f32 {
        text.chars().map(|c| self.advance(c)).sum()
    }

    fn advance(self, c: char) -> f32 {
        let table = if self.weight() == 400 { &REGULAR } else { &SEMIBOLD };
        let other = if matches!(c, '›' | '·') { SEPARATOR } else { ANY_OTHER };
        let hundredths = (c as usize).checked_sub(0x20).and_then(|index| table.get(index));
        f32::from(*hundredths.unwrap_or(&other)) * self.size() / 100.0
    }

    /// How many bytes of the text fit in `room`: at least one character's.
    fn fitting(self, text: &str, room: f32) -> usize {
        let mut used = 0.0;
        let overflow = text.char_indices().find(|(index, c)| {
            used += self.advance(*c);
            used > room && *index > 0
        });
        overflow.map_or(text.len(), |(index, _)| index)
    }

    /// Breaks between words, or inside one that is too long. `indent` is taken off the first line.
    pub(crate) fn wrap(self, text: &str, room: f32, indent: f32) -> Vec<&str> {
        let (mut lines, mut rest, mut left) = (Vec::new(), text.trim(), room - indent);
        while !rest.is_empty() {
            let fits = self.fitting(rest, left);
            let space = rest.bytes().take(fits + 1).rposition(|byte| byte == b' ');
            let end = match space {
                _ if fits == rest.len() && self.width(rest) <= left => fits,
                Some(space) => space,
                None if left < room => 0,
                None => fits,
            };
            let (line, after) = rest.split_at(end);
            lines.push(line);
            (rest, left) = (after.trim_start(), room);
        }
        lines
    }
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Span {
    pub text: String,
    pub style: Style,
}

impl Span {
    /// The space before each span of a label but the first.
    pub const GAP: f32 = 8.0;

    /// Cut short with an ellipsis if it is wider than `room`.
    pub(crate) fn new(text: &str, style: Style, room: f32) -> Span {
        let mut text: String = text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect();
        if style.width(&text) > room {
            text.truncate(style.fitting(&text, room - style.advance('…')));
            text.push('…');
        }
        Span { text, style }
    }

    pub(super) fn whole(text: &str, style: Style) -> Span {
        Span::new(text, style, f32::INFINITY)
    }
}

pub(super) fn width_of(spans: &[Span]) -> f32 {
    let gaps = spans.len().saturating_sub(1) as f32 * Span::GAP;
    gaps + spans.iter().map(|span| span.style.width(&span.text)).sum::<f32>()
}

/// Which point of a label its `x` is. The names are SVG's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

impl Anchor {
    pub fn id(self) -> &'static str {
        match self {
            Anchor::Start => "start",
            Anchor::Middle => "middle",
            Anchor::End => "end",
        }
    }
}

/// One line of text.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Label {
    pub x: f32,
    /// The baseline.
    pub y: f32,
    pub anchor: Anchor,
    pub spans: Vec<Span>,
}

impl Label {
    pub(crate) fn new(x: f32, y: f32, anchor: Anchor, spans: Vec<Span>) -> Label {
        Label { x: x.round(), y, anchor, spans }
    }

    pub fn width(&self) -> f32 {
        width_of(&self.spans)
    }

    pub fn left(&self) -> f32 {
        match self.anchor {
            Anchor::Start => self.x,
            Anchor::Middle => self.x - self.width() / 2.0,
            Anchor::End => self.x - self.width(),
        }
    }

    pub fn text(&self) -> String {
        self.spans.iter().map(|span| span.text.as_str()).collect::<Vec<_>>().join(" ")
    }
}
