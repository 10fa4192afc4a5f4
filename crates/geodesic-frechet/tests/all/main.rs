//! Tests through the public interface.

mod approx;
mod quadratic;
mod slabs;
mod within;
