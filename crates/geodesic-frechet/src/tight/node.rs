//! The points of a path through the free-space diagram, in stations, and what the path costs.

/// How much more a fan costs than even progress with the same leashes. It raises the mean leash of real
/// shapes by a few per cent at most.
pub(super) const UNEVEN: f64 = 0.15;

/// A leash of the path.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    /// The stations of its ends on `a` and `b`.
    pub at: (f64, f64),
    /// Whether straight lines are too short to stand in for the leashes around it.
    pub bent: bool,
    /// Whether the path must go through it as it is.
    pub pinned: bool,
    /// Whether the last step of Newton's method leaves it where it is.
    pub settled: bool,
}

impl Node {
    /// The length travelled on both curves together.
    pub fn travelled(&self) -> f64 {
        self.at.0 + self.at.1
    }

    /// The leash slid forward on `a` and as far back on `b`, which is the only way in which a node moves.
    pub fn slid(self, shift: f64) -> Self {
        Self { at: (self.at.0 + shift, self.at.1 - shift), ..self }
    }

    /// How far each curve moves on the way to `next`.
    pub fn moves_to(&self, next: &Self) -> (f64, f64) {
        (next.at.0 - self.at.0, next.at.1 - self.at.1)
    }

    /// The node on the straight way to `next` that has travelled so far. It is bent if either is.
    pub fn toward(&self, next: &Self, travelled: f64) -> Self {
        let ((da, db), part) = (self.moves_to(next), (travelled - self.travelled()) / self.span_to(next));
        Self {
            at: (self.at.0 + part * da, self.at.1 + part * db),
            bent: self.bent || next.bent,
            pinned: false,
            settled: false,
        }
    }

    /// Whether a path can go on to `next`, which is somewhere else.
    pub fn precedes(&self, next: &Self) -> bool {
        self.at.0 <= next.at.0 && self.at.1 <= next.at.1 && self.span_to(next) > 0.0
    }

    /// How far it can slide back and forward, and still lie between two other nodes.
    pub fn room(&self, from: &Self, to: &Self) -> (f64, f64) {
        let (behind, ahead) = (from.moves_to(self), self.moves_to(to));
        (behind.0.min(ahead.1), behind.1.min(ahead.0))
    }

    /// The length travelled on the way to `next`.
    pub fn span_to(&self, next: &Self) -> f64 {
        next.travelled() - self.travelled()
    }
}

/// A node with the length of its leash.
#[derive(Clone, Copy)]
pub(super) struct Measured {
    pub node: Node,
    pub length: f64,
}

/// What a move costs for each unit of leash: its span, and more the less evenly the curves share it.
///
/// The addition is (√da − √db)², which is flat at even progress and ever steeper toward a fan.
#[inline]
pub(super) fn effort(da: f64, db: f64) -> f64 {
    (1.0 + UNEVEN) * (da + db) - 2.0 * UNEVEN * if da * db > 0.0 { da * db } else { 0.0 }.sqrt()
}
