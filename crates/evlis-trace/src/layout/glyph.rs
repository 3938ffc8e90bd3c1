//! The pieces of a diagram, and the SVG for each. The classes are those of `diagram.css`.

use std::fmt::Write;

use super::arrows::Path;
use super::geometry::{INSET, Point, ROW};
use crate::text::{Text, Texts, escape_markup};
use crate::trace::ThingKind;

pub const PADDING: i32 = 10;
/// From a closure's left side to the middle of its second circle, and to its code.
pub const CLOSURE_MIDDLE: i32 = 36;
pub const CLOSURE_CODE: i32 = 66;
const BASELINE: i32 = 16;
const HEAD_LENGTH: i32 = 8;
const HEAD_HALF_WIDTH: i32 = 4;
const CORNER: i32 = 4;

/// What a row or a cell says.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Entry {
    pub width: i32,
    pub label: Text,
    pub words: Text,
    pub meaning: Meaning,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Meaning {
    Value,
    Nil,
    /// The words stand for an object that is drawn somewhere else.
    Object,
    /// The words name a frame.
    Frame,
}

/// A piece, with all that its look depends on. Its origin is its top left corner.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Glyph {
    Panel {
        kind: ThingKind,
        size: Point,
        parent: Text,
    },
    Heading {
        name: Text,
        title: Text,
    },
    Row {
        entry: Entry,
        value_left: i32,
        is_result: bool,
    },
    Strip {
        kind: ThingKind,
        width: i32,
        title: Text,
        title_width: i32,
    },
    Cell {
        entry: Entry,
        has_wall: bool,
    },
    /// A pair that never changes, which needs no separate cells to highlight.
    Pair([Entry; 2]),
    Closure {
        code: [Text; 2],
        environment: Text,
    },
    /// A printed list that no variable holds.
    Printed {
        width: i32,
        words: Text,
    },
    Caption(Text),
    Arrow {
        path: Path,
        to_frame: bool,
        has_dot: bool,
    },
}

/// The parts of the small print at the right of a panel's heading.
pub fn remark(kind: ThingKind, parent: &str) -> [&str; 3] {
    let tail = if kind == ThingKind::TailFrame { "tail call · " } else { "" };
    [tail, if parent.is_empty() { "" } else { "parent: " }, parent]
}

