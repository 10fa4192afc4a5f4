//! Centerlines and cross-sections of a polygon between two curves.
