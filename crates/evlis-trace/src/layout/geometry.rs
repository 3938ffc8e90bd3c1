//! Points, rectangles and the measures that the layout shares, in pixels.
//!
//! The plane is divided into squares. A box covers whole squares, and an arrow runs through their
//! centres.

use std::ops::{Add, Sub};

use crate::text::columns;

/// The side of a square.
pub const GRID: i32 = 8;
/// The height of an object, and of a frame's row.
pub const ROW: i32 = 24;
/// How far a pointer's dot is from the side of its cell, and an arrow's tip from a box's corner.
pub const INSET: i32 = ROW / 2;
/// The space between neighbouring objects, which is enough for an arrow to turn in.
pub const GAP: i32 = 24;

/// How much of a diagram a laptop's screen shows, when the page shrinks it as far as it will.
pub const VIEW: Point = Point { x: 1000, y: 680 };

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Point {
    pub x: i32,
    pub y: i32,
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }
}

impl Point {
    /// The Manhattan distance from the origin.
    pub fn length(self) -> i32 {
        self.x.abs() + self.y.abs()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rect {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

impl Rect {
    pub fn new(left: i32, top: i32, width: i32, height: i32) -> Self {
        Self { left, top, right: left + width, bottom: top + height }
    }

    pub fn between(a: Point, b: Point) -> Self {
        Self { left: a.x.min(b.x), top: a.y.min(b.y), right: a.x.max(b.x), bottom: a.y.max(b.y) }
    }

    /// The top left corner.
    pub fn corner(self) -> Point {
        Point { x: self.left, y: self.top }
    }

    pub fn width(self) -> i32 {
        self.right - self.left
    }

    pub fn height(self) -> i32 {
        self.bottom - self.top
    }

    pub fn moved(self, by: Point) -> Self {
        Self::new(self.left + by.x, self.top + by.y, self.width(), self.height())
    }

    pub fn grown(self, by: i32) -> Self {
        Self::new(self.left - by, self.top - by, self.width() + 2 * by, self.height() + 2 * by)
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }

    /// The part that is inside `window`, if there is one. A line counts as a thin rectangle.
    pub fn within(self, window: Self) -> Option<Self> {
        let meets = (self.left < window.right)
            & (window.left < self.right)
            & (self.top < window.bottom)
            & (window.top < self.bottom);
        meets.then(|| Self {
            left: self.left.max(window.left),
            top: self.top.max(window.top),
            right: self.right.min(window.right),
            bottom: self.bottom.min(window.bottom),
        })
    }

    /// The point of the rectangle that is nearest to `point`.
    pub fn nearest(self, point: Point) -> Point {
        Point { x: point.x.clamp(self.left, self.right), y: point.y.clamp(self.top, self.bottom) }
    }
}

/// Rounds up to whole squares.
pub fn snap(length: i32) -> i32 {
    (length + GRID - 1).div_euclid(GRID) * GRID
}

/// The width in the style sheet's 13-pixel monospace font, at just over 0.6 em a character.
pub fn text_width(text: &str) -> i32 {
    (columns(text) as i32 * 79 + 9) / 10
}

/// The width in the style sheet's 11-pixel font.
pub fn small_width(text: &str) -> i32 {
    (columns(text) as i32 * 67 + 9) / 10
}
