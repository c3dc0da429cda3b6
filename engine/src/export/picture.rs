//! The diagram as SVG that word processors and drawing programs can edit: shapes and `<text>` with
//! their own attributes, and no style sheet, marker, filter or `<foreignObject>`.

use svg::Node;
use svg::node::element::{Circle, Element, Group, Path, Rectangle, TSpan, Title};

use super::outcome;
use crate::diagram::{
    Anchor, Arrow, Diagram, FONT_FAMILY, Family, Frame, Label, Row, Span, Style, View,
};
use crate::trace::{EventKind, Trace};

const WIDTH: f32 = 1000.0;
/// Height to width: within the printable part of A4 and of US Letter.
const PAGE_SHAPE: f32 = 1.3;
const MARGIN: f32 = 10.0;
const CAPTION_LINE: f32 = 18.0;
const MAX_TITLE_LINES: usize = 4;
const PAGE_NUMBER_ROOM: f32 = 110.0;

// The page's light theme, in public/base.css.
const PAPER: &str = "#ffffff";
const SURFACE: &str = "#f7f8fa";
const LINE: &str = "#d9dee6";
const RULE: &str = "#c3cad5";
const INK: &str = "#161b24";
const INK_SOFT: &str = "#394252";
const MUTED: &str = "#596475";
const BAD: &str = "#b3201a";

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Picture {
    pub svg: String,
    /// In CSS pixels.
    pub width: f32,
    pub height: f32,
}

/// The whole diagram in one picture.
pub fn svg(trace: &Trace, view: &View) -> Picture {
    let sheet = Sheet::new(trace, view);
    sheet.draw(&sheet.diagram.rows, "")
}

/// The diagram in pages, each with the title and the lanes' names. No row is split.
pub fn svg_pages(trace: &Trace, view: &View) -> Vec<Picture> {
    let sheet = Sheet::new(trace, view);
    let pages = sheet.pages();
    let number = |page: usize| match pages.len() {
        1 => String::new(),
        count => format!("Page {page} of {count}"),
    };
    pages.iter().zip(1..).map(|(rows, page)| sheet.draw(rows, &number(page))).collect()
}

struct Sheet<'a> {
    trace: &'a Trace,
    diagram: Diagram,
    /// The title and the outcome, a line each or more.
    caption: Vec<Span>,
}

impl Sheet<'_> {
    fn new<'a>(trace: &'a Trace, view: &View) -> Sheet<'a> {
        let diagram = Diagram::new(trace, view, WIDTH);
        let room = diagram.width - 2.0 * MARGIN - PAGE_NUMBER_ROOM;
        let lines = |text: &str, style: Style| -> Vec<Span> {
            let wrapped = style.wrap(text, room, 0.0);
            let (whole, rest) = wrapped.split_at(wrapped.len().min(MAX_TITLE_LINES - 1));
            let last = (!rest.is_empty()).then(|| Span::new(&rest.join(" "), style, room));
            whole.iter().map(|line| Span::new(line, style, f32::INFINITY)).chain(last).collect()
        };
        let caption = [lines(&trace.title, Style::Title), lines(&outcome(trace), Style::Aside)];
        Sheet { trace, diagram, caption: caption.concat() }
    }

    fn header_top(&self) -> f32 {
        MARGIN + self.caption.len().max(1) as f32 * CAPTION_LINE
    }

    fn pages(&self) -> Vec<&[Row]> {
        let room =
            self.diagram.width * PAGE_SHAPE - self.header_top() - Diagram::HEADER_HEIGHT - MARGIN;
        let (mut pages, mut rest) = (Vec::new(), &self.diagram.rows[..]);
        loop {
            let top = rest.first().map_or(0.0, |row| row.y);
            let fitting = rest.partition_point(|row| row.y + row.height - top <= room);
            let (page, after) = rest.split_at(fitting.max(1).min(rest.len()));
            pages.push(page);
            rest = after;
            if rest.is_empty() {
                return pages;
            }
        }
    }

    fn draw(&self, rows: &[Row], page_number: &str) -> Picture {
        let (width, top) = (self.diagram.width, self.header_top());
        let mut root = Element::new("svg");
        root.append(Title::new(legal(&self.trace.title)));
        let rows_height: f32 = rows.iter().map(|row| row.height).sum();
        let height = top + Diagram::HEADER_HEIGHT + rows_height + MARGIN;
        root.append(rectangle((0.0, 0.0, width, height), PAPER));
        let baseline = |line: usize| MARGIN + 13.0 + line as f32 * CAPTION_LINE;
        for (line, span) in self.caption.iter().enumerate() {
            let label = Label::new(MARGIN, baseline(line), Anchor::Start, vec![span.clone()]);
            root.append(text(&label, MUTED));
        }
        if !page_number.is_empty() {
            let spans = vec![Span::new(page_number, Style::Aside, PAGE_NUMBER_ROOM)];
            root.append(text(&Label::new(width - MARGIN, baseline(0), Anchor::End, spans), MUTED));
        }
        root.append(self.header().set("transform", down(top)));
        let mut y = top + Diagram::HEADER_HEIGHT;
        for row in rows {
            root.append(self.row(row).set("transform", down(y)));
            y += row.height;
        }
        root.assign("xmlns", "http://www.w3.org/2000/svg");
        root.assign("role", "img");
        root.assign("width", width);
        root.assign("height", height);
        root.assign("viewBox", format!("0 0 {width} {height}"));
        root.assign("font-family", FONT_FAMILY);
        Picture { svg: format!("{root}\n"), width, height }
    }

    fn header(&self) -> Group {
        let mut header = Group::new();
        for group in &self.diagram.groups {
            header.append(stroke(format!("M{} {}h{}", group.x, group.y, group.width), RULE));
            header.append(text(&group.label, MUTED));
        }
        for lane in &self.diagram.lanes {
            let place = (lane.x - lane.width / 2.0, lane.y, lane.width, lane.height);
            header.append(rectangle(place, SURFACE).set("rx", 6).set("stroke", RULE));
            lane.labels.iter().for_each(|label| header.append(text(label, MUTED)));
        }
        header
    }

    fn row(&self, row: &Row) -> Group {
        let figure = self.diagram.figure(self.trace, row);
        let colour = figure.family.map_or(MUTED, family_colour);
        let mut group = Group::new();
        if row.event().is_some() {
            let lanes = self.diagram.lanes.iter();
            let lifelines = lanes.map(|lane| format!("M{} 0v{}", lane.x + 0.5, row.height));
            group.append(stroke(lifelines.collect(), LINE));
        } else {
            group.append(rectangle((0.0, 0.0, self.diagram.width, row.height), SURFACE));
        }
        if let Some(x) = figure.rail {
            group.append(stroke(format!("M{x} 0v{}m3 0V0", row.height), MUTED));
        }
        figure.frame.into_iter().for_each(|own| group.append(frame(own)));
        for label in &figure.labels {
            if figure.arrow.is_some() {
                // A label that crosses a lifeline clears it.
                let place = (label.left().floor(), label.y - 11.0, label.width().ceil(), 14.0);
                group.append(rectangle(place, PAPER));
            }
            group.append(text(label, colour));
        }
        figure.arrow.into_iter().for_each(|own| group.append(arrow(own, colour)));
        group
    }
}