/// The two lines beside a closure, each as labels with what follows them.
pub fn closure_lines(
    [parameters, body]: [Text; 2],
    environment: Text,
) -> [Vec<(&'static str, Text)>; 2] {
    let label = if parameters == Text::EMPTY { "parameters: none" } else { "parameters: " };
    [vec![(label, parameters), (" · env: ", environment)], vec![("body: ", body)]]
}

fn text(class: &str, x: i32, y: i32, words: &str) -> String {
    match words {
        "" => String::new(),
        _ => format!(r#"<text class="{class}" x="{x}" y="{y}">{}</text>"#, escape_markup(words)),
    }
}

fn rectangle(class: &str, width: i32, height: i32, radius: i32) -> String {
    format!(r#"<rect class="{class}" width="{width}" height="{height}" rx="{radius}"/>"#)
}

/// The part of a row or cell that is coloured to highlight it.
fn glow(width: i32) -> String {
    format!(r#"<path class="glow" d="M2 2h{}v{}H2z"/>"#, width - 4, ROW - 4)
}

/// The class for the colours of a kind of box, and the radius of its corners.
fn look(kind: ThingKind) -> (&'static str, i32) {
    match kind {
        kind if kind.is_frame() => ("frame", 4),
        ThingKind::AssociationList => ("list", 4),
        ThingKind::StoreCell => ("list", 0),
        ThingKind::Promise => ("promise", 10),
        ThingKind::Continuation => ("promise", 4),
        _ => ("data", 0),
    }
}

/// A box with a band of colour, `band` wide, for its heading or title.
fn outline(kind: ThingKind, size: Point, band: i32) -> String {
    let (class, radius) = look(kind);
    let dashes = if kind == ThingKind::TailFrame { " tail" } else { "" };
    [
        rectangle(&format!("{class} ground"), size.x, size.y, radius),
        if band > 0 {
            rectangle(&format!("{class} band"), band, ROW, radius)
        } else {
            String::new()
        },
        rectangle(&format!("{class} edge{dashes}"), size.x, size.y, radius),
    ]
    .concat()
}

impl Entry {
    fn class(&self) -> &'static str {
        if self.meaning == Meaning::Object { "value far" } else { "value" }
    }

    fn cell(&self, left: i32, has_wall: bool, texts: &Texts) -> String {
        let (right, words) = (left + self.width, &texts[self.words]);
        let mut path = if has_wall { format!("M{left} 0v{ROW}") } else { String::new() };
        if self.meaning == Meaning::Nil {
            path += &format!("M{left} {ROW}L{right} 0");
        }
        let class = if self.meaning == Meaning::Nil { "wall nil" } else { "wall" };
        let lines =
            if path.is_empty() { path } else { format!(r#"<path class="{class}" d="{path}"/>"#) };
        let (side, x) = match self.meaning {
            Meaning::Frame => ("end", right - ROW + 2),
            _ if self.label == Text::EMPTY => ("middle", (left + right) / 2),
            _ => ("end", right - 7),
        };
        let value = text(&format!("{} {side}", self.class()), x, BASELINE, words);
        lines + &text("small", left + 7, BASELINE, &texts[self.label]) + &value
    }
}

impl Glyph {
    pub fn markup(&self, texts: &Texts) -> String {
        match *self {
            Self::Panel { kind, size, parent } => {
                let remark = remark(kind, &texts[parent]).concat();
                outline(kind, size, size.x)
                    + &text("small end", size.x - PADDING, BASELINE, &remark)
            }
            Self::Heading { name, title } => {
                let [name, title] = [name, title].map(|text| escape_markup(&texts[text]));
                format!(
                    r#"<text x="{PADDING}" y="{BASELINE}"><tspan class="name">{name}</tspan> {title}</text>"#
                )
            }
            Self::Row { entry, value_left, is_result } => {
                let label = match &texts[entry.label] {
                    label if is_result || label.is_empty() => {
                        text("result", PADDING, BASELINE, label)
                    }
                    label => text("label", PADDING, BASELINE, &format!("{label}:")),
                };
                glow(entry.width)
                    + &label
                    + &text(entry.class(), value_left, BASELINE, &texts[entry.words])
            }
            Self::Strip { kind, width, title, title_width } => {
                outline(kind, Point { x: width, y: ROW }, title_width)
                    + &text("small title middle", title_width / 2, BASELINE, &texts[title])
            }
            Self::Cell { entry, has_wall } => glow(entry.width) + &entry.cell(0, has_wall, texts),
            Self::Pair([car, cdr]) => {
                outline(ThingKind::Pair, Point { x: car.width + cdr.width, y: ROW }, 0)
                    + &car.cell(0, false, texts)
                    + &cdr.cell(car.width, true, texts)
            }
            Self::Closure { code, environment } => closure(code, environment, texts),
            Self::Printed { width, words } => {
                rectangle("data ground printed", width, ROW, 4)
                    + &text("value", PADDING, BASELINE, &texts[words])
            }
            Self::Caption(words) => text("small caption", 0, 11, &texts[words]),
            Self::Arrow { ref path, to_frame, has_dot } => {
                let class = if to_frame { "arrow env" } else { "arrow" };
                match path {
                    Path::Straight(end) => arrow(&[Point::default(), *end], class, has_dot),
                    Path::Bent(corners) => arrow(corners, class, has_dot),
                }
            }
        }
    }
}

/// The left circle points to the environment, and the right one to the code.
fn closure(code: [Text; 2], environment: Text, texts: &Texts) -> String {
    let circles = [INSET, CLOSURE_MIDDLE]
        .map(|x| format!(r#"<circle class="closure" cx="{x}" cy="{INSET}" r="{INSET}"/>"#));
    let pointer = [CLOSURE_MIDDLE, CLOSURE_CODE - 4].map(|x| Point { x, y: INSET });
    let lines = closure_lines(code, environment).into_iter().zip([9, 22]).map(|(line, y)| {
        let parts = line.into_iter().map(|(label, code)| {
            format!(r#"{label}<tspan class="code">{}</tspan>"#, escape_markup(&texts[code]))
        });
        format!(
            r#"<text class="small" x="{CLOSURE_CODE}" y="{y}">{}</text>"#,
            parts.collect::<String>()
        )
    });
    let dot = format!(r#"<circle class="env head" cx="{INSET}" cy="{INSET}" r="3"/>"#);
    circles.into_iter().chain([dot, arrow(&pointer, "arrow", true)]).chain(lines).collect()
}

fn towards(from: Point, to: Point, distance: i32) -> Point {
    from + Point { x: (to.x - from.x).signum() * distance, y: (to.y - from.y).signum() * distance }
}

fn arrow(corners: &[Point], class: &str, has_dot: bool) -> String {
    let [start, .., tip] = *corners else { return String::new() };
    let mut line = format!("M{} {}", start.x, start.y);
    for way in corners.windows(3) {
        let [before, after] = [way[0], way[2]].map(|end| towards(way[1], end, CORNER));
        let _ = write!(
            line,
            "L{} {}Q{} {} {} {}",
            before.x, before.y, way[1].x, way[1].y, after.x, after.y
        );
    }
    let base = towards(tip, corners[corners.len() - 2], HEAD_LENGTH);
    let (x, y) = if base.x == tip.x { (HEAD_HALF_WIDTH, 0) } else { (0, HEAD_HALF_WIDTH) };
    let mut head =
        format!("M{} {}L{} {}l{} {}Z", tip.x, tip.y, base.x - x, base.y - y, 2 * x, 2 * y);
    if has_dot {
        let _ = write!(head, "M{} {}a3 3 0 1 0 0-.01Z", start.x - 3, start.y);
    }
    format!(
        r#"<path class="{class} line" d="{line}L{} {}"/><path class="{class} head" d="{head}"/>"#,
        base.x, base.y
    )
}
