//! The function's control-flow graph, which answers one question: is this place used again?
//!
//! In a program that compiles without the attribute, a place that is used again is never moved.
//! Cloning only such places therefore leaves every move where it was.

use super::scope::BindingId;

/// A variable, or a part of it that can be moved out alone.
#[derive(Clone)]
pub(super) struct MovePath {
    pub(super) binding: BindingId,
    /// Field names, and `*` for a dereference.
    pub(super) parts: Vec<String>,
}

impl MovePath {
    pub(super) fn whole(binding: BindingId) -> Self {
        Self { binding, parts: Vec::new() }
    }

    /// Stands for fields that are not named, as in `..base`; it overlaps only what contains it.
    pub(super) fn unnamed_fields(mut self) -> Self {
        self.parts.push("..".to_owned());
        self
    }

    fn contains(&self, other: &Self) -> bool {
        self.binding == other.binding && other.parts.starts_with(&self.parts)
    }
}

/// What happens at a point.
pub(super) enum Event {
    Use(MovePath),
    Overwrite(MovePath),
}

/// A node of the graph.
#[derive(Clone, Copy)]
pub(super) struct Point(usize);

#[derive(Default)]
struct Node {
    events: Vec<Event>,
    successors: Vec<Point>,
}

/// The graph, built in the order of evaluation.
pub(super) struct Flow {
    nodes: Vec<Node>,
    /// Where control is now.
    pub(super) here: Point,
}

impl Flow {
    pub(super) fn new() -> Self {
        Self { nodes: vec![Node::default()], here: Point(0) }
    }

    /// A point that nothing reaches yet.
    pub(super) fn point(&mut self) -> Point {
        self.nodes.push(Node::default());
        Point(self.nodes.len() - 1)
    }

    /// Control may go from here to `target`, or carry on.
    pub(super) fn branch(&mut self, target: Point) {
        let next = self.point();
        self.nodes[self.here.0].successors.extend([target, next]);
        self.here = next;
    }

    /// Control goes from here to `target`, and the walk with it.
    pub(super) fn go_to(&mut self, target: Point) {
        self.nodes[self.here.0].successors.push(target);
        self.here = target;
    }

    /// Control does not come back.
    pub(super) fn diverge(&mut self) {
        self.here = self.point();
    }

    /// Goes on to a new point.
    pub(super) fn advance(&mut self) -> Point {
        let next = self.point();
        self.go_to(next);
        next
    }

    /// Goes on to a new point, at which `event` happens.
    pub(super) fn record(&mut self, event: Event) {
        let point = self.advance();
        self.record_at(point, event);
    }

    pub(super) fn record_at(&mut self, point: Point, event: Event) {
        self.nodes[point.0].events.push(event);
    }

    /// Whether some use of the variable is followed by another.
    pub(super) fn is_used_twice(&self, binding: BindingId) -> bool {
        let uses = |event: &Event| matches!(event, Event::Use(path) if path.binding == binding);
        (self.nodes.iter().enumerate())
            .filter(|(_, node)| node.events.iter().any(uses))
            .any(|(at, _)| self.is_used_after(Point(at), &MovePath::whole(binding)))
    }

    /// Whether some path from just after `start` uses the place before overwriting it.
    pub(super) fn is_used_after(&self, start: Point, place: &MovePath) -> bool {
        let mut seen = vec![false; self.nodes.len()];
        let mut pending = self.nodes[start.0].successors.clone();
        'paths: while let Some(Point(at)) = pending.pop() {
            if std::mem::replace(&mut seen[at], true) {
                continue;
            }
            for event in &self.nodes[at].events {
                match event {
                    Event::Overwrite(other) if other.contains(place) => continue 'paths,
                    Event::Use(other) | Event::Overwrite(other)
                        if other.contains(place) || place.contains(other) =>
                    {
                        return true;
                    }
                    _ => {}
                }
            }
            pending.extend(&self.nodes[at].successors);
        }
        false
    }
}