fn down(y: f32) -> String {
    format!("translate(0 {y})")
}

fn rectangle((x, y, width, height): (f32, f32, f32, f32), fill: &str) -> Rectangle {
    let sized = Rectangle::new().set("width", width).set("height", height);
    sized.set("x", x).set("y", y).set("fill", fill)
}

fn dot(x: f32, y: f32, radius: f32, fill: &str) -> Circle {
    Circle::new().set("cx", x).set("cy", y).set("r", radius).set("fill", fill)
}

fn stroke(data: String, colour: &str) -> Path {
    Path::new().set("d", data).set("fill", "none").set("stroke", colour)
}

fn arrow(arrow: Arrow, colour: &str) -> Group {
    let shaft = stroke(arrow.shaft(), colour).set("stroke-width", 1.6);
    let (shaft, head) = if arrow.arrives {
        (shaft, Path::new().set("d", arrow.head()).set("fill", colour))
    } else {
        (shaft.set("stroke-dasharray", "4 3"), stroke(arrow.head(), BAD).set("stroke-width", 2))
    };
    Group::new().add(dot(arrow.from, arrow.y, 2.5, colour)).add(shaft).add(head)
}

fn frame(frame: Frame) -> Group {
    let (fill, edge) = match frame.kind {
        EventKind::Timer => ("#fff3dc", "#e8930c"),
        EventKind::Stimulus => (PAPER, INK_SOFT),
        _ => (SURFACE, LINE),
    };
    let outline = rectangle((frame.x, frame.y, frame.width, frame.height), fill);
    let pin = dot(frame.lane_x + 0.5, frame.y, 3.0, MUTED);
    Group::new().add(outline.set("rx", 5).set("stroke", edge)).add(pin)
}

fn text(label: &Label, family: &str) -> Element {
    let mut text = Element::new("text");
    text.assign("x", label.x);
    text.assign("y", label.y);
    text.assign("text-anchor", label.anchor.id());
    for (place, Span { text: words, style }) in label.spans.iter().enumerate() {
        let span = TSpan::new(legal(words)).set("fill", text_colour(*style, family));
        let span = span.set("font-size", style.size()).set("font-weight", style.weight());
        // The line break that is written between two spans is the other half of the gap.
        text.append(if place == 0 { span } else { span.set("dx", Span::GAP / 2.0) });
    }
    text
}

/// XML has no way to write these characters.
fn legal(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

fn text_colour(style: Style, family: &str) -> &str {
    match style {
        Style::Lane | Style::Title | Style::NoteTitle => INK,
        Style::Key | Style::Note | Style::Step => INK_SOFT,
        Style::Group | Style::Aside => MUTED,
        Style::Interface => family,
        Style::Good => "#116a37",
        Style::Bad => BAD,
        Style::Edited => "#8a4b00",
        Style::Erratum => "#7436b5",
    }
}

pub(super) fn family_colour(family: Family) -> &'static str {
    match family {
        Family::Nas => "#1d5bd8",
        Family::Rrc => "#06747f",
        Family::Ike => "#a0309f",
        Family::Ran => "#52607a",
        Family::Sbi => "#1b7431",
        Family::Gtp => "#6a40d4",
        Family::Pfcp => "#b1470a",
        Family::Diameter => "#7b6400",
        Family::Sip => "#be1f5a",
        Family::Other => MUTED,
    }
}
