//! Counts of the work that was done.

/// What one decision went through.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Slabs of near points.
    pub near_slabs: usize,
    /// Slabs of far points.
    pub far_slabs: usize,
    /// Anchors placed on separators. A far slab that has no say in the answer needs none.
    pub anchors: usize,
}

/// What all decisions of a search went through together, the refused ones too.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Totals {
    /// Approximate decisions, each for one δ.
    pub decisions: usize,
    /// Decisions for far points, each for one far slab and one range of its exits.
    pub far_decisions: usize,
    /// Anchors that those placed.
    pub anchors: usize,
}
